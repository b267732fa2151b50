#pragma once

#include "core/analysis/parts.h"

#include <QWidget>

class QSlider;
class QToolButton;

namespace stipple {

class Animator;

/// Chooses which of a series of maps is shown. While the time slab is in use, the map follows the slab.
class MomentBar : public QWidget {
    Q_OBJECT

public:
    explicit MomentBar(Animator& animator, QWidget* parent = nullptr);

    /// Null for none. A preview has a single map, and leaves the slider as it is.
    void setSeries(std::shared_ptr<const FieldSeries> series, bool preview);
    /// The chosen time. While it is NaN, the map that the reading refers to is shown.
    double time() const { return time_; }
    void setTime(double time);
    /// There must be a series.
    std::size_t slice() const;

signals:
    void moved();

private:
    void followAnimator();

    Animator& animator_;
    QToolButton* play_;
    QSlider* slider_;
    std::shared_ptr<const FieldSeries> series_;
    /// The time at each position of the slider.
    std::vector<double> times_;
    double time_ = undefined;
};

} // namespace stipple
