#include "views/results/heat_map_view.h"

#include "views/map/map_labels.h"
#include "views/results/contours.h"

#include <QMouseEvent>
#include <QPainterPath>

#include <cmath>

namespace stipple {
namespace {

// The map's colours are the same in every theme, so those drawn over it are too.
constexpr QColor contourInk(30, 30, 30);
constexpr QColor bandInk(0x0b, 0x7a, 0x6d);
constexpr QColor secondBandInk(0xd9, 0x48, 0x01);

QColor inkOn(const QColor& ground) {
    return qGray(ground.rgb()) < 105 ? QColor(Qt::white) : contourInk;
}

Scale spanning(Scale scale, const std::vector<double>& lags) {
    scale.range = {cellEdge(lags, 0), cellEdge(lags, lags.size())};
    return scale;
}

double lengthOf(const QPolygonF& line) {
    double length = 0;
    for (qsizetype k = 1; k < line.size(); ++k) {
        length += QLineF(line[k - 1], line[k]).length();
    }
    return length;
}

struct ContourLabel {
    QRectF rect;
    QString text;
};

/// As near the middle of the line as there is room.
void placeLabel(const QPolygonF& line, ContourLabel label, const QRectF& plot,
                std::vector<ContourLabel>& placed) {
    for (const double share : {0.5, 0.35, 0.65, 0.2, 0.8, 0.1, 0.9}) {
        label.rect.moveCenter(line[qsizetype(share * double(line.size()))]);
        const auto crowds = [&](const ContourLabel& other) {
            const double room = other.text == label.text ? 60 : 8;
            return other.rect.adjusted(-room, -room, room, room).intersects(label.rect);
        };
        if (plot.contains(label.rect) && std::ranges::none_of(placed, crowds)) {
            placed.push_back(label);
            return;
        }
    }
}

} // namespace

HeatMapView::HeatMapView(QWidget* parent) : PlotWidget(parent) {
    setAccessibleName(tr("The result as a heat map"));
    setStatusTip(tr("Double-click a cell to see the slices through it."));
}

void HeatMapView::setSurface(ShownSurfacePtr surface) {
    surface_ = std::move(surface);
    dataChanged();
}

std::optional<PlotWidget::Frame> HeatMapView::frame(const Inks& inks) const {
    if (!surface_) {
        return std::nullopt;
    }
    Frame frame{spanning(surface_->axisScale(0), surface_->lags(0)),
                spanning(surface_->axisScale(1), surface_->lags(1))};
    frame.gridLines = false;
    frame.equalUnits = surface_->tabulation().axes[0].kind == Axis::Kind::Place;
    const std::optional<double> centre = surface_->centre();
    frame.keys.colours = surface_->colours();
    if (surface_->mappedPattern()) {
        frame.fills = true;
        frame.keys.colours = centre ? surface_->colours() : ColourMap::ground(surface_->valueScale());
        for (Scale* axis : {&frame.x, &frame.y}) {
            axis->range = padded(axis->range, 0.03);
            *axis = surface_->ground().graticule ? Scale{{}, {}, axis->range} : *axis;
        }
    }
    if (surface_->band()) {
        frame.keys.legend.push_back(
            {LegendEntry::Mark::Line, bandInk,
             (surface_->median() ? tr("Edge of the %1: + above, − below") : tr("Edge of the %1"))
                 .arg(surface_->band()->label)});
    }
    if (surface_->secondBand()) {
        frame.keys.legend.push_back({LegendEntry::Mark::Line, secondBandInk,
                                     tr("Edge of the %1").arg(surface_->secondBand()->label)});
    }
    const std::vector<const Layer*> outlined = surface_->outlined();
    for (const Layer* layer : outlined) {
        frame.keys.legend.push_back(
            {layer == outlined.back() ? LegendEntry::Mark::Line : LegendEntry::Mark::Dashes, inks.text,
             tr("%1 ≤ %2").arg(translated(layer->label), numberLabel(layer->outlinedAt, 2))});
    }
    if (centre && surface_->mappedPattern() != nullptr &&
        (*centre != 0 || surface_->layer().isLogRatio)) { // only ratios have gaps
        frame.keys.legend.push_back(
            {LegendEntry::Mark::Patch, QColor(MapLayer::masked), tr("Too few to say")});
    } else if (centre) {
        frame.keys.legend.push_back(
            {LegendEntry::Mark::Patch, (*frame.keys.colours)(*centre), surface_->nullLabel()});
    }
    for (const ShownSurface::Overlay& overlay : surface_->overlays()) {
        frame.keys.legend.push_back(
            {LegendEntry::Mark::Dashes, inks.*overlay.ink, tr("%1, at the same levels").arg(overlay.label)});
    }
    if (surface_->anyDoubtful()) {
        frame.keys.legend.push_back({LegendEntry::Mark::Hatching, inks.axis, surface_->doubtLabel()});
    }
    return frame;
}

void HeatMapView::fitted(Frame& frame, QSizeF plot) {
    if (const std::shared_ptr<const Graticule>& graticule = surface_->ground().graticule) {
        markAxes(frame.x, frame.y, plot, QFontMetricsF(font()), *graticule);
    }
}

std::vector<Tick> HeatMapView::contourLevels() const {
    if (!surface_) {
        return {};
    }
    const Scale scale = surface_->valueScale();
    if (!edits().contourLevels) {
        return surface_->outlined().empty() ? scale.ticks(8) : std::vector<Tick>();
    }
    std::vector<Tick> levels;
    std::ranges::transform(*edits().contourLevels, std::back_inserter(levels),
                           [&](double level) { return scale.tickAt(level); });
    return levels;
}

void HeatMapView::paintCells(QPainter& painter, const ColourMap& colours) const {
    const QBrush hatching(translucent(contourInk, 0.35), Qt::BDiagPattern);
    forEachCell(painter, surface_->lags(0), surface_->lags(1),
                [&](std::size_t i, std::size_t j, const QRectF& cell) {
                    if (const double value = surface_->values()(i, j); !std::isnan(value)) {
                        painter.fillRect(cell, colours(value));
                        painter.fillRect(cell, surface_->doubtful({i, j}) ? hatching : QBrush());
                    }
                });
}

void HeatMapView::paintData(QPainter& painter, const Inks& inks) const {
    const ColourMap& colours = *shownFrame().keys.colours;
    const MapCanvas canvas(plotRect(), {shownFrame().x.range, shownFrame().y.range});
    const Pattern* pattern = surface_->mappedPattern();
    if (pattern) {
        const MapLayer field =
            MapLayer::fieldOf(surface_->values(), pattern->window().bounds(), colours, &pattern->window());
        canvas.paint(painter, surface_->ground().with(&field), &pattern->window(), inks);
    } else {
        paintCells(painter, colours);
    }
    for (const ShownSurface::Overlay& overlay : surface_->overlays()) {
        painter.setPen(QPen(inks.*overlay.ink, 1.3, Qt::DashLine));
        for (const Tick& level : contourLevels()) {
            for (const QPolygonF& line : linesOnScreen(*overlay.values, level.value)) {
                painter.drawPolyline(line);
            }
        }
    }
    if (surface_->median()) {
        paintSigns(painter, colours);
    }
    paintContours(painter, pattern
                               ? paintMapLabels(painter, canvas, surface_->ground().layers, inks.overField())
                               : std::vector<QRectF>());
    if (pattern) {
        paintCredits(painter, canvas, surface_->ground().layers, inks);
        paintScaleBar(painter, canvas, pattern->units().length, inks);
        paintCaption(painter, plotRect(), surface_->caption(), inks);
    }
    if (const std::optional<Cell>& held = surface_->held()) {
        paintRing(painter, toScreen(surface_->lags(0)[held->i], surface_->lags(1)[held->j]), inks.selected,
                  inks);
    }
}

/// An edge alone does not say on which side of it the estimate has left the envelope, or which way.
void HeatMapView::paintSigns(QPainter& painter, const ColourMap& colours) const {
    constexpr int spacing = 16;
    const QRect plot = plotRect().toRect();
    for (int x = plot.left() + spacing / 2; x < plot.right(); x += spacing) {
        for (int y = plot.top() + spacing / 2; y < plot.bottom(); y += spacing) {
            const QPointF at(x + 0.5, y + 0.5);
            const Cell cell = surface_->cellNear(toData(at).x(), toData(at).y());
            if (const double z = (*surface_->band()->z)(cell.i, cell.j); std::abs(z) > 1) {
                painter.setPen(translucent(inkOn(colours(surface_->values()(cell.i, cell.j))), 0.7));
                painter.drawLine(at - QPointF(2, 0), at + QPointF(2, 0));
                painter.drawLine(at - QPointF(0, z > 0 ? 2 : 0), at + QPointF(0, z > 0 ? 2 : 0));
            }
        }
    }
}

std::vector<QPolygonF> HeatMapView::linesOnScreen(const Grid& values, double level) const {
    std::vector<QPolygonF> lines = contourLines(surface_->lags(0), surface_->lags(1), values, level);
    for (QPolygonF& line : lines) {
        for (QPointF& point : line) {
            point = toScreen(point.x(), point.y());
        }
    }
    return lines;
}

void HeatMapView::paintContours(QPainter& painter, const std::vector<QRectF>& taken) const {
    const QFontMetricsF metrics(font());
    const ColourMap& colours = *shownFrame().keys.colours;
    const auto inkAt = [&](double level) { return inkOn(colours(level)); };
    std::vector<std::pair<QColor, QPolygonF>> lines;
    std::vector<ContourLabel> labels;
    std::ranges::transform(taken, std::back_inserter(labels), [](const QRectF& rect) {
        return ContourLabel{rect, {}};
    });
    std::vector<QColor> labelInks(labels.size());
    for (const Tick& level : contourLevels()) {
        for (const QPolygonF& line : linesOnScreen(surface_->values(), level.value)) {
            const double length = lengthOf(line);
            if (length > 70) {
                placeLabel(line, {textRect(metrics, level.label).adjusted(-2, 1, 2, -1), level.label},
                           plotRect(), labels);
                labelInks.resize(labels.size(), inkAt(level.value));
            }
            if (length > 20) { // shorter ones are specks
                lines.emplace_back(inkAt(level.value), line);
            }
        }
    }

    QRegion besideLabels(plotRect().toRect());
    for (std::size_t k = 0; k < labels.size(); ++k) {
        painter.setPen(labelInks[k]);
        painter.drawText(labels[k].rect, Qt::AlignCenter | Qt::TextDontClip, labels[k].text);
        besideLabels -= labels[k].rect.toRect();
    }
    painter.save();
    painter.setClipRegion(besideLabels);
    for (const auto& [ink, line] : lines) {
        painter.setPen(QPen(translucent(ink, 0.6), 0.8));
        painter.drawPolyline(line);
    }
    const std::vector<const Layer*> outlined = surface_->outlined();
    for (const Layer* layer : outlined) {
        painter.setPen(layer == outlined.back() ? QPen(contourInk, 2) : QPen(contourInk, 1.1, Qt::DashLine));
        std::ranges::for_each(linesOnScreen(layer->values, 1.000001 * layer->outlinedAt),
                              [&](const QPolygonF& line) { painter.drawPolyline(line); });
    }
    if (const auto& band = surface_->secondBand()) {
        paintEdge(painter, *band, secondBandInk);
    }
    if (const auto& band = surface_->band()) {
        paintEdge(painter, *band, bandInk);
    }
    painter.restore();
}

void HeatMapView::paintEdge(QPainter& painter, const ShownSurface::Band& band, const QColor& ink) const {
    // The line is drawn slightly outside, since an estimate that is itself the end of an envelope has not
    // left it.
    std::vector<QPolygonF> edges = linesOnScreen(*band.z, 1.000001 * band.limit);
    std::ranges::move(linesOnScreen(*band.z, -1.000001 * band.limit), std::back_inserter(edges));
    double length = 0;
    for (const QPolygonF& edge : edges) {
        length += lengthOf(edge);
    }
    // On a ragged surface a bold line would hide the colours.
    painter.setPen(
        QPen(ink, length < 8 * plotRect().height() ? 1.7 : 0.6, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    for (const QPolygonF& edge : edges) {
        painter.drawPolyline(edge);
    }
}

std::optional<Readout> HeatMapView::readoutAt(QPointF position) const {
    const Cell cell = surface_->cellNear(toData(position).x(), toData(position).y());
    return Readout{toScreen(surface_->lags(0)[cell.i], surface_->lags(1)[cell.j]), surface_->describe(cell),
                   surface_->numberOf(cell)};
}

void HeatMapView::mouseDoubleClickEvent(QMouseEvent* event) {
    if (surface_ && plotRect().contains(event->position())) {
        emit lagsChosen(toData(event->position()).x(), toData(event->position()).y());
    }
}

} // namespace stipple
