#pragma once

#include "app/gui/controls/setting_control.h"

class QComboBox;
class QPushButton;

namespace stipple {

class AmountControl;

/// Where the intensity comes from, and the number, column, formula or file that this takes.
class IntensityControl : public SettingControl {
    Q_OBJECT

public:
    explicit IntensityControl(const Parameter& parameter);

    void display(const SettingState& state) override;

private:
    QString kind() const;
    void chooseKind();
    void showDetail();
    void askForFile();

    QComboBox* kinds_;
    AmountControl* number_;
    QLineEdit* text_;
    QComboBox* columns_;
    QPushButton* file_;
    /// The value last shown. Until it changes, a kind that the user has picked stays selected, even if it is
    /// not yet a complete setting.
    std::optional<std::string> shown_;
};

} // namespace stipple
