#include "core/methods/second_order/shuffled_band.h"

#include "core/base/text.h"
#include "core/inference/kernel_margins.h"
#include "core/inference/tails.h"

namespace stipple {
namespace {

/// The shape to use where the variance is 0: as if every shuffle gave the same sum, apart from rounding.
constexpr double largestShape = 1e16;

/// Remembered, since they serve every position of the sliders.
std::vector<PairMargin> binnedMargins(const Request& request, const LagPlan& axis, Dimension dimension) {
    const bool space = dimension == Dimension::Length;
    const double reach = axis.sliderReach();
    const auto binned =
        request.cache.memo().get((space ? "margins in space " : "margins in time ") + exactText(reach), [&] {
            return (space ? BinnedMargins::inSpace : BinnedMargins::inTime)(request.cache.pattern(), reach,
                                                                            request.task);
        });
    return (*binned)(axis.smoothing());
}

/// With many pairs the band is far narrower than the sampling error of its mean would be, so the mean is
/// computed from all pairs.
std::vector<PairMargin> withExactTotals(std::vector<PairMargin> margins, const Request& request,
                                        const Smoothing& space) {
    const Pattern& pattern = request.cache.pattern();
    const Smoothing anyTime{Kernel::step(), {1.001 * pattern.period().length()}};
    const Grid totals = kernelSums(pattern, space, anyTime, PairWeights::plain(pattern), request.task);
    for (std::size_t k = 0; k < margins.size(); ++k) {
        const double total = std::max(totals(k, 0), 0.0);
        margins[k].squares =
            margins[k].total > 0 ? margins[k].squares * total / margins[k].total : total * space.kernel(0);
        margins[k].total = total;
    }
    return margins;
}

std::vector<PairMargin> marginsOf(const DensitySums& sums, Dimension dimension, bool& binned) {
    const Request& request = sums.request;
    const bool space = dimension == Dimension::Length;
    const LagPlan& axis = space ? sums.space : sums.time;
    const bool quick = sums.plan.isBinned() || request.precision == Precision::Binning;
    if (!quick) {
        if (auto exact = (space ? exactSpaceMargins : exactTimeMargins)(request.cache.pattern(),
                                                                        axis.smoothing(), request.task)) {
            return std::move(*exact);
        }
    }
    binned = true;
    const std::vector<PairMargin> margins = binnedMargins(request, axis, dimension);
    return quick || !space ? margins : withExactTotals(margins, request, axis.smoothing());
}

} // namespace

ShuffledBand shuffledBand(const DensitySums& sums, double level, double sparseBelow) {
    const Grid blank(sums.totals.rows(), sums.totals.columns(), undefined);
    GammaQuantile lowerEnd((1 - level) / 2);
    GammaQuantile upperEnd((1 + level) / 2);
    ShuffledBand band{blank, blank, blank, blank, blank, blank, normalQuantile((1 + level) / 2)};
    const std::vector<PairMargin> space = marginsOf(sums, Dimension::Length, band.binned);
    const std::vector<PairMargin> time = marginsOf(sums, Dimension::Time, band.binned);
    const Grid factors = sums.plan.factors(sums.space, sums.time);
    for (std::size_t i = 0; i < blank.rows(); ++i) {
        for (std::size_t j = 0; j < blank.columns(); ++j) {
            const auto [mean, variance] =
                shuffleMoments(space[i], time[j], double(sums.request.cache.pattern().events().size()));
            band.mean(i, j) = mean * factors(i, j);
            if (!(band.mean(i, j) > 0)) {
                continue;
            }
            const double shape = band.shape(i, j) = std::min(mean * mean / variance, largestShape);
            const double ratio = band.ratio(i, j) = sums.totals(i, j) / band.mean(i, j);
            band.lower(i, j) = shape < sparseBelow ? 0 : lowerEnd(shape);
            band.upper(i, j) =
                std::max(upperEnd(shape), 1 + 1e-8); // a very skewed quantile lies below the mean
            band.scores(i, j) =
                band.edgeScore * (ratio - 1) / (ratio > 1 ? band.upper(i, j) - 1 : 1 - band.lower(i, j));
        }
    }
    return band;
}

} // namespace stipple
