#pragma once

#include <QWidget>

#include <array>
#include <string>

class QLabel;
class QToolButton;

namespace stipple {

class AmountControl;
class Document;
class OverviewRunner;
struct Workspace;

/// The distance and delay within which events count as close, which a finding's other settings follow.
class ScaleControl : public QWidget {
    Q_OBJECT

public:
    explicit ScaleControl(Workspace& workspace, QWidget* parent = nullptr);

private:
    void refresh();
    /// Changes the distance or the delay. An empty value asks for the overview's.
    void changeScale(std::size_t axis, const QString& value, bool moving);

    Document& document_;
    OverviewRunner& overview_;
    std::array<AmountControl*, 2> amounts_{};
    std::array<QLabel*, 2> units_{};
    /// The scale in the pattern's units.
    std::array<std::string, 2> values_;
    /// The factors from the pattern's units to those that the controls show.
    std::array<double, 2> factors_{1, 1};
    QToolButton* automatic_;
};

} // namespace stipple
