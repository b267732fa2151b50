#pragma once

#include "core/base/parameter.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QLabel;
class QPushButton;
class QTabWidget;

namespace stipple {

class BandwidthPage;
class ClustersPage;
class CountsPage;
class DistributionPlot;
class Document;
class FitPage;
class GroupsView;
class HeatMapView;
class MapView;
class MomentBar;
class NotesBadge;
class PinBar;
class RoseView;
class SlicePlot;
class SlicesView;
class SurfaceView;
class TableView;
class VerdictsPage;
struct Finding;
struct Outcome;
struct Workspace;

/// The views that suit the current result, and its reading.
class ResultPane : public QWidget {
    Q_OBJECT

public:
    explicit ResultPane(Workspace& workspace, QWidget* parent = nullptr);

    /// The figure of the open tab.
    QWidget* shownFigure() const;
    /// Which tab is open, which quantity is drawn, and on what axes. A card keeps its own.
    Settings viewState() const;
    /// Anything that the state does not mention, or that the result lacks, stays as it is.
    void restoreView(const Settings& state);
    /// Pins a finding of the current pattern. A finding without an outcome removes the pin.
    void pin(const Finding& finding);

signals:
    void simulationStarted();

private:
    QWidget* makeFooter();
    std::string layer() const;
    /// Stores the state of the view in the chosen card, once that card's result is shown.
    void keepView();
    /// Lights up the pairs of the cell that is pointed at in the view.
    template <class View>
    void link(View& view);
    /// The document's result, or a frame of an animation.
    std::shared_ptr<const Outcome> wanted() const;
    void refresh();
    void showGroups();
    void showResult();
    void offerViews(const Outcome& outcome);
    void offerLayers(const Outcome& outcome);
    /// Gives each view its part of the outcome.
    void showParts();
    void showState();

    Workspace& workspace_;
    Document& document_;
    QTabWidget* tabs_;
    SurfaceView* surface_;
    HeatMapView* heatMap_;
    SlicesView* slices_;
    RoseView* rose_;
    SlicePlot* curve_;
    VerdictsPage* verdicts_;
    QWidget* verdictsPage_;
    CountsPage* counts_;
    DistributionPlot* distribution_;
    FitPage* fit_;
    GroupsView* groups_;
    QWidget* groupsPage_;
    TableView* table_;
    BandwidthPage* bandwidths_;
    QComboBox* layer_;
    QCheckBox* bothBands_;
    QCheckBox* logAxes_;
    PinBar* pin_;
    QLabel* state_;
    QPushButton* retry_;
    QLabel* question_;
    QLabel* reading_;
    NotesBadge* warnings_;
    MapView* marked_;
    ClustersPage* clusters_;
    MomentBar* moments_;
    /// The view state of the card whose result is shown.
    std::shared_ptr<Settings> view_;
    std::shared_ptr<const Outcome> shown_;
};

} // namespace stipple
