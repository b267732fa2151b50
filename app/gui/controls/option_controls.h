#pragma once

// Controls that choose among what the data offer.

#include "app/gui/controls/setting_control.h"

class QComboBox;

namespace stipple {

/// Chooses one of the file's columns.
class ColumnControl : public SettingControl {
    Q_OBJECT

public:
    explicit ColumnControl(const Parameter& parameter);

    void display(const SettingState& state) override;

private:
    QComboBox* list_;
};

/// Chooses two values of a column.
class PairControl : public SettingControl {
    Q_OBJECT

public:
    explicit PairControl(const Parameter& parameter);

    void display(const SettingState& state) override;

private:
    std::array<QComboBox*, 2> lists_{};
};

/// Lists the options and selects one. A value that is not among them is added.
void showOptions(QComboBox& list, const std::vector<std::string>& options, const std::string& selected);

} // namespace stipple
