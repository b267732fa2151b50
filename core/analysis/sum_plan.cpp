#include "core/analysis/sum_plan.h"

#include "core/analysis/study.h"
#include "core/base/text.h"

namespace stipple {
namespace {

constexpr std::size_t mostEventsForExactWeights = 10'000;

struct NamedCorrection {
    Choice choice;
    Correction correction;
};

const std::vector<NamedCorrection>& corrections() {
    static const std::vector<NamedCorrection> all{
        {{"isotropic", "Isotropic"}, Correction::Isotropic},
        {{"translate", "Translation"}, Correction::Translate},
        {{"border", "Border"}, Correction::Border},
        {{"modified-border", "Modified border"}, Correction::ModifiedBorder},
        {{"ohser", "Ohser"}, Correction::Ohser},
        {{"ohser-linear", "Ohser, linear"}, Correction::OhserLinear},
        {{"none", "None"}, Correction::None}};
    return all;
}

Parameter correctionParameter(const std::string& fallback) {
    Parameter parameter{.name = "correction",
                        .label = "Edge correction",
                        .kind = Parameter::Kind::Choice,
                        .help = "Makes up for pairs lost at the edges. Isotropic weights a pair by the share "
                                "of its circle in the window; translation and "
                                "Ohser by the window's overlap with itself; the border methods start pairs "
                                "only from events far enough inside.",
                        .fallback = fallback,
                        .advanced = true};
    std::ranges::transform(corrections(), std::back_inserter(parameter.choices), &NamedCorrection::choice);
    return parameter;
}

const Parameter& edgeWeights() {
    static const Parameter declared{
        .name = "edge-weights",
        .label = "Isotropic weights",
        .kind = Parameter::Kind::Choice,
        .help = "Work out each pair's weight in full, or interpolate in a table for each event, which is "
                "quicker and changes the "
                "estimate by about a ten-thousandth. By default tables are used above 10,000 events.",
        .choices = {{"exact", "Exact"}, {"table", "From tables"}},
        .advanced = true,
        .hiddenWhenIdle = true,
        .whyIdle = [](const Settings& settings) {
            return settingOf(settings, "correction") == "isotropic"
                       ? ""
                       : "It applies only to the isotropic correction.";
        }};
    return declared;
}

} // namespace

std::vector<Parameter> weightParameters(const std::string& correction) {
    return concatenated({{correctionParameter(correction), edgeWeights()}, intensityParameters().all()});
}

SumPlan::SumPlan(const Request& request) : request_(request), intensity_(request) {
    const std::string name = correctionParameter("isotropic").choiceIn(request.settings);
    correction_ = std::ranges::find(corrections(), name, [](const NamedCorrection& each) {
                      return each.choice.name;
                  })->correction;
    const std::string weights = edgeWeights().choiceIn(request.settings);
    tabulated_ = weights.empty() ? request.study.pattern().events().size() > mostEventsForExactWeights
                                 : weights == "table";
}

PairSum SumPlan::weightedBy(std::vector<double> intensities) const {
    for (double& value : intensities) {
        value = 1 / value;
    }
    return {.space = {},
            .time = {},
            .correction = correction_,
            .first = intensities,
            .second = intensities,
            .tabulated = tabulated_};
}

PairSum SumPlan::over(const LagPlan* space, const LagPlan* time) const {
    const Margin single = space ? Margin::Space : Margin::Time;
    return weightedBy(intensity_.atEvents(space != nullptr && time != nullptr ? Margin::Neither : single));
}

Grid SumPlan::total(PairSum sum, const LagPlan* space, const LagPlan* time, const std::string& markName) {
    const Study& study = request_.study;
    sum.space = space ? std::optional(space->smoothing()) : std::nullopt;
    sum.time = time ? std::optional(time->smoothing()) : std::nullopt;
    const CorrectedPairs pairs(study.pattern(), study.tables(), std::move(sum), request_.task);

    if (request_.inspect) {
        request_.inspect(pairs);
        return {pairs.space().lags.size(), pairs.time().lags.size()};
    }

    // Limits depend on the lags, so pairs that have them cannot be binned ahead.
    const bool binnable =
        pairs.weights().limits.empty() && !(pairs.space().kernel.isStep() && pairs.time().kernel.isStep());
    const std::string key = std::string(space ? "r" : "") + (time ? "t " : " ") +
                            (pairs.weights().factors.empty() ? ""
                                                             : std::to_string(int(correction_)) + " " +
                                                                   markName + " " + intensity_.key());
    if (request_.precision == Precision::Binning) {
        if (binnable) {
            study.prepareHistogram(key, space ? space->sliderReach() : HUGE_VAL,
                                   time ? time->sliderReach() : HUGE_VAL, pairs.weights(), request_.task);
        }
        return {pairs.space().lags.size(), pairs.time().lags.size()};
    }
    if (request_.precision == Precision::Preview && binnable) {
        if (const auto histogram = study.histogram(key, PairHistogram::reachFor(pairs.space()),
                                                   PairHistogram::reachFor(pairs.time()))) {
            preview_ = true;
            return pairs.corrected(histogram->kernelSums(pairs.space(), pairs.time()));
        }
    }
    Grid sums = pairs.sums();
    noteWeights(pairs);
    return sums;
}

void SumPlan::noteWeights(const CorrectedPairs& pairs) const {
    largestWeight_ = std::max(largestWeight_, pairs.largestEdgeWeight());
}

Result SumPlan::start(std::initializer_list<const LagPlan*> axes) const {
    Result result;
    for (const LagPlan* axis : axes) {
        axis->describe(result);
    }
    describe(result);
    return result;
}

void SumPlan::describe(Result& result) const {
    intensity_.describe(result);
    result.preview = preview_;
    if (correction_ == Correction::Isotropic) {
        result.settings[edgeWeights().name] = tabulated_ ? "table" : "exact";
    }
    if (largestWeight_ > 100) {
        result.warn(
            "Some circles lie almost wholly outside the window, and give their pairs weights " +
            (largestWeight_ < 1e6 ? "of up to " + roundedText(largestWeight_) : "past a million") +
            ". The estimate is unsteady there: use shorter distances, or the translation correction.");
    }
}

} // namespace stipple
