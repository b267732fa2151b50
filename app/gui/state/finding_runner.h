#pragma once

#include "app/gui/state/job_lane.h"
#include "core/analysis/finding.h"

namespace stipple {

/// Answers analyses on a worker thread, and holds the latest answer. The result pane and the events' colours
/// each have one.
class FindingRunner : public QObject {
    Q_OBJECT

public:
    /// Cancels the analysis under way, and starts this one. A large pattern is answered by ever closer
    /// previews. `moment` is as in a Request.
    void ask(const Analysis& analysis, Precision precision = Precision::Exact, double moment = undefined);

    /// Lets the analysis under way finish first, so that answers keep coming while a slider is dragged.
    void askWhenFree(const Analysis& analysis);

    /// Stops the work, and holds this in place of the answer.
    void reset(Finding finding = {});

    /// Has no outcome until there is an answer.
    const Finding& finding() const { return finding_; }

    JobLane& lane() { return lane_; }
    bool busy() const { return lane_.busy(); }

signals:
    void answered();

private:
    JobLane::Delivery deliveryOf(Finding finding);

    Finding finding_;
    JobLane lane_;
};

} // namespace stipple
