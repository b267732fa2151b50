#include "app/gui/state/history.h"

#include "app/gui/widgets/labels.h"
#include "core/data/pattern_cache.h"
#include "core/io/table.h"
#include "views/figure/text.h"

#include <QCoreApplication>

#include <set>

namespace stipple {
namespace {

QString describeChange(const std::vector<Card>& before, const std::vector<Card>& after) {
    if (before.size() != after.size()) {
        return before.size() < after.size() ? History::tr("New Finding") : History::tr("Remove Finding");
    }
    const auto [old, now] = std::ranges::mismatch(before, after);
    if (old == before.end() || old->name != now->name || old->note != now->note) {
        return History::tr("Name or Note");
    }
    const auto parameter =
        std::ranges::find_if(now->method->parameters, [&, old = old, now = now](const Parameter& each) {
            return settingOf(old->settings, each.name) != settingOf(now->settings, each.name);
        });
    return parameter == now->method->parameters.end() ? History::tr("Settings")
                                                      : buttonText(translated(parameter->label));
}

QString describeChange(const Document::State& before, const Document::State& after) {
    if (before.patterns.size() != after.patterns.size()) {
        return before.patterns.size() < after.patterns.size() ? History::tr("New Pattern")
                                                              : History::tr("Close Pattern");
    }
    const auto [old, now] = std::ranges::mismatch(before.patterns, after.patterns);
    if (old == before.patterns.end()) {
        const auto removals = [](const auto& test) { return test.second.removals; };
        return !std::ranges::equal(before.tests, after.tests, {}, removals, removals)
                   ? History::tr("Remove Envelope")
               : before.local == after.local ? History::tr("Envelope Settings")
                                             : History::tr("Local Settings");
    }
    if (old->dataset != now->dataset) {
        return old->dataset->source.simulation == now->dataset->source.simulation
                   ? History::tr("Change of the Data")
                   : History::tr("Simulation");
    }
    return describeChange(old->cards, now->cards);
}

/// Estimates the memory that the patterns of some states take, counting each pattern once.
class MemoryTally {
public:
    /// Returns what this state adds.
    std::size_t add(const Document::State& state) {
        // Bytes for the events, their index and the histograms that sliders use.
        constexpr std::size_t perEvent = 200;
        constexpr std::size_t perPattern = 10'000'000;
        std::size_t bytes = 0;
        for (const OpenPattern& pattern : state.patterns) {
            const Dataset& dataset = *pattern.dataset;
            bytes += seen_.insert(&dataset).second ? perPattern + perEvent * dataset.usable : 0;
            for (const Card& card : pattern.cards) {
                const Dataset* group = pattern.datasetOf(card).get();
                bytes +=
                    seen_.insert(group).second ? perPattern + perEvent * group->pattern().events().size() : 0;
            }
            if (seen_.insert(dataset.source.table.get()).second) {
                std::ranges::for_each(dataset.source.table->columns, [&](const TextColumn& column) {
                    bytes += column.bytes().size() + 4 * column.size();
                });
            }
        }
        return bytes;
    }

private:
    std::set<const void*> seen_;
};

} // namespace

class History::Step : public QUndoCommand {
public:
    Step(History& history, Moment before, Moment after)
        : QUndoCommand(describeChange(before.state, after.state)), history_(history),
          before_(std::move(before)), after_(std::move(after)), gesture_(history.gesture_) {}

    /// A copy of the step, for rebuilding the stack.
    Step* copy() const {
        auto* step = new Step(history_, before_, after_);
        step->gesture_ = gesture_;
        return step;
    }

    const Document::State& before() const { return before_.state; }

    void undo() override { history_.goTo(before_); }
    void redo() override {
        if (std::exchange(pushed_, true)) {
            history_.goTo(after_);
        }
    }

    int id() const override { return before_.state.tests.size() == after_.state.tests.size() ? 0 : -1; }
    bool mergeWith(const QUndoCommand* command) override {
        const auto& next = *dynamic_cast<const Step*>(command);
        const bool same = next.gesture_ == gesture_ && next.text() == text();
        after_ = same ? next.after_ : after_;
        return same;
    }

private:
    History& history_;
    Moment before_;
    Moment after_;
    int gesture_;
    bool pushed_ = false;
};

History::History(Document& document) : document_(document) {
    settling_.setSingleShot(true);
    settling_.setInterval(0);
    connect(&settling_, &QTimer::timeout, this, &History::record);
    for (const auto signal : {&Document::datasetChanged, &Document::settingsChanged, &Document::resultChanged,
                              &Document::localSettingsChanged, &Document::cardsChanged}) {
        connect(&document_, signal, &settling_, qOverload<>(&QTimer::start));
    }
    connect(&document_.envelopes(), &EnvelopeRunner::changed, &settling_, qOverload<>(&QTimer::start));
    QCoreApplication::instance()->installEventFilter(this);
}

void History::record() {
    settling_.stop();
    const Moment before = std::exchange(last_, {document_.state(), document_.currentIndex()});
    if (before.state != last_.state) {
        stack_.push(new Step(*this, before, last_));
        dropOldSteps();
    }
}

void History::dropOldSteps() {
    const auto stepAt = [this](int index) { return dynamic_cast<const Step*>(stack_.command(index)); };
    MemoryTally tally;
    tally.add(last_.state);
    // The latest step is kept, however much memory it takes.
    int first = stack_.count() - 1;
    std::size_t bytes = tally.add(stepAt(first)->before());
    while (first > 0 && stack_.count() - first < mostSteps &&
           (bytes += tally.add(stepAt(first - 1)->before())) <= mostBytes_) {
        --first;
    }
    if (first == 0) {
        return;
    }
    // Qt's stack can only limit the number of steps, and only while it is empty, so it is rebuilt.
    std::vector<Step*> kept;
    for (int index = first; index < stack_.count(); ++index) {
        kept.push_back(stepAt(index)->copy());
    }
    dropped_ += first;
    const QSignalBlocker quiet(stack_);
    stack_.clear();
    std::ranges::for_each(kept, [this](Step* step) { stack_.push(step); });
}

void History::forget() {
    last_ = {document_.state(), document_.currentIndex()};
    dropped_ = 0;
    stack_.clear();
}

void History::goTo(const Moment& moment) {
    ++gesture_;
    document_.restore(moment.state, moment.index);
    last_ = {document_.state(), document_.currentIndex()};
}

bool History::eventFilter(QObject* /*watched*/, QEvent* event) {
    const QEvent::Type type = event->type();
    if (type == QEvent::MouseButtonPress || type == QEvent::MouseButtonDblClick || type == QEvent::KeyPress ||
        type == QEvent::Shortcut || type == QEvent::Drop) {
        if (settling_.isActive()) {
            record();
        }
        ++gesture_;
    }
    return false;
}

} // namespace stipple
