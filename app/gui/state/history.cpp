#include "app/gui/state/history.h"

#include "app/gui/widgets/labels.h"
#include "views/figure/text.h"

#include <QCoreApplication>

namespace stipple {
namespace {

QString describeChange(const Document::State& before, const Document::State& after) {
    if (before.entries.size() != after.entries.size()) {
        return before.entries.size() < after.entries.size() ? History::tr("New Pattern")
                                                            : History::tr("Close Pattern");
    }
    if (before.removals != after.removals && before.entries == after.entries) {
        return History::tr("Remove Envelope");
    }
    const auto [old, now] = std::ranges::mismatch(before.entries, after.entries);
    if (old == before.entries.end()) {
        return before.local == after.local ? History::tr("Envelope Settings") : History::tr("Local Settings");
    }
    if (old->dataset != now->dataset) {
        return old->dataset->source.simulation == now->dataset->source.simulation
                   ? History::tr("Change of the Data")
                   : History::tr("Simulation");
    }
    const auto parameter =
        std::ranges::find_if(now->method->parameters, [&, old = old, now = now](const Parameter& each) {
            return settingOf(old->settings, each.name) != settingOf(now->settings, each.name);
        });
    return old->method != now->method || parameter == now->method->parameters.end()
               ? History::tr("Choice of Statistic")
               : buttonText(translated(parameter->label));
}

} // namespace

class History::Step : public QUndoCommand {
public:
    Step(History& history, Moment before, Moment after)
        : QUndoCommand(describeChange(before.state, after.state)), history_(history),
          before_(std::move(before)), after_(std::move(after)), gesture_(history.gesture_) {}

    void undo() override { history_.goTo(before_); }
    void redo() override {
        if (std::exchange(pushed_, true)) {
            history_.goTo(after_);
        }
    }

    int id() const override { return before_.state.entries.size() == after_.state.entries.size() ? 0 : -1; }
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
                              &Document::localSettingsChanged}) {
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
    }
}

void History::forget() {
    last_ = {document_.state(), document_.currentIndex()};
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
