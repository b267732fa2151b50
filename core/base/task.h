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

    /// For parts of the work that run side by side: it stops with this one, and reports nothing.
    Task quiet() const { return {stop, {}}; }

    /// For a step that takes the work from one share done to another.
    Task part(double from, double to) const {
        return {stop, [whole = *this, from, to](std::string_view stage, double done) {
                    whole.report(stage, from + done * (to - from));
                }};
    }

    /// For a tight loop, which looks up only now and then.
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
