#include "core/estimators/local_moments.h"

#include "core/base/quadrature.h"
#include "core/geometry/circle_shares.h"

#include <numbers>

namespace stipple {
namespace {

/// The circles about one place.
class Circles {
public:
    Circles(const CorrectedPairs& pairs, Point centre, double r)
        : kernel_(pairs.space().kernel), r_(r), weighted_(pairs.sum().correction == Correction::Isotropic),
          shares_(pairs.pattern().window(), r + kernel_.reach()) {
        shares_.centreOn(centre);
    }

    double share(double radius) { return shares_(radius); }
    /// The kernel times the edge weight.
    double factor(double radius) {
        const double kernel = std::abs(radius - r_) < kernel_.reach() ? kernel_(radius - r_) : 0;
        const double inside = weighted_ && kernel > 0 ? share(radius) : 1;
        return inside > 1e-12 ? kernel / inside : 0;
    }

private:
    const Kernel& kernel_;
    double r_;
    bool weighted_;
    CircleShares shares_;
};

/// The lags that the kernels at two lags both cover.
Interval underBoth(const Kernel& kernel, double lag, double other) {
    return {std::max(std::max(lag, other) - kernel.reach(), 0.0), std::min(lag, other) + kernel.reach()};
}

} // namespace

double LocalMoments::inSpace(Point place, double r, const Point* other, double otherR) const {
    const Window& window = pairs_.pattern().window();
    const bool apart = other != nullptr && *other != place;
    const Interval radii = underBoth(pairs_.space().kernel, r, other == nullptr || apart ? r : otherR);
    Circles own(pairs_, place, r);
    Circles others(pairs_, other ? *other : place, otherR);
    const std::vector<double> angles = cellCentres({0, 2 * std::numbers::pi}, 256);
    const auto aroundCircle = [&](double radius) {
        if (!apart) {
            return own.share(radius) * (other ? others.factor(radius) : 1);
        }
        double sum = 0;
        for (const double angle : angles) {
            const Point partner = place + radius * Point{std::cos(angle), std::sin(angle)};
            const double factor = others.factor(std::hypot(partner.x - other->x, partner.y - other->y));
            sum += factor > 0 && window.contains(partner) ? factor : 0;
        }
        return sum / double(angles.size());
    };
    double sum = 0;
    forEachNode<4>(radii.low, radii.high, 8, [&](double radius, double weight) {
        sum += weight * 2 * std::numbers::pi * radius * own.factor(radius) * aroundCircle(radius);
    });
    return sum / window.area();
}

double LocalMoments::inTime(double time, double t, const double* other, double otherT) const {
    const Interval period = pairs_.pattern().period();
    const Kernel& kernel = pairs_.time().kernel;
    const auto factor = [&, weight = pairs_.lagWeight()](double origin, double centre, double partner) {
        const double lag = std::abs(partner - origin);
        return std::abs(lag - centre) < kernel.reach() ? kernel(lag - centre) * weight(origin, lag) : 0;
    };
    // Between these cuts both factors are smooth.
    std::vector<double> cuts{period.low, period.high};
    for (const auto& [origin, centre] : {std::pair{time, t}, {other ? *other : time, otherT}}) {
        for (const double lag : {0.0, centre - kernel.reach(), centre + kernel.reach(), origin - period.low,
                                 period.high - origin}) {
            cuts.insert(cuts.end(), {std::clamp(origin - lag, period.low, period.high),
                                     std::clamp(origin + lag, period.low, period.high)});
        }
    }
    std::ranges::sort(cuts);
    double sum = 0;
    for (std::size_t k = 1; k < cuts.size(); ++k) {
        forEachNode(cuts[k - 1], cuts[k], 2, [&](double partner, double weight) {
            sum += weight * factor(time, t, partner) * (other ? factor(*other, otherT, partner) : 1);
        });
    }
    return sum / period.length();
}

Grid LocalMoments::mean(const Event& event) const {
    const std::vector<double>& r = pairs_.space().lags;
    const std::vector<double>& t = pairs_.time().lags;
    const Grid space = tabulated(r.size(), [&](std::size_t i) { return inSpace(event.place, r[i]); });
    const Grid time = tabulated(t.size(), [&](std::size_t j) { return inTime(event.time, t[j]); });
    return tabulated(r.size(), t.size(),
                     [&](std::size_t i, std::size_t j) { return space(i, 0) * time(j, 0); });
}

Grid LocalMoments::covariance(const Event& event, const Event& other,
                              std::optional<std::pair<double, double>> otherLags) const {
    const std::vector<double>& r = pairs_.space().lags;
    const std::vector<double>& t = pairs_.time().lags;
    const Grid space = tabulated(r.size(), [&](std::size_t i) {
        return inSpace(event.place, r[i], &other.place, otherLags ? otherLags->first : r[i]);
    });
    const Grid time = tabulated(t.size(), [&](std::size_t j) {
        return inTime(event.time, t[j], &other.time, otherLags ? otherLags->second : t[j]);
    });
    const Grid own = mean(event);
    const Grid others =
        otherLags ? Grid(r.size(), t.size(),
                         inSpace(other.place, otherLags->first) * inTime(other.time, otherLags->second))
                  : mean(other);
    return tabulated(r.size(), t.size(), [&](std::size_t i, std::size_t j) {
        return space(i, 0) * time(j, 0) - own(i, j) * others(i, j);
    });
}

} // namespace stipple
