// The document as a whole value, for undoing and for projects.

#include "app/gui/state/document.h"
#include "core/methods/interaction/overview.h"
#include "core/methods/run.h"

namespace stipple {
namespace {

void restoreTest(EnvelopeState& envelope, const Document::State::Test& test) {
    envelope.comparison = test.comparison;
    while (envelope.discarded.size() < test.removals) {
        envelope.discarded.push_back(std::exchange(envelope.record, nullptr));
    }
    for (; envelope.discarded.size() > test.removals; envelope.discarded.pop_back()) {
        envelope.record = envelope.discarded.back();
    }
}

/// The saved finding's test. Its outcome is recomputed from the envelope only if the project did not keep it.
Finding testedAnswerOf(const ProjectFinding& saved, const Task& task) {
    const auto kept = std::ranges::find_if(
        saved.answers, [](const Finding& answer) { return answer.comparison.has_value(); });
    Analysis analysis = saved.analysis();
    analysis.comparison = saved.comparison;
    Finding tested = kept != saved.answers.end() && kept->method == saved.method
                         ? *kept
                         : run(analysis, {.task = task, .saved = saved.envelope});
    tested.comparison = saved.comparison;
    return tested;
}

} // namespace

Document::State Document::state() const {
    State state{patterns_, local_};
    for (const OpenPattern& open : patterns_) {
        for (const Card& each : open.cards) {
            state.tests[each.envelope] = {each.envelope->comparison, each.envelope->discarded.size()};
        }
    }
    return state;
}

void Document::restore(const State& state, int index) {
    loading_.cancel();
    simulating_.cancel();
    envelopes_.lane().cancel();
    index = std::min(std::max(index, 0), int(state.patterns.size()) - 1);
    const std::shared_ptr<const Dataset> before = dataset();
    const Card shown = current_ < 0 ? Card() : card();
    const bool samePatterns =
        index == current_ && index >= 0 &&
        std::ranges::equal(patterns_, state.patterns, {}, &OpenPattern::dataset, &OpenPattern::dataset);
    patterns_ = state.patterns;
    local_ = state.local;
    for (const auto& [envelope, test] : state.tests) {
        restoreTest(*envelope, test);
    }
    if (!samePatterns) {
        showPattern(index);
    } else if (card().envelope != shown.envelope) {
        showCard(before);
    } else {
        chosenCard().selection = shown.selection;
        previewing_.takeHeld();
        updateEnvelopes();
        emit settingsChanged(); // the scale may be among those set aside
        if (settings() != shown.settings) {
            compute();
        }
    }
    emit cardsChanged();
    emit envelopes_.changed();
    emit localSettingsChanged();
}

Project Document::project() const {
    Project project{{}, std::size_t(current_), local_};
    for (const OpenPattern& open : patterns_) {
        ProjectPattern& saved =
            project.patterns.emplace_back(ProjectPattern{open.dataset, {}, open.chosen, open.withOverview});
        for (const Card& each : open.cards) {
            const Analysis asked = open.analysisOf(each);
            const Finding tested = each.envelope->isFor(asked) ? *each.envelope->record : Finding();
            std::vector<Finding> answers{knownAnswer(asked), tested};
            const Analysis first{asked.cache, &overview().front()};
            if (std::ranges::none_of(open.cards,
                                     [&](const Card& other) { return open.analysisOf(other) == first; })) {
                answers.push_back(knownAnswer(first));
            }
            std::erase_if(answers, [](const Finding& answer) { return !answer.outcome; });
            saved.findings.push_back({open.datasetOf(each), each.method, each.settings,
                                      each.envelope->comparison, tested.ranked,
                                      &each == &card() ? selection_ : each.selection, answers, each.scale(),
                                      each.name, each.note, each.group, *each.view});
        }
    }
    return project;
}

JobLane::Delivery Document::prepare(const Project& project, const Task& task) {
    State state{{}, project.local};
    std::vector<Finding> answers;
    for (const ProjectPattern& saved : project.patterns) {
        OpenPattern& open =
            state.patterns.emplace_back(OpenPattern{saved.dataset, {}, saved.chosen, saved.withOverview});
        for (const ProjectFinding& each : saved.findings) {
            open.cards.push_back(Card::from(each));
            if (each.envelope) {
                open.cards.back().envelope->record =
                    std::make_shared<const Finding>(testedAnswerOf(each, task));
            }
            std::ranges::copy_if(each.answers, std::back_inserter(answers),
                                 [](const Finding& answer) { return !answer.comparison; });
        }
    }
    return [this, state, answers, index = int(project.current),
            selection = project.patterns[project.current].shown().selection] {
        known_ = answers;
        restore(state, index);
        if (!selection_) {
            setSelection(selection ? *selection : Ranks());
        }
    };
}

} // namespace stipple
