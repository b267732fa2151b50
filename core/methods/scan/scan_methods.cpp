#include "core/methods/scan/scan_methods.h"

#include "core/analysis/monte_carlo.h"
#include "core/analysis/spoken.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/inference/permutation.h"
#include "core/methods/scan/replay.h"
#include "core/methods/scan/scan_parameters.h"
#include "core/methods/scan/scan_reading.h"
#include "core/methods/types/two_types.h"

namespace stipple {
namespace {

/// With so many members of zones, 999 replicates take well under a minute on two cores.
constexpr double usualMembers = 2e6;

/// When the dates are whole months, 30 days is taken to mean a month and 365 days a year.
double durationIn(const Parameter& parameter, const Request& request) {
    const Pattern& pattern = request.cache.pattern();
    const double given = parameter.numberIn(request.settings);
    if (!pattern.units().calendar || !pattern.units().calendar->evenMonths) {
        return given;
    }
    const double month = secondsPerMonth / pattern.units().calendar->secondsPerUnit;
    const double whole = month * std::round(given / month);
    return std::abs(whole - given) <= 0.085 * given ? whole : given;
}

TimeSteps stepsOf(const Request& request, ScanModel model, Outcome& outcome) {
    const ScanParameters& all = scanParameters();
    const Pattern& pattern = request.cache.pattern();
    const bool needsSteps = model == ScanModel::Permutation || isProspective(request.settings);
    if (!pattern.hasTimes() || (model != ScanModel::Permutation && isOverSpace(request.settings))) {
        return TimeSteps(pattern);
    }
    const double length = all.timeStep.valueIn(request.settings).empty() ? TimeSteps::usualLength(pattern)
                                                                         : durationIn(all.timeStep, request);
    outcome.settings[all.timeStep.name] = exactText(length);
    TimeSteps steps(pattern, length, isProspective(request.settings));
    if (needsSteps &&
        steps.stepOf(pattern.events().front().time) == steps.stepOf(pattern.events().back().time)) {
        throw DataError("All the events are in one time step, so no time can stand out from another. Give a "
                        "shorter step, or scan places alone against a population or controls.",
                        all.timeStep.name);
    }
    const double ratio = pattern.timeStep() > 0 ? length / pattern.timeStep() : HUGE_VAL;
    if ((model == ScanModel::Poisson || pattern.units().calendar) && ratio < 100 &&
        std::abs(ratio - std::round(ratio)) > 1e-6) {
        throw SettingError(all.timeStep.name, "The times are rounded, so steps of that length would differ "
                                              "in how many events they can hold. Give a multiple of " +
                                                  roundedText(pattern.timeStep(), 6) + ".");
    }
    return steps;
}

ScanLimits limitsOf(const Request& request, const TimeSteps& steps) {
    const ScanParameters& all = scanParameters();
    const Settings& settings = request.settings;
    ScanLimits limits{.zones = {all.maxShare.numberIn(settings), all.maxRadius.valueIn(settings).empty()
                                                                     ? HUGE_VAL
                                                                     : all.maxRadius.numberIn(settings)},
                      .prospective = steps.count() > 1 && isProspective(settings),
                      .memberBudget = all.centres.choiceIn(settings) == "all" ? HUGE_VAL : usualMembers,
                      .searches = shufflesParameter().countIn(settings) + 1};
    if (steps.count() > 1 && !all.maxDuration.valueIn(settings).empty()) {
        limits.longestRun = std::size_t(
            std::min(durationIn(all.maxDuration, request) / steps.length() + 1e-6, double(steps.count())));
        if (limits.longestRun == 0) {
            throw SettingError(all.maxDuration.name, "That is less than one time step, which is " +
                                                         roundedText(steps.length()) +
                                                         ". Allow longer clusters, or give a shorter step.");
        }
    }
    return limits;
}

std::vector<int> weekdaysOf(const Pattern& pattern) {
    const double unit = secondsPer(pattern.units().time).value_or(secondsPerDay);
    std::vector<int> days;
    for (const Event& event : pattern.events()) {
        const double day = std::floor(event.time * unit / secondsPerDay + 1e-9);
        days.push_back(int(day - 7 * std::floor(day / 7)));
    }
    return days;
}

Outcome withPValues(Outcome outcome, Clusters clusters, const ScanData& data, const Units& units,
                    std::span<const double> maxima) {
    for (Clusters::Cluster& cluster : clusters.items) {
        cluster.pValue = maxima.empty() ? undefined : upperPValue(cluster.statistic, maxima);
    }
    outcome.furtherFigures = {{"p_value", clusters.items.empty() ? 1 : clusters.items.front().pValue},
                              {"simulations", double(maxima.size())}};
    outcome.parts = {std::move(clusters)};
    readScan(data, units, maxima.size(), outcome);
    return outcome;
}

void addRecurrence(const TimeSteps& steps, const Units& units, Outcome& outcome) {
    const double interval = steps.length() / outcome.figure("p_value");
    outcome.furtherFigures.emplace_back("recurrence_interval", interval);
    outcome.reading += " Only clusters that last to the end of the period count. With a scan at every time "
                       "step, chance gives one as clear once in " +
                       spokenLag(interval, Dimension::Time, units.time, 2) + ".";
}

Outcome scanWith(const Request& request, ScanModel model) {
    const ScanParameters& all = scanParameters();
    const Pattern& pattern = request.cache.pattern();
    Outcome outcome;
    const TimeSteps steps = stepsOf(request, model, outcome);
    const ScanLimits limits = limitsOf(request, steps);
    ScanData data = scanDataOf(request, model, steps, outcome);
    if (model == ScanModel::Permutation && all.weekdays.isOnIn(request.settings)) {
        data.strata = weekdaysOf(pattern);
    }
    if (limits.prospective && all.replay.isOnIn(request.settings)) {
        replayScans(request, data, steps, limits, outcome);
        return outcome;
    }
    request.task.report("Scanning", 0);
    const Scan scan(pattern, data, steps, steps.count(), limits, request.task);
    if (steps.count() > 1) {
        outcome.settings[all.maxDuration.name] = exactText(double(scan.longestRun()) * steps.length());
    }
    if (std::isfinite(scan.thinnedFrom())) {
        outcome.warn(
            "To save time, circles of more than " + countText(std::size_t(scan.thinnedFrom()), "place") +
            " were tried about only some of the centres, with fewer centres for larger circles. The p-values "
            "allow for that. To try all, choose every centre, or allow smaller circles.");
    }
    Clusters clusters{scan.clusters(all.clusters.countIn(request.settings), request.task),
                      steps.count() > 1 ? steps.edges() : std::vector<double>()};
    nameClusters(request.cache, clusters);
    std::function<void(std::span<const double>)> show;
    if (request.show) {
        show = [&](std::span<const double> maxima) {
            Outcome soFar = withPValues(outcome, clusters, data, pattern.units(), maxima);
            soFar.preview = soFar.interim = true;
            request.show(std::move(soFar));
        };
        show({});
    }
    const RandomStream random = testStream(request.settings);
    std::vector<double> compared;
    std::ranges::transform(clusters.items, std::back_inserter(compared), &Clusters::Cluster::statistic);
    std::ranges::sort(compared);
    const std::vector<double> maxima = replicated(
        shufflesParameter().countIn(request.settings),
        [&](std::size_t k) { return scan.replicate(random.branch(k), compared, request.task.quiet()); },
        request.task, show);
    outcome = withPValues(outcome, clusters, data, pattern.units(), maxima);
    if (limits.prospective) {
        addRecurrence(steps, pattern.units(), outcome);
    }
    return outcome;
}

Method scanMethod(Method method, ScanModel model, const std::string& nullText) {
    method.parameters = scanParameters().of(model);
    method.compute = [model](const Request& request) { return scanWith(request, model); };
    method.gives = PartKind::Clusters;
    method.verb = Verb::Scan;
    method.manual = "docs/clusters.md";
    method.domain = model == ScanModel::Permutation ? Domain::Timed : Domain::Any;
    method.needsTypes = method.comparesWithControls = model == ScanModel::Bernoulli;
    method.needsPopulation = model == ScanModel::Poisson;
    method.keywords = "find clusters scan statistic SaTScan Kulldorff outbreak detection surveillance "
                      "prospective replay where when";
    method.procedure = "Circles of many sizes were tried about each place, with every allowed run of time "
                       "steps, and ranked by their likelihood ratio. The p-value of a cluster compares it "
                       "with the best of each simulation, in which " +
                       nullText + ", so it allows for the search.";
    return method;
}

} // namespace

const std::vector<Method>& scanMethods() {
    constexpr const char* kulldorff = "Kulldorff (1997). A spatial scan statistic. Communications in "
                                      "Statistics: Theory and Methods 26, 1481–1496.";
    static const std::vector<Method> declared{
        scanMethod({.name = "scan-permutation",
                    .label = "Clusters in space and time",
                    .heading = headings::where,
                    .help = "Where and when there are more events than place and season explain.",
                    .parameters = {},
                    .compute = {},
                    .references =
                        {"Kulldorff, Heffernan, Hartman, Assunção and Mostashari (2005). A space-time "
                         "permutation scan statistic for disease outbreak detection. PLoS Medicine 2, e59."},
                    .common = 2},
                   ScanModel::Permutation, "the times were shuffled among the places"),
        scanMethod({.name = "scan-poisson",
                    .label = "Clusters against a population",
                    .heading = headings::where,
                    .help = "Where, and when, there are more events than the number of people explains.",
                    .parameters = {},
                    .compute = {},
                    .references = {kulldorff}},
                   ScanModel::Poisson, "as many events were spread over the population and the period"),
        scanMethod({.name = "scan-bernoulli",
                    .label = "Clusters against controls",
                    .heading = headings::where,
                    .help = "Where, and when, cases are commoner than the controls explain.",
                    .parameters = {},
                    .compute = {},
                    .references = {kulldorff}},
                   ScanModel::Bernoulli, "the labels of cases and controls were shuffled")};
    return declared;
}

const Method& scanFor(const PatternCache& cache) {
    const ScanModel model = cache.provenance().population ? ScanModel::Poisson
                            : controlsColumn(cache.provenance()) || !cache.pattern().hasTimes()
                                ? ScanModel::Bernoulli
                                : ScanModel::Permutation;
    return scanMethods()[std::size_t(model)];
}

} // namespace stipple
