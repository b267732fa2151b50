#include "app/gui/controls/order_control.h"

#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "core/pairs/kernel.h"
#include "views/figure/text.h"

#include <QLayout>
#include <QSlider>

namespace stipple {

OrderControl::OrderControl(const Parameter& parameter)
    : kernels_(parameter.choices), slider_(new QSlider(Qt::Horizontal)), name_(noteLabel()) {
    std::ranges::stable_partition(kernels_, [](const Choice& kernel) { return kernel.name != "gaussian"; });
    slider_->setAccessibleName(translated(parameter.label));
    slider_->setRange(0, int(kernels_.size()) - 1);
    slider_->setPageStep(1);
    slider_->setTickPosition(QSlider::TicksBelow);
    stack(this, {slider_, name_})->layout()->setSpacing(0);
    connect(slider_, &QSlider::valueChanged, this, [this](int position) {
        showName();
        emit dragged(qt(kernels_[position].name));
    });
}

void OrderControl::showName() {
    const Choice& choice = kernels_[slider_->value()];
    const Kernel kernel = *Kernel::named(choice.name);
    name_->setText(kernel.isGaussian() || choice.name.starts_with("order")
                       ? translated(choice.label)
                       : tr("Order %1: %2").arg(kernel.order()).arg(translated(choice.label)));
}

void OrderControl::display(const SettingState& state) {
    const std::optional<Kernel> kernel = Kernel::named(state.value());
    if (kernel && !slider_->isSliderDown()) {
        const QSignalBlocker quiet(slider_);
        slider_->setValue(int(std::ranges::find(kernels_, kernel->name(), &Choice::name) - kernels_.begin()));
    }
    showName();
}

} // namespace stipple
