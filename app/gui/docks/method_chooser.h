#pragma once

#include <QComboBox>

namespace stipple {

class Pattern;

/// The statistics under the questions that they answer, each with a line of explanation. An item's data is
/// the statistic's name.
class MethodChooser : public QComboBox {
    Q_OBJECT

public:
    explicit MethodChooser(QWidget* parent = nullptr);

    /// Lists those that suit it.
    void offerFor(const Pattern& pattern);

    void showPopup() override;
};

} // namespace stipple
