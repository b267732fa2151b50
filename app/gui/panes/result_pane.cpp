#include "app/gui/panes/result_pane.h"

#include "app/gui/panes/bandwidth_page.h"

#include "app/gui/panes/clusters_page.h"
#include "app/gui/panes/counts_page.h"
#include "app/gui/panes/envelope_bar.h"
#include "app/gui/panes/fit_page.h"
#include "app/gui/panes/moment_bar.h"
#include "app/gui/panes/pin_bar.h"
#include "app/gui/panes/verdicts_page.h"
#include "app/gui/state/workspace.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "app/gui/widgets/notes_badge.h"
#include "core/base/text.h"
#include "core/methods/refinement.h"
#include "views/events/map_view.h"
#include "views/figure/gestures.h"
#include "views/figure/text.h"
#include "views/results/counts_view.h"
#include "views/results/distribution_plot.h"
#include "views/results/finding_figures.h"
#include "views/results/groups_view.h"
#include "views/results/heat_map_view.h"
#include "views/results/rose_view.h"
#include "views/results/slices_view.h"
#include "views/results/surface_view.h"
#include "views/results/table_view.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QPushButton>
#include <QTabWidget>

namespace stipple {

namespace {

/// The values of an outcome, or the first of its maps; null if it has neither.
const Tabulation* layeredPartOf(const Outcome& outcome) {
    const auto* series = outcome.find<FieldSeries>();
    return series ? series->slices.data() : outcome.find<Tabulation>();
}

} // namespace

template <class View>
void ResultPane::link(View& view) {
    auto* gestures = new Gestures(view);
    // The frames of an animation are not of the document's events and settings.
    const auto cellAt = [this, &view](QPointF position) {
        return workspace_.animator.frame() ? std::nullopt : view.indexAt(position);
    };
    Spotlight& spotlight = workspace_.spotlight;
    connect(gestures, &Gestures::pointed, this,
            [=, &spotlight](QPointF position) { spotlight.pointAt(cellAt(position)); });
    connect(gestures, &Gestures::left, this, [&spotlight] { spotlight.pointAt({}); });
    connect(gestures, &Gestures::clicked, this,
            [=, &spotlight](QPointF position) { spotlight.hold(cellAt(position)); });
}

ResultPane::ResultPane(Workspace& workspace, QWidget* parent)
    : QWidget(parent), workspace_(workspace), document_(workspace.document), tabs_(new QTabWidget),
      surface_(new SurfaceView), heatMap_(new HeatMapView), slices_(new SlicesView), rose_(new RoseView),
      curve_(new SlicePlot(0)), verdicts_(new VerdictsPage), verdictsPage_(scrolling(verdicts_)),
      counts_(new CountsPage(document_, workspace.spotlight)), distribution_(new DistributionPlot),
      fit_(new FitPage(document_)), groups_(new GroupsView), groupsPage_(scrolling(groups_)),
      table_(new TableView), bandwidths_(new BandwidthPage(document_)), layer_(new QComboBox),
      bothBands_(new QCheckBox(tr("Closed-form band too"))), logAxes_(new QCheckBox(tr("Log axes"))),
      pin_(new PinBar(document_)), state_(noteLabel()), retry_(new QPushButton(tr("Compute"))),
      question_(headingLabel({})), reading_(plainLabel()), warnings_(named(new NotesBadge, "warnings")),
      marked_(new MapView), clusters_(new ClustersPage(document_, workspace.spotlight)),
      moments_(new MomentBar(workspace.animator)) {
    tabs_->setObjectName("results");
    tabs_->setAccessibleName(tr("Views of the result"));
    tabs_->setDocumentMode(true);
    tabs_->addTab(named(surface_, "surface"), tr("Surface"));
    tabs_->setTabVisible(tabs_->addTab(named(fit_, "fit"), tr("Fit")), false);
    tabs_->addTab(named(heatMap_, "heat map"), tr("Heat map"));
    tabs_->addTab(named(slices_, "slices"), tr("Slices"));
    tabs_->setTabVisible(tabs_->addTab(named(clusters_, "clusters"), tr("Clusters")), false);
    tabs_->setTabVisible(tabs_->addTab(named(rose_, "rose"), tr("Rose")), false);
    tabs_->setTabVisible(tabs_->addTab(named(curve_, "curve"), tr("Curve")), false);
    tabs_->setTabVisible(tabs_->addTab(named(counts_, "counts"), tr("Close pairs")), false);
    tabs_->setTabVisible(tabs_->addTab(named(verdictsPage_, "answers"), tr("Answers")), false);
    tabs_->setTabVisible(tabs_->addTab(named(stack(new QWidget, {marked_}), "marked"), tr("Events")), false);
    tabs_->setTabVisible(tabs_->addTab(named(distribution_, "distribution"), tr("Distribution")), false);

    tabs_->setTabVisible(tabs_->addTab(named(groupsPage_, "groups page"), tr("Groups")), false);
    tabs_->addTab(named(table_, "table"), tr("Table"));
    tabs_->addTab(named(bandwidths_, "bandwidths"), tr("Bandwidths"));
    stack(this, {tabs_, makeFooter()});

    connect(&document_, &Document::resultChanged, this, &ResultPane::showResult);
    connect(&document_, &Document::busyChanged, this, &ResultPane::showState);
    connect(&document_.envelopes(), &EnvelopeRunner::changed, this, &ResultPane::refresh);
    connect(&workspace.animator, &Animator::changed, this, &ResultPane::refresh);
    connect(&workspace.spotlight, &Spotlight::heldChanged, this, &ResultPane::showParts);
    connect(&workspace.colouring, &Colouring::changed, this, &ResultPane::showGroups);
    connect(groups_, &GroupsView::membersChosen, &document_, &Document::setSelection);
    link(*surface_);
    link(*heatMap_);
    link(*rose_);
    link(*curve_);
    link(counts_->view());
    for (SlicePlot* slice : slices_->findChildren<SlicePlot*>()) {
        link(*slice);
    }
    const auto holdRow = [this](const QModelIndex& index) {
        workspace_.spotlight.hold(workspace_.animator.frame() ? std::nullopt
                                                              : std::optional<std::size_t>(index.row()));
    };
    connect(table_, &QTableView::clicked, this, holdRow);
    table_
        ->addAction(tr("Show the Pairs"), Qt::Key_Return, this,
                    [=, this] {
                        if (table_->currentIndex().isValid()) {
                            holdRow(table_->currentIndex());
                        }
                    })
        ->setShortcutContext(Qt::WidgetShortcut);
    connect(fit_, &FitPage::simulationStarted, this, &ResultPane::simulationStarted);
    connect(bothBands_, &QCheckBox::toggled, this, &ResultPane::showParts);
    connect(logAxes_, &QCheckBox::toggled, this, &ResultPane::showParts);
    connect(layer_, &QComboBox::activated, this, &ResultPane::showParts);
    connect(layer_, &QComboBox::activated, this, [this] {
        if (tabs_->currentWidget() == fit_) {
            tabs_->setCurrentWidget(heatMap_);
        }
    });
    connect(moments_, &MomentBar::moved, this, &ResultPane::showParts);
    connect(pin_, &PinBar::comparisonChanged, this, &ResultPane::showParts);
    connect(tabs_, &QTabWidget::currentChanged, this, &ResultPane::keepView);
    connect(&workspace.layers, &MapLayers::groundChanged, this, [this] {
        marked_->setGround(workspace_.layers.ground());
        if (shown_ && shown_ == wanted() && document_.dataset() &&
            (shown_->find<MapField>() != nullptr || shown_->find<FieldSeries>() != nullptr)) {
            showParts();
        }
    });
    connect(retry_, &QPushButton::clicked, &document_, &Document::compute);
    connect(heatMap_, &HeatMapView::lagsChosen, this, [this](double r, double t) {
        slices_->chooseLags(r, t);
        tabs_->setCurrentWidget(tabs_->isTabVisible(tabs_->indexOf(slices_)) ? static_cast<QWidget*>(slices_)
                                                                             : heatMap_);
    });
}

QWidget* ResultPane::makeFooter() {
    layer_->setObjectName("layer");
    layer_->setAccessibleName(tr("Quantity shown"));
    layer_->setToolTip(tr("Show the estimate, or a quantity that is derived from it."));
    layer_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    bothBands_->setObjectName("both bands");
    bothBands_->setToolTip(tr("Draw the pointwise band of the formula beside the envelope."));
    logAxes_->setObjectName("log axes");
    logAxes_->setToolTip(tr("Spread the short lags out, on logarithmic axes."));
    question_->setObjectName("asked");
    state_->setObjectName("state");
    state_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    state_->setWordWrap(false);
    state_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    reading_->setObjectName("reading");
    reading_->setAlignment(Qt::AlignTop);
    reading_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    // The height is fixed, so that the figure does not jump as a slider changes the text.
    QWidget* answer = stack(new QWidget, {question_, reading_});
    qobject_cast<QBoxLayout*>(answer->layout())->addStretch();
    QWidget* reading = scrolling(answer);
    keepLinesHigh(*reading, 5, 6);

    auto* options = new QWidget;
    auto* row = new QHBoxLayout(options);
    row->setContentsMargins({});
    for (QWidget* option : std::initializer_list<QWidget*>{layer_, bothBands_, logAxes_}) {
        row->addWidget(option);
    }
    auto* top = new QHBoxLayout;
    top->addWidget(lessonBar("layer", options));
    top->addWidget(state_, 1);
    top->addWidget(retry_);
    top->addWidget(lessonBar("pin", pin_->button()));
    auto* middle = new QHBoxLayout;
    middle->addWidget(reading, 1);
    middle->addWidget(warnings_, 0, Qt::AlignTop);
    auto* footer = new QWidget;
    auto* column = new QVBoxLayout(footer);
    column->setContentsMargins(8, 6, 8, 2);
    column->setSpacing(3);
    column->addWidget(moments_);
    column->addLayout(top);
    column->addWidget(pin_);
    column->addLayout(middle);
    // Below the reading, which answers its own question until this one has been tested.
    column->addWidget(lessonBar("test", new EnvelopeBar(document_)));
    return footer;
}

std::string ResultPane::layer() const {
    return layer_->currentData().toString().toStdString();
}

Settings ResultPane::viewState() const {
    Settings state{{"tab results", tabs_->currentWidget()->objectName().toStdString()},
                   {"layer", layer()},
                   {"log axes", logAxes_->isChecked() ? "yes" : "no"}};
    if (!moments_->isHidden() && !std::isnan(moments_->time())) {
        state["moment"] = exactText(moments_->time());
    }
    return state;
}

void ResultPane::restoreView(const Settings& state) {
    const std::shared_ptr<Settings> own = std::exchange(view_, nullptr); // which may be this very state
    layer_->setCurrentIndex(std::max(layer_->findData(qt(settingOf(state, "layer"))), 0));
    logAxes_->setChecked(settingOf(state, "log axes") == "yes");
    moments_->setTime(parseNumber(settingOf(state, "moment")).value_or(undefined));
    for (int tab = 0; tab < tabs_->count(); ++tab) {
        if (tabs_->isTabVisible(tab) &&
            tabs_->widget(tab)->objectName() == qt(settingOf(state, "tab results"))) {
            tabs_->setCurrentIndex(tab);
        }
    }
    view_ = own;
    showParts();
}

void ResultPane::keepView() {
    if (view_ && shown_ && document_.dataset() && view_ == document_.card().view) {
        *view_ = viewState();
    }
}

void ResultPane::pin(const Finding& finding) {
    pin_->pin(finding);
}

QWidget* ResultPane::shownFigure() const {
    return tabs_->currentWidget();
}

std::shared_ptr<const Outcome> ResultPane::wanted() const {
    const Film::Frame* frame = workspace_.animator.frame();
    return frame ? frame->outcome : document_.shownOutcome();
}

void ResultPane::refresh() {
    surface_->setSpin(workspace_.animator.spin());
    if (workspace_.animator.playing() && workspace_.animator.frame() != nullptr) {
        surface_->noteMotion();
    }
    shown_ == wanted() ? showState() : showResult();
}

void ResultPane::showGroups() {
    const std::shared_ptr<const EventGroups> groups =
        partOf<EventGroups>(workspace_.colouring.finding().outcome);
    const bool any = groups != nullptr;
    groups_->setGroups(groups);
    const int tab = tabs_->indexOf(groupsPage_);
    if (any || tabs_->isTabVisible(tab)) {
        const bool wasOpen = tabs_->currentIndex() == tab;
        tabs_->setTabVisible(tab, any);
        if (any || wasOpen) {
            tabs_->setCurrentIndex(any ? tab : tabs_->isTabVisible(0) ? 0 : tabs_->currentIndex());
        }
    }
}

void ResultPane::showResult() {
    const std::shared_ptr<const Outcome> result = shown_ = wanted();
    const std::shared_ptr<Settings> before = std::exchange(view_, nullptr);
    const std::shared_ptr<const Tabulation> values = partOf<Tabulation>(result);
    bothBands_->setVisible(values && !values->bandLabel.empty() && !values->envelopeLabel.empty());
    moments_->setSeries(partOf<FieldSeries>(result), result && result->preview);
    if (result && before != document_.card().view) {
        moments_->setTime(undefined);
    }
    if (result) {
        offerViews(*result);
        offerLayers(*result);
        const auto* lags = result->find<LagValues>();
        logAxes_->setVisible(lags != nullptr && lags->axes[0].kind == Axis::Kind::Lag);
    }
    warnings_->setWarnings(result ? result->warnings : std::vector<std::string>());
    question_->setText(!result ? QString()
                               : translated(result->question.empty()
                                                ? std::string(document_.method().heading.label)
                                                : result->question));
    verdicts_->setVerdicts(partOf<Verdicts>(result).get());
    layer_->setEnabled(result != nullptr);
    layer_->setVisible(layer_->count() > 1);
    reading_->setText(result ? qt(result->reading) : QString());
    view_ = result ? document_.card().view : nullptr;
    view_&& view_ != before && !view_->empty() ? restoreView(*view_) : showParts();
    showState();
}

void ResultPane::offerViews(const Outcome& outcome) {
    const bool counted = outcome.find<PairCounts>() != nullptr;
    const auto* values = counted ? nullptr : layeredPartOf(outcome);
    const bool surface = values != nullptr && values->axes.size() == 2;
    const bool directions = values != nullptr && values->axes[0].kind == Axis::Kind::Angle;
    const bool fitted = outcome.find<ModelFit>() != nullptr;
    const std::vector<std::pair<QWidget*, bool>> offers{
        {fit_, fitted},
        {surface_, surface && outcome.find<LagValues>() != nullptr},
        {heatMap_, surface},
        {slices_, surface && !fitted},
        {clusters_, outcome.find<Clusters>() != nullptr},
        {rose_, directions},
        {curve_, values != nullptr && !surface},
        {counts_, counted},
        {verdictsPage_, outcome.find<Verdicts>() != nullptr},
        {marked_->parentWidget(), outcome.find<EventColumns>() != nullptr && !fitted},
        {distribution_, outcome.find<NullDistribution>() != nullptr},

        {table_, true},
        {bandwidths_, document_.method().crossValidates()}};
    const int current = tabs_->currentIndex();
    // These say more than the views that they share with other results.
    const bool bestIsNew = std::ranges::any_of(offers, [&](const std::pair<QWidget*, bool>& offer) {
        return offer.second &&
               (offer.first == fit_ || offer.first == rose_ || offer.first == clusters_ ||
                offer.first == verdictsPage_ || offer.first == counts_ ||
                offer.first == marked_->parentWidget()) &&
               !tabs_->isTabVisible(tabs_->indexOf(offer.first));
    });
    for (const auto& [view, offered] : offers) {
        if (tabs_->isTabVisible(tabs_->indexOf(view)) != offered) {
            tabs_->setTabVisible(tabs_->indexOf(view), offered);
        }
    }
    const bool stays = tabs_->isTabVisible(current) && !bestIsNew;
    tabs_->setCurrentWidget(stays
                                ? tabs_->widget(current)
                                : std::ranges::find(offers, true, &std::pair<QWidget*, bool>::second)->first);
}

void ResultPane::offerLayers(const Outcome& outcome) {
    std::vector<Choice> quantities;
    if (const auto* values = layeredPartOf(outcome)) {
        for (const Layer* layer : ShownSurface::showable(*values)) {
            quantities.push_back({layer->name, layer->label});
        }
    } else { // other parts have one quantity to show
        const NumberTable table = tableOf(outcome.parts.front(), document_.dataset()->pattern());
        quantities.push_back({table.columns[table.keys].name, table.columns[table.keys].label});
    }
    if (layer_->count() != std::ssize(quantities) ||
        layer_->itemText(0) != translated(quantities.front().label)) {
        const QVariant chosen = layer_->currentData();
        layer_->clear();
        for (const Choice& quantity : quantities) {
            layer_->addItem(translated(quantity.label), qt(quantity.name));
        }
        layer_->setCurrentIndex(std::max(layer_->findData(chosen), 0));
    }
}

void ResultPane::showParts() {
    const std::string layer = this->layer();
    const std::shared_ptr<const FieldSeries> series = partOf<FieldSeries>(shown_);
    const std::size_t slice = series ? moments_->slice() : 0;
    const bool timed = series && !series->times.empty();
    const std::shared_ptr<const Tabulation> values =
        series ? sliceOf(series, slice) : pin_->compared(shown_, layer);
    document_.setMoment(timed ? series->times[slice] : undefined);
    workspace_.spotlight.setLayer(layer);
    ShownSurfacePtr shown;
    if (values && shown_->find<PairCounts>() == nullptr) {
        const SurfaceOptions options{bothBands_->isChecked(),
                                     workspace_.animator.frame() ? std::nullopt
                                                                 : workspace_.spotlight.heldCell(),
                                     shown_->preview,
                                     logAxes_->isChecked(),
                                     {document_.dataset(), &document_.dataset()->pattern()},
                                     workspace_.layers.ground(),
                                     timed ? qt(series->captions[slice]) : QString()};
        shown = std::make_shared<const ShownSurface>(
            values, pin_->showsDifference() && values->find("minus_pinned") ? "minus_pinned" : layer,
            options);
    }
    const ShownSurfacePtr surface = values && values->axes.size() == 2 ? shown : nullptr;
    surface_->setSurface(surface);
    heatMap_->setSurface(surface);
    slices_->setSurface(surface);
    curve_->setSlice(surface ? nullptr : shown);
    rose_->setShares(values && values->find("share")
                         ? std::make_shared<const ShownSurface>(pin_->compared(shown_, "share"), "share")
                         : nullptr);
    const bool fitted = shown_ && shown_->find<ModelFit>() != nullptr;
    const auto* columns = shown_ && !fitted ? shown_->find<EventColumns>() : nullptr;
    const std::shared_ptr<const PatternCache> cache = document_.finding().cache;
    marked_->setEvents(
        columns ? std::make_shared<const ShownEvents>(
                      std::shared_ptr<const Pattern>(cache, &cache->pattern()), styleOf(*columns, *cache))
                : nullptr);
    keepView();
    distribution_->setTest(partOf<NullDistribution>(shown_).get());
    table_->setTable(series ? tableOf(*series, document_.dataset()->pattern(), std::optional(slice))
                     : values && !fitted ? tableOf(*values, true)
                     : shown_ ? tableOf(shown_->parts.front(), document_.dataset()->pattern(), true)
                              : NumberTable());
}

void ResultPane::showState() {
    const std::shared_ptr<const Outcome>& result = document_.outcome();
    const EnvelopeRunner& envelopes = document_.envelopes();
    const bool stale = document_.resultIsStale() && !document_.busy() && !envelopes.outcome();
    if (workspace_.animator.frame()) {
        state_->setText(workspace_.animator.caption());
    } else if (stale) {
        state_->setText(result ? tr("Out of date: from earlier settings") : tr("Not computed"));
    } else if (envelopes.isStale()) {
        state_->setText(tr("Envelope out of date, and hidden"));
    } else if (envelopes.running()) {
        state_->setText(tr("Simulating…"));
    } else if (result && result->samplingError) {
        state_->setText(
            (document_.refiningStopped() ? tr("Preview, ±%1; stopped") : tr("Preview, ±%1; refining…"))
                .arg(qt(samplingErrorText(*result))));
    } else if (result && result->interim && document_.finding().analysis().chosen) {
        state_->setText(document_.refiningStopped() ? tr("Stopped before the global estimate")
                                                    : tr("Computing…"));
    } else if (result && result->interim) {
        state_->setText(document_.refiningStopped() ? tr("Stopped before all simulations were done")
                                                    : tr("Simulating…"));
    } else if (result && result->preview) {
        state_->setText(tr("Preview"));
    } else {
        state_->setText(document_.busy() ? tr("Computing…") : QString());
    }
    state_->setForegroundRole(stale || (result && result->samplingError) ||
                                      workspace_.animator.frame() != nullptr || envelopes.isStale()
                                  ? QPalette::WindowText
                                  : QPalette::PlaceholderText);
    reading_->setEnabled(!stale);
    retry_->setVisible(stale || document_.refiningStopped());
}

} // namespace stipple
