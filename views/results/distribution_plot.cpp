#include "views/results/distribution_plot.h"

#include "views/figure/text.h"

namespace stipple {

DistributionPlot::DistributionPlot(QWidget* parent) : PlotWidget(parent) {
    setAccessibleName(tr("The permutation distribution"));
}

void DistributionPlot::setTest(const NullDistribution* test) {
    counts_.clear();
    if (test) {
        const std::span<const double> values = test->simulated;
        observed_ = test->observed;
        pValue_ = test->pValue();
        const Interval spread = rangeOf(values);
        Interval range = spread;
        range.include(observed_);
        const bool whole =
            std::ranges::all_of(values, [](double value) { return value == std::round(value); });
        const double rough =
            std::max({spread.length() / 40, range.length() / 200, whole ? 1 : 1e-9 * std::abs(observed_)});
        width_ = roundStep(rough);
        start_ = std::floor(spread.low / width_) * width_ - (whole ? 0.5 : 0);
        counts_.resize(std::size_t((spread.high - start_) / width_) + 1);
        for (const double value : values) {
            ++counts_[std::size_t(std::max((value - start_) / width_, 0.0))];
        }
        range.include(start_);
        range.include(edge(counts_.size()));
        scale_ = {translated(test->label), {}, padded(range, 0.05)};
    }
    dataChanged();
}

std::optional<PlotWidget::Frame> DistributionPlot::frame(const Inks& inks) const {
    if (counts_.empty()) {
        return std::nullopt;
    }
    return Frame{scale_,
                 {tr("Permutations"), {}, roundedOut({0, std::max(1.15 * rangeOf(counts_).high, 5.0)})},
                 {{{LegendEntry::Mark::Patch, translucent(inks.band, 0.6), tr("With the times shuffled")},
                   {LegendEntry::Mark::Line, inks.above, tr("Observed")}},
                  {}}};
}

void DistributionPlot::paintData(QPainter& painter, const Inks& inks) const {
    for (std::size_t bin = 0; bin < counts_.size(); ++bin) {
        const QRectF bar(toScreen(edge(bin), counts_[bin]), toScreen(edge(bin + 1), 0));
        painter.fillRect(bar.adjusted(0, 0, bar.width() > 4 ? -1 : 0, 0), translucent(inks.band, 0.6));
    }
    paintMarker(painter, observed_, tr("%1\np = %2").arg(numberLabel(observed_), numberLabel(pValue_, 3)),
                inks.above);
}

std::optional<Readout> DistributionPlot::readoutAt(QPointF position) const {
    const double steps = (toData(position).x() - start_) / width_;
    if (steps < 0 || steps >= double(counts_.size())) {
        return std::nullopt;
    }
    const auto bin = std::size_t(steps);
    return Readout{toScreen(edge(bin) + width_ / 2, counts_[bin]),
                   tr("%1 to %2\nPermutations: %3")
                       .arg(numberLabel(edge(bin), 6), numberLabel(edge(bin + 1), 6))
                       .arg(counts_[bin])};
}

} // namespace stipple
