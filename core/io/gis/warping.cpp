#include "core/io/gis/warping.h"

#include "core/base/error.h"
#include "core/geometry/gdal.h"
#include "core/io/gis/memory_folder.h"
#include "core/io/text/encoding.h"

#include <gdal_frmts.h>
#include <gdal_priv.h>
#include <gdal_utils.h>
#include <mutex>
#include <ogrsf_frmts.h>

namespace stipple {
namespace {

/// Of red, green, blue and alpha within a pixel, on a little-endian machine.
constexpr std::array<int, 4> channelOffsets{2, 1, 0, 3};

void registerPictureDrivers() {
    static std::once_flag registered;
    std::call_once(registered, [] {
        GDALRegister_MEM();
        GDALRegister_MBTiles();
        RegisterOGRSQLite(); // through which the MBTiles driver reads
        GDALRegister_PNG();
        GDALRegister_JPEG();
    });
}

/// A GDAL dataset that works on the picture's own pixels, without a copy.
GDALDatasetUniquePtr asDataset(const PixelGrid& grid, const std::uint32_t* pixels) {
    registerPictureDrivers();
    GDALDatasetUniquePtr dataset(GetGDALDriverManager()->GetDriverByName("MEM")->Create(
        "", grid.width, grid.height, 0, GDT_Byte, nullptr));
    for (int band = 0; band < 4; ++band) {
        CPLStringList options;
        options.SetNameValue("DATAPOINTER",
                             CPLSPrintf("%p", static_cast<const void*>(reinterpret_cast<const char*>(pixels) +
                                                                       channelOffsets.at(band))));
        options.SetNameValue("PIXELOFFSET", "4");
        options.SetNameValue("LINEOFFSET", std::to_string(4L * grid.width).c_str());
        dataset->AddBand(GDT_Byte, options.List());
        dataset->GetRasterBand(band + 1)->SetColorInterpretation(GDALColorInterp(GCI_RedBand + band));
    }
    std::array<double, 6> toMap = grid.toMap;
    dataset->SetGeoTransform(toMap.data());
    if (!grid.crs.empty()) {
        dataset->SetSpatialRef(spatialReference(grid.crs).get());
    }
    return dataset;
}

MapPicture warp(GDALDataset& source, PixelGrid onto, const char* resampling, const Task& task) {
    MapPicture picture{onto, std::vector<std::uint32_t>(std::size_t(onto.width) * onto.height)};
    if (onto.crs.empty() || source.GetSpatialRef() == nullptr) {
        onto.crs = definitionOf(source.GetSpatialRef());
    }
    const GDALDatasetUniquePtr target = asDataset(onto, picture.pixels.data());
    CPLStringList arguments;
    for (const char* argument : {"-r", resampling, "-wo", "SAMPLE_GRID=YES", "-wo", "SOURCE_EXTRA=4"}) {
        arguments.AddString(argument);
    }
    const std::unique_ptr<GDALWarpAppOptions, decltype(&GDALWarpAppOptionsFree)> options(
        GDALWarpAppOptionsNew(arguments.List(), nullptr), GDALWarpAppOptionsFree);
    std::stop_token stop = task.stop;
    GDALWarpAppOptionsSetProgress(
        options.get(),
        [](double /*done*/, const char* /*message*/, void* token) {
            return static_cast<std::stop_token*>(token)->stop_requested() ? 0 : 1;
        },
        &stop);
    GDALDatasetH from = &source;
    const bool done = GDALWarp(nullptr, target.get(), 1, &from, options.get(), nullptr) != nullptr;
    task.check();
    if (!done) {
        throw DataError("The picture could not be laid on this map. Check its coordinate system.");
    }
    target->FlushCache();
    return picture;
}

GDALDatasetUniquePtr openTiles(const std::string& path, const std::string& name) {
    registerPictureDrivers();
    const CPLConfigOptionSetter noSideFile("GDAL_PAM_ENABLED", "NO", false);
    const char* const drivers[] = {"MBTiles", nullptr};
    const char* const options[] = {"BAND_COUNT=4", nullptr};
    const char* const siblings[] = {nullptr};
    GDALDatasetUniquePtr dataset(
        GDALDataset::Open(path.c_str(), GDAL_OF_RASTER | GDAL_OF_READONLY, drivers, options, siblings));
    if (!dataset || dataset->GetRasterCount() != 4) {
        throw DataError(name + " is damaged, or holds vector tiles. Export it with PNG or JPEG tiles.");
    }
    return dataset;
}

} // namespace

PixelGrid PixelGrid::over(const Box& box, int width, int height, const std::string& crs) {
    return {
        width, height, {box.x.low, box.x.length() / width, 0, box.y.high, 0, -box.y.length() / height}, crs};
}

MapPicture warped(const MapPicture& picture, const PixelGrid& onto, const Task& task) {
    const GdalScope scope;
    // The cells of a coarse grid keep their edges.
    const bool coarse = std::max(picture.grid.width, picture.grid.height) < 256;
    return warp(*asDataset(picture.grid, picture.pixels.data()), onto, coarse ? "near" : "bilinear", task);
}

TileFile::TileFile(const InputFile& file, const Task& task) : name_(file.name()) {
    const GdalScope scope;
    if (std::error_code ignored; !file.content && is_regular_file(file.path, ignored)) {
        path_ = std::filesystem::absolute(file.path).string();
    } else {
        copy_ = std::make_shared<MemoryFolder>();
        path_ = copy_->add("tiles.mbtiles", readBytes(file, task));
    }
    const GDALDatasetUniquePtr dataset = openTiles(path_, name_);
    if (const char* credit = dataset->GetMetadataItem("attribution")) {
        credit_ = validUtf8(credit);
    }
}

MapPicture TileFile::warped(const PixelGrid& onto, const Task& task) const {
    const GdalScope scope;
    return warp(*openTiles(path_, name_), onto, "bilinear", task);
}

} // namespace stipple
