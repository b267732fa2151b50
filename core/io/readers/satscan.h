#pragma once

#include "core/base/task.h"
#include "core/io/table.h"

namespace stipple {

/// Joins the text of a SaTScan case file (location, count, time, covariates) with that of its coordinate
/// file (location and two coordinates), making a row for each case.
///
/// The files do not say whether the coordinates are latitude and longitude, in that order, or x and y.
/// Unless `degrees` does, they are degrees if they all could be, and a warning says so.
Table parseSatScan(std::string_view cases, std::string_view coordinates, const std::string& source,
                   std::optional<bool> degrees, const Task& task = {});

} // namespace stipple
