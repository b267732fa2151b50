#include "core/inference/quadrats.h"

#include "core/base/grid.h"
#include "core/geometry/sphere.h"
#include "core/inference/tails.h"

#include <utility>

namespace stipple {
namespace {

constexpr std::size_t linesPerQuadrat = 32;
/// A thin window that lies aslant meets few of the cells in its bounds.
constexpr double mostQuadratsInBounds = 1e6;

/// The share of each cell that is in the window, from where lines across the cell meet the boundary.
Grid sharesInside(const Window& window, std::size_t rows, std::size_t columns) {
    const Box& bounds = window.bounds();
    std::vector<std::vector<double>> crossings(rows * linesPerQuadrat);
    const auto inLines = [&](Point vertex) {
        return Point{bounds.x.share(vertex.x) * double(columns),
                     bounds.y.share(vertex.y) * double(crossings.size()) - 0.5};
    };
    forEachRing(window.parts(), [&](const Ring& ring) {
        forEachEdge(ring, [&](Point fromVertex, Point toVertex) {
            const Point from = inLines(fromVertex);
            const Point to = inLines(toVertex);
            for (auto line = std::size_t(std::abs(std::ceil(std::min(from.y, to.y))));
                 double(line) < std::max(from.y, to.y); ++line) {
                crossings[line].push_back(std::lerp(from.x, to.x, (double(line) - from.y) / (to.y - from.y)));
            }
        });
    });
    Grid shares(rows, columns);
    for (std::size_t line = 0; line < crossings.size(); ++line) {
        std::vector<double>& ends = crossings[line];
        std::ranges::sort(ends);
        for (std::size_t k = 1; k < ends.size(); k += 2) {
            for (auto column = std::size_t(ends[k - 1]); double(column) < ends[k] && column < columns;
                 ++column) {
                shares(line / linesPerQuadrat, column) +=
                    (std::min(ends[k], double(column + 1)) - std::max(ends[k - 1], double(column))) /
                    linesPerQuadrat;
            }
        }
    }
    return shares;
}

} // namespace

Quadrats::Quadrats(const Pattern& pattern, double mostCells, double eventsPerCell)
    : events_(double(pattern.events().size())), eventsPerCell_(eventsPerCell) {
    // Lambert's cylindrical projection preserves areas on the sphere.
    const bool onSphere = pattern.isOnSphere();
    const double radius = pattern.sphereRadius();
    const Box bounds = onSphere ? Box{{-pattern.diameter(), pattern.diameter()}, {-radius, radius}}
                                : pattern.window().bounds();
    const double boundsArea = bounds.x.length() * bounds.y.length();
    const double wanted =
        std::sqrt(std::max(pattern.area() / std::clamp(events_ / eventsPerCell, 2.0, mostCells),
                           boundsArea / mostQuadratsInBounds));
    const auto across = [&](Interval range) {
        return std::size_t(std::clamp(std::round(range.length() / wanted), 1.0, 4096.0));
    };
    const std::size_t rows = across(bounds.y);
    const std::size_t columns = across(bounds.x);
    side = std::sqrt(boundsArea / double(rows * columns));

    Grid counts(rows, columns);
    const auto cellAlong = [](Interval range, double value, std::size_t count) {
        return std::size_t(std::clamp(range.share(value) * double(count), 0.0, double(count - 1)));
    };
    for (const Event& event : pattern.events()) {
        const Point at = onSphere ? Point{event.place.x / 180 * pattern.diameter(),
                                          radius * std::sin(event.place.y * std::numbers::pi / 180)}
                                  : event.place;
        ++counts(cellAlong(bounds.y, at.y, rows), cellAlong(bounds.x, at.x, columns));
    }
    const Grid shares = onSphere ? Grid(rows, columns, 1) : sharesInside(pattern.window(), rows, columns);
    for (std::size_t cell = 0; cell < shares.values().size(); ++cell) {
        if (shares.values()[cell] > 0 || counts.values()[cell] > 0) {
            cells.push_back({counts.values()[cell], shares.values()[cell]});
            wholeCells_ += shares.values()[cell];
        }
    }
}

double Quadrats::pValue() const {
    // Slivers along the boundary are pooled, since the test needs a few events to be expected in each class.
    std::vector<Cell> classes;
    Cell pool{0, 0};
    for (const Cell& cell : cells) {
        pool = {pool.events + cell.events, pool.inside + cell.inside};
        if (events_ * pool.inside / wholeCells_ >= std::min(0.75 * eventsPerCell_, 4.0)) {
            classes.push_back(std::exchange(pool, {0, 0}));
        }
    }
    if (classes.size() < 2) {
        return 1;
    }
    classes.back() = {classes.back().events + pool.events, classes.back().inside + pool.inside};
    double sum = 0;
    for (const Cell& each : classes) {
        const double expected = events_ * each.inside / wholeCells_;
        sum += std::pow(each.events - expected, 2) / expected;
    }
    return chiSquareTail(sum, double(classes.size() - 1));
}

double Quadrats::shareHoldingHalf() const {
    std::vector<Cell> densestFirst = cells;
    std::ranges::sort(densestFirst, {}, [](const Cell& cell) {
        return cell.events > 0 ? cell.inside / cell.events : HUGE_VAL;
    });
    double missing = events_ / 2;
    double area = 0;
    for (std::size_t k = 0; missing > 0; ++k) {
        area += densestFirst[k].inside * std::min(missing / densestFirst[k].events, 1.0);
        missing -= densestFirst[k].events;
    }
    return area / wholeCells_;
}

double Quadrats::emptyShare() const {
    double empty = 0;
    for (const Cell& cell : cells) {
        empty += cell.events == 0 && events_ * cell.inside / wholeCells_ >= 5 ? cell.inside : 0;
    }
    return empty / wholeCells_;
}

} // namespace stipple
