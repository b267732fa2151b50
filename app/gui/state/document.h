#pragma once

#include "app/gui/state/card.h"
#include "app/gui/state/envelope_runner.h"
#include "app/gui/state/finding_runner.h"
#include "app/gui/state/guidance.h"
#include "app/gui/state/previewing.h"
#include "app/gui/state/write_queue.h"
#include "core/project/project.h"

#include <QPointer>
#include <QTimer>

#include <set>

namespace stipple {

struct Recipe;

/// What is open and what is asked of it. Widgets change it and follow its signals; it does all reading and
/// computing on worker threads. A failure changes nothing that was open.
class Document : public QObject {
    Q_OBJECT

public:
    /// All that the user has asked for, as undoing brings it back.
    struct State {
        /// What a card is to be compared with, and how many envelopes have been removed from it.
        struct Test {
            Comparison comparison;
            std::size_t removals = 0;

            bool operator==(const Test&) const = default;
        };

        std::vector<OpenPattern> patterns;
        Settings local;
        std::map<std::shared_ptr<EnvelopeState>, Test> tests = {};

        bool operator==(const State&) const = default;
    };

    Document();

    State state() const;
    /// Shows the pattern of this number, or else the last.
    void restore(const State& state, int index);
    /// The project to save, without the state of the views.
    Project project() const;
    /// Does the slow part of opening a project, on a worker thread. Returns the part that is left for the
    /// interface thread.
    JobLane::Delivery prepare(const Project& project, const Task& task);

    /// Adds a pattern and makes it current.
    void open(const Source& source);
    /// Adds a pattern that is already loaded.
    void adopt(std::shared_ptr<const Dataset> dataset);
    /// Replaces the current pattern, and keeps its findings.
    void replace(const std::shared_ptr<const Dataset>& dataset);

    /// Derives a new source from a pattern. It runs on a worker thread.
    using Change = std::function<Source(const Dataset&)>;
    /// Loads the whole of the current pattern again in another way.
    void revise(const Change& change);
    /// Revises some of inputParameters().
    void setInputs(const Settings& changes);
    void setInput(const std::string& name, const std::string& value) { setInputs({{name, value}}); }
    /// Adds a pattern made from the one on show, with the same analysis.
    void derive(const Change& change);
    /// Runs a job that reads files, with the progress, cancelling and errors of loading.
    void read(std::function<JobLane::Delivery(const Task&)> job) { loading_.start(std::move(job)); }

    /// Queues a job that writes this file, unless the file is one of the inputs. The job returns a warning or
    /// an empty text.
    void write(const std::filesystem::path& path, const std::function<std::string(const Task&)>& job);
    WriteQueue& writes() { return writes_; }
    /// The files that the open patterns and their settings come from.
    std::vector<std::filesystem::path> inputs() const;
    /// Protects another file from being overwritten, for as long as any pattern is open.
    void noteInput(const std::filesystem::path& path) { otherInputs_.insert(path); }

    /// Adds a simulated pattern, or puts it in the place of the current one. The recipe is made on a worker
    /// thread.
    void simulate(const std::function<Recipe(const Task&)>& recipe, bool replacing);
    /// A newer recipe is waiting for its turn.
    bool simulationPending() const { return simulating_.hasWaiting(); }

    void select(int index);
    void closeCurrent();

    int count() const { return int(patterns_.size()); }
    int currentIndex() const { return current_; }
    const Dataset& datasetAt(int index) const { return *patterns_[index].dataset; }
    const std::vector<OpenPattern>& patterns() const { return patterns_; }
    /// The events on show, which are those of a group if the chosen card is about one. Null while nothing is
    /// open.
    std::shared_ptr<const Dataset> dataset() const {
        return current_ < 0 ? nullptr : pattern().datasetOf(card());
    }

    // These need a pattern to be open.
    const OpenPattern& pattern() const { return patterns_[current_]; }
    const Card& card() const { return pattern().card(); }
    const Method& method() const { return *card().method; }
    const Settings& settings() const { return card().settings; }
    Analysis analysis() const { return pattern().analysisOf(card()); }

    /// Adds a card with the settings that carry over from the chosen one, or chooses the one that has them.
    void analyse(const Method& method);
    void chooseCard(std::size_t index);
    /// Inserts a copy after the chosen card, and chooses the copy.
    void duplicateCard();
    /// A pattern's last card is never removed.
    void removeCards(const std::vector<std::size_t>& indices);
    void describeCard(std::size_t index, const std::string& name, const std::string& note);
    /// Adds a card like the chosen one for each of the commonest values of a column.
    void splitCard(std::size_t column);
    static constexpr std::size_t mostGroups = 12;

    /// An empty value goes back to the default.
    void setSetting(const std::string& name, const std::string& value);
    /// Sets several at once, ignoring any that the method does not have.
    void setSettings(const Settings& settings);
    /// For a value that is being dragged: a preview comes at once, and the exact result when the value rests.
    void dragSetting(const std::string& name, const std::string& value);
    void compute();
    /// The time of the map on show, for which previews of maps in time are made.
    void setMoment(double time) { moment_ = time; }

    /// The chosen card's scale, as the setting "scale" has it; empty without one.
    std::string scale() const { return card().scale(); }
    /// `moving` is as for dragSetting().
    void setScale(const std::string& value, bool moving = false);
    /// If the chosen card has no scale, gives the overview's scale to every card that has none.
    void fillInScales();
    /// Forgets the lags and bandwidths that were set by hand, so that they follow the next scale.
    void releaseFollowersOfScale();
    /// Whether the current pattern comes with its overview.
    bool showsOverview() const {
        return current_ >= 0 && (patterns_[current_].withOverview || !scale().empty());
    }

    /// The settings of the local test and of the grouping, which all patterns share.
    const Settings& localSettings() const { return local_; }
    void setLocalSetting(const std::string& name, const std::string& value);

    /// The events that all views highlight, and whose mean a local statistic gives. Null for none.
    const std::shared_ptr<const Ranks>& selection() const { return selection_; }
    void setSelection(Ranks ranks);

    /// The latest answer for the current pattern and method. It has no outcome until there is one.
    const Finding& finding() const { return answers_.finding(); }
    const std::shared_ptr<const Outcome>& outcome() const { return finding().outcome; }

    /// The same finding with its envelope, if the envelope is up to date.
    const Finding& shownFinding() const { return envelopes_.finding() ? *envelopes_.finding() : finding(); }
    const std::shared_ptr<const Outcome>& shownOutcome() const { return shownFinding().outcome; }

    /// The exact answer to this analysis, if a card or the opened project has it. Otherwise the finding has
    /// no outcome.
    Finding knownAnswer(const Analysis& analysis) const;
    /// The known answer of a card, with its envelope if that is up to date.
    Finding answerOf(const OpenPattern& pattern, const Card& card) const;
    /// Keeps an exact answer for as long as a card asks for it.
    void remember(const Finding& finding);

    /// The settings have changed since the outcome was computed, and the new computation failed or was
    /// cancelled.
    bool resultIsStale() const { return previewing_.phase() == Previewing::Phase::Stale; }

    /// The outcome is a preview for the current settings, whose refining was stopped.
    bool refiningStopped() const {
        return previewing_.phase() == Previewing::Phase::Refining && !answers_.busy();
    }

    /// Gives the parameters that a lane's errors may be about, the likeliest first. An error is shown after
    /// its parameter's label.
    using Blamable = std::function<std::vector<Parameter>()>;

    /// Forwards a lane's progress and errors, and lets the user cancel it. Its errors may also be about the
    /// current method or the input.
    void watch(JobLane& lane, const Blamable& parameters = {});

    bool busy() const { return computing() || writes_.busy(); }
    /// Whether there is anything that cancel() would stop.
    bool computing() const;
    const Guidance& guidance() const { return guidance_; }
    EnvelopeRunner& envelopes() { return envelopes_; }
    void cancel();

signals:
    void datasetChanged();
    void settingsChanged();
    /// Cards have been added or removed, or their names or answers have changed.
    void cardsChanged();
    /// These cards have been added, one for each value of a column.
    void cardSplit(const std::vector<std::size_t>& indices);
    void selectionChanged();
    void localSettingsChanged();
    void cancelled();
    /// Loading failed, and whatever was open is unchanged.
    void loadingFailed();
    void resultChanged();
    void busyChanged();
    void progressed(const QString& stage, double done, const QString& left);
    /// An empty message withdraws the last one.
    void problemChanged(const QString& message);
    /// A warning about a file that has been written, or about a job under way.
    void warned(const QString& message);

private:
    void load(const std::function<Source()>& source,
              const std::function<void(std::shared_ptr<const Dataset>)>& place);
    /// `known` is the chosen card's answer, if it has an outcome.
    void showPattern(int index, const Finding& known = {});
    void showCard(const std::shared_ptr<const Dataset>& before);
    /// Loads a pattern again on a worker thread, along with the groups of its cards.
    void reload(const std::function<std::shared_ptr<const Dataset>(const Task&)>& make);
    Card& chosenCard() { return patterns_[current_].card(); }
    void restart(const Finding& known);
    void updateEnvelopes();
    void store(const std::string& name, const std::string& value);
    void request(Precision precision);
    void accept();
    void markStale();
    std::vector<Parameter> modelParameters() const;
    void reportFailure(const std::vector<Parameter>& own, const QString& setting, const QString& message);

    std::vector<OpenPattern> patterns_;
    int current_ = -1;
    std::vector<Finding> known_;
    std::set<std::filesystem::path> otherInputs_;
    Settings local_;
    std::shared_ptr<const Ranks> selection_;
    QList<QPointer<JobLane>> watched_;
    double moment_ = undefined;
    Previewing previewing_;
    /// Fires when a dragged value has come to rest.
    QTimer rest_;
    JobLane loading_;
    WriteQueue writes_;
    JobLane simulating_;
    FindingRunner answers_;
    Guidance guidance_;
    EnvelopeRunner envelopes_;
};

} // namespace stipple
