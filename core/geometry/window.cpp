#include "core/geometry/window.h"

#include "core/base/error.h"
#include "core/geometry/boost_shapes.h"
#include "core/geometry/inside_grid.h"

#include <boost/geometry/index/rtree.hpp>
#include <boost/iterator/function_output_iterator.hpp>

#include <cmath>

namespace stipple {
namespace {

using Edge = bg::model::segment<Point>;
using EdgeTree = bg::index::rtree<Edge, bg::index::rstar<8>>;

/// The box around some consecutive edges, and the first one's number. Many edges are found sooner in bunches.
using Stretch = std::pair<bg::model::box<Point>, std::ptrdiff_t>;
using StretchTree = bg::index::rtree<Stretch, bg::index::rstar<8>>;
constexpr std::ptrdiff_t stretchLength = 16;

StretchTree stretchesOf(const std::vector<Segment>& edges) {
    std::vector<Stretch> stretches;
    for (std::ptrdiff_t first = 0; first < std::ssize(edges); first += stretchLength) {
        Box box;
        for (std::ptrdiff_t k = first; k < std::min(first + stretchLength, std::ssize(edges)); ++k) {
            box.include(edges[k].from);
            box.include(edges[k].to);
        }
        stretches.push_back({{{box.x.low, box.y.low}, {box.x.high, box.y.high}}, first});
    }
    return StretchTree(stretches);
}

double signedArea(const Ring& ring) {
    return ring.size() < 3 ? 0 : bg::area(closedRing(ring, Point{} - ring.front()));
}

Ring oriented(const Ring& vertices, bool anticlockwise) {
    Ring ring = openRing(vertices);
    if ((signedArea(ring) > 0) != anticlockwise) {
        std::reverse(ring.begin(), ring.end());
    }
    return ring;
}

/// Moves the shape near the origin, where Boost's predicates keep most digits.
BoostRegion centred(const std::vector<Polygon>& parts, Point centre) {
    BoostRegion region;
    for (const Polygon& part : parts) {
        BoostPolygon& polygon = region.emplace_back();
        polygon.outer() = closedRing(part.outer, Point{} - centre);
        for (const Ring& hole : part.holes) {
            polygon.inners().push_back(closedRing(hole, Point{} - centre));
        }
    }
    return region;
}

/// Rotating calipers, on an anticlockwise hull.
double diameterOf(const Ring& hull) {
    double longest = 0;
    std::size_t far = 1;
    const auto after = [&](std::size_t k) { return (k + 1) % hull.size(); };
    forEachEdge(hull, [&](Point from, Point to) {
        while (cross(to - from, hull[after(far)] - hull[far]) > 0) {
            far = after(far);
        }
        longest = std::max({longest, bg::distance(from, hull[far]), bg::distance(to, hull[far])});
    });
    return longest;
}

Ring hullOf(std::span<const Point> points) {
    BoostRing hull;
    bg::convex_hull(bg::model::multi_point<Point>(points.begin(), points.end()), hull);
    return openRing(hull);
}

/// True if the points do not all lie on one line, to within rounding.
bool spansArea(const Ring& hull) {
    const double side = boundsOf(hull).longerSide();
    return hull.size() >= 3 && signedArea(hull) > 1e-12 * side * side;
}

} // namespace

struct Window::Data {
    std::vector<Polygon> parts;
    Box bounds;
    double area = 0;
    double perimeter = 0;
    double diameter = 0;
    double rounding = 0;
    EdgeTree edges;
    InsideGrid grid;
    std::vector<Segment> segments;
    StretchTree stretches;
};

Window::Window(const std::vector<Polygon>& parts) {
    auto data = std::make_shared<Data>();
    std::vector<Point> vertices;
    for (const Polygon& part : parts) {
        Polygon& tidy = data->parts.emplace_back();
        tidy.outer = oriented(part.outer, true);
        for (const Ring& hole : part.holes) {
            tidy.holes.push_back(oriented(hole, false));
        }
    }
    forEachRing(data->parts,
                [&](const Ring& ring) { vertices.insert(vertices.end(), ring.begin(), ring.end()); });
    requireFinite(vertices);
    const Ring hull = hullOf(vertices);
    if (!spansArea(hull)) {
        throw DataError("The study area has no area. Give at least three vertices that are not on one line.");
    }
    const Box bounds = data->bounds = boundsOf(hull);
    const BoostRegion region = centred(data->parts, bounds.centre());
    data->area = bg::area(region);
    data->perimeter = double(bg::perimeter(region));
    data->diameter = diameterOf(hull);
    data->rounding = 8 * std::numeric_limits<double>::epsilon() *
                     std::max({-bounds.x.low, bounds.x.high, -bounds.y.low, bounds.y.high});

    std::vector<Edge> edges;
    forEachRing(data->parts, [&](const Ring& ring) {
        forEachEdge(ring, [&](Point from, Point to) {
            edges.emplace_back(from, to);
            data->segments.push_back({from, to});
        });
    });
    data->edges = EdgeTree(edges);
    data->stretches = stretchesOf(data->segments);
    data_ = data;
    if (edges.size() > 16) {
        data->grid =
            InsideGrid(bounds, data->segments, data->rounding, [&](Point place) { return contains(place); });
    }
}

Window::Window(const Box& box)
    : Window(std::vector<Polygon>{{{{box.x.low, box.y.low},
                                    {box.x.high, box.y.low},
                                    {box.x.high, box.y.high},
                                    {box.x.low, box.y.high}},
                                   {}}}) {}

void requireFinite(const Ring& ring) {
    if (!std::ranges::all_of(ring, [](Point vertex) { return std::hypot(vertex.x, vertex.y) < 1e30; })) {
        throw DataError(
            "A vertex of the study area is not a number, or has no place on the map. Correct or remove it.");
    }
}

std::vector<Polygon> nestRings(const std::vector<Ring>& rings) {
    // From large to small, a ring's container comes before it, and the last one found is the innermost.
    std::vector<std::pair<double, Ring>> sorted;
    sorted.reserve(rings.size());
    for (const Ring& ring : rings) {
        sorted.emplace_back(std::abs(signedArea(ring)), oriented(ring, true));
    }
    std::stable_sort(sorted.begin(), sorted.end(),
                     [](const auto& a, const auto& b) { return a.first > b.first; });

    struct Placed {
        BoostRing ring;
        Box bounds;
        std::size_t part;
        bool hole;
    };
    std::vector<Placed> placed;
    std::vector<Polygon> parts;
    for (const auto& entry : sorted) {
        const Ring& ring = entry.second;
        const auto container = std::find_if(placed.rbegin(), placed.rend(), [&](const Placed& other) {
            return std::all_of(ring.begin(), ring.end(), [&](Point p) {
                return other.bounds.x.contains(p.x) && other.bounds.y.contains(p.y) &&
                       bg::covered_by(p, other.ring);
            });
        });
        const bool hole = container != placed.rend() && !container->hole;
        const std::size_t part = hole ? container->part : parts.size();
        if (hole) {
            parts[part].holes.push_back(ring);
        } else {
            parts.push_back({ring, {}});
        }
        placed.push_back({closedRing(ring), boundsOf(ring), part, hole});
    }
    return parts;
}

const std::vector<Polygon>& Window::parts() const {
    return data_->parts;
}
const Box& Window::bounds() const {
    return data_->bounds;
}
double Window::area() const {
    return data_->area;
}
double Window::perimeter() const {
    return data_->perimeter;
}
double Window::diameter() const {
    return data_->diameter;
}

bool Window::isBox() const {
    return data_->area >= (1 - 1e-12) * data_->bounds.x.length() * data_->bounds.y.length();
}

bool Window::contains(Point point) const {
    const double slack = data_->rounding;
    const auto within = [&](const Interval& range, double value) {
        return value >= range.low - slack && value <= range.high + slack;
    };
    if (const bool inBounds = within(data_->bounds.x, point.x) && within(data_->bounds.y, point.y);
        !inBounds || isBox()) {
        return inBounds;
    }
    if (const std::optional<bool> known = data_->grid.contains(point)) {
        return *known;
    }
    // Count the edges that a ray to the right crosses.
    bool inside = false;
    bool onBoundary = false;
    const auto visit = [&](const Edge& edge) {
        const Point from = edge.first - point;
        const Point to = edge.second - point;
        if ((from.y > 0) != (to.y > 0) && (cross(from, to) > 0) == (to.y > 0)) {
            inside = !inside;
        }
        onBoundary = onBoundary || bg::comparable_distance(Point{}, Edge(from, to)) <= slack * slack;
    };
    const bg::model::box<Point> ray({point.x - slack, point.y - slack},
                                    {data_->bounds.x.high + slack, point.y + slack});
    data_->edges.query(bg::index::intersects(ray), boost::make_function_output_iterator(visit));
    return inside || onBoundary;
}

double Window::distanceToBoundary(Point point) const {
    Edge nearest;
    data_->edges.query(bg::index::nearest(point, 1), &nearest);
    return bg::distance(Point{}, Edge(nearest.first - point, nearest.second - point));
}

void Window::findEdgesNear(Point point, double reach, std::vector<Segment>& found) const {
    found.clear();
    const bg::model::box<Point> near(point - Point{reach, reach}, point + Point{reach, reach});
    data_->stretches.query(
        bg::index::intersects(near), boost::make_function_output_iterator([&](const Stretch& stretch) {
            const auto first = data_->segments.begin() + stretch.second;
            found.insert(found.end(), first, first + std::min(stretchLength, data_->segments.end() - first));
        }));
}

Window fitWindow(std::span<const Point> places, WindowFit fit) {
    Ring hull = hullOf(places);
    const Box bounds = boundsOf(places);
    if (fit == WindowFit::Box ? !(bounds.shorterSide() > 0) : !spansArea(hull)) {
        throw DataError(
            "No study area can be fitted, because the places lie on one line. Give a study area.");
    }
    if (fit == WindowFit::Box) {
        return Window(bounds);
    }
    if (fit == WindowFit::RipleyRasson) {
        if (hull.size() == places.size()) {
            throw DataError(
                "No Ripley-Rasson study area can be fitted, because every event is a corner of the "
                "convex hull. Give a study area, or fit a box or the hull.");
        }
        Point centroid;
        bg::centroid(closedRing(hull), centroid);
        const double enlargement = 1 / std::sqrt(1 - double(hull.size()) / double(places.size()));
        for (Point& vertex : hull) {
            vertex = centroid + enlargement * (vertex - centroid);
        }
    }
    return Window(std::vector<Polygon>{{hull, {}}});
}

} // namespace stipple
