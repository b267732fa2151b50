#include "app/gui/panes/style_bar.h"

#include "app/gui/state/workspace.h"
#include "app/gui/widgets/inputs.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/io/text/coordinate_text.h"
#include "core/io/text/number_column.h"
#include "core/methods/catalogue.h"
#include "core/methods/local/local_statistics.h"
#include "core/methods/types/two_types.h"
#include "views/figure/text.h"

#include <QAbstractItemView>
#include <QActionGroup>
#include <QBoxLayout>
#include <QComboBox>
#include <QMenu>
#include <QToolButton>

namespace stipple {
namespace {

/// The list has time first, then the methods, and then the columns.
int firstColumn() {
    return 1 + int(colouringMethods().size());
}

// The keys under which projects save the three styles.
constexpr std::array phaseKeys{"before slab", "in slab", "after slab"};

} // namespace

StyleBar::StyleBar(Workspace& workspace, QWidget* parent)
    : QWidget(parent), workspace_(workspace), colourBy_(narrowCombo(tr("Colour by"))),
      sizeBy_(named(narrowCombo(tr("Size by")), "size")), reading_(plainLabel()),
      readingArea_(scrolling(reading_)) {
    sizeBy_->setToolTip(tr("Size the events by their time, or by any column of numbers."));
    workspace_.document.watch(sizing_);
    colourBy_->setObjectName("colour");
    colourBy_->setToolTip(
        tooltip(tr("Colour the events by their time, by what a local statistic finds, or by any column.")));
    QToolButton* look = toolButton(
        "look", tr("Look"),
        tr("Symbols, colours, coordinates, and how to draw events before, in and after the time slab"));
    look->setMenu(makeMenu());
    reading_->setObjectName("local reading");
    reading_->setAlignment(Qt::AlignTop);
    reading_->setContentsMargins(8, 3, 8, 0);
    keepLinesHigh(*readingArea_, 3, 6);
    readingArea_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    auto* line = new QWidget;
    auto* row = new QHBoxLayout(line);
    row->setContentsMargins(8, 3, 8, 0);
    row->setSpacing(4);
    row->addWidget(new QLabel(tr("Colour")));
    row->addWidget(colourBy_, 1);
    row->addWidget(new QLabel(tr("Size")));
    row->addWidget(sizeBy_, 1);
    row->addWidget(look);
    stack(this, {line, readingArea_});

    connect(colourBy_, &QComboBox::activated, this, &StyleBar::chooseColours);
    connect(sizeBy_, &QComboBox::activated, this, &StyleBar::chooseSizes);
    connect(&workspace_.document, &Document::datasetChanged, this, &StyleBar::offerColumns);
    connect(&workspace_.colouring, &Colouring::changed, this, &StyleBar::changed);
    connect(&workspace_.colouring, &Colouring::changed, this, &StyleBar::showReading);
    connect(&workspace_.colouring, &Colouring::busyChanged, this, &StyleBar::showReading);
}

QMenu* StyleBar::makeMenu() {
    auto* menu = new QMenu(this);
    addChoice(*menu->addMenu(tr("Symbol")), "symbol",
              {{symbolNames[0], tr("Circles")},
               {symbolNames[1], tr("Squares")},
               {symbolNames[2], tr("Triangles")},
               {symbolNames[3], tr("Diamonds")},
               {"by category", tr("One for Each Category")},
               {"hexagons", tr("Counts in Hexagons")}});
    addChoice(*menu->addMenu(tr("Colours")), "colours",
              {{ColourMap::rampNames[0], tr("Viridis")},
               {ColourMap::rampNames[1], tr("Magma")},
               {ColourMap::rampNames[2], tr("Cividis")},
               {"plain", tr("One Colour, Not by Time")}});
    addChoice(*menu->addMenu(tr("Coordinates")), "coordinates",
              {{"degrees", tr("Longitude and Latitude")}, {"file", tr("The File's Own")}});
    menu->addSeparator();
    const std::array phases{tr("Before the Slab"), tr("In the Slab"), tr("After the Slab")};
    for (std::size_t phase = 0; phase < phases.size(); ++phase) {
        addChoice(*menu->addMenu(phases.at(phase)), phaseKeys.at(phase),
                  {{"bold", tr("Bold")},
                   {"plain", tr("Plain")},
                   {"grey", tr("Grey")},
                   {"fading", tr("Fading")},
                   {"hidden", tr("Hidden")}},
                  std::size_t(workspace_.animator.styles().at(phase)));
    }
    choices_.at(phaseKeys[1])->actions()[int(Slab::Style::Fading)]->setVisible(false);
    return menu;
}

void StyleBar::addChoice(QMenu& menu, const std::string& key,
                         const std::vector<std::pair<std::string_view, QString>>& options,
                         std::size_t first) {
    QActionGroup* group = choices_[key] = new QActionGroup(&menu);
    for (const auto& [name, label] : options) {
        QAction* action = group->addAction(menu.addAction(label, this, &StyleBar::applyChoices));
        action->setData(QString::fromUtf8(name));
        action->setCheckable(true);
    }
    group->actions()[qsizetype(first)]->setChecked(true);
}

std::size_t StyleBar::chosen(const std::string& key) const {
    return std::size_t(choices_.at(key)->actions().indexOf(choices_.at(key)->checkedAction()));
}

void StyleBar::applyChoices() {
    for (std::size_t phase = 0; phase < phaseKeys.size(); ++phase) {
        workspace_.animator.setStyle(phase, Slab::Style(chosen(phaseKeys.at(phase))));
    }
    workspace_.layers.setInDegrees(chosen("coordinates") == 0);
    emit changed();
}

Settings StyleBar::state() const {
    const int index = colourBy_->currentIndex();
    Settings state{{"colour", index >= firstColumn() ? std::to_string(index - firstColumn() + 1)
                              : index > 0            ? colouringMethods()[index - 1]->colouring
                                                     : "time"},
                   {"size", sizeBy_->currentData().toString().toStdString()}};
    for (const auto& [key, group] : choices_) {
        state[key] = group->checkedAction()->data().toString().toStdString();
    }
    return state;
}

void StyleBar::restore(const Settings& state) {
    for (const auto& [key, group] : choices_) {
        for (QAction* action : group->actions()) {
            action->setChecked(action->isChecked() || action->data() == qt(settingOf(state, key)));
        }
    }
    const std::string colour = settingOf(state, "colour");
    const std::optional<double> column = parseNumber(colour);
    const double index = column ? *column - 1 + firstColumn() : colourBy_->findData(qt(colour));
    colourBy_->setCurrentIndex(index >= 0 && index < colourBy_->count() ? int(index) : 0);
    sizeBy_->setCurrentIndex(std::max(
        sizeBy_->findData(settingOf(state, "time as size") == "yes" ? "time" : qt(settingOf(state, "size"))),
        0));
    chooseColours();
    chooseSizes();
    applyChoices();
}

EventStyle StyleBar::eventStyle() const {
    EventStyle style = workspace_.colouring.style();
    style.provenance = workspace_.document.dataset()->cache->provenance();
    style.sizes = style.provenance.table == table_.lock() ? sizes_ : nullptr;
    style.sizedByTime = sizeBy_->currentData() == "time";
    const std::size_t symbol = chosen("symbol");
    style.symbol = symbol < symbolNames.size() ? Symbol(symbol) : Symbol::Circle;
    style.symbolsByCategory = symbol == symbolNames.size();
    style.hexagons = symbol > symbolNames.size();
    style.plain = chosen("colours") == ColourMap::rampNames.size();
    style.ramp = style.plain ? ColourMap::Ramp::Viridis : ColourMap::Ramp(chosen("colours"));
    return style;
}

void StyleBar::chooseSizes() {
    sizes_.reset();
    sizing_.cancel();
    if (const uint number = sizeBy_->currentData().toUInt(); number > 0) {
        sizing_.start(
            [this, table = table_.lock(), column = number - 1](const Task& /*task*/) -> JobLane::Delivery {
                return [this, sizes = std::make_shared<const Attribute>(Attribute{
                                  table->columnLabel(column), readNumbers(*table, column), {}, {}, {}})] {
                    sizes_ = sizes;
                    emit changed();
                };
            });
    }
    emit changed();
}

void StyleBar::setColoursByTime(bool byTime) {
    const Colouring& colouring = workspace_.colouring;
    const bool byFinding = colouring.method() == nullptr && colouring.finding().outcome;
    colourBy_->setItemText(0, byFinding                                                   ? tr("The finding")
                              : byTime && chosen("colours") < ColourMap::rampNames.size() ? tr("Time")
                                                                                          : tr("Nothing"));
}

void StyleBar::offerColumns() {
    const std::shared_ptr<const Dataset> dataset = workspace_.document.dataset();
    if (dataset && dataset->source.table != table_.lock()) {
        const Table& table = *dataset->source.table;
        chosenBefore_[table_] = {colourBy_->currentIndex(), sizeBy_->currentIndex()};
        std::erase_if(chosenBefore_, [](const auto& entry) { return entry.first.expired(); });
        table_ = dataset->source.table;
        const QString before = dataset->source.simulation ? colourBy_->currentText() : QString();
        colourBy_->clear();
        colourBy_->addItem(tr("Time"));
        for (const Method* method : colouringMethods()) {
            colourBy_->addItem(translated(method->label), qt(method->colouring));
        }
        for (std::size_t column = 0; column < table.columns.size(); ++column) {
            colourBy_->addItem(qt(table.columnLabel(column)));
        }
        const std::optional<std::size_t> types = controlsColumn(dataset->cache->provenance());
        colourBy_->setCurrentIndex(types ? firstColumn() + int(*types)
                                         : std::max(colourBy_->findText(before), 0));
        const QVariant sized = dataset->source.simulation ? sizeBy_->currentData() : QVariant();
        sizeBy_->clear();
        sizeBy_->addItem(tr("Equal"), "equal");
        sizeBy_->addItem(tr("Time"), "time");
        for (std::size_t column = 0; column < table.columns.size(); ++column) {
            const auto isNumber = [](std::string_view cell) {
                return parseWrittenNumber(cell, DecimalMark::Point) ||
                       parseWrittenNumber(cell, DecimalMark::Comma);
            };
            if (std::ranges::count(dataset->cache->provenance().coordinateColumns, column) == 0 &&
                table.columns[column].mostly(isNumber)) {
                sizeBy_->addItem(qt(table.columnLabel(column)), QString::number(column + 1));
            }
        }
        sizeBy_->setCurrentIndex(std::max(sizeBy_->findData(sized), 0));
        if (const auto known = chosenBefore_.find(table_); known != chosenBefore_.end()) {
            colourBy_->setCurrentIndex(known->second.first);
            sizeBy_->setCurrentIndex(known->second.second);
        }
        for (QComboBox* list : {colourBy_, sizeBy_}) {
            list->view()->setMinimumWidth(std::min(list->view()->sizeHintForColumn(0) + 40, 400));
        }
        chooseColours();
        chooseSizes();
    }
}

void StyleBar::chooseColours() {
    const int index = colourBy_->currentIndex();
    Colouring& colouring = workspace_.colouring;
    if (index >= firstColumn()) {
        colouring.colourByColumn(index - firstColumn());
    } else if (index > 0) {
        colouring.colourBy(*colouringMethods()[index - 1]);
    } else {
        colouring.colourByTime();
    }
    showReading();
}

void StyleBar::showReading() {
    const Colouring& colouring = workspace_.colouring;
    // A card that colours the events has its own reading.
    readingArea_->setVisible(colouring.method() != nullptr && workspace_.document.dataset() &&
                             !workspace_.document.method().yields(PartKind::EventColumns));
    if (const Finding& finding = colouring.finding(); finding.outcome) {
        reading_->setText(qt(finding.outcome->reading + " " + joined(finding.outcome->warnings, " ")) +
                          (followsHeldCell(*finding.method) ? tr("Click a cell of the result for other lags.")
                                                            : QString()));
    } else {
        const std::shared_ptr<const Dataset> dataset = workspace_.document.dataset();
        reading_->setText(colouring.busy() ? tr("Computing…")
                          : dataset && colouring.method() != nullptr &&
                                  !dataset->pattern().suits(colouring.method()->domain)
                              ? (dataset->pattern().hasTimes() ? tr("This needs a flat map.")
                                                               : tr("Local statistics need times."))
                              : tr("Not computed. Choose it again to try once more."));
    }
}

} // namespace stipple
