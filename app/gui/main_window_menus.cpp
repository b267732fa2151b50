// The menus and toolbar of the main window.

#include "app/gui/main_window.h"

#include "app/gui/docks/pattern_menus.h"
#include "app/gui/docks/population_menu.h"
#include "app/gui/docks/simulate_panel.h"
#include "app/gui/files/file_opener.h"
#include "app/gui/project/exporter.h"
#include "app/gui/project/view_state.h"
#include "app/gui/teaching/manual_window.h"
#include "app/gui/teaching/study_window.h"
#include "app/gui/widgets/dialogs.h"
#include "app/gui/widgets/icons.h"
#include "app/gui/widgets/inputs.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "app/gui/widgets/preferences.h"
#include "app/gui/widgets/theme.h"
#include "core/data/examples.h"
#include "core/methods/scan/scan_methods.h"
#include "core/teaching/reproductions/reproduction.h"
#include "views/figure/text.h"

#include <QClipboard>
#include <QDockWidget>
#include <QGuiApplication>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QStackedWidget>
#include <QToolBar>
#include <QToolButton>

namespace stipple {

void MainWindow::addFileMenu() {
    QMenu* file = menuBar()->addMenu(tr("&File"));
    needPattern_ << file->addAction(tr("&New Project"), QKeySequence::New, &projectFile_,
                                    &ProjectFile::startAnew);
    file->addAction(tr("&Open…"), QKeySequence::Open, opener_, &FileOpener::askForEvents)
        ->setObjectName("open");
    QMenu* recent = file->addMenu(tr("Open &Recent"));
    connect(file, &QMenu::aboutToShow, this, [=, this] {
        recent->clear();
        for (const QString& path : recentFiles()) {
            recent->addAction(buttonText(path), this, [=, this] { opener_->openFiles({fileAt(path)}); });
        }
        recent->setEnabled(!recent->isEmpty());
    });
    QMenu* list = file->addMenu(tr("Open &Example"));
    for (const Example& example : examples()) {
        list->addAction(translated(example.title), this,
                        [this, &example] { document_.open(example.source); });
    }
    needPattern_ << file->addAction(tr("Open Stud&y Area…"), QKeySequence(tr("Ctrl+Shift+O")), opener_,
                                    &FileOpener::askForWindow);
    file->addAction(tr("Si&mulate a Pattern"), QKeySequence(tr("Ctrl+M")), this, &MainWindow::startSimulation)
        ->setObjectName("start simulation");
    file->addSeparator();
    needPattern_ << file->addAction(tr("&Save Project"), QKeySequence::Save, this,
                                    [this] { projectFile_.save(); });
    needPattern_.back()->setObjectName("save");
    needPattern_ << file->addAction(tr("Save Project &As…"), QKeySequence(tr("Ctrl+Shift+S")), this,
                                    [this] { projectFile_.save(true); });
    QMenu* exports = file->addMenu(tr("E&xport"));
    exporter_->addExportsTo(*exports);
    needPattern_ << named(exports->menuAction(), "exports");
    file->addSeparator();
    needPattern_ << file->addAction(tr("&Close Pattern"), QKeySequence::Close, &projectFile_,
                                    &ProjectFile::closePattern);
    file->addAction(tr("&Quit"), QKeySequence(tr("Ctrl+Q")), this, &QWidget::close);
}

void MainWindow::addEditMenu() {
    QMenu* edit = menuBar()->addMenu(tr("&Edit"));
    QAction* undo = named(workspace_.history.stack().createUndoAction(edit), "undo");
    QAction* redo = named(workspace_.history.stack().createRedoAction(edit), "redo");
    undo->setShortcuts(QKeySequence::Undo);
    redo->setShortcuts(QKeySequence::Redo);
    edit->addActions({undo, redo});
    edit->addSeparator();
    needPattern_ << edit->addAction(tr("Copy &Figure"), exporter_, &Exporter::copyFigure);
    needPattern_ << edit->addAction(tr("Copy as &Command"), QKeySequence(tr("Ctrl+Shift+C")), exporter_,
                                    &Exporter::copyCommand);
    edit->addAction(tr("&Paste Events"), QKeySequence::Paste, this,
                    [this] {
                        if (const QMimeData* copied = QGuiApplication::clipboard()->mimeData()) {
                            opener_->open(*copied);
                        }
                    })
        ->setObjectName("paste");
}

void MainWindow::addPatternMenu() {
    QMenu* pattern = menuBar()->addMenu(tr("&Pattern"));
    pattern->addAction(tr("&Import Settings…"), opener_, &FileOpener::reviewImport);
    addWindowCommands(*pattern->addMenu(tr("Study &Area")), document_, *opener_);
    addPopulationMenu(*pattern, document_);
    pattern->addSeparator();
    pattern
        ->addAction(tr("&Filter"), QKeySequence(tr("Ctrl+L")), this,
                    [this] {
                        filterDock_->show();
                        filterDock_->raise();
                    })
        ->setObjectName("filter");
    pattern
        ->addAction(tr("&Copy the Events as a New Pattern"), this,
                    [this] { document_.derive(&Dataset::cropped); })
        ->setObjectName("crop");
    needPattern_ << pattern->actions();
    pattern->addSeparator();
    QAction* seed =
        pattern->addAction(tr("&New Seed"), QKeySequence(tr("Ctrl+R")), simulator_, &SimulatePanel::newSeed);
    seed->setStatusTip(tr("Another pattern from the same model, if this one is simulated"));
    seed->setEnabled(false);
    connect(&document_, &Document::datasetChanged, seed,
            [=, this] { seed->setEnabled(document_.dataset() && document_.dataset()->source.simulation); });
}

void MainWindow::addAnalyseMenu() {
    QMenu* analyse = menuBar()->addMenu(tr("&Analyse"));
    analyse->addAction(tr("&New Finding…"), QKeySequence(tr("Ctrl+K")), this, &MainWindow::showGallery)
        ->setObjectName("analyse");
    named(analyse->addAction(tr("Find &Clusters"), QKeySequence(tr("Ctrl+Shift+K")), this,
                             [this] { startFinding(scanFor(*document_.dataset()->cache)); }),
          "find clusters")
        ->setStatusTip(tr("Where and when there are more events than expected"));
    QMenu* groups = analyse->addMenu(tr("For &Each Value of"));
    addGroupingCommands(*groups, document_);
    named(groups->menuAction(), "for each")
        ->setStatusTip(tr("Repeat the chosen finding for each value of a column, and compare them."));
    comparing_ = named(analyse->addAction(tr("Side &by Side"), QKeySequence(tr("Ctrl+B"))), "compare");
    comparing_->setCheckable(true);
    comparing_->setStatusTip(
        tr("The findings that are selected, or else the chosen one for each open pattern"));
    connect(comparing_, &QAction::triggered, this, &MainWindow::compare);
    analyse->addAction(tr("&Report…"), QKeySequence::Print, exporter_, &Exporter::askForReport)
        ->setObjectName("report");
    needPattern_ << analyse->actions();
}

void MainWindow::addToolBarOfTasks() {
    tasks_ = named(keyboardToolBar(), "tasks");
    tasks_->setWindowTitle(tr("Toolbar"));
    tasks_->setMovable(false);
    tasks_->setIconSize({16, 16});
    tasks_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    addToolBar(tasks_);
    const std::vector<std::vector<std::tuple<const char*, const char*, QString>>> groups{
        {{"open", "folder2-open", tr("Open")}, {"save", "save", tr("Save")}},
        {{"filter", "funnel", tr("Filter")},
         {"analyse", "graph-up", tr("Analyse")},
         {"find clusters", "bullseye", tr("Find Clusters")},
         {"for each", "diagram-3", tr("For Each")},
         {"compare", "layout-split", tr("Compare")},
         {"start simulation", "dice-5", tr("Simulate")}},
        {{"undo", "arrow-counterclockwise", tr("Undo")}, {"redo", "arrow-clockwise", tr("Redo")}},
        {{"report", "file-earmark-text", tr("Report")},
         {"exports", "box-arrow-up", tr("Export")},
         {"present", "easel", tr("Present")}}};
    for (const auto& group : groups) {
        if (!tasks_->actions().empty()) {
            tasks_->addSeparator();
        }
        for (const auto& [name, icon, word] : group) {
            auto* action = findChild<QAction*>(name);
            action->setIcon(iconNamed(icon));
            action->setIconText(word);
            action->setIconVisibleInMenu(false);
            tasks_->addAction(action);
            named(qobject_cast<QToolButton*>(tasks_->widgetForAction(action)),
                  qPrintable(QString(name) + " tool"))
                ->setPopupMode(QToolButton::InstantPopup);
        }
    }
}

void MainWindow::addViewMenu() {
    QMenu* view = menuBar()->addMenu(tr("&View"));
    for (QDockWidget* dock : docks_) {
        view->addAction(dock->toggleViewAction());
    }
    settingsDock_->toggleViewAction()->setShortcut(Qt::Key_F9);
    view->addAction(lessonDock_->toggleViewAction());
    view->addSeparator();

    QAction* presenting = named(view->addAction(tr("&Presentation")), "present");
    presenting->setCheckable(true);
    presenting->setShortcut(Qt::Key_F11);
    presenting->setShortcutContext(Qt::ApplicationShortcut);
    presenting->setStatusTip(tr("Fill the screen, with large text and without the side panels"));
    connect(presenting, &QAction::toggled, this, &MainWindow::present);
    needPattern_ << view->addAction(tr("&Reset Views"), QKeySequence(tr("Ctrl+0")), this,
                                    [this] { resetCameras(*this); });
    QAction* dark = view->addAction(tr("Dar&k Theme"));
    dark->setCheckable(true);
    dark->setChecked(desktopTheme() == Theme::Dark);
    connect(dark, &QAction::toggled, this, [](bool on) {
        applyTheme(on ? Theme::Dark : Theme::Light);
        preferences().setValue("dark", on);
    });
}

void MainWindow::addLearnMenu() {
    QMenu* learn = menuBar()->addMenu(tr("&Learn"));
    for (const Lesson& lesson : builtInLessons()) {
        learn->addAction((learn->actions().size() < 9 ? tr("&%1. %2") : tr("%1. %2"))
                             .arg(learn->actions().size() + 1)
                             .arg(buttonText(translated(lesson.title))),
                         this, [this, &lesson] { lessons_.start(lesson); });
    }
    learn->addAction(tr("&Open a Lesson File…"), this, [this] {
        if (const std::optional<InputFile> file = askForFile(this, tr("Open a Lesson"))) {
            lessons_.open(*file);
        }
    });
    for (QAction* step :
         {learn->addAction(tr("&Next Step"), Qt::Key_PageDown, &lessons_, &LessonPlayer::next),
          learn->addAction(tr("&Previous Step"), Qt::Key_PageUp, &lessons_, &LessonPlayer::previous)}) {
        step->setShortcutContext(Qt::ApplicationShortcut); // a step may open a study's window
        step->setShortcuts({step->shortcut(),
                            Qt::ALT | (step->shortcut() == Qt::Key_PageDown ? Qt::Key_Right : Qt::Key_Left)});
        step->setEnabled(false);
        connect(&lessons_, &LessonPlayer::changed, step,
                [=, this] { step->setEnabled(lessons_.lesson() != nullptr); });
    }
    learn->addSeparator();
    needPattern_ << learn->addAction(tr("&Simulation Study…"), this, [this] { startStudy({}, {}); });
    QMenu* published = learn->addMenu(tr("&Reproduce a Published Study"));
    for (const Reproduction& study : reproductions()) {
        published->addAction(translated(study.label), this, [this, &study] {
            StudyWindow* window = StudyWindow::ofReproduction(document_, study, this);
            window->show();
            window->run();
        });
    }
}

void MainWindow::addHelpMenu() {
    QMenu* help = menuBar()->addMenu(tr("&Help"));
    const auto manual = [this] {
        auto* window = findChild<ManualWindow*>();
        return window ? window : new ManualWindow(this);
    };
    help->addAction(tr("This &Statistic or Model"), Qt::Key_F1, this, [=, this] {
        const std::shared_ptr<const Dataset> dataset = document_.dataset();
        if (!dataset) {
            manual()->showPage("README.md");
        } else if (dataset->source.simulation && simulator_->isAncestorOf(focusWidget())) {
            manual()->explain(*dataset->source.simulation->recipe.model);
        } else {
            manual()->explain(document_.method());
        }
    });
    help->addAction(tr("&Manual"), this, [=] { manual()->showPage("README.md#manual"); });
    help->addAction(tr("&About Stipple"), this, [this] {
        openDialog(new QMessageBox(QMessageBox::NoIcon, tr("About Stipple"),
                                   tr("Stipple %1 explores events in space and time. The manual lists the "
                                      "licences of its libraries and data.")
                                       .arg(STIPPLE_VERSION),
                                   QMessageBox::Ok, this));
    });
}

} // namespace stipple
