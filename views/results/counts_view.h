#pragma once

#include "core/analysis/parts.h"
#include "views/figure/plot_widget.h"

namespace stipple {

/// Observed over expected pairs as a heat map with a number in each cell. The cells are of one size, which
/// puts lags of 1, 2, 5, 10 and so on on logarithmic axes.
class CountsView : public PlotWidget {
    Q_OBJECT

public:
    explicit CountsView(QWidget* parent = nullptr);

    /// Null for none. `held` is a cell to point out.
    void setCounts(std::shared_ptr<const PairCounts> counts, std::optional<std::size_t> held);

    /// Gives them one colour scale, so that they can be compared.
    static void shareColours(const QList<CountsView*>& views);
    /// The middle of a cell, on the screen.
    QPointF centreOf(std::size_t cell) const;

protected:
    std::optional<Frame> frame(const Inks& inks) const override;
    void paintData(QPainter& painter, const Inks& inks) const override;
    std::optional<Readout> readoutAt(QPointF position) const override;

private:
    double valueOf(std::string_view layer, std::size_t cell) const;
    /// Whether the cell has so few pairs that its ratio is mostly noise.
    bool isSparse(std::size_t cell) const;
    double largestRatio() const;
    Scale axisScale(std::size_t axis) const;
    QRectF rectOf(std::size_t cell) const;
    QString describeLags(std::size_t cell, std::size_t axis) const;

    std::shared_ptr<const PairCounts> counts_;
    std::optional<std::size_t> held_;
    double leastTopOfScale_ = 2;
};

} // namespace stipple
