#include "core/teaching/studies/simulation_study.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/teaching/studies/smoothing_errors.h"

#include <boost/math/special_functions/erf.hpp>

#include <numbers>

namespace stipple {
namespace {

const Parameter& studyReplicates() {
    static const Parameter declared = replicatesParameter(200);
    return declared;
}

const Parameter& cellParameter() {
    static const Parameter declared{
        .name = "cell",
        .label = "Cell of the quantile plot",
        .help = "A lag for each axis, such as 10,30: the nearest cell is taken. By default the middle one.",
        .advanced = true};
    return declared;
}

std::size_t cellIn(const Settings& options, const Tabulation& result) {
    return result.cellNearest(cellParameter().valueIn(options).empty()
                                  ? std::vector(result.axes.size(), undefined)
                                  : cellParameter().numbersIn(options, result.axes.size()));
}

Exhibit quantilePlotOf(const Replicates& replicates, std::size_t cell) {
    std::vector<double> values = replicates.at(cell);
    std::ranges::sort(values);
    const double mean = meanOf(values);
    const double sd = sdOf(values);
    const bool varies = sd > 0;
    values.resize(std::max<std::size_t>(values.size(), 2), undefined);
    Axis normal{"normal_quantile", "Normal quantile", "", cellCentres({-1, 1}, values.size()),
                Axis::Kind::Plain};
    std::ranges::for_each(normal.values,
                          [](double& value) { value = std::numbers::sqrt2 * boost::math::erf_inv(value); });
    Tabulation result =
        curvesOver(normal, "Standardised estimate", "",
                   {{"estimate", "Replicates",
                     tabulated(values.size(), [&](std::size_t k) { return (values[k] - mean) / sd; })}});
    result.theoryLabel = "A normal distribution";
    result.layers.front().theory = tabulated(values.size(), [&](std::size_t k) { return normal.values[k]; });

    std::vector<std::string> lags;
    lags.reserve(2);
    const Tabulation& first = replicates.first.values();
    for (std::size_t axis = 0; axis < first.axes.size(); ++axis) {
        lags.push_back(first.axes[axis].name + " = " +
                       quantityText(first.positionOf(cell, axis), first.axes[axis].unit));
    }
    return {"quantile-plot", "Normal quantile plot",
            "The estimates at " + joined(lags, ", ") +
                (varies ? ", in ascending order. They follow the straight line if they are normal."
                        : " are all alike, or undefined."),
            result};
}

Grid cellByCell(const Grid& a, const Grid& b, const std::function<double(double, double)>& combine) {
    return tabulated(a.rows(), a.columns(),
                     [&](std::size_t i, std::size_t j) { return combine(a(i, j), b(i, j)); });
}

/// Adds a quantity as an exhibit of its own, beside `reference` if that has a label, and as a column of the
/// first exhibit.
void addQuantity(StudyReport& report, Layer layer, const std::string& caption, NamedCurve reference = {}) {
    Tabulation& all = report.exhibits.front().result;
    Tabulation result = overLagsOf(all, layer.label, layer.unit, layer.values);
    result.theoryLabel = reference.label;
    result.layers.front().theory = std::move(reference.values);
    all.layers.push_back(layer);
    std::ranges::replace(layer.name, '_', '-');
    report.exhibits.push_back({layer.name, layer.label, caption, result});
}

void addBand(StudyReport& report, const Replicates& replicates, const Grid& sd) {
    const Tabulation& first = replicates.first.values();
    const bool mismatched =
        settingOf(replicates.first.settings, "band") == "conditional" && sdOf(replicates.events) > 0;
    const Grid ratio = cellByCell(sd, replicates.closedFormSd, std::divides());
    addQuantity(
        report, {"sd_ratio", "Simulated over closed-form sd", "", ratio},
        "The closed form is for complete randomness. The median ratio is " +
            roundedText(medianOf(ratio.values())) + "." +
            (mismatched
                 ? " The conditional band takes the number of events as known, but here that varies too: "
                   "choose the Poisson band, or give the model a count."
                 : ""),
        {"", "Equal", Grid(sd.rows(), sd.columns(), 1)});
    report.exhibits.back().result.layers.front().span = {0.5, 1.5};
    const double level = std::erf(first.bandWidthInSd / std::numbers::sqrt2);
    addQuantity(
        report, {"coverage", "Coverage of the band", "", replicates.coverage},
        "The share of the replicates that lie within their own " + first.bandLabel + ": " +
            roundedText(100 * medianOf(replicates.coverage.values())) +
            "% in the median cell. Where the model is not completely random, the rest is the band's power.",
        {"", "As stated", Grid(sd.rows(), sd.columns(), level)});
    report.exhibits.back().result.layers.front().span = {0.8, 1}; // or chance would fill the scale
    report.exhibits.front().result.layers.push_back(
        {"closed_form_sd", "Closed-form sd", first.layers.front().unit, replicates.closedFormSd});
}

} // namespace

const std::vector<Parameter>& simulationStudyParameters() {
    static const std::vector<Parameter> all =
        concatenated({{studyReplicates()}, smoothingErrorParameters(), {cellParameter()}});
    return all;
}

Tabulation meanOfReplicates(const Replicates& replicates) {
    const Layer& first = replicates.first.values().layers.front();
    Tabulation result = overLagsOf(replicates.first.values(), first.label, first.unit, replicates.mean());
    result.curveLabel = "Mean";
    result.envelopeLabel = "5% to 95% of the replicates";
    result.theoryLabel = "Truth";
    result.layers.front().poisson = replicates.poisson;
    result.layers.front().theory = replicates.truth;
    const Envelope range = result.layers.front().enclose(replicates.quantile(0.05), replicates.quantile(0.95),
                                                         replicates.quantile(0.5));
    // A departure of the mean from its own replicates would mean nothing.
    std::ranges::fill(result.layers.front().envelope->departure.values(), undefined);
    for (Layer layer : {Layer{"poisson", "Poisson value", first.unit, replicates.poisson},
                        {"truth", "Truth", first.unit, replicates.truth},
                        {"q05", "5% quantile", first.unit, range.lower},
                        {"median", "Median", first.unit, range.median},
                        {"q95", "95% quantile", first.unit, range.upper}}) {
        if (!layer.values.values().empty()) {
            result.layers.push_back(std::move(layer));
        }
    }
    return result;
}

StudyReport simulationStudy(const Recipe& recipe, const Method& statistic, const Settings& settings,
                            const Settings& options, const Task& task) {
    requireKnown(simulationStudyParameters(), options, "A study");
    const StudyDesign design{recipe, &statistic, settings, studyReplicates().countIn(options), true};
    const SmoothingChoices choices = SmoothingChoices::in(options);
    const bool compares = statistic.isSmoothed() && !choices.kernels.empty();
    const auto replicates = std::make_shared<const Replicates>(design, task.part(0, compares ? 0.2 : 1));
    const std::size_t cell = cellIn(options, replicates->first.values());
    const std::string& unit = replicates->first.values().layers.front().unit;
    const bool known = !replicates->truth.values().empty();

    StudyReport report{
        {{"mean", "Mean and quantiles",
          "The mean of " + countText(replicates->estimates.size(), "pattern") + " from the model " +
              inQuotes(recipe.model->label) + ", with " + roundedText(meanOf(replicates->events)) +
              " events on average. All have the lags and bandwidths of the first.",
          meanOfReplicates(*replicates)}}};
    const Grid sd = replicates->sd();
    if (known) {
        addQuantity(
            report, {"bias", "Bias", unit, cellByCell(replicates->mean(), replicates->truth, std::minus())},
            "The mean minus the true value. By chance alone it is about " +
                roundedText(medianOf(sd.values()) / std::sqrt(double(replicates->estimates.size())), 2) +
                " in the median cell.",
            {"", "No bias", Grid(sd.rows(), sd.columns())});
    } else {
        report.warnings.emplace_back(
            "The model has no known value of this statistic with this intensity, so there is "
            "no bias or MISE.");
    }
    addQuantity(report, {"sd", "Standard deviation", unit, sd},
                "How much the estimate varies from pattern to pattern.",
                {"", "Closed form, under randomness", replicates->closedFormSd});
    if (!replicates->coverage.values().empty()) {
        addBand(report, *replicates, sd);
    }
    report.quantilePlot = [replicates](std::size_t chosen) { return quantilePlotOf(*replicates, chosen); };
    report.exhibits.push_back(report.quantilePlot(cell));
    if (known && compares) {
        std::ranges::move(smoothingErrors(design, *replicates, choices, task.part(0.2, 1)),
                          std::back_inserter(report.exhibits));
    }
    if (replicates->leftOut > 0) {
        report.warnings.push_back(shareText(replicates->leftOut, design.replicates, "pattern") +
                                  " gave no estimate, and are left out.");
    }
    return report;
}

} // namespace stipple
