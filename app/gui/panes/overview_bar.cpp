#include "app/gui/panes/overview_bar.h"

#include "app/gui/controls/amount_control.h"
#include "app/gui/state/workspace.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "core/analysis/spoken.h"
#include "core/base/text.h"
#include "core/methods/interaction/overview.h"
#include "core/methods/scale/pattern_scale.h"
#include "views/figure/text.h"

#include <QBoxLayout>
#include <QGridLayout>
#include <QPushButton>
#include <QRegularExpression>

namespace stipple {
namespace {

Parameter scaleAmount(std::size_t axis) {
    return thresholdParameter(axis == 0 ? Dimension::Length : Dimension::Time, {});
}

} // namespace

OverviewBar::OverviewBar(Workspace& workspace, QWidget* parent)
    : QWidget(parent), document_(workspace.document), overview_(workspace.overview),
      headline_(named(headingLabel({}), "headline")), background_(named(plainLabel(), "background")),
      details_(named(new QPushButton(tr("Details")), "overview details")),
      automatic_(named(new QPushButton(tr("From the Overview")), "automatic scale")),
      scaleRow_(makeScaleRow()) {
    for (QLabel* label : {headline_, background_}) {
        label->setTextInteractionFlags(Qt::TextSelectableByMouse);
        label->setAlignment(Qt::AlignTop);
    }
    details_->setToolTip(tooltip(tr("Show the overview with its checks, and the pairs at every scale.")));
    automatic_->setToolTip(tooltip(tr("Go back to the scale that the overview suggests.")));
    QWidget* sentences = stack(new QWidget, {headline_, background_});
    qobject_cast<QBoxLayout*>(sentences->layout())->addStretch();
    // Of one height, so that the views do not jump as the answers come in.
    QWidget* answers = scrolling(sentences);
    keepLinesHigh(*answers, 4, 2);
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(8, 4, 8, 4);
    grid->setVerticalSpacing(2);
    grid->addWidget(answers, 0, 0);
    grid->addWidget(details_, 0, 1, Qt::AlignTop);
    grid->addWidget(scaleRow_, 1, 0, 1, 2);
    grid->setColumnStretch(0, 1);
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);

    connect(details_, &QPushButton::clicked, this, [this] {
        overview_.resume();
        document_.setMethod(overview().front());
    });
    connect(automatic_, &QPushButton::clicked, this, [this] { changeScale(0, {}, false); });
    connect(&overview_, &OverviewRunner::changed, this, &OverviewBar::refresh);
    for (const auto signal : {&Document::datasetChanged, &Document::settingsChanged}) {
        connect(&document_, signal, this, &OverviewBar::refresh);
    }
    hide();
}

QWidget* OverviewBar::makeScaleRow() {
    auto* line = new QWidget;
    auto* row = new QHBoxLayout(line);
    row->setContentsMargins({});
    for (std::size_t axis = 0; axis < amounts_.size(); ++axis) {
        amounts_[axis] =
            named(new AmountControl(scaleAmount(axis)), axis == 0 ? "scale in space" : "scale in time");
        amounts_[axis]->setToolTip(
            tooltip(tr("Lags, bandwidths, Knox's test and the local tests follow this scale.")));
        units_[axis] = plainLabel();
        units_[axis]->setWordWrap(false);
        row->addWidget(new QLabel(axis == 0 ? tr("Close means within") : tr("and")));
        row->addWidget(amounts_[axis], 1);
        row->addWidget(units_[axis]);
        connect(amounts_[axis], &SettingControl::edited, this,
                [=, this](const QString& value) { changeScale(axis, value, false); });
        connect(amounts_[axis], &SettingControl::dragged, this,
                [=, this](const QString& value) { changeScale(axis, value, true); });
    }
    row->addWidget(automatic_);
    return line;
}

void OverviewBar::changeScale(std::size_t axis, const QString& value, bool moving) {
    std::array<std::string, 2> values = values_;
    const std::optional<double> number = parseNumber(value.toStdString());
    values[axis] = number ? roundedText(*number / factors_[axis], 15) : value.toStdString();
    document_.releaseFollowersOfScale();
    document_.setScale(value.isEmpty() ? automaticScale : values[0] + "," + values[1], moving);
}

void OverviewBar::refresh() {
    setVisible(document_.showsOverview());
    if (!document_.showsOverview()) {
        return;
    }
    const std::shared_ptr<const Outcome>& outcome = overview_.finding().outcome;
    const QString all = outcome ? qt(outcome->reading + " " + joined(outcome->warnings, " ")) : QString();
    const qsizetype firstEnd = all.indexOf(QRegularExpression("(?<=[.…]) "));
    const bool stopped = !overview_.isComplete() && !overview_.busy();
    headline_->setText(stopped   ? tr("The overview is not finished. Details starts it again.")
                       : outcome ? all.left(firstEnd)
                                 : tr("Looking at the events…"));
    background_->setText(firstEnd < 0 ? QString() : all.mid(firstEnd + 1));
    showScale();
}

void OverviewBar::showScale() {
    const Pattern& pattern = document_.dataset()->pattern();
    const SliderScales& scales = overview_.finding().hints.scales;
    const std::string scale = document_.scale();
    const std::vector<std::string_view> given = split(scale, ',');
    scaleRow_->setVisible(pattern.hasTimes());
    scaleRow_->setEnabled(overview_.isComplete() || given.size() == 2);
    automatic_->setEnabled(scale != automaticScale);
    for (std::size_t axis = 0; axis < amounts_.size(); ++axis) {
        const auto suggested = scales.find(scaleAmount(axis).name);
        std::optional<SliderScale> slider =
            suggested == scales.end() ? std::nullopt : std::optional(suggested->second);
        values_[axis] = given.size() == 2 ? std::string(trimmed(given[axis]))
                        : slider          ? exactText(slider->used)
                                          : "";
        // By the overview's scale, so that the unit stays while the slider moves.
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
