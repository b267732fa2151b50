#pragma once

#include "core/analysis/finding.h"
#include "core/data/dataset.h"

namespace stipple {

struct ReportFigure {
    /// As it is shown, in CSS pixels.
    static constexpr int width = 620;

    std::string caption;
    /// A PNG, in base 64.
    std::string picture;
    int height = 0;
};

struct ReportSection {
    /// The whole pattern, even if the finding is about one group of its events.
    std::shared_ptr<const Dataset> dataset;
    Finding finding;
    std::string title;
    std::string note = {};
    /// The pattern of the finding's own events, and the quantity to draw; an empty one leaves that open.
    std::shared_ptr<const Dataset> events = {};
    std::string layer = {};
    std::vector<ReportFigure> figures = {};
    /// The command that repeats the finding, if that is wanted.
    std::string command = {};
};

/// One page of HTML that needs no other file: a summary, the data, each finding, the methods and the
/// references.
std::string reportOf(const std::string& title, const std::vector<ReportSection>& sections);

} // namespace stipple
