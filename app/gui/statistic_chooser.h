#pragma once

#include <QComboBox>

namespace stipple {

/// The statistics under the questions that they answer, each with a line of explanation. An item's data is
/// the statistic's name.
class StatisticChooser : public QComboBox {
    Q_OBJECT

public:
    explicit StatisticChooser(QWidget* parent = nullptr);

    void showPopup() override;
};

} // namespace stipple
