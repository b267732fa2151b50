#include "core/base/parallel.h"
#include "core/estimators/binned_lags.h"
#include "core/estimators/cross_validation.h"
#include "core/pairs/origin_sums.h"
#include "core/pairs/pair_histogram.h"
#include "core/pairs/pair_moments.h"
#include "core/pairs/vector_weights.h"

namespace stipple {
namespace {

/// For each pair of candidate bandwidths, the most products of a weight in space and a weight in time that
/// are computed.
constexpr double mostProducts = 8e6;

/// For each candidate bandwidth, the kernel's mean over a bin, by how many bins away that is.
RowMatrix profilesOf(const BinnedAxis& axis, const BandwidthSearch& search) {
    RowMatrix profiles(axis.size(), std::ssize(search.candidates));
    for (Eigen::Index k = 0; k < profiles.cols(); ++k) {
        profiles.col(k) = axis.profile(search.kernel.withBandwidth(search.candidates[k]));
    }
    return profiles;
}

/// For each bin and candidate, the kernel's mass within the range of lags.
RowMatrix massesInRange(const BinnedAxis& axis, const RowMatrix& profiles) {
    RowMatrix masses(profiles.rows(), profiles.cols());
    for (Eigen::Index k = 0; k < profiles.cols(); ++k) {
        masses.col(k) = smoother(profiles.col(k)) * axis.measure;
    }
    return masses;
}

class Likelihood {
public:
    Likelihood(const Pattern& pattern, const BandwidthSearch& space, const BandwidthSearch& time,
               std::span<const double> factors, const Task& task)
        : events_(pattern.events()), task_(task),
          space_(Partition::even({0, space.reach()}, BandwidthSearch::bins, 1), space.lags,
                 [](double /*r*/) { return 1.0; }),
          time_(timeBins(time.reach(), pattern.timeStep(), BandwidthSearch::bins), time.lags,
                [](double /*t*/) { return 1.0; }),
          inSpace_(profilesOf(space_, space)), inTime_(profilesOf(time_, time)) {
        if (!factors.empty()) {
            weights_.add(
                [factors](Partners& batch) { multiplyWeights(batch, factors, factors[batch.origin.rank]); });
        }
        const RowMatrix counts =
            asMatrix(pairMoments(events_, space_.bins, time_.bins, weights_, task_)).transpose();
        for (Eigen::Index k = 0; k < inSpace_.cols(); ++k) {
            smoothed_.emplace_back(smoother(inSpace_.col(k)) * counts);
        }
        integrals_ = massesInRange(space_, inSpace_).transpose() * counts * massesInRange(time_, inTime_);
        const double tested =
            space_.measure.dot(counts * time_.measure) / (2 * space_.width() * time_.width());
        stride_ = std::size_t(tested * (double(time_.size()) + 2 * counts.sum() / double(events_.size())) /
                              mostProducts) +
                  1;
        // A pair that is far from all others would otherwise rule out every narrow bandwidth by itself.
        floor_ = 1e-3 * integrals_.mean() / (space_.measure.sum() * time_.measure.sum());
    }

    Grid scores() const {
        const std::vector<Origin> origins = originsOf(events_);
        const auto work = [&](PartnerSearch& search, std::size_t begin, std::size_t end, double* table) {
            Eigen::Map<RowMatrix> sums(table, inSpace_.cols(), inTime_.cols());
            for (std::size_t k = begin; k < end; ++k) {
                const std::vector<Partner> own = partnersOf(search, origins[k]);
                for (std::size_t next = k % stride_; next < own.size(); next += stride_) {
                    const auto& [pair, rank] = own[next];
                    if (rank > k && space_.measure(pair.distance) > 0 && time_.measure(pair.lag) > 0) {
                        const RowMatrix rest =
                            sumAt(pair) -
                            2 * (lostAt(pair, own, Origin::noEvent) +
                                 lostAt(pair, partnersOf(search, origins[rank]), std::uint32_t(k)));
                        sums.array() += 2 * double(stride_) * pair.weight *
                                        (integrals_.array() / rest.array().max(floor_)).log();
                    }
                }
            }
        };
        Grid sums(std::size_t(inSpace_.cols()), std::size_t(inTime_.cols()));
        if (floor_ > 0) {
            sumOverOrigins({events_, origins, space_.bins.range(), time_.bins.range()}, work, sums,
                           "Cross-validating", task_);
        }
        return sums;
    }

private:
    using Partner = std::pair<BinnedPair, std::uint32_t>;

    std::vector<Partner> partnersOf(PartnerSearch& search, const Origin& origin) const {
        std::vector<Partner> partners;
        search.forEachBatch(origin, [&, weigh = weights_.weigher(HUGE_VAL)](Partners& batch) {
            weigh(batch);
            for (std::size_t k = 0; k < batch.count; ++k) {
                partners.emplace_back(BinnedPair{space_.binOf(batch.distances[k]),
                                                 time_.binOf(std::abs(batch.delays[k])), batch.weights[k]},
                                      batch.ranks[k]);
            }
        });
        return partners;
    }

    /// The kernel sum of all pairs, at the lags of one pair, for each pair of candidate bandwidths.
    RowMatrix sumAt(const BinnedPair& pair) const {
        RowMatrix rows(inSpace_.cols(), time_.size());
        for (Eigen::Index k = 0; k < rows.rows(); ++k) {
            rows.row(k) = smoothed_[k].row(pair.distance);
        }
        RowMatrix kernels(time_.size(), inTime_.cols());
        for (Eigen::Index bin = 0; bin < time_.size(); ++bin) {
            kernels.row(bin) = inTime_.row(std::abs(bin - pair.lag));
        }
        return rows * kernels;
    }

    /// What the pairs that start from one event add to that sum, apart from its pair with this partner.
    RowMatrix lostAt(const BinnedPair& pair, const std::vector<Partner>& partners,
                     std::uint32_t skipped) const {
        RowMatrix inSpace(std::ssize(partners), inSpace_.cols());
        RowMatrix inTime(std::ssize(partners), inTime_.cols());
        for (Eigen::Index k = 0; k < inSpace.rows(); ++k) {
            const auto& [other, rank] = partners[k];
            inSpace.row(k) =
                (rank == skipped ? 0 : other.weight) * inSpace_.row(std::abs(other.distance - pair.distance));
            inTime.row(k) = inTime_.row(std::abs(other.lag - pair.lag));
        }
        return inSpace.transpose() * inTime;
    }

    std::span<const Event> events_;
    const Task& task_;
    BinnedAxis space_;
    BinnedAxis time_;
    RowMatrix inSpace_;
    RowMatrix inTime_;

    PairWeights weights_;
    /// The binned pairs, smoothed over distance with each candidate.
    std::vector<RowMatrix> smoothed_;
    RowMatrix integrals_;
    std::size_t stride_ = 1;
    double floor_ = 0;
};

} // namespace

Grid compositeLikelihoodScores(const Pattern& pattern, const BandwidthSearch& space,
                               const BandwidthSearch& time, std::span<const double> factors,
                               const Task& task) {
    return Likelihood(pattern, space, time, factors, task).scores();
}

} // namespace stipple
