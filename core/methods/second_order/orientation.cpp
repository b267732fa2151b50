// How the directions of near pairs are distributed.

#include "core/estimators/orientation.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/second_order/cell_pairs.h"
#include "core/methods/second_order/statistic.h"
#include "core/methods/second_order/sum_plan.h"

#include <numbers>
#include <numeric>

namespace stipple {
namespace {

constexpr const char* noPairs = "No pairs lie in these ranges. Widen them.";
constexpr const char* notATest = "This is not a test: by chance some direction is always the commonest, and "
                                 "a trend along a line favours one too.";

Parameter rangeParameter(Dimension dimension) {
    const bool space = dimension == Dimension::Length;
    return {.name = space ? "r-range" : "t-range",
            .label = space ? "Distances" : "Time lags",
            .kind = Parameter::Kind::Range,
            .help = space ? "Use the pairs farther apart than A and no farther than B, as A,B. By default up "
                            "to a quarter of the study area's shorter side."
                          : "Use the pairs with a time lag from A to B, as A,B. By default up to a quarter "
                            "of the period.",
            .dimension = dimension};
}

const Parameter& sectorsParameter() {
    static const Parameter declared{.name = "sectors",
                                    .label = "Sectors",
                                    .kind = Parameter::Kind::Number,
                                    .help = "Into how many equal sectors the half turn is divided.",
                                    .fallback = "18",
                                    .range = {2, 360}};
    return declared;
}

Interval rangeIn(const Request& request, Dimension dimension, Outcome& outcome) {
    const Pattern& pattern = request.cache.pattern();
    const Parameter parameter = rangeParameter(dimension);
    const bool space = dimension == Dimension::Length;
    const double usual = usualReach(request.cache, dimension, request.task);
    Interval range{0, *parseNumber(roundedText(usual, 12))};
    if (!parameter.valueIn(request.settings).empty()) {
        const std::vector<double> ends = parameter.numbersIn(request.settings, 2);
        range = {ends[0], ends[1]};
    }
    const double extent = space ? pattern.window().diameter() : pattern.period().length();
    if (range.low < 0 || range.empty() || (space && range.length() == 0) || range.high > extent) {
        throw SettingError(parameter.name,
                           inQuotes(parameter.valueIn(request.settings)) +
                               " cannot be used. Give the shorter lag first, and keep both between 0 and " +
                               roundedText(extent, 6) + ".");
    }
    outcome.settings[parameter.name] = exactText(range.low) + "," + exactText(range.high);
    request.offerScale(parameter, {0, {0, std::max(2 * usual, range.high)}});
    return range;
}

/// Only translation and the borders make up for a window that is longer one way than another.
void warnOfWindowShape(const Request& request, Correction correction, double distance, Outcome& outcome) {
    if (correction == Correction::Translate || correction == Correction::Border ||
        correction == Correction::ModifiedBorder) {
        return;
    }
    const ShiftOverlap& overlap = request.cache.tables().shiftOverlap(request.task);
    Interval overlaps;
    for (int step = 0; step < 36; ++step) {
        const double angle = std::numbers::pi * step / 36;
        overlaps.include(overlap(distance * Point{std::cos(angle), std::sin(angle)}, distance));
    }
    if (overlaps.length() > 0.05 * overlaps.high) {
        outcome.warn("At these distances the study area's shape alone favours some directions, by up to " +
                     roundedText(100 * overlaps.length() / overlaps.high, 2) +
                     "%, and this edge correction does not undo that. The translation correction does.");
    }
}

std::string readShares(const std::vector<double>& shares) {
    if (std::isnan(shares.front())) {
        return noPairs;
    }
    const auto sectors = double(shares.size());
    const auto largest = std::ranges::max_element(shares);
    const double from = 180 * double(largest - shares.begin()) / sectors;
    return "Pairs lie most often at " + roundedText(from) + "° to " + roundedText(from + 180 / sectors) +
           "° anticlockwise from the x axis, with " + roundedText(*largest * sectors) +
           " times an even share; the rarest sector has " + roundedText(rangeOf(shares).low * sectors) +
           " times. " + notATest;
}

using DirectionSums = std::function<Grid(const CorrectedPairs&, double r1, double t1)>;

/// Gives the outcome the settings used and any warnings.
Grid sumsInRanges(const Request& request, bool timed, const DirectionSums& sumsOf, Outcome& outcome) {
    const Pattern& pattern = request.cache.pattern();
    const Interval r = rangeIn(request, Dimension::Length, outcome);
    const Interval t = timed ? rangeIn(request, Dimension::Time, outcome) : Interval{0, 0};

    SumPlan plan(request);
    PairSum sum = plan.weightedBy(plan.intensity().inversesAt(timed ? Margin::Neither : Margin::Space));
    sum.space = {Kernel::step(), {r.high}};
    if (timed) {
        sum.time = {Kernel::step(), {t.high}};
    }
    Grid sums = plan.summed(sum, [&](const CorrectedPairs& pairs) {
        if (&pairs.pattern() == &pattern && std::isnan(pairs.corrected(Grid(1, 1, 1))(0, 0))) {
            throw SettingError("correction",
                               "The study area or period is too small for this correction at these "
                               "lags. Use shorter ones, or another correction.");
        }
        return sumsOf(pairs, r.low, t.low);
    });
    plan.describe(outcome);
    warnOfWindowShape(request, plan.correction(), r.at(2.0 / 3), outcome);
    return sums;
}

Outcome orientation(const Request& request, bool timed) {
    Outcome outcome{{LagValues()}};
    const std::size_t sectors = sectorsParameter().countIn(request.settings);
    const Grid sums = sumsInRanges(
        request, timed,
        [&](const CorrectedPairs& pairs, double r1, double t1) { return sectorSums(pairs, r1, t1, sectors); },
        outcome);
    std::vector<double> shares(sums.values().begin(), sums.values().end());
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    std::ranges::for_each(shares, [&](double& share) { share = total > 0 ? share / total : undefined; });

    const Grid even = tabulated(sectors, [&](std::size_t k) { return double(k + 1) / double(sectors); });
    std::vector<double> angles(sectors);
    for (std::size_t k = 0; k < sectors; ++k) {
        angles[k] = 180 * double(k + 1) / double(sectors);
    }
    std::vector<double> cumulative(sectors);
    std::partial_sum(shares.begin(), shares.end(), cumulative.begin());
    outcome.values().axes = {{"angle", "Angle φ", "degrees", angles, Axis::Kind::Angle}};
    outcome.values().setEstimate(
        "Share of pairs up to φ", "",
        tabulated(sectors, [&](std::size_t k) { return cumulative[k] / cumulative.back(); }), even);
    outcome.values().layers.push_back({"share", "Share of pairs in the sector", "",
                                       tabulated(sectors, [&](std::size_t k) { return shares[k]; }),
                                       Layer::Role::Figure, Grid(sectors, 1, 1 / double(sectors))});
    outcome.values().layers.back().tested = true;
    outcome.reading = readShares(shares);
    return outcome;
}

const Parameter& angleBandwidthParameter() {
    static const Parameter declared{.name = "angle-bandwidth",
                                    .label = "Smoothing (degrees)",
                                    .kind = Parameter::Kind::Angle,
                                    .help = "The half-width of the Epanechnikov kernel over the directions.",
                                    .fallback = "15",
                                    .range = {2, 90}};
    return declared;
}

Outcome smoothedOrientation(const Request& request, bool timed) {
    constexpr std::size_t angles = 90;
    const double bandwidth = angleBandwidthParameter().numberIn(request.settings);
    Outcome outcome{{LagValues()}};
    const Grid sums = sumsInRanges(
        request, timed,
        [&](const CorrectedPairs& pairs, double r1, double t1) {
            return smoothedDirections(pairs, r1, t1, angles, bandwidth);
        },
        outcome);
    std::vector<double> degrees(angles + 1);
    for (std::size_t k = 0; k <= angles; ++k) {
        degrees[k] = 180 * double(k) / angles;
    }
    Tabulation& values = outcome.values();
    values.axes = {{"angle", "Direction from the x axis", "degrees", degrees, Axis::Kind::Plain}};
    values.setEstimate(
        "Density of directions", "per degree",
        tabulated(angles + 1, [&](std::size_t k) { return sums(k % angles, 0) / sums(angles, 0); }),
        Grid(angles + 1, 1, 1.0 / 180));
    const std::span<const double> density = values.estimate().values();
    const auto peak = std::ranges::max_element(density);
    outcome.reading = std::isnan(*peak)
                          ? noPairs
                          : "Pairs lie most often at about " + roundedText(degrees[peak - density.begin()]) +
                                "° anticlockwise from the x axis, " + roundedText(180 * *peak) +
                                " times as often as if no direction were favoured. " + notATest;
    return outcome;
}

std::vector<Parameter> orientationParameters(const Parameter& own = sectorsParameter(),
                                             const std::string& correction = "isotropic") {
    return concatenated({{rangeParameter(Dimension::Length), rangeParameter(Dimension::Time), own},
                         weightParameters(correction)});
}

/// Every sector has the pairs of the same ranges.
Shell sectorShell(const Outcome& outcome, std::size_t /*cell*/) {
    const auto rangeUsed = [&](Dimension dimension) {
        const Parameter parameter = rangeParameter(dimension);
        if (!outcome.settings.contains(parameter.name)) {
            return Interval{0, HUGE_VAL};
        }
        const std::vector<double> ends = parameter.numbersIn(outcome.settings, 2);
        return Interval{ends[0], ends[1]};
    };
    return {rangeUsed(Dimension::Length), rangeUsed(Dimension::Time)};
}

/// A sector starts at the angle before its own, and a kernel is centred on it.
CellPairs sectorPairs(const Method& /*method*/, const Request& request, const Outcome& outcome,
                      std::size_t cell) {
    const Pattern& pattern = request.cache.pattern();
    const std::vector<double>& angles = outcome.values().axes[0].values;
    const double bandwidth =
        parseNumber(settingOf(outcome.settings, angleBandwidthParameter().name)).value_or(0);
    const Interval sector{cell > 0 ? angles[cell - 1] : -1, angles[cell]};
    const Shell shell = sectorShell(outcome, cell);
    const double nearest = shell.distances.low + pattern.distanceRounding();
    PairWeights weights;
    weights.add([=, events = pattern.events()](Partners& batch) {
        for (std::size_t k = 0; k < batch.count; ++k) {
            const Point offset = events[batch.ranks[k]].place - batch.origin.place;
            const double degrees =
                std::fmod(std::atan2(offset.y, offset.x) * 180 / std::numbers::pi + 360, 180);
            const bool within = bandwidth > 0
                                    ? std::abs(std::remainder(degrees - sector.high, 180)) < bandwidth
                                    : degrees > sector.low && degrees <= sector.high;
            batch.weights[k] = within && batch.distances[k] > nearest ? 1 : 0;
        }
    });
    return collectPairs(request, shell, weights, {});
}

} // namespace

const std::vector<Method>& orientations() {
    static const std::vector<Method> declared{
        pairStatistic({.name = "orientation",
                       .label = "Orientation",
                       .heading = headings::direction,
                       .help = "Which directions the lines between near events take, as a rose.",
                       .parameters = orientationParameters(),
                       .compute = [](const Request& request) { return orientation(request, true); },
                       .pairs = {sectorShell, sectorPairs}}),
        pairStatistic(directionDensity(true))};
    return declared;
}

Method directionDensity(bool timed) {
    const std::vector<Parameter> parameters = orientationParameters(angleBandwidthParameter(), "translate");
    return {.name = timed ? "orientation-density" : "planar-orientation-density",
            .label = timed ? "Smoothed orientation" : "Planar smoothed orientation",
            .heading = headings::direction,
            .help = std::string("Which directions the lines between near ") + (timed ? "events" : "points") +
                    " take, as a smooth curve.",
            .parameters = timed ? parameters : withoutTimes(parameters),
            .compute = [timed](const Request& request) { return smoothedOrientation(request, timed); },
            .manual = "docs/statistics.md#orientation",
            .pairs = {sectorShell, sectorPairs}};
}

Method planarOrientation() {
    return {.name = "planar-orientation",
            .label = "Planar orientation",
            .heading = headings::places,
            .help = "Which directions the lines between near points take, as a rose.",
            .parameters = withoutTimes(orientationParameters()),
            .compute = [](const Request& request) { return orientation(request, false); },
            .pairs = {sectorShell, sectorPairs}};
}

} // namespace stipple
