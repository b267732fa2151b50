#include "app/gui/main_window.h"

#include "app/gui/analysis_panel.h"
#include "app/gui/data_panel.h"
#include "app/gui/events_pane.h"
#include "app/gui/job_status.h"
#include "app/gui/result_pane.h"
#include "app/gui/start_page.h"
#include "app/gui/theme.h"
#include "app/gui/widgets.h"
#include "core/analysis/examples.h"
#include "views/events/map_view.h"
#include "views/figure/text.h"
#include "views/scene/box_view.h"

#include <QBoxLayout>
#include <QDockWidget>
#include <QDropEvent>
#include <QFileDialog>
#include <QMenuBar>
#include <QMimeData>
#include <QScreen>
#include <QSplitter>
#include <QStackedWidget>
#include <QStatusBar>
#include <QToolButton>

namespace stipple {
namespace {

InputFile fileAt(const QString& path) {
    return {QFileInfo(path).filesystemAbsoluteFilePath()};
}

} // namespace

MainWindow::MainWindow() : pages_(new QStackedWidget) {
    setAcceptDrops(true);
    auto* start = new StartPage;
    connect(start, &StartPage::openWanted, this, &MainWindow::askForEvents);
    connect(start, &StartPage::exampleChosen, this,
            [this](const Example& example) { document_.open(example.source); });
    auto* views = new QSplitter;
    views->addWidget(new EventsPane(document_));
    views->addWidget(new ResultPane(document_));
    views->setChildrenCollapsible(false);
    views->setSizes({4000, 6000});
    pages_->addWidget(scrolling(start));
    pages_->addWidget(views);

    auto* centre = new QWidget;
    auto* column = new QVBoxLayout(centre);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(makeProblemBar());
    column->addWidget(pages_, 1);
    setCentralWidget(centre);

    auto* dataPanel = new DataPanel(document_);
    connect(dataPanel, &DataPanel::windowFileWanted, this, &MainWindow::askForWindow);
    docks_ = {addDock(tr("Data"), dataPanel, Qt::LeftDockWidgetArea),
              addDock(tr("Analysis"), new AnalysisPanel(document_), Qt::RightDockWidgetArea)};
    statusBar()->addPermanentWidget(new JobStatus(document_));
    addFileMenu();
    addViewMenu();

    connect(&document_, &Document::datasetChanged, this, &MainWindow::showPage);
    showPage();
    resize(QSize(1500, 860).boundedTo(screen()->availableSize()));
}

MainWindow::~MainWindow() {
    // The widgets refer to the document, so they must go first.
    qDeleteAll(docks_);
    delete centralWidget();
}

QWidget* MainWindow::makeProblemBar() {
    auto* message = new Notice(QColor(0xd03a2f));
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
    file->addAction(tr("&Open Events…"), QKeySequence::Open, this, &MainWindow::askForEvents);
    needPattern_ << file->addAction(tr("Open &Window…"), QKeySequence(tr("Ctrl+Shift+O")), this,
                                    &MainWindow::askForWindow);
    QMenu* list = file->addMenu(tr("Open &Example"));
    for (const Example& example : examples()) {
        list->addAction(translated(example.title), this,
                        [this, &example] { document_.open(example.source); });
    }
    needPattern_ << file->addAction(tr("&Close Pattern"), QKeySequence::Close, &document_,
                                    &Document::closeCurrent);
    file->addSeparator();
    file->addAction(tr("&Quit"), QKeySequence(tr("Ctrl+Q")), this, &QWidget::close);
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

void MainWindow::showPage() {
    const std::shared_ptr<const Dataset> dataset = document_.dataset();
    setWindowTitle(dataset ? qt(dataset->name).replace("[*]", "[*][*]") + " – Stipple" : "Stipple");
    if (!dataset || pages_->currentIndex() == 0) {
        pages_->setCurrentIndex(dataset ? 1 : 0);
        for (QDockWidget* dock : docks_) {
            dock->setVisible(dataset != nullptr);
        }
        const int letter = fontMetrics().averageCharWidth();
        resizeDocks(docks_, {32 * letter, 33 * letter}, Qt::Horizontal);
    }
    for (QAction* action : needPattern_) {
        action->setEnabled(dataset != nullptr);
    }
}

void MainWindow::askForEvents() {
    if (const QString path = QFileDialog::getOpenFileName(this, tr("Open Events")); !path.isEmpty()) {
        document_.open({fileAt(path)});
    }
}

void MainWindow::askForWindow() {
    if (const QString path = QFileDialog::getOpenFileName(this, tr("Open Window")); !path.isEmpty()) {
        Source source = document_.dataset()->source;
        source.setWindow(fileAt(path));
        document_.revise(source);
    }
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    event->setAccepted(event->mimeData()->hasUrls());
}

void MainWindow::dropEvent(QDropEvent* event) {
    for (const QUrl& url : event->mimeData()->urls()) {
        document_.open({fileAt(url.toLocalFile())});
    }
}

} // namespace stipple
