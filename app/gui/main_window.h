#pragma once

#include "app/gui/project/project_file.h"
#include "app/gui/state/workspace.h"
#include "app/gui/teaching/lesson_player.h"

#include <QMainWindow>
#include <QPointer>

class QSplitter;
class QStackedWidget;

namespace stipple {

class EventsPane;
class Exporter;
class FileOpener;
class FindingsPanel;
class ResultPane;
class SideBySide;
class SimulatePanel;
class StepControls;
class StudyWindow;

/// Puts the panels and views around one document.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    Document& document() { return document_; }
    Workspace& workspace() { return workspace_; }
    ProjectFile& projectFile() { return projectFile_; }
    FileOpener& opener() { return *opener_; }
    LessonPlayer& lessons() { return lessons_; }

    /// Compiles the shaders of the 3-D views, one view at a time, until a pattern is opened.
    void warmUpViews();

protected:
    void childEvent(QChildEvent* event) override;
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
    void addLearnMenu();
    void addHelpMenu();
    void addAnalyseMenu();
    /// Builds the toolbar from commands of the menus, which it finds by name.
    void addToolBarOfTasks();
    void addDocks();
    void showGallery();
    void startFinding(const Method& method);
    /// Compares the selected cards, or else the open patterns, or else all the cards.
    void compare(bool on);
    void compareCards(const std::vector<std::size_t>& indices);
    void restoreViews(const Settings& view);
    void showStepControls();
    void showPage();
    void showDocks();
    void present(bool on);
    void showLesson();
    void arrangeFor(const LessonStep& step, const Finding& pinned);
    void startStudy(const Settings& options, const std::string& exhibit);
    void startSimulation();
    void showTitle();
    void rememberLayout();

    Workspace workspace_;
    Document& document_ = workspace_.document;
    ProjectFile projectFile_{workspace_, *this};
    LessonPlayer lessons_{workspace_};
    /// The user has been asked about unsaved work.
    bool mayClose_ = false;
    FileOpener* opener_;
    QStackedWidget* pages_;
    EventsPane* events_;
    ResultPane* results_;
    Exporter* exporter_;
    QSplitter* views_;
    SideBySide* sideBySide_;
    /// The views of one pattern, or several patterns side by side.
    QStackedWidget* modes_;
    SimulatePanel* simulator_;
    FindingsPanel* findings_;
    StepControls* stepControls_;
    /// The Simulate dock is to come to the front when the next pattern opens.
    bool simulationWanted_ = false;
    QDockWidget* dataDock_ = nullptr;
    QDockWidget* simulateDock_ = nullptr;
    QDockWidget* settingsDock_ = nullptr;
    QDockWidget* filterDock_ = nullptr;
    /// The four docks above.
    QList<QDockWidget*> docks_;
    QToolBar* tasks_ = nullptr;

    QDockWidget* lessonDock_ = nullptr;
    QPointer<StudyWindow> study_;
    QAction* comparing_ = nullptr;
    QList<QAction*> needPattern_;
    bool presenting_ = false;
};

} // namespace stipple
