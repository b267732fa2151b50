#include "core/io/unread_formats.h"

#include "core/base/error.h"

#include <array>

namespace stipple {
namespace {

using namespace std::string_view_literals;

struct UnreadFormat {
    /// The format's first bytes, and its ending where those do not tell. Either may be empty.
    std::string_view magic;
    std::string_view extension;
    std::string_view name;
    std::string_view cure;
};

constexpr std::string_view withOgr = "Convert it with QGIS, or with: ogr2ogr out.gpkg FILE";
constexpr std::string_view byUnpacking = "Unpack it and open the data file.";
constexpr std::string_view fromItsProgram = "Export the table from that program as CSV.";
constexpr std::string_view notEvents =
    "If it is a raster, use it as an intensity or a background. Events must be a table or points.";

constexpr std::array<UnreadFormat, 32> unreadFormats{{
    {"PAR1", "", "a Parquet file",
     "Convert it to CSV, in Python with pandas.read_parquet(FILE).to_csv(\"out.csv\") or in R with "
     "arrow::read_parquet()."},
    {"ARROW1", "", "an Arrow or Feather file",
     "Convert it to CSV, in Python with pandas.read_feather(FILE).to_csv(\"out.csv\") or in R with "
     "arrow::read_feather()."},
    {"FEA1", "", "a Feather file", "Read it in R with arrow::read_feather(), and save it with saveRDS()."},
    {"\x89HDF", "", "an HDF5 or netCDF file",
     "Convert it to CSV, in Python with xarray.open_dataset(FILE).to_dataframe().to_csv(\"out.csv\")."},
    {"CDF\x01", "", "a netCDF file",
     "Convert it to CSV, in Python with xarray.open_dataset(FILE).to_dataframe().to_csv(\"out.csv\")."},
    {"CDF\x02", "", "a netCDF file",
     "Convert it to CSV, in Python with xarray.open_dataset(FILE).to_dataframe().to_csv(\"out.csv\")."},
    {"$FL", ".sav", "an SPSS file",
     "Export it as CSV, or read it in R with haven::read_sav() and save it with saveRDS()."},
    {"", ".dta", "a Stata file",
     "Use \"export delimited\" in Stata, or read it in R with haven::read_dta() and save it with saveRDS()."},
    {"", ".sas7bdat", "a SAS file",
     "Export it as CSV, or read it in R with haven::read_sas() and save it with saveRDS()."},
    {"HEADER RECORD***", "", "a SAS transport file",
     "Read it in R with haven::read_xpt(), and save it with saveRDS()."},
    {"MATLAB 5.0 MAT", "", "a MATLAB file", "Write the table with writetable() or writematrix()."},
    {"MATLAB 7.3 MAT", "", "a MATLAB file", "Write the table with writetable() or writematrix()."},
    {"\x93NUMPY", "", "a NumPy file", "Write it with numpy.savetxt()."},
    {"\x80", ".pkl", "a Python pickle", "Write the table with to_csv()."},
    {"", ".fst", "an fst file", "Read it in R, and save it with saveRDS()."},
    {"", ".qs", "a qs file", "Read it in R, and save it with saveRDS()."},
    {"Obj\x01", "", "an Avro file", fromItsProgram},
    {"", ".duckdb", "a DuckDB database", "Write the table with COPY name TO 'out.csv'."},
    {"\0\1\0\0Standard "sv, "", "an Access database", fromItsProgram},
    {"fgb\x03", "", "a FlatGeobuf file", withOgr},
    {"", ".gdbtable", "part of an ESRI file geodatabase", withOgr},
    {"", ".pbf", "an OpenStreetMap or vector-tile file", withOgr},
    {"!table", "", "a MapInfo file", withOgr},
    {"Version", ".mif", "a MapInfo file", withOgr},
    {"7z\xBC\xAF", "", "a 7-Zip archive", byUnpacking},
    {"Rar!", "", "a RAR archive", byUnpacking},
    {"\x04\x22\x4D\x18", "", "an LZ4 file", byUnpacking},
    {"%PDF", "", "a PDF document", "Copy its table into a spreadsheet, and save that as CSV."},
    {"II*\0"sv, "", "a TIFF picture", notEvents},
    {"MM\0*"sv, "", "a TIFF picture", notEvents},
    {"\x89PNG", "", "a PNG picture", "Open the table that it was drawn from."},
    {"\xFF\xD8\xFF", "", "a JPEG picture", "Open the table that it was drawn from."},
}};

} // namespace

std::string notRead(const std::string& source, std::string_view format, std::string_view cure) {
    return (source + " is ").append(format).append(", which Stipple does not read. ").append(cure);
}

void requireReadFormat(std::string_view start, const std::string& extension, const std::string& source) {

    const bool binary = start.find('\0') != std::string_view::npos && !start.starts_with("\xFF\xFE");
    for (const UnreadFormat& format : unreadFormats) {
        // A table's first column may be called PAR1.
        const bool unmistakable =
            format.magic.size() > 6 || format.magic.starts_with('%') || format.magic.starts_with('!');
        if (start.starts_with(format.magic) && (binary || unmistakable) &&
            (format.extension.empty() || format.extension == extension)) {
            throw DataError(notRead(source, format.name, format.cure));
        }
    }
    if (start.size() > 262 && start.substr(257, 5) == "ustar" && binary) {
        throw DataError(notRead(source, "a tar archive", byUnpacking));
    }
}

} // namespace stipple
