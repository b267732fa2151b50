#include "app/gui/data_panel.h"

#include "app/gui/document.h"
#include "app/gui/parameter_form.h"
#include "app/gui/widgets.h"
#include "core/analysis/examples.h"
#include "core/base/text.h"
#include "views/figure/text.h"

#include <QFormLayout>
#include <QInputDialog>
#include <QListWidget>
#include <QMenu>
#include <QPushButton>

namespace stipple {
namespace {

std::vector<Parameter> formParameters() {
    std::vector<Parameter> parameters{inputParameter("time-range")};
    for (const char* name : {"x", "y", "time", "length-unit", "time-unit"}) {
        parameters.push_back(inputParameter(name));
        parameters.back().advanced = true;
    }
    return parameters;
}

QString windowName(const Source& source) {
    if (source.window) {
        const bool ownOfExample =
            !source.example.empty() && source.window == exampleNamed(source.example).source.window;
        return ownOfExample ? DataPanel::tr("The example's own") : qt(source.window->name());
    }
    if (source.settings.contains("window-box")) {
        return DataPanel::tr("Box");
    }
    const std::vector<Choice>& fits = inputParameter("window-fit").choices;
    const auto fit = std::ranges::find(fits, settingOf(source.settings, "window-fit"), &Choice::name);
    return DataPanel::tr("Fitted: %1").arg(translated((fit == fits.end() ? fits.front() : *fit).label));
}

} // namespace

DataPanel::DataPanel(Document& document, QWidget* parent)
    : QWidget(parent), document_(document), patterns_(new QListWidget), facts_(new QFormLayout),
      window_(new QPushButton), form_(new ParameterForm(formParameters())), warnings_(new Notice),
      credit_(noteLabel()) {
    patterns_->setAccessibleName(tr("Open patterns"));
    patterns_->setFixedHeight(5 * fontMetrics().height() + 12);
    patterns_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    patterns_->setTextElideMode(Qt::ElideMiddle);
    patterns_->setWordWrap(true);
    window_->setObjectName("window");
    window_->setAccessibleName(tr("Window"));
    window_->setToolTip(
        tooltip(tr("The region in which events were observed. Events outside it are left out.")));
    window_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    facts_->setVerticalSpacing(3);
    buildWindowMenu();

    auto* column = new QVBoxLayout(this);
    column->addWidget(patterns_);
    column->addLayout(facts_);
    column->addSpacing(4);
    column->addWidget(plainLabel(tr("Window")));
    column->addWidget(window_);
    column->addWidget(form_);
    column->addWidget(warnings_);
    column->addStretch();
    column->addWidget(credit_);

    connect(patterns_, &QListWidget::currentRowChanged, &document_, &Document::select, Qt::QueuedConnection);
    connect(form_, &ParameterForm::edited, this, &DataPanel::change);
    connect(&document_, &Document::datasetChanged, this, &DataPanel::refresh);
}

void DataPanel::buildWindowMenu() {
    auto* menu = new QMenu(this);
    menu->addAction(tr("From a File…"), this, &DataPanel::windowFileWanted);
    menu->addAction(tr("Box…"), this, &DataPanel::askForBox);
    menu->addSeparator();
    for (const Choice& fit : inputParameter("window-fit").choices) {
        menu->addAction(tr("Fit: %1").arg(translated(fit.label)), this,
                        [this, name = qt(fit.name)] { change("window-fit", name); });
    }
    window_->setMenu(menu);
}

void DataPanel::askForBox() {
    const Box& bounds = document_.dataset()->pattern().window().bounds();
    std::vector<std::string> corners;
    for (const double value : {bounds.x.low, bounds.y.low, bounds.x.high, bounds.y.high}) {
        corners.push_back(roundedText(value, 7));
    }
    const QString text = QInputDialog::getText(this, tr("Box"), translated(inputParameter("window-box").help),
                                               QLineEdit::Normal, qt(joined(corners, ", ")));
    if (!text.isEmpty()) {
        change("window-box", text);
    }
}

void DataPanel::change(const QString& name, const QString& value) {
    if (const auto dataset = document_.dataset()) {
        Source source = dataset->source;
        source.set(name.toStdString(), value.toStdString());
        document_.revise(source);
    }
}

void DataPanel::refresh() {
    const QSignalBlocker quiet(patterns_);
    patterns_->clear();
    for (int k = 0; k < document_.count(); ++k) {
        patterns_->addItem(qt(document_.datasetAt(k).name));
    }
    patterns_->setCurrentRow(document_.currentIndex());
    const std::shared_ptr<const Dataset> dataset = document_.dataset();
    if (!dataset) {
        return;
    }
    const Source& source = dataset->source;
    const Interval period = dataset->pattern().period();
    showFacts();
    window_->setText(windowName(source).replace('&', "&&"));
    form_->display(source.settings, {{"time-range", exactText(period.low) + "," + exactText(period.high)}},
                   dataset->pattern().units());
    warnings_->setMessages(dataset->warnings);
    credit_->clear();
    if (!source.example.empty()) {
        const Example& example = exampleNamed(source.example);
        credit_->setText(tr("Data: %1. Terms: %2.").arg(qt(example.credit), qt(example.terms)));
    }
}

void DataPanel::showFacts() {
    while (facts_->rowCount() > 0) {
        facts_->removeRow(0);
    }
    const Pattern& pattern = document_.dataset()->pattern();
    const QString length = qt(pattern.units().length);
    const QString time = qt(pattern.units().time);
    const auto add = [&](const QString& name, double value, const QString& unit = {}) {
        facts_->addRow(name, plainLabel((numberLabel(value) + " " + unit).trimmed()));
    };
    const auto events = double(pattern.events().size());
    add(tr("Events"), events);
    if (!pattern.outside().empty()) {
        add(tr("Left out"), double(pattern.outside().size()));
    }
    add(tr("Area"), pattern.window().area(), length.isEmpty() ? "" : length + "²");
    add(tr("Duration"), pattern.period().length(), time);
    add(tr("Rate"), events / pattern.volume(),
        length.isEmpty() || time.isEmpty() ? "" : length + "⁻² " + time + "⁻¹");
}

} // namespace stipple
