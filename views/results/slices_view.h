#pragma once

#include "views/results/slice_plot.h"

class QLabel;
class QSlider;

namespace stipple {

/// A slice at a chosen time lag above one at a chosen distance, each with a slider to choose it.
class SlicesView : public QWidget {
    Q_OBJECT

public:
    explicit SlicesView(QWidget* parent = nullptr);

    void setSurface(ShownSurfacePtr surface);
    /// The nearest lags are shown, of this surface and of later ones.
    void chooseLags(double r, double t);

private:
    struct Slice {
        QLabel* label;
        QSlider* slider;
        SlicePlot* plot;
    };

    Slice addSlice(std::size_t axis, const QString& sliderName);

    ShownSurfacePtr surface_;
    double r_ = 0;
    double t_ = 0;
    Slice atTime_{};
    Slice atDistance_{};
};

} // namespace stipple
