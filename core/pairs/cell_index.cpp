#include "core/pairs/cell_index.h"

#include "core/base/memory.h"

#include <cmath>

namespace stipple {
namespace {

/// Small cells give fewer needless candidates, but each run of events has a fixed cost. This length balances
/// the two.
constexpr double idealRun = 256;

double cellSide(const Box& bounds, double events, double reach, double timeShare) {
    const double area = bounds.x.length() * bounds.y.length();
    const double forRuns = std::sqrt(idealRun * area / (events * timeShare));
    const double forMemory = std::max(std::sqrt(4 * area / events), bounds.longerSide() / events);
    return std::max(std::clamp(forRuns, reach / 8, 1.001 * reach), forMemory);
}

} // namespace

CellIndex::CellIndex(std::span<const Event> events, double reach, double lagSpan, const Task& task)
    : reach_(reach) {
    for (std::vector<double>* column : {&x, &y, &time}) {
        task.check();
        *column = largeVector<double>(events.size() + padding);
    }
    task.check();
    rank = largeVector<std::uint32_t>(x.size());
    for (std::size_t k = 0; k < events.size(); ++k) {
        task.checkAt(k);
        bounds_.include(events[k].place);
    }
    const double duration = events.back().time - events.front().time;
    timeShare_ = lagSpan < duration ? lagSpan / duration : 1;
    side_ = cellSide(bounds_, double(events.size()), reach, timeShare_);
    const auto step = [&](double offset) { return std::ptrdiff_t(offset / side_); };
    columns_ = step(bounds_.x.length()) + 1;
    rows_ = step(bounds_.y.length()) + 1;
    ring_ = step(reach * (1 + 1e-9)) + 1; // rounding can put an event in the next cell
    task.check();
    cells_ = largeVector<Cell>(columns_ * rows_);
    const auto cellAt = [&](Point place) -> Cell& {
        return cells_[step(place.y - bounds_.y.low) * columns_ + step(place.x - bounds_.x.low)];
    };

    // A counting sort, which keeps the order of time.
    for (std::size_t k = 0; k < events.size(); ++k) {
        task.checkAt(k);
        ++cellAt(events[k].place).end;
    }
    std::size_t filled = 0;
    for (Cell& cell : cells_) {
        cell.begin = filled;
        filled += cell.end;
        cell.end = cell.begin;
    }
    for (std::size_t k = 0; k < events.size(); ++k) {
        task.checkAt(k);
        Cell& cell = cellAt(events[k].place);
        const Point place = events[k].place - bounds_.centre();
        x[cell.end] = place.x;
        y[cell.end] = place.y;
        time[cell.end] = events[k].time;
        rank[cell.end++] = std::uint32_t(k);
        cell.bounds.include(place);
    }
}

std::size_t CellIndex::cellOf(std::size_t event) const {
    return std::partition_point(cells_.begin(), cells_.end(),
                                [&](const Cell& cell) { return cell.end <= event; }) -
           cells_.begin();
}

void CellIndex::findNeighbours(std::size_t k, std::vector<const Cell*>& found) const {
    findAround(std::ptrdiff_t(k) / columns_, std::ptrdiff_t(k) % columns_, cells_[k].bounds, found);
}

void CellIndex::findNear(Point place, std::vector<const Cell*>& found) const {
    const auto nearestStep = [&](double offset, const Interval& range) {
        return std::ptrdiff_t(std::clamp(offset + range.length() / 2, 0.0, range.length()) / side_);
    };
    findAround(nearestStep(place.y, bounds_.y), nearestStep(place.x, bounds_.x),
               {{place.x, place.x}, {place.y, place.y}}, found);
}

void CellIndex::findAround(std::ptrdiff_t row, std::ptrdiff_t column, const Box& box,
                           std::vector<const Cell*>& found) const {
    found.clear();
    for (auto r = std::max<std::ptrdiff_t>(row - ring_, 0); r < std::min(row + ring_ + 1, rows_); ++r) {
        for (auto c = std::max<std::ptrdiff_t>(column - ring_, 0); c < std::min(column + ring_ + 1, columns_);
             ++c) {
            const Cell& other = cells_[r * columns_ + c];
            if (other.begin < other.end && squaredGap(box, other.bounds) <= reach_ * reach_) {
                found.push_back(&other);
            }
        }
    }
}

double CellIndex::candidatePairs() const {
    double pairs = 0;
    std::vector<const Cell*> neighbours;
    const std::size_t stride = cells_.size() / 4096 | 1;
    for (std::size_t k = 0; k < cells_.size(); k += stride) {
        findNeighbours(k, neighbours);
        for (const Cell* other : neighbours) {
            // Finding a run costs as much as some twenty candidates.
            pairs += double(cells_[k].end - cells_[k].begin) *
                     (20 + double(other->end - other->begin) * timeShare_);
        }
    }
    return pairs * double(stride);
}

} // namespace stipple
