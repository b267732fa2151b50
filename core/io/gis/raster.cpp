#include "core/io/gis/raster.h"

#include "core/base/error.h"
#include "core/base/grid.h"
#include "core/base/text.h"
#include "core/geometry/gdal.h"
#include "core/io/compression.h"
#include "core/io/file_kind.h"
#include "core/io/gis/memory_folder.h"
#include "core/io/limits.h"

#include <gdal_frmts.h>
#include <gdal_priv.h>

#include <mutex>

namespace stipple {

namespace {

/// Copies a raster and its side files to a folder with nothing else, and returns its path there.
std::string isolate(const InputFile& file, MemoryFolder& folder, const Task& task) {
    const std::string ending = extensionOf(file.path);
    const std::vector<InputFile> parts = partsOf(file);
    for (const InputFile& part : std::span(parts).subspan(1)) {
        std::error_code ignored;
        const std::string bytes = std::filesystem::is_empty(part.path, ignored) ? "" : readBytes(part, task);
        // GDAL would open a mask in any format, and some formats name further files.
        const bool tiff = bytes.starts_with(std::string_view("II*\0", 4)) ||
                          bytes.starts_with(std::string_view("MM\0*", 4));
        if (tiff || extensionOf(part.path) != ".msk") {
            folder.add("raster" + lowerCase(part.name().substr(file.path.stem().string().size())), bytes);
        }
    }
    return folder.add("raster" + ending, readBytes(decompressed(file, task), task));
}

/// The bands that hold values, and the one that says where the picture is transparent.
struct Bands {
    std::vector<GDALRasterBand*> values;
    GDALRasterBand* alpha = nullptr;

    explicit Bands(GDALDataset& dataset) {
        for (GDALRasterBand* band : dataset.GetBands()) {
            if (band->GetColorInterpretation() == GCI_AlphaBand && !values.empty()) {
                alpha = band;
            } else {
                values.push_back(band);
            }
        }
    }
};

bool readRow(GDALRasterBand& band, int row, std::span<double> values) {
    const auto width = int(values.size());
    return band.RasterIO(GF_Read, 0, row, width, 1, values.data(), width, 1, GDT_Float64, 0, 0, nullptr) ==
           CE_None;
}

} // namespace

bool isRasterFile(const InputFile& file) {
    constexpr std::array<std::string_view, 6> endings{".tif", ".tiff", ".asc", ".png", ".jpg", ".jpeg"};
    return std::ranges::count(endings, extensionOf(file.path)) > 0;
}

Raster::Raster(const InputFile& file, const Task& task) {
    const GdalScope scope;
    MemoryFolder folder;
    const std::string path = isolate(file, folder, task);
    static std::once_flag registered;
    std::call_once(registered, [] {
        GDALRegister_GTiff();
        GDALRegister_AAIGrid();
        GDALRegister_PNG();
        GDALRegister_JPEG();
    });
    const char* const drivers[] = {"GTiff", "AAIGrid", "PNG", "JPEG", nullptr};
    const CPLConfigOptionSetter allDigits("AAIGRID_DATATYPE", "Float64", false);
    const GDALDatasetUniquePtr dataset(
        GDALDataset::Open(path.c_str(), GDAL_OF_RASTER | GDAL_OF_READONLY, drivers));
    if (!dataset || dataset->GetRasterCount() == 0) {
        throw DataError(file.name() +
                        " is not a raster that can be read. Save it as a GeoTIFF or an ESRI ASCII grid.");
    }
    // Asking for the mask makes GDAL look for overviews, which the metadata may put in any file or on any
    // server.
    dataset->SetMetadataItem("OVERVIEW_FILE", nullptr, "OVERVIEWS");
    if (dataset->GetMetadataItem("OVERVIEW_FILE", "OVERVIEWS") != nullptr) {
        throw DataError(file.name() + " refers to another file for its overviews. Save it again without "
                                      "them, or remove its .aux.xml file.");
    }
    if (dataset->GetGeoTransform(toMap_.data()) != CE_None ||
        GDALInvGeoTransform(toMap_.data(), toPixel_.data()) == 0) {
        throw DataError(
            file.name() +
            " does not say where its pixels lie. Georeference it, or keep its world file beside it.");
    }
    const int width = dataset->GetRasterXSize();
    const int height = dataset->GetRasterYSize();
    if (double(width) * height * dataset->GetRasterCount() > double(limits::rasterValues)) {
        throw DataError(file.name() +
                        " has more than 100 million values. Crop it to the study area, or make it coarser.");
    }
    columns_ = width;
    rows_ = height;
    const Bands bands(*dataset);
    bands_ = bands.values.size();
    crs_ = definitionOf(dataset->GetSpatialRef());
    colour_ = bands_ >= 3 && dataset->GetRasterBand(1)->GetColorInterpretation() == GCI_RedBand;
    const GDALColorTable* table = dataset->GetRasterBand(1)->GetColorTable();
    for (int k = 0; table != nullptr && k < table->GetColorEntryCount(); ++k) {
        const GDALColorEntry& entry = *table->GetColorEntry(k);
        palette_.push_back(std::uint32_t(entry.c1 << 16 | entry.c2 << 8 | entry.c3));
    }
    values_.resize(columns_ * rows_ * bands_);
    std::vector<double> valid(columns_);
    std::vector<double> opacity(columns_, 1);
    for (std::size_t line = 0; line < rows_ * bands_; ++line) {
        task.check();
        GDALRasterBand& band = *bands.values[line / rows_];
        const auto row = int(line % rows_);
        const std::span<double> values = std::span(values_).subspan(line * columns_, columns_);
        if (!readRow(band, row, values) || !readRow(*band.GetMaskBand(), row, valid) ||
            (bands.alpha && !readRow(*bands.alpha, row, opacity))) {
            throw DataError(file.name() + " is damaged or cut short. Get a whole copy of it.");
        }
        const double scale = band.GetScale();
        const double offset = band.GetOffset();
        for (std::size_t k = 0; k < columns_; ++k) {
            values[k] = valid[k] != 0 && opacity[k] != 0 ? values[k] * scale + offset : undefined;
        }
    }
}

double Raster::at(Point pixel, std::size_t band) const {
    const auto [column, row] = pixel;
    const auto covers = [](std::size_t pixels, double at) {
        return Interval{-1e-6, double(pixels) + 1e-6}.contains(at);
    };
    if (!covers(columns_, column) || !covers(rows_, row)) {
        return undefined;
    }
    return values_[(band * rows_ + std::min(std::size_t(row), rows_ - 1)) * columns_ +
                   std::min(std::size_t(column), columns_ - 1)];
}

} // namespace stipple
