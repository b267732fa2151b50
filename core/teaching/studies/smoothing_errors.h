#pragma once

// The mean integrated squared error (MISE) of a kernel estimate, against its bandwidth and kernel.

#include "core/teaching/studies/replicates.h"
#include "core/teaching/studies/study_report.h"

namespace stipple {

const std::vector<Parameter>& smoothingErrorParameters();

struct SmoothingChoices {
    /// Empty for a range about the statistic's own.
    std::vector<double> bandwidths;
    /// By their orders. Empty if none are to be compared.
    std::vector<std::string> kernels;

    /// Throws SettingError.
    static SmoothingChoices in(const Settings& options);
};

/// ∫(a − b)² over the lags of the result, where both are defined.
double integratedSquare(const Tabulation& over, const Grid& a, const Grid& b);

/// The MISE for each kernel, and its two parts for the first. The smoothing that varies is that in space, if
/// there is any. The replicates must have a truth.
std::vector<Exhibit> smoothingErrors(const StudyDesign& design, const Replicates& replicates,
                                     SmoothingChoices choices, const Task& task);

} // namespace stipple
