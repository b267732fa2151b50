#pragma once

// What is done to some files before GDAL sees them.

#include <string>

namespace stipple {

/// Rewrites an .xlsx workbook's xl/styles.xml so that every date and time format shows both the date and the
/// time of day. GDAL drops the time under many formats, such as "yyyy-mm-dd h:mm:ss".
std::string stylesWithClocks(const std::string& styles);

/// GDAL writes KML with date fields that the schema leaves out, and then does not read them.
void declareAllFields(std::string& kml);

/// Throws DataError, naming `source`, if a TopoJSON's arcs add up to more vertices than the limit. An arc can
/// be used any number of times.
void requireFewArcVertices(const std::string& topology, const std::string& source);

} // namespace stipple
