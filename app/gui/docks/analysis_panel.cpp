#include "app/gui/docks/analysis_panel.h"

#include "app/gui/docks/scale_control.h"
#include "app/gui/state/workspace.h"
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

/// The intensity's sliders take their ranges from its picture, so that they still work when the intensity
/// gives no result.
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

FormContext formContextOf(const Document& document) {
    const Dataset& dataset = *document.dataset();
    FormContext context{
        shortened(document.method(), document.outcome() ? document.outcome()->settings : Settings()),
        dataset.pattern().units(), scalesOf(document.finding().hints, document.guidance()),
        document.finding().hints.options};
    for (std::size_t column = 0; column < dataset.source.table->columns.size(); ++column) {
        context.columns.push_back(dataset.source.table->referenceTo(column));
    }
    return context;
}

void connectToSettings(const ParameterForm& form, Document& document) {
    QObject::connect(&form, &ParameterForm::edited, &document,
                     [&document](const QString& name, const QString& value) {
                         document.setSetting(name.toStdString(), value.toStdString());
                     });
    QObject::connect(&form, &ParameterForm::dragged, &document,
                     [&document](const QString& name, const QString& value) {
                         document.dragSetting(name.toStdString(), value.toStdString());
                     });
}

AnalysisPanel::AnalysisPanel(Workspace& workspace, QWidget* parent)
    : QWidget(parent), document_(workspace.document), colouring_(workspace.colouring),
      title_(headingLabel({})), help_(noteLabel()), formSlot_(new QVBoxLayout),
      envelopeForm_(named(new ParameterForm({envelopeParameters().begin() + 1, envelopeParameters().end()}),
                          "envelope settings")),
      envelopeSection_(foldedAway(tr("Envelope"), envelopeForm_)),
      localForm_(named(new ParameterForm(Colouring::parameters()), "local settings")),
      localSection_(foldedAway(tr("The events' colours"), localForm_)) {
    auto* column = new QVBoxLayout(this);
    column->addWidget(title_);
    column->addWidget(help_);
    column->addWidget(new ScaleControl(workspace));
    column->addSpacing(4);
    column->addLayout(formSlot_);
    column->addWidget(envelopeSection_);
    column->addWidget(localSection_);
    column->addStretch();

    connect(localForm_, &ParameterForm::edited, this, [this](const QString& name, const QString& value) {
        document_.setLocalSetting(name.toStdString(), value.toStdString());
    });
    connect(envelopeForm_, &ParameterForm::edited, this, [this](const QString& name, const QString& value) {
        document_.envelopes().setSetting(name.toStdString(), value.toStdString());
    });
    connect(&document_.envelopes(), &EnvelopeRunner::changed, this, &AnalysisPanel::refresh);
    connect(&colouring_, &Colouring::busyChanged, this, &AnalysisPanel::refresh);
    connect(&colouring_, &Colouring::changed, this, &AnalysisPanel::refresh);
    for (const auto signal : {&Document::settingsChanged, &Document::resultChanged,
                              &Document::localSettingsChanged, &Document::cardsChanged}) {
        connect(&document_, signal, this, &AnalysisPanel::refresh);
    }
    for (const auto signal : {&Guidance::adviceChanged, &Guidance::pictureChanged}) {
        connect(&document_.guidance(), signal, this, &AnalysisPanel::refresh);
    }
}

void AnalysisPanel::buildForm(const Method& method) {
    delete form_;
    form_ = new ParameterForm(method.parametersFor(document_.dataset()->pattern()));
    formSlot_->addWidget(form_);
    help_->setText(translated(method.help));
    connectToSettings(*form_, document_);
}

void AnalysisPanel::refresh() {
    if (!document_.dataset()) {
        return;
    }
    if (const std::pair wanted(&document_.method(), document_.dataset()->pattern().hasTimes());
        std::exchange(formFor_, wanted) != wanted) {
        buildForm(document_.method());
    }
    title_->setText(document_.card().title());
    const FormContext context = formContextOf(document_);
    form_->display(document_.settings(), context);
    const Settings& comparison = document_.envelopes().comparison().settings;
    envelopeForm_->display(comparison, {comparison, context.units});
    envelopeSection_->setVisible(document_.method().takesEnvelope);
    localForm_->display(
        document_.localSettings(),
        {withDefaults({nullParameter()}, withPatternChoices({}, {}, document_.envelopes().comparison())),
         context.units});
    localSection_->setVisible(colouring_.method() != nullptr &&
                              !document_.method().yields(PartKind::EventColumns));
}

} // namespace stipple
