#include "app/gui/main_window.h"

#include "app/gui/analysis_panel.h"
#include "app/gui/data_panel.h"
#include "app/gui/events_pane.h"
#include "app/gui/exporter.h"
#include "app/gui/file_opener.h"

#include "app/gui/job_status.h"
#include "app/gui/pattern_menus.h"
#include "app/gui/preferences.h"
#include "app/gui/result_pane.h"
#include "app/gui/simulate_panel.h"
#include "app/gui/start_page.h"
#include "app/gui/theme.h"
#include "app/gui/widgets.h"
#include "core/analysis/examples.h"
#include "views/events/map_view.h"
#include "views/figure/text.h"
#include "views/scene/box_view.h"

#include <QBoxLayout>
#include <QClipboard>
#include <QCloseEvent>
#include <QDockWidget>
#include <QDropEvent>
#include <QFile>
#include <QGuiApplication>
#include <QMenuBar>
#include <QMimeData>
#include <QScreen>
#include <QSplitter>
#include <QStackedWidget>
#include <QStatusBar>
#include <QToolButton>

namespace stipple {
MainWindow::MainWindow()
    : opener_(new FileOpener(document_, this)), pages_(new QStackedWidget),
      events_(new EventsPane(workspace_)), results_(new ResultPane(workspace_)),
      exporter_(new Exporter(workspace_, keeper_, *events_, *results_)), views_(new QSplitter),
      simulator_(new SimulatePanel(document_)) {
    setAcceptDrops(true);
    auto* start = new StartPage;
    connect(start, &StartPage::openWanted, opener_, &FileOpener::askForEvents);
    connect(start, &StartPage::fileChosen, this,
            [this](const QString& path) { opener_->openFiles({fileAt(path)}); });
    connect(start, &StartPage::recoveryWanted, &keeper_, &ProjectKeeper::recover);
    connect(opener_, &FileOpener::projectChosen, &keeper_, &ProjectKeeper::open);
    connect(&keeper_, &ProjectKeeper::changed, this, &MainWindow::showTitle);
    connect(exporter_, &Exporter::copied, this,
            [this](const QString& message) { statusBar()->showMessage(message, 4000); });
    connect(start, &StartPage::simulationWanted, this, &MainWindow::startSimulation);
    connect(start, &StartPage::exampleChosen, this,
            [this](const Example& example) { document_.open(example.source); });
    views_->addWidget(events_);
    connect(results_, &ResultPane::simulationStarted, this, [this] { simulationWanted_ = true; });
    views_->addWidget(results_);
    views_->setChildrenCollapsible(false);
    views_->setSizes({4000, 6000});
    pages_->addWidget(scrolling(start));
    pages_->addWidget(views_);

    pages_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setCentralWidget(stack(new QWidget, {makeProblemBar(), pages_}));

    docks_ = {addDock(tr("Data"), new DataPanel(document_, *opener_), Qt::LeftDockWidgetArea),
              addDock(tr("Analysis"), new AnalysisPanel(document_), Qt::RightDockWidgetArea),
              addDock(tr("Simulate"), simulator_, Qt::LeftDockWidgetArea)};
    setTabPosition(Qt::LeftDockWidgetArea, QTabWidget::North);
    tabifyDockWidget(docks_.front(), docks_.back());
    offerRecovery();
    statusBar()->addPermanentWidget(new JobStatus(document_));
    addFileMenu();
    addEditMenu();
    addPatternMenu();
    addViewMenu();

    connect(&document_, &Document::datasetChanged, this, &MainWindow::showPage);
    showPage();
    resize(QSize(1500, 860).boundedTo(screen()->availableSize()));
    restoreGeometry(preferences().value("geometry").toByteArray());
}

MainWindow::~MainWindow() {
    // The widgets refer to the document, so they must go first.
    disconnect(&workspace_.history.stack(), nullptr, nullptr, nullptr);
    qDeleteAll(docks_);
    delete centralWidget();
}

// The start page offers it too, but whoever opens a file by its icon never sees that.
void MainWindow::offerRecovery() {
    const std::vector<RecoveryFile::Orphan> orphans = RecoveryFile::orphans();
    if (orphans.empty()) {
        return;
    }
    auto* button = named(new QToolButton, "recover");
    button->setText(tr("Recover the unsaved work of %1")
                        .arg(QLocale().toString(orphans.front().saved, QLocale::ShortFormat)));
    statusBar()->addPermanentWidget(button);
    const QString path = orphans.front().path;
    connect(button, &QToolButton::clicked, this, [=, this] { keeper_.recover(path); });
    connect(&keeper_, &ProjectKeeper::changed, button, [=] { button->setVisible(QFile::exists(path)); });
}

QWidget* MainWindow::makeProblemBar() {
    auto* message = new Notice(Notice::Tone::Problem);
    message->setObjectName("problem");
    auto* dismiss = new QToolButton;
    dismiss->setText(tr("Dismiss"));
    auto* bar = new QWidget;
    auto* row = new QHBoxLayout(bar);
    row->setContentsMargins(4, 4, 4, 4);
    row->addWidget(message, 1);
    row->addWidget(dismiss);
    bar->hide();
    connect(dismiss, &QToolButton::clicked, bar, &QWidget::hide);
    connect(&document_, &Document::problemChanged, bar, [=](const QString& text) {
        message->setMessage(text);
        bar->setVisible(!text.isEmpty());
    });
    return bar;
}

QDockWidget* MainWindow::addDock(const QString& title, QWidget* panel, Qt::DockWidgetArea area) {
    auto* dock = new QDockWidget(title);
    dock->setObjectName(panel->metaObject()->className());
    dock->setFeatures(QDockWidget::DockWidgetMovable | QDockWidget::DockWidgetClosable);
    dock->setWidget(scrolling(panel));
    addDockWidget(area, dock);
    needPattern_ << dock->toggleViewAction();
    return dock;
}

void MainWindow::addFileMenu() {
    QMenu* file = menuBar()->addMenu(tr("&File"));
    needPattern_ << file->addAction(tr("&New Project"), QKeySequence::New, &keeper_,
                                    &ProjectKeeper::startAnew);
    file->addAction(tr("&Open…"), QKeySequence::Open, opener_, &FileOpener::askForEvents);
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
    needPattern_ << file->addAction(tr("Open &Window…"), QKeySequence(tr("Ctrl+Shift+O")), opener_,
                                    &FileOpener::askForWindow);
    file->addAction(tr("Si&mulate a Pattern"), QKeySequence(tr("Ctrl+M")), this,
                    &MainWindow::startSimulation);
    file->addSeparator();
    needPattern_ << file->addAction(tr("&Save Project"), QKeySequence::Save, this,
                                    [this] { keeper_.save(); });
    needPattern_ << file->addAction(tr("Save Project &As…"), QKeySequence(tr("Ctrl+Shift+S")), this,
                                    [this] { keeper_.save(true); });
    QMenu* exports = file->addMenu(tr("E&xport"));
    exporter_->addExportsTo(*exports);
    needPattern_ << exports->menuAction();
    file->addSeparator();
    needPattern_ << file->addAction(tr("&Close Pattern"), QKeySequence::Close, &keeper_,
                                    &ProjectKeeper::closePattern);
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
    addWindowCommands(*pattern->addMenu(tr("&Window")), document_, *opener_);
    pattern->addSeparator();
    addCropCommands(*pattern, document_);
    needPattern_ << pattern->actions();
}

void MainWindow::addViewMenu() {
    QMenu* view = menuBar()->addMenu(tr("&View"));
    for (QDockWidget* dock : docks_) {
        view->addAction(dock->toggleViewAction());
    }
    view->addSeparator();
    needPattern_ << view->addAction(tr("&Reset Views"), QKeySequence(tr("Ctrl+0")), this, [this] {
        std::ranges::for_each(findChildren<BoxView*>(), &BoxView::resetView);
        std::ranges::for_each(findChildren<MapView*>(), &MapView::resetView);
    });
    QAction* dark = view->addAction(tr("Dar&k Theme"));
    dark->setCheckable(true);
    dark->setChecked(desktopTheme() == Theme::Dark);
    connect(dark, &QAction::toggled, this, [](bool on) {
        applyTheme(on ? Theme::Dark : Theme::Light);
        preferences().setValue("dark", on);
    });
}

void MainWindow::startSimulation() {
    simulationWanted_ = true;
    simulator_->startNew();
}

void MainWindow::showTitle() {
    const std::shared_ptr<const Dataset> dataset = document_.dataset();
    const QString project =
        keeper_.path().empty() ? "" : " – " + titleText(qt(keeper_.path().filename().string()));
    setWindowTitle(dataset ? titleText(qt(dataset->name)) + project + "[*] – Stipple" : "Stipple[*]");
    setWindowModified(keeper_.hasUnsavedWork());
}

void MainWindow::rememberLayout() {
    preferences().setValue("geometry", saveGeometry());
    if (pages_->currentIndex() == 1) { // the start page has no docks
        preferences().setValue("docks", saveState());
        preferences().setValue("views", views_->saveState());
    }
}

void MainWindow::closeEvent(QCloseEvent* event) {
    workspace_.history.record();
    if (mayClose_ || !keeper_.hasUnsavedWork()) {
        rememberLayout();
        keeper_.dropRecovery();
        return;
    }
    event->ignore();
    keeper_.whenSafe([this] {
        mayClose_ = true;
        close();
    });
}

void MainWindow::showPage() {
    const std::shared_ptr<const Dataset> dataset = document_.dataset();
    showTitle();
    if (!dataset || pages_->currentIndex() == 0) {
        if (pages_->currentIndex() == 1) {
            rememberLayout();
        }
        pages_->setCurrentIndex(dataset ? 1 : 0);
        for (QDockWidget* dock : docks_) {
            dock->setVisible(dataset != nullptr);
        }
        const int letter = fontMetrics().averageCharWidth();
        resizeDocks(docks_, {32 * letter, 33 * letter, 32 * letter}, Qt::Horizontal);
        docks_.front()->raise();
        if (dataset) {
            restoreState(preferences().value("docks").toByteArray());
            views_->restoreState(preferences().value("views").toByteArray());
        }
    }
    if (std::exchange(simulationWanted_, false)) {
        docks_.back()->show();
        docks_.back()->raise();
    }
    for (QAction* action : needPattern_) {
        action->setEnabled(dataset != nullptr);
    }
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (FileOpener::canOpen(*event->mimeData())) {
        event->setDropAction(Qt::CopyAction); // a move would have the source delete the user's file
        event->accept();
    }
}

void MainWindow::dropEvent(QDropEvent* event) {
    opener_->open(*event->mimeData());
    event->setDropAction(Qt::CopyAction);
    event->accept();
}

} // namespace stipple
