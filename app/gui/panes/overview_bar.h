#pragma once

#include <QWidget>

#include <array>

class QLabel;
class QPushButton;

namespace stipple {

class AmountControl;
class Document;
class OverviewRunner;
struct Workspace;

/// Above the views: the overview's answers, and the pattern's one scale.
class OverviewBar : public QWidget {
    Q_OBJECT

public:
    explicit OverviewBar(Workspace& workspace, QWidget* parent = nullptr);

private:
    QWidget* makeScaleRow();
    void refresh();
    void showScale();
    /// Of the distance or the delay. An empty one asks for the overview's.
    void changeScale(std::size_t axis, const QString& value, bool moving);

    Document& document_;
    OverviewRunner& overview_;
    QLabel* headline_;
    QLabel* background_;
    QPushButton* details_;
    std::array<AmountControl*, 2> amounts_{};
    std::array<QLabel*, 2> units_{};
    /// The scale in the pattern's units.
    std::array<std::string, 2> values_;
    /// From those to the units that the controls show.
    std::array<double, 2> factors_{1, 1};
    QPushButton* automatic_;
    QWidget* scaleRow_;
};

} // namespace stipple
