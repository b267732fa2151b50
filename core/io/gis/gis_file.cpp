#include "core/io/gis/gis_file.h"

#include "core/base/calendar.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/limits.h"
#include "core/io/text/encoding.h"
#include "core/io/text/nesting.h"

#include <atomic>
#include <mutex>
#include <set>

namespace stipple {
namespace {

/// Only these: among GDAL's other drivers are some that follow references to further files and servers.
void registerDrivers() {
    RegisterOGRShape();
    RegisterOGRGeoJSON();
    RegisterOGRGeoPackage();
    RegisterOGRLIBKML();
    RegisterOGRXLSX();
    RegisterOGRODS();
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

/// GDAL writes KML with date fields that the schema leaves out, and then does not read them.
void declareAllFields(std::string& kml) {
    const auto namesAfter = [&](std::string_view tag) {
        std::set<std::string> names;
        for (std::size_t at = kml.find(tag); at != std::string::npos && names.size() < limits::columns;
             at = kml.find(tag, at + 1)) {
            const std::string_view rest = std::string_view(kml).substr(at + tag.size(), 200);
            names.emplace(rest.substr(0, rest.find('"')));
        }
        return names;
    };
    const std::set<std::string> declared = namesAfter("<SimpleField name=\"");
    std::string missing;
    for (const std::string& name : namesAfter("<SimpleData name=\"")) {
        missing +=
            declared.contains(name) ? "" : "<SimpleField name=" + ('"' + name + '"') + " type='string'/>";
    }
    if (const std::size_t end = kml.find("</Schema>"); end != std::string::npos) {
        kml.insert(end, missing);
    }
}

} // namespace

GisFile::GisFile(const InputFile& file, FileKind kind, const Task& task) : name_(file.name()), task_(task) {
    static std::once_flag registered;
    std::call_once(registered, registerDrivers);
    // GDAL takes some relative names for addresses, and an absolute path of an existing file for none.
    std::string path = file.content ? "" : std::filesystem::absolute(file.path).string();
    if (kind == FileKind::GeoJson || kind == FileKind::Kml) {
        path = inMemory(readBytes(file, task), kind == FileKind::Kml ? ".kml" : ".geojson");
    } else if (file.content) {
        path = inMemory(*file.content, extensionOf(file.path));
    }
    if (kind == FileKind::Zip) {
        path = withinZip(path);
    } else if (driver_.empty()) {
        driver_ = kind == FileKind::Shapefile ? "ESRI Shapefile" : "GPKG";
    }
    if (kind == FileKind::Shapefile && !fileBeside(file, ".shx")) {
        throw DataError(name_ + " lacks its .shx file. Keep the .shp, .shx, .dbf and .prj files together.");
    }
    if (packedText_) {
        return;
    }
    const char* const drivers[] = {driver_.c_str(), nullptr};
    const char* const options[] = {driver_ == "GeoJSON" ? "DATE_AS_STRING=YES" : nullptr,
                                   "FLATTEN_NESTED_ATTRIBUTES=YES", nullptr};
    dataset_.reset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers, options));
    if (!dataset_) {
        VSIUnlink(memoryPath_.c_str());
        refuse();
    }
}

GisFile::~GisFile() {
    dataset_.reset();
    if (!memoryPath_.empty()) {
        VSIUnlink(memoryPath_.c_str());
    }
}

std::string GisFile::inMemory(std::string bytes, const std::string& extension) {
    if (extension == ".geojson") {
        bytes = decodeText(std::move(bytes), name_).utf8;
        requireShallowBrackets(bytes, name_);
        driver_ = "GeoJSON";
    } else if (extension == ".kml") {
        requireShallowTags(bytes, name_);
        declareAllFields(bytes);
        driver_ = "LIBKML";
    }
    static std::atomic<int> files = 0;
    if (!memoryPath_.empty()) {
        VSIUnlink(memoryPath_.c_str());
    }
    memoryPath_ = "/vsimem/stipple-" + std::to_string(++files) + extension;
    bytes_ = std::move(bytes);
    VSIFCloseL(VSIFileFromMemBuffer(memoryPath_.c_str(), reinterpret_cast<GByte*>(bytes_.data()),
                                    bytes_.size(), FALSE));
    return memoryPath_;
}

std::string GisFile::withinZip(const std::string& archive) {
    archive_ = "/vsizip/{" + archive + "}";
    std::map<std::string, std::vector<std::string>> byExtension;
    for (const std::string& entry : entriesOf(archive_, name_)) {
        // Some KML files only link to the one that has the data.
        const bool mereLinks = extensionOf(entry) == ".kml" &&
                               contentOf(archive_ + "/" + entry).find("<Placemark") == std::string::npos;
        if (entry == "xl/workbook.xml" || entry == "content.xml") {
            driver_ = entry == "content.xml" ? "ODS" : "XLSX";
        } else if (!entry.starts_with("__MACOSX") && !mereLinks) {
            byExtension[extensionOf(entry)].push_back(entry);
        }
    }
    if (isWorkbook()) {
        return driver_ + ":" + archive;
    }
    for (const std::string extension : {".shp", ".kml", ".geojson", ".json", ".csv", ".tsv", ".txt"}) {
        if (!byExtension.contains(extension)) {
            continue;
        }
        const std::vector<std::string>& found = byExtension[extension];
        const std::string first = archive_ + "/" + found.front();
        if (extension == ".shp") {
            driver_ = "ESRI Shapefile";
            return found.size() == 1 ? first : first.substr(0, first.rfind('/'));
        }
        if (found.size() > 1) {
            throw DataError(name_ + " holds several " + extension + " files. Unpack it and open one.");
        }
        if (extension == ".kml" || extension.ends_with("json")) {
            return inMemory(contentOf(first), extension == ".kml" ? ".kml" : ".geojson");
        }
        packedText_ = InputFile::inMemory(found.front(), contentOf(first));
        return {};
    }
    throw DataError(name_ + " is damaged, or holds no workbook, shapefile, KML, GeoJSON or CSV. Unpack it "
                            "and open the data file.");
}

void GisFile::refuse() const {
    const std::string detail = CPLGetLastErrorMsg();
    throw DataError(name_ + " is damaged, or is not valid " + (driver_ == "LIBKML" ? "KML" : driver_) +
                    (detail.empty() ? "" : " (" + inQuotes(detail) + ")") + ". Export it again.");
}

bool GisFile::uses1904() const {
    const std::string workbook = driver_ == "XLSX" ? contentOf(archive_ + "/xl/workbook.xml") : "";
    return workbook.find("date1904=\"1\"") != std::string::npos ||
           workbook.find("date1904=\"true\"") != std::string::npos;
}

std::vector<OGRLayer*> GisFile::layers() const {
    std::vector<OGRLayer*> all;
    for (int k = 0; dataset_ && k < dataset_->GetLayerCount(); ++k) {
        all.push_back(dataset_->GetLayer(k));
    }
    return all;
}

OGRLayer& GisFile::layer(const std::string& nameOrNumber, const std::string& setting) const {
    std::vector<std::string> names;
    OGRLayer* numbered = nullptr;
    for (OGRLayer* each : layers()) {
        if (nameOrNumber == each->GetName()) {
            return *each;
        }
        names.push_back(inQuotes(each->GetName()));
        numbered = nameOrNumber == std::to_string(names.size()) ? each : numbered;
    }
    if (!numbered) {
        throw DataError(name_ + " has no sheet or layer " + inQuotes(nameOrNumber) + ". Choose from " +
                            joined(names, ", ") + ".",
                        setting);
    }
    return *numbered;
}

void GisFile::forEachFeature(OGRLayer& layer, const std::function<void(const OGRFeature&)>& visit) const {
    CPLErrorReset();
    std::size_t count = 0;
    for (const auto& feature : layer) {
        if (++count > limits::rows) {
            throw DataError(name_ + " has more than " + countText(limits::rows, "row") +
                            ". Split it by period or region.");
        }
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
