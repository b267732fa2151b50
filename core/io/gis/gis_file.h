#pragma once

// For source files only: this brings in GDAL's headers.

#include "core/geometry/gdal.h"
#include "core/io/file_kind.h"

#include <ogrsf_frmts.h>

namespace stipple {

/// A GIS file or workbook, opened by the one GDAL driver that its kind calls for, and within the limits.
class GisFile {
public:
    /// Throws DataError if it is damaged or too large.
    GisFile(const InputFile& file, FileKind kind, const Task& task);
    ~GisFile();
    GisFile(const GisFile&) = delete;
    GisFile& operator=(const GisFile&) = delete;

    const std::string& name() const { return name_; }
    bool isWorkbook() const { return driver_ == "XLSX" || driver_ == "ODS"; }
    /// KML's folders show as layers, but are parts of one whole.
    bool layersAreFolders() const { return driver_ == "LIBKML"; }
    /// The workbook counts its days from 1904, which GDAL does not notice.
    bool uses1904() const;

    /// Set instead of any layers if the file is a zip of one text table.
    const std::optional<InputFile>& packedText() const { return packedText_; }

    std::vector<OGRLayer*> layers() const;
    /// By name or number from 1. Throws DataError, with `setting` as the cure, if there is none.
    OGRLayer& layer(const std::string& nameOrNumber, const std::string& setting) const;

    /// Throws DataError if the file breaks off.
    void forEachFeature(OGRLayer& layer, const std::function<void(const OGRFeature&)>& visit) const;

private:
    std::string inMemory(std::string bytes, const std::string& extension);
    std::string withinZip(const std::string& archive);
    [[noreturn]] void refuse() const;

    GdalScope scope_;
    std::string name_;
    const Task& task_;
    std::string driver_;
    std::string archive_;
    std::string bytes_;
    std::string memoryPath_;
    std::optional<InputFile> packedText_;
    GDALDatasetUniquePtr dataset_;
};

/// A field's value as a table would hold it, with dates in ISO 8601.
std::string fieldText(const OGRFeature& feature, int field);

} // namespace stipple
