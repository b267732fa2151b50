#include "app/gui/panes/pin_bar.h"

#include "app/gui/state/document.h"
#include "app/gui/widgets/labels.h"
#include "core/analysis/pinned_layers.h"
#include "core/base/text.h"
#include "core/methods/models/model.h"
#include "views/figure/text.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QToolButton>

namespace stipple {
namespace {

Settings modelSettingsOf(const Dataset& dataset) {
    return dataset.source.simulation ? dataset.source.simulation->settings : Settings();
}

} // namespace

PinBar::PinBar(Document& document, QWidget* parent)
    : QWidget(parent), document_(document), button_(new QToolButton), mode_(new QComboBox),
      note_(noteLabel()) {
    button_->setObjectName("pin");
    button_->setText(tr("Pin"));
    button_->setCheckable(true);
    button_->setEnabled(false);
    button_->setToolTip(
        tooltip(tr("Keep this result in view while you change the settings, the statistic or the pattern.")));
    mode_->setObjectName("comparison");
    mode_->setAccessibleName(tr("How the pinned result is shown"));
    mode_->setToolTip(tr("Draw both results, or the current one minus the pinned."));
    mode_->addItems({tr("Overlaid"), tr("Difference")});
    hide();
    note_->setObjectName("pinned");
    note_->setWordWrap(false);
    note_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});

    row->addWidget(mode_);
    row->addWidget(note_, 1);
    connect(button_, &QToolButton::clicked, this,
            [this](bool on) { pin(on ? document_.shownFinding() : Finding()); });
    connect(mode_, &QComboBox::activated, this, &PinBar::comparisonChanged);
}

void PinBar::pin(const Finding& finding) {
    pinned_ = finding;
    const bool on = pinned_.outcome != nullptr;
    button_->setChecked(on);
    patternName_ = on ? document_.dataset()->name : "";
    modelSettings_ = on ? modelSettingsOf(*document_.dataset()) : Settings();
    button_->setText(on ? tr("Unpin") : tr("Pin"));

    emit comparisonChanged();
}

QWidget* PinBar::button() const {
    return button_;
}

bool PinBar::showsDifference() const {
    return mode_->currentIndex() == 1;
}

/// Describes the pinned result by how it differs from the current one.
QString PinBar::describePinned(const Outcome& current) const {
    const Method& statistic = *pinned_.method;
    QStringList parts;
    if (patternName_ != document_.dataset()->name) {
        parts << qt(patternName_);
    }
    const Settings model = modelSettingsOf(*document_.dataset());
    for (const auto& [name, value] : modelSettings_) {
        if (model.contains(name) && model.at(name) != value) {
            parts << qt(name) + " " + qt(value);
        }
    }
    if (pinned_.method != &document_.method()) {
        parts << translated(statistic.label);
    }
    for (const Parameter& parameter : statistic.parameters) {
        const std::string value = settingOf(pinned_.outcome->settings, parameter.name);
        if (parameter.kind != Parameter::Kind::Lags && !value.empty() &&
            current.settings.contains(parameter.name) && value != current.settings.at(parameter.name)) {
            parts << translated(parameter.label) + " " +
                         qt(parseNumber(value) ? roundedText(*parseNumber(value), 4) : value);
        }
    }
    return parts.empty() ? tr("Pinned: these settings") : tr("Pinned: %1").arg(parts.join(", "));
}

std::shared_ptr<const Tabulation> PinBar::compared(const std::shared_ptr<const Outcome>& current,
                                                   const std::string& layer) {
    button_->setVisible(!document_.dataset() || document_.method().givesValues());
    setVisible(pinned_.outcome && !button_->isHidden());
    button_->setEnabled(pinned_.outcome || (current && !current->preview));
    QString note;
    std::shared_ptr<const Tabulation> shown = partOf<Tabulation>(current);
    if (const std::shared_ptr<const Tabulation> pinned = partOf<Tabulation>(pinned_.outcome);
        pinned && shown) {
        note = translated(whyIncomparable(*shown, *pinned, layer));
        if (note.isEmpty()) {
            note = describePinned(*current);
            shown = std::make_shared<const Tabulation>(comparedWith(*shown, *pinned, layer));
        }
    }
    note_->setText(note);
    note_->setToolTip(note.isEmpty() ? note : tooltip(note));
    return shown;
}

} // namespace stipple
