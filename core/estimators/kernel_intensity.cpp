#include "core/estimators/kernel_intensity.h"

#include "core/base/parallel.h"
#include "core/base/quadrature.h"
#include "core/geometry/circle_shares.h"
#include "core/pairs/kernel.h"
#include "core/pairs/origin_sums.h"
#include "core/pairs/vector_weights.h"

#include <numbers>

namespace stipple {

KernelIntensity::KernelIntensity(std::span<const Point> places, const Window& window, BumpShape shape,
                                 double bandwidth, const Task& task)
    : shape_(shape), bandwidth_(bandwidth), sources_(places.size()), heights_(places.size()) {
    const double peak = (shape == BumpShape::Gaussian ? 0.5 : 3) / (std::numbers::pi * bandwidth * bandwidth);
    task.report("Estimating the intensity", 0);
    forEachRange(places.size(), [&](std::size_t begin, std::size_t end) {
        CircleShares circles(window, reach());
        std::vector<Segment> edges;
        for (std::size_t k = begin; k < end; ++k) {
            task.check();
            sources_[k].place = places[k];
            // The part of the window within reach is bounded by arcs and by edges, and each bounds a sector.
            circles.centreOn(places[k]);
            double mass = circles(reach()) * massWithin(reach() * reach());
            window.findEdgesNear(places[k], reach(), edges);
            for (const Segment& edge : edges) {
                mass += massOfTriangle(edge.from - places[k], edge.to - edge.from);
            }
            heights_[k] = peak / mass;
        }
    });
}

double KernelIntensity::massOfTriangle(Point from, Point along) const {
    const double length = std::sqrt(dot(along, along));
    const double height = cross(from, along) / length;
    const double start = dot(from, along) / length;
    const double half = std::sqrt(std::max(reach() * reach() - height * height, 0.0));
    const Interval within{std::max(start, -half), std::min(start + length, half)};
    double mass = 0;
    const auto add = [&](double s, double weight) {
        const double squared = height * height + s * s;
        mass += squared > 0 ? weight * height * massWithin(squared) / squared : 0;
    };
    if (within.length() < bandwidth_ / 16) {
        forEachNode<2>(within.low, within.high, 1, add);
    } else {
        forEachNode<4>(within.low, within.high, int(within.length() / bandwidth_) + 1, add);
    }
    return mass / (2 * std::numbers::pi);
}

KernelIntensity::KernelIntensity(std::span<const double> times, Interval period, BumpShape shape,
                                 double bandwidth, const Task& task)
    : shape_(shape), bandwidth_(bandwidth), sources_(times.size()), heights_(times.size()) {
    const Kernel kernel =
        shape == BumpShape::Gaussian ? Kernel::gaussian(bandwidth) : Kernel::ofOrder(4, bandwidth);
    for (std::size_t k = 0; k < times.size(); ++k) {
        task.check();
        sources_[k].place.x = times[k];
        heights_[k] =
            kernel(0) / (kernel.massBelow(period.high - times[k]) - kernel.massBelow(period.low - times[k]));
    }
}

double KernelIntensity::profile(double distance) const {
    const double squared = distance * distance / (bandwidth_ * bandwidth_);
    return shape_ == BumpShape::Gaussian ? std::exp(-squared / 2) : (1 - squared) * (1 - squared);
}

double KernelIntensity::massWithin(double squaredRadius) const {
    const double z = squaredRadius / (bandwidth_ * bandwidth_);
    return shape_ == BumpShape::Gaussian ? -std::expm1(-z / 2) : z * (3 - z * (3 - z));
}

std::vector<double> KernelIntensity::sumsAt(std::span<const Origin> sites, double farthest,
                                            const Task& task) const {
    std::vector<double> sums(sites.size());
    const auto work = [&](PartnerSearch& search, std::size_t begin, std::size_t end, double* /*table*/) {
        double sum = 0;
        const Weigher add = [&](Partners& batch) {
            multiplyWeights(batch, heights_, 1);
            if (shape_ == BumpShape::Gaussian) {
                sum += gaussianSum(batch, bandwidth_);
                return;
            }
            for (std::size_t k = 0; k < batch.count; ++k) {
                sum += batch.weights[k] * profile(batch.distances[k]);
            }
        };
        for (std::size_t k = begin; k < end; ++k) {
            sum = 0;
            search.forEachBatch(sites[k], add);
            sums[k] = sum;
        }
    };
    Grid nothing;
    sumOverOrigins({sources_, sites, {0, farthest}, {0, 1}}, work, nothing, "Estimating the intensity", task);
    return sums;
}

std::vector<double> KernelIntensity::at(std::span<const Point> places, const Task& task) const {
    std::vector<Origin> sites(places.size());
    std::ranges::transform(places, sites.begin(), [](Point place) { return Origin{place}; });
    return sumsAt(sites, reach(), task);
}

std::vector<double> KernelIntensity::at(std::span<const double> times, const Task& task) const {
    std::vector<Origin> sites(times.size());
    std::ranges::transform(times, sites.begin(), [](double time) { return Origin{{time, 0}}; });
    return sumsAt(sites, reach(), task);
}

std::vector<double> KernelIntensity::leavingOut(const Task& task) const {
    std::vector<Origin> sites = originsOf(sources_);
    std::vector<double> sums = sumsAt(sites, reach(), task);
    if (shape_ == BumpShape::Gaussian) {
        // A lone event has nothing but tails to stand on, so for it they are followed until they underflow.
        std::erase_if(sites,
                      [&](const Origin& site) { return sums[site.rank] > 1e-3 * heights_[site.rank]; });
        const std::vector<double> tails = sumsAt(sites, 37 * bandwidth_, task);
        for (std::size_t k = 0; k < sites.size(); ++k) {
            sums[sites[k].rank] = tails[k];
        }
    }
    return sums;
}

} // namespace stipple
