#include "core/simulators/theory.h"

#include "core/base/quadrature.h"

#include <numbers>

namespace stipple {
namespace {

using std::numbers::pi;
using Law = PlaneOffset::Law;
using Distribution = std::function<double(double)>;

/// Of the distance between two siblings.
Distribution siblingDistances(const PlaneOffset& offset) {
    if (offset.ratio != 1 || offset.law == Law::Exponential) {
        return {};
    }
    if (offset.law == Law::Normal) {
        return [sigma = offset.scale](double r) { return -std::expm1(-r * r / (4 * sigma * sigma)); };
    }
    return [radius = offset.scale](double r) {
        const double z = std::min(r / (2 * radius), 1.0);
        return 1 + 2 / pi * ((4 * z * z - 1) * std::acos(z) - z * (1 + 2 * z * z) * std::sqrt(1 - z * z));
    };
}

/// Of the time lag between two siblings.
Distribution siblingLags(const TimeOffset& offset) {
    const double scale = offset.scale;
    if (offset.law == Law::Uniform) {
        return [width = offset.forward ? scale : 2 * scale](double t) {
            return 1 - std::pow(std::max(1 - t / width, 0.0), 2);
        };
    }
    if (offset.law == Law::Normal) {
        // Two half-normal values differ by less than t on a square turned by 45°.
        return [=](double t) {
            return offset.forward ? 1 - std::pow(std::erfc(t / (2 * scale)), 2) : std::erf(t / (2 * scale));
        };
    }
    if (offset.forward) {
        return [=, cut = offset.cut](double t) { return siblingLagShare(t, 1 / scale, cut); };
    }
    return std::isinf(offset.cut)
               ? Distribution([=](double t) { return 1 - std::exp(-t / scale) * (1 + t / (2 * scale)); })
               : Distribution();
}

double densityOf(const Distribution& distribution, double x) {
    return (distribution(x * (1 + 1e-5)) - distribution(x * (1 - 1e-5))) / (2e-5 * x);
}

} // namespace

double siblingLagShare(double t, double rate, double duration) {
    return t >= duration ? 1
                         : std::expm1(-rate * t) * std::expm1(rate * (t - 2 * duration)) /
                               std::pow(std::expm1(-rate * duration), 2);
}

Grid Theory::kOver(const std::vector<double>& r, const std::vector<double>& t) const {
    Grid values(r.size(), t.size());
    const auto panels = [](const std::vector<double>& lags, double from, double to) {
        return int(std::ceil(24 * (to - from) / lags.back()));
    };
    for (std::size_t i = 0; i < r.size(); ++i) {
        const double nearest = i > 0 ? r[i - 1] : 0;
        double ring = 0;
        for (std::size_t j = 0; j < t.size() && r[i] > 0; ++j) {
            const double shortest = j > 0 ? t[j - 1] : 0;
            if (!k && t[j] > 0) {
                forEachNode<2>(nearest, r[i], panels(r, nearest, r[i]), [&](double u, double du) {
                    forEachNode<2>(shortest, t[j], panels(t, shortest, t[j]), [&](double v, double dv) {
                        ring += 4 * pi * u * pairCorrelation(u, v) * du * dv;
                    });
                });
            }
            values(i, j) = k ? k(r[i], t[j]) : ring + (i > 0 ? values(i - 1, j) : 0);
        }
    }
    return values;
}

std::optional<Theory> clusterTheory(const PlaneOffset& space, const std::optional<TimeOffset>& time,
                                    double parentIntensity) {
    const Distribution distances = siblingDistances(space);
    const Distribution lags = time ? siblingLags(*time) : [](double t) { return 2 * t; };
    if (!distances || !lags) {
        return std::nullopt;
    }
    return Theory{
        [=](double r, double t) {
            return 1 + densityOf(distances, r) * densityOf(lags, t) / (4 * pi * r * parentIntensity);
        },
        [=](double r, double t) { return 2 * pi * r * r * t + distances(r) * lags(t) / parentIntensity; }};
}

} // namespace stipple
