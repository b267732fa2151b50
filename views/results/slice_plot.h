#pragma once

#include "views/figure/plot_widget.h"
#include "views/results/shown_surface.h"

namespace stipple {

/// A curve, or a surface along one axis with the other held fixed, inside its band.
class SlicePlot : public PlotWidget {
    Q_OBJECT

public:
    explicit SlicePlot(std::size_t axis, QWidget* parent = nullptr);

    /// Shows the row or column that passes through the cell.
    void setSlice(ShownSurfacePtr surface, Cell through = {});

protected:
    std::optional<Frame> frame(const Inks& inks) const override;
    void paintData(QPainter& painter, const Inks& inks) const override;
    std::optional<Readout> readoutAt(QPointF position) const override;

private:
    const std::vector<double>& lags() const { return surface_->lags(axis_); }
    Cell cellAt(std::size_t k) const { return axis_ == 0 ? Cell{k, through_.j} : Cell{through_.i, k}; }
    /// One line for each unbroken run of defined cells.
    std::vector<QPolygonF> curves(const Grid& values) const;
    void paintBand(QPainter& painter, const Inks& inks) const;
    void paintMarks(QPainter& painter, const Inks& inks) const;

    std::size_t axis_;
    ShownSurfacePtr surface_;
    Cell through_;
};

} // namespace stipple
