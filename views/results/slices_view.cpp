#include "views/results/slices_view.h"

#include <QBoxLayout>
#include <QLabel>
#include <QSlider>

namespace stipple {

SlicesView::SlicesView(QWidget* parent) : QWidget(parent) {
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 6, 0, 0);
    column->setSpacing(0);
    atTime_ = addSlice(0, tr("Where to slice the second axis"));
    atDistance_ = addSlice(1, tr("Where to slice the first axis"));
    connect(atTime_.slider, &QSlider::valueChanged, this, [this](int j) {
        chooseLags(r_ != 0 ? r_ : surface_->lags(0)[atDistance_.slider->value()], surface_->lags(1)[j]);
    });
    connect(atDistance_.slider, &QSlider::valueChanged, this, [this](int i) {
        chooseLags(surface_->lags(0)[i], t_ != 0 ? t_ : surface_->lags(1)[atTime_.slider->value()]);
    });
    setSurface(nullptr);
}

SlicesView::Slice SlicesView::addSlice(std::size_t axis, const QString& sliderName) {
    const Slice slice{new QLabel, new QSlider(Qt::Horizontal), new SlicePlot(axis)};
    slice.label->setTextFormat(Qt::PlainText);
    slice.label->setMinimumWidth(fontMetrics().horizontalAdvance("At t = 0000.00 days"));
    slice.slider->setAccessibleName(sliderName);
    slice.slider->setToolTip(sliderName);
    auto* row = new QWidget;
    auto* controls = new QHBoxLayout(row);
    controls->setContentsMargins(8, 2, 22, 0);
    controls->addWidget(slice.label);
    controls->addWidget(slice.slider, 1);
    layout()->addWidget(row);
    layout()->addWidget(slice.plot);
    return slice;
}

void SlicesView::setSurface(ShownSurfacePtr surface) {
    surface_ = std::move(surface);
    chooseLags(r_, t_);
}

void SlicesView::chooseLags(double r, double t) {
    r_ = r;
    t_ = t;
    Cell cell = surface_ ? surface_->cellNear(r, t) : Cell{};
    if (r == 0 && t == 0 && surface_ &&
        surface_->median() != nullptr) { // until the user chooses, where it departs most
        const std::span<const double> scores = surface_->band()->z->values();
        cell = surface_->cellNumbered(
            std::ranges::max_element(scores, {}, [](double z) { return std::isnan(z) ? 0 : std::abs(z); }) -
            scores.begin());
    }
    const auto show = [&](const Slice& slice, std::size_t index, std::size_t count, const QString& text) {
        const QSignalBlocker quiet(slice.slider);
        slice.slider->setEnabled(count > 1);
        slice.slider->setRange(0, int(count) - 1);
        slice.slider->setValue(int(index));
        slice.label->setText(text);
        slice.plot->setSlice(surface_, cell);
    };
    if (surface_) {
        show(atTime_, cell.j, surface_->lags(1).size(), tr("At %1").arg(surface_->describeLag(1, cell.j)));
        show(atDistance_, cell.i, surface_->lags(0).size(),
             tr("At %1").arg(surface_->describeLag(0, cell.i)));
    } else {
        show(atTime_, 0, 1, {});
        show(atDistance_, 0, 1, {});
    }
}

} // namespace stipple
