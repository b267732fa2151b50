// The document as a whole value, for undoing and for projects.

#include "app/gui/state/document.h"
#include "core/methods/first_look.h"
#include "core/methods/run.h"
#include "core/methods/scale/pattern_scale.h"

namespace stipple {

Document::Entry Document::Entry::firstFor(std::shared_ptr<const Dataset> dataset) {
    const FirstLook look = firstLookAt(*dataset);
    Entry entry{.dataset = std::move(dataset),
                .method = look.method,
                .settings = look.settings,
                .withOverview = look.withOverview};
    entry.envelope->comparison = look.comparison;
    return entry;
}

std::string Document::Entry::scale() const {
    const Parameter& parameter = scaleParameter();
    const auto aside = setAside.find(parameter.kind);
    return settingOf(method->find(parameter.name) != nullptr || aside == setAside.end() ? settings
                                                                                        : aside->second,
                     parameter.name);
}

void Document::Entry::setScale(const std::string& value) {
    const Parameter& parameter = scaleParameter();
    if (value != scale()) {
        Settings& keeping = method->find(parameter.name) ? settings : setAside[parameter.kind];
        keeping[parameter.name] = value;
        std::erase_if(keeping, [](const auto& setting) { return setting.second.empty(); });
    }
}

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
    const bool sameMethod =
        samePatterns && index >= 0 && entries_[index].method == state.entries[index].method;
    const bool sameAnalysis = sameMethod && entries_[index].settings == state.entries[index].settings;
    entries_ = state.entries;
    if (entries_.empty()) {
        saved_.clear();
    }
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
    if (!sameMethod) {
        showEntry(index);
    } else if (!sameAnalysis) {
        previewing_.takeHeld();
        updateEnvelopes();
        emit settingsChanged();
        compute();
    } else {
        emit settingsChanged(); // the scale may be among those set aside
    }
    emit envelopes_.changed();
    emit localSettingsChanged();
}

Project Document::project() const {
    Project project{{}, std::size_t(current_), local_};
    for (const Entry& entry : entries_) {
        const bool enveloped = entry.envelope->isFor({entry.dataset->cache, entry.method, entry.settings});
        project.patterns.push_back({entry.dataset,
                                    entry.method,
                                    entry.settings,
                                    entry.envelope->comparison,
                                    enveloped ? entry.envelope->record->ranked : nullptr,
                                    &entry == &entries_[current_] ? selection_ : nullptr,
                                    {},
                                    entry.scale(),
                                    entry.withOverview});
    }
    if (outcome() && !outcome()->preview && finding().analysis() == analysis() && !finding().chosen) {
        project.patterns[current_].findings = {finding()};
    }
    return project;
}

Finding Document::savedFinding(const Analysis& analysis) const {
    const auto found = std::ranges::find(saved_, analysis, &Finding::analysis);
    return found == saved_.end() ? Finding() : *found;
}

JobLane::Delivery Document::prepare(const Project& project, const Task& task) {
    State state{{}, {}, project.local};
    std::vector<Finding> saved;
    for (const ProjectPattern& pattern : project.patterns) {
        Entry& entry = state.entries.emplace_back(Entry{pattern.dataset, pattern.method, pattern.settings});
        entry.withOverview = pattern.withOverview;
        if (!pattern.scale.empty()) {
            entry.setScale(pattern.scale);
        }
        state.comparisons.push_back(pattern.comparison);
        state.removals.push_back(0);
        if (pattern.envelope) {
            Analysis analysis = pattern.analysis();
            analysis.comparison = pattern.comparison;
            entry.envelope->record =
                std::make_shared<const Finding>(run(analysis, {.task = task, .saved = pattern.envelope}));
        }
        saved.insert(saved.end(), pattern.findings.begin(), pattern.findings.end());
    }
    return [this, state, saved, index = int(project.current),
            selection = project.patterns[project.current].selection] {
        saved_ = saved;
        restore(state, index);
        setSelection(selection ? *selection : Ranks());
    };
}

} // namespace stipple
