#include "core/simulators/theory.h"

#include "core/base/quadrature.h"
#include "core/simulators/covariance.h"

#include <numbers>
#include <numeric>

namespace stipple {
namespace {

using std::numbers::pi;
using Law = PlaneOffset::Law;
using Distribution = std::function<double(double)>;

/// The distribution of the distance between two siblings.
Distribution siblingDistances(const PlaneOffset& offset) {
    if (offset.law == Law::Exponential) {
        return {};
    }
    if (offset.ratio != 1) { // in each direction a round offset is shortened by one factor
        PlaneOffset round = offset;
        round.ratio = 1;
        return [ofRound = siblingDistances(round), ratio = offset.ratio](double r) {
            double share = 0;
            forEachNode(0, pi / 2, 8, [&](double angle, double weight) {
                share += weight * ofRound(r / std::hypot(std::cos(angle), ratio * std::sin(angle)));
            });
            return share / (pi / 2);
        };
    }
    if (offset.law == Law::WhittleMatern) {
        return [scale = offset.scale,
                beyond = Correlation{Correlation::Family::Matern, 2 * offset.smoothness + 2}](double r) {
            return 1 - beyond(r / scale);
        };
    }
    if (offset.law == Law::Normal) {
        return [sigma = offset.scale](double r) { return -std::expm1(-r * r / (4 * sigma * sigma)); };
    }
    return [radius = offset.scale](double r) {
        const double z = std::min(r / (2 * radius), 1.0);
        return 1 + 2 / pi * ((4 * z * z - 1) * std::acos(z) - z * (1 + 2 * z * z) * std::sqrt(1 - z * z));
    };
}

/// The distribution of the time lag between two siblings.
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

/// So many evenly spaced quantiles of what `draw` gives.
std::vector<double> quantilesOf(std::size_t count, const std::function<double(RandomStream&)>& draw) {
    RandomStream random(1);
    std::vector<double> drawn(1 << 16);
    std::ranges::generate(drawn, [&] { return draw(random); });
    std::ranges::sort(drawn);
    std::vector<double> quantiles(count);
    for (std::size_t k = 0; k < count; ++k) {
        quantiles[k] = drawn[(2 * k + 1) * drawn.size() / (2 * count)];
    }
    return quantiles;
}

/// Offsets that cover their law evenly, on a spiral that turns by the golden angle.
std::vector<Point> evenOffsets(const PlaneOffset& offset, std::size_t count) {
    PlaneOffset round = offset;
    round.ratio = 1;
    std::vector<Point> offsets;
    for (const double length : quantilesOf(count, [&](RandomStream& random) {
             const Point drawn = round.draw(random);
             return std::sqrt(dot(drawn, drawn));
         })) {
        const double angle = 2 * pi * std::numbers::phi * double(offsets.size());
        offsets.push_back(length * Point{std::cos(angle), offset.ratio * std::sin(angle)});
    }
    return offsets;
}

/// For each of the first offsets, the share of the second that lie within each lag of it.
Grid sharesWithin(const std::vector<Point>& own, const std::vector<Point>& siblings,
                  const std::vector<double>& lags) {
    Grid shares(own.size(), lags.size());
    for (std::size_t k = 0; k < own.size(); ++k) {
        for (const Point sibling : siblings) {
            const Point offset = sibling - own[k];
            if (const auto first = std::ranges::lower_bound(lags, std::sqrt(dot(offset, offset)));
                first != lags.end()) {
                shares(k, first - lags.begin()) += 1 / double(siblings.size());
            }
        }
        std::partial_sum(&shares(k, 0), &shares(k, 0) + lags.size(), &shares(k, 0));
    }
    return shares;
}

} // namespace

void addClusterJ(Theory& theory, const PlaneOffset& space, const std::optional<TimeOffset>& time,
                 double offspring) {
    theory.jHasTimes = time.has_value();
    theory.j = [=](const std::vector<double>& r, const std::vector<double>& t) {
        const auto delays = [&](std::size_t count) {
            std::vector<Point> onLine;
            for (const double delay :
                 quantilesOf(count, [&](RandomStream& random) { return time->draw(random); })) {
                onLine.push_back({delay, 0});
            }
            return onLine;
        };
        const Grid inSpace = sharesWithin(evenOffsets(space, 144), evenOffsets(space, 10'946), r);
        const Grid inTime = time ? sharesWithin(delays(32), delays(4096), t) : Grid(1, 1, 1);
        return tabulated(r.size(), inTime.columns(), [&](std::size_t i, std::size_t j) {
            double sum = 0;
            for (std::size_t a = 0; a < inSpace.rows(); ++a) {
                for (std::size_t b = 0; b < inTime.rows(); ++b) {
                    sum += std::exp(-offspring * inSpace(a, i) * inTime(b, j));
                }
            }
            return sum / double(inSpace.rows() * inTime.rows());
        });
    };
}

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
        for (std::size_t column = 0; column < t.size() && r[i] > 0; ++column) {
            const double shortest = column > 0 ? t[column - 1] : 0;
            if (!k && t[column] > 0) {
                forEachNode<2>(nearest, r[i], panels(r, nearest, r[i]), [&](double u, double du) {
                    forEachNode<2>(
                        shortest, t[column], panels(t, shortest, t[column]),
                        [&](double v, double dv) { ring += 4 * pi * u * pairCorrelation(u, v) * du * dv; });
                });
            }
            values(i, column) = k ? k(r[i], t[column]) : ring + (i > 0 ? values(i - 1, column) : 0);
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
