#include "app/gui/controls/parameter_form.h"

#include "app/gui/controls/amount_control.h"
#include "app/gui/controls/angle_control.h"
#include "app/gui/controls/bandwidth_control.h"
#include "app/gui/controls/covariates_control.h"
#include "app/gui/controls/intensity_control.h"
#include "app/gui/controls/option_controls.h"
#include "app/gui/controls/order_control.h"
#include "app/gui/controls/range_control.h"
#include "app/gui/widgets/inputs.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "views/figure/text.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>

namespace stipple {
namespace {

/// A choice without a default has a first item that lets the data decide, and that shows what was decided.
void showChoice(QComboBox& combo, const Parameter& parameter, const Settings& given, const Settings& used) {
    const int chosen = std::max(combo.findData(qt(parameter.valueIn(given))), 0);
    if (parameter.fallback.empty()) {
        const int guess = chosen == 0 ? combo.findData(qt(parameter.valueIn(used))) : 0;
        combo.setItemText(0, guess > 0 ? ParameterForm::tr("Automatic: %1").arg(combo.itemText(guess))
                                       : ParameterForm::tr("Automatic"));
    }
    combo.setCurrentIndex(chosen);
}

/// Null for the kinds that a plain list or box serves.
SettingControl* compoundControl(const Parameter& parameter) {
    switch (parameter.kind) {
    case Parameter::Kind::Bandwidth:
        return new BandwidthControl(parameter);
    case Parameter::Kind::Amount:
        return new AmountControl(parameter);
    case Parameter::Kind::Angle:
        return new AngleControl(parameter);
    case Parameter::Kind::Range:
        return new RangeControl(parameter);
    case Parameter::Kind::Column:
        return new ColumnControl(parameter);
    case Parameter::Kind::Covariates:
        return new CovariatesControl;
    case Parameter::Kind::Pair:
        return new PairControl(parameter);
    case Parameter::Kind::Intensity:
    case Parameter::Kind::Rate:
        return new IntensityControl(parameter);
    default:
        return parameter.slides ? new OrderControl(parameter) : nullptr;
    }
}

void showValue(QWidget& control, const Parameter& parameter, const Settings& given,
               const FormContext& context) {
    std::string value = settingOf(given, parameter.name);
    if (value.empty() && parameter.kind == Parameter::Kind::Bandwidth && parameter.fallbackGiven) {
        value = parameter.fallbackGiven(given);
    }
    if (auto* compound = qobject_cast<SettingControl*>(&control)) {
        const auto scale = context.scales.find(parameter.name);
        const auto options = context.options.find(parameter.name);
        const std::vector<std::string> none;
        const std::vector<std::string>& offered = options == context.options.end() ? none : options->second;
        const bool fixedDefault = parameter.kind != Parameter::Kind::Bandwidth && !parameter.fallback.empty();
        compound->display(
            {value, fixedDefault ? parameter.fallback : settingOf(context.used, parameter.name),
             scale == context.scales.end() ? nullptr : &scale->second,
             parameter.kind == Parameter::Kind::Pair || parameter.kind == Parameter::Kind::Covariates
                 ? offered
                 : context.columns});
    } else if (auto* tick = qobject_cast<QCheckBox*>(&control)) {
        tick->setChecked(value == "yes");
    } else if (auto* combo = qobject_cast<QComboBox*>(&control)) {
        showChoice(*combo, parameter, given, context.used);
    } else if (auto* box = qobject_cast<QLineEdit*>(&control); box && !box->isModified()) {
        box->setText(qt(value));
        box->setCursorPosition(0);
        box->setPlaceholderText(qt(parameter.valueIn(context.used)));
    }
}

} // namespace

ParameterForm::ParameterForm(std::vector<Parameter> parameters, QWidget* parent)
    : QWidget(parent), parameters_(std::move(parameters)) {
    auto* basic = new QVBoxLayout(this);
    auto* advanced = new QVBoxLayout;
    for (QVBoxLayout* column : {basic, advanced}) {
        column->setContentsMargins({});
        column->setSpacing(8);
    }
    for (const Parameter& parameter : parameters_) {
        const Row row{new QWidget, plainLabel(), makeControl(parameter)};
        row.control->setObjectName(qt(parameter.name));
        row.control->setAccessibleName(translated(parameter.label));
        stack(row.whole, {row.label, row.control})->layout()->setSpacing(2);
        row.label->setHidden(parameter.kind == Parameter::Kind::Switch);
        (parameter.advanced ? advanced : basic)->addWidget(row.whole);
        rows_.push_back(row);
    }
    auto* folded = new QWidget(this);
    folded->setLayout(advanced);
    if (advanced->count() > 0) {
        basic->addWidget(foldedAway(tr("Advanced"), folded));
    } else {
        folded->hide();
    }
}

QWidget* ParameterForm::makeControl(const Parameter& parameter) {
    const QString name = qt(parameter.name);
    const auto edit = [=, this](const QString& value) { emit edited(name, value); };
    if (SettingControl* control = compoundControl(parameter)) {
        connect(control, &SettingControl::edited, this, edit);
        connect(control, &SettingControl::dragged, this,
                [=, this](const QString& value) { emit dragged(name, value); });
        return control;
    }
    if (parameter.kind == Parameter::Kind::Switch) {
        auto* tick = new QCheckBox(translated(parameter.label));
        connect(tick, &QCheckBox::clicked, this, [=](bool on) { edit(on ? "yes" : ""); });
        return tick;
    }
    if (parameter.kind == Parameter::Kind::Choice) {
        QComboBox* combo = narrowCombo();
        if (parameter.fallback.empty()) {
            combo->addItem({}, QString(""));
        }
        for (const Choice& choice : parameter.choices) {
            combo->addItem(translated(choice.label), qt(choice.name));
        }
        connect(combo, &QComboBox::activated, this, [=] { edit(combo->currentData().toString()); });
        return combo;
    }
    auto* box = new QLineEdit;
    whenEdited(*box, edit);
    return box;
}

void ParameterForm::setOffered(std::string_view name, bool offered) {
    rows_[std::ranges::find(parameters_, name, &Parameter::name) - parameters_.begin()].offered = offered;
}

void ParameterForm::display(const Settings& given, const FormContext& context) {
    const Settings complete = withDefaults(parameters_, given);
    for (std::size_t k = 0; k < rows_.size(); ++k) {
        const Parameter& parameter = parameters_[k];
        const auto& [whole, label, control, offered] = rows_[k];
        QString unit;
        if (parameter.dimension != Dimension::None) {
            unit = qt(parameter.dimension == Dimension::Length ? context.units.length : context.units.time);
        }
        const std::string whyIdle = parameter.whyIdle ? parameter.whyIdle(complete) : "";
        whole->setHidden(!offered || (parameter.hiddenWhenIdle && !whyIdle.empty()));
        whole->setEnabled(whyIdle.empty());
        control->setToolTip(tooltip(translated(whyIdle.empty() ? parameter.help : whyIdle)));
        label->setText(withUnit(translated(parameter.label), unit));
        showValue(*control, parameter, given, context);
    }
}

} // namespace stipple
