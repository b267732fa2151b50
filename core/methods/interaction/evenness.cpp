#include "core/methods/interaction/evenness.h"

#include "core/analysis/spoken.h"
#include "core/base/text.h"
#include "core/inference/quadrats.h"
#include "core/inference/time_profile.h"

namespace stipple {
namespace {

constexpr double mostQuadrats = 2500;
constexpr std::size_t fewestEventsToJudge = 20;
constexpr const char* unevenVerdict = "uneven";

std::string howMuchMore(double ratio) {
    return std::isfinite(ratio) ? timesText(ratio) + " as common" : "common";
}

std::string cycleText(const TimeProfile::Cycle& cycle, const std::string& busiest,
                      const std::string& quietest) {
    return "Events are " + howMuchMore(cycle.ratio) + " " + busiest +
           (std::isfinite(cycle.ratio) ? " as " : " and absent ") + quietest + ".";
}

std::string seasonText(const TimeProfile::Cycle& season, bool dated) {
    constexpr std::array months{"January", "February", "March",     "April",   "May",      "June",
                                "July",    "August",   "September", "October", "November", "December"};
    return dated ? cycleText(season, std::string("around ") + months.at(season.busiest),
                             std::string("around ") + months.at(season.quietest))
                 : cycleText(season, "in the busiest season of the year", "in the quietest");
}

std::string weekdayText(const TimeProfile::Cycle& week, bool dated) {
    constexpr std::array days{"Mondays", "Tuesdays",  "Wednesdays", "Thursdays",
                              "Fridays", "Saturdays", "Sundays"};
    return dated ? cycleText(week, std::string("on ") + days.at(week.busiest),
                             std::string("on ") + days.at(week.quietest))
                 : cycleText(week, "on the busiest day of the week", "on the quietest");
}

std::string trendText(double ratio) {
    if (!(ratio > 0) || std::isinf(ratio)) {
        return ratio > 0 ? "The rate rises over the period." : "The rate falls over the period.";
    }
    return "Events are " + timesText(ratio) + " as common late in the period as early.";
}

std::string burstText(const Pattern& pattern, Interval burst) {
    const Units& units = pattern.units();
    const std::string start =
        units.calendar ? units.calendar->text(burst.low).substr(0, 10) : "t = " + roundedText(burst.low, 6);
    return "Three quarters of the events fall within " +
           spokenLag(burst.length() + pattern.timeStep(), Dimension::Time, units.time) + " from " + start +
           ", which is " +
           roundedText(100 * (burst.length() + pattern.timeStep()) / pattern.period().length(), 2) +
           "% of the period.";
}

} // namespace

Verdicts::Item evennessOfPlaces(const Pattern& pattern) {
    const Quadrats quadrats(pattern, mostQuadrats);
    // A small pattern has few quadrats, and its clusters may be much finer than they are.
    const Quadrats fine(pattern, mostQuadrats, 2);
    const double coarseP = 2 * quadrats.pValue(); // the two grids share the level
    const double p = std::min({coarseP, 2 * fine.pValue(), 1.0});
    const std::string fineSide = spokenLag(fine.side, Dimension::Length, pattern.units().length, 2);
    Verdicts::Item item{"places", "Are the places uneven?", "even", {}, {{"p_value", p}}};
    if (coarseP <= 0.01) {
        const double share = quadrats.shareHoldingHalf();
        item.verdict = unevenVerdict;
        item.figures.emplace_back("share_holding_half", share);
        item.reading = "The places are uneven: half of the events lie in " + roundedText(100 * share, 2) +
                       "% of the " + (pattern.isOnSphere() ? "globe." : "study area.");
    } else if (p <= 0.01) {
        item.verdict = unevenVerdict;
        item.reading =
            "The places are uneven in squares of side " + fineSide + ", though not clearly in larger ones.";
    } else if (pattern.events().size() < fewestEventsToJudge) {
        item.reading = "There are too few events to tell whether the places are uneven.";
    } else {
        item.reading = "The places look even, down to squares of side " + fineSide + ".";
    }
    return item;
}

Verdicts::Item evennessOfTimes(const Pattern& pattern) {
    const TimeProfile profile = timeProfileOf(pattern);
    const bool dated = pattern.units().calendar.has_value();
    Verdicts::Item item{"times",
                        "Are the times uneven?",
                        profile.isEven() ? "even" : unevenVerdict,
                        {},
                        {{"p_value", profile.pValue}}};
    std::vector<std::string> sentences;
    if (profile.burst) {
        sentences.push_back(burstText(pattern, *profile.burst));
        item.figures.emplace_back("burst_share", profile.burst->length() / pattern.period().length());
    }
    if (profile.trend) {
        sentences.push_back(trendText(*profile.trend));
        item.figures.emplace_back("trend_ratio", *profile.trend);
    }
    if (profile.season) {
        sentences.push_back(seasonText(*profile.season, dated));
        item.figures.emplace_back("season_ratio", profile.season->ratio);
    }
    if (profile.weekday) {
        sentences.push_back(weekdayText(*profile.weekday, dated));
        item.figures.emplace_back("weekday_ratio", profile.weekday->ratio);
    }
    item.reading = !sentences.empty()  ? "The times are uneven. " + joined(sentences, " ")
                   : !profile.isEven() ? "The times are uneven: some stretches are busier than others."
                   : pattern.events().size() < fewestEventsToJudge
                       ? "There are too few events to tell whether the times are uneven."
                       : "The times look even over the period.";
    return item;
}

bool isUneven(const Pattern& pattern) {
    return evennessOfPlaces(pattern).verdict == unevenVerdict ||
           (pattern.hasTimes() && !timeProfileOf(pattern).isEven());
}

} // namespace stipple
