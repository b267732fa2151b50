#include "app/gui/state/street_tiles.h"

#include "app/gui/state/document.h"

#include <QBuffer>
#include <QImageReader>
#include <QNetworkAccessManager>
#include <QNetworkDiskCache>
#include <QNetworkReply>
#include <QPainter>
#include <QStandardPaths>

namespace stipple {
namespace {

constexpr qint64 mostTileBytes = 4'000'000;
constexpr qint64 cacheBytes = 200'000'000;

QUrl urlOfTile(QString address, int zoom, int x, int y) {
    return {address.replace("{z}", QString::number(zoom))
                .replace("{x}", QString::number(x))
                .replace("{y}", QString::number(y))
                .replace("{s}", "a")};
}

/// Null unless it is a PNG or JPEG of a tile's size.
QImage decodedTile(QByteArray bytes) {
    QBuffer buffer(&bytes);
    QImageReader reader(&buffer);
    const bool known = reader.format() == "png" || reader.format() == "jpeg";
    return known && std::max(reader.size().width(), reader.size().height()) <= 4 * TileRange::tileSide
               ? reader.read()
               : QImage();
}

} // namespace

struct StreetTiles::Batch {
    MapFrame frame;
    Box box;
    QSize pixels;
    TileRange range;
    /// Row by row.
    std::vector<QByteArray> tiles = {};
    int awaited = 0;
    QString problem = {};
};

StreetTiles::StreetTiles(Document& document) : document_(document) {
    document_.watch(lane_);
}

QString StreetTiles::whyUnusable(const QString& address) {
    const QUrl url = urlOfTile(address, 0, 0, 0);
    const bool complete = address.contains("{z}") && address.contains("{x}") && address.contains("{y}");
    return complete && url.isValid() && !url.host().isEmpty() &&
                   (url.scheme() == "http" || url.scheme() == "https")
               ? QString()
               : tr("Give an address that begins with https:// or http://, and has {z}, {x} and {y} in it.");
}

void StreetTiles::turnOn(const QString& address, const QString& credit) {
    turnOff();
    address_ = address;
    layer_.credit = credit;
    complained_ = false;
    if (network_ == nullptr) {
        network_ = new QNetworkAccessManager(this);
        network_->setRedirectPolicy(
            QNetworkRequest::SameOriginRedirectPolicy); // the user agreed to one server
        network_->setTransferTimeout(20'000);
        auto* cache = new QNetworkDiskCache;
        cache->setCacheDirectory(QStandardPaths::writableLocation(QStandardPaths::GenericCacheLocation) +
                                 "/Stipple/tiles");
        cache->setMaximumCacheSize(cacheBytes);
        network_->setCache(cache);
    }
}

void StreetTiles::turnOff() {
    address_.clear();
    layer_.pictures.clear();
    delete replies_;
    lane_.cancel();
}

void StreetTiles::fetch(const MapFrame& frame, const Box& box, QSize pixels) {
    if (!isOn() || !frame.reference) {
        return;
    }
    if (std::exchange(frameKey_, frame.key()) != frameKey_) {
        layer_.pictures.clear();
    }
    delete replies_;
    lane_.start([=, this](const Task& /*task*/) -> JobLane::Delivery {
        return [this, batch = std::make_shared<Batch>(
                          Batch{frame, box, pixels, TileRange::covering(frame, box, pixels.width())})] {
            request(batch);
        };
    });
}

void StreetTiles::request(const std::shared_ptr<Batch>& batch) {
    const TileRange& range = batch->range;
    replies_ = new QObject(network_);
    batch->awaited = range.columns * range.rows;
    batch->tiles.resize(batch->awaited);
    for (int k = 0; k < range.columns * range.rows; ++k) {
        QNetworkRequest wanted(urlOfTile(address_, range.zoom, range.columnAt(k % range.columns),
                                         range.top + k / range.columns));
        wanted.setHeader(QNetworkRequest::UserAgentHeader, "Stipple/" STIPPLE_VERSION);
        wanted.setAttribute(QNetworkRequest::CacheLoadControlAttribute, QNetworkRequest::PreferCache);
        wanted.setAttribute(QNetworkRequest::CookieSaveControlAttribute, QNetworkRequest::Manual);
        QNetworkReply* reply = network_->get(wanted);
        reply->setParent(replies_);
        connect(reply, &QNetworkReply::readyRead, replies_, [reply] {
            if (reply->bytesAvailable() > mostTileBytes) {
                reply->abort();
            }
        });
        connect(reply, &QNetworkReply::finished, replies_, [=, this] {
            if (reply->error() == QNetworkReply::NoError) {
                batch->tiles[k] = reply->readAll();
            } else {
                batch->problem = reply->errorString();
            }
            if (--batch->awaited == 0) {
                assemble(*batch);
            }
        });
    }
}

void StreetTiles::assemble(const Batch& batch) {
    lane_.start([this, batch](const Task& task) -> JobLane::Delivery {
        MapPicture mosaic{batch.range.grid()};
        mosaic.pixels.resize(std::size_t(mosaic.grid.width) * mosaic.grid.height);
        QImage sheet(reinterpret_cast<uchar*>(mosaic.pixels.data()), mosaic.grid.width, mosaic.grid.height,
                     QImage::Format_ARGB32);
        QPainter painter(&sheet);
        painter.setRenderHint(QPainter::SmoothPixmapTransform);
        bool any = false;
        for (int k = 0; k < std::ssize(batch.tiles); ++k) {
            const QImage tile = decodedTile(batch.tiles[k]);
            constexpr int side = TileRange::tileSide;
            painter.drawImage(
                QRect(k % batch.range.columns * side, k / batch.range.columns * side, side, side), tile);
            any = any || !tile.isNull();
        }
        painter.end();
        const QImage image = imageOf(warped(
            mosaic, batch.frame.gridOver(batch.box, batch.pixels.width(), batch.pixels.height()), task));
        return [=, this] {
            if (!any && !std::exchange(complained_, true)) {
                emit document_.problemChanged(
                    tr("No street tiles came. Check the address and the connection. %1")
                        .arg(batch.problem.isEmpty() ? tr("The server sent no PNG or JPEG pictures.")
                                                     : batch.problem));
            }
            // A picture that covers the whole window is kept, underneath the finer pictures of its parts.
            const Box& bounds = batch.frame.bounds;
            const bool whole = batch.box.contains({bounds.x.low, bounds.y.low}) &&
                               batch.box.contains({bounds.x.high, bounds.y.high});
            layer_.pictures.resize(whole ? 0 : std::min<std::size_t>(layer_.pictures.size(), 1));
            layer_.pictures.push_back({image, batch.box});
            emit changed();
        };
    });
}

} // namespace stipple
