#include "core/io/gis/gis_file.h"

#include "core/base/calendar.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/archive.h"
#include "core/io/compression.h"
#include "core/io/gis/preparation.h"
#include "core/io/limits.h"
#include "core/io/output_file.h"
#include "core/io/table.h"
#include "core/io/text/encoding.h"
#include "core/io/text/nesting.h"
#include "core/io/unread_formats.h"

#include <mutex>

namespace stipple {
namespace {

/// Only these drivers are registered, since some of GDAL's others follow references to further files and
/// servers.
void registerDrivers() {
    RegisterOGRShape();
    RegisterOGRGeoJSON();
    RegisterOGRGeoPackage();
    RegisterOGRLIBKML();
    RegisterOGRXLSX();
    RegisterOGRODS();
    RegisterOGRXLS();
    RegisterOGRTopoJSON();
    RegisterOGRGPX();
}

std::string contentOf(const std::string& path) {
    GByte* bytes = nullptr;
    vsi_l_offset size = 0;
    const bool read =
        VSIIngestFile(nullptr, path.c_str(), &bytes, &size, GIntBig(limits::unpackedBytes)) != 0;
    const std::unique_ptr<GByte, decltype(&VSIFree)> owner(bytes, VSIFree);
    return read ? std::string(reinterpret_cast<const char*>(bytes), size) : std::string();
}

std::vector<std::string> entriesOf(const std::string& archive, const std::string& name) {
    const CPLStringList listed(VSIReadDirRecursive(archive.c_str()));
    std::vector<std::string> entries;
    std::size_t unpacked = 0;
    for (int k = 0; k < listed.size(); ++k) {
        entries.emplace_back(listed[k]);
        if (VSIStatBufL status{}; VSIStatL((archive + "/" + entries.back()).c_str(), &status) == 0) {
            unpacked += std::min<std::size_t>(status.st_size, limits::fileBytes);
        }
        if (unpacked > limits::unpackedBytes || entries.size() > 10'000) {
            throw DataError(
                name +
                " would unpack to more than 1 GB or 10,000 files. Unpack it, or save its data as CSV.");
        }
    }
    return entries;
}

/// Several kinds of document are zip files, and are known by an entry.
void requireNoOtherDocument(const std::string& entry, const std::string& name) {
    for (const auto& [telling, format] : {std::pair{"xl/workbook.bin", "a binary Excel workbook"},
                                          {"word/document.xml", "a Word document"},
                                          {"Index/Document.iwa", "a Numbers or Pages document"}}) {
        if (entry == telling) {
            throw DataError(notRead(name, format, "Save its table as .xlsx or CSV."));
        }
    }
}

bool isNoteOnData(const std::string& entry) {
    const std::string name = lowerCase(std::filesystem::path(entry).filename().string());
    return entry.starts_with("__MACOSX") || name.starts_with("readme") || name.starts_with("licen") ||
           name.starts_with("citation") || name == "datapackage.json";
}

} // namespace

GisFile::GisFile(const InputFile& file, FileKind kind, const Task& task) : name_(file.name()), task_(task) {
    static std::once_flag registered;
    std::call_once(registered, registerDrivers);
    const std::string path = kind == FileKind::Zip ? withinZip(file) : prepare(file, kind);
    if (packedFile_) {
        return;
    }
    const char* const drivers[] = {driver_.c_str(), nullptr};
    const char* const options[] = {driver_ == "GeoJSON" ? "DATE_AS_STRING=YES" : nullptr,
                                   "FLATTEN_NESTED_ATTRIBUTES=YES", nullptr};
    dataset_.reset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers, options));
    if (!dataset_) {
        refuse();
    }
}

std::string GisFile::pathOf(const InputFile& file, const std::string& extension) {
    // GDAL takes some relative names for addresses, and an absolute path of an existing file for none.
    return file.content ? memory_.add("data" + extension, *file.content)
                        : std::filesystem::absolute(file.path).string();
}

std::string GisFile::prepare(const InputFile& file, FileKind kind) {
    switch (kind) {
    case FileKind::GeoJson:
    case FileKind::TopoJson: {
        std::string text = readText(file, task_).utf8;
        requireShallowBrackets(text, name_);
        driver_ = kind == FileKind::TopoJson ? "TopoJSON" : "GeoJSON";
        planar_ = std::string_view(text).substr(0, 1000).find(planarMember) != std::string_view::npos;
        if (kind == FileKind::TopoJson) {
            requireFewArcVertices(text, name_);
        } else if (text.find("\"coordinates\"") == std::string::npos &&
                   text.find("\"Feature") == std::string::npos && trimmed(text).ends_with('}')) {
            throw DataError(notRead(name_, "JSON other than GeoJSON or TopoJSON",
                                    "Download or export the data as one of those, or as CSV."));
        }
        return memory_.add("data." + lowerCase(driver_), std::move(text));
    }
    case FileKind::Kml:
    case FileKind::Gpx: {
        std::string text = readBytes(file, task_);
        requireShallowTags(text, name_);
        declareAllFields(text);
        driver_ = kind == FileKind::Kml ? "LIBKML" : "GPX";
        return memory_.add(kind == FileKind::Kml ? "data.kml" : "data.gpx", std::move(text));
    }
    case FileKind::OldWorkbook:
        driver_ = "XLS";
        if (!file.content && extensionOf(file.path) == ".xls") {
            return pathOf(file, {});
        }
        // This driver reads only from the disk, and only under that ending.
        copy_.emplace(std::filesystem::temp_directory_path(), "", [](const std::filesystem::path& folder) {
            std::error_code ignored; // writing says what is wrong
            create_directory(folder, ignored);
            permissions(folder, std::filesystem::perms::owner_all, ignored);
        });
        writeWhole(copy_->path() / "data.xls", readBytes(file, task_));
        return (copy_->path() / "data.xls").string();
    default:
        if (kind == FileKind::Shapefile && !fileBeside(file, ".shx")) {
            throw DataError(name_ +
                            " lacks its .shx file. Keep the .shp, .shx, .dbf and .prj files together.");
        }
        driver_ = kind == FileKind::GeoPackage ? "GPKG" : "ESRI Shapefile";
        return pathOf(file, kind == FileKind::GeoPackage ? ".gpkg" : ".dbf");
    }
}

std::string GisFile::prepareXlsx(const InputFile& file, const std::string& archive) {
    driver_ = "XLSX";
    const std::string workbook = contentOf(archive + "/xl/workbook.xml");
    uses1904_ = workbook.find("date1904=\"1\"") != std::string::npos ||
                workbook.find("date1904=\"true\"") != std::string::npos;
    const std::string styles = contentOf(archive + "/xl/styles.xml");
    requireShallowTags(styles, name_);
    std::optional<std::string> restyled = withEntry(
        readBytes(file, task_), "xl/styles.xml", styles.empty() ? "<styleSheet/>" : stylesWithClocks(styles));
    if (!restyled) {
        refuse();
    }
    return memory_.add("restyled.xlsx", std::move(*restyled));
}

std::string GisFile::withinZip(const InputFile& file) {
    const std::string path = pathOf(file, ".zip");
    const std::string archive = "/vsizip/{" + path + "}";
    std::map<std::string, std::vector<std::string>> byExtension;
    for (const std::string& entry : entriesOf(archive, name_)) {
        if (entry == "xl/workbook.xml") {
            return prepareXlsx(file, archive);
        }
        if (entry == "content.xml") {
            driver_ = "ODS";
            return "ODS:" + path;
        }
        requireNoOtherDocument(entry, name_);
        // Some KML files only link to the one that has the data.
        const std::string extension = extensionOf(entry);
        if (!isNoteOnData(entry) &&
            (extension != ".kml" ||
             contentOf(std::string(archive).append("/").append(entry)).find("<Placemark") !=
                 std::string::npos)) {
            byExtension[extension].push_back(entry);
        }
    }
    for (const std::string extension :
         {".shp",  ".kml", ".geojson", ".json",    ".csv",      ".tsv", ".txt", ".topojson",
          ".gpkg", ".gpx", ".xlsx",    ".xls",     ".ods",      ".rds", ".rda", ".rdata",
          ".dbf",  ".dat", ".gz",      ".parquet", ".gdbtable", ".xml"}) {
        std::vector<std::string>& found = byExtension[extension];
        if (std::ranges::count(found, "occurrence.txt") > 0) { // a Darwin Core archive
            found = {"occurrence.txt"};
        }
        if (found.empty()) {
            continue;
        }
        const std::string first = archive + "/" + found.front();
        if (extension == ".shp") {
            driver_ = "ESRI Shapefile";
            return found.size() == 1 ? first : first.substr(0, first.rfind('/'));
        }
        if (found.size() > 1 && extension != ".gdbtable") {
            throw DataError(name_ + " holds several " + extension + " files. Unpack it and open one.");
        }
        packedFile_ = unpackedFrom(file, found.front(), contentOf(first));
        return {};
    }
    throw DataError(
        name_ +
        " is damaged, or holds no file of a kind that Stipple reads. Unpack it and open the data file.");
}

void GisFile::refuse() const {
    if (driver_ == "XLS") {
        throw DataError(name_ + " is protected by a password, is cut short, or is an Office file other than "
                                "a workbook. Save its table as plain .xlsx or CSV.");
    }
    const std::string detail = CPLGetLastErrorMsg();
    throw DataError(name_ + " is damaged, or is not valid " + (driver_ == "LIBKML" ? "KML" : driver_) +
                    (detail.empty() ? "" : " (" + inQuotes(detail) + ")") + ". Export it again.");
}

std::string GisFile::crsOf(OGRLayer& layer) const {
    // TopoJSON follows GeoJSON in being in degrees unless it says otherwise, which GDAL does not assume.
    const std::string own = definitionOf(layer.GetSpatialRef());
    return planar_                                ? ""
           : own.empty() && driver_ == "TopoJSON" ? definitionOf(spatialReference("EPSG:4326").get())
                                                  : own;
}

std::vector<OGRLayer*> GisFile::layers() const {
    std::vector<OGRLayer*> all;
    for (int k = 0; dataset_ && k < dataset_->GetLayerCount(); ++k) {
        // A GPX file always has five, of which most are empty.
        if (OGRLayer* layer = dataset_->GetLayer(k); driver_ != "GPX" || layer->GetFeatureCount() > 0) {
            all.push_back(layer);
        }
    }
    if (driver_ == "GPX") { // the points of a track matter more than a waypoint or two
        std::ranges::stable_sort(all, std::greater(),
                                 [](OGRLayer* layer) { return layer->GetFeatureCount(); });
    }
    return all;
}

void GisFile::forEachFeature(OGRLayer& layer, const std::function<void(const OGRFeature&)>& visit) const {
    CPLErrorReset();
    std::size_t count = 0;
    for (const auto& feature : layer) {
        requireWithinLimits(++count, 1, name_);
        task_.check();
        visit(*feature);
    }
    if (CPLGetLastErrorType() >= CE_Failure) {
        refuse();
    }
}

std::string fieldText(const OGRFeature& feature, int field) {
    if (!feature.IsFieldSetAndNotNull(field)) {
        return {};
    }
    switch (feature.GetFieldDefnRef(field)->GetType()) {
    case OFTReal:
        return exactText(feature.GetFieldAsDouble(field));
    case OFTDate:
    case OFTDateTime: {
        const auto& date = feature.GetRawFieldRef(field)->Date;
        // GDAL gives a zone as 100 plus its offset in quarters of an hour.
        const bool zoned = date.TZFlag > 1;
        const double seconds =
            3600.0 * date.Hour + 60.0 * date.Minute + date.Second - (zoned ? 900 * (date.TZFlag - 100) : 0);
        const std::optional<Stamp> stamp = stampOf({date.Year, date.Month, date.Day, seconds});
        return stamp ? isoText(*stamp, zoned) + (zoned ? "Z" : "") : feature.GetFieldAsString(field);
    }
    default:
        return std::string(trimmed(validUtf8(feature.GetFieldAsString(field))));
    }
}

} // namespace stipple
