#include "app/gui/controls/scale_slider.h"

#include "app/gui/widgets/inputs.h"
#include "core/base/text.h"

namespace stipple {
namespace {

constexpr int positions = 400;

} // namespace

ScaleSlider::ScaleSlider(QWidget* parent) : QSlider(Qt::Horizontal, parent) {
    setRange(0, positions);
    turnOnlyWithFocus(*this);
    setSingleStep(4);
    setPageStep(40);
    setFocusPolicy(Qt::StrongFocus);
}

void ScaleSlider::setScale(const SliderScale& scale) {
    scale_ = scale;
    // Many positions can snap to the same amount, and the arrow keys must be able to step through them.
    if (!isSliderDown() && amount() != scale.used) {
        const QSignalBlocker quiet(this);
        setValue(positionOf(scale.used));
    }
    update();
}

double ScaleSlider::amount() const {
    const Interval range = scale_.range;
    const double share = double(sliderPosition()) / positions;
    const double exact =
        range.low > 0 ? range.low * std::pow(range.high / range.low, share) : range.at(share);
    return scale_.snapped(parseNumber(roundedText(exact, 3)).value_or(0));
}

int ScaleSlider::positionOf(double amount) const {
    const Interval range = scale_.range;
    const double share =
        range.low > 0 ? std::log(amount / range.low) / std::log(range.high / range.low) : range.share(amount);
    return share > 0 ? qRound(positions * std::min(share, 1.0)) : 0;
}

QRect ScaleSlider::handleRect() const {
    return handleAt(*this, sliderPosition());
}

double ScaleSlider::xOf(double amount) const {
    return QRectF(handleAt(*this, positionOf(amount))).center().x();
}

} // namespace stipple
