#pragma once

#include "app/gui/controls/setting_control.h"

class QLabel;
class QSlider;

namespace stipple {

/// A slider through the kernels by their order. The Gaussian, which they tend to, comes last.
class OrderControl : public SettingControl {
    Q_OBJECT

public:
    explicit OrderControl(const Parameter& parameter);

    void display(const SettingState& state) override;

private:
    void showName();

    std::vector<Choice> kernels_;
    QSlider* slider_;
    QLabel* name_;
};

} // namespace stipple
