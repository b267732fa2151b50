#pragma once

#include "core/io/input_file.h"

namespace stipple {

enum class FileKind { Text, Wkt, SatScan, GeoJson, Kml, Shapefile, GeoPackage, Zip, OldWorkbook };

/// By the file's first bytes, or its name where they do not tell. Throws as readBytes() does.
FileKind kindOf(const InputFile& file);

/// In lower case, with the dot.
std::string extensionOf(const std::filesystem::path& path);

/// The file of the same name with another extension, in either case, if there is one.
std::optional<InputFile> fileBeside(const InputFile& file, const std::string& extension);

/// The .shp for a shapefile's other parts and the .cas for SaTScan's .geo; otherwise the file itself.
InputFile mainFileOf(const InputFile& file);

} // namespace stipple
