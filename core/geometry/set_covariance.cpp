#include "core/geometry/set_covariance.h"

#include "core/base/parallel.h"

#include <numbers>

namespace stipple {
namespace {

constexpr std::size_t linesPerDirection = 512;
constexpr std::size_t directionsPerChunk = 32;

struct Crossing {
    double along;
    double sign; // whether the line enters or leaves
};

/// Evenly spaced parallel lines over the window, with the gaps between distant parts closed up.
struct Comb {
    std::vector<double> starts; // for each part, where line 0 would lie
    double spacing = 0;
};

Comb combAcross(const Window& window, Point normal, double phase) {
    const Point centre = window.bounds().centre();
    std::vector<std::pair<Interval, std::size_t>> shadows;
    for (const Polygon& part : window.parts()) {
        Interval shadow;
        for (const Point vertex : part.outer) {
            shadow.include(dot(vertex - centre, normal));
        }
        shadows.emplace_back(shadow, shadows.size());
    }
    std::sort(shadows.begin(), shadows.end(),
              [](const auto& a, const auto& b) { return a.first.low < b.first.low; });

    Comb comb{std::vector<double>(shadows.size())};
    double start = shadows.front().first.low;
    double end = start;
    for (const auto& [shadow, part] : shadows) {
        start += std::max(shadow.low - end, 0.0);
        end = std::max(end, shadow.high);
        comb.starts[part] = start;
    }
    comb.spacing = (end - start) / linesPerDirection;
    for (double& partStart : comb.starts) {
        partStart += phase * comb.spacing;
    }
    return comb;
}

void findCrossings(const Window& window, Point normal, const Comb& comb,
                   std::vector<std::vector<Crossing>>& lines) {
    const Point centre = window.bounds().centre();
    const double density = 1 / comb.spacing;
    for (std::size_t part = 0; part < window.parts().size(); ++part) {
        // x counts lines, y runs along them.
        const auto turned = [&](Point vertex) {
            return Point{(dot(vertex - centre, normal) - comb.starts[part]) * density,
                         cross(normal, vertex - centre)};
        };
        const auto addEdge = [&](Point fromVertex, Point toVertex) {
            const Point from = turned(fromVertex);
            const Point to = turned(toVertex);
            // Half-open, so that a line through a vertex meets just one of the two edges that pass there.
            const auto first = std::size_t(std::max(std::ceil(std::min(from.x, to.x)), 0.0));
            const double end = std::min(std::max(from.x, to.x), double(linesPerDirection));
            for (std::size_t line = first; double(line) < end; ++line) {
                const double share = (double(line) - from.x) / (to.x - from.x);
                lines[line].push_back({from.y + share * (to.y - from.y), from.x < to.x ? 1.0 : -1.0});
            }
        };
        forEachRing(window.parts()[part], [&](const Ring& ring) { forEachEdge(ring, addEdge); });
    }
}

/// On a line, the overlap at r is the sum over pairs of crossings, a gap g apart, of max(g - r, 0), with a
/// plus sign if one enters and one leaves. Sharing each gap between its two nodes keeps that sum exact
/// at every node.
void addGaps(const std::vector<Crossing>& line, double weight, const RadialNodes& nodes, double* gaps) {
    for (std::size_t a = 0; a < line.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            const double gap = std::abs(line[a].along - line[b].along);
            const double signedWeight = -weight * line[a].sign * line[b].sign;
            const std::size_t k = nodes.below(gap);
            const double share = nodes.share(k, gap);
            gaps[k] += signedWeight * (1 - share);
            gaps[k + 1] += signedWeight * share;
        }
    }
}

/// Adds the gaps on a comb of lines. Golden-ratio phases make the errors of neighbouring directions cancel.
void addDirection(const Window& window, Point normal, std::size_t number, const RadialNodes& nodes,
                  std::vector<std::vector<Crossing>>& lines, double* gaps) {
    const Comb comb = combAcross(window, normal, std::fmod((double(number) + 0.5) * std::numbers::phi, 1.0));
    findCrossings(window, normal, comb, lines);
    for (std::vector<Crossing>& line : lines) {
        addGaps(line, comb.spacing, nodes, gaps);
        line.clear();
    }
}

void overlapsFromGaps(std::span<const double> gaps, const RadialNodes& nodes, double area,
                      std::span<double> overlaps) {
    double slope = 0;
    for (std::size_t k = nodes.size() - 1; k > 0; --k) {
        slope += gaps[k];
        overlaps[k - 1] = overlaps[k] + slope * (nodes[k] - nodes[k - 1]);
    }
    const double scale = area / overlaps[0];
    for (double& overlap : overlaps) {
        // Between distant parts the terms cancel, and rounding must not pass for an overlap.
        overlap = overlap * scale > 1e-10 * area ? overlap * scale : 0;
    }
}

/// The number of directions in half a turn. They are evenly spaced in quarterTurns(), which needs no
/// arctangent.
constexpr std::size_t shiftDirections = 512;

} // namespace

SetCovariance::SetCovariance(const Window& window, const Task& task)
    : nodes_(window.diameter(), 4096), values_(nodes_.size()) {
    // Each direction visits every edge, so a detailed coastline gets fewer.
    std::size_t vertices = 0;
    forEachRing(window.parts(), [&](const Ring& ring) { vertices += ring.size(); });
    const std::size_t directions = vertices > 10'000 ? 512 : 2048;
    Grid gaps(1, nodes_.size());
    const auto fill = [&](std::size_t chunk, double* table) {
        std::vector<std::vector<Crossing>> lines(linesPerDirection);
        for (std::size_t k = chunk * directionsPerChunk; k < (chunk + 1) * directionsPerChunk; ++k) {
            task.check();
            const double angle = std::numbers::pi * (double(k) + 0.5) / double(directions);
            addDirection(window, {std::cos(angle), std::sin(angle)}, k, nodes_, lines, table);
        }
    };
    sumInOrder(gaps, directions / directionsPerChunk, fill, "Measuring the study area", task);

    overlapsFromGaps(gaps.values(), nodes_, window.area(), values_);
}

double SetCovariance::operator()(double r) const {
    if (r >= nodes_.reach()) {
        return 0;
    }
    const std::size_t k = nodes_.below(r);
    return values_[k] + nodes_.share(k, r) * (values_[k + 1] - values_[k]);
}

double SetCovariance::distanceAt(double area) const {
    const auto k = std::size_t(
        std::find_if(values_.begin() + 1, values_.end() - 1, [&](double value) { return value <= area; }) -
        values_.begin());
    return std::lerp(nodes_[k - 1], nodes_[k], (values_[k - 1] - area) / (values_[k - 1] - values_[k]));
}

ShiftOverlap::ShiftOverlap(const Window& window, const Task& task)
    : bounds_(window.bounds()), nodes_(window.diameter(), 512) {
    if (window.isBox()) {
        return;
    }
    task.report("Measuring the study area", 0);
    values_ = Grid(shiftDirections, nodes_.size());
    forEachRange(shiftDirections, [&](std::size_t begin, std::size_t end) {
        std::vector<std::vector<Crossing>> lines(linesPerDirection);
        for (std::size_t k = begin; k < end; ++k) {
            task.check();
            const double x = 1 - 2 * double(k) / shiftDirections;
            const double y = 1 - std::abs(x);
            std::vector<double> gaps(nodes_.size());
            addDirection(window, 1 / std::hypot(x, y) * Point{-y, x}, k, nodes_, lines, gaps.data());
            overlapsFromGaps(gaps, nodes_, window.area(), {&values_(k, 0), nodes_.size()});
        }
    });
}

double ShiftOverlap::operator()(Point shift, double length) const {
    if (values_.rows() == 0) {
        return std::max(bounds_.x.length() - std::abs(shift.x), 0.0) *
               std::max(bounds_.y.length() - std::abs(shift.y), 0.0);
    }
    const double position = quarterTurns(shift) * (shiftDirections / 2.0);
    const auto direction = std::size_t(position);
    const std::size_t k = nodes_.below(length);
    const double share = std::min(nodes_.share(k, length), 1.0);
    const auto along = [&](std::size_t row) {
        return values_(row, k) + share * (values_(row, k + 1) - values_(row, k));
    };
    const double first = along(direction % shiftDirections);
    return first + (position - double(direction)) * (along((direction + 1) % shiftDirections) - first);
}

} // namespace stipple
