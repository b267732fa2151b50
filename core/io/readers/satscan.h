#pragma once

#include "core/base/task.h"
#include "core/io/table.h"

namespace stipple {

/// The texts of SaTScan's files. The last two are empty if there are none.
struct SatScanFiles {
    /// Each line has a location, a count, and perhaps a time and covariates.
    std::string cases;
    /// A location and two coordinates.
    std::string coordinates;
    /// The lines have the same form as those of the cases.
    std::string controls = {};
    /// A location, a date, a number of people, and perhaps covariates.
    std::string population = {};
};

/// Makes a row for each case and each control. With controls, the column "type" tells them apart.
///
/// The files do not say whether the coordinates are latitude and longitude, in that order, or x and y. Unless
/// `degrees` does, they are degrees if they all could be, and a warning says so.
Table parseSatScan(const SatScanFiles& files, const std::string& source, std::optional<bool> degrees,
                   const Task& task = {});

} // namespace stipple
