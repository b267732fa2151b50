#include "app/gui/state/map_layers.h"

#include "app/gui/state/document.h"
#include "app/gui/state/layer_making.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/gis/outline.h"
#include "views/figure/text.h"

namespace stipple {
namespace {

// The names under which projects save the kinds of layer.
constexpr std::array<std::string_view, 6> kindNames{"towns", "districts", "borders", "tiles", "land", "file"};
constexpr std::uintmax_t mostBytesInProject = 100'000'000;

} // namespace

QString MapLayers::Item::name() const {
    return std::array{
        tr("Towns"),        tr("Districts"), tr("Coasts and borders"), tr("Street tiles (online)"),
        tr("Land and sea"), qt(file.name())}
        .at(std::size_t(kind));
}

MapLayers::MapLayers(Document& document) : document_(document), tiles_(document) {
    document_.watch(drawing_);
    document_.watch(sharpening_);
    rest_.setSingleShot(true);
    rest_.setInterval(250);
    connect(&rest_, &QTimer::timeout, this, &MapLayers::sharpen);
    connect(&document_, &Document::datasetChanged, this, &MapLayers::followDataset);
    connect(&tiles_, &StreetTiles::changed, this, &MapLayers::refresh);
    reset();
}

void MapLayers::reset() {
    setItems({{Kind::Towns}, {Kind::Districts}, {Kind::Borders}, {Kind::Tiles, false}, {Kind::Land}});
}

bool MapLayers::applies(const Item& item) const {
    if (!frame_ || !document_.dataset()) {
        return false;
    }
    const std::shared_ptr<const Outline>& outline = document_.dataset()->source.outline;
    return item.kind == Kind::Districts ? outline && outline->features.size() > 1
                                        : item.kind == Kind::File || frame_->reference.has_value();
}

void MapLayers::setItems(std::vector<Item> items) {
    items_ = std::move(items);
    Item& tiles = *std::ranges::find(items_, Kind::Tiles, &Item::kind);
    tiles.shown = tiles.shown && tiles_.isOn();
    if (!tiles.shown) {
        tiles_.turnOff();
    }
    emit itemsChanged();
    refresh();
}

MapLayers::Item MapLayers::itemFor(const InputFile& file) {
    for (const std::filesystem::path& path : Source{file}.files()) {
        document_.noteInput(path);
    }
    return {.kind = Kind::File,
            .file = file,
            .content = std::make_shared<const Lazy<LayerFile>>(),
            .number = ++filesAdded_};
}

void MapLayers::addFile(const InputFile& file) {
    document_.read([this, item = itemFor(file), frame = *frame_,
                    made = made_](const Task& task) -> JobLane::Delivery {
        const MapLayer layer = layerOfFile(item, frame, *made, task);
        if (!showsAnythingNear(layer, frame)) {
            throw DataError(item.file.name() + " has nothing in or near the study area. Check that it covers "
                                               "it, in the events' coordinates or in a named system.");
        }
        return [this, item, isPicture = layer.drawing == nullptr] {
            std::vector<Item> all = items_;
            all.insert(isPicture ? std::ranges::find(all, Kind::Borders, &Item::kind) + 1 : all.begin(),
                       item);
            setItems(all);
            sharpen();
        };
    });
}

void MapLayers::showStreetTiles(const QString& address, const QString& credit) {
    tiles_.turnOn(address, credit);
    std::vector<Item> all = items_;
    for (Item& item : all) { // the tiles have better towns and coasts
        item.shown = item.kind == Kind::Tiles ||
                     (item.shown && item.kind != Kind::Towns && item.kind != Kind::Borders);
    }
    setItems(all);
    sharpen();
}

void MapLayers::setInDegrees(bool inDegrees) {
    if (std::exchange(inDegrees_, inDegrees) != inDegrees) {
        refresh();
    }
}

void MapLayers::followDataset() {
    const std::shared_ptr<const Dataset> dataset = document_.dataset();
    const std::string before = frame_ ? frame_->key() : "";
    frame_ = dataset ? std::optional(MapFrame(*dataset)) : std::nullopt;
    if (!frame_ || frame_->key() != before) {
        ground_.reset();
        details_.clear();
        sharpening_.cancel();
        viewed_ = frame_ ? wholeMapOf(*frame_) : Box();
        viewedPixels_ = pixelsFor(viewed_, 1024);
        rest_.start();
        emit groundChanged();
    }
    if (!dataset) {
        reset();
        return;
    }
    if (std::exchange(table_, dataset->source.table).lock() != dataset->source.table && tiles_.isOn()) {
        tiles_.turnOff(); // the user agreed to reveal another area
        for (Item& item : items_) {
            item.shown = item.shown || item.kind == Kind::Towns || item.kind == Kind::Borders;
        }
    }
    setItems(items_);
}

std::function<MapGroundPtr(const Task&)>
MapLayers::groundJob(const std::shared_ptr<const Dataset>& dataset) const {
    const MapFrame frame(*dataset);
    const bool onShow = frame_ && frame.key() == frame_->key();
    return [dataset, frame, items = items_, inDegrees = inDegrees_, made = made_,
            details = onShow ? details_ : decltype(details_)(),
            tiles = onShow ? tiles_.layer() : MapLayer{MapLayer::Kind::Pictures}](const Task& task) {
        MapGround ground{{}, graticuleOf(frame, inDegrees, *made)};
        for (std::size_t k = items.size(); k-- > 0;) {
            const auto& item = items[k];
            const std::vector<MapLayer> layers = !item.shown ? std::vector<MapLayer>()
                                                 : item.kind == Kind::Tiles
                                                     ? std::vector{tiles}
                                                     : layersOf(item, *dataset, frame, *made, task);
            for (MapLayer layer : layers) {
                layer.opacity = item.opacity;
                if (details.contains(item.number)) {
                    layer.pictures.push_back(details.at(item.number));
                }
                ground.layers.push_back(std::move(layer));
            }
        }
        return std::make_shared<const MapGround>(std::move(ground));
    };
}

void MapLayers::refresh() {
    if (!document_.dataset()) {
        drawing_.cancel();
        return;
    }
    drawing_.start([this, job = groundJob(document_.dataset())](const Task& task) -> JobLane::Delivery {
        try {
            return [this, ground = job(task)] {
                const bool same = ground_ && ground->layers.empty() && ground_->layers.empty() &&
                                  ground->graticule == ground_->graticule;
                if (!same) {
                    ground_ = ground;
                    emit groundChanged();
                }
            };
        } catch (const LayerError& error) { // the others are still wanted
            return [this, error] {
                std::vector<Item> all = items_;
                std::erase_if(all, [&](const Item& item) { return item.number == error.number; });
                setItems(all);
                emit document_.problemChanged(tr("A layer of the map was left out. %1").arg(error.message));
            };
        }
    });
}

void MapLayers::view(const Box& box, QSize pixels) {
    if (std::exchange(viewed_, box) != box) {
        viewedPixels_ = pixels.boundedTo({4096, 4096});
        rest_.start();
    }
}

void MapLayers::sharpen() {
    if (!frame_) {
        return;
    }
    tiles_.fetch(*frame_, viewed_, viewedPixels_);
    if (std::ranges::count(items_, Kind::File, &Item::kind) == 0) {
        return;
    }
    sharpening_.start([this, items = items_, frame = *frame_, box = viewed_,
                       pixels = viewedPixels_](const Task& task) -> JobLane::Delivery {
        decltype(details_) details;
        for (const Item& item : items) {
            if (const std::optional<MapLayer::Picture> picture =
                    item.content ? finerPictureOf(item, frame, box, pixels, task) : std::nullopt) {
                details[item.number] = *picture;
            }
        }
        return [this, details] {
            details_ = details;
            refresh();
        };
    });
}

Settings MapLayers::state() const {
    Settings state;
    for (std::size_t k = 0; k < items_.size(); ++k) {
        const Item& item = items_[k];
        const std::string key = "map layer " + std::to_string(k + 1);
        const bool shown =
            item.kind != Kind::Tiles &&
            (item.shown || (tiles_.isOn() && (item.kind == Kind::Towns || item.kind == Kind::Borders)));
        state[key] = joined({std::string(kindNames.at(std::size_t(item.kind))), shown ? "shown" : "hidden",
                             exactText(item.opacity)},
                            ",");
        if (item.kind == Kind::File) {
            std::error_code missing;
            const bool large = file_size(item.file.path, missing) > mostBytesInProject && !missing;
            state[key + " file"] =
                large ? "too large:" + item.file.name() : "layer:" + item.file.path.string();
        }
    }
    return state;
}

void MapLayers::restore(const Settings& state) {

    std::vector<Item> all;
    for (std::string key; state.contains(key = "map layer " + std::to_string(all.size() + 1));) {
        std::vector<std::string_view> parts = split(state.at(key), ',');
        parts.resize(3);
        const auto kind = Kind(
            std::min(std::ranges::find(kindNames, parts[0]) - kindNames.begin(), std::ssize(kindNames) - 1));
        const std::string file = settingOf(state, key + " file");
        Item& item = all.emplace_back(
            kind == Kind::File && file.starts_with("layer:") ? itemFor({file.substr(6)}) : Item{kind});
        item.shown = parts[1] == "shown";
        item.opacity = std::clamp(parseNumber(parts[2]).value_or(1), 0.0, 1.0);
        if (file.starts_with("too large:")) {
            emit document_.problemChanged(
                tr("The layer %1 has over 100 MB, so the project does not hold it. Add it again.")
                    .arg(qt(file.substr(10))));
        }
    }
    std::erase_if(all, [](const Item& item) { return item.kind == Kind::File && !item.content; });
    const auto isListedOnce = [&](Kind kind) { return std::ranges::count(all, kind, &Item::kind) == 1; };
    if (!std::ranges::all_of(std::array{Kind::Towns, Kind::Districts, Kind::Borders, Kind::Tiles, Kind::Land},
                             isListedOnce)) {
        all = items_;
    }
    // Lessons, and projects of format 1, name one raster.
    if (const std::string background = settingOf(state, "background"); background.starts_with("raster:")) {
        const InputFile file{background.substr(7)};
        if (std::ranges::count(all, file, &Item::file) == 0) {
            all.insert(std::ranges::find(all, Kind::Borders, &Item::kind) + 1, itemFor(file));
        }
    }
    setItems(all);
    rest_.start();
}

} // namespace stipple
