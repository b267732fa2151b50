#include "core/estimators/cross_validation.h"

#include "core/base/grid_matrix.h"
#include "core/base/parallel.h"
#include "core/estimators/binned_lags.h"
#include "core/pairs/origin_sums.h"
#include "core/pairs/pair_histogram.h"
#include "core/pairs/pair_moments.h"
#include "core/pairs/vector_weights.h"

#include <numbers>

namespace stipple {
namespace {

/// The most pairs of pairs with an event in common that are examined.
constexpr double mostTriples = 1e8;

class Scorer {
public:
    Scorer(const Pattern& pattern, const SetCovariance& overlap, const BandwidthSearch& space,
           const BandwidthSearch& time, std::span<const double> factors, const Task& task)
        : events_(pattern.events()), task_(task),
          space_(Partition::even({0, space.reach()}, BandwidthSearch::bins, 1), space.lags,
                 [&](double r) { return 4 * std::numbers::pi * r * overlap(r) * overlap(r); }),
          time_(timeBins(time.reach(), pattern.timeStep(), BandwidthSearch::bins), time.lags,
                [&](double t) { return std::pow(std::max(pattern.period().length() - t, 0.0), 2); }) {
        if (!factors.empty()) {
            weights_.add(
                [factors](Partners& batch) { multiplyWeights(batch, factors, factors[batch.origin.rank]); });
        }
    }

    Grid scores(const BandwidthSearch& space, const BandwidthSearch& time) const {
        const RowMatrix counts =
            asMatrix(pairMoments(events_, space_.bins, time_.bins, weights_, task_)).transpose();
        const RowMatrix tested = space_.measure.asDiagonal() * counts * time_.measure.asDiagonal();
        const Grid shared = sharedPairs();
        const double cell = space_.width() * time_.width();

        // Both terms are inner products of a matrix that depends on ε with one that depends on δ.
        std::vector<Eigen::VectorXd> profiles;
        std::vector<RowMatrix> linear;
        std::vector<RowMatrix> quadratic;
        for (const double delta : time.candidates) {
            task_.report("Cross-validating", 0.5);
            profiles.push_back(time_.profile(time.kernel.withBandwidth(delta)));
            linear.push_back(smoother(profiles.back()));
            quadratic.emplace_back(linear.back() * time_.measure.asDiagonal() * linear.back());
        }
        Grid scores(space.candidates.size(), time.candidates.size());
        forEachRange(scores.rows(), [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = begin; i < end; ++i) {
                task_.check();
                const Eigen::VectorXd profile =
                    space_.profile(space.kernel.withBandwidth(space.candidates[i]));
                const RowMatrix smoothed = smoother(profile) * counts;
                const RowMatrix square = smoothed.transpose() * space_.measure.asDiagonal() * smoothed;
                const RowMatrix product = smoothed.transpose() * tested;
                const Eigen::VectorXd leftOut = asMatrix(shared).transpose() * profile;
                for (std::size_t j = 0; j < scores.columns(); ++j) {
                    scores(i, j) =
                        square.cwiseProduct(quadratic[j]).sum() -
                        2 * (product.cwiseProduct(linear[j]).sum() - leftOut.dot(profiles[j])) / cell;
                }
            }
        });
        return scores;
    }

private:
    /// Leaving out the two events of a tested pair removes that pair in both orders, and both orders of every
    /// other pair of either event. This tabulates the removed pairs by how many bins they lie from the tested
    /// one.
    Grid sharedPairs() const {
        const std::vector<Origin> origins = originsOf(events_);
        const double allowance = mostTriples / double(origins.size());
        const auto work = [&](PartnerSearch& search, std::size_t begin, std::size_t end, double* table) {
            std::vector<BinnedPair> pairs;
            const Weigher list = [&, weigh = weights_.weigher(HUGE_VAL)](Partners& batch) {
                weigh(batch);
                for (std::size_t k = 0; k < batch.count; ++k) {
                    pairs.push_back({space_.binOf(batch.distances[k]), time_.binOf(std::abs(batch.delays[k])),
                                     batch.weights[k]});
                }
            };
            for (std::size_t k = begin; k < end; ++k) {
                pairs.clear();
                search.forEachBatch(origins[k], list);
                addShared(pairs, std::size_t(std::pow(double(pairs.size()), 2) / allowance) + 1, k, table);
            }
        };
        Grid shared(space_.size(), time_.size());
        sumOverOrigins({events_, origins, space_.bins.range(), time_.bins.range()}, work, shared,
                       "Cross-validating", task_);
        return shared;
    }

    void addShared(const std::vector<BinnedPair>& pairs, std::size_t stride, std::size_t phase,
                   double* table) const {
        for (std::size_t j = 0; j < pairs.size(); ++j) {
            const BinnedPair& pair = pairs[j];
            const double tested = pair.weight * space_.measure(pair.distance) * time_.measure(pair.lag);
            table[0] += 2 * tested * pair.weight;
            if (tested == 0 || (j + phase) % stride != 0) {
                continue;
            }
            for (const BinnedPair& other : pairs) {
                if (&other != &pair) {
                    table[std::abs(other.distance - pair.distance) * time_.size() +
                          std::abs(other.lag - pair.lag)] += 4 * double(stride) * tested * other.weight;
                }
            }
        }
    }

    std::span<const Event> events_;
    const Task& task_;
    BinnedAxis space_;
    BinnedAxis time_;
    PairWeights weights_;
};

} // namespace

Grid crossValidationScores(const Pattern& pattern, const SetCovariance& overlap, const BandwidthSearch& space,
                           const BandwidthSearch& time, std::span<const double> factors, const Task& task) {
    return Scorer(pattern, overlap, space, time, factors, task).scores(space, time);
}

} // namespace stipple
