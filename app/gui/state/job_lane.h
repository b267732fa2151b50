#pragma once

#include "core/base/task.h"

#include <QObject>

#include <condition_variable>
#include <deque>
#include <optional>
#include <thread>

namespace stipple {

/// Runs jobs on a worker thread, one at a time. Jobs are numbered: a new one cancels the one before, and
/// whatever an old one still sends is dropped.
class JobLane : public QObject {
    Q_OBJECT

public:
    /// What is left to do on the interface thread once a job has its answer.
    using Delivery = std::function<void()>;

    JobLane();
    ~JobLane() override;

    /// The job runs on the worker thread, so it must hold copies of everything that it reads.
    void start(std::function<Delivery(const Task&)> job);
    /// Hands over part of an answer while the job goes on.
    using Interim = std::function<void(Delivery)>;
    void startInSteps(std::function<Delivery(const Task&, const Interim&)> job);
    /// Lets the job under way finish first, so that results keep coming while a slider is dragged. Only the
    /// latest job waits.
    void startWhenFree(std::function<Delivery(const Task&)> job);
    void cancel();
    /// Returns only when the worker has left the job.
    void cancelAndWait();
    bool busy() const { return busy_; }
    bool hasWaiting() const { return bool(waiting_); }

signals:
    /// `left` is such as "about 40 s left", or empty.
    void progressed(const QString& stage, double done, const QString& left);
    /// The job will take over ten minutes, and this says how to make it quicker.
    void foundLong(const QString& advice);
    /// `setting` names the setting at fault, if one is.
    void failed(const QString& setting, const QString& message);
    void busyChanged();
    /// Internal: emitted by the worker thread, and received only by this object.
    void posted();

private:
    struct Job {
        std::function<Delivery(const Task&)> work;
        quint64 number;
        std::stop_token stop;
    };

    void serve(const std::stop_token& closing);
    void run(const Job& job);
    void post(quint64 number, Delivery delivery);
    void deliverOne();

    std::stop_source stop_;
    quint64 latest_ = 0;
    std::function<Delivery(const Task&)> waiting_;
    bool busy_ = false;

    // All that passes between the two threads goes through here, where ThreadSanitizer can follow it.
    std::mutex mutex_;
    std::condition_variable_any changed_;
    std::optional<Job> next_;
    bool working_ = false;
    std::deque<std::pair<quint64, Delivery>> posts_;
    /// Starts with the first job.
    std::jthread worker_;
};

} // namespace stipple
