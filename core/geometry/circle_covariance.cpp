#include "core/geometry/circle_covariance.h"

#include "core/base/grid_matrix.h"
#include "core/base/parallel.h"

#include <numbers>
#include <numeric>

namespace stipple {
namespace {

struct Site {
    Point place;
    double area;
};

/// Quadrature over the window by a quadtree that is finest at the boundary, where f varies at small radii.
class SiteMaker {
public:
    explicit SiteMaker(const Window& window)
        : window_(window), coarsest_(std::sqrt(window.area() / 1024)),
          finest_(std::min(window.perimeter() / 1024, coarsest_)) {
        // A root that is no round multiple of the window keeps cells from lining up with its edges.
        const double side = window.bounds().longerSide();
        divide(window.bounds().centre() + side * Point{0.0131, 0.0207}, 1.07 * side);
    }

    std::vector<Site> sites;

private:
    void divide(Point centre, double side) {
        const double distance = window_.distanceToBoundary(centre);
        if (distance > side * std::numbers::sqrt2 / 2 && !window_.contains(centre)) {
            return;
        }
        if (side > coarsest_ || (side > finest_ && distance < 1.5 * side)) {
            for (const Point corner : {Point{-1, -1}, Point{1, -1}, Point{-1, 1}, Point{1, 1}}) {
                divide(centre + side / 4 * corner, side / 2);
            }
            return;
        }
        // Roberts's low-discrepancy sequence places each site within its cell.
        offset_ = {std::remainder(offset_.x + 0.7548776662466927, 1.0),
                   std::remainder(offset_.y + 0.5698402909980532, 1.0)};
        if (const Point place = centre + side * offset_; window_.contains(place)) {
            sites.push_back({place, side * side});
        }
    }

    const Window& window_;
    double coarsest_;
    double finest_;
    Point offset_;
};

/// A coastline without the detail that is far finer than the sites, since each edge adds to the cost.
std::vector<Polygon> thinnedParts(const Window& window) {
    const double spacing = std::min(window.perimeter() / 4000, window.diameter() / 400);
    std::vector<Polygon> parts = window.parts();
    forEachRing(parts, [&](Ring& ring) {
        Ring kept;
        for (std::size_t k = 0; k < ring.size(); ++k) {
            // The next vertex decides, so that a long edge keeps both its ends.
            const Point ahead = ring[(k + 1) % ring.size()] - (kept.empty() ? ring[k] : kept.back());
            if (kept.empty() || (dot(ahead, ahead) > spacing * spacing && ring[k] != kept.back())) {
                kept.push_back(ring[k]);
            }
        }
        ring = kept.size() >= 3 && kept.front() != kept.back() ? kept : Ring();
    });
    return parts;
}

/// 1 - f(centre, u) at every node: the signed angle under which the boundary inside the circle is seen,
/// as a share of the full turn.
void addOutsideShares(const std::vector<Polygon>& parts, Point centre, const RadialNodes& nodes,
                      std::span<double> shares) {
    std::vector<double> wholeFrom(nodes.size()); // angles of the edges that this node is the first to enclose
    const auto addEdge = [&](Point fromVertex, Point toVertex) {
        const Point from = fromVertex - centre;
        const Point to = toVertex - centre;
        const Point edge = to - from;
        const std::size_t enclosing = nodes.below(std::sqrt(std::max(dot(from, from), dot(to, to)))) + 1;
        wholeFrom[enclosing] += angleBetween(from, to);

        const double length2 = dot(edge, edge);
        const double foot = -dot(from, edge) / length2;
        const Point nearest = from + std::clamp(foot, 0.0, 1.0) * edge;
        const double height2 = cross(from, edge) * cross(from, edge) / length2;
        for (std::size_t k = enclosing - 1; nodes[k] * nodes[k] > dot(nearest, nearest); --k) {
            const double half = std::sqrt(std::max(nodes[k] * nodes[k] - height2, 0.0) / length2);
            shares[k] += angleBetween(from + std::max(foot - half, 0.0) * edge,
                                      from + std::min(foot + half, 1.0) * edge);
        }
    };
    forEachRing(parts, [&](const Ring& ring) { forEachEdge(ring, addEdge); });
    // Thinning may leave a centre just outside the boundary. Its angles then add up to no full turn, and its
    // circles start wholly outside.
    const double turns =
        std::round(std::accumulate(wholeFrom.begin(), wholeFrom.end(), 0.0) / (2 * std::numbers::pi));
    double whole = 0;
    for (std::size_t k = 0; k < nodes.size(); ++k) {
        whole += wholeFrom[k];
        shares[k] = 1 - turns + (shares[k] + whole) / (2 * std::numbers::pi);
    }
}

} // namespace

CircleCovariance::CircleCovariance(const Window& window, const Task& task)
    : nodes_(window.diameter(), 255), covariance_(nodes_.size(), nodes_.size()) {
    const std::vector<Site> sites = SiteMaker(window).sites;
    const std::vector<Polygon> parts = thinnedParts(window);
    constexpr std::size_t sitesPerChunk = 256;
    const auto size = Eigen::Index(nodes_.size());

    // A last column of ones makes the same product yield the sums and the area.
    Grid products(size + 1, size + 1);
    const auto fill = [&](std::size_t chunk, double* table) {
        const std::size_t first = chunk * sitesPerChunk;
        RowMatrix rows =
            RowMatrix::Zero(Eigen::Index(std::min(sitesPerChunk, sites.size() - first)), size + 1);
        for (Eigen::Index k = 0; k < rows.rows(); ++k) {
            task.check();
            const Site& site = sites[first + k];
            addOutsideShares(parts, site.place, nodes_, {rows.row(k).data(), nodes_.size()});
            rows(k, size) = 1;
            rows.row(k) *= std::sqrt(site.area);
        }
        Eigen::Map<RowMatrix>(table, size + 1, size + 1)
            .selfadjointView<Eigen::Lower>()
            .rankUpdate(rows.transpose());
    };
    sumInOrder(products, (sites.size() + sitesPerChunk - 1) / sitesPerChunk, fill,
               "Measuring the study area's edges", task);

    const double area = products(size, size);
    for (Eigen::Index a = 0; a < size; ++a) {
        for (Eigen::Index b = 0; b <= a; ++b) {
            covariance_(a, b) = covariance_(b, a) =
                products(a, b) / area - products(size, a) * products(size, b) / (area * area);
        }
    }
}

std::vector<double> CircleCovariance::variances(const Grid& weights) const {
    const Eigen::VectorXd forms = (asMatrix(weights) * asMatrix(covariance_))
                                      .cwiseProduct(asMatrix(weights))
                                      .rowwise()
                                      .sum()
                                      .cwiseMax(0.0);
    return {forms.begin(), forms.end()};
}

} // namespace stipple
