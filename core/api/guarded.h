#pragma once

// Error handling at the boundary of the public library. This header is not installed.

#include "core/api/stipple.h"
#include "core/base/error.h"
#include "core/base/parallel.h"

#include <optional>

namespace stipple {

struct Cancellation::State {
    std::stop_source source;
};

/// Turns whatever the work throws into a Failure.
template <class Work>
auto translatingErrors(const Work& work) {
    try {
        return work();
    } catch (const Failure&) {
        throw;
    } catch (const Cancelled&) {
        throw Stopped("The work was cancelled.");
    } catch (const Error& error) {
        throw Failure(error.what() +
                      (error.setting().empty() ? "" : " See the option \"" + error.setting() + "\"."));
    } catch (const std::bad_alloc&) {
        throw Failure("There is not enough memory. Use fewer events or lags.");
    } catch (const std::exception& error) {
        throw Failure(error.what());
    } catch (...) {
        throw Failure("The work ended in an exception of an unknown type.");
    }
}

/// The same, for work that runs with the control's task and within its limit on threads.
template <class Work>
auto guarded(const Control& control, const Work& work) {
    return translatingErrors([&] {
        if (control.threads < 0) {
            throw Failure("The number of threads is negative. Give 0 for all, or a limit.");
        }
        Task task{control.cancellation.state().source.get_token(), {}};
        if (control.progress) {
            task.progress = [&](std::string_view stage, double done) {
                control.progress(std::string(stage), done);
            };
        }
        task.check();
        std::optional<decltype(work(task))> answer;
        withThreads(control.threads, [&] { answer.emplace(work(task)); });
        return std::move(*answer);
    });
}

} // namespace stipple
