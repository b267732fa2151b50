#pragma once

#include "app/gui/state/street_tiles.h"
#include "core/base/lazy.h"
#include "core/base/memo.h"
#include "core/base/parameter.h"
#include "core/data/maps/layer_file.h"

#include <QTimer>

namespace stipple {

struct Table;

/// The layers that the user has chosen for all maps, and the base map that they make for the pattern on show.
class MapLayers : public QObject {
    Q_OBJECT

public:
    /// In the order of `kindNames`.
    enum class Kind { Towns, Districts, Borders, Tiles, Land, File };

    struct Item {
        Kind kind;
        bool shown = true;
        double opacity = 1;
        InputFile file = {};
        /// The content of a file's layer, which is read when it is first drawn.
        std::shared_ptr<const Lazy<LayerFile>> content = {};
        /// Identifies the file.
        int number = 0;

        QString name() const;
    };

    explicit MapLayers(Document& document);

    /// From the top down.
    const std::vector<Item>& items() const { return items_; }
    /// Whether it can be drawn with the pattern on show.
    bool applies(const Item& item) const;
    /// Street tiles cannot be turned on in this way.
    void setItems(std::vector<Item> items);
    void addFile(const InputFile& file);
    /// Only at the user's own request. They go off again when another file or project is shown.
    void showStreetTiles(const QString& address, const QString& credit);
    /// Back to the built-in layers.
    void reset();

    /// Chooses between degrees and the file's own coordinates for writing places.

    void setInDegrees(bool inDegrees);

    /// The base map of the pattern on show. Null until it is ready.
    const MapGroundPtr& ground() const { return ground_; }
    /// Returns a job, for a worker thread, that makes the base map of any pattern.
    std::function<MapGroundPtr(const Task&)> groundJob(const std::shared_ptr<const Dataset>& dataset) const;
    /// Says which part of the map is in view. Once that stops moving, finer pictures are made for it.
    void view(const Box& box, QSize pixels);

    /// The layers, as they are saved in a project.
    Settings state() const;
    /// What the state does not mention stays.
    void restore(const Settings& state);

signals:
    void itemsChanged();
    void groundChanged();

private:
    Item itemFor(const InputFile& file);
    void followDataset();
    void refresh();
    void sharpen();

    Document& document_;
    std::vector<Item> items_;
    int filesAdded_ = 0;
    bool inDegrees_ = true;
    std::optional<MapFrame> frame_;
    std::weak_ptr<const Table> table_;
    MapGroundPtr ground_;
    /// Drawings and pictures, by layer and frame.
    std::shared_ptr<const Memo> made_ = std::make_shared<const Memo>();
    Box viewed_;
    QSize viewedPixels_;
    /// Finer pictures of the part in view, by the number of their file.
    std::map<int, MapLayer::Picture> details_;
    QTimer rest_;
    StreetTiles tiles_;
    JobLane drawing_;
    JobLane sharpening_;
};

} // namespace stipple
