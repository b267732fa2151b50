#include "views/results/heat_map_view.h"

#include "views/results/contours.h"

#include <QMouseEvent>
#include <QPainterPath>

#include <cmath>

namespace stipple {
namespace {

// The map's colours are the same in every theme, so those drawn over it are too.
constexpr QColor contourInk(30, 30, 30);
constexpr QColor bandInk(0x0b, 0x7a, 0x6d);

/// Cell k reaches halfway to its neighbours.
double cellEdge(const std::vector<double>& lags, std::size_t k) {
    if (lags.size() == 1) {
        return lags[0] + (double(k) - 0.5) * (lags[0] > 0 ? lags[0] / 10 : 1);
    }
    const std::size_t right = std::clamp<std::size_t>(k, 1, lags.size() - 1);
    return std::lerp(lags[right - 1], lags[right], 0.5 + double(k) - double(right));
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
    Frame frame{spanning(surface_->rScale(), surface_->r()), spanning(surface_->tScale(), surface_->t())};
    frame.gridLines = false;
    const std::optional<double> centre = surface_->nullLevel();
    frame.keys.colours = centre ? ColourMap::diverging(surface_->valueScale(), *centre)
                                : ColourMap::sequential(surface_->valueScale());
    if (surface_->band()) {
        frame.keys.legend = {
            {LegendEntry::Mark::Line, bandInk, tr("Edge of the %1").arg(surface_->bandLabel())},
            {LegendEntry::Mark::Patch, (*frame.keys.colours)(*centre), surface_->nullLabel()}};
    }
    if (surface_->anyDoubtful()) {
        frame.keys.legend.push_back({LegendEntry::Mark::Hatching, inks.axis, ShownSurface::doubtLabel()});
    }
    return frame;
}

void HeatMapView::paintData(QPainter& painter, const Inks& /*inks*/) const {
    painter.setRenderHint(QPainter::Antialiasing, false); // or seams show between the cells
    paintCells(painter);
    painter.setRenderHint(QPainter::Antialiasing);
    paintContours(painter);
}

void HeatMapView::paintCells(QPainter& painter) const {
    const Grid& values = surface_->values();
    const ColourMap& colours = *shownFrame().keys.colours;
    const QBrush hatching(translucent(contourInk, 0.35), Qt::BDiagPattern);
    for (std::size_t i = 0; i < values.rows(); ++i) {
        for (std::size_t j = 0; j < values.columns(); ++j) {
            if (std::isnan(values(i, j))) {
                continue;
            }
            const QRectF cell(toScreen(cellEdge(surface_->r(), i), cellEdge(surface_->t(), j + 1)).toPoint(),
                              toScreen(cellEdge(surface_->r(), i + 1), cellEdge(surface_->t(), j)).toPoint());
            painter.fillRect(cell, colours(values(i, j)));
            if (surface_->doubtful({i, j})) {
                painter.fillRect(cell, hatching);
            }
        }
    }
}

std::vector<QPolygonF> HeatMapView::linesOnScreen(const Grid& values, double level) const {
    std::vector<QPolygonF> lines = contourLines(surface_->r(), surface_->t(), values, level);
    for (QPolygonF& line : lines) {
        for (QPointF& point : line) {
            point = toScreen(point.x(), point.y());
        }
    }
    return lines;
}

void HeatMapView::paintContours(QPainter& painter) const {
    const QFontMetricsF metrics(font());
    const ColourMap& colours = *shownFrame().keys.colours;
    const auto inkAt = [&](double level) {
        return qGray(colours(level).rgb()) < 105 ? QColor(Qt::white) : contourInk;
    };
    std::vector<std::pair<QColor, QPolygonF>> lines;
    std::vector<ContourLabel> labels;
    std::vector<QColor> labelInks;
    for (const Tick& level : colours.scale().ticks(8)) {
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
    painter.setClipRegion(besideLabels);
    for (const auto& [ink, line] : lines) {
        painter.setPen(QPen(translucent(ink, 0.6), 0.8));
        painter.drawPolyline(line);
    }
    if (const auto& band = surface_->band()) {
        std::vector<QPolygonF> edges = linesOnScreen(*band->z, band->limit);
        std::ranges::move(linesOnScreen(*band->z, -band->limit), std::back_inserter(edges));
        double length = 0;
        for (const QPolygonF& edge : edges) {
            length += lengthOf(edge);
        }
        // On a ragged surface a bold line would hide the colours.
        painter.setPen(QPen(bandInk, length < 8 * plotRect().height() ? 1.7 : 0.6, Qt::SolidLine,
                            Qt::RoundCap, Qt::RoundJoin));
        for (const QPolygonF& edge : edges) {
            painter.drawPolyline(edge);
        }
    }
}

std::optional<Readout> HeatMapView::readoutAt(QPointF position) const {
    const Cell cell = surface_->cellNear(toData(position).x(), toData(position).y());
    return Readout{toScreen(surface_->r()[cell.i], surface_->t()[cell.j]), surface_->describe(cell)};
}

void HeatMapView::mouseDoubleClickEvent(QMouseEvent* event) {
    if (surface_ && plotRect().contains(event->position())) {
        emit lagsChosen(toData(event->position()).x(), toData(event->position()).y());
    }
}

} // namespace stipple
