#pragma once

#include "core/base/calendar.h"
#include "core/base/grid.h"
#include "core/base/parameter.h"

#include <cmath>
#include <memory>
#include <optional>

namespace stipple {

struct Axis {
    enum class Kind { Lag, Place, Time, Angle, Permutation, Plain };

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
};

/// Where simulations put a quantity.
struct Envelope {
    Grid lower;
    Grid upper;
    Grid median;
    /// Where the quantity itself lies: 0 at the median, 1 at the upper end and -1 at the lower.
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
    /// Likewise under the model from which the pattern was simulated, or what else Result::theoryLabel says.
    Grid theory = {};
    /// All that it and its band take in results that are shown with this one, so that scales stand still.
    Interval span = {};
    /// Set if it rises with the estimate, cell by cell, and so can share that one's envelope.
    std::function<double(std::size_t cell, double estimate)> fromEstimate = {};
    /// A test takes it in together with the estimate.
    bool tested = false;
    std::optional<Envelope> envelope = {};
    /// It is drawn with the estimate.
    bool overlaid = false;

    /// What fromEstimate makes of these values.
    Grid following(Grid estimate) const;
    /// Gives it an envelope, with its departure from that.
    const Envelope& enclose(Grid lower, Grid upper, Grid median);
};

/// What a slider needs to know about its setting.
struct SliderScale {
    /// The value that a selector suggests.
    struct Mark {
        std::string selector;
        double value;
    };

    double used = 0;
    Interval range;
    std::vector<Mark> marks = {};
    /// Where times are rounded to this step, only bandwidths of (k + ½) steps are sound.
    double step = 0;

    /// The nearest sound bandwidth.
    double snapped(double bandwidth) const;
};

/// By parameter name.
using SliderScales = std::map<std::string, SliderScale, std::less<>>;

/// A statistic over a line or grid of lags, with all that is needed to draw, read and repeat it.
struct Result {
    std::string statistic;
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
    /// The model that those were simulated from, if any, as JSON.
    std::string nullModel;
    /// Names the line that is drawn of a layer.
    std::string curveLabel = "Estimate";
    /// Names what the layers have as their theory.
    std::string theoryLabel = "The model";
    /// Single numbers, such as "p_value", in the order in which to report them.
    std::vector<std::pair<std::string, double>> figures;
    /// A second curve over another axis, which belongs beside this one.
    std::shared_ptr<const Result> companion;
    /// With every default filled in: given again, they reproduce the result.
    Settings settings;
    /// Those that were given but had no effect, each with the reason.
    Settings idleSettings;
    SliderScales scales;
    /// By parameter name, the values that the data offer for it.
    std::map<std::string, std::vector<std::string>, std::less<>> options;
    /// What the result shows, in plain words.
    std::string reading;
    std::vector<std::string> warnings;
    /// Made from binned pairs, to follow a slider, or from samples of the events.
    bool preview = false;
    /// Of a preview that refine() made: the typical standard error, as a share of the estimate.
    std::optional<double> samplingError;

    /// Null if there is none of that name.
    const Layer* find(std::string_view layer) const;
    const Grid& estimate() const { return layers.front().values; }

    /// NaN if there is none of that name.
    double figure(std::string_view name) const;

    /// Adds a layer that is a rising function of the estimate in each cell.
    void derive(Layer layer, std::function<double(std::size_t, double)> fromEstimate);
    /// Adds the layers "estimate" and, unless it is empty, "poisson".
    void setEstimate(const std::string& label, const std::string& unit, Grid values, const Grid& poisson);
    /// Adds a warning, unless it is there already.
    void warn(const std::string& warning);
};

/// Gives each layer the span of all that have its name.
void shareScales(const std::vector<Result*>& results);

} // namespace stipple
