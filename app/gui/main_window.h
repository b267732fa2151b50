#pragma once

#include "app/gui/project_keeper.h"
#include "app/gui/workspace.h"

#include <QMainWindow>

class QSplitter;
class QStackedWidget;

namespace stipple {

class EventsPane;
class Exporter;
class FileOpener;
class ResultPane;
class SimulatePanel;

/// Puts the panels and views around one document.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    Document& document() { return document_; }
    Workspace& workspace() { return workspace_; }
    ProjectKeeper& keeper() { return keeper_; }
    FileOpener& opener() { return *opener_; }

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QWidget* makeProblemBar();
    void offerRecovery();
    QDockWidget* addDock(const QString& title, QWidget* panel, Qt::DockWidgetArea area);
    void addFileMenu();
    void addEditMenu();
    void addPatternMenu();
    void addViewMenu();
    void showPage();
    void startSimulation();
    void showTitle();
    void rememberLayout();

    Workspace workspace_;
    Document& document_ = workspace_.document;
    ProjectKeeper keeper_{workspace_, *this};
    /// The user has been asked about unsaved work.
    bool mayClose_ = false;
    FileOpener* opener_;
    QStackedWidget* pages_;
    EventsPane* events_;
    ResultPane* results_;
    Exporter* exporter_;
    QSplitter* views_;
    SimulatePanel* simulator_;
    /// Its dock is to come to the front with the next pattern.
    bool simulationWanted_ = false;
    QList<QDockWidget*> docks_;
    QList<QAction*> needPattern_;
};

} // namespace stipple
