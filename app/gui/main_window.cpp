#include "app/gui/main_window.h"

#include "app/gui/analysis_panel.h"
#include "app/gui/data_panel.h"
#include "app/gui/events_pane.h"
#include "app/gui/file_opener.h"
#include "app/gui/film_dialog.h"
#include "app/gui/job_status.h"
#include "app/gui/pattern_menus.h"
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
#include <QDockWidget>
#include <QDropEvent>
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
      simulator_(new SimulatePanel(document_)) {
    setAcceptDrops(true);
    auto* start = new StartPage;
    connect(start, &StartPage::openWanted, opener_, &FileOpener::askForEvents);
    connect(start, &StartPage::simulationWanted, this, &MainWindow::startSimulation);
    connect(start, &StartPage::exampleChosen, this,
            [this](const Example& example) { document_.open(example.source); });
    auto* views = new QSplitter;
    views->addWidget(events_);
    connect(results_, &ResultPane::simulationStarted, this, [this] { simulationWanted_ = true; });
    views->addWidget(results_);
    views->setChildrenCollapsible(false);
    views->setSizes({4000, 6000});
    pages_->addWidget(scrolling(start));
    pages_->addWidget(views);

    pages_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setCentralWidget(stack(new QWidget, {makeProblemBar(), pages_}));

    docks_ = {
        addDock(tr("Data"), new DataPanel(document_, *opener_), Qt::LeftDockWidgetArea),
        addDock(tr("Analysis"), new AnalysisPanel(document_, workspace_.colouring), Qt::RightDockWidgetArea),
        addDock(tr("Simulate"), simulator_, Qt::LeftDockWidgetArea)};
    setTabPosition(Qt::LeftDockWidgetArea, QTabWidget::North);
    tabifyDockWidget(docks_.front(), docks_.back());
    statusBar()->addPermanentWidget(new JobStatus(document_));
    addFileMenu();
    addPatternMenu();
    addViewMenu();

    connect(&document_, &Document::datasetChanged, this, &MainWindow::showPage);
    showPage();
    resize(QSize(1500, 860).boundedTo(screen()->availableSize()));
}

MainWindow::~MainWindow() {
    // The widgets refer to the document, so they must go first.
    qDeleteAll(findChildren<FilmDialog*>());
    qDeleteAll(docks_);
    delete centralWidget();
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
    file->addAction(tr("&Open Events…"), QKeySequence::Open, opener_, &FileOpener::askForEvents);
    needPattern_ << file->addAction(tr("Open &Window…"), QKeySequence(tr("Ctrl+Shift+O")), opener_,
                                    &FileOpener::askForWindow);
    file->addAction(tr("&Paste Events"), QKeySequence::Paste, this,
                    [this] {
                        if (const QMimeData* copied = QGuiApplication::clipboard()->mimeData()) {
                            opener_->open(*copied);
                        }
                    })
        ->setObjectName("paste");
    QMenu* list = file->addMenu(tr("Open &Example"));
    for (const Example& example : examples()) {
        list->addAction(translated(example.title), this,
                        [this, &example] { document_.open(example.source); });
    }
    file->addAction(tr("&Simulate a Pattern"), QKeySequence(tr("Ctrl+M")), this,
                    &MainWindow::startSimulation);
    file->addSeparator();
    needPattern_ << file->addAction(tr("Export E&vents…"), events_, &EventsPane::askToExportTable);
    needPattern_ << file->addAction(tr("Export &Animation…"), this, &MainWindow::exportAnimation);
    file->addSeparator();
    needPattern_ << file->addAction(tr("&Close Pattern"), QKeySequence::Close, &document_,
                                    &Document::closeCurrent);
    file->addSeparator();
    file->addAction(tr("&Quit"), QKeySequence(tr("Ctrl+Q")), this, &QWidget::close);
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
    connect(dark, &QAction::toggled, this, [](bool on) { applyTheme(on ? Theme::Dark : Theme::Light); });
}

void MainWindow::startSimulation() {
    simulationWanted_ = true;
    simulator_->startNew();
}

void MainWindow::exportAnimation() {
    auto* dialog =
        new FilmDialog(workspace_.animator, events_->shownFigures(), results_->shownFigure(), this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->open();
}

void MainWindow::showPage() {
    const std::shared_ptr<const Dataset> dataset = document_.dataset();
    setWindowTitle(dataset ? titleText(qt(dataset->name)) + " – Stipple" : "Stipple");
    if (!dataset || pages_->currentIndex() == 0) {
        pages_->setCurrentIndex(dataset ? 1 : 0);
        for (QDockWidget* dock : docks_) {
            dock->setVisible(dataset != nullptr);
        }
        const int letter = fontMetrics().averageCharWidth();
        resizeDocks(docks_, {32 * letter, 33 * letter, 32 * letter}, Qt::Horizontal);
        docks_.front()->raise();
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
