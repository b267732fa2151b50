#include "app/gui/docks/scale_control.h"

#include "app/gui/controls/amount_control.h"
#include "app/gui/state/workspace.h"
#include "app/gui/widgets/icons.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "core/analysis/spoken.h"
#include "core/base/text.h"
#include "core/methods/scale/pattern_scale.h"
#include "views/figure/text.h"

#include <QGridLayout>
#include <QToolButton>

namespace stipple {
namespace {

Parameter scaleAmount(std::size_t axis) {
    return thresholdParameter(axis == 0 ? Dimension::Length : Dimension::Time, {});
}

} // namespace

ScaleControl::ScaleControl(Workspace& workspace, QWidget* parent)
    : QWidget(parent), document_(workspace.document), overview_(workspace.overview),
      automatic_(iconButton("automatic scale", "arrow-counterclockwise",
                            tr("Go back to the scale that the overview suggests"))) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->setVerticalSpacing(2);
    grid->setColumnStretch(0, 1);
    grid->addWidget(plainLabel(tr("Close means within")), 0, 0);
    grid->addWidget(automatic_, 0, 1, Qt::AlignRight);
    for (std::size_t axis = 0; axis < amounts_.size(); ++axis) {
        amounts_[axis] =
            named(new AmountControl(scaleAmount(axis)), axis == 0 ? "scale in space" : "scale in time");
        amounts_[axis]->setToolTip(
            tooltip(tr("Lags, bandwidths, Knox's test and the local tests follow this scale.")));
        units_[axis] = plainLabel();
        units_[axis]->setWordWrap(false);
        grid->addWidget(amounts_[axis], int(axis) + 1, 0);
        grid->addWidget(units_[axis], int(axis) + 1, 1);
        connect(amounts_[axis], &SettingControl::edited, this,
                [=, this](const QString& value) { changeScale(axis, value, false); });
        connect(amounts_[axis], &SettingControl::dragged, this,
                [=, this](const QString& value) { changeScale(axis, value, true); });
    }
    connect(automatic_, &QToolButton::clicked, this, [this] { changeScale(0, {}, false); });
    connect(&overview_, &OverviewRunner::changed, this, &ScaleControl::refresh);
    for (const auto signal : {&Document::datasetChanged, &Document::settingsChanged}) {
        connect(&document_, signal, this, &ScaleControl::refresh);
    }
}

void ScaleControl::changeScale(std::size_t axis, const QString& value, bool moving) {
    std::array<std::string, 2> values = values_;
    const std::optional<double> number = parseNumber(value.toStdString());
    values[axis] = number ? roundedText(*number / factors_[axis], 15) : value.toStdString();
    document_.releaseFollowersOfScale();
    document_.setScale(value.isEmpty() ? automaticScale : values[0] + "," + values[1], moving);
}

void ScaleControl::refresh() {
    setVisible(document_.showsOverview() && document_.method().find(scaleParameter().name) != nullptr &&
               document_.dataset()->pattern().hasTimes());
    if (isHidden()) {
        return;
    }
    const Pattern& pattern = document_.dataset()->pattern();
    const SliderScales& scales = overview_.finding().hints.scales;
    const std::string scale = document_.scale();
    const std::vector<std::string_view> given = split(scale, ',');
    setEnabled(overview_.isComplete() || given.size() == 2);
    automatic_->setEnabled(scale != automaticScale);
    for (std::size_t axis = 0; axis < amounts_.size(); ++axis) {
        const auto suggested = scales.find(scaleAmount(axis).name);
        std::optional<SliderScale> slider =
            suggested == scales.end() ? std::nullopt : std::optional(suggested->second);
        values_[axis] = given.size() == 2 ? std::string(trimmed(given[axis]))
                        : slider          ? exactText(slider->used)
                                          : "";
        // The unit follows the overview's scale, so that it does not change while the slider moves.
        const SpokenUnit unit(slider ? slider->used : 0, scaleAmount(axis).dimension,
                              axis == 0 ? pattern.units().length : pattern.units().time);
        factors_[axis] = unit.factor;
        if (slider) {
            slider->range = {unit.factor * slider->range.low, unit.factor * slider->range.high};
        }
        const std::optional<double> number = parseNumber(values_[axis]);
        const std::string shown = number ? roundedText(unit.factor * *number, 4) : values_[axis];
        amounts_[axis]->display({scale.empty() ? "" : shown, {}, slider ? &*slider : nullptr});
        units_[axis]->setText(qt(unit.name));
    }
}

} // namespace stipple
