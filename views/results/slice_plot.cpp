#include "views/results/slice_plot.h"

#include <cmath>

namespace stipple {

SlicePlot::SlicePlot(Along along, QWidget* parent) : PlotWidget(parent), along_(along) {
    setAccessibleName(along == Along::Distance ? tr("The result against distance")
                                               : tr("The result against time lag"));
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
    Frame frame{along_ == Along::Distance ? surface_->rScale() : surface_->tScale(), surface_->heightScale()};
    frame.x.range.high = frame.x.range.at(1.02);
    if (surface_->band()) {
        frame.keys.legend = {{LegendEntry::Mark::Patch, translucent(inks.band, 0.22), surface_->bandLabel()},
                             {LegendEntry::Mark::Dashes, inks.axis, surface_->nullLabel()},
                             {LegendEntry::Mark::Dot, inks.above, tr("Above")},
                             {LegendEntry::Mark::Dot, inks.below, tr("Below")}};
        if (surface_->anyDoubtful()) {
            frame.keys.legend.push_back({LegendEntry::Mark::Hatching, inks.axis, ShownSurface::doubtLabel()});
        }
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
        if (!std::isnan(value) && (outside || lags().size() <= 16)) {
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
    if (const std::optional<double> level = surface_->nullLevel()) {
        const double y = toScreen(0, *level).y();
        painter.setPen(QPen(inks.axis, 1.2, Qt::DashLine));
        painter.drawLine(QLineF(plotRect().left(), y, plotRect().right(), y));
    }
    painter.setPen(QPen(inks.text, 1.4, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    for (const QPolygonF& curve : curves(surface_->values())) {
        painter.drawPolyline(curve);
    }
    paintMarks(painter, inks);
}

std::optional<Readout> SlicePlot::readoutAt(QPointF position) const {
    const double lag = toData(position).x();
    const Cell near = surface_->cellNear(lag, lag);
    const std::size_t k = along_ == Along::Distance ? near.i : near.j;
    const double value = surface_->values()(cellAt(k).i, cellAt(k).j);
    return Readout{toScreen(lags()[k], std::isnan(value) ? 0 : value), surface_->describe(cellAt(k))};
}

} // namespace stipple
