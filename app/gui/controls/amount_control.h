#pragma once

#include "app/gui/controls/setting_control.h"

namespace stipple {

class ScaleSlider;

/// A number's slider and box.
class AmountControl : public SettingControl {
    Q_OBJECT

public:
    explicit AmountControl(const Parameter& parameter);

    void display(const SettingState& state) override;

private:
    ScaleSlider* slider_;
    QLineEdit* box_;
};

} // namespace stipple
