#pragma once

#include <QWidget>

#include <array>

class QPushButton;

namespace stipple {

class Document;
class SlicePlot;

/// The curves of a fitted model over their estimates, and what to do with it next.
class FitPage : public QWidget {
    Q_OBJECT

public:
    explicit FitPage(Document& document, QWidget* parent = nullptr);

signals:
    void simulationStarted();

private:
    void refresh();
    void simulate();
    void check();

    Document& document_;
    /// In space and in time.
    std::array<SlicePlot*, 2> curves_;
    QPushButton* simulate_;
    QPushButton* check_;
};

} // namespace stipple
