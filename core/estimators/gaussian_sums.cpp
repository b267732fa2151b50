#include "core/estimators/gaussian_sums.h"

#include "core/base/parallel.h"
#include "core/base/quadrature.h"

#include <Eigen/Core>
#include <map>
#include <numbers>

namespace stipple {
namespace {

using FloatMatrix = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// Evaluates Gaussians along one axis at the outputs. A wide Gaussian changes smoothly with its centre, so it
/// is interpolated among a few nodes, and one matrix then serves all of them. A narrow one is evaluated at
/// the outputs that it reaches.
class AxisSpread {
public:
    struct Taps {
        std::size_t first = 0;
        std::vector<float> weights;
    };

    AxisSpread(const std::vector<double>& outputs, Interval centres, double sigma)
        : outputs_(outputs), sigma_(sigma), spacing_(sigma / 4), origin_(centres.low - spacing_) {
        const double nodes = centres.length() / spacing_ + 5;
        if (nodes <= 1.5 * double(outputs.size())) {
            toOutputs_ = FloatMatrix::NullaryExpr(
                std::ssize(outputs), Eigen::Index(nodes), [&](Eigen::Index output, Eigen::Index node) {
                    return gaussian(outputs[std::size_t(output)] - origin_ - double(node) * spacing_);
                });
        }
    }

    bool interpolates() const { return toOutputs_.size() > 0; }
    const FloatMatrix& toOutputs() const { return toOutputs_; }
    Eigen::Index nodes() const { return interpolates() ? toOutputs_.cols() : std::ssize(outputs_); }

    void spread(double centre, Taps& taps) const {
        if (interpolates()) {
            const double position = std::max((centre - origin_) / spacing_, 1.0);
            const std::array weights = cubicWeights(float(position - std::floor(position)));
            taps.first = std::size_t(position) - 1;
            taps.weights.assign(weights.begin(), weights.end());
            return;
        }
        taps.first =
            std::size_t(std::ranges::lower_bound(outputs_, centre - reach * sigma_) - outputs_.begin());
        taps.weights.clear();
        for (std::size_t k = taps.first; k < outputs_.size() && outputs_[k] <= centre + reach * sigma_; ++k) {
            taps.weights.push_back(gaussian(outputs_[k] - centre));
        }
    }

private:
    /// In standard deviations. Far smaller values would also slow the arithmetic of floats.
    static constexpr double reach = 5.5;

    float gaussian(double offset) const {
        const auto z = float(offset / sigma_);
        return std::abs(z) > reach ? 0 : std::exp(-z * z / 2);
    }

    const std::vector<double>& outputs_;
    double sigma_;
    double spacing_;
    double origin_;
    FloatMatrix toOutputs_;
};

/// A row for each node in time, with the nodes in x and y along it.
FloatMatrix spreadOverNodes(std::span<const Bump> bumps, double unit, const std::array<AxisSpread, 3>& axes,
                            const Task& task) {
    const auto& [alongTime, alongX, alongY] = axes;
    FloatMatrix nodes = FloatMatrix::Zero(alongTime.nodes(), alongX.nodes() * alongY.nodes());
    std::array<AxisSpread::Taps, 3> taps;
    auto& [t, x, y] = taps;
    for (std::size_t k = 0; k < bumps.size(); ++k) {
        task.checkAt(16 * k);
        alongTime.spread(bumps[k].time, t);
        if (t.weights.empty()) {
            continue;
        }
        alongX.spread(bumps[k].place.x, x);
        alongY.spread(bumps[k].place.y, y);
        const Eigen::Map<const Eigen::ArrayXf> line(y.weights.data(), std::ssize(y.weights));
        for (std::size_t a = 0; a < t.weights.size(); ++a) {
            for (std::size_t b = 0; b < x.weights.size(); ++b) {
                float* start = nodes.row(Eigen::Index(t.first + a)).data() +
                               (x.first + b) * std::size_t(alongY.nodes()) + y.first;
                Eigen::Map<Eigen::ArrayXf>(start, line.size()) +=
                    float(bumps[k].height / unit) * t.weights[a] * x.weights[b] * line;
            }
        }
    }
    return nodes;
}

/// For bumps of one width.
void addBumps(std::span<const Bump> bumps, double timeSigma, const SumGrid& grid, std::vector<double>& sums,
              const Task& task) {
    Box places;
    Interval times;
    double unit = 0;
    for (const Bump& bump : bumps) {
        places.include(bump.place);
        times.include(bump.time);
        unit = std::max(unit, bump.height);
    }
    const std::array axes{AxisSpread(grid.times, times, timeSigma),
                          AxisSpread(grid.xs, places.x, bumps[0].sigma),
                          AxisSpread(grid.ys, places.y, bumps[0].sigma)};
    const FloatMatrix nodes = spreadOverNodes(bumps, unit, axes, task);
    forEachRange(grid.times.size(), [&](std::size_t begin, std::size_t end) {
        for (auto time = Eigen::Index(begin); time < Eigen::Index(end); ++time) {
            task.check();
            const Eigen::RowVectorXf row = axes[0].interpolates()
                                               ? Eigen::RowVectorXf(axes[0].toOutputs().row(time) * nodes)
                                               : nodes.row(time);
            FloatMatrix slice = Eigen::Map<const FloatMatrix>(row.data(), axes[1].nodes(), axes[2].nodes());
            if (axes[1].interpolates()) {
                slice = axes[1].toOutputs() * slice;
            }
            if (axes[2].interpolates()) {
                slice = slice * axes[2].toOutputs().transpose();
            }
            // Interpolation can dip a hair below zero, far from every bump.
            Eigen::Map<Eigen::ArrayXd>(sums.data() + time * slice.size(), slice.size()) +=
                unit * Eigen::Map<const Eigen::ArrayXf>(slice.data(), slice.size()).max(0).cast<double>();
        }
    });
}

} // namespace

std::vector<double> sumOfBumps(std::span<const Bump> bumps, double timeSigma, const SumGrid& grid,
                               const Task& task) {
    std::map<double, std::vector<Bump>> byWidth;
    std::ranges::for_each(bumps, [&](const Bump& bump) { byWidth[bump.sigma].push_back(bump); });
    std::vector<double> sums(grid.cells());
    for (const auto& [sigma, alike] : byWidth) {
        addBumps(alike, timeSigma, grid, sums, task);
    }
    return sums;
}

std::vector<double> sumOfBumps(std::span<const Bump> bumps, double timeSigma, std::span<const Event> sites,
                               const Task& task) {
    std::vector<double> sums(sites.size());
    forEachRange(sites.size(), [&](std::size_t begin, std::size_t end) {
        for (std::size_t k = begin; k < end; ++k) {
            task.check();
            std::ranges::for_each(bumps, [&](const Bump& bump) { sums[k] += bump.at(sites[k], timeSigma); });
        }
    });
    return sums;
}

double gaussianMassIn(Interval period, double time, double sigma) {
    const double width = std::numbers::sqrt2 * sigma;
    return sigma * std::sqrt(std::numbers::pi / 2) *
           (std::erf((period.high - time) / width) - std::erf((period.low - time) / width));
}

} // namespace stipple
