#pragma once

#include "app/gui/controls/setting_control.h"

#include <QAbstractSlider>

namespace stipple {

/// Whole degrees, anticlockwise from the x axis, shown as the sector that they span. QDial turns the other
/// way.
class AngleDial : public QAbstractSlider {
    Q_OBJECT

public:
    AngleDial();

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
};

class AngleControl : public SettingControl {
    Q_OBJECT

public:
    explicit AngleControl(const Parameter& parameter);

    void display(const SettingState& state) override;

private:
    AngleDial* dial_;
    QLineEdit* box_;
};

} // namespace stipple
