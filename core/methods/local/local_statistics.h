#pragma once

#include "core/analysis/finding.h"

namespace stipple {

/// The mean surface of some events, against that of all.
const std::vector<Method>& localStatistics();

/// The local form of a statistic, which may be that one itself, or else the local product density.
const Method& localFormOf(const Method& statistic);

/// Completes the declaration of a method that gives each event a value from a local statistic. It gains the
/// setting "statistic", which comes first, and the settings of that statistic, which come last.
Method eventMethod(Method method);

/// The local statistic that the settings of such a method choose.
const Method& chosenStatistic(const Settings& settings);

/// The parameters of a method of single events, without those that it takes from its statistic.
std::vector<Parameter> ownParametersOf(const Method& method);

/// The settings of the methods of single events, with a pattern's scale and null unless they have their own.
Settings withPatternChoices(Settings own, const std::string& scale, const Comparison& comparison);

/// The analysis for a method of single events that accompanies another analysis. A method that works on a
/// local statistic takes the other analysis's local form and settings, or else the local product density and
/// its weights. Any other method takes the settings that the two share. From `own` it takes the scale and its
/// own parameters.
Analysis eventAnalysis(const Method& method, const Analysis& beside, const Settings& own);

/// The setting by which a method of single events is told which cell of a surface to look at.
const Parameter& cellLagParameter(Dimension dimension);

/// Whether it has those settings, which the window fills from the cell that is held.
inline bool followsHeldCell(const Method& method) {
    return method.find(cellLagParameter(Dimension::Length).name) != nullptr;
}

} // namespace stipple
