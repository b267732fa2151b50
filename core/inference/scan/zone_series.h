#pragma once

#include "core/inference/scan/cylinder_search.h"

namespace stipple {

/// The cases and controls of one zone by time step, and the search among its runs of steps.
class ZoneSeries {
public:
    struct Run {
        std::size_t firstStep;
        std::size_t lastStep;
        double observed;
        double expected;
    };

    explicit ZoneSeries(const ScanDesign& design);

    void addCases(std::span<const Tally::Entry> entries) { add(entries, &Step::cases); }
    void addControls(std::span<const Tally::Entry> entries) { add(entries, &Step::controls); }
    void removeCases(std::span<const Tally::Entry> entries);
    void clear();

    // These take the zone's share of the locations' weight.
    /// False only if no run, however long, reaches any of the lines. It takes one pass over the steps that
    /// have anything.
    bool mayReach(const CriticalLines& lines, double share) const;
    /// Visits each allowed run that begins and ends with a case and reaches one of the lines, until the visit
    /// returns true. The lines may rise meanwhile.
    bool anyRun(const CriticalLines& lines, double share, const std::function<bool(const Run&)>& visit);

private:
    struct Step {
        std::int32_t cases = 0;
        std::int32_t controls = 0;
    };
    /// A step with cases, and the sums over the zone before it and through it.
    struct End {
        std::size_t step;
        double casesBefore;
        double casesThrough;
        double expectedBefore;
        double expectedThrough;
    };
    /// A range of indices among the ends, with both limits included.
    struct Choices {
        std::size_t low;
        std::size_t high;
    };

    void add(std::span<const Tally::Entry> entries, std::int32_t Step::*kind) {
        for (const Tally::Entry entry : entries) {
            steps_[entry.step].*kind += entry.count;
            occupied_[entry.step / 64] |= std::uint64_t(1) << (entry.step % 64);
        }
    }
    template <class Visit>
    void forEachOccupied(const Visit& visit) const;
    /// The factor that turns a run's share of the time into its expected cases.
    double expectedOverall(double share) const {
        return perMember_ > 0 ? 0 : share * design_.likelihood.cases;
    }
    bool anyRunBetween(Choices starts, Choices ends, const CriticalLines& lines,
                       const std::function<bool(const Run&)>& visit) const;

    const ScanDesign& design_;
    /// The cases that the Bernoulli model expects for each case or control, and otherwise 0.
    double perMember_;
    std::vector<Step> steps_;
    /// A bit for each step.
    std::vector<std::uint64_t> occupied_;
    std::vector<End> ends_;
};

} // namespace stipple
