#include "core/pairs/kernel_sums.h"

#include "core/pairs/limited_sums.h"
#include "core/pairs/pair_moments.h"

namespace stipple {
namespace {

/// More values than this in one table, and the lags are done in blocks.
constexpr std::size_t largestTable = 1 << 20;

struct Job {
    std::span<const Event> events;
    const PairWeights& weights;
    const Task& task;
    Grid sums;
};

/// Fills the block of the sums that starts at (row, column).
void sumBlock(Job& job, const KernelAxis& space, const KernelAxis& time, std::size_t row,
              std::size_t column) {
    const bool tooLarge = space.termCount() * time.termCount() > largestTable;
    // Halving the time lags costs least, since events are sorted by time.
    if (time.lags().size() > 1 && (tooLarge || time.lags().size() * time.termCount() > largestTable)) {
        const std::size_t half = time.lags().size() / 2;
        sumBlock(job, space, time.part(0, half), row, column);
        sumBlock(job, space, time.part(half, time.lags().size() - half), row, column + half);
        return;
    }
    if (space.lags().size() > 1 && (tooLarge || space.lags().size() * space.termCount() > largestTable)) {
        const std::size_t half = space.lags().size() / 2;
        sumBlock(job, space.part(0, half), time, row, column);
        sumBlock(job, space.part(half, space.lags().size() - half), time, row + half, column);
        return;
    }
    const Grid block = !job.weights.limits.empty()
                           ? limitedSums(job.events, space, time, job.weights, job.task)
                           : weighMoments(pairMoments(job.events, space.partition(), time.partition(),
                                                      job.weights, job.task),
                                          space.coefficients(columnsPerPiece(space.partition())),
                                          time.coefficients(time.partition().terms()));
    for (std::size_t i = 0; i < block.rows(); ++i) {
        for (std::size_t j = 0; j < block.columns(); ++j) {
            job.sums(row + i, column + j) = block(i, j);
        }
    }
}

} // namespace

Grid kernelSums(const Pattern& pattern, const Smoothing& space, const Smoothing& time,
                const PairWeights& weights, const Task& task) {
    Job job{pattern.events(), weights, task, Grid(space.lags.size(), time.lags.size())};
    sumBlock(job, {space.kernel, space.lags, pattern.distanceRounding()},
             {time.kernel, time.lags, pattern.timeRounding()}, 0, 0);
    return std::move(job.sums);
}

} // namespace stipple
