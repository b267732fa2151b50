#include "core/io/gis/gis_writer.h"

#include "core/base/error.h"
#include "core/io/gis/gis_file.h"

#include <gdal_frmts.h>

#include <atomic>
#include <mutex>

namespace stipple {
namespace {

void require(bool done) {
    if (!done) {
        throw DataError(std::string("GDAL could not make the file: ") + CPLGetLastErrorMsg() +
                        ". Save it as CSV instead.");
    }
}

/// A dataset that GDAL writes to memory, so that it can then be written to the disk atomically.
class Draft {
public:
    Draft(const char* driver, const std::string& extension, int width = 0, int height = 0, int bands = 0)
        : path_("/vsimem/draft-" + std::to_string(++count()) + extension) {
        static std::once_flag registered;
        std::call_once(registered, [] {
            RegisterOGRGeoPackage();
            RegisterOGRGeoJSON();
            RegisterOGRKML();
            GDALRegister_GTiff();
        });
        dataset_.reset(GetGDALDriverManager()->GetDriverByName(driver)->Create(
            path_.c_str(), width, height, bands, width > 0 ? GDT_Float64 : GDT_Unknown, nullptr));
        require(dataset_ != nullptr);
    }
    ~Draft() {
        dataset_.reset();
        VSIUnlink(path_.c_str());
    }
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;

    GDALDataset* operator->() const { return dataset_.get(); }

    std::string finish() {
        dataset_.reset();
        vsi_l_offset size = 0;
        const GByte* bytes = VSIGetMemFileBuffer(path_.c_str(), &size, FALSE);
        require(bytes != nullptr);
        return {reinterpret_cast<const char*>(bytes), size};
    }

private:
    static std::atomic<int>& count() {
        static std::atomic<int> drafts;
        return drafts;
    }

    GdalScope scope_;
    std::string path_;
    GDALDatasetUniquePtr dataset_;
};

/// `indices` has the place of each field in the layer.
void fill(OGRFeature& feature, const Features& features, const std::vector<int>& indices, std::size_t row) {
    for (const Features::Field& field : features.fields) {
        const int k = indices[std::size_t(&field - features.fields.data())];
        if (!field.texts.empty()) {
            feature.SetField(k, field.texts[row].c_str());
        } else if (std::isfinite(field.numbers[row])) {
            feature.SetField(k, field.numbers[row]);
        } else {
            feature.SetFieldNull(k);
        }
    }
    if (!features.points.empty()) {
        const OGRPoint point(features.points[row].x, features.points[row].y);
        feature.SetGeometry(&point);
    } else if (!features.shapes.empty()) {
        OGRMultiPolygon parts;
        std::ranges::for_each(features.shapes[row],
                              [&](const Polygon& polygon) { parts.addGeometry(toOgr(polygon).get()); });
        feature.SetGeometry(&parts);
    }
}

std::string layerOf(Draft draft, const Features& features, CPLStringList options, const Task& task) {
    // Drivers keep a reference of their own.
    const std::unique_ptr<OGRSpatialReference, void (*)(OGRSpatialReference*)> crs(
        features.crs.empty() ? nullptr : spatialReference(features.crs).release(),
        [](OGRSpatialReference* reference) { reference->Release(); });
    OGRLayer* layer = draft->CreateLayer(features.name.c_str(), crs.get(),
                                         !features.points.empty()   ? wkbPoint
                                         : !features.shapes.empty() ? wkbMultiPolygon
                                                                    : wkbNone,
                                         options.List());
    require(layer != nullptr);
    const int ownFields = layer->GetLayerDefn()->GetFieldCount(); // KML comes with a name and a description
    std::vector<int> indices;
    for (const Features::Field& field : features.fields) {
        const int own = layer->GetLayerDefn()->GetFieldIndex(field.name.c_str());
        const bool exists = own >= 0 && own < ownFields;
        indices.push_back(exists ? own : layer->GetLayerDefn()->GetFieldCount());
        OGRFieldDefn definition(field.name.c_str(), !field.texts.empty() ? OFTString
                                                    : field.whole        ? OFTInteger64
                                                                         : OFTReal);
        require(exists || layer->CreateField(&definition) == OGRERR_NONE);
    }
    const bool batched = draft->StartTransaction() == OGRERR_NONE;
    const std::size_t rows =
        std::max(features.fields.front().numbers.size(), features.fields.front().texts.size());
    for (std::size_t row = 0; row < rows; ++row) {
        task.report("Exporting", double(row) / double(rows));
        OGRFeature feature(layer->GetLayerDefn());
        fill(feature, features, indices, row);
        require(layer->CreateFeature(&feature) == OGRERR_NONE);
    }
    require(!batched || draft->CommitTransaction() == OGRERR_NONE);
    return draft.finish();
}

} // namespace

std::string geoPackageOf(const Features& features, const Task& task) {
    CPLStringList options; // the usual names may be those of the user's columns
    options.SetNameValue("FID", "stipple_fid").SetNameValue("GEOMETRY_NAME", "stipple_geometry");
    return layerOf({"GPKG", ".gpkg"}, features, options, task);
}

std::string geoJsonOf(const Features& features, const Task& task) {
    std::string text = layerOf({"GeoJSON", ".geojson"}, features, {}, task);
    if (features.crs.empty() && !(features.points.empty() && features.shapes.empty())) {
        text.insert(text.find('{') + 1, "\n" + std::string(planarMember) + ",");
    }
    return text;
}

std::string kmlOf(const Features& features) {
    return layerOf({"KML", ".kml"}, features, {}, {});
}

std::string geoTiffOf(const std::vector<RasterBand>& bands, const Box& bounds, const std::string& crs) {
    const auto width = int(bands.front().values.rows());
    const auto height = int(bands.front().values.columns());
    Draft draft("GTiff", ".tif", width, height, int(bands.size()));
    std::array<double, 6> toMap{
        bounds.x.low, bounds.x.length() / width, 0, bounds.y.high, 0, -bounds.y.length() / height};
    require(draft->SetGeoTransform(toMap.data()) == CE_None &&
            (crs.empty() || draft->SetSpatialRef(spatialReference(crs).get()) == CE_None));
    for (int number = 0; number < std::ssize(bands); ++number) {
        const Grid& values = bands[number].values;
        std::vector<double> pixels;
        for (std::size_t j = values.columns(); j-- > 0;) {
            for (std::size_t i = 0; i < values.rows(); ++i) {
                pixels.push_back(values(i, j));
            }
        }
        GDALRasterBand& band = *draft->GetRasterBand(number + 1);
        band.SetDescription(bands[number].description.c_str());
        require(band.SetNoDataValue(undefined) == CE_None &&
                band.RasterIO(GF_Write, 0, 0, width, height, pixels.data(), width, height, GDT_Float64, 0, 0,
                              nullptr) == CE_None);
    }
    return draft.finish();
}

} // namespace stipple
