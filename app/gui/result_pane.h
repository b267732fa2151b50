#pragma once

#include <QWidget>

class QCheckBox;
class QComboBox;
class QLabel;
class QPushButton;
class QTabWidget;

namespace stipple {

class BandwidthPage;
class DistributionPlot;
class Document;
class FitPage;
class HeatMapView;
class PinBar;
class RoseView;
class SlicePlot;
class SlicesView;
class SurfaceView;
class TableView;
struct Result;

/// The views that suit the current result, and its reading.
class ResultPane : public QWidget {
    Q_OBJECT

public:
    explicit ResultPane(Document& document, QWidget* parent = nullptr);

signals:
    void simulationStarted();

private:
    QWidget* makeFooter();
    void showResult();
    void offerViews(const Result& result);
    void offerLayers(const Result& result);
    void showSurface();
    void showState();

    Document& document_;
    QTabWidget* tabs_;
    SurfaceView* surface_;
    HeatMapView* heatMap_;
    SlicesView* slices_;
    RoseView* rose_;
    SlicePlot* curve_;
    DistributionPlot* distribution_;
    FitPage* fit_;
    TableView* table_;
    BandwidthPage* bandwidths_;
    QComboBox* layer_;
    QCheckBox* bothBands_;
    PinBar* pin_;
    QLabel* state_;
    QPushButton* retry_;
    QLabel* reading_;
    std::shared_ptr<const Result> shown_;
};

} // namespace stipple
