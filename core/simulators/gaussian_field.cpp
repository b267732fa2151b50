#include "core/simulators/gaussian_field.h"

#include "core/base/memory.h"
#include "core/base/parallel.h"
#include "core/base/torus.h"

#include <utility>

namespace stipple {
namespace {

constexpr std::size_t largestGrownEmbedding = 10'000'000;

/// The function at an offset on a circle, blended with that at the long way round. This keeps a covariance
/// positive definite however slowly it dies away, at the price of changing it a little.
template <class Function>
double blended(const Function& function, double offset, double circumference) {
    const double share = std::abs(offset) / circumference;
    return (1 - share) * function(offset) + share * function(offset - std::copysign(circumference, offset));
}

/// Fills the torus with the covariance at each offset, taken the short way round. Only a separable one can be
/// blended. Returns by what share of the variance that changes it at most.
double embed(const Covariance& covariance, const std::array<double, 3>& steps, bool blend, Torus& torus,
             const Task& task) {
    const std::array<std::size_t, 3> sides = torus.sides();
    const auto offset = [&](std::size_t axis, std::size_t k) {
        return steps[axis] * (2 * k > sides[axis] ? double(k) - double(sides[axis]) : double(k));
    };
    const auto length = [&](std::size_t axis) { return steps[axis] * double(sides[axis]); };
    const auto replace = [](double& value, double by, double& error) {
        error = std::max(error, std::abs(std::exchange(value, by) - by));
    };
    double planeError = 0;
    double timeError = 0;
    const bool separable = covariance.form == Covariance::Form::Separable;
    std::vector<double> inPlane; // the scaled distance, or if that is all that is needed the correlation
    for (std::size_t i = 0; 2 * i <= sides[1]; ++i) {
        for (std::size_t j = 0; j < sides[2]; ++j) {
            const double scaled = covariance.scaledDistance({offset(1, i), offset(2, j)});
            inPlane.push_back(separable ? covariance.space(scaled) : scaled);
            if (blend) {
                const auto alongY = [&](double x) {
                    return blended(
                        [&](double y) {
                            return covariance.space(covariance.scaledDistance({x, y}));
                        },
                        offset(2, j), length(2));
                };
                replace(inPlane.back(), blended(alongY, offset(1, i), length(1)), planeError);
            }
        }
    }
    std::vector<double> inTime;
    for (std::size_t k = 0; 2 * k <= sides[0]; ++k) {
        inTime.push_back(covariance.at(0, offset(0, k)));
        if (blend) {
            replace(inTime.back(),
                    blended([&](double lag) { return covariance.at(0, lag); }, offset(0, k), length(0)),
                    timeError);
        }
    }
    forEachRange(sides[0] / 2 + 1, [&](std::size_t begin, std::size_t end) {
        for (std::size_t k = begin; k < end; ++k) {
            for (std::size_t cell = 0; cell < inPlane.size(); ++cell) {
                task.check();
                const std::size_t i = cell / sides[2];
                const std::size_t j = cell % sides[2];
                const double value =
                    separable ? inTime[k] * inPlane[cell] : covariance.at(inPlane[cell], offset(0, k));
                for (const std::size_t layer : {k, (sides[0] - k) % sides[0]}) {
                    torus.row(layer, i)[j] = value;
                    torus.row(layer, (sides[1] - i) % sides[1])[(sides[2] - j) % sides[2]] = value;
                }
            }
        }
    });
    return planeError + timeError / covariance.variance;
}

/// The sum of the spectrum's negative real parts, as a share of all. The stored half stands for the other
/// half too.
double defectOf(Torus& spectrum, double variance) {
    const std::span<const double> values = spectrum.values();
    const std::size_t length = spectrum.rowLength();
    double negative = 0;
    for (std::size_t k = 0; k < values.size(); k += 2) {
        if (values[k] < 0) {
            negative -= values[k] * (k % length == 0 || k % length == length - 2 ? 1 : 2);
        }
    }
    return negative / (variance * double(spectrum.size()));
}

} // namespace

GaussianField gaussianField(const Stage& stage, const std::array<std::size_t, 3>& cells,
                            const Covariance& covariance, double wanted) {
    const Box& bounds = stage.window.bounds();
    const std::array<double, 3> steps{stage.period.length() / double(cells[2]),
                                      bounds.x.length() / double(cells[0]),
                                      bounds.y.length() / double(cells[1])};
    std::optional<Torus> spectrum;
    double defect = 0;
    double error = HUGE_VAL;
    for (std::size_t factor = 2; error > wanted && factor <= 8; factor *= 2) {
        const std::array<std::size_t, 3> sides{factor * cells[2], factor * cells[0], factor * cells[1]};
        if (spectrum && sides[0] * sides[1] * sides[2] > largestGrownEmbedding) {
            break;
        }
        stage.task.report("Embedding the covariance", 0);
        // The wave covariance never dies away, so no torus is large enough to embed it unchanged.
        const bool blend = covariance.form == Covariance::Form::Separable &&
                           (covariance.space.family == Correlation::Family::Wave ||
                            covariance.time.family == Correlation::Family::Wave);
        error = embed(covariance, steps, blend, spectrum.emplace(sides), stage.task);
        spectrum->transform(true);
        defect = defectOf(*spectrum, covariance.variance);
        error += 2 * defect;
    }

    // White noise, filtered by the roots of the eigenvalues.
    Torus noise(spectrum->sides());
    forEachRange(noise.sides()[0], [&](std::size_t begin, std::size_t end) {
        for (std::size_t k = begin; k < end; ++k) {
            for (std::size_t i = 0; i < noise.sides()[1]; ++i) {
                RandomStream random = stage.random.branch(0).branch(k).branch(i);
                std::generate_n(noise.row(k, i), noise.sides()[2], [&] { return random.normal(); });
            }
        }
    });
    stage.task.check();
    noise.transform(true);
    const double scale = 1 / (double(noise.size()) * std::sqrt(1 + defect));
    const std::span<double> filtered = noise.values();
    for (std::size_t k = 0; k < filtered.size(); k += 2) {
        const double root = scale * std::sqrt(std::max(spectrum->values()[k], 0.0));
        filtered[k] *= root;
        filtered[k + 1] *= root;
    }
    stage.task.check();
    noise.transform(false);

    GaussianField field{{cells}, error};
    field.lattice.values.reserve(cells[0] * cells[1] * cells[2]);
    for (std::size_t k = 0; k < cells[2]; ++k) {
        for (std::size_t i = 0; i < cells[0]; ++i) {
            field.lattice.values.insert(field.lattice.values.end(), noise.row(k, i),
                                        noise.row(k, i) + cells[1]);
        }
    }
    return field;
}

} // namespace stipple
