#include "app/gui/bandwidth_control.h"

#include "app/gui/widgets.h"
#include "core/base/text.h"
#include "views/figure/keys.h"
#include "views/figure/text.h"

#include <QGridLayout>
#include <QLineEdit>
#include <QStyleOptionSlider>
#include <QToolButton>
#include <QWheelEvent>

#include <cmath>

namespace stipple {
namespace {

constexpr int positions = 400;

} // namespace

BandwidthSlider::BandwidthSlider(QWidget* parent) : QSlider(Qt::Horizontal, parent) {
    setRange(0, positions);
    setSingleStep(4);
    setPageStep(40);
    setFocusPolicy(Qt::StrongFocus);
}

void BandwidthSlider::setScale(const BandwidthScale& scale) {
    scale_ = scale;
    // Many positions can stand for one snapped bandwidth, and the keys must be able to walk through them.
    if (!isSliderDown() && bandwidth() != scale.used) {
        const QSignalBlocker quiet(this);
        setValue(positionOf(scale.used));
    }
    update();
}

double BandwidthSlider::bandwidth() const {
    const double exact = scale_.range.low *
                         std::pow(scale_.range.high / scale_.range.low, double(sliderPosition()) / positions);
    return scale_.snapped(parseNumber(roundedText(exact, 3)).value_or(0));
}

int BandwidthSlider::positionOf(double bandwidth) const {
    const double span = std::log(scale_.range.high / scale_.range.low);
    return span > 0 ? int(std::lround(positions *
                                      std::clamp(std::log(bandwidth / scale_.range.low) / span, 0.0, 1.0)))
                    : 0;
}

QRect BandwidthSlider::handleAt(int position) const {
    QStyleOptionSlider option;
    initStyleOption(&option);
    option.sliderPosition = position;
    return style()->subControlRect(QStyle::CC_Slider, &option, QStyle::SC_SliderHandle, this);
}

QRect BandwidthSlider::handleRect() const {
    return handleAt(sliderPosition());
}

QSize BandwidthSlider::sizeHint() const {
    return QSlider::sizeHint() + QSize(0, 12);
}

void BandwidthSlider::paintEvent(QPaintEvent* event) {
    QSlider::paintEvent(event);
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(palette().text());
    for (const BandwidthScale::Mark& mark : scale_.marks) {
        const QRectF handle = handleAt(positionOf(mark.value));
        const QPointF tip(handle.center().x(), handle.bottom());
        painter.drawPolygon(QPolygonF{{tip, tip + QPointF(4, 6), tip + QPointF(-4, 6)}});
    }
}

void BandwidthSlider::wheelEvent(QWheelEvent* event) {
    // Scrolling the dock past a slider must not move it.
    hasFocus() ? QSlider::wheelEvent(event) : event->ignore();
}

BandwidthControl::BandwidthControl(const Parameter& parameter, QWidget* parent)
    : QWidget(parent), parameter_(parameter), label_(plainLabel()), box_(new QLineEdit),
      reset_(new QToolButton), slider_(new BandwidthSlider) {
    setObjectName(qt(parameter.name));
    setToolTip(tooltip(translated(parameter.help)));
    const QString name = translated(parameter.label);
    box_->setAccessibleName(name);
    slider_->setAccessibleName(name);
    reset_->setText(translated(parameter.choices.front().label));
    reset_->setToolTip(
        tooltip(tr("Go back to the bandwidth that the data suggest, marked ▲ on the slider.")));

    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->setVerticalSpacing(2);
    grid->addWidget(label_, 0, 0, 1, 2);
    grid->addWidget(box_, 1, 0);
    grid->addWidget(reset_, 1, 1);
    grid->addWidget(slider_, 2, 0, 1, 2);

    connect(slider_, &QSlider::valueChanged, this, [this] {
        box_->setText(qt(exactText(slider_->bandwidth())));
        emit dragged(box_->text());
    });
    connect(slider_, &QSlider::sliderReleased, this, [this] {
        if (reset_->isEnabled()) { // a click that moved nothing keeps the default
            emit edited(box_->text());
        }
    });
    connect(box_, &QLineEdit::editingFinished, this, [this] {
        if (box_->isModified()) {
            box_->setModified(false);
            emit edited(box_->text());
        }
    });
    connect(reset_, &QToolButton::clicked, this, [this] { emit edited({}); });
}

void BandwidthControl::display(const std::string& given, const BandwidthScale* scale, const QString& unit) {
    label_->setText(withUnit(translated(parameter_.label), unit));
    const bool isDefault = given.empty() || given == parameter_.fallback;
    reset_->setEnabled(!isDefault);
    slider_->setEnabled(scale != nullptr);
    if (scale) {
        BandwidthScale shown = *scale;
        shown.used = isDefault ? scale->marks.front().value : parseNumber(given).value_or(scale->used);
        slider_->setScale(shown);
    }
    if (!slider_->isSliderDown() && !box_->isModified()) {
        box_->setText(qt(isDefault && scale ? roundedText(scale->marks.front().value, 4) : given));
    }
}

} // namespace stipple
