#pragma once

#include "app/gui/state/job_lane.h"
#include "core/analysis/finding.h"

namespace stipple {

/// What one pattern is to be compared with, and the last answer.
struct EnvelopeState {
    Comparison comparison = {};
    std::shared_ptr<const Finding> record = {};
    /// The envelopes that the user has removed, kept for undo.
    std::vector<std::shared_ptr<const Finding>> discarded = {};
    /// The card is to be tested automatically, because the card that it was made from was tested.
    bool due = false;
    /// Another comparison has been chosen since the last run.
    bool awaitsTest = false;

    /// Whether the record answers the comparison for this analysis.
    bool isFor(const Analysis& analysis) const;
};

/// Runs the simulations of the current analysis, and knows whether their envelope still belongs to it.
class EnvelopeRunner : public QObject {
    Q_OBJECT

public:
    EnvelopeRunner();

    /// To be called at each change of the pattern, statistic or settings. It stops a run that no longer
    /// applies.
    void follow(Analysis analysis, std::shared_ptr<EnvelopeState> state);

    const Comparison& comparison() const { return state_->comparison; }
    /// Starts a run, reusing the existing simulations if it would draw the same ones.
    void compare(Comparison comparison);
    /// Chooses a comparison without starting a run, and stops any run for another comparison.
    void choose(Comparison comparison);
    /// Runs only if there is an envelope to bring up to date. An empty value goes back to the default.
    void setSetting(const std::string& name, const std::string& value);
    /// Finishes a run that was stopped, or else doubles the simulations.
    void addMore();
    /// Keeps the simulations that are done.
    void stop();
    void discard();

    /// The tested finding; null unless it is for the current analysis and comparison.
    const Finding* finding() const { return state_->isFor(analysis_) ? state_->record.get() : nullptr; }
    std::shared_ptr<const Outcome> outcome() const { return finding() ? finding()->outcome : nullptr; }
    /// Whether there is such a finding, and no other comparison has been chosen since its run.
    bool isAnswered() const { return finding() != nullptr && !state_->awaitsTest; }
    bool isStale() const {
        return state_->record && state_->record->method == analysis_.method && finding() == nullptr &&
               !running();
    }
    bool running() const { return lane_.busy(); }
    JobLane& lane() { return lane_; }

signals:
    void changed();

private:
    void run(const Comparison& asked);

    Analysis analysis_ = {};
    std::shared_ptr<EnvelopeState> state_ = std::make_shared<EnvelopeState>();
    /// Stops the simulating but not the job, which goes on to rank the simulations that it has.
    std::stop_source enough_;
    JobLane lane_;
};

} // namespace stipple
