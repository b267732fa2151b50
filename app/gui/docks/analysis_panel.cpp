#include "app/gui/docks/analysis_panel.h"

#include "app/gui/controls/parameter_form.h"
#include "app/gui/docks/method_chooser.h"
#include "app/gui/state/colouring.h"
#include "app/gui/state/document.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "core/base/text.h"
#include "core/io/table.h"
#include "core/methods/catalogue.h"
#include "core/methods/local/local_statistics.h"
#include "core/methods/simulation/simulations.h"
#include "views/figure/text.h"

#include <QBoxLayout>

namespace stipple {
namespace {

/// Lags and ranges with their numbers cut to a few digits, to fit a narrow box.
Settings shortened(const Method& method, Settings settings) {
    for (auto& [name, value] : settings) {
        const Parameter::Kind kind = method.find(name)->kind;
        const char separator = kind == Parameter::Kind::Range ||
                                       (kind == Parameter::Kind::Lags && value.find(':') == std::string::npos)
                                   ? ','
                                   : ':';
        std::vector<std::string> parts;
        for (const std::string_view part : split(value, separator)) {
            const std::optional<double> number =
                kind == Parameter::Kind::Column ? std::nullopt : parseNumber(part);
            parts.push_back(number ? roundedText(*number, 4) : std::string(part));
        }
        value = joined(parts, {&separator, 1});
    }
    return settings;
}

/// The intensity's sliders work from its picture, so that they can mend an intensity that gives no result.
SliderScales scalesOf(const FormHints& hints, const Guidance& guidance) {
    SliderScales scales = guidance.picture() ? guidance.picture()->space.hints.scales : SliderScales();
    scales.insert(hints.scales.begin(), hints.scales.end());
    for (const auto& [name, marks] : guidance.advice().marks) {
        const auto scale = scales.find(name);
        for (const SliderScale::Mark& mark : marks) {
            if (scale != scales.end() &&
                std::ranges::count(scale->second.marks, mark.selector, &SliderScale::Mark::selector) == 0) {
                scale->second.marks.push_back(mark);
            }
        }
    }
    return scales;
}

} // namespace

AnalysisPanel::AnalysisPanel(Document& document, QWidget* parent)
    : QWidget(parent), document_(document), chooser_(new MethodChooser), help_(noteLabel()),
      formSlot_(new QVBoxLayout),
      envelopeForm_(new ParameterForm({envelopeParameters().begin() + 1, envelopeParameters().end()})),
      envelopeSection_(foldedAway(tr("Envelope"), envelopeForm_)), warnings_(new Notice) {
    envelopeForm_->setObjectName("envelope settings");
    chooser_->setObjectName("statistic");
    auto* column = new QVBoxLayout(this);
    column->addWidget(chooser_);
    column->addWidget(help_);
    column->addSpacing(4);
    column->addLayout(formSlot_);
    column->addWidget(envelopeSection_);
    localForm_ = new ParameterForm(Colouring::parameters());
    localForm_->setObjectName("local settings");
    localForm_->display({}, {});
    connect(localForm_, &ParameterForm::edited, this, [this](const QString& name, const QString& value) {
        document_.setLocalSetting(name.toStdString(), value.toStdString());
    });

    localSection_ = foldedAway(tr("Local test and groups"), localForm_);
    column->addWidget(localSection_);
    column->addWidget(warnings_);
    column->addStretch();

    connect(chooser_, &QComboBox::activated, this,
            [this] { document_.setMethod(methodNamed(chooser_->currentData().toString().toStdString())); });
    connect(envelopeForm_, &ParameterForm::edited, this, [this](const QString& name, const QString& value) {
        document_.envelopes().setSetting(name.toStdString(), value.toStdString());
    });
    connect(&document_.envelopes(), &EnvelopeRunner::changed, this, &AnalysisPanel::refresh);
    for (const auto signal :
         {&Document::settingsChanged, &Document::resultChanged, &Document::localSettingsChanged}) {
        connect(&document_, signal, this, &AnalysisPanel::refresh);
    }
    for (const auto signal : {&Guidance::adviceChanged, &Guidance::pictureChanged}) {
        connect(&document_.guidance(), signal, this, &AnalysisPanel::refresh);
    }
}

void AnalysisPanel::buildForm(const Method& method) {
    delete form_;
    formFor_ = &method;
    form_ = new ParameterForm(method.parametersFor(document_.dataset()->pattern()));
    formSlot_->addWidget(form_);
    chooser_->setCurrentIndex(chooser_->findData(qt(method.name)));
    help_->setText(translated(method.help));
    connect(form_, &ParameterForm::edited, this, [this](const QString& name, const QString& value) {
        document_.setSetting(name.toStdString(), value.toStdString());
    });
    connect(form_, &ParameterForm::dragged, this, [this](const QString& name, const QString& value) {
        document_.dragSetting(name.toStdString(), value.toStdString());
    });
}

void AnalysisPanel::refresh() {
    if (!document_.dataset()) {
        return;
    }
    const Pattern& pattern = document_.dataset()->pattern();
    if (const std::pair kind(pattern.hasTimes(), pattern.isOnSphere());
        std::exchange(offeredFor_, kind) != kind) {
        chooser_->offerFor(pattern);
        formFor_ = nullptr;
    }
    localSection_->setVisible(pattern.suits(Domain::Timed));
    if (formFor_ != &document_.method()) {
        buildForm(document_.method());
    }
    const Dataset& dataset = *document_.dataset();
    const Outcome none;
    const Outcome& result = document_.outcome() ? *document_.outcome() : none;
    FormContext context{shortened(document_.method(), result.settings), dataset.pattern().units(),
                        scalesOf(document_.finding().hints, document_.guidance()),
                        document_.finding().hints.options};
    for (std::size_t column = 0; column < dataset.source.table->columns.size(); ++column) {
        context.columns.push_back(dataset.source.table->referenceTo(column));
    }
    form_->display(document_.settings(), context);
    const Settings& comparison = document_.envelopes().comparison().settings;
    envelopeForm_->display(comparison, {comparison, context.units});
    localForm_->display(
        document_.localSettings(),
        {withDefaults({nullParameter()}, withPatternChoices({}, {}, document_.envelopes().comparison())),
         context.units});
    envelopeSection_->setVisible(document_.method().takesEnvelope);
    warnings_->setMessages(document_.shownOutcome() ? document_.shownOutcome()->warnings : none.warnings);
}

} // namespace stipple
