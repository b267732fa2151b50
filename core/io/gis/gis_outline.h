#pragma once

#include "core/io/gis/gis_file.h"
#include "core/io/gis/outline.h"

namespace stipple {

std::vector<std::string> fieldTexts(const OGRFeature& feature);

/// Given each feature's attributes, finds the field whose values are words and best tell the features apart.
/// A field called "name" wins a tie.
std::optional<std::size_t> labelField(const std::vector<std::vector<std::string>>& attributes,
                                      const OGRFeatureDefn& fields);

/// The polygons of all layers that share the first one's coordinate system.
Outline readGisOutline(const GisFile& file);

/// Well-known text, which may start with "SRID=4326;" or with "CRS=" and any definition.
Outline parseWkt(std::string_view text, const std::string& source);

} // namespace stipple
