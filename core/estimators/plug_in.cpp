#include "core/estimators/plug_in.h"

#include "core/base/sample.h"
#include "core/pairs/pair_moments.h"

#include <boost/math/special_functions/hermite.hpp>

#include <numbers>
#include <numeric>

namespace stipple {
namespace {

constexpr std::size_t fineBins = 1 << 15;
constexpr std::size_t gridPoints = 401;

/// Values so close together that their mean can stand for them all.
struct Atom {
    double value;
    double count;
};
using Sample = std::vector<Atom>;

double sizeOf(const Sample& sample) {
    return std::accumulate(sample.begin(), sample.end(), 0.0,
                           [](double sum, Atom atom) { return sum + atom.count; });
}

/// Interpolates between order statistics, as R does by default.
double quantile(const Sample& sample, double probability) {
    const auto orderStatistic = [&](double rank) {
        for (const Atom atom : sample) {
            rank -= atom.count;
            if (rank < 0) {
                return atom.value;
            }
        }
        return sample.back().value;
    };
    const double rank = probability * (sizeOf(sample) - 1);
    const double below = std::floor(rank);
    return std::lerp(orderStatistic(below), orderStatistic(below + 1), rank - below);
}

double scaleOf(const Sample& sample) {
    const double n = sizeOf(sample);
    double mean = 0;
    double squares = 0;
    for (const Atom atom : sample) {
        mean += atom.count * atom.value / n;
    }
    for (const Atom atom : sample) {
        squares += atom.count * (atom.value - mean) * (atom.value - mean);
    }
    const double deviation = std::sqrt(squares / (n - 1));
    const double spread = (quantile(sample, 0.75) - quantile(sample, 0.25)) / 1.349;
    return spread > 0 ? std::min(deviation, spread) : deviation;
}

/// Linear binning over the sample's range. R's KernSmooth, which this must match, leaves out values at the
/// upper end.
std::vector<double> binned(Sample sample) {
    const Interval range{sample.front().value, sample.back().value};
    sample.pop_back();
    std::vector<double> counts(gridPoints);
    for (const Atom atom : sample) {
        const double position = range.share(atom.value) * (gridPoints - 1);
        const std::size_t k = std::min(std::size_t(position), gridPoints - 2);
        counts[k] += atom.count * (double(k + 1) - position);
        counts[k + 1] += atom.count * (position - double(k));
    }
    return counts;
}

/// The kernel estimate of ψ = ∫ f⁽ᵒʳᵈᵉʳ⁾·f, for an even order, with a Gaussian pilot.
double densityFunctional(const std::vector<double>& counts, double spacing, unsigned order, double pilot) {
    double sum = 0;
    for (std::size_t gap = 0; gap < counts.size() && double(gap) * spacing <= (4 + order) * pilot; ++gap) {
        const double z = double(gap) * spacing / pilot;
        const double hermite =
            boost::math::hermite(order, z / std::numbers::sqrt2) / std::pow(2.0, order / 2.0);
        const double products =
            std::inner_product(counts.begin() + std::ptrdiff_t(gap), counts.end(), counts.begin(), 0.0);
        sum += (gap == 0 ? 1 : 2) * products * hermite * Kernel::gaussian()(z);
    }
    const double n = std::accumulate(counts.begin(), counts.end(), 0.0);
    return sum / (n * n * std::pow(pilot, order + 1));
}

/// The bandwidth for a kernel with R(κ)/σ⁴ = 1.
std::optional<double> canonicalBandwidth(const Sample& sample) {
    if (sample.size() < 2) {
        return std::nullopt;
    }
    const double n = sizeOf(sample);
    const double scale = scaleOf(sample);
    const std::vector<double> counts = binned(sample);
    const double spacing = (sample.back().value - sample.front().value) / scale / (gridPoints - 1);
    const double psi6 =
        densityFunctional(counts, spacing, 6, std::pow(32 * std::numbers::sqrt2 / (7 * n), 1.0 / 9));
    const double pilot = std::pow(-3 * std::sqrt(2 / std::numbers::pi) / (psi6 * n), 1.0 / 7);
    const double bandwidth = scale * std::pow(densityFunctional(counts, spacing, 4, pilot) * n, -0.2);
    return std::isfinite(bandwidth) && bandwidth > 0 ? std::optional(bandwidth) : std::nullopt;
}

/// The atoms of the unordered pairs, from the counts and first moments of a table that has one piece on its
/// other axis.
Sample atomsOf(const Grid& moments, const Partition& axis) {
    const std::size_t stride = moments.values().size() / axis.size();
    Sample sample;
    for (std::size_t k = 0; k < axis.size(); ++k) {
        if (const double count = moments.values()[k * stride]; count > 0) {
            sample.push_back(
                {axis.piece(k).at((moments.values()[k * stride + 1] / count + 1) / 2), count / 2});
        }
    }
    return sample;
}

} // namespace

PlugIn::PlugIn(const Pattern& pattern, const Task& task)
    : subsampled_(pattern.events().size() > largestSample) {
    const std::vector<Event> events = randomSample(pattern.events(), largestSample);
    if (events.size() < 2) {
        return;
    }
    Box bounds;
    for (const Event& event : events) {
        bounds.include(event.place);
    }
    // The irregular margin keeps the longest pair in range, and keeps round values off the cuts.
    const auto rangeTo = [](double longest) {
        return Interval{0, longest > 0 ? longest * 1.000123456789 : 1};
    };
    const Interval distances = rangeTo(std::hypot(bounds.x.length(), bounds.y.length()));
    const Interval lags = rangeTo(events.back().time - events.front().time);

    const Partition fineDistances =
        Partition::even(pattern.isOnSphere() ? rangeTo(pattern.diameter()) : distances, fineBins, 2);
    const Partition fineLags = Partition::even(lags, fineBins, 2);
    const Task quiet{task.stop, {}};
    task.report("Choosing bandwidths", 0);
    space_ = canonicalBandwidth(atomsOf(
        pairMoments(events, fineDistances, Partition::even(lags, 1, 1), PairWeights::plain(pattern), quiet),
        fineDistances));
    task.report("Choosing bandwidths", 0.5);
    time_ = canonicalBandwidth(
        atomsOf(pairMoments(events, Partition::even(distances, 1, 1), fineLags, {}, quiet), fineLags));

    const auto m = double(events.size());
    const auto n = double(pattern.events().size());
    for (std::optional<double>* bandwidth : {&space_, &time_}) {
        if (*bandwidth) {
            **bandwidth *= std::pow(m * (m - 1) / (n * (n - 1)), 0.2);
        }
    }
}

std::optional<double> PlugIn::forKernel(std::optional<double> canonical, const Kernel& kernel) {
    if (!canonical) {
        return std::nullopt;
    }
    const Kernel unit = kernel.withBandwidth(1);
    return *canonical * std::pow(unit.roughness() / (unit.variance() * unit.variance()), 0.2);
}

} // namespace stipple
