#include "core/estimators/local_sums.h"

#include "core/pairs/limited_sums.h"

namespace stipple {
namespace {

std::vector<Direction> directionsOf(const Pattern& pattern) {
    std::vector<Direction> directions;
    for (const Event& event : pattern.isOnSphere() ? pattern.events() : std::span<const Event>()) {
        directions.push_back(Direction::to(event.place));
    }
    return directions;
}

Point fromAbovePole(const Pattern& pattern, Direction direction) {
    return pattern.sphereRadius() * Point{direction.x, direction.y};
}

CellIndex cellsFor(const Pattern& pattern, std::span<const Direction> directions,
                   const CorrectedPairs& pairs) {
    std::vector<Event> flattened;
    for (std::size_t k = 0; k < directions.size(); ++k) {
        flattened.push_back({fromAbovePole(pattern, directions[k]), pattern.events()[k].time});
    }
    return {pattern.isOnSphere() ? flattened : pattern.events(),
            supportOf(pairs.space(), pattern.distanceRounding()).high,
            supportOf(pairs.time(), pattern.timeRounding()).length()};
}

} // namespace

Interval supportOf(const Smoothing& smoothing, double rounding) {
    const double reach = smoothing.kernel.reach() + rounding;
    return {smoothing.kernel.isStep() ? 0 : std::max(smoothing.lags.front() - reach, 0.0),
            smoothing.lags.back() + reach};
}

LocalSums::Stencil::Stencil(const Smoothing& axis, double tie)
    : smoothing(axis), reach(axis.kernel.reach() + tie) {}

// A step adds to the first lag that it reaches, and cumulate() carries that on.
void LocalSums::Stencil::centreOn(double value, std::size_t lags) {
    const Kernel& kernel = smoothing.kernel;
    weights.clear();
    first = lagsBelow(smoothing.lags, value - reach);
    if (kernel.isStep()) {
        weights.resize(first < lags ? 1 : 0, 1);
        return;
    }
    for (std::size_t k = first; k < lags && smoothing.lags[k] <= value + reach; ++k) {
        weights.push_back(kernel(kernel.isBox() ? 0 : value - smoothing.lags[k]));
    }
}

LocalSums::Index::Index(const Pattern& pattern, const CorrectedPairs& pairs)
    : directions(directionsOf(pattern)), cells(cellsFor(pattern, directions, pairs)) {}

LocalSums::LocalSums(const Pattern& pattern, const CorrectedPairs& pairs, const Index& index,
                     const Task& task)
    : pattern_(pattern), directions_(index.directions), space_(pairs.space(), pattern.distanceRounding()),
      time_(pairs.time(), pattern.timeRounding()),
      distances_(supportOf(pairs.space(), pattern.distanceRounding())),
      search_(index.cells, {pattern.isOnSphere() ? 0 : distances_.low, distances_.high},
              supportOf(pairs.time(), pattern.timeRounding()), task),
      weigh_(pairs.weights().weigher(distances_.high)), single_(std::make_unique<Partners>()),
      sums_(pairs.space().lags.size(), pairs.time().lags.size()) {}

const Grid& LocalSums::about(const Origin& origin, LagLimit limit, Exceptions exceptions) {
    std::ranges::fill(sums_.values(), 0);
    const std::size_t rows = lagsBelow(space_.smoothing.lags, limit.distance);
    const std::size_t columns = lagsBelow(time_.smoothing.lags, limit.time);
    const bool onSphere = pattern_.isOnSphere();
    const Direction up = onSphere ? Direction::to(origin.place) : Direction();
    const auto arcTo = [&](std::size_t rank) {
        return pattern_.sphereRadius() * up.angleTo(directions_[rank]);
    };
    search_.forEachBatch(
        {onSphere ? fromAbovePole(pattern_, up) : origin.place, origin.time}, [&](Partners& batch) {
            batch.origin = origin;
            for (std::size_t k = 0; onSphere && k < batch.count; ++k) {
                batch.distances[k] = arcTo(batch.ranks[k]);
            }
            weigh_(batch);
            for (std::size_t k = 0; k < batch.count; ++k) {
                const auto rank = std::uint32_t(batch.ranks[k]);
                batch.weights[k] =
                    rank == exceptions.dropped || rank == exceptions.moved ? 0 : batch.weights[k];
            }
            add(batch, rows, columns);
        });
    if (exceptions.moved != Origin::noEvent && exceptions.moved != exceptions.dropped) {
        const Point offset = pattern_.events()[exceptions.moved].place - origin.place;
        Partners& batch = *single_;
        batch.origin = origin;
        batch.count = 1;
        batch.distances[0] = onSphere ? arcTo(exceptions.moved) : std::sqrt(dot(offset, offset));
        batch.delays[0] = pattern_.events()[exceptions.dropped].time - origin.time;
        batch.weights[0] = 1;
        batch.ranks[0] = std::int32_t(exceptions.moved);
        if (distances_.contains(batch.distances[0])) {
            weigh_(batch);
            add(batch, rows, columns);
        }
    }
    cumulate(rows, columns);
    return sums_;
}

void LocalSums::add(Partners& batch, std::size_t rows, std::size_t columns) {
    for (std::size_t k = 0; k < batch.count; ++k) {
        space_.centreOn(batch.distances[k], rows);
        time_.centreOn(std::abs(batch.delays[k]), columns);
        for (std::size_t i = 0; i < space_.weights.size(); ++i) {
            const double weight = batch.weights[k] * space_.weights[i];
            for (std::size_t j = 0; j < time_.weights.size(); ++j) {
                sums_(space_.first + i, time_.first + j) += weight * time_.weights[j];
            }
        }
    }
}

void LocalSums::cumulate(std::size_t rows, std::size_t columns) {
    for (std::size_t i = 0; i < rows; ++i) {
        for (std::size_t j = 1; j < columns && time_.smoothing.kernel.isStep(); ++j) {
            sums_(i, j) += sums_(i, j - 1);
        }
        for (std::size_t j = 0; j < columns && i > 0 && space_.smoothing.kernel.isStep(); ++j) {
            sums_(i, j) += sums_(i - 1, j);
        }
    }
}

} // namespace stipple
