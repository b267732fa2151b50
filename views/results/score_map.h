#pragma once

#include "core/analysis/tabulation.h"
#include "views/figure/plot_widget.h"

namespace stipple {

/// The cross-validation score over (ε, δ), on logarithmic axes. A click chooses both bandwidths.
class ScoreMap : public PlotWidget {
    Q_OBJECT

public:
    explicit ScoreMap(QWidget* parent = nullptr);

    /// As crossValidation() gives them. `current` is (ε, δ) in use; NaN for one that is not.
    void setScores(std::shared_ptr<const Tabulation> scores, QPointF current);

    QPointF screenOf(QPointF bandwidths) const {
        return toScreen(std::log10(bandwidths.x()), std::log10(bandwidths.y()));
    }

signals:
    void bandwidthsChosen(double epsilon, double delta);

protected:
    std::optional<Frame> frame(const Inks& inks) const override;
    void paintData(QPainter& painter, const Inks& inks) const override;
    void paintOverlay(QPainter& painter, const Inks& inks) const override;
    std::optional<Readout> readoutAt(QPointF position) const override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    std::pair<std::size_t, std::size_t> cellAt(QPointF position) const;
    QPointF bandwidthsOf(std::size_t i, std::size_t j) const {
        return {scores_->axes[0].values[i], scores_->axes[1].values[j]};
    }

    std::shared_ptr<const Tabulation> scores_;
    QPointF current_;
    /// The candidates' logarithms.
    std::array<std::vector<double>, 2> logs_;
    /// The scores span many powers of ten, so each is coloured by the percentage of the others that it beats.
    Grid beaten_;
};

} // namespace stipple
