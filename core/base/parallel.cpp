#include "core/base/parallel.h"

#include "core/base/parallel_tools.h"
#include "core/base/team.h"
#include "core/base/vector_state.h"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <future>
#include <mutex>

namespace stipple {
namespace {

void onTwoThreads(std::size_t count, const std::function<void(std::size_t, std::size_t)>& work) {
    thread_local bool nested = false;
    const auto half = [&](std::size_t begin, std::size_t end) {
        nested = true;
        work(begin, end);
    };
    if (nested || count < 2 || threadCount() < 2) {
        work(0, count);
        return;
    }
    std::future<void> first = std::async(std::launch::async, half, 0, count / 2);
    std::future<void> second = std::async(std::launch::async, half, count / 2, count);
    first.get();
    second.get();
}

void sumInTeam(std::span<double> sum, std::size_t chunks,
               const std::function<void(std::size_t, double*)>& fill, std::string_view stage,
               const Task& task) {
    const auto work = [&](std::size_t chunk) {
        AlignedNumbers table(sum.size());
        fill(chunk, table.data());
        return packed(std::span(table));
    };
    AlignedNumbers part(sum.size());
    const auto add = [&](std::string& state, std::string_view piece) {
        unpack(state, sum);
        unpack(piece, std::span(part));
        std::ranges::transform(sum, part, sum.begin(), std::plus{});
        state = packed(sum);
    };
    unpack(task.team->run({chunks, work, add, stage}, packed(sum), task), sum);
}

} // namespace

std::size_t threadCount() {
    return std::min(std::size_t(tbb::this_task_arena::max_concurrency()),
                    tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
}

ThreadLimit::ThreadLimit(int threads) {
    if (threads > 0) {
        control_ =
            std::make_shared<tbb::global_control>(tbb::global_control::max_allowed_parallelism, threads);
    }
}

void withThreads(int threads, const std::function<void()>& work) {
    threads > 0 ? tbb::task_arena(std::min(threads, tbb::this_task_arena::max_concurrency())).execute(work)
                : work();
}

// Loops are isolated: a thread that waits while it holds a Lazy's lock must not take up outer work that wants
// it.
void forEachRange(std::size_t count, const std::function<void(std::size_t, std::size_t)>& work) {
    if (onPlainThreads && count > 0) {
        onTwoThreads(count, work);
        return;
    }
    tbb::this_task_arena::isolate([&] {
        tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count), [&](const auto& range) {
            releaseVectorRegisters();
            work(range.begin(), range.end());
        });
    });
}

void forEachInTurn(std::size_t count, const std::function<void(std::size_t)>& work, std::string_view stage,
                   const Task& task) {
    std::mutex mutex;
    std::size_t next = 0;
    std::size_t failed = count;
    std::exception_ptr failure;
    // Nothing may reach TBB as an exception, or it would silently cut short the loops inside the other work.
    forEachRange(std::size_t(tbb::this_task_arena::max_concurrency()),
                 [&](std::size_t /*begin*/, std::size_t /*end*/) {
                     std::unique_lock lock(mutex);
                     while (next < count && !failure) {
                         const std::size_t k = next++;
                         try {
                             task.report(stage, double(k) / double(count));
                             lock.unlock();
                             work(k);
                             lock.lock();
                         } catch (...) {
                             if (!lock.owns_lock()) {
                                 lock.lock();
                             }
                             failure = k < failed ? std::current_exception() : failure;
                             failed = std::min(failed, k);
                         }
                     }
                 });
    if (failure) {
        std::rethrow_exception(failure);
    }
}

void sumInOrder(Grid& total, std::size_t chunks, const std::function<void(std::size_t, double*)>& fill,
                std::string_view stage, const Task& task) {
    const std::span<double> sum = total.values();
    if (task.team != nullptr && !sum.empty()) {
        sumInTeam(sum, chunks, fill, stage, task);
        return;
    }
    // No more chunks than this are under way at once, so this many tables can be reused in turn.
    const std::size_t inFlight = 2 * std::size_t(tbb::this_task_arena::max_concurrency());
    std::vector<AlignedNumbers> tables(inFlight);
    std::size_t next = 0;

    const auto issue = [&](tbb::flow_control& flow) {
        if (next == chunks) {
            flow.stop();
        }
        return next++;
    };
    const auto compute = [&](std::size_t chunk) {
        releaseVectorRegisters();
        task.check();
        AlignedNumbers& table = tables[chunk % inFlight];
        table.assign(sum.size(), 0.0);
        fill(chunk, table.data());
        return chunk;
    };
    const auto add = [&](std::size_t chunk) {
        std::transform(sum.begin(), sum.end(), tables[chunk % inFlight].begin(), sum.begin(), std::plus{});
        task.report(stage, double(chunk + 1) / double(chunks));
    };
    for (; onPlainThreads && next < chunks; next += inFlight) {
        const std::size_t round = std::min(inFlight, chunks - next);
        forEachInTurn(
            round, [&](std::size_t k) { compute(next + k); }, stage, task.quiet());
        for (std::size_t k = 0; k < round; ++k) {
            add(next + k);
        }
    }
    if (onPlainThreads) {
        return;
    }
    tbb::this_task_arena::isolate([&] {
        tbb::parallel_pipeline(
            inFlight, tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, issue) &
                          tbb::make_filter<std::size_t, std::size_t>(tbb::filter_mode::parallel, compute) &
                          tbb::make_filter<std::size_t, void>(tbb::filter_mode::serial_in_order, add));
    });
}

} // namespace stipple
