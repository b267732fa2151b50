#pragma once

#include "app/gui/state/job_lane.h"
#include "core/data/maps/tile_range.h"
#include "views/map/map_layer.h"

#include <QPointer>

class QNetworkAccessManager;

namespace stipple {

class Document;

/// Street maps from a tile server. It is the only part of Stipple that uses the network, and does nothing
/// until it is turned on.
class StreetTiles : public QObject {
    Q_OBJECT

public:
    explicit StreetTiles(Document& document);

    /// Empty if it is an http or https address with {z}, {x} and {y}.
    static QString whyUnusable(const QString& address);

    /// Only at the user's own request.
    void turnOn(const QString& address, const QString& credit);
    void turnOff();
    bool isOn() const { return !address_.isEmpty(); }
    /// Asks for the tiles of this part of the frame, if it is on.
    void fetch(const MapFrame& frame, const Box& box, QSize pixels);
    /// The tiles that have arrived.
    const MapLayer& layer() const { return layer_; }

signals:
    void changed();

private:
    struct Batch;

    void request(const std::shared_ptr<Batch>& batch);
    void assemble(const Batch& batch);

    Document& document_;
    QString address_;
    MapLayer layer_{MapLayer::Kind::Pictures};
    std::string frameKey_;
    bool complained_ = false;
    QNetworkAccessManager* network_ = nullptr;
    /// The parent of the replies that are awaited.
    QPointer<QObject> replies_;
    JobLane lane_;
};

} // namespace stipple
