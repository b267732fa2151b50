#include "views/map/map_labels.h"

#include "core/analysis/spoken.h"
#include "views/figure/text.h"

#include <QPainter>
#include <QPixmapCache>

namespace stipple {
namespace {

QFont smallerFont(QFont font, double factor) {
    font.setPointSizeF(factor * font.pointSizeF());
    return font;
}

/// With a rim in the colour of the ground, so that it can be read over anything.
void paintRimmedText(QPainter& painter, const QRectF& rect, const QString& text, const QColor& ink,
                     const Inks& inks) {
    const QFontMetricsF metrics(painter.font());
    QPainterPath letters;
    double baseline = rect.top() + metrics.ascent();
    for (const QString& line : text.split('\n')) {
        letters.addText(rect.center().x() - metrics.horizontalAdvance(line) / 2, baseline, painter.font(),
                        line);
        baseline += metrics.lineSpacing();
    }
    painter.strokePath(letters,
                       QPen(translucent(inks.land, 0.8), 2.4, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.setPen(ink);
    painter.drawText(rect, Qt::AlignHCenter | Qt::AlignTop | Qt::TextDontClip, text);
}

/// Rims are slow to draw, so the screen keeps pictures of its labels.
void paintLabel(QPainter& painter, const QRectF& rect, const QString& text, const QColor& ink,
                const Inks& inks) {
    if (painter.device()->devType() != QInternal::Pixmap) {
        paintRimmedText(painter, rect, text, ink, inks);
        return;
    }
    const double ratio = painter.device()->devicePixelRatioF();
    const QString key =
        QStringList{"label", painter.font().key(), ink.name(), QString::number(ratio), text}.join(' ');
    QPixmap picture;
    if (!QPixmapCache::find(key, &picture)) {
        picture = QPixmap(((rect.size() + QSizeF(6, 4)) * ratio).toSize());
        picture.setDevicePixelRatio(ratio);
        picture.fill(Qt::transparent);
        QPainter pixels(&picture);
        pixels.setRenderHint(QPainter::Antialiasing);
        pixels.setFont(painter.font());
        paintRimmedText(pixels, {QPointF(3, 2), rect.size()}, text, ink, inks);
        pixels.end();
        QPixmapCache::insert(key, picture);
    }
    painter.drawPixmap(rect.topLeft().toPoint() - QPoint(3, 2), picture);
}

/// On two lines, if it has several words.
QString stacked(QString text) {
    const qsizetype middle = text.size() / 2;
    const qsizetype before = text.lastIndexOf(' ', middle);
    const qsizetype after = text.indexOf(' ', middle);
    if (const qsizetype blank =
            after < 0 || (before >= 0 && middle - before < after - middle) ? before : after;
        blank > 0) {
        text[blank] = '\n';
    }
    return text;
}

class Labeller {
public:
    Labeller(QPainter& painter, const MapCanvas& canvas, const Inks& inks)
        : painter_(painter), canvas_(canvas), inks_(inks), font_(painter.font()) {
        const QRectF& plot = canvas.plot();
        taken_.emplace_back(plot.left(), plot.bottom() - 2 * QFontMetricsF(font_).height(), 110,
                            40); // the scale bar
    }

    const std::vector<QRectF>& taken() const { return taken_; }

    void paint(const MapLayer& layer) {
        const bool towns = layer.kind == MapLayer::Kind::Towns;
        const QColor ink = layer.kind == MapLayer::Kind::Shapes
                               ? inks_.pinned
                               : blend(inks_.land, inks_.text, towns ? 0.88 : 0.72);
        painter_.setOpacity(layer.opacity);
        painter_.setFont(smallerFont(font_, towns ? 0.88 : 0.72));
        const double line = QFontMetricsF(painter_.font()).height();
        // Enough labels to find one's way by, and few enough not to hide the events.
        auto left =
            int(canvas_.plot().width() * canvas_.plot().height() / (line * line) / (towns ? 65 : 35)) + 2;
        int tries = 40 * left;
        for (const Drawing::Label& label : layer.drawing->labels) {
            if (canvas_.shows(label.place)) {
                const bool written =
                    left > 0 && tries-- > 0 && write(label, ink, towns ? 1.2 * line : 0.5 * line);
                left -= written ? 1 : 0;
                if (label.room == 0 && (written || !towns)) {
                    painter_.setPen(QPen(ink, 1));
                    painter_.setBrush(inks_.land);
                    painter_.drawRect(QRectF(canvas_.toScreen(label.place) - QPointF(2, 2), QSizeF(4, 4)));
                }
            }
        }
    }

private:
    bool write(const Drawing::Label& label, const QColor& ink, double gap) {
        const QPointF at = canvas_.toScreen(label.place);
        const auto isFree = [&](const QRectF& rect) {
            return canvas_.plot().contains(rect) && std::ranges::none_of(taken_, [&](const QRectF& other) {
                       return other.adjusted(-gap, -gap, gap, gap).intersects(rect);
                   });
        };
        if (label.text.empty() || !isFree({at, QSizeF(1, 1)})) {
            return false;
        }
        const QString name = qt(label.text).simplified().left(40);
        const QString text = label.room > 0 ? stacked(name) : name;
        QRectF rect = textRect(QFontMetricsF(painter_.font()), text, at);
        if (label.room == 0) {
            rect.moveLeft(at.x() + 5);
            if (!isFree(rect)) {
                rect.moveRight(at.x() - 5);
            }
        }
        if (!isFree(rect) || (label.room > 0 && label.room / canvas_.pixel() < 0.55 * rect.width())) {
            return false;
        }
        taken_.push_back(rect);
        paintLabel(painter_, rect, text, ink, inks_);
        return true;
    }

    QPainter& painter_;
    const MapCanvas& canvas_;
    const Inks& inks_;
    QFont font_;
    std::vector<QRectF> taken_;
};

} // namespace

std::vector<QRectF> paintMapLabels(QPainter& painter, const MapCanvas& canvas,
                                   std::span<const MapLayer> layers, const Inks& inks) {
    painter.save();
    Labeller labeller(painter, canvas, inks);
    for (std::size_t k = layers.size(); k-- > 0;) {
        using enum MapLayer::Kind;
        if (const MapLayer& layer = layers[k];
            layer.kind == Towns || layer.kind == Districts || layer.kind == Shapes) {
            labeller.paint(layer);
        }
    }
    painter.restore();
    return labeller.taken();
}

void paintCredits(QPainter& painter, const MapCanvas& canvas, std::span<const MapLayer> layers,
                  const Inks& inks) {
    QStringList credits;
    std::ranges::transform(layers, std::back_inserter(credits), &MapLayer::credit);
    credits.removeAll(QString());
    if (!credits.empty()) {
        painter.save();
        painter.setFont(smallerFont(painter.font(), 0.75));
        painter.setPen(inks.text); // without a pen, Qt measures no text
        const int flags = int(Qt::AlignRight | Qt::AlignBottom) | Qt::TextWordWrap;
        const QRectF box =
            painter.boundingRect(canvas.plot().adjusted(110, 0, -3, -1), flags, credits.join("; "));
        painter.fillRect(box.adjusted(-3, -1, 3, 1), translucent(inks.paper, 0.8));
        painter.drawText(box, flags, credits.join("; "));
        painter.restore();
    }
}

void paintScaleBar(QPainter& painter, const MapCanvas& canvas, const std::string& unit, const Inks& inks) {
    const double length = roundStep(std::min(40.0, canvas.plot().width() / 8) * canvas.pixel());
    const QPointF start = canvas.plot().bottomLeft() + QPointF(9, -8);
    const QPointF end = start + QPointF(length / canvas.pixel(), 0);
    const QPolygonF bar{{start - QPointF(0, 4), start, end, end - QPointF(0, 4)}};
    painter.save();
    for (const QPen& pen : {QPen(translucent(inks.land, 0.8), 3.5), QPen(inks.text, 1.2)}) {
        painter.setPen(pen);
        painter.drawPolyline(bar);
    }
    painter.setFont(smallerFont(painter.font(), 0.88));
    const QString text = qt(spokenLag(length, Dimension::Length, unit));
    QRectF rect = textRect(QFontMetricsF(painter.font()), text);
    rect.moveBottomLeft(start + QPointF(4, -2));
    paintLabel(painter, rect, text, inks.text, inks);
    painter.restore();
}

void markAxes(Scale& x, Scale& y, QSizeF plot, const QFontMetricsF& metrics, const Graticule& graticule) {
    const double room = metrics.horizontalAdvance("000.00°W") + 12;
    const Point corner{x.range.low, y.range.low};
    const auto mark = [&](Scale& scale, Point end, double Point::*coordinate, double length) {
        scale.ownTicks.clear();
        for (const Graticule::Mark& each :
             graticule.marksAlong({corner, end}, coordinate, std::min(length / room, 7.0))) {
            if (std::min(each.share, 1 - each.share) * length >
                0.3 * room) { // or its label would hang over the end
                scale.ownTicks.push_back({scale.range.at(each.share), qt(each.label)});
            }
        }
    };
    mark(x, {x.range.high, corner.y}, &Point::x, plot.width());
    mark(y, {corner.x, y.range.high}, &Point::y, plot.height());
}

} // namespace stipple
