#include "core/inference/scan/cylinder_search.h"

#include "core/base/parallel.h"
#include "core/inference/scan/zone_series.h"

#include <numeric>

namespace stipple {
namespace {

/// Statistics that differ by less than this share are tied.
constexpr double tieTolerance = 1e-9;

std::vector<Observation> countingSorted(std::span<const Observation> observations,
                                        std::uint32_t Observation::*key, std::size_t keys) {
    std::vector<std::size_t> starts(keys + 1);
    std::ranges::for_each(observations, [&](const Observation& each) { ++starts[each.*key + 1]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<Observation> sorted(observations.size());
    std::ranges::for_each(observations, [&](const Observation& each) { sorted[starts[each.*key]++] = each; });
    return sorted;
}

/// Whether the first of two tied cylinders is the one to report.
using TieBreak = std::function<bool(const Cylinder&, const Cylinder&)>;

bool isBetter(const Cylinder& a, const Cylinder& b, const TieBreak& winsTie) {
    return a.statistic > b.statistic * (1 + tieTolerance) ||
           (winsTie && b.statistic > 0 && a.statistic >= b.statistic * (1 - tieTolerance) && winsTie(a, b));
}

/// Finds the best cylinder by branch and bound. The zones about a centre are taken in blocks: none in a block
/// can do better than one with the cases of its largest and the expectation of its smallest, and few blocks
/// survive that test.
class CylinderSearch {
public:
    /// Zones that include a `taken` location are left out. `taken` may be empty.
    CylinderSearch(const ScanDesign& design, const Tally& cases, const Tally& controls,
                   const std::vector<bool>& taken, TieBreak winsTie)
        : design_(design), cases_(cases), controls_(controls), taken_(taken), winsTie_(std::move(winsTie)),
          series_(design), leastExpected_(leastExpected(design)) {
        drawLines();
    }

    const Cylinder& best() const { return best_; }

    void requireMoreThan(double statistic) {
        if (statistic > best_.statistic) {
            best_ = {.statistic = statistic};
            drawLines();
        }
    }

    void searchAbout(std::size_t centre, std::span<const Zones::Member> members) {
        centre_ = centre;
        members_ = members;
        controlsAdded_ = 0;
        listZones();
        for (std::size_t first = 0, last = 0; first < zones_.size(); first = ++last) {
            // A count varies by about its square root, and a block of zones may add about that many expected
            // cases.
            const double share = zones_[first].share;
            const double reach = share + 0.6 * std::sqrt(best_.statistic * share / design_.likelihood.cases);
            while (last + 1 < zones_.size() && zones_[last + 1].share <= reach) {
                ++last;
            }
            searchBlock(first, last);
        }
        series_.clear();
    }

private:
    struct Zone {
        std::size_t size;
        double share;
    };

    static double leastExpected(const ScanDesign& design) {
        double location = 1;
        double step = 1;
        std::ranges::for_each(design.locationShares, [&](double share) {
            location = share > 0 ? std::min(location, share) : location;
        });
        for (std::size_t k = 0; k < design.steps(); ++k) {
            const double share = design.sharesBefore[k + 1] - design.sharesBefore[k];
            step = share > 0 ? std::min(step, share) : step;
        }
        return design.likelihood.controls > 0
                   ? design.likelihood.cases / (design.likelihood.cases + design.likelihood.controls)
                   : design.likelihood.cases * location * step;
    }

    void drawLines() {
        linesAt_ = best_.statistic;
        lines_ = CriticalLines(design_.likelihood, linesAt_ * (1 - 1e-6), leastExpected_);
    }

    void listZones() {
        zones_.clear();
        double share = 0;
        for (std::size_t k = 0; k < members_.size() && (taken_.empty() || !taken_[members_[k].location]);
             ++k) {
            share += design_.locationShares[members_[k].location];
            if (members_[k].closesZone != 0) {
                zones_.push_back({k + 1, share});
            }
        }
    }

    /// On entry the series holds the cases of the zones before `first`, and on return it holds those up to
    /// `last`.
    void searchBlock(std::size_t first, std::size_t last) {
        for (; design_.likelihood.controls > 0 && controlsAdded_ < zones_[first].size; ++controlsAdded_) {
            series_.addControls(controls_.at(members_[controlsAdded_].location));
        }
        const std::span<const Zones::Member> added =
            members_.first(zones_[last].size).subspan(first == 0 ? 0 : zones_[first - 1].size);
        std::ranges::for_each(added,
                              [this](Zones::Member member) { series_.addCases(cases_.at(member.location)); });
        if (!series_.mayReach(lines_, zones_[first].share)) {
            return;
        }
        if (first == last) {
            searchRuns(zones_[first]);
            return;
        }
        // The quick test allows runs of any length, so it rules little out if only short runs are allowed.
        // With a single time step the exact test is just as quick.
        const auto reaches = [this](const ZoneSeries::Run& run) {
            return design_.likelihood(run.observed, run.expected) >= linesAt_ * (1 - 1e-6);
        };
        if ((3 * design_.longestRun < design_.steps() || design_.steps() == 1) &&
            !series_.anyRun(lines_, zones_[first].share, reaches)) {
            return;
        }
        std::ranges::for_each(
            added, [this](Zones::Member member) { series_.removeCases(cases_.at(member.location)); });
        searchBlock(first, (first + last) / 2);
        searchBlock((first + last) / 2 + 1, last);
    }

    void searchRuns(const Zone& zone) {
        series_.anyRun(lines_, zone.share, [&](const ZoneSeries::Run& run) {
            const Cylinder found{centre_,
                                 zone.size,
                                 run.firstStep,
                                 run.lastStep,
                                 run.observed,
                                 run.expected,
                                 design_.likelihood(run.observed, run.expected)};
            if (isBetter(found, best_, winsTie_)) {
                best_ = found;
                if (best_.statistic > 1.02 * linesAt_) {
                    drawLines();
                }
            }
            return false;
        });
    }

    const ScanDesign& design_;
    const Tally& cases_;
    const Tally& controls_;
    const std::vector<bool>& taken_;
    TieBreak winsTie_;
    ZoneSeries series_;
    double leastExpected_;
    Cylinder best_;
    CriticalLines lines_;
    double linesAt_ = 0;

    std::size_t centre_ = 0;
    std::span<const Zones::Member> members_;
    std::vector<Zone> zones_;
    std::size_t controlsAdded_ = 0;
};

} // namespace

Tally::Tally(std::span<const Observation> observations, std::size_t locations, std::size_t steps,
             std::size_t firstStep)
    : starts_(locations + 1) {
    std::uint32_t last = 0;
    for (const Observation each : countingSorted(countingSorted(observations, &Observation::step, steps),
                                                 &Observation::location, locations)) {
        if (each.step < firstStep) {
            continue;
        }
        if (entries_.empty() || each.location != last || each.step != entries_.back().step) {
            entries_.push_back({each.step, 0});
            ++starts_[each.location + 1];
            last = each.location;
        }
        ++entries_.back().count;
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
}

double greatestStatistic(const ScanDesign& design, const Zones& zones, const Tally& cases,
                         const Tally& controls, std::span<const double> compared, const Task& task) {
    const std::vector<bool> none;
    CylinderSearch search(design, cases, controls, none, {});
    double greatest = 0;
    for (std::size_t centre = 0; centre < zones.centres() && !compared.empty(); ++centre) {
        task.check();
        search.requireMoreThan(compared.front() * (1 - 1e-6));
        search.searchAbout(centre, zones.about(centre));
        greatest = search.best().size > 0 ? search.best().statistic : greatest;
        compared = {std::ranges::upper_bound(compared, greatest), compared.end()};
    }
    return greatest;
}

std::vector<Cylinder> likeliestCylinders(const ScanDesign& design, const Zones& zones, const Tally& cases,
                                         const Tally& controls, std::size_t most,
                                         const std::function<double(const Cylinder&)>& radiusOf,
                                         const Task& task) {
    const TieBreak winsTie = [&](const Cylinder& a, const Cylinder& b) {
        const auto order = [&](const Cylinder& own) {
            return std::tuple(radiusOf(own), own.lastStep - own.firstStep, own.centre, own.firstStep);
        };
        return order(a) < order(b);
    };
    std::vector<Cylinder> found;
    std::vector<bool> taken(zones.centres());
    while (found.size() < most) {
        std::vector<Cylinder> bests(threadCount());
        const auto searchPart = [&](std::size_t part) {
            CylinderSearch search(design, cases, controls, taken, winsTie);
            for (std::size_t centre = part; centre < zones.centres(); centre += bests.size()) {
                task.check();
                search.searchAbout(centre, zones.about(centre));
            }
            bests[part] = search.best();
        };
        forEachInTurn(bests.size(), searchPart, {}, task.quiet());
        Cylinder best;
        std::ranges::for_each(
            bests, [&](const Cylinder& each) { best = isBetter(each, best, winsTie) ? each : best; });
        if (best.statistic == 0) {
            break;
        }
        found.push_back(best);
        std::ranges::for_each(zones.about(best.centre).first(best.size),
                              [&](Zones::Member member) { taken[member.location] = true; });
    }
    return found;
}

} // namespace stipple
