#pragma once

#include "app/gui/controls/setting_control.h"

#include <QSlider>

namespace stipple {

/// A slider with two handles. The keys move the one last touched, and the space bar changes to the other.
class RangeSlider : public QSlider {
    Q_OBJECT

public:
    RangeSlider();

    void setEnds(Interval ends, Interval within);
    Interval ends() const { return ends_; }
    QRect handleRect(double value) const;

signals:
    void endsMoved();

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    int positionOf(double value) const;
    /// QSlider has a single handle. This makes it stand for the upper or the lower one.
    void takeUp(bool upper);

    Interval ends_{0, 1};
    Interval within_{0, 1};
    bool upper_ = true;
};

class RangeControl : public SettingControl {
    Q_OBJECT

public:
    explicit RangeControl(const Parameter& parameter);

    void display(const SettingState& state) override;

private:
    QLineEdit* box_;
    RangeSlider* slider_;
};

} // namespace stipple
