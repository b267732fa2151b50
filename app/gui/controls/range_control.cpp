#include "app/gui/controls/range_control.h"

#include "app/gui/widgets/inputs.h"
#include "app/gui/widgets/layout.h"
#include "core/base/text.h"
#include "views/figure/text.h"

#include <QKeyEvent>
#include <QLineEdit>
#include <QStyleOptionSlider>
#include <QStylePainter>

namespace stipple {
namespace {

constexpr int rangePositions = 200;

} // namespace

RangeSlider::RangeSlider() : QSlider(Qt::Horizontal) {
    setRange(0, rangePositions);
    turnOnlyWithFocus(*this);
    setFocusPolicy(Qt::StrongFocus);
    connect(this, &QSlider::valueChanged, this, [this](int position) {
        const int other = positionOf(upper_ ? ends_.low : ends_.high);
        const int allowed =
            upper_ ? std::max(position, other + 1) : std::max(std::min(position, other - 1), 0);
        (upper_ ? ends_.high : ends_.low) =
            *parseNumber(roundedText(within_.at(double(allowed) / rangePositions), 3));
        emit endsMoved();
    });
}

int RangeSlider::positionOf(double value) const {
    return qRound(rangePositions * std::clamp(within_.share(value), 0.0, 1.0));
}

void RangeSlider::setEnds(Interval ends, Interval within) {
    ends_ = ends;
    within_ = within;
    takeUp(upper_);
}

void RangeSlider::takeUp(bool upper) {
    upper_ = upper;
    const QSignalBlocker quiet(this);
    setValue(positionOf(upper ? ends_.high : ends_.low));
    update();
}

QRect RangeSlider::handleRect(double value) const {
    return handleAt(*this, positionOf(value));
}

void RangeSlider::paintEvent(QPaintEvent* /*event*/) {
    QStylePainter painter(this);
    QStyleOptionSlider option;
    initStyleOption(&option);
    option.subControls = QStyle::SC_SliderGroove;
    option.sliderPosition = 0;
    painter.drawComplexControl(QStyle::CC_Slider, option);
    painter.fillRect(
        QRect(handleRect(ends_.low).center() - QPoint(0, 2), handleRect(ends_.high).center() + QPoint(0, 2)),
        palette().highlight());
    option.subControls = QStyle::SC_SliderHandle;
    for (const bool upper : {!upper_, upper_}) {
        option.sliderPosition = positionOf(upper ? ends_.high : ends_.low);
        option.state.setFlag(QStyle::State_HasFocus, upper == upper_ && hasFocus());
        painter.drawComplexControl(QStyle::CC_Slider, option);
    }
}

void RangeSlider::mousePressEvent(QMouseEvent* event) {
    takeUp(2 * event->position().x() >
           handleRect(ends_.low).center().x() + handleRect(ends_.high).center().x());
    QSlider::mousePressEvent(event);
}

void RangeSlider::keyPressEvent(QKeyEvent* event) {
    event->key() == Qt::Key_Space ? takeUp(!upper_) : QSlider::keyPressEvent(event);
}

RangeControl::RangeControl(const Parameter& parameter)
    : box_(valueBox(translated(parameter.label))), slider_(new RangeSlider) {
    slider_->setAccessibleName(translated(parameter.label));
    stack(this, {box_, slider_});
    connect(slider_, &RangeSlider::endsMoved, this, [this] {
        box_->setText(qt(exactText(slider_->ends().low) + ", " + exactText(slider_->ends().high)));
        emit dragged(box_->text());
    });
}

void RangeControl::display(const SettingState& state) {
    slider_->setEnabled(state.scale != nullptr);
    if (slider_->isSliderDown()) {
        return;
    }
    const std::string& value = state.value();
    const std::vector<std::string_view> ends = split(value, ',');
    // Without the blank, 0,119 would look like one number.
    showText(*box_,
             ends.size() == 2 ? std::string(trimmed(ends[0])) + ", " + std::string(trimmed(ends[1])) : value);
    if (state.scale != nullptr && ends.size() == 2) {
        slider_->setEnds({parseNumber(ends[0]).value_or(0), parseNumber(ends[1]).value_or(0)},
                         state.scale->range);
    }
}

} // namespace stipple
