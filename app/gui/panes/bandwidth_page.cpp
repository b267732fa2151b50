#include "app/gui/panes/bandwidth_page.h"

#include "app/gui/state/document.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "core/base/text.h"
#include "core/methods/second_order/lag_plan.h"
#include "views/figure/text.h"
#include "views/results/kernel_plot.h"
#include "views/results/score_map.h"

#include <QGridLayout>

namespace stipple {

BandwidthPage::BandwidthPage(Document& document, QWidget* parent)
    : QWidget(parent), document_(document), hint_(noteLabel()), scores_(new ScoreMap),
      kernels_{new KernelPlot, new KernelPlot} {
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    hint_->setObjectName("advice");
    hint_->setContentsMargins(8, 4, 8, 4);
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->setSpacing(0);
    grid->addWidget(hint_, 0, 0, 1, 2);
    grid->addWidget(scores_, 1, 0, 1, 2);
    grid->addWidget(kernels_[0], 2, 0);
    grid->addWidget(kernels_[1], 2, 1);
    grid->setRowStretch(1, 7);
    grid->setRowStretch(2, 3);

    connect(&document_, &Document::resultChanged, this, &BandwidthPage::refresh);
    connect(&document_.guidance(), &Guidance::adviceChanged, this, &BandwidthPage::refresh);
    connect(scores_, &ScoreMap::bandwidthsChosen, this, [this](double epsilon, double delta) {
        document_.setSettings(
            {{"space-bandwidth", exactText(epsilon)}, {"time-bandwidth", exactText(delta)}});
    });
}

void BandwidthPage::refresh() {
    const std::shared_ptr<const Outcome>& result = document_.outcome();
    std::array<double, 2> used{undefined, undefined};
    for (const std::size_t k : {0, 1}) {
        const AxisParameters& parameters = axisParameters(k == 0 ? Dimension::Length : Dimension::Time);
        const SliderScales& scales = document_.finding().hints.scales;
        const bool smoothed =
            result && document_.finding().method->isSmoothed() && scales.contains(parameters.bandwidth.name);
        kernels_[k]->setVisible(smoothed);
        if (smoothed) {
            const SliderScale& scale = scales.at(parameters.bandwidth.name);
            const std::string name = result->settings.at(parameters.kernel.name);
            const Axis& axis = *std::ranges::find(result->values().axes, parameters.lags.name, &Axis::name);
            used[k] = scale.used;
            kernels_[k]->setKernel(
                Kernel::named(name)->withBandwidth(scale.used),
                translated(std::ranges::find(parameters.kernel.choices, name, &Choice::name)->label),
                {k == 0 ? tr("Distance less r") : tr("Time lag minus t"), qt(axis.unit)}, scale.range.high);
        }
    }
    const std::shared_ptr<const Outcome>& scores = document_.guidance().advice().scores;
    scores_->setScores(partOf<Tabulation>(scores), {used[0], used[1]});
    hint_->setText(
        scores ? tr("How well each pair of bandwidths predicts pairs that were left out. Click to use one.") +
                     " " + qt(joined(scores->warnings, " "))
               : tr("The cross-validation scores follow once there is a result."));
}

} // namespace stipple
