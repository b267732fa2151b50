#pragma once

#include <functional>
#include <stop_token>
#include <string_view>

namespace stipple {

/// Unwinds a computation that was asked to stop. It is no std::exception, so that no error handler
/// mistakes it for a failure.
struct Cancelled {};

class Team;

/// A long function's link to whoever waits for it. A default Task never stops and reports to nobody.
struct Task {
    std::stop_token stop;
    /// Receives the stage's name and its share done, on any thread but never on two at once.
    std::function<void(std::string_view, double)> progress;
    /// If set, long passes are shared with other processes. Parts of a task never are.
    Team* team = nullptr;

    /// Throws Cancelled once a stop has been requested.
    void check() const {
        if (stop.stop_requested()) {
            throw Cancelled{};
        }
    }

    /// A task for parts of the work that run in parallel. It stops when this one does, and reports nothing.
    Task quiet() const { return {stop, {}}; }

    /// A task for one step, whose progress fills the given range of this task's progress.
    Task part(double from, double to) const {
        return {stop, [whole = *this, from, to](std::string_view stage, double done) {
                    whole.report(stage, from + done * (to - from));
                }};
    }

    /// Like check(), for a tight loop: it checks only now and then.
    void checkAt(std::size_t step) const {
        if (step % 65536 == 0) {
            check();
        }
    }

    void report(std::string_view stage, double done) const {
        check();
        if (progress) {
            progress(stage, done);
        }
    }
};

} // namespace stipple
