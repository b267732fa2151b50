#include "core/estimators/binned_bumps.h"

namespace stipple {
namespace {

/// The least even number from `size` on that the FFT is quick for.
std::size_t smoothSize(double size) {
    for (std::size_t even = 2 * std::size_t(size / 2 + 1);; even += 2) {
        std::size_t rest = even;
        for (const std::size_t prime : {2, 3, 5}) {
            while (rest % prime == 0) {
                rest /= prime;
            }
        }
        if (rest == 1) {
            return even;
        }
    }
}

/// The number of nodes, with a margin and with enough padding that the FFT does not wrap a bump round to
/// another place.
std::size_t nodesAlong(const Interval& range, double reach, double step) {
    const double span = range.length() + 4 * step;
    return smoothSize((span + std::min(span, reach + step)) / step);
}

} // namespace

std::optional<BinnedBumps> BinnedBumps::over(const Box& bounds, const Bump& bump) {
    const double side = bounds.longerSide();
    const double finest = side / (bounds.y.length() > 0 ? 1600 : 200'000);
    const double step = std::max(std::min(bump.sigma / 16, side / 256), finest);
    return step <= bump.sigma / 4 ? std::optional(BinnedBumps(bounds, bump, step)) : std::nullopt;
}

BinnedBumps::BinnedBumps(const Box& bounds, Bump bump, double step)
    : bounds_(bounds), bump_(std::move(bump)), step_(step),
      nearest_{bump_.profile({0, 0}), bump_.profile({step, 0}), bump_.profile({step, step})},
      lattice_({1, nodesAlong(bounds.x, bump_.reach, step), nodesAlong(bounds.y, bump_.reach, step)}) {}

BinnedBumps::Position BinnedBumps::positionOf(Point place) const {
    const Point steps{(place.x - bounds_.x.low) / step_ + 1, (place.y - bounds_.y.low) / step_ + 1};
    const Point node{std::floor(steps.x), std::floor(steps.y)};
    return {std::size_t(node.x), std::size_t(node.y), steps - node};
}

void BinnedBumps::add(Point place, double weight) {
    const auto [i, j, beyond] = positionOf(place);
    for (const std::size_t next : {0, 1}) {
        const double share = weight * (next == 1 ? beyond.x : 1 - beyond.x);
        lattice_.row(0, i + next)[j] += share * (1 - beyond.y);
        lattice_.row(0, i + next)[j + 1] += share * beyond.y;
    }
}

double BinnedBumps::at(Point place) const {
    const Box near{{bounds_.x.low - step_ / 2, bounds_.x.high + step_ / 2},
                   {bounds_.y.low - step_ / 2, bounds_.y.high + step_ / 2}};
    if (!near.x.contains(place.x) || !near.y.contains(place.y)) {
        return 0;
    }
    const auto [i, j, beyond] = positionOf(place);
    const double* first = lattice_.row(0, i) + j;
    const double* second = lattice_.row(0, i + 1) + j;
    return (first[0] * (1 - beyond.y) + first[1] * beyond.y) * (1 - beyond.x) +
           (second[0] * (1 - beyond.y) + second[1] * beyond.y) * beyond.x;
}

double BinnedBumps::ownShare(Point place) const {
    const Point beyond = positionOf(place).beyond;
    const double p = 2 * beyond.x * (1 - beyond.x);
    const double q = 2 * beyond.y * (1 - beyond.y);
    return (1 - p) * (1 - q) * nearest_[0] + (p + q - 2 * p * q) * nearest_[1] + p * q * nearest_[2];
}

void BinnedBumps::convolve(const Task& task) {
    const std::size_t rows = lattice_.sides()[1];
    const std::size_t columns = lattice_.sides()[2];
    Torus bump(lattice_.sides());
    for (std::size_t i = 0; i < rows; ++i) {
        task.check();
        for (std::size_t j = 0; j < columns; ++j) {
            const Point offset =
                step_ * Point{double(std::min(i, rows - i)), double(std::min(j, columns - j))};
            const double distance = std::sqrt(dot(offset, offset));
            bump.row(0, i)[j] = distance < bump_.reach ? bump_.profile(offset) / double(bump.size()) : 0;
        }
    }
    bump.transform(true);
    task.check();
    lattice_.transform(true);
    task.check();
    const std::span<double> values = lattice_.values();
    for (std::size_t k = 0; k < values.size(); ++k) {
        values[k] *= bump.values()[k / 2 * 2]; // a symmetric bump's spectrum is real
    }
    lattice_.transform(false);
    // Far from all bumps only rounding is left.
    const double noise = 1e-13 * rangeOf(values).high;
    std::ranges::replace_if(
        values, [&](double value) { return value < noise; }, 0.0);
}

// Each piece of the boundary switches the inside on or off for all that lies to its right.
std::vector<double> BinnedBumps::massesIn(const Window& window, std::span<const Point> places,
                                          const Task& task) {
    std::ranges::fill(lattice_.values(), 0);
    const auto addEdge = [&](Point from, Point to) {
        const Point along = to - from;
        const int pieces = int(8 * std::sqrt(dot(along, along)) / step_) + 1;
        for (int piece = 0; piece < pieces; ++piece) {
            add(from + (piece + 0.5) / pieces * along + Point{step_ / 2, 0}, -along.y / pieces * step_);
        }
    };
    forEachRing(window.parts(), [&](const Ring& ring) { forEachEdge(ring, addEdge); });
    // Sampling the edges leaves a small remainder, which must not be carried on through the padding.
    for (std::size_t i = 1; i <= positionOf({bounds_.x.high + step_ / 2, bounds_.y.low}).i + 1; ++i) {
        double* row = lattice_.row(0, i);
        std::transform(row, row + lattice_.sides()[2], lattice_.row(0, i - 1), row, std::plus{});
    }
    convolve(task);
    std::vector<double> masses = largeVector<double>(places.size());
    for (std::size_t k = 0; k < places.size(); ++k) {
        task.checkAt(k);
        masses[k] = at(places[k]);
    }
    return masses;
}

void BinnedBumps::put(std::span<const Point> places, std::span<const double> heights, const Task& task) {
    std::ranges::fill(lattice_.values(), 0);
    for (std::size_t k = 0; k < places.size(); ++k) {
        task.checkAt(k);
        add(places[k], heights[k]);
    }
    convolve(task);
}

} // namespace stipple
