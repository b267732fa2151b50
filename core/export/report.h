#pragma once

#include "core/project/project.h"

namespace stipple {

struct ReportFigure {
    /// As it is shown, in CSS pixels.
    static constexpr int width = 600;
    static constexpr int height = 440;

    std::string caption;
    /// A PNG, in base 64.
    std::string picture;
};

/// One page of HTML that needs no other file: the data, the figures, the reading and the methods. `local` is
/// the summary of what the events are coloured by, or null, and `command` may be empty.
std::string reportOf(const ProjectPattern& pattern, const Result& result, const Result* local,
                     const std::vector<ReportFigure>& figures, const std::string& command);

} // namespace stipple
