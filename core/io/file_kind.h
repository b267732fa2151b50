#pragma once

#include "core/io/input_file.h"

#include <vector>

namespace stipple {

enum class FileKind {
    Text,
    Wkt,
    SatScan,
    RData,
    QuakeMl,
    GeoJson,
    TopoJson,
    Kml,
    Gpx,
    Shapefile,
    DBase,
    GeoPackage,
    Zip,
    OldWorkbook
};

/// Goes by the first bytes of a file that is not compressed, or by its name where those do not tell. Throws
/// as readBytes() does, and DataError for a known format that is not read.
FileKind kindOf(const InputFile& file);

/// In lower case, with the dot.
std::string extensionOf(const std::filesystem::path& path);

/// The file of the same name with another extension, in either case, if there is one.
std::optional<InputFile> fileBeside(const InputFile& file, const std::string& extension);

/// The .shp for a shapefile's other parts and the .cas for SaTScan's .geo; otherwise the file itself.
InputFile mainFileOf(const InputFile& file);

/// The file and those that are read with it: a shapefile's other parts, SaTScan's coordinates, and those that
/// say where a raster lies.
std::vector<InputFile> partsOf(const InputFile& file);

} // namespace stipple
