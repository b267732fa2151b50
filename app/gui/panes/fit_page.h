#pragma once

#include <QWidget>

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
    SlicePlot* space_;
    SlicePlot* time_;
    QPushButton* simulate_;
    QPushButton* check_;
};

} // namespace stipple
