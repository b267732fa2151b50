#include "core/estimators/kernel_intensity.h"

#include "core/base/parallel.h"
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
    const double farthest = std::min(reach(), window.diameter());
    task.report("Estimating the intensity", 0);
    forEachRange(places.size(), [&](std::size_t begin, std::size_t end) {
        CircleShares circles(window, farthest);
        for (std::size_t k = begin; k < end; ++k) {
            task.check();
            sources_[k].place = places[k];
            circles.centreOn(places[k]);
            double mass = 1;
            if (!circles.range().empty()) {
                // Simpson's rule in the nodes' number, in which the share is smooth where it starts to fall.
                const std::span<const double> shares = circles.atNodes();
                const double step =
                    circles.range().length() / (CircleShares::intervals * CircleShares::intervals);
                mass = massWithin(circles.range().low);
                for (std::size_t node = 1; node < shares.size(); ++node) {
                    const double u = circles.node(node);
                    const double rule = node == CircleShares::intervals ? 1 : 2 + 2 * double(node % 2);
                    mass += rule / 3 * shares[node] * peak * profile(u) * 2 * std::numbers::pi * u * 2 *
                            double(node) * step;
                }
            }
            heights_[k] = peak / mass;
        }
    });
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

double KernelIntensity::massWithin(double radius) const {
    return 1 - std::pow(profile(radius), shape_ == BumpShape::Gaussian ? 1 : 1.5);
}

std::vector<double> KernelIntensity::sumsAt(std::span<const Origin> sites, const Task& task) const {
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
    sumOverOrigins({sources_, sites, {0, reach()}, {0, 1}}, work, nothing, "Estimating the intensity", task);
    return sums;
}

std::vector<double> KernelIntensity::at(std::span<const Point> places, const Task& task) const {
    std::vector<Origin> sites(places.size());
    std::ranges::transform(places, sites.begin(), [](Point place) { return Origin{place}; });
    return sumsAt(sites, task);
}

std::vector<double> KernelIntensity::at(std::span<const double> times, const Task& task) const {
    std::vector<Origin> sites(times.size());
    std::ranges::transform(times, sites.begin(), [](double time) { return Origin{{time, 0}}; });
    return sumsAt(sites, task);
}

std::vector<double> KernelIntensity::leavingOut(const Task& task) const {
    return sumsAt(originsOf(sources_), task);
}

} // namespace stipple
