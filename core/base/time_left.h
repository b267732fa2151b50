#pragma once

#include <chrono>
#include <string>

namespace stipple {

/// Judges how long a job has to go, from the reports of its progress.
class TimeLeft {
public:
    using Clock = std::chrono::steady_clock;

    /// A stage with another name, or a share that falls, starts the estimate afresh.
    void report(std::string_view stage, double done, Clock::time_point now = Clock::now());

    /// Such as "about 40 s left"; empty until the stage has run for a second.
    std::string text() const;
    /// A warning with advice, given once, when over ten minutes are left. Otherwise it is empty.
    std::string warning();

private:
    std::string stage_;
    Clock::time_point start_;
    double first_ = 0;
    double latest_ = 0;
    double elapsed_ = 0;
    /// Negative while it is not known.
    double seconds_ = -1;
    bool warned_ = false;
};

} // namespace stipple
