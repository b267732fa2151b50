#include "core/methods/second_order/sum_plan.h"

#include "core/base/team.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"

namespace stipple {
namespace {

constexpr std::size_t mostEventsForExactWeights = 10'000;
/// A second or two of work. Beyond it only a sample of the events is binned.
constexpr double mostWorkForBinning = 1e9;

bool isSmoothed(const std::optional<Smoothing>& axis) {
    return axis && !axis->kernel.isStep();
}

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
                        .help =
                            "Makes up for pairs lost at the edges. Isotropic weights a pair by the share "
                            "of its circle in the study area; translation and "
                            "Ohser by the study area's overlap with itself; the border methods start pairs "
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

std::vector<Parameter> correctionParameters(const std::string& correction) {
    return {correctionParameter(correction), edgeWeights()};
}

std::vector<Parameter> weightParameters(const std::string& correction) {
    return concatenated({correctionParameters(correction), intensityParameters().all()});
}

SumPlan::SumPlan(const Request& request) : request_(request), intensity_(request) {
    const std::string name = correctionParameter("isotropic").choiceIn(request.settings);
    correction_ = std::ranges::find(corrections(), name, [](const NamedCorrection& each) {
                      return each.choice.name;
                  })->correction;
    const std::string weights = edgeWeights().choiceIn(request.settings);
    tabulated_ = weights.empty() ? request.cache.pattern().events().size() > mostEventsForExactWeights
                                 : weights == "table";
}

PairSum SumPlan::weightedBy(const EventValues& inverseIntensities) const {
    return {.space = {},
            .time = {},
            .correction = correction_,
            .first = inverseIntensities,
            .second = inverseIntensities,
            .tabulated = tabulated_,
            .mindsGaps = !request_.cache.provenance().reachesByBounds,
            .shared = request_.sharesTables};
}

PairSum SumPlan::over(const LagPlan* space, const LagPlan* time) const {
    const Margin single = space ? Margin::Space : Margin::Time;
    return weightedBy(intensity_.inversesAt(space != nullptr && time != nullptr ? Margin::Neither : single));
}

void SumPlan::bin(PairSum sum, const std::string& key, double distanceReach, double timeReach) const {
    const PatternCache& cache = request_.cache;
    cache.prepareHistogram(key, distanceReach, timeReach, [&] {
        PairSum asBinned = sum;
        asBinned.space = {Kernel::step(), {std::min(distanceReach, cache.pattern().diameter())}};
        asBinned.time = {Kernel::step(), {std::min(timeReach, cache.pattern().period().length())}};
        const double events = SumCost(cache.pattern(), asBinned, request_.task).eventsFor(mostWorkForBinning);
        const ThinnedPairs thinned(cache.pattern(), cache.tables(), std::move(sum), events, request_.task);
        return PairHistogram(thinned.pairs().pattern(), distanceReach, timeReach, thinned.pairs().weights(),
                             request_.task, thinned.scale());
    });
}

Grid SumPlan::total(PairSum sum, const LagPlan* space, const LagPlan* time, const std::string& markName) {
    const PatternCache& cache = request_.cache;
    sum.space = space ? std::optional(space->smoothing()) : std::nullopt;
    sum.time = time ? std::optional(time->smoothing()) : std::nullopt;
    if (request_.sumOf) {
        return request_.sumOf(sum);
    }
    Grid unsummed(space ? space->lags().size() : 1, time ? time->lags().size() : 1);
    if (request_.inspect) {
        request_.inspect(CorrectedPairs(cache.pattern(), cache.tables(), std::move(sum), request_.task));
        return unsummed;
    }

    // Limits depend on the lags, so pairs that have them cannot be binned ahead.
    const bool binning = request_.precision == Precision::Binning;
    if ((binning || request_.precision == Precision::Preview) && !sum.hasLimits() &&
        (isSmoothed(sum.space) || isSmoothed(sum.time))) {
        const CorrectedPairs pairs(cache.pattern(), cache.tables(), sum, request_.task);
        const std::string weights =
            std::to_string(int(correction_)) + " " + markName + " " + intensity_.key();
        const std::string key = std::string(space ? "r" : "") + (time ? "t " : " ") +
                                (pairs.weights().factors.empty() ? "" : weights);
        if (binning) {
            bin(sum, key, space ? space->sliderReach() : HUGE_VAL, time ? time->sliderReach() : HUGE_VAL);
        } else if (const auto histogram = cache.histogram(key, PairHistogram::reachFor(pairs.space()),
                                                          PairHistogram::reachFor(pairs.time()))) {
            preview_ = true;
            sampled_ = sampled_ || histogram->isSampled();
            return pairs.corrected(histogram->kernelSums(pairs.space(), pairs.time()));
        }
    }
    return binning ? unsummed : summed(sum, &CorrectedPairs::sums);
}

Grid SumPlan::marginal(const LagPlan* space, const LagPlan* time, bool wholeIntensity) {
    if (!wholeIntensity) {
        return total(space, time);
    }
    const Pattern& pattern = request_.cache.pattern();
    const double other = space ? pattern.period().length() : pattern.area();
    return total(weightedBy(intensity_.inversesAt(Margin::Neither).times(1 / other)), space, time,
                 "whole intensity");
}

Grid SumPlan::factors(const LagPlan& space, const LagPlan& time) const {
    PairSum sum = over(&space, &time);
    sum.space = space.smoothing();
    sum.time = time.smoothing();
    return CorrectedPairs(request_.cache.pattern(), request_.cache.tables(), sum, request_.task)
        .corrected(Grid(space.lags().size(), time.lags().size(), 1));
}

Grid SumPlan::summed(const PairSum& sum, const Summation& summation) {
    const PatternCache& cache = request_.cache;
    const auto exact = [&] {
        const CorrectedPairs pairs(cache.pattern(), cache.tables(), sum, request_.task);
        Grid sums = summation(pairs);
        noteWeights(pairs);
        return sums;
    };
    if (request_.sampling == nullptr) {
        return exact();
    }
    Grid sums = request_.sampling->next(cache, sum, summation, exact, request_.task);
    sampled_ = !request_.sampling->exact();
    return sums;
}

void SumPlan::noteWeights(const CorrectedPairs& pairs) const {
    Team* team = request_.task.team;
    const double own = pairs.largestEdgeWeight();
    largestWeight_ = std::max(largestWeight_, team ? team->greatest(own) : own);
}

Outcome SumPlan::start(std::initializer_list<const LagPlan*> axes) const {
    Outcome outcome{{LagValues()}};
    for (const LagPlan* axis : axes) {
        axis->describe(outcome);
    }
    describe(outcome);
    return outcome;
}

void SumPlan::describe(Outcome& outcome) const {
    intensity_.describe(outcome);
    outcome.preview = preview_ || sampled_;
    if (correction_ == Correction::Isotropic) {
        outcome.settings[edgeWeights().name] = tabulated_ ? "table" : "exact";
    }
    if (largestWeight_ > 100) {
        outcome.warn(
            "Some circles lie almost wholly outside the study area, and give their pairs weights " +
            (largestWeight_ < 1e6 ? "of up to " + roundedText(largestWeight_) : "past a million") +
            ". The estimate is unsteady there: use shorter distances, or the translation correction.");
    }
}

} // namespace stipple
