#include "core/methods/scan/scan_reading.h"

#include "core/analysis/spoken.h"
#include "core/base/text.h"
#include "core/data/maps/place_names.h"
#include "core/data/pattern_cache.h"

namespace stipple {
namespace {

const char* questionOf(ScanModel model) {
    return std::array{"Where and when do events exceed place and season?",
                      "Where do events exceed what the population explains?",
                      "Where are there more cases than the controls explain?"}
        .at(std::size_t(model));
}

/// "near Aachen, within 14 km, 3 to 17 May 2004: 12 events against 2.1 expected".
std::string descriptionOf(const Clusters::Cluster& cluster, const ScanData& data, const Units& units) {
    return cluster.where +
           (cluster.radius > 0 ? ", within " + spokenLag(cluster.radius, Dimension::Length, units.length, 2)
                               : ", at a single place") +
           (cluster.when.empty() ? "" : ", " + cluster.when) + ": " + roundedText(cluster.observed) + " " +
           data.noun + " against " + roundedText(cluster.expected, 2) + " expected";
}

void setEffect(const Clusters::Cluster& cluster, Gist& gist) {
    gist.effect = timesText(cluster.observed / cluster.expected) + " expected";
    gist.scale = cluster.where + (cluster.when.empty() ? "" : ", " + cluster.when);
}

void warnOfDuplicates(const Clusters& clusters, Outcome& outcome) {
    for (std::size_t k = 0; k < clusters.items.size(); ++k) {
        const Clusters::Cluster& cluster = clusters.items[k];
        const auto isOwn = [&](double edge) { return edge > cluster.times.low && edge < cluster.times.high; };
        if (clusters.standsOut(cluster) && cluster.radius == 0 && !clusters.stepEdges.empty() &&
            std::ranges::none_of(clusters.stepEdges, isOwn)) {
            outcome.warn("Cluster " + std::to_string(k + 1) +
                         " is at one place in one time step. Check that it is not one incident that was "
                         "entered several times.");
            return;
        }
    }
}

} // namespace

void nameClusters(const PatternCache& cache, Clusters& clusters) {
    for (Clusters::Cluster& cluster : clusters.items) {
        if (cluster.where.empty()) {
            cluster.centreInFile = cache.inFile({cluster.centre}).front();
            cluster.where = whereText(cache, cluster.centre);
        }
    }
}

void readScan(const ScanData& data, const Units& units, std::size_t replicates, Outcome& outcome) {
    const Clusters& clusters = *outcome.find<Clusters>();
    outcome.question = questionOf(data.model);
    if (clusters.items.empty()) {
        outcome.gist = {Gist::Evidence::None, "No cluster found"};
        outcome.reading = "No circle within the limits holds two or more " + data.noun +
                          " and more than expected. Allow larger circles or longer runs of time.";
        return;
    }
    const Clusters::Cluster& best = clusters.items.front();
    const std::string description = descriptionOf(best, data, units);
    const auto found = std::size_t(std::ranges::count_if(
        clusters.items, [&](const Clusters::Cluster& each) { return clusters.standsOut(each); }));
    const std::string p = " (p = " + roundedText(best.pValue, 2) + ").";
    outcome.gist = replicates == 0 ? Gist{Gist::Evidence::Untested, "Not yet tested"}
                                   : testedGist("cluster", best.pValue, replicates);
    if (replicates < 19) {
        outcome.reading = "The likeliest cluster is " + description +
                          ". It takes at least 19 simulations to tell whether chance explains it.";
    } else if (found == 0) {
        outcome.reading = "No cluster stands out from chance" + p + " The likeliest is " + description +
                          ". A search of so many circles often finds one as strong by chance.";
    } else {
        const std::size_t rest = clusters.items.size() - found;
        outcome.gist.verdict = found > 1 ? countText(found, "cluster") + " found" + p.substr(0, p.size() - 1)
                                         : outcome.gist.verdict;
        outcome.reading =
            "The clearest cluster is " + description + p +
            (found == 1  ? ""
             : rest == 0 ? " All " + std::to_string(found) + " that are listed stand out."
                         : " The first " + std::to_string(found) + " stand out.") +
            (rest > 0 ? " Chance explains the " +
                            std::string(rest > 1 ? "other " + std::to_string(rest) : "other") + "."
                      : "") +
            " A circle gives a cluster's rough extent, not its outline.";
    }
    if (!data.controlType.empty()) {
        outcome.reading += " The controls are the events of " + inQuotes(data.controlType) + ".";
    }
    if (replicates < 19 || found > 0) {
        setEffect(best, outcome.gist);
    }
    warnOfDuplicates(clusters, outcome);
}

void readReplay(const ScanData& data, const TimeSteps& steps, const Units& units, std::size_t scans,
                Outcome& outcome) {
    const Clusters& clusters = *outcome.find<Clusters>();
    const double falseAlarms = double(scans) * clusters.level;
    const std::string rule = " Each of " + countText(scans, "scan") +
                             " saw only the events up to its date, and raised a flag at p ≤ " +
                             roundedText(clusters.level, 2) + ". Chance alone would raise about " +
                             roundedText(falseAlarms, 2) + " flags.";
    outcome.question = "When would an outbreak first have been flagged?";
    const auto first = std::ranges::find_if(
        clusters.items, [&](const Clusters::Cluster& each) { return clusters.standsOut(each); });
    if (first == clusters.items.end() && outcome.interim) {
        outcome.gist = {Gist::Evidence::Untested, "No flag so far"};
        outcome.reading =
            "No flag has been raised so far, and the later dates are still to be scanned." + rule;
        return;
    }
    if (first == clusters.items.end()) {
        outcome.gist = {Gist::Evidence::None, "Never flagged"};
        outcome.reading = "No outbreak would have been flagged." + rule;
        return;
    }
    const std::size_t step = steps.stepOf(first->times.high - steps.length() / 1000);
    const std::string date = steps.textOf(step, step, units);
    outcome.gist = {falseAlarms < 0.15 ? Gist::Evidence::Found : Gist::Evidence::Doubtful,
                    "First flagged: " + date};
    setEffect(*first, outcome.gist);
    outcome.reading = "The first flag would have come with the events of " + date + ", for a cluster " +
                      descriptionOf(*first, data, units) + " (p = " + roundedText(first->pValue, 2) + ")." +
                      rule;
}

} // namespace stipple
