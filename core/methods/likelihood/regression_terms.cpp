#include "core/methods/likelihood/regression_terms.h"

#include "core/base/error.h"
#include "core/base/summaries.h"
#include "core/base/text.h"
#include "core/data/health.h"
#include "core/data/pattern_cache.h"
#include "core/data/source.h"
#include "core/io/text/record_reader.h"

#include <numbers>

namespace stipple {
namespace {

struct RegressionParameters {
    using Kind = Parameter::Kind;

    Parameter covariates{.name = "covariates",
                         .label = "Covariates",
                         .kind = Kind::Covariates,
                         .help =
                             "Files with commas between them: a raster, FILE#COLUMN for an attribute of "
                             "polygons, or any other GIS file for the distance to its features. By default "
                             "an example's own covariates are used; give none to leave them out."};
    Parameter curved{
        .name = "curved",
        .label = "Curved effects",
        .kind = Kind::Switch,
        .help =
            "Give each covariate a restricted cubic spline with four knots, in place of a straight line."};
    Parameter plane{.name = "plane",
                    .label = "Slope across the map",
                    .kind = Kind::Switch,
                    .help = "Add x and y as covariates."};
    Parameter perPerson{.name = "per-person",
                        .label = "Per person",
                        .kind = Kind::Switch,
                        .help =
                            "Take the population as an offset, so that the model gives the rate per person."};
    Parameter trend{.name = "trend",
                    .label = "Trend in time",
                    .kind = Kind::Switch,
                    .help = "Let the logarithm of the rate rise or fall steadily.",
                    .needsTimes = true};
    Parameter season{.name = "season",
                     .label = "Season",
                     .kind = Kind::Switch,
                     .help = "Add sines and cosines of the cycle.",
                     .needsTimes = true};
    Parameter weekdays{
        .name = "weekdays",
        .label = "Day of the week",
        .kind = Kind::Switch,
        .help = "Give each day of the week a factor of its own. Times without a unit are taken as days.",
        .needsTimes = true,
        .standsAlone = true};
    Parameter knots{.name = "knots",
                    .label = "Knots of the trend",
                    .kind = Kind::Number,
                    .help =
                        "With 3 or more, the trend is a restricted cubic spline with evenly spaced knots.",
                    .fallback = "2",
                    .range = {2, 30},
                    .advanced = true,
                    .whole = true,
                    .needsTimes = true};
    Parameter harmonics{.name = "harmonics",
                        .label = "Harmonics of the season",
                        .kind = Kind::Number,
                        .help = "How many pairs of sine and cosine shape the season.",
                        .fallback = "2",
                        .range = {1, 12},
                        .advanced = true,
                        .whole = true,
                        .needsTimes = true};
    Parameter cycle{.name = "cycle",
                    .label = "Cycle",
                    .kind = Kind::Number,
                    .help = "The length of the season. By default a year, if the times have a unit.",
                    .dimension = Dimension::Time,
                    .range = {1e-15, 1e15},
                    .advanced = true};
};

const RegressionParameters& declaredTerms() {
    static const RegressionParameters declared;
    return declared;
}

std::vector<std::string> builtInCovariates(const PatternCache& cache) {
    std::vector<std::string> items;
    std::ranges::for_each(cache.provenance().covariates, [&](const auto& each) {
        items.push_back(std::string(CovariateSource::examplePrefix) + each.first);
    });
    return items;
}

std::vector<std::string> covariatesAskedFor(const Request& request) {
    const std::string given = declaredTerms().covariates.valueIn(request.settings);
    return given.empty() ? builtInCovariates(request.cache) : covariatesIn(given);
}

/// Harrell's restricted cubic spline, which is straight beyond its outer knots. With two knots it is straight
/// throughout.
RegressionTerm splineTerm(Covariate variable, std::string noun, std::vector<double> knots, double origin) {
    knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
    RegressionTerm term{std::move(variable), std::move(noun),
                        knots.size() > 2 ? RegressionTerm::Shape::Curved : RegressionTerm::Shape::Linear};
    term.columns = {term.variable.name};
    for (std::size_t k = 2; k < knots.size(); ++k) {
        term.columns.push_back(term.variable.name + "_" + std::to_string(k));
    }
    term.basis = [knots, origin](double value) {
        std::vector<double> values{value - origin};
        const auto cube = [&](double knot) {
            return std::pow(std::max(value - knot, 0.0), 3) / std::pow(knots.back() - knots.front(), 2);
        };
        for (std::size_t k = 0; k + 2 < knots.size(); ++k) {
            const double last = knots.back();
            const double before = knots[knots.size() - 2];
            values.push_back(cube(knots[k]) -
                             (cube(before) * (last - knots[k]) - cube(last) * (before - knots[k])) /
                                 (last - before));
        }
        return values;
    };
    return term;
}

/// The commonest category in the window is the one that the others are compared with.
RegressionTerm categoryTerm(const Covariate& variable, const std::vector<double>& atNodes) {
    std::vector<double> present;
    for (std::size_t level = 0; level < variable.levels.size(); ++level) {
        if (std::ranges::count(atNodes, double(level)) > 0) {
            present.push_back(double(level));
        }
    }
    if (present.size() < 2) {
        throw DataError("The covariate " + inQuotes(variable.name) +
                            " has fewer than two categories in the study area. Leave it out.",
                        "covariates");
    }
    const auto commonest = std::ranges::max_element(
        present, {}, [&](double level) { return std::ranges::count(atNodes, level); });
    RegressionTerm term{variable, variable.name, RegressionTerm::Shape::Categories};
    term.baseline = variable.name + "=" + variable.levels[std::size_t(*commonest)];
    present.erase(commonest);
    std::ranges::for_each(present, [&](double level) {
        term.columns.push_back(variable.name + "=" + variable.levels[std::size_t(level)]);
    });
    term.basis = [present](double value) {
        std::vector<double> values;
        std::ranges::for_each(present, [&](double level) {
            values.push_back(std::isnan(value) ? value : value == level ? 1 : 0);
        });
        return values;
    };
    return term;
}

/// Rasters often fail to declare the code that stands for no value.
std::optional<double> undeclaredCodeIn(std::vector<double> values) {
    constexpr std::array codes{-99999.0, -32768.0, -32767.0, -9999.0, -999.0, 9999.0, 32767.0, 65535.0};
    const auto code = std::ranges::find_if(
        values, [&](double value) { return std::abs(value) > 1e30 || std::ranges::count(codes, value) > 0; });
    if (code == values.end()) {
        return std::nullopt;
    }
    const double found = *code;
    std::erase(values, found);
    const Interval rest = rangeOf(values);
    return rest.length() > 0 && std::max(rest.low - found, found - rest.high) > rest.length() / 2
               ? std::optional(found)
               : std::nullopt;
}

RegressionTerm termOf(Covariate variable, std::span<const Point> nodes, bool curved) {
    std::vector<double> values = curved || variable.unit.empty() ? variable.at(nodes) : std::vector<double>();
    if (!variable.levels.empty()) {
        return categoryTerm(variable, values);
    }
    const std::optional<double> code = undeclaredCodeIn(values);
    if (code) {
        std::ranges::replace(values, *code, undefined);
        variable.at = [at = variable.at, missing = *code](std::span<const Point> places) {
            std::vector<double> found = at(places);
            std::ranges::replace(found, missing, undefined);
            return found;
        };
    }
    std::vector<double> knots;
    for (const double share :
         !curved || rangeOf(values).empty() ? std::vector<double>() : std::vector{0.05, 0.35, 0.65, 0.95}) {
        knots.push_back(quantileOf(values, share));
    }
    RegressionTerm term =
        splineTerm(variable,
                   variable.unit.empty() || variable.name.size() == 1 ? variable.name
                                                                      : "the distance to " + variable.name,
                   knots, 0);
    term.missingCode = code;
    return term;
}

RegressionTerm seasonTerm(const Request& request, Interval period) {
    const RegressionParameters& all = declaredTerms();
    const std::optional<double> unit = secondsPer(request.cache.pattern().units().time);
    if (!unit && all.cycle.valueIn(request.settings).empty()) {
        throw SettingError(all.cycle.name,
                           "The times have no unit, so the length of a season is not known. Give it.");
    }
    const double cycle = all.cycle.valueIn(request.settings).empty() ? secondsPerYear / *unit
                                                                     : all.cycle.numberIn(request.settings);
    if (!Interval{0.8, 2000}.contains(period.length() / cycle)) {
        throw SettingError(all.cycle.name, "The period holds " + roundedText(period.length() / cycle, 2) +
                                               " cycles, and a season takes from 0.8 to 2,000. Give another "
                                               "cycle, or leave the season out.");
    }
    const std::size_t harmonics = all.harmonics.countIn(request.settings);
    if (cycle / double(harmonics) < 2.2 * request.cache.pattern().timeStep()) {
        throw SettingError(all.harmonics.name,
                           "The times are rounded to " + timeRoundingOf(request.cache.pattern()) +
                               ", which is too coarse for this season. " +
                               (cycle > 2.2 * request.cache.pattern().timeStep() ? "Use fewer harmonics."
                                                                                 : "Leave the season out."));
    }
    RegressionTerm term{.variable = {"season", {}},
                        .noun = "the season",
                        .shape = RegressionTerm::Shape::Curved,
                        .setting = all.season.name,
                        .shown = {period.low, period.low + cycle}};
    for (std::size_t k = 1; k <= harmonics; ++k) {
        term.columns.insert(term.columns.end(), {"cos_" + std::to_string(k), "sin_" + std::to_string(k)});
    }
    term.basis = [=](double time) {
        std::vector<double> values;
        for (std::size_t k = 1; k <= harmonics; ++k) {
            const double angle = 2 * std::numbers::pi * double(k) * (time - period.low) / cycle;
            values.insert(values.end(), {std::cos(angle), std::sin(angle)});
        }
        return values;
    };
    return term;
}

RegressionTerm weekdayTerm(const Pattern& pattern) {
    const double day = secondsPerDay / secondsPer(pattern.units().time).value_or(secondsPerDay);
    if (pattern.timeStep() > 1.001 * day || !Interval{14, 50'000}.contains(pattern.period().length() / day)) {
        throw SettingError(declaredTerms().weekdays.name,
                           "An effect of the day of the week needs times that are known to the day, and a "
                           "period of two weeks to a century. Leave it out.");
    }
    const bool dated = pattern.units().calendar.has_value();
    RegressionTerm term{{"weekday", {}}, "the day of the week", RegressionTerm::Shape::Categories};
    term.setting = declaredTerms().weekdays.name;
    term.baseline = dated ? "Monday" : "day_0";
    term.columns =
        dated ? std::vector<std::string>{"Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"}
              : std::vector<std::string>{"day_1", "day_2", "day_3", "day_4", "day_5", "day_6"};
    term.basis = [=](double time) {
        const double number = std::floor(time / day + 1e-9) + (dated ? 3 : 0); // 1970 began on a Thursday
        std::vector<double> values(7);
        values[std::size_t(number - 7 * std::floor(number / 7))] = 1;
        return std::vector(values.begin() + 1, values.end());
    };
    return term;
}

void addTermsInTime(const Request& request, Interval period, std::vector<RegressionTerm>& terms) {
    const RegressionParameters& all = declaredTerms();
    if (all.trend.isOnIn(request.settings)) {
        terms.push_back(splineTerm({"trend", {}, request.cache.pattern().units().time}, "time",
                                   cellCentres(period, all.knots.countIn(request.settings)), period.low));
        terms.back().setting = all.trend.name;
    }
    if (all.season.isOnIn(request.settings)) {
        terms.push_back(seasonTerm(request, period));
    }
    if (all.weekdays.isOnIn(request.settings)) {
        terms.push_back(weekdayTerm(request.cache.pattern()));
    }
}

} // namespace

std::vector<Parameter> regressionParameters() {
    const RegressionParameters& all = declaredTerms();
    const auto withSwitch = [](Parameter parameter, const Parameter& other) {
        parameter.whyIdle = [name = other.name](const Settings& settings) {
            return settingOf(settings, name) == "yes" ? "" : "It applies only with the " + name + ".";
        };
        return parameter;
    };
    return {all.covariates,
            all.curved,
            all.plane,
            all.perPerson,
            all.trend,
            all.season,
            all.weekdays,
            withSwitch(all.knots, all.trend),
            withSwitch(all.harmonics, all.season),
            withSwitch(all.cycle, all.season)};
}

void describeCovariates(const Request& request, Settings& used) {
    const std::string& name = declaredTerms().covariates.name;
    if (const std::vector<std::string> items = covariatesAskedFor(request); !items.empty()) {
        used[name] = listOf(items);
    }
    if (request.hints != nullptr) {
        request.hints->options[name] = builtInCovariates(request.cache);
    }
}

bool isPerPerson(const Request& request) {
    return declaredTerms().perPerson.isOnIn(request.settings);
}

std::vector<RegressionTerm> termsAskedFor(const Request& request, std::span<const Point> nodes,
                                          Interval period) {
    const RegressionParameters& all = declaredTerms();
    const PatternCache& cache = request.cache;

    std::vector<Covariate> variables;
    for (const std::string& item : covariatesAskedFor(request)) {
        const CovariateSource source = CovariateSource::of(item);
        const std::string key = item + versionOfFilesIn({{all.covariates.name, listOf({item})}});
        variables.push_back(
            *cache.frameMemo().get(key, [&] { return readCovariate(source, cache, request.task); }));
    }
    for (const auto& [name, part] : all.plane.isOnIn(request.settings)
                                        ? std::vector{std::pair{"x", &Point::x}, {"y", &Point::y}}
                                        : std::vector<std::pair<const char*, double Point::*>>()) {
        variables.push_back({name,
                             [part = part](std::span<const Point> places) {
                                 std::vector<double> values;
                                 std::ranges::transform(places, std::back_inserter(values), part);
                                 return values;
                             },
                             cache.pattern().units().length});
    }
    std::vector<RegressionTerm> terms;
    for (Covariate& variable : variables) {
        while (variable.name == "intercept" ||
               std::ranges::count(terms, variable.name,
                                  [](const RegressionTerm& term) { return term.variable.name; }) > 0) {
            variable.name += "'";
        }
        terms.push_back(termOf(variable, nodes, all.curved.isOnIn(request.settings)));
    }
    if (cache.pattern().hasTimes()) {
        addTermsInTime(request, period, terms);
    }
    return terms;
}

} // namespace stipple
