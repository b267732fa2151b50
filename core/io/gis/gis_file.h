#pragma once

// For source files only: this brings in GDAL's headers.

#include "core/geometry/gdal.h"
#include "core/io/file_kind.h"
#include "core/io/gis/memory_folder.h"
#include "core/io/temporary_path.h"

#include <ogrsf_frmts.h>

namespace stipple {

/// GeoJSON cannot say that coordinates are plain x and y. This member says so, though only Stipple reads it.
inline constexpr std::string_view planarMember = R"("stipple_planar": true)";

/// A GIS file or workbook, opened by the one GDAL driver that its kind calls for, and within the limits.
class GisFile {
public:
    /// Throws DataError if it is damaged or too large.
    GisFile(const InputFile& file, FileKind kind, const Task& task);

    const std::string& name() const { return name_; }
    bool isWorkbook() const { return driver_ == "XLSX" || driver_ == "XLS" || driver_ == "ODS"; }
    /// KML's folders show as layers, but are parts of one whole.
    bool layersAreFolders() const { return driver_ == "LIBKML"; }
    /// The workbook counts its days from 1904, which GDAL does not notice.
    bool uses1904() const { return uses1904_; }

    /// Set instead of any layers if the file is a zip of one other file.
    const std::optional<InputFile>& packedFile() const { return packedFile_; }

    std::vector<OGRLayer*> layers() const;
    /// Empty if it has none.
    std::string crsOf(OGRLayer& layer) const;

    /// Throws DataError if the file breaks off.
    void forEachFeature(OGRLayer& layer, const std::function<void(const OGRFeature&)>& visit) const;

private:
    // These choose the driver, and return the path to open.
    std::string prepare(const InputFile& file, FileKind kind);
    std::string prepareXlsx(const InputFile& file, const std::string& archive);
    std::string withinZip(const InputFile& file);

    std::string pathOf(const InputFile& file, const std::string& extension);
    [[noreturn]] void refuse() const;

    GdalScope scope_;
    std::string name_;
    const Task& task_;
    std::string driver_;
    bool uses1904_ = false;
    bool planar_ = false;
    MemoryFolder memory_;
    std::optional<TemporaryPath> copy_;
    std::optional<InputFile> packedFile_;
    GDALDatasetUniquePtr dataset_;
};

/// A field's value as a table would hold it, with dates in ISO 8601.
std::string fieldText(const OGRFeature& feature, int field);

} // namespace stipple
