#include "app/gui/panes/overview_bar.h"

#include "app/gui/state/workspace.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "core/analysis/spoken.h"
#include "core/io/readers/attribute.h"
#include "core/methods/interaction/overview.h"
#include "views/figure/text.h"

#include <QBoxLayout>
#include <QPushButton>

namespace stipple {

OverviewBar::OverviewBar(Workspace& workspace, QWidget* parent)
    : QWidget(parent), document_(workspace.document), overview_(workspace.overview),
      headline_(named(headingLabel({}, 1.05), "headline")) {
    headline_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    auto* details = named(new QPushButton(tr("More")), "overview details");
    details->setToolTip(tooltip(tr("Show all the overview's answers, with their checks.")));
    // The height is fixed, so that the views do not jump as the answers come in.
    QWidget* answer = scrolling(headline_);
    keepLinesHigh(*answer, 2, 6);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(8, 2, 8, 2);
    row->addWidget(answer, 1);
    row->addWidget(details);
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);

    connect(details, &QPushButton::clicked, this, [this] {
        overview_.resume();
        document_.analyse(overview().front());
        emit detailsWanted();
    });
    connect(&overview_, &OverviewRunner::changed, this, &OverviewBar::refresh);
    for (const auto signal : {&Document::datasetChanged, &Document::settingsChanged}) {
        connect(&document_, signal, this, &OverviewBar::refresh);
    }
    hide();
}

void OverviewBar::refresh() {
    setVisible(document_.showsOverview());
    const std::shared_ptr<const Outcome>& outcome = overview_.finding().outcome;
    const bool stopped = !overview_.isComplete() && !overview_.busy();
    const QString group = document_.showsOverview() && !document_.card().group.empty()
                              ? qt(conditionText(document_.card().group)) + ". "
                              : QString();
    headline_->setText(
        stopped   ? tr("The overview was stopped before it finished. Click More to start it again.")
        : outcome ? group + qt(outcome->reading.substr(0, endOfFirstSentence(outcome->reading)))
                  : tr("Looking at the events…"));
}

} // namespace stipple
