#pragma once

#include "core/base/task.h"

#include <QObject>
#include <QThreadPool>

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

    /// The job runs on the worker, so it must hold copies of all that it reads.
    void start(std::function<Delivery(const Task&)> job);
    /// Hands over part of an answer while the job goes on.
    using Interim = std::function<void(Delivery)>;
    void startInSteps(std::function<Delivery(const Task&, const Interim&)> job);
    /// Lets the job under way finish first, so that a moving hand still sees results. Only the latest waits.
    void startWhenFree(std::function<Delivery(const Task&)> job);
    void cancel();
    /// Returns only when the worker has left the job.
    void cancelAndWait() {
        cancel();
        worker_.waitForDone();
    }
    bool busy() const { return busy_; }
    bool hasWaiting() const { return bool(waiting_); }

signals:
    void progressed(const QString& stage, double done);
    /// `setting` names the setting at fault, if one is.
    void failed(const QString& setting, const QString& message);
    void busyChanged();

private:
    void run(const std::function<Delivery(const Task&)>& job, quint64 number, std::stop_token stop);
    void post(quint64 number, Delivery delivery);

    QThreadPool worker_;
    std::stop_source stop_;
    quint64 latest_ = 0;
    std::function<Delivery(const Task&)> waiting_;
    bool busy_ = false;
};

} // namespace stipple
