#pragma once

#include "core/analysis/finding.h"
#include "core/data/dataset.h"

namespace stipple {

struct ReportFigure {
    /// As it is shown, in CSS pixels.
    static constexpr int width = 600;
    static constexpr int height = 440;

    std::string caption;
    /// A PNG, in base 64.
    std::string picture;
};

/// One page of HTML that needs no other file: the data, the figures, the readings and the methods of these
/// findings of one pattern. The first is the main one. `command` may be empty.
std::string reportOf(const Dataset& dataset, const std::vector<Finding>& findings,
                     const std::vector<ReportFigure>& figures, const std::string& command);

} // namespace stipple
