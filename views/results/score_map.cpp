#include "views/results/score_map.h"

#include "views/figure/text.h"

#include <QMouseEvent>

namespace stipple {
namespace {

// Over the map's colours, which are the same in every theme.
constexpr QColor bestInk(0xb2, 0x18, 0x2b);

} // namespace

ScoreMap::ScoreMap(QWidget* parent) : PlotWidget(parent) {
    setAccessibleName(tr("Cross-validation scores of the bandwidths"));
    setCursor(Qt::CrossCursor);
}

void ScoreMap::setScores(std::shared_ptr<const Tabulation> scores, QPointF current) {
    current_ = current;
    update();
    if (scores == scores_) {
        return;
    }
    scores_ = std::move(scores);
    if (scores_) {
        for (const std::size_t axis : {0, 1}) {
            logs_[axis] = scores_->axes[axis].values;
            std::ranges::transform(logs_[axis], logs_[axis].begin(),
                                   [](double value) { return std::log10(value); });
        }
        beaten_ = scores_->estimate();
        const std::span<const double> all = scores_->estimate().values();
        for (double& score : beaten_.values()) {
            score = 100 * double(std::ranges::count_if(all, [&](double other) { return other > score; })) /
                    std::max(double(all.size()) - 1, 1.0);
        }
    }
    dataChanged();
}

std::optional<PlotWidget::Frame> ScoreMap::frame(const Inks& inks) const {
    if (!scores_) {
        return std::nullopt;
    }
    const auto scale = [&](std::size_t axis) {
        return Scale{translated(scores_->axes[axis].label),
                     qt(scores_->axes[axis].unit),
                     {cellEdge(logs_[axis], 0), cellEdge(logs_[axis], logs_[axis].size())},
                     {},
                     true};
    };
    Frame frame{scale(0), scale(1)};
    frame.gridLines = false;
    frame.keys = {{{LegendEntry::Mark::Dot, bestInk, tr("Best score")},
                   {LegendEntry::Mark::Dashes, inks.text, tr("In use")}},
                  ColourMap::sequential({tr("Scores better than"), tr("% of the others"), {0, 100}})};
    return frame;
}

void ScoreMap::paintData(QPainter& painter, const Inks& /*inks*/) const {
    forEachCell(painter, logs_[0], logs_[1], [&](std::size_t i, std::size_t j, const QRectF& cell) {
        painter.fillRect(cell, (*shownFrame().keys.colours)(beaten_(i, j)));
    });
    const auto best = std::size_t(std::ranges::max_element(beaten_.values()) - beaten_.values().begin());
    painter.setPen(Qt::white);
    painter.setBrush(bestInk);
    painter.drawEllipse(screenOf(bandwidthsOf(best / beaten_.columns(), best % beaten_.columns())), 4.5, 4.5);
}

void ScoreMap::paintOverlay(QPainter& painter, const Inks& /*inks*/) const {
    const QRectF plot = plotRect();
    const QPointF at = screenOf(current_);
    for (const QPen& pen : {QPen(Qt::white, 1.2), QPen(Qt::black, 1.2, Qt::DashLine)}) {
        painter.setPen(pen);
        if (at.x() >= plot.left() && at.x() <= plot.right()) {
            painter.drawLine(QLineF(at.x(), plot.top(), at.x(), plot.bottom()));
        }
        if (at.y() >= plot.top() && at.y() <= plot.bottom()) {
            painter.drawLine(QLineF(plot.left(), at.y(), plot.right(), at.y()));
        }
    }
}

std::pair<std::size_t, std::size_t> ScoreMap::cellAt(QPointF position) const {
    return {nearestIndex(logs_[0], toData(position).x()), nearestIndex(logs_[1], toData(position).y())};
}

std::optional<Readout> ScoreMap::readoutAt(QPointF position) const {
    const auto [i, j] = cellAt(position);
    const QPointF bandwidths = bandwidthsOf(i, j);
    return Readout{screenOf(bandwidths), tr("ε = %1,  δ = %2\nScore above the best: %3\nClick to use these")
                                             .arg(numberLabel(bandwidths.x()), numberLabel(bandwidths.y()),
                                                  numberLabel(scores_->estimate()(i, j), 3))};
}

void ScoreMap::mousePressEvent(QMouseEvent* event) {
    if (scores_ && event->button() == Qt::LeftButton && plotRect().contains(event->position())) {
        const auto [i, j] = cellAt(event->position());
        emit bandwidthsChosen(bandwidthsOf(i, j).x(), bandwidthsOf(i, j).y());
    }
}

} // namespace stipple
