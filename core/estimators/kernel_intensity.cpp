#include "core/estimators/kernel_intensity.h"

#include "core/base/parallel.h"
#include "core/base/quadrature.h"
#include "core/base/sample.h"
#include "core/geometry/circle_shares.h"
#include "core/pairs/kernel.h"
#include "core/pairs/origin_sums.h"
#include "core/pairs/vector_weights.h"

#include <numbers>

namespace stipple {
namespace {

double profileOf(BumpShape shape, double z) {
    return shape == BumpShape::Gaussian ? std::exp(-z * z / 2) : (1 - z * z) * (1 - z * z);
}

/// The kernel's shape, with distances in bandwidths and a height of 1 at the centre.
double profileOf(BumpShape shape, Point offset) {
    return shape == BumpShape::Epanechnikov
               ? std::max(1 - offset.x * offset.x, 0.0) * std::max(1 - offset.y * offset.y, 0.0)
               : profileOf(shape, std::sqrt(dot(offset, offset)));
}

/// The height of a bump of mass 1 in the plane.
double peakOf(BumpShape shape, double bandwidth) {
    return (shape == BumpShape::Epanechnikov ? 9.0 / 16
                                             : (shape == BumpShape::Gaussian ? 0.5 : 3) / std::numbers::pi) /
           (bandwidth * bandwidth);
}

} // namespace

KernelIntensity::KernelIntensity(std::vector<Point> places, const Window& window, Options options,
                                 const Task& task)
    : shape_(options.shape), bandwidth_(options.bandwidth), sources_(std::move(places)),
      binned_(options.binned ? latticeOver(window.bounds()) : std::nullopt) {
    task.report("Estimating the intensity", 0);
    if (binned_) {
        heights_ = binned_->massesIn(window, sources_, task);
        std::ranges::for_each(heights_, [](double& mass) { mass = 1 / mass; });
        binned_->put(sources_, heights_, task);
        return;
    }
    heights_.resize(sources_.size());
    forEachRange(sources_.size(), [&](std::size_t begin, std::size_t end) {
        CircleShares circles(window, reach());
        std::vector<Segment> edges;
        for (std::size_t k = begin; k < end; ++k) {
            task.check();
            heights_[k] = peakOf(shape_, bandwidth_) / (shape_ == BumpShape::Epanechnikov
                                                            ? massOfSquare(sources_[k], window)
                                                            : massAt(sources_[k], window, circles, edges));
        }
    });
}

// A spherical cap has the area of the disc whose radius is its chord, so a bump has the same mass as in the
// plane, up to the sphere's diameter.
KernelIntensity::KernelIntensity(std::vector<Point> places, double sphereRadius, Options options,
                                 std::size_t mostBumps)
    : shape_(options.shape), bandwidth_(options.bandwidth), sources_(std::move(places)),
      heights_(sources_.size(),
               peakOf(shape_, bandwidth_) / massWithin(std::pow(std::min(reach(), 2 * sphereRadius), 2))),
      sphereRadius_(sphereRadius) {
    for (const std::size_t rank : randomIndices(sources_.size(), mostBumps)) {
        bumps_.emplace_back(Direction::to(sources_[rank]), rank);
    }
    std::ranges::stable_sort(bumps_, {}, [](const auto& bump) { return bump.first.z; });
}

double KernelIntensity::reach() const {
    return bandwidth_ * (shape_ == BumpShape::Gaussian  ? 6
                         : shape_ == BumpShape::Quartic ? 1
                                                        : std::numbers::sqrt2);
}

// By Green's theorem it is ∮ E(x)·e(y) dy, where E is the integral of the kernel e.
double KernelIntensity::massOfSquare(Point place, const Window& window) const {
    const Kernel kernel = Kernel::epanechnikov(bandwidth_);
    double mass = 0;
    const auto addEdge = [&](Point start, Point end) {
        const Point from = start - place;
        const Point along = end - start;
        if (along.y == 0 || std::min(from.y, from.y + along.y) >= bandwidth_ ||
            std::max(from.y, from.y + along.y) <= -bandwidth_) {
            return;
        }
        const auto shareAt = [](double offset, double length) {
            return length == 0 ? 0 : std::clamp(offset / length, 0.0, 1.0);
        };
        std::array cuts{0.0,
                        1.0,
                        shareAt(bandwidth_ - from.x, along.x),
                        shareAt(-bandwidth_ - from.x, along.x),
                        shareAt(bandwidth_ - from.y, along.y),
                        shareAt(-bandwidth_ - from.y, along.y)};
        std::ranges::sort(cuts);
        for (std::size_t k = 1; k < cuts.size(); ++k) {
            forEachNode<4>(cuts[k - 1], cuts[k], 1, [&](double share, double weight) {
                const Point at = from + share * along;
                mass += std::abs(at.y) < bandwidth_ ? weight * along.y * kernel.massBelow(at.x) * kernel(at.y)
                                                    : 0;
            });
        }
    };
    forEachRing(window.parts(), [&](const Ring& ring) { forEachEdge(ring, addEdge); });
    return mass;
}

std::vector<double> KernelIntensity::sumsOnSphere(std::span<const Origin> sites, double farthest,
                                                  const Task& task) const {
    const double chord = farthest / sphereRadius_;
    const double scale = heights_.front() * double(sources_.size()) / double(bumps_.size());
    std::vector<double> sums(sites.size());
    forEachRange(sites.size(), [&](std::size_t begin, std::size_t end) {
        for (std::size_t k = begin; k < end; ++k) {
            task.check();
            const Direction site = Direction::to(sites[k].place);
            auto bump = std::ranges::lower_bound(bumps_, site.z - chord, {},
                                                 [](const auto& each) { return each.first.z; });
            for (; bump != bumps_.end() && bump->first.z <= site.z + chord; ++bump) {
                const Direction offset = bump->first.plus(site, -1);
                if (const double squared = offset.dot(offset);
                    squared < chord * chord && bump->second != sites[k].rank) {
                    sums[k] += scale * profileOf(shape_, std::sqrt(squared) * sphereRadius_ / bandwidth_);
                }
            }
        }
    });
    return sums;
}

// The part of the window within reach is bounded by arcs and by edges, and each bounds a sector.
double KernelIntensity::massAt(Point place, const Window& window, CircleShares& circles,
                               std::vector<Segment>& edges) const {
    circles.centreOn(place);
    double mass = circles(reach()) * massWithin(reach() * reach());
    window.findEdgesNear(place, reach(), edges);
    for (const Segment& edge : edges) {
        mass += massOfTriangle(edge.from - place, edge.to - edge.from);
    }
    return mass;
}

std::optional<BinnedBumps> KernelIntensity::latticeOver(const Box& bounds) const {
    const auto profile = [shape = shape_, bandwidth = bandwidth_](Point offset) {
        return profileOf(shape, 1 / bandwidth * offset);
    };
    // Kernels other than the Gaussian are not smooth at their edges, and need a finer lattice than their
    // spread suggests.
    return BinnedBumps::over(bounds,
                             {profile, shape_ == BumpShape::Gaussian ? bandwidth_ : bandwidth_ / 4, reach()});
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

KernelIntensity::KernelIntensity(std::span<const double> times, Interval period, Options options,
                                 const Task& task)
    : shape_(options.shape), bandwidth_(options.bandwidth), sources_(times.size()), heights_(times.size()) {
    const Kernel kernel = shape_ == BumpShape::Gaussian
                              ? Kernel::gaussian(bandwidth_)
                              : Kernel::ofOrder(shape_ == BumpShape::Quartic ? 4 : 2, bandwidth_);
    for (std::size_t k = 0; k < times.size(); ++k) {
        task.checkAt(k);
        sources_[k].x = times[k];
        heights_[k] =
            kernel(0) / (kernel.massBelow(period.high - times[k]) - kernel.massBelow(period.low - times[k]));
    }
    const Interval range = rangeOf(times);
    binned_ =
        options.binned ? latticeOver({{range.low - reach(), range.high + reach()}, {0, 0}}) : std::nullopt;
    if (binned_) {
        binned_->put(sources_, heights_, task);
    }
}

double KernelIntensity::massWithin(double squaredRadius) const {
    const double z = squaredRadius / (bandwidth_ * bandwidth_);
    return shape_ == BumpShape::Gaussian ? -std::expm1(-z / 2) : z * (3 - z * (3 - z));
}

std::vector<double> KernelIntensity::sumsAt(std::span<const Origin> sites, double farthest,
                                            const Task& task) const {
    if (sphereRadius_ > 0) {
        return sumsOnSphere(sites, farthest, task);
    }
    std::vector<double> sums(sites.size());
    if (sites.empty()) {
        return sums;
    }
    std::vector<Event> events(sources_.size()); // as the pair engine takes them, all at one time
    std::ranges::transform(sources_, events.begin(), [](Point place) { return Event{place}; });
    const auto work = [&](PartnerSearch& search, std::size_t begin, std::size_t end, double* /*table*/) {
        double sum = 0;
        const Weigher add = [&](Partners& batch) {
            multiplyWeights(batch, heights_, 1);
            if (shape_ == BumpShape::Gaussian) {
                sum += gaussianSum(batch, bandwidth_);
                return;
            }
            for (std::size_t k = 0; k < batch.count; ++k) {
                sum += batch.weights[k] *
                       profileOf(shape_, 1 / bandwidth_ * (sources_[batch.ranks[k]] - batch.origin.place));
            }
        };
        for (std::size_t k = begin; k < end; ++k) {
            sum = 0;
            search.forEachBatch(sites[k], add);
            sums[k] = sum;
        }
    };
    Grid nothing;
    sumOverOrigins({events, sites, {0, farthest}, {0, 1}}, work, nothing, "Estimating the intensity", task);
    return sums;
}

std::vector<double> KernelIntensity::at(std::span<const Point> places, const Task& task) const {
    if (binned_) {
        std::vector<double> sums(places.size());
        std::ranges::transform(places, sums.begin(), [&](Point place) { return binned_->at(place); });
        return sums;
    }
    std::vector<Origin> sites(places.size());
    std::ranges::transform(places, sites.begin(), [](Point place) { return Origin{place}; });
    return sumsAt(sites, reach(), task);
}

std::vector<double> KernelIntensity::at(std::span<const double> times, const Task& task) const {
    std::vector<Point> places(times.size());
    std::ranges::transform(times, places.begin(), [](double time) { return Point{time, 0}; });
    return at(places, task);
}

std::vector<double> KernelIntensity::leavingOut(const Task& task) const {
    std::vector<double> sums = largeVector<double>(sources_.size());
    for (std::size_t k = 0; binned_ && k < sums.size(); ++k) {
        task.checkAt(k);
        sums[k] = binned_->at(sources_[k]) - heights_[k] * binned_->ownShare(sources_[k]);
    }
    const auto sumWhereBelow = [&](double share, double farthest) {
        std::vector<Origin> sites;
        for (std::size_t k = 0; k < sums.size(); ++k) {
            if (sums[k] <= share * heights_[k]) {
                sites.push_back({sources_[k], 0, std::uint32_t(k)});
            }
        }
        const std::vector<double> found = sumsAt(sites, farthest, task);
        for (std::size_t k = 0; k < sites.size(); ++k) {
            sums[sites[k].rank] = found[k];
        }
    };
    // The exact sum is taken for every event if there is no lattice, and otherwise for those that only the
    // rims of other bumps reach.
    sumWhereBelow(0.5, reach());
    if (shape_ == BumpShape::Gaussian) {
        // Only the far tails of other bumps reach an isolated event, so for it they are summed until they
        // underflow.
        sumWhereBelow(1e-3, 37 * bandwidth_);
    }
    return sums;
}

} // namespace stipple
