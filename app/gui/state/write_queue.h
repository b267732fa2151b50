#pragma once

#include "app/gui/state/job_lane.h"

#include <filesystem>

namespace stipple {

/// Runs saves and exports one after another. Opening, changing or cancelling other things does not stop them.
class WriteQueue : public QObject {
    Q_OBJECT

public:
    using Job = std::function<JobLane::Delivery(const Task&)>;

    WriteQueue();

    /// The path is only for messages.
    void add(const std::filesystem::path& path, const Job& job);
    bool busy() const { return lane_.busy() || !waiting_.empty(); }
    /// Calls back once all are written, and never if one of them fails.
    void whenDone(const std::function<void()>& proceed);
    /// Only for an explicit request by the user. Each file that is then not written is reported as a failure.
    void stop();

    JobLane& lane() { return lane_; }
    const JobLane& lane() const { return lane_; }

private:
    void startNext();

    std::deque<Job> waiting_;
    std::deque<std::function<void()>> afterwards_;
    std::stop_source stop_;
    JobLane lane_;
};

} // namespace stipple
