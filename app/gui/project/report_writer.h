#pragma once

#include "app/gui/state/workspace.h"
#include "core/export/report.h"

namespace stipple {

/// The sections that a report can have: every card of every pattern that has its answer, and then any method
/// that colours the events. None has its figures yet.
std::vector<ReportSection> sectionsOnOffer(const Workspace& workspace);

/// Queues the writing of a report, whose name ends in .html or .pdf. The maps of the current pattern's file
/// draw its events in `style`.
void writeReport(Workspace& workspace, const QString& title, const std::vector<ReportSection>& sections,
                 const EventStyle& style, const std::filesystem::path& path);

} // namespace stipple
