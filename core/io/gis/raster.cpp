#include "core/io/gis/raster.h"

#include "core/base/error.h"
#include "core/base/grid.h"
#include "core/geometry/gdal.h"
#include "core/io/limits.h"

#include <gdal_frmts.h>
#include <gdal_priv.h>

#include <mutex>

namespace stipple {

Raster::Raster(const InputFile& file, const Task& task) {
    readBytes(file, task, 1); // says why a file cannot be read at all
    const GdalScope scope;
    static std::once_flag registered;
    std::call_once(registered, [] {
        GDALRegister_GTiff();
        GDALRegister_AAIGrid();
    });
    const char* const drivers[] = {"GTiff", "AAIGrid", nullptr};
    const CPLConfigOptionSetter allDigits("AAIGRID_DATATYPE", "Float64", false);
    const GDALDatasetUniquePtr dataset(GDALDataset::Open(
        std::filesystem::absolute(file.path).string().c_str(), GDAL_OF_RASTER | GDAL_OF_READONLY, drivers));
    if (!dataset || dataset->GetRasterCount() == 0) {
        throw DataError(file.name() +
                        " is not a raster that can be read. Save it as a GeoTIFF or an ESRI ASCII grid.");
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
                        " has more than 100 million values. Crop it to the window, or make it coarser.");
    }
    columns_ = width;
    rows_ = height;
    bands_ = dataset->GetRasterCount();
    crs_ = definitionOf(dataset->GetSpatialRef());
    colour_ = bands_ >= 3 && dataset->GetRasterBand(1)->GetColorInterpretation() == GCI_RedBand;
    const GDALColorTable* table = dataset->GetRasterBand(1)->GetColorTable();
    for (int k = 0; table != nullptr && k < table->GetColorEntryCount(); ++k) {
        const GDALColorEntry& entry = *table->GetColorEntry(k);
        palette_.push_back(std::uint32_t(entry.c1 << 16 | entry.c2 << 8 | entry.c3));
    }
    values_.resize(columns_ * rows_ * bands_);
    std::vector<GByte> valid(columns_);
    for (std::size_t line = 0; line < rows_ * bands_; ++line) {
        task.check();
        GDALRasterBand& band = *dataset->GetRasterBand(int(line / rows_) + 1);
        const auto row = int(line % rows_);
        double* values = &values_[line * columns_];
        if (band.RasterIO(GF_Read, 0, row, width, 1, values, width, 1, GDT_Float64, 0, 0, nullptr) !=
                CE_None ||
            band.GetMaskBand()->RasterIO(GF_Read, 0, row, width, 1, valid.data(), width, 1, GDT_Byte, 0, 0,
                                         nullptr) != CE_None) {
            throw DataError(file.name() + " is damaged or cut short. Get a whole copy of it.");
        }
        const double scale = band.GetScale();
        const double offset = band.GetOffset();
        for (std::size_t k = 0; k < columns_; ++k) {
            values[k] = valid[k] != 0 ? values[k] * scale + offset : undefined;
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
