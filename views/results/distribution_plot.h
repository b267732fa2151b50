#pragma once

#include "core/analysis/parts.h"
#include "views/figure/plot_widget.h"

namespace stipple {

/// A histogram of a test's permutations, with the data's own value.
class DistributionPlot : public PlotWidget {
    Q_OBJECT

public:
    explicit DistributionPlot(QWidget* parent = nullptr);

    /// Null for none.
    void setTest(const NullDistribution* test);

protected:
    std::optional<Frame> frame(const Inks& inks) const override;
    void paintData(QPainter& painter, const Inks& inks) const override;
    std::optional<Readout> readoutAt(QPointF position) const override;

private:
    double edge(std::size_t bin) const { return start_ + double(bin) * width_; }

    Scale scale_;
    double observed_ = 0;
    double pValue_ = 1;
    double start_ = 0;
    double width_ = 1;
    std::vector<double> counts_;
};

} // namespace stipple
