#pragma once

#include "core/analysis/outcome.h"
#include "core/geometry/window_cells.h"
#include "core/methods/likelihood/separable_rate.h"

namespace stipple {

// The curves and maps by which a fit by likelihood is checked.

/// A curve with the band that reaches so far to each side of it, or of zero.
LagValues bandedCurve(Axis axis, const std::string& label, const std::vector<double>& values,
                      const std::vector<Interval>& band);

/// The background's expected events from the start of the period up to each of these ascending times.
std::vector<double> expectedUntil(const SeparableRate& rate, double start, const std::vector<double>& times);

/// The times at which rescaledTimes() needs the expected counts. None splits the events of a rounded time.
std::vector<double> checkingTimes(const Pattern& pattern);

/// The cumulative number of events less the number expected. If the fit is right, the rescaled times are a
/// unit-rate Poisson process, and the curve stays within Kolmogorov's band. Warns if it does not.
LagValues rescaledTimes(const Pattern& pattern, std::span<const Event> events,
                        const std::vector<double>& expected, Outcome& outcome);

/// Builds a fit's maps from numbers of events in cells.
class FitMaps {
public:
    explicit FitMaps(const Pattern& pattern);

    /// Each of the events counts as `weight`.
    std::vector<double> countsOf(std::span<const Event> events, double weight = 1) const;
    /// The counts of a rate's map, scaled to this total.
    std::vector<double> countsOf(const SeparableRate& rate, double total) const;

    /// As events per area, smoothed over about a cell if the counts are from a simulation.
    void addRate(const std::string& name, const std::string& label, const std::vector<double>& counts,
                 bool simulated);
    /// The smoothed excess of the events, in something like standard deviations.
    void addResidual(std::span<const Event> events, const std::vector<double>& expected);

    const MapField& field() const { return field_; }

private:
    std::vector<double> smoothed(const std::vector<double>& counts, double sigmaInCells) const;
    Grid gridOf(const std::function<double(std::size_t)>& valueOf) const;

    WindowCells cells_;
    std::string rateUnit_;
    MapField field_;
};

} // namespace stipple
