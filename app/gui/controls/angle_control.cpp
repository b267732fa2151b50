#include "app/gui/controls/angle_control.h"

#include "app/gui/widgets/inputs.h"
#include "core/base/text.h"
#include "views/figure/colours.h"
#include "views/figure/text.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QMouseEvent>
#include <QPainter>

namespace stipple {

AngleDial::AngleDial() {
    setRange(0, 360);
    turnOnlyWithFocus(*this);
    setPageStep(15);
    setFocusPolicy(Qt::StrongFocus);
    setFixedSize(QSize(6, 6) * fontMetrics().height());
}

void AngleDial::paintEvent(QPaintEvent* /*event*/) {
    const Inks inks(palette());
    const QRectF face = QRectF(rect()).adjusted(7, 7, -7, -7);
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(hasFocus() ? QPen(palette().highlight(), 1.5) : QPen(inks.axis));
    painter.setBrush(inks.paper);
    painter.drawEllipse(face);
    painter.setPen(inks.axis);
    for (int degrees = 0; degrees < 360; degrees += 45) {
        const QLineF spoke = QLineF::fromPolar(face.width() / 2, degrees).translated(face.center());
        painter.drawLine(spoke.pointAt(0.88), spoke.p2());
    }
    painter.setPen(QPen(inks.accent, 1.4));
    painter.setBrush(translucent(inks.accent, 0.35));
    painter.drawPie(face, 0, 16 * sliderPosition());
    painter.setBrush(inks.accent);
    painter.drawEllipse(face.center() + QLineF::fromPolar(face.width() / 2, sliderPosition()).p2(), 5, 5);
}

void AngleDial::mousePressEvent(QMouseEvent* event) {
    setSliderDown(true);
    mouseMoveEvent(event);
}

void AngleDial::mouseMoveEvent(QMouseEvent* event) {
    setSliderPosition(qRound(QLineF(QRectF(rect()).center(), event->position()).angle()));
}

void AngleDial::mouseReleaseEvent(QMouseEvent* /*event*/) {
    setSliderDown(false);
}

AngleControl::AngleControl(const Parameter& parameter)
    : dial_(new AngleDial), box_(valueBox(translated(parameter.label))) {
    dial_->setAccessibleName(translated(parameter.label));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(dial_);
    row->addWidget(box_);
    connect(dial_, &AngleDial::valueChanged, this, [this](int degrees) {
        box_->setText(QString::number(degrees));
        emit dragged(box_->text());
    });
}

void AngleControl::display(const SettingState& state) {
    if (!dial_->isSliderDown()) {
        const std::string& value = state.value();
        const QSignalBlocker quiet(dial_);
        dial_->setValue(qRound(std::clamp(parseNumber(value).value_or(0), 0.0, 360.0)));
        showText(*box_, value);
    }
}

} // namespace stipple
