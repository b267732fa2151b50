#pragma once

#include "core/base/calendar.h"
#include "core/base/grid.h"
#include "core/base/parameter.h"

#include <cmath>
#include <memory>
#include <optional>

namespace stipple {

/// Below this many expected pairs, the normal approximation behind a band is poor.
inline constexpr double fewPairs = 10;

struct Axis {
    enum class Kind { Lag, Place, Time, Angle, Plain };

    /// The column's name, such as "r" or "t".
    std::string name;
    std::string label;
    std::string unit;
    /// Ascending.
    std::vector<double> values;
    Kind kind = Kind::Lag;
    /// Estimates at lags up to this are biased, since the kernel reaches past zero.
    double biasedUpTo = -HUGE_VAL;
    /// Set if the values stand for dates.
    std::optional<Calendar> calendar = {};
    /// A value to point out, with its name.
    std::optional<std::pair<std::string, double>> mark = {};
    /// For lags, whether they are distances or time lags.
    Dimension dimension = Dimension::None;
};

/// Where simulations put a quantity.
struct Envelope {
    Grid lower;
    Grid upper;
    Grid median;
    /// Where the observed quantity lies: 0 at the median, 1 at the upper end and -1 at the lower.
    Grid departure;
};

/// One quantity over all lags, with a row for each value of the first axis. NaN is a cell without a value.
struct Layer {
    enum class Role {
        Figure,    ///< in tables, and worth a figure of its own
        Column,    ///< in tables
        Diagnostic ///< in tables if asked for
    };

    /// The column's name.
    std::string name;
    std::string label;
    std::string unit;
    Grid values;
    Role role = Role::Column;
    /// Its value under complete randomness, where that is known and it is drawn.
    Grid poisson = {};
    /// Its value under the model from which the pattern was simulated, or whatever else
    /// Tabulation::theoryLabel says.
    Grid theory = {};
    /// The range of this layer and its band over all the results that are shown together, so that the scales
    /// do not move.
    Interval span = {};
    /// Set if the layer is an increasing function of the estimate in each cell, and so can share the
    /// estimate's envelope.
    std::function<double(std::size_t cell, double estimate)> fromEstimate = {};
    /// Whether a test takes this layer in together with the estimate.
    bool tested = false;
    std::optional<Envelope> envelope = {};
    /// Whether it is drawn together with the estimate.
    bool overlaid = false;
    /// Whether it is the natural logarithm of a ratio. Figures then label it with the ratio itself.
    bool isLogRatio = false;
    /// Above 0 for p-values whose contour at this level is drawn over the other layers.
    double outlinedAt = 0;

    /// Applies `fromEstimate` to these values.
    Grid following(Grid estimate) const;
    /// Gives the layer an envelope, and works out its departure from the envelope.
    const Envelope& enclose(Grid lower, Grid upper, Grid median);
};

/// Quantities at the cells of one or two axes, with all that is needed to draw them. Cells count row by row.
struct Tabulation {
    /// One for a curve, two for a surface.
    std::vector<Axis> axes;
    /// The estimate comes first.
    std::vector<Layer> layers;
    /// Names the band, such as "95% band"; empty without one.
    std::string bandLabel;
    /// How many standard deviations the band reaches to each side.
    double bandWidthInSd = 0;
    /// Names the layers' envelopes; empty without them.
    std::string envelopeLabel;
    /// Names the line that is drawn of a layer.
    std::string curveLabel = "Estimate";
    /// Names what the layers have as their theory.
    std::string theoryLabel = "The model";

    /// Null if there is none of that name.
    const Layer* find(std::string_view layer) const;
    const Grid& estimate() const { return layers.front().values; }

    /// Where a cell lies on that axis.
    double positionOf(std::size_t cell, std::size_t axis) const;

    /// Takes a position on each axis, and for NaN the middle of that axis.
    std::size_t cellNearest(std::span<const double> positions) const;

    /// Adds the layers "estimate" and, unless it is empty, "poisson".
    void setEstimate(const std::string& label, const std::string& unit, Grid values, const Grid& poisson);

    /// Adds a layer that is a rising function of the estimate in each cell.
    void derive(Layer layer, std::function<double(std::size_t, double)> fromEstimate);
};

/// Gives each layer the combined span of all the layers with its name.
void shareScales(const std::vector<Tabulation*>& all);

} // namespace stipple
