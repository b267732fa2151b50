#include "core/methods/likelihood/kernel_mixture.h"

#include "core/base/sample.h"
#include "core/base/summaries.h"
#include "core/geometry/nearest.h"

#include <numeric>

namespace stipple {

struct KernelMixture::Parts {
    std::vector<Event> events;
    double gap;
    Window window;
    std::vector<Point> places = placesOf(events);
    /// The first sets of kernels are adaptive, and each of the others has one width. The mixture's last part
    /// is a uniform density.
    std::vector<AdaptiveKernels> kernels = {};
    std::vector<std::vector<double>> masses = {};

    /// The kernels' heights, such that each kernel's mass in the window equals its weight.
    std::vector<double> heights(std::size_t part, std::vector<double> weights) const {
        std::ranges::transform(weights, masses[part], weights.begin(),
                               [](double weight, double mass) { return weight / std::max(mass, 1e-3); });
        return weights;
    }

    Point draw(std::size_t part, std::size_t source, RandomStream& random) const {
        for (int tries = 0; tries < 1000; ++tries) {
            const Point place =
                part == kernels.size()
                    ? random.within(window.bounds())
                    : places[source] +
                          PlaneOffset{PlaneOffset::Law::Normal, kernels[part].sigmas()[source]}.draw(random);
            if (window.contains(place)) {
                return place;
            }
        }
        return places[source];
    }
};

KernelMixture::KernelMixture(std::vector<Event> events, double gap, const Window& window,
                             const BoundaryAngles& angles, double leastSigma) {
    Parts parts{std::move(events), gap, window};
    parts.kernels.emplace_back(parts.places,
                               std::size_t(std::clamp(std::sqrt(double(parts.places.size())) / 3, 5.0, 30.0)),
                               leastSigma);
    const double widest = medianOf(parts.kernels.front().sigmas());
    const int rungs = std::clamp(int(std::ceil(std::log(widest / leastSigma) / std::log(2.5))), 0, 10);
    for (int rung = 0; rung < rungs; ++rung) {
        parts.kernels.emplace_back(parts.places, 0,
                                   leastSigma * std::pow(widest / leastSigma, double(rung) / rungs));
    }
    std::ranges::transform(parts.kernels, std::back_inserter(parts.masses),
                           [&](const AdaptiveKernels& each) { return each.massesWithin(angles); });
    parts_ = std::make_shared<const Parts>(std::move(parts));
}

double KernelMixture::finestSigma(std::span<const Point> places) {
    const NearestSegments nearest(places);
    std::vector<double> distances;
    std::ranges::for_each(evenSample(places, 2000),
                          [&](Point place) { distances.push_back(nearest.distance(place, 3)); });
    return quantileOf(distances, 0.1);
}

KernelMixture::Fit KernelMixture::fit(const std::vector<double>& weights, const Task& task) const {
    const Parts& parts = *parts_;
    const Eigen::ArrayXd each = Eigen::ArrayXd::Map(weights.data(), std::ssize(weights));
    const double total = each.sum();
    std::vector<double> throughPlace(weights.size());
    std::partial_sum(weights.begin(), weights.end(), throughPlace.begin());
    const auto before = [&](double time) {
        const auto count =
            std::ranges::lower_bound(parts.events, time, {}, &Event::time) - parts.events.begin();
        return count > 0 ? throughPlace[count - 1] : 0;
    };
    const Eigen::ArrayXd atOtherTimes = Eigen::ArrayXd::NullaryExpr(each.size(), [&](Eigen::Index k) {
        return std::max(
            total - before(parts.events[k].time + parts.gap) + before(parts.events[k].time - parts.gap), 1.0);
    });
    Eigen::MatrixXd densities =
        Eigen::MatrixXd::Constant(each.size(), std::ssize(parts.kernels) + 1, 1 / parts.window.area());
    for (std::size_t part = 0; part < parts.kernels.size(); ++part) {
        const std::vector<double> sums =
            parts.kernels[part].sumAtOtherTimes(parts.events, parts.gap, parts.heights(part, weights), task);
        densities.col(Eigen::Index(part)) = Eigen::ArrayXd::Map(sums.data(), each.size()) / atOtherTimes;
    }
    Eigen::VectorXd shares = Eigen::VectorXd::Constant(densities.cols(), 1 / double(densities.cols()));
    for (int round = 0; round < 100;
         ++round) { // the EM algorithm, with one event's worth to each part so that none dies out
        shares = (shares.array() *
                      (densities.transpose() * (each / (densities * shares).array()).matrix()).array() +
                  1) /
                 (total + double(shares.size()));
    }
    const Eigen::VectorXd atEvents = densities * shares;

    std::partial_sum(shares.begin(), shares.end(), shares.begin());
    return {{atEvents.begin(), atEvents.end()},
            [kept = parts_, heights = parts.heights(0, weights), total](std::span<const Point> sites) {
                std::vector<double> values = kept->kernels.front().sumAt(sites, heights, {});
                std::ranges::for_each(
                    values, [&](double& value) { value = (value + 1 / kept->window.area()) / (total + 1); });
                return values;
            },
            [kept = parts_, throughPlace,
             throughPart = std::vector(shares.begin(), shares.end())](RandomStream& random) {
                const std::size_t part = random.pick(throughPart);
                return kept->draw(part, random.pick(throughPlace), random);
            }};
}

} // namespace stipple
