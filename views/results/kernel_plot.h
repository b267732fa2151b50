#pragma once

#include "core/pairs/kernel.h"
#include "views/figure/plot_widget.h"

namespace stipple {

/// The weight that a kernel gives a pair, by how far the pair's lag is from that of the estimate.
class KernelPlot : public PlotWidget {
    Q_OBJECT

public:
    explicit KernelPlot(QWidget* parent = nullptr);

    /// The plot is as wide as the widest bandwidth, so that the kernel is seen to change with its slider.
    void setKernel(const Kernel& kernel, const QString& name, const Scale& offsets, double widest);

protected:
    std::optional<Frame> frame(const Inks& inks) const override;
    void paintData(QPainter& painter, const Inks& inks) const override;
    std::optional<Readout> readoutAt(QPointF position) const override;

private:
    double heightAt(double offset) const { return (*kernel_)(offset) / (*kernel_)(0); }

    std::optional<Kernel> kernel_;
    QString name_;
    Scale offsets_;
};

} // namespace stipple
