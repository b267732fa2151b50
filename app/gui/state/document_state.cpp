// The document as a whole value, for undoing and for projects.

#include "app/gui/state/document.h"

namespace stipple {

Document::State Document::state() const {
    State state{entries_, {}, local_};
    for (const Entry& entry : entries_) {
        state.comparisons.push_back(entry.envelope->comparison);
        state.removals.push_back(entry.envelope->discarded.size());
    }
    return state;
}

void Document::restore(const State& state, int index) {
    loading_.cancel();
    simulating_.cancel();
    envelopes_.lane().cancel();
    index = std::min(std::max(index, 0), int(state.entries.size()) - 1);
    const bool samePatterns = index == current_ && std::ranges::equal(entries_, state.entries, {},
                                                                      &Entry::dataset, &Entry::dataset);
    const bool sameStatistic =
        samePatterns && index >= 0 && entries_[index].statistic == state.entries[index].statistic;
    const bool sameAnalysis = sameStatistic && entries_[index].settings == state.entries[index].settings;
    entries_ = state.entries;
    local_ = state.local;
    for (std::size_t k = 0; k < entries_.size(); ++k) {
        EnvelopeState& envelope = *entries_[k].envelope;
        envelope.comparison = state.comparisons[k];
        while (envelope.discarded.size() < state.removals[k]) {
            envelope.discarded.push_back(std::exchange(envelope.record, nullptr));
        }
        for (; envelope.discarded.size() > state.removals[k]; envelope.discarded.pop_back()) {
            envelope.record = envelope.discarded.back();
        }
    }
    if (!sameStatistic) {
        showEntry(index);
    } else if (!sameAnalysis) {
        waiting_.reset();
        updateEnvelopes();
        emit settingsChanged();
        compute();
    }
    emit envelopes_.changed();
    emit localSettingsChanged();
}

Project Document::project() const {
    Project project{{}, std::size_t(current_), local_};
    for (const Entry& entry : entries_) {
        const bool enveloped = entry.envelope->isFor({entry.dataset->cache, entry.statistic, entry.settings});
        project.patterns.push_back({entry.dataset, entry.statistic, entry.settings,
                                    entry.envelope->comparison,
                                    enveloped ? entry.envelope->record->ranked : nullptr,
                                    &entry == &entries_[current_] ? selection_ : nullptr});
    }
    return project;
}

JobLane::Delivery Document::prepare(const Project& project, const Task& task) {
    State state{{}, {}, project.local};
    for (const ProjectPattern& pattern : project.patterns) {
        const Entry& entry =
            state.entries.emplace_back(Entry{pattern.dataset, pattern.statistic, pattern.settings});
        state.comparisons.push_back(pattern.comparison);
        state.removals.push_back(0);
        if (pattern.envelope) {
            const Analysis analysis{pattern.dataset->cache, pattern.statistic, pattern.settings};
            entry.envelope->record = EnvelopeRecord::of(
                analysis, pattern.comparison,
                {analysis.cache, *analysis.statistic, analysis.settings, pattern.comparison, task},
                *pattern.envelope);
        }
    }
    return
        [this, state, index = int(project.current), selection = project.patterns[project.current].selection] {
            restore(state, index);
            setSelection(selection ? *selection : Ranks());
        };
}

} // namespace stipple
