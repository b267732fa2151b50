#include "app/gui/state/job_lane.h"

#include "core/base/error.h"

#include <QDeadlineTimer>

namespace stipple {

JobLane::JobLane() {
    worker_.setMaxThreadCount(1);
}

JobLane::~JobLane() {
    stop_.request_stop();
    worker_.waitForDone();
}

void JobLane::start(std::function<Delivery(const Task&)> job) {
    std::exchange(stop_, {}).request_stop();
    worker_.start([this, job = std::move(job), number = ++latest_, stop = stop_.get_token()] {
        run(job, number, stop);
    });
    busy_ = true;
    emit busyChanged();
}

void JobLane::startInSteps(std::function<Delivery(const Task&, const Interim&)> job) {
    start([this, job = std::move(job), number = latest_ + 1](const Task& task) {
        return job(task, [&](Delivery part) { post(number, std::move(part)); });
    });
}

void JobLane::startWhenFree(std::function<Delivery(const Task&)> job) {
    if (busy_) {
        waiting_ = std::move(job);
    } else {
        start(std::move(job));
    }
}

void JobLane::cancel() {
    waiting_ = {};
    stop_.request_stop();
    ++latest_;
    if (std::exchange(busy_, false)) {
        emit busyChanged();
    }
}

void JobLane::run(const std::function<Delivery(const Task&)>& job, quint64 number, std::stop_token stop) {
    constexpr int reportEveryMs = 50;
    QDeadlineTimer nextReport(reportEveryMs);
    const auto report = [&](std::string_view stage, double done) {
        if (nextReport.hasExpired()) {
            nextReport.setRemainingTime(reportEveryMs);
            post(number, [this, name = QString::fromUtf8(stage), done] { emit progressed(name, done); });
        }
    };
    const auto failure = [this](const QString& setting, const QString& message) -> Delivery {
        return [this, setting, message] { emit failed(setting, message); };
    };
    Delivery delivery;
    try {
        const Task task{std::move(stop), report};
        task.check();
        delivery = job(task);
    } catch (const Cancelled&) {
        return;
    } catch (const Error& error) {
        delivery = failure(QString::fromStdString(error.setting()), error.what());
    } catch (const std::bad_alloc&) {
        delivery =
            failure({}, tr("There is not enough memory. Close other patterns, or use fewer events or lags."));
    } catch (const std::exception& error) {
        delivery = failure({}, error.what());
    }
    post(number, [this, delivery] {
        busy_ = false;
        if (delivery) {
            delivery();
        }
        if (waiting_) {
            start(std::exchange(waiting_, {}));
        }
        emit busyChanged();
    });
}

void JobLane::post(quint64 number, Delivery delivery) {
    const auto unlessSuperseded = [this, number, delivery = std::move(delivery)] {
        if (number == latest_) {
            delivery();
        }
    };
    QMetaObject::invokeMethod(this, unlessSuperseded, Qt::QueuedConnection);
}

} // namespace stipple
