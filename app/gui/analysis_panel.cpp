#include "app/gui/analysis_panel.h"

#include "app/gui/document.h"
#include "app/gui/parameter_form.h"
#include "app/gui/widgets.h"
#include "core/base/text.h"
#include "views/figure/text.h"

#include <QBoxLayout>
#include <QComboBox>

namespace stipple {
namespace {

/// FROM:TO:COUNT with its ends cut to a few digits, to fit a narrow box.
Settings shortened(Settings settings) {
    for (auto& [name, value] : settings) {
        std::vector<std::string> parts;
        for (const std::string_view part : split(value, ':')) {
            const std::optional<double> number = parseNumber(part);
            parts.push_back(number ? roundedText(*number, 4) : std::string(part));
        }
        value = joined(parts, ":");
    }
    return settings;
}

} // namespace

AnalysisPanel::AnalysisPanel(Document& document, QWidget* parent)
    : QWidget(parent), document_(document), chooser_(new QComboBox), help_(noteLabel()),
      formSlot_(new QVBoxLayout), warnings_(new Notice) {
    chooser_->setObjectName("statistic");
    chooser_->setAccessibleName(tr("Statistic"));
    chooser_->setToolTip(tr("What to estimate"));
    for (const Statistic& statistic : statistics()) {
        chooser_->addItem(translated(statistic.label), qt(statistic.name));
    }
    auto* column = new QVBoxLayout(this);
    column->addWidget(chooser_);
    column->addWidget(help_);
    column->addSpacing(4);
    column->addLayout(formSlot_);
    column->addWidget(warnings_);
    column->addStretch();

    connect(chooser_, &QComboBox::activated, this, [this] {
        document_.setStatistic(statisticNamed(chooser_->currentData().toString().toStdString()));
    });
    for (const auto signal : {&Document::settingsChanged, &Document::resultChanged}) {
        connect(&document_, signal, this, &AnalysisPanel::refresh);
    }
}

void AnalysisPanel::buildForm(const Statistic& statistic) {
    delete form_;
    formFor_ = &statistic;
    form_ = new ParameterForm(statistic.parameters);
    formSlot_->addWidget(form_);
    chooser_->setCurrentIndex(chooser_->findData(qt(statistic.name)));
    help_->setText(translated(statistic.help));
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
    if (formFor_ != &document_.statistic()) {
        buildForm(document_.statistic());
    }
    const Result none;
    const Result& result = document_.result() ? *document_.result() : none;
    form_->display(document_.settings(), shortened(result.settings), document_.dataset()->pattern().units(),
                   result.bandwidths);
    warnings_->setMessages(result.warnings);
}

} // namespace stipple
