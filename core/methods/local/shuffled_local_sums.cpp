#include "core/methods/local/shuffled_local_sums.h"

#include "core/base/parallel.h"
#include "core/estimators/local_sums.h"
#include "core/inference/permutation.h"

#include <Eigen/Core>

namespace stipple {
namespace {

/// A cache line of ranks.
constexpr std::size_t shufflesInBlock = 16;
/// The most ranks, of four bytes each, that are held at once.
constexpr std::size_t mostRanks = 50'000'000;

/// For each place, the rank of the time that it has in each shuffle of a block.
using RankBlock = std::vector<std::array<std::uint32_t, shufflesInBlock>>;

} // namespace

/// The neighbourhood of one event after another. Serves one thread.
class ShuffledLocalSums::Neighbourhood {
public:
    Neighbourhood(const ShuffledLocalSums& owner, const Task& task)
        : owner_(owner), space_(owner.pairs_.space()),
          distances_(supportOf(space_, owner.pattern_.distanceRounding())),
          search_(owner.index_, distances_, {0, 1}, task),
          weigh_(owner.inSpace_.weights().weigher(distances_.high)), inTime_(owner.pairs_.lagWeight()),
          byPiece_(space_.lags.size(), owner.lags_.size() + 1),
          sums_(space_.lags.size(), owner.spans_.size()) {}

    void centreOn(std::uint32_t rank) {
        const std::span<const Event> events = owner_.pattern_.events();
        origin_ = rank;
        neighbours_.clear();
        kernels_.clear();
        search_.forEachBatch(originAt(owner_.places_, rank),
                             [this](Partners& batch) { addNeighbours(batch); });
        const double time = events[rank].time;
        const double reach = owner_.lags_.range().high;
        earliest_ =
            std::uint32_t(std::ranges::partition_point(
                              events, [&](const Event& other) { return time - other.time >= reach; }) -
                          events.begin());
        nearInTime_ =
            std::uint32_t(std::ranges::partition_point(
                              events, [&](const Event& other) { return other.time - time < reach; }) -
                          events.begin()) -
            earliest_;
        hits_.resize(neighbours_.size() + 1);
    }

    const Grid& sumsIn(const RankBlock& block, std::size_t lane) {
        // The place that was given the origin's time takes the one that the origin's place was given.
        const std::uint32_t spare = block[origin_][lane];
        std::size_t count = 0;
        for (std::uint32_t k = 0; k < neighbours_.size(); ++k) { // without a branch
            const std::uint32_t given = block[neighbours_[k]][lane];
            const std::uint32_t rank = given == origin_ ? spare : given;
            hits_[count] = {k, rank};
            count += rank - earliest_ < nearInTime_ ? 1 : 0;
        }
        byPiece_.setZero();
        const std::span<const Event> events = owner_.pattern_.events();
        const Eigen::Index rows = byPiece_.rows();
        for (const auto& [k, rank] : std::span(hits_).first(count)) {
            if (const double lag = std::abs(events[rank].time - events[origin_].time);
                lag >= owner_.lags_.range().low) {
                byPiece_.col(Eigen::Index(owner_.lags_.find(lag)) + 1) +=
                    inTime_(events[origin_].time, lag) * owner_.factors_.ofTime[rank] *
                    Eigen::VectorXd::Map(&kernels_[k * rows], rows);
            }
        }
        for (Eigen::Index piece = 1; piece < byPiece_.cols(); ++piece) {
            byPiece_.col(piece) += byPiece_.col(piece - 1);
        }
        const double height = owner_.pairs_.time().kernel(0);
        for (std::size_t j = 0; j < sums_.columns(); ++j) {
            const double* before = &byPiece_(0, Eigen::Index(owner_.spans_[j].first));
            const double* through = &byPiece_(0, Eigen::Index(owner_.spans_[j].second));
            for (std::size_t i = 0; i < sums_.rows(); ++i) {
                sums_(i, j) = height * (through[i] - before[i]);
            }
        }
        return sums_;
    }

private:
    void addNeighbours(Partners& batch) {
        weigh_(batch);
        const Kernel& kernel = space_.kernel;
        const double reach = kernel.reach() + owner_.pattern_.distanceRounding();
        for (std::size_t k = 0; k < batch.count; ++k) {
            neighbours_.push_back(std::uint32_t(batch.ranks[k]));
            const double weight = batch.weights[k] * owner_.factors_.ofOrigin[origin_] *
                                  owner_.factors_.ofPlace[neighbours_.back()];
            for (const double lag : space_.lags) {
                const double offset = batch.distances[k] - lag;
                kernels_.push_back(offset > reach || (offset < -reach && !kernel.isStep())
                                       ? 0
                                       : weight * kernel(kernel.terms() == 1 ? 0 : offset));
            }
        }
    }

    const ShuffledLocalSums& owner_;
    const Smoothing& space_;
    Interval distances_;
    PartnerSearch search_;
    Weigher weigh_;
    LagWeight inTime_;
    std::uint32_t origin_ = 0;
    /// The ranks of the times that are within reach.
    std::uint32_t earliest_ = 0;
    std::uint32_t nearInTime_ = 0;
    std::vector<std::uint32_t> neighbours_;
    /// For each neighbour, its weight at each distance.
    std::vector<double> kernels_;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> hits_;
    /// A column of zeros, and one for each piece of time lag.
    Eigen::MatrixXd byPiece_;
    Grid sums_;
};

bool ShuffledLocalSums::suits(const Pattern& pattern, const PairSum& sum) {
    return !pattern.isOnSphere() && !sum.hasLimits() && !sum.mark && sum.time->kernel.terms() == 1;
}

ShuffledLocalSums::ShuffledLocalSums(const Pattern& pattern, const WindowTables& tables, const PairSum& sum,
                                     Factors factors, const Task& task)
    : pattern_(pattern), inSpace_(pattern, tables, sum.inSpaceAlone(), task),
      pairs_(pattern, tables, sum, task), factors_(std::move(factors)),
      lags_(KernelAxis(sum.time->kernel, sum.time->lags, pattern.timeRounding()).partition().searchable()),
      places_(atTimeZero(pattern.events())),
      index_(places_, supportOf(*sum.space, pattern.distanceRounding()).high, 1, task) {
    const Grid heights = KernelAxis(sum.time->kernel, sum.time->lags, pattern.timeRounding()).coefficients(1);
    for (std::size_t lag = 0; lag < heights.rows(); ++lag) {
        const std::span<const double> row =
            heights.values().subspan(lag * heights.columns(), heights.columns());
        const auto isUnder = [](double height) { return height != 0; };
        const auto first = std::ranges::find_if(row, isUnder);
        spans_.emplace_back(first - row.begin(), std::find_if_not(first, row.end(), isUnder) - row.begin());
    }
}

void ShuffledLocalSums::forEachShuffle(std::span<const std::uint32_t> ranks, RandomStream random,
                                       std::size_t count,
                                       const std::function<void(std::size_t, const Grid&)>& visit,
                                       const Task& task) const {
    constexpr std::size_t eventsInChunk = 32;
    const std::size_t events = places_.size();
    const std::size_t atOnce =
        std::max<std::size_t>(mostRanks / events / shufflesInBlock, 1) * shufflesInBlock;
    for (std::size_t first = 0; first < count; first += atOnce) {
        const std::size_t size = std::min(atOnce, count - first);
        std::vector<RankBlock> blocks((size + shufflesInBlock - 1) / shufflesInBlock);
        forEachInTurn(
            blocks.size(),
            [&](std::size_t block) {
                blocks[block].resize(events);
                for (std::size_t lane = 0; lane < shufflesInBlock; ++lane) {
                    const std::vector<std::uint32_t> order =
                        randomOrder(events, random.branch(first + block * shufflesInBlock + lane));
                    for (std::uint32_t k = 0; k < events; ++k) {
                        blocks[block][order[k]][lane] = k;
                    }
                }
            },
            "", task.quiet());
        forEachInTurn(
            (ranks.size() + eventsInChunk - 1) / eventsInChunk,
            [&](std::size_t chunk) {
                Neighbourhood near(*this, task);
                for (std::size_t k = chunk * eventsInChunk;
                     k < std::min((chunk + 1) * eventsInChunk, ranks.size()); ++k) {
                    task.check();
                    near.centreOn(ranks[k]);
                    for (std::size_t shuffle = 0; shuffle < size; ++shuffle) {
                        visit(k, near.sumsIn(blocks[shuffle / shufflesInBlock], shuffle % shufflesInBlock));
                    }
                }
            },
            "Testing each event",
            task.part(double(first) / double(count), double(first + size) / double(count)));
    }
}

} // namespace stipple
