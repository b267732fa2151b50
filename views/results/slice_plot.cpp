#include "views/results/slice_plot.h"

#include "views/figure/text.h"

#include <cmath>

namespace stipple {

SlicePlot::SlicePlot(std::size_t axis, QWidget* parent) : PlotWidget(parent), axis_(axis) {
    setAccessibleName(axis == 0 ? tr("The result along its first axis")
                                : tr("The result along its second axis"));
}

void SlicePlot::setSlice(ShownSurfacePtr surface, Cell through) {
    surface_ = std::move(surface);
    through_ = through;
    dataChanged();
}

std::optional<PlotWidget::Frame> SlicePlot::frame(const Inks& inks) const {
    if (!surface_) {
        return std::nullopt;
    }
    Frame frame{surface_->axisScale(axis_), surface_->heightScale()};
    frame.x.range.high = frame.x.range.at(1.02);
    std::vector<LegendEntry>& legend = frame.keys.legend;
    legend = {{LegendEntry::Mark::Line, inks.text, translated(surface_->tabulation().curveLabel)}};
    if (const auto& band = surface_->band()) {
        legend.push_back({LegendEntry::Mark::Patch, translucent(inks.band, 0.22), band->label});
        const Interval scores = rangeOf(band->z->values());
        if (scores.high > band->limit) {
            legend.push_back({LegendEntry::Mark::Dot, inks.above, tr("Above")});
        }
        if (scores.low < -band->limit) {
            legend.push_back({LegendEntry::Mark::Dot, inks.below, tr("Below")});
        }
    }
    if (surface_->median()) {
        legend.push_back({LegendEntry::Mark::Line, inks.band, tr("Median")});
    }
    if (surface_->secondBand()) {
        legend.push_back({LegendEntry::Mark::Dashes, inks.intensity, surface_->secondBand()->label});
    }
    if (!surface_->null().values().empty()) {
        legend.push_back({LegendEntry::Mark::Dashes, inks.axis, surface_->nullLabel()});
    }
    for (const ShownSurface::Overlay& overlay : surface_->overlays()) {
        legend.push_back({LegendEntry::Mark::Line, inks.*overlay.ink, overlay.label});
    }
    if (surface_->anyDoubtful()) {
        legend.push_back({LegendEntry::Mark::Hatching, inks.axis, surface_->doubtLabel()});
    }
    return frame;
}

std::vector<QPolygonF> SlicePlot::curves(const Grid& values) const {
    std::vector<QPolygonF> runs(1);
    for (std::size_t k = 0; k < lags().size(); ++k) {
        const double value = values(cellAt(k).i, cellAt(k).j);
        if (!std::isnan(value)) {
            runs.back() << toScreen(lags()[k], value);
        } else if (!runs.back().empty()) {
            runs.emplace_back();
        }
    }
    return runs;
}

void SlicePlot::paintBand(QPainter& painter, const Inks& inks) const {
    const std::vector<QPolygonF> lower = curves(surface_->band()->lower);
    const std::vector<QPolygonF> upper = curves(surface_->band()->upper);
    painter.setPen(QPen(inks.band, 0.8));
    painter.setBrush(translucent(inks.band, 0.22));
    for (std::size_t k = 0; k < std::min(lower.size(), upper.size()); ++k) {
        QPolygonF outline = upper[k];
        std::reverse(outline.begin(), outline.end());
        painter.drawPolygon(outline + lower[k]);
    }
}

void SlicePlot::paintMarks(QPainter& painter, const Inks& inks) const {
    painter.setPen(Qt::NoPen);
    const auto& band = surface_->band();
    for (std::size_t k = 0; k < lags().size(); ++k) {
        const Cell cell = cellAt(k);
        if (surface_->doubtful(cell)) {
            const double from = toScreen((lags()[k > 0 ? k - 1 : k] + lags()[k]) / 2, 0).x();
            const double to = toScreen((lags()[std::min(k + 1, lags().size() - 1)] + lags()[k]) / 2, 0).x();
            painter.fillRect(QRectF(QPointF(from, plotRect().top()), QPointF(to, plotRect().bottom())),
                             QBrush(translucent(inks.axis, 0.4), Qt::BDiagPattern));
        }
        const double value = surface_->values()(cell.i, cell.j);
        const double z = band ? (*band->z)(cell.i, cell.j) : 0;
        const bool outside = band && std::abs(z) > band->limit;
        if (!std::isnan(value) && (outside || lags().size() <= 18)) {
            const QColor side = z > 0 ? inks.above : inks.below;
            painter.setBrush(outside ? side : inks.text);
            painter.drawEllipse(toScreen(lags()[k], value), 2.4, 2.4);
        }
    }
}

void SlicePlot::paintData(QPainter& painter, const Inks& inks) const {
    if (surface_->band()) {
        paintBand(painter, inks);
    }
    const auto paintCurves = [&](const Grid& values, const QPen& pen) {
        painter.setPen(pen);
        for (const QPolygonF& curve : curves(values)) {
            curve.size() == 1 ? painter.drawEllipse(curve.front(), 1, 1) : painter.drawPolyline(curve);
        }
    };
    if (const Grid* median = surface_->median()) {
        paintCurves(*median, QPen(inks.band, 1.2));
    }
    if (const auto& band = surface_->secondBand()) {
        paintCurves(band->lower, QPen(inks.intensity, 1.2, Qt::DashLine));
        paintCurves(band->upper, QPen(inks.intensity, 1.2, Qt::DashLine));
    }
    if (const auto& mark = surface_->tabulation().axes[axis_].mark) {
        paintMarker(painter, mark->second, qt(mark->first), inks.theory);
    }
    const QPen dashes(inks.axis, 1.2, Qt::DashLine);
    if (const std::optional<double> level = surface_->nullLevel()) {
        const double y = toScreen(0, *level).y();
        painter.setPen(dashes);
        painter.drawLine(QLineF(plotRect().left(), y, plotRect().right(), y));
    } else if (!surface_->null().values().empty()) {
        paintCurves(surface_->null(), dashes);
    }
    for (const ShownSurface::Overlay& overlay : surface_->overlays()) {
        paintCurves(*overlay.values,
                    QPen(inks.*overlay.ink, 1.6, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    }
    paintCurves(surface_->values(), QPen(inks.text, 1.4, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    paintMarks(painter, inks);
    if (std::optional<Cell> held = surface_->held();
        held && cellAt(held->along(axis_)) == held && !std::isnan(surface_->values()(held->i, held->j))) {
        paintRing(painter, toScreen(lags()[held->along(axis_)], surface_->values()(held->i, held->j)),
                  inks.selected, inks);
    }
}

std::optional<Readout> SlicePlot::readoutAt(QPointF position) const {
    const std::size_t k = nearestIndex(lags(), toData(position).x());
    const double value = surface_->values()(cellAt(k).i, cellAt(k).j);
    return Readout{toScreen(lags()[k], std::isnan(value) ? shownFrame().y.range.low : value),
                   surface_->describe(cellAt(k)), surface_->numberOf(cellAt(k))};
}

} // namespace stipple
