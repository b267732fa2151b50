#include "app/gui/main_window.h"

#include "app/gui/docks/analysis_panel.h"
#include "app/gui/docks/data_panel.h"
#include "app/gui/docks/filter_panel.h"
#include "app/gui/docks/findings_panel.h"
#include "app/gui/docks/job_status.h"
#include "app/gui/docks/method_gallery.h"
#include "app/gui/docks/population_menu.h"
#include "app/gui/docks/simulate_panel.h"
#include "app/gui/files/file_opener.h"
#include "app/gui/panes/events_pane.h"
#include "app/gui/panes/overview_bar.h"
#include "app/gui/panes/result_pane.h"
#include "app/gui/panes/side_by_side.h"
#include "app/gui/panes/start_page.h"
#include "app/gui/project/exporter.h"
#include "app/gui/project/view_state.h"
#include "app/gui/teaching/lesson_panel.h"
#include "app/gui/teaching/step_controls.h"
#include "app/gui/teaching/study_window.h"
#include "app/gui/widgets/dialogs.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "app/gui/widgets/preferences.h"
#include "core/data/examples.h"
#include "core/data/pattern_cache.h"
#include "views/figure/text.h"
#include "views/scene/scene_widget.h"

#include <QAction>
#include <QApplication>
#include <QBoxLayout>
#include <QCloseEvent>
#include <QDockWidget>
#include <QDropEvent>
#include <QFile>
#include <QMessageBox>
#include <QMimeData>
#include <QScreen>
#include <QScrollArea>
#include <QSplitter>
#include <QStackedWidget>
#include <QStatusBar>
#include <QTabBar>
#include <QTimer>
#include <QToolBar>
#include <QToolButton>

#include <numeric>

namespace stipple {

namespace {

/// A saved layout of another version is ignored.
constexpr int layoutVersion = 2;

} // namespace

MainWindow::MainWindow()
    : opener_(new FileOpener(document_, this)), pages_(new QStackedWidget),
      events_(new EventsPane(workspace_)), results_(new ResultPane(workspace_)),
      exporter_(new Exporter(workspace_, projectFile_, *events_, *results_)), views_(new QSplitter),
      sideBySide_(new SideBySide(workspace_)), modes_(new QStackedWidget),
      simulator_(new SimulatePanel(document_)), findings_(new FindingsPanel(workspace_)),
      stepControls_(new StepControls(document_, *simulator_)) {
    setAcceptDrops(true);
    auto* start = new StartPage;
    connect(start, &StartPage::openWanted, opener_, &FileOpener::askForEvents);
    connect(start, &StartPage::fileChosen, this,
            [this](const QString& path) { opener_->openFiles({fileAt(path)}); });
    connect(start, &StartPage::recoveryWanted, &projectFile_, &ProjectFile::recover);
    connect(opener_, &FileOpener::projectChosen, &projectFile_, &ProjectFile::open);
    connect(&projectFile_, &ProjectFile::changed, this, &MainWindow::showTitle);
    connect(exporter_, &Exporter::copied, this,
            [this](const QString& message) { statusBar()->showMessage(message, 4000); });
    connect(&document_, &Document::warned, this, [this](const QString& message) {
        auto* box = new QMessageBox(QMessageBox::Information, tr("Note"), message, QMessageBox::Ok, this);
        box->setTextFormat(Qt::PlainText);
        openDialog(box);
    });
    connect(start, &StartPage::simulationWanted, this, &MainWindow::startSimulation);
    connect(start, &StartPage::exampleChosen, this,
            [this](const Example& example) { document_.open(example.source); });
    connect(start, &StartPage::lessonChosen, &lessons_, &LessonPlayer::start);
    connect(&lessons_, &LessonPlayer::changed, this, &MainWindow::showLesson);
    connect(&lessons_, &LessonPlayer::changed, this, [this] { delete study_; });
    connect(&lessons_, &LessonPlayer::arrived, this, &MainWindow::arrangeFor);
    connect(simulator_, &SimulatePanel::studyWanted, this, [this] { startStudy({}, {}); });
    connect(sideBySide_, &SideBySide::leftBehind, this, [this] { compare(false); });
    connect(&projectFile_, &ProjectFile::viewRestored, this, &MainWindow::restoreViews);
    connect(&document_, &Document::cardSplit, this, &MainWindow::compareCards);
    connect(findings_, &FindingsPanel::comparisonWanted, this, [this] { compare(true); });
    connect(findings_, &FindingsPanel::cardClicked, this, [this] {
        compare(false);
        settingsDock_->raise();
    });
    views_->addWidget(events_);
    connect(results_, &ResultPane::simulationStarted, this, [this] { simulationWanted_ = true; });
    views_->addWidget(results_);
    views_->setChildrenCollapsible(false);
    views_->setSizes({5000, 5000});
    pages_->addWidget(scrolling(start));
    auto* overview = new OverviewBar(workspace_);
    connect(overview, &OverviewBar::detailsWanted, this, [this] {
        (*document_.card().view)["tab results"] = "answers";
        results_->restoreView(*document_.card().view);
    });
    modes_->addWidget(stack(new QWidget, {overview, views_}));
    views_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    modes_->addWidget(sideBySide_);
    pages_->addWidget(modes_);

    pages_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setCentralWidget(stack(new QWidget, {makeProblemBar(), pages_, stepControls_}));

    addDocks();
    offerRecovery();
    statusBar()->addPermanentWidget(new JobStatus(document_));
    addFileMenu();
    addEditMenu();
    addPatternMenu();
    addAnalyseMenu();
    addViewMenu();
    addLearnMenu();
    addHelpMenu();
    addToolBarOfTasks();

    connect(&document_, &Document::datasetChanged, this, &MainWindow::showPage);
    showPage();
    const QSize roomy(1500, 860);
    resize(roomy.boundedTo(screen()->availableSize()));
    // On a small screen the title bar would push the status bar off the edge.
    if (!restoreGeometry(preferences().value("geometry").toByteArray()) && size() != roomy) {
        setWindowState(Qt::WindowMaximized);
    }
}

MainWindow::~MainWindow() {
    // The widgets refer to the document, so they must go first.
    disconnect(&workspace_.history.stack(), nullptr, nullptr, nullptr);
    qDeleteAll(findChildren<StudyWindow*>());
    qDeleteAll(docks_);
    delete lessonDock_;
    delete centralWidget();
}

void MainWindow::addDocks() {
    dataDock_ = addDock(tr("Data"), scrolling(new DataPanel(workspace_, findings_, *opener_)),
                        Qt::LeftDockWidgetArea);
    simulateDock_ = addDock(tr("Simulate"), scrolling(simulator_), Qt::LeftDockWidgetArea);
    lessonDock_ = addDock(tr("Lesson"), new LessonPanel(lessons_), Qt::LeftDockWidgetArea);
    settingsDock_ =
        addDock(tr("Settings"), scrolling(new AnalysisPanel(workspace_)), Qt::RightDockWidgetArea);
    filterDock_ = addDock(tr("Filter"), scrolling(new FilterPanel(document_)), Qt::RightDockWidgetArea);
    docks_ = {dataDock_, simulateDock_, settingsDock_, filterDock_};
    setTabPosition(Qt::AllDockWidgetAreas, QTabWidget::North);
    tabifyDockWidget(dataDock_, simulateDock_);
    tabifyDockWidget(simulateDock_, lessonDock_);
    tabifyDockWidget(settingsDock_, filterDock_);
    std::ranges::transform(docks_, std::back_inserter(needPattern_), &QDockWidget::toggleViewAction);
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
    connect(button, &QToolButton::clicked, this, [=, this] { projectFile_.recover(path); });
    connect(&projectFile_, &ProjectFile::changed, button, [=] { button->setVisible(QFile::exists(path)); });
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
    const auto* scroller = qobject_cast<QScrollArea*>(panel);
    dock->setObjectName((scroller ? scroller->widget() : panel)->metaObject()->className());
    dock->setFeatures(QDockWidget::DockWidgetClosable);
    dock->setTitleBarWidget(new QWidget); // its tab names it
    dock->setWidget(panel);
    addDockWidget(area, dock);
    return dock;
}

void MainWindow::startSimulation() {
    simulationWanted_ = true;
    simulator_->startNew();
}

void MainWindow::showGallery() {
    auto* gallery = new MethodGallery(document_.dataset()->pattern(), this);
    connect(gallery, &MethodGallery::methodChosen, this, &MainWindow::startFinding);
    openDialog(gallery);
}

void MainWindow::startFinding(const Method& method) {
    if (!sideBySide_->cards().empty()) {
        compare(false);
    }
    document_.analyse(method);
    settingsDock_->raise();
    if (method.needsPopulation && !document_.dataset()->cache->provenance().population) {
        QTimer::singleShot(0, this, [this] { askForPopulation(this, document_); });
    }
}

void MainWindow::compare(bool on) {
    std::vector<std::size_t> cards = on ? findings_->selectedCards() : std::vector<std::size_t>();
    if (on && cards.size() < 2 && document_.count() == 1) {
        cards.resize(document_.pattern().cards.size());
        std::iota(cards.begin(), cards.end(), 0);
    }
    if (cards.size() > 1) {
        compareCards(cards);
        return;
    }
    if (!on && !sideBySide_->cards().empty() && findings_->selectedCards().size() > 1) {
        findings_->selectCards({document_.pattern().chosen});
    }
    comparing_->setChecked(on);
    modes_->setCurrentIndex(on ? 1 : 0);
    sideBySide_->comparePatterns(0);
}

void MainWindow::compareCards(const std::vector<std::size_t>& indices) {
    findings_->selectCards(indices);
    sideBySide_->compareCards(indices);
    comparing_->setChecked(true);
    modes_->setCurrentIndex(1);
}

void MainWindow::restoreViews(const Settings& view) {
    restoreViewState(*this, view);
    const std::string compared = settingOf(view, "side by side");
    std::vector<std::size_t> cards;
    for (const double number : numbersIn(qt(compared))) {
        if (number >= 1 && number <= double(document_.pattern().cards.size())) {
            cards.push_back(std::size_t(number) - 1);
        }
    }
    compare(false);
    if (!cards.empty()) {
        compareCards(cards);
    } else if (compared == "yes") {
        comparing_->setChecked(true);
        modes_->setCurrentIndex(1);
    }
}

void MainWindow::showTitle() {
    const std::shared_ptr<const Dataset> dataset = document_.dataset();
    const QString project =
        projectFile_.path().empty() ? "" : " – " + titleText(qt(projectFile_.path().filename().string()));
    setWindowTitle(dataset ? titleText(qt(dataset->name)) + project + "[*] – Stipple" : "Stipple[*]");
    setWindowModified(projectFile_.hasUnsavedWork() && !lessons_.isUntouched());
}

void MainWindow::rememberLayout() {
    if (presenting_) {
        return;
    }
    preferences().setValue("geometry", saveGeometry());
    if (pages_->currentIndex() == 1) { // the start page has no docks
        preferences().setValue("docks", saveState(layoutVersion));
        preferences().setValue("views", views_->saveState());
    }
}

void MainWindow::childEvent(QChildEvent* event) {
    if (auto* tabs =
            event->polished() ? qobject_cast<QTabBar*>(event->child()) : nullptr) { // Qt makes these itself
        tabs->setAccessibleName(tr("Docks"));
    }
    QMainWindow::childEvent(event);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    if (document_.writes().busy()) {
        event->ignore();
        statusBar()->showMessage(tr("Stipple will close as soon as its files are written."), 10'000);
        document_.writes().whenDone([this] { close(); });
        return;
    }
    workspace_.history.record();
    if (mayClose_ || !projectFile_.hasUnsavedWork() || lessons_.isUntouched()) {
        rememberLayout();
        projectFile_.dropRecovery();
        return;
    }
    event->ignore();
    projectFile_.whenSafe([this] {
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
        compare(false);
        showDocks(); // first, since each dock would have the 3-D views resized and drawn
        pages_->setCurrentIndex(dataset ? 1 : 0);
    }
    if (dataset && std::exchange(simulationWanted_, false)) {
        simulateDock_->show();
        simulateDock_->raise();
    }
    for (QAction* action : needPattern_) {
        action->setEnabled(dataset != nullptr);
    }
}

void MainWindow::warmUpViews() {
    auto* steps = new QTimer(this);
    connect(steps, &QTimer::timeout, this, [this, steps, scenes = views_->findChildren<SceneWidget*>()] {
        if (document_.dataset() || std::ranges::none_of(scenes, &SceneWidget::warmUpFurther)) {
            steps->deleteLater();
        }
    });
    steps->start(40);
}

void MainWindow::showDocks() {
    const bool shown = document_.dataset() && !presenting_;
    for (QDockWidget* dock : docks_) {
        dock->setVisible(shown);
    }
    lessonDock_->hide(); // so that it comes back at its own width
    const int letter = QFontMetrics(QApplication::font()).averageCharWidth();
    resizeDocks(docks_, {39 * letter, 39 * letter, 34 * letter, 34 * letter}, Qt::Horizontal);
    tasks_->setVisible(!presenting_);
    if (shown) {
        restoreState(preferences().value("docks").toByteArray(), layoutVersion);
        views_->restoreState(preferences().value("views").toByteArray());
    }
    dataDock_->raise();
    settingsDock_->raise();
    showLesson();
}

void MainWindow::present(bool on) {
    rememberLayout();
    presenting_ = on;
    scaleType(on ? 1.45 : 1);
    statusBar()->showMessage(on ? tr("F9 shows all the settings, and F11 ends the presentation.") : QString(),
                             8000);
    setWindowState(windowState().setFlag(Qt::WindowFullScreen, on));
    showDocks();
}

void MainWindow::showLesson() {
    const bool any = lessons_.lesson() != nullptr;
    const bool appears = any && lessonDock_->isHidden();
    lessonDock_->toggleViewAction()->setEnabled(any);
    lessonDock_->setVisible(any);
    if (any) {
        lessonDock_->raise();
    }
    if (appears) {
        resizeDocks({lessonDock_}, {38 * QFontMetrics(QApplication::font()).averageCharWidth()},
                    Qt::Horizontal);
    }
    showStepControls();
}

void MainWindow::showStepControls() {
    const Lesson* lesson = presenting_ ? lessons_.lesson() : nullptr;
    const std::optional<std::vector<std::string>> controls =
        lesson ? lesson->steps[lessons_.step()].controls : std::nullopt;
    showLessonBars(*this, controls);
    stepControls_->setControls(controls.value_or(std::vector<std::string>()));
}

void MainWindow::arrangeFor(const LessonStep& step, const Finding& pinned) {
    results_->pin(pinned);
    resetCameras(*this);
    restoreViews(step.view);
    sideBySide_->showLayer(settingOf(step.view, "layer"));
    sideBySide_->comparePatterns(
        document_.currentIndex()); // the user's own patterns come before the lesson's
    if (step.study) {
        startStudy(*step.study, settingOf(step.view, "exhibit"));
        // The study window is placed so that the lesson's text stays visible.
        study_->setGeometry(
            QRect(pages_->mapToGlobal(QPoint(8, 24)), mapToGlobal(rect().bottomRight() - QPoint(8, 24))));
    }
}

void MainWindow::startStudy(const Settings& options, const std::string& exhibit) {
    if (study_.isNull()) {
        study_ = StudyWindow::ofSimulations(document_, options, this);
    }
    study_->show();
    study_->raise();
    study_->run(exhibit);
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
