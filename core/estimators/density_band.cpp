#include "core/estimators/density_band.h"

#include <boost/math/special_functions/erf.hpp>

#include <numbers>

namespace stipple {
namespace {

using std::numbers::pi;

/// The moments of the kernel sum, before it is divided by the correction.
struct Moments {
    double mean;
    double variance;
};

NullIntegrals product(const NullIntegrals& space, const NullIntegrals& time) {
    // (1 + a)(1 + b) - 1 is multiplied out, so that no digits are lost by cancellation.
    return {space.s0 * time.s0, space.variation + time.variation + space.variation * time.variation,
            space.s2 * time.s2};
}

Moments conditionalMoments(const NullIntegrals& s, double n, double volume) {
    const double pairs = n * (n - 1);
    const double mu = s.s0 / (volume * volume);
    return {pairs * mu,
            2 * pairs * (s.s2 / (volume * volume) - mu * mu) + 4 * pairs * (n - 2) * mu * mu * s.variation};
}

double poissonVariance(double intensity, double s1, double s2) {
    return intensity * intensity * (4 * intensity * s1 + 2 * s2);
}

Moments poissonMoments(const NullIntegrals& s, double n, double volume) {
    const double intensity = n / volume;
    return {intensity * intensity * s.s0,
            poissonVariance(intensity, s.s0 * s.s0 * (1 + s.variation) / volume, s.s2)};
}

double publishedVariance(const Pattern& pattern, double r, double epsilon, double t, double delta) {
    const double area = pattern.window().area();
    const double perimeter = pattern.window().perimeter();
    const double duration = pattern.period().length();
    const double outer = r + epsilon;
    const double rim = perimeter * outer - 4 * outer * outer;
    const double s1Space = 4 * pi * pi * r * r * (area - rim) + 4 * outer * outer * (pi - 1) * (pi - 1) * rim;
    const double s2Space = 6 / (5 * epsilon) * (area * pi * r - perimeter * (epsilon * epsilon / 7 + r * r));
    const double s1Time = 4 * duration - 8 * (t + delta) + 128.0 / 3 * t * t * (t + delta);
    return poissonVariance(double(pattern.events().size()) / pattern.volume(), s1Space * s1Time,
                           s2Space * duration / delta);
}

} // namespace

DensityBand densityBand(const Pattern& pattern, const BandOptions& options, const SetCovariance& overlap,
                        const CircleCovariance& circles) {
    const Window& window = pattern.window();
    const auto n = double(pattern.events().size());
    const double volume = pattern.volume();
    const double duration = pattern.period().length();
    const std::vector<NullIntegrals> space = spaceIntegrals(options.space, overlap, circles);
    const std::vector<NullIntegrals> time = timeIntegrals(options.time, duration);
    const bool published = options.band == Band::Published;
    const double z = published ? 2 : std::numbers::sqrt2 * boost::math::erf_inv(options.level);

    const Grid blank(space.size(), time.size(), undefined);
    const double level = n * (n - 1) / (volume * volume);
    DensityBand result{z, blank, blank, blank, blank, blank};
    for (std::size_t i = 0; i < space.size(); ++i) {
        const double r = options.space.lags[i];
        const double gamma = options.correction == Correction::Ohser
                                 ? overlap(r)
                                 : window.area() - window.perimeter() * r / pi;
        for (std::size_t j = 0; j < time.size(); ++j) {
            const double t = options.time.lags[j];
            if (!(r > 0 && gamma > 0 && t < duration)) {
                continue;
            }
            const double c = 4 * pi * r * gamma * (duration - t);
            const NullIntegrals s = product(space[i], time[j]);
            Moments moments = options.band == Band::Conditional ? conditionalMoments(s, n, volume)
                                                                : poissonMoments(s, n, volume);
            if (published) {
                moments = {level * c, publishedVariance(pattern, r, options.space.kernel.bandwidth(), t,
                                                        options.time.kernel.bandwidth())};
            }
            const double mean = moments.mean / c;
            const double sd = std::sqrt(moments.variance) / c;
            result.nullMean(i, j) = mean;
            result.nullSd(i, j) = sd;
            result.lower(i, j) = published ? mean - z * sd : std::max(mean - z * sd, 0.0);
            result.upper(i, j) = mean + z * sd;
            result.expectedPairs(i, j) = level / 2 * s.s0 * s.s0 / s.s2;
        }
    }
    return result;
}

} // namespace stipple
