#include "views/results/kernel_plot.h"

#include "views/figure/text.h"

namespace stipple {

KernelPlot::KernelPlot(QWidget* parent) : PlotWidget(parent) {
    setAccessibleName(tr("The kernel"));
    setMinimumWidth(150);
}

void KernelPlot::setKernel(const Kernel& kernel, const QString& name, const Scale& offsets, double widest) {
    kernel_ = kernel;
    name_ = name;
    offsets_ = offsets;
    const double reach = (kernel.isGaussian() ? 3 : 1.1) * std::max(widest, kernel.bandwidth());
    offsets_.range = {-reach, reach};
    dataChanged();
}

std::optional<PlotWidget::Frame> KernelPlot::frame(const Inks& inks) const {
    if (!kernel_) {
        return std::nullopt;
    }
    return Frame{offsets_,
                 {tr("Weight"), {}, {0, 1.1}},
                 {{{LegendEntry::Mark::Patch, translucent(inks.accent, 0.4), name_}}, {}}};
}

void KernelPlot::paintData(QPainter& painter, const Inks& inks) const {
    const double reach = std::min(kernel_->reach(), offsets_.range.high);
    QPolygonF outline{toScreen(-reach, 0)};
    for (int k = -100; k <= 100; ++k) {
        outline << toScreen(reach * (k / 100.0), heightAt(reach * (k / 100.0)));
    }
    painter.setPen(QPen(inks.accent, 1.4));
    painter.setBrush(translucent(inks.accent, 0.4));
    painter.drawPolygon(outline << toScreen(reach, 0));
}

std::optional<Readout> KernelPlot::readoutAt(QPointF position) const {
    const double offset = toData(position).x();
    return Readout{toScreen(offset, heightAt(offset)),
                   tr("%1% of the full weight").arg(qRound(100 * heightAt(offset)))};
}

} // namespace stipple
