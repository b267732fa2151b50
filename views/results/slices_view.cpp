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
    atTime_ = addSlice(SlicePlot::Along::Distance, tr("The time lag at which to slice"));
    atDistance_ = addSlice(SlicePlot::Along::Time, tr("The distance at which to slice"));
    connect(atTime_.slider, &QSlider::valueChanged, this,
            [this](int j) { chooseLags(r_, surface_->t()[j]); });
    connect(atDistance_.slider, &QSlider::valueChanged, this,
            [this](int i) { chooseLags(surface_->r()[i], t_); });
    setSurface(nullptr);
}

SlicesView::Slice SlicesView::addSlice(SlicePlot::Along along, const QString& sliderName) {
    const Slice slice{new QLabel, new QSlider(Qt::Horizontal), new SlicePlot(along)};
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
    const Cell cell = surface_ ? surface_->cellNear(r, t) : Cell{};
    const auto show = [&](const Slice& slice, std::size_t index, std::size_t count, const QString& text) {
        const QSignalBlocker quiet(slice.slider);
        slice.slider->setEnabled(count > 1);
        slice.slider->setRange(0, int(count) - 1);
        slice.slider->setValue(int(index));
        slice.label->setText(text);
        slice.plot->setSlice(surface_, cell);
    };
    if (surface_) {
        show(atTime_, cell.j, surface_->t().size(),
             tr("At t = %1").arg(surface_->tScale().describe(surface_->t()[cell.j])));
        show(atDistance_, cell.i, surface_->r().size(),
             tr("At r = %1").arg(surface_->rScale().describe(surface_->r()[cell.i])));
    } else {
        show(atTime_, 0, 1, {});
        show(atDistance_, 0, 1, {});
    }
}

} // namespace stipple
