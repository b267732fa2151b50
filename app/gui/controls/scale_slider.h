#pragma once

#include "core/analysis/form_hints.h"

#include <QSlider>

namespace stipple {

/// A slider over a scale: logarithmic, unless that starts at zero.
class ScaleSlider : public QSlider {
    Q_OBJECT

public:
    explicit ScaleSlider(QWidget* parent = nullptr);

    void setScale(const SliderScale& scale);
    const SliderScale& scale() const { return scale_; }
    /// The value, rounded to three digits or snapped to suit rounded times.
    double amount() const;
    QRect handleRect() const;
    /// Where the handle's middle is for this amount.
    double xOf(double amount) const;

private:
    int positionOf(double amount) const;

    SliderScale scale_;
};

} // namespace stipple
