#include "core/inference/k_means.h"

#include "core/base/grid_matrix.h"
#include "core/base/parallel.h"

namespace stipple {
namespace {

constexpr std::size_t runs = 8;
constexpr int mostRounds = 100;

using Points = Eigen::Map<const RowMatrix>;

/// Each is a point drawn in proportion to its squared distance from the centres so far.
RowMatrix startingCentres(const Points& points, Eigen::Index count, RandomStream random) {
    RowMatrix centres = points.row(Eigen::Index(random.below(points.rows())));
    Eigen::VectorXd nearest = (points.rowwise() - centres.row(0)).rowwise().squaredNorm();
    while (centres.rows() < count && nearest.sum() > 0) {
        Eigen::Index k = 0;
        for (double left = random.uniform() * nearest.sum(); k + 1 < points.rows() && left > nearest(k);
             ++k) {
            left -= nearest(k);
        }
        centres.conservativeResize(centres.rows() + 1, Eigen::NoChange);
        centres.bottomRows(1) = points.row(k);
        nearest = nearest.cwiseMin((points.rowwise() - points.row(k)).rowwise().squaredNorm());
    }
    return centres;
}

/// Returns the sum of squared distances that is left.
double refine(const Points& points, RowMatrix& centres, const Task& task) {
    double before = HUGE_VAL;
    for (int round = 0; round < mostRounds; ++round) {
        task.check();
        RowMatrix sums = RowMatrix::Zero(centres.rows(), centres.cols());
        Eigen::VectorXd sizes = Eigen::VectorXd::Zero(centres.rows());
        double squares = 0;
        for (Eigen::Index k = 0; k < points.rows(); ++k) {
            Eigen::Index group = 0;
            squares += (centres.rowwise() - points.row(k)).rowwise().squaredNorm().minCoeff(&group);
            sums.row(group) += points.row(k);
            ++sizes(group);
        }
        if (squares >= before) {
            break;
        }
        before = squares;
        for (Eigen::Index group = 0; group < centres.rows(); ++group) {
            if (sizes(group) > 0) {
                centres.row(group) = sums.row(group) / sizes(group);
            }
        }
    }
    return before;
}

} // namespace

Grid kMeans(const Grid& points, std::size_t count, RandomStream random, const Task& task) {
    std::vector<RowMatrix> centres(runs);
    std::vector<double> squares(runs);
    const auto run = [&](std::size_t k) {
        centres[k] = startingCentres(asMatrix(points), Eigen::Index(count), random.branch(k));
        squares[k] = refine(asMatrix(points), centres[k], task);
    };
    forEachInTurn(runs, run, "Grouping the surfaces", task);
    const RowMatrix& best = centres[std::ranges::min_element(squares) - squares.begin()];
    Grid grid(best.rows(), best.cols());
    asMatrix(grid) = best;
    return grid;
}

std::size_t nearestCentre(const Grid& centres, std::span<const double> point) {
    Eigen::Index group = 0;
    (asMatrix(centres).rowwise() - Eigen::RowVectorXd::Map(point.data(), std::ssize(point)))
        .rowwise()
        .squaredNorm()
        .minCoeff(&group);
    return group;
}

} // namespace stipple
