#include "app/gui/files/import_dialog.h"

#include "app/gui/controls/parameter_form.h"
#include "app/gui/files/column_chooser.h"
#include "app/gui/widgets/dialogs.h"
#include "app/gui/widgets/inputs.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "core/base/text.h"
#include "views/events/map_view.h"
#include "views/figure/text.h"

#include <QCheckBox>
#include <QDialogButtonBox>
#include <QGridLayout>
#include <QHeaderView>
#include <QMenu>
#include <QPushButton>
#include <QScreen>
#include <QTableView>

namespace stipple {
namespace {

std::vector<Parameter> formParameters() {
    std::vector<Parameter> parameters;
    for (const char* name :
         {"crs", "geometry", "time-format", "date-order", "decimal-mark", "length-unit", "time-unit"}) {
        parameters.push_back(inputParameter(name));
    }
    return parameters;
}

/// The settings that the importer guessed.
Settings settingsUsed(const Dataset& dataset) {
    const TimeReading& times = dataset.rows.times;
    Settings used{{"crs", dataset.georeference ? dataset.georeference->source.name() : "planar"},
                  {"geometry", dataset.pattern().isOnSphere() ? "sphere" : "plane"},
                  {"length-unit", dataset.pattern().units().length},
                  {"time-unit", dataset.pattern().units().time},
                  {"time-format", inputParameter("time-format").choices[std::size_t(times.format)].name}};
    if (times.order) {
        used["date-order"] = inputParameter("date-order").choices[std::size_t(*times.order)].name;
    }
    return used;
}

QString summaryOf(const Dataset& dataset) {
    const QString counts =
        ImportDialog::tr("%L1 of %L2 rows are usable").arg(dataset.usable).arg(dataset.source.table->rows());
    if (!dataset.pattern().hasTimes()) {
        return counts + ".";
    }
    const Scale time{
        {}, qt(dataset.pattern().units().time), padded(dataset.times, 0), dataset.pattern().units().calendar};
    return ImportDialog::tr("%1, from %2 to %3.")
        .arg(counts, time.describe(dataset.times.low), time.describe(dataset.times.high));
}

} // namespace

ImportDialog::ImportDialog(Source source, QWidget* parent)
    : QDialog(parent), source_(std::move(source)), columns_(new ColumnChooser),
      form_(new ParameterForm(formParameters())), window_(menuButton()), model_(new ImportModel(this)),
      rows_(new QTableView), map_(new MapView), summary_(plainLabel()),
      skippedOnly_(new QCheckBox(tr("Only skipped rows"))), problem_(new Notice(Notice::Tone::Problem)),
      warnings_(new Notice), cards_(new ReadingCards) {
    setWindowTitle(titleText(tr("Open %1").arg(qt(source_.events.name()))));
    resize(QSize(1120, 700).boundedTo(screen()->availableSize() - QSize(40, 60)));
    rows_->setModel(model_);
    rows_->setAccessibleName(tr("The file's rows"));
    rows_->setTabKeyNavigation(false);
    rows_->setWordWrap(false);
    rows_->setHorizontalScrollMode(QTableView::ScrollPerPixel);
    rows_->horizontalHeader()->setResizeContentsPrecision(30);
    rows_->horizontalHeader()->setMaximumSectionSize(360);
    rows_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    problem_->setObjectName("problem");
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Open | QDialogButtonBox::Cancel);
    open_ = buttons->button(QDialogButtonBox::Open);
    open_->setObjectName("open");
    open_->setDefault(true);
    QWidget* messages = stack(new QWidget, {problem_, warnings_});
    messages->layout()->setAlignment(Qt::AlignTop);

    auto* grid = new QGridLayout(this);
    grid->addWidget(makeSettings(), 0, 0, 4, 1);
    grid->addWidget(cards_, 0, 1, 1, 2);
    grid->addWidget(summary_, 1, 1);
    grid->addWidget(skippedOnly_, 1, 2, Qt::AlignRight);
    grid->addWidget(rows_, 2, 1, 1, 2);
    grid->addWidget(scrolling(messages), 3, 1);
    grid->addWidget(map_, 3, 2);
    grid->addWidget(buttons, 4, 0, 1, 3);
    for (const int k : {1, 2}) {
        grid->setColumnStretch(k, 1);
        grid->setRowStretch(k + 1, 1);
    }
    connect(cards_, &ReadingCards::chosen, this, [this](const Settings& changes) {
        change(changes);
        answered_ = true;
    });

    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(skippedOnly_, &QCheckBox::clicked, this, &ImportDialog::showRows);
    connect(&reading_, &JobLane::progressed, this,
            [this](const QString& stage) { summary_->setText(stage + "…"); });
    connect(&reading_, &JobLane::failed, this,
            [this](const QString&, const QString& message) { problem_->setMessage(message); });
    read();
}

QWidget* ImportDialog::makeSettings() {
    const auto useWindow = [this](std::optional<InputFile> file) {
        const bool wasOwn = source_.window == source_.events;
        source_.setWindow(std::move(file));
        if (wasOwn && !source_.window) { // or the command line would take the file's own again
            source_.set("window-fit", "ripley-rasson");
        }
        read();
    };
    window_->setAccessibleName(tr("Study area"));
    window_->menu()->addAction(tr("From a File…"), this, [=, this] {
        if (const std::optional<InputFile> file = askForFile(this, tr("Open the Study Area"))) {
            useWindow(file);
        }
    });
    window_->menu()->addAction(tr("Fit to the Places"), this, [=] { useWindow({}); });
    connect(columns_, &ColumnChooser::edited, this, &ImportDialog::change);
    connect(form_, &ParameterForm::edited, this, [this](const QString& name, const QString& value) {
        change({{name.toStdString(), value.toStdString()}});
    });

    QWidget* settings = stack(new QWidget, {columns_, form_, plainLabel(tr("Study area")), window_});
    settings->layout()->setSpacing(4);
    settings->layout()->setAlignment(Qt::AlignTop);
    QWidget* pane = scrolling(settings);
    pane->setFixedWidth(44 * fontMetrics().averageCharWidth());
    return pane;
}

void ImportDialog::change(const Settings& changes) {
    source_.set(changes);
    read();
}

void ImportDialog::read() {
    open_->setEnabled(false);
    answered_ = false;
    reading_.start([this, source = source_](const Task& task) -> JobLane::Delivery {
        return [this, preview = std::make_shared<const ImportPreview>(ImportPreview::of(source, task))] {
            preview_ = preview;
            source_ = preview->source;
            showPreview();
        };
    });
}

void ImportDialog::showPreview() {
    const std::shared_ptr<const Dataset>& dataset = preview_->dataset;
    if (source_.table) {
        columns_->display(*source_.table, preview_->columns, source_.get("count-column"));
    }
    form_->display(source_.settings, {dataset ? settingsUsed(*dataset) : Settings()});
    window_->setText(source_.window ? buttonText(qt(source_.window->name())) : tr("No file"));
    summary_->setText(dataset ? summaryOf(*dataset) : tr("This cannot be opened yet."));
    // The cards stay after a click on one, so that the user can try another.
    if (!answered_ || !preview_->answers.empty()) {
        cards_->ask(preview_->question, preview_->answers, dataset != nullptr);
    }
    problem_->setMessage(preview_->problem);
    std::vector<std::string> warnings = dataset ? dataset->warnings() : std::vector<std::string>();
    std::erase_if(warnings, [&](const std::string& text) {
        return !preview_->question.isEmpty() &&
               translated(text.substr(0, text.find('?') + 1)) == preview_->question;
    });
    warnings_->setMessages(warnings);
    map_->setEvents(dataset ? std::make_shared<const ShownEvents>(
                                  std::shared_ptr<const Pattern>(dataset, &dataset->pattern()))
                            : nullptr);
    skippedOnly_->setEnabled(!preview_->skippedRows.empty());
    showRows();
    open_->setEnabled(dataset != nullptr);
    if (auto* cure = preview_->cure.empty() ? nullptr : findChild<QWidget*>(qt(preview_->cure))) {
        cure->setFocus(Qt::TabFocusReason);
    }
}

void ImportDialog::showRows() {
    model_->setPreview(preview_, skippedOnly_->isEnabled() && skippedOnly_->isChecked());
    rows_->resizeColumnsToContents();
    if (!preview_->skippedRows.empty()) { // the first reason may be far below the rows that were measured
        rows_->setColumnWidth(0, std::max(rows_->columnWidth(0), 36 * fontMetrics().averageCharWidth()));
    }
}

} // namespace stipple
