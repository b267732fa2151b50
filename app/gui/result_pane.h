#pragma once

#include <QWidget>

class QComboBox;
class QLabel;
class QPushButton;

namespace stipple {

class Document;
class HeatMapView;
class SlicesView;
class SurfaceView;
class TableView;

/// The views of the current result, and its reading.
class ResultPane : public QWidget {
    Q_OBJECT

public:
    explicit ResultPane(Document& document, QWidget* parent = nullptr);

private:
    QWidget* makeFooter();
    void showResult();
    void showSurface();
    void showState();

    Document& document_;
    SurfaceView* surface_;
    HeatMapView* heatMap_;
    SlicesView* slices_;
    TableView* table_;
    QComboBox* layer_;
    QLabel* state_;
    QPushButton* retry_;
    QLabel* reading_;
};

} // namespace stipple
