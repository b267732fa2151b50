#include "app/gui/parameter_form.h"

#include "app/gui/bandwidth_control.h"
#include "app/gui/widgets.h"
#include "views/figure/text.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLineEdit>

namespace stipple {

namespace {

/// A choice without a default has a first item that leaves it to the data, and says what they came to.
void showChoice(QComboBox& combo, const Parameter& parameter, const Settings& given, const Settings& used) {
    const int chosen = std::max(combo.findData(qt(parameter.valueIn(given))), 0);
    if (parameter.fallback.empty()) {
        const int guess = chosen == 0 ? combo.findData(qt(parameter.valueIn(used))) : 0;
        combo.setItemText(0, guess > 0 ? ParameterForm::tr("Automatic: %1").arg(combo.itemText(guess))
                                       : ParameterForm::tr("Automatic"));
    }
    combo.setCurrentIndex(chosen);
}

} // namespace

ParameterForm::ParameterForm(const std::vector<Parameter>& parameters, QWidget* parent) : QWidget(parent) {
    auto* basic = new QVBoxLayout(this);
    auto* advanced = new QVBoxLayout;
    for (QVBoxLayout* column : {basic, advanced}) {
        column->setContentsMargins({});
        column->setSpacing(2);
    }
    for (const Parameter& parameter : parameters) {
        QVBoxLayout* column = parameter.advanced ? advanced : basic;
        const Row row{parameter, parameter.kind == Parameter::Kind::Bandwidth ? nullptr : plainLabel(),
                      makeControl(parameter)};
        row.control->setObjectName(qt(parameter.name));
        row.control->setAccessibleName(translated(parameter.label));
        if (row.label) {
            column->addWidget(row.label);
        }
        column->addWidget(row.control);
        column->addSpacing(6);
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
    if (parameter.kind == Parameter::Kind::Bandwidth) {
        auto* control = new BandwidthControl(parameter);
        connect(control, &BandwidthControl::edited, this,
                [=, this](const QString& value) { emit edited(name, value); });
        connect(control, &BandwidthControl::dragged, this,
                [=, this](const QString& value) { emit dragged(name, value); });
        return control;
    }
    if (parameter.kind == Parameter::Kind::Choice) {
        QComboBox* combo = narrowCombo();
        if (parameter.fallback.empty()) {
            combo->addItem({}, QString(""));
        }
        for (const Choice& choice : parameter.choices) {
            combo->addItem(translated(choice.label), qt(choice.name));
        }
        connect(combo, &QComboBox::activated, this,
                [=, this] { emit edited(name, combo->currentData().toString()); });
        return combo;
    }
    auto* box = new QLineEdit;
    connect(box, &QLineEdit::editingFinished, this, [=, this] {
        if (box->isModified()) {
            box->setModified(false);
            emit edited(name, box->text().trimmed());
        }
    });
    return box;
}

void ParameterForm::display(const Settings& given, const Settings& used, const Units& units,
                            const BandwidthScales& scales) {
    for (const auto& [parameter, label, control] : rows_) {
        const std::string value = settingOf(given, parameter.name);
        QString unit;
        if (parameter.dimension != Dimension::None) {
            unit = qt(parameter.dimension == Dimension::Length ? units.length : units.time);
        }
        const std::string whyIdle = parameter.whyIdle ? parameter.whyIdle(given) : "";
        control->setEnabled(whyIdle.empty());
        control->setToolTip(tooltip(translated(whyIdle.empty() ? parameter.help : whyIdle)));
        if (label) {
            label->setText(withUnit(translated(parameter.label), unit));
            label->setEnabled(whyIdle.empty());
        }
        if (auto* bandwidth = qobject_cast<BandwidthControl*>(control)) {
            const auto scale = scales.find(parameter.name);
            bandwidth->display(value, scale == scales.end() ? nullptr : &scale->second, unit);
        } else if (auto* combo = qobject_cast<QComboBox*>(control)) {
            showChoice(*combo, parameter, given, used);
        } else if (auto* box = qobject_cast<QLineEdit*>(control); box && !box->isModified()) {
            box->setText(qt(value));
            box->setCursorPosition(0);
            box->setPlaceholderText(qt(parameter.valueIn(used)));
        }
    }
}

} // namespace stipple
