#pragma once

#include "core/base/grid.h"
#include "core/base/task.h"

#include <functional>
#include <memory>

namespace stipple {

/// Caps the number of threads for as long as it lives; 0 sets no cap.
class ThreadLimit {
public:
    explicit ThreadLimit(int threads);

private:
    std::shared_ptr<void> control_;
};

/// Does the work on no more than so many threads, or with 0 on all. Other work in the process is not limited.
void withThreads(int threads, const std::function<void()>& work);

std::size_t threadCount();

/// Calls work(begin, end) on ranges that together cover [0, count), in any order.
void forEachRange(std::size_t count, const std::function<void(std::size_t, std::size_t)>& work);

/// Calls work(k) for each k below the count, starting them in order, and reports the share done. Once one has
/// thrown no more are started, and those under way are left to finish.
void forEachInTurn(std::size_t count, const std::function<void(std::size_t)>& work, std::string_view stage,
                   const Task& task);

/// Adds the chunks' contributions to `total`. Each chunk fills a zeroed, cache-aligned table of the total's
/// size, and the tables are added in the chunks' order, so the result is the same to the last bit for any
/// threads or team. A team shares out the chunks unless the total is empty, so a chunk that fills a table
/// must have no other effect.
void sumInOrder(Grid& total, std::size_t chunks, const std::function<void(std::size_t, double*)>& fill,
                std::string_view stage, const Task& task);

} // namespace stipple
