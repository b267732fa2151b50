// The findings of the current pattern, and the answers that are known.

#include "app/gui/state/document.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/readers/attribute.h"
#include "core/methods/interaction/overview.h"
#include "core/methods/local/local_statistics.h"
#include "core/methods/scale/pattern_scale.h"
#include "views/figure/text.h"

namespace stipple {
namespace {

/// The column's values among the pattern's own events, the commonest first.
std::vector<std::string> valuesToSplitBy(const Dataset& dataset, std::size_t column) {
    std::map<std::string_view, std::size_t> counts;
    for (const Event& event : dataset.pattern().events()) {
        ++counts[dataset.source.table->columns[column][event.row]];
    }
    counts.erase("");
    std::vector<std::string> values;
    std::ranges::for_each(counts, [&](const auto& each) { values.emplace_back(each.first); });
    std::ranges::stable_sort(values, std::greater(), [&](const std::string& value) { return counts[value]; });
    return values;
}

} // namespace

void Document::analyse(const Method& method) {
    OpenPattern& open = patterns_[current_];
    Card next = card().followedBy(method);
    if (method.gives == PartKind::EventColumns) {
        next.settings = eventAnalysis(method, analysis(),
                                      withPatternChoices(next.settings, scale(), envelopes_.comparison()))
                            .settings;
    }
    const auto same = std::ranges::find_if(open.cards, [&](const Card& other) {
        return other.method == &method && other.settings == next.settings && other.group == next.group;
    });
    const auto index = std::size_t(same - open.cards.begin());
    if (same == open.cards.end()) {
        open.cards.push_back(next);
    } else {
        same->setAside = next.setAside;
    }
    const std::shared_ptr<const Dataset> before = dataset();
    open.chosen = index;
    chosenCard().selection = method.followsSelection() ? selection_ : nullptr;
    showCard(before);
}

void Document::chooseCard(std::size_t index) {
    const std::shared_ptr<const Dataset> before = dataset();
    if (std::exchange(patterns_[current_].chosen, index) != index) {
        showCard(before);
    }
}

void Document::showCard(const std::shared_ptr<const Dataset>& before) {
    if (dataset() != before) {
        showPattern(current_);
    } else {
        answers_.reset();
        updateEnvelopes();
        guidance_.forgetAdvice();
        if (method().followsSelection() && std::exchange(selection_, card().selection) != selection_) {
            emit selectionChanged();
        }
        restart({});
        emit settingsChanged();
    }
    emit cardsChanged();
}

void Document::duplicateCard() {
    OpenPattern& open = patterns_[current_];
    Card copy = card().copy();
    copy.name = tr("Copy of %1").arg(card().title()).toStdString();
    open.cards.insert(open.cards.begin() + std::ptrdiff_t(open.chosen) + 1, copy);
    chooseCard(open.chosen + 1);
}

void Document::removeCards(const std::vector<std::size_t>& indices) {
    OpenPattern& open = patterns_[current_];
    const std::shared_ptr<const Dataset> before = dataset();
    std::vector<Card> kept;
    std::size_t chosen = 0;
    for (std::size_t k = 0; k < open.cards.size(); ++k) {
        if (std::ranges::count(indices, k) == 0) {
            chosen = k <= open.chosen ? kept.size() : chosen;
            kept.push_back(open.cards[k]);
        }
    }
    open.cards = kept.empty() ? std::vector{card()} : kept;
    open.chosen = chosen;
    showCard(before);
}

void Document::describeCard(std::size_t index, const std::string& name, const std::string& note) {
    Card& own = patterns_[current_].cards[index];
    own.name = name;
    own.note = note;
    emit cardsChanged();
}

void Document::splitCard(std::size_t column) {
    Card like = card().followedBy(method());
    *like.view = *card().view;
    like.envelope->due = envelopes_.finding() != nullptr;
    // Groups that each chose their own scale could not be compared.
    if (const std::string found = outcome() ? settingOf(outcome()->settings, "scale") : "";
        !found.empty() && like.scale() == automaticScale) {
        like.setScale(found);
    }
    read([this, like, column, whole = pattern().dataset](const Task& task) -> JobLane::Delivery {
        const std::vector<std::string> values = valuesToSplitBy(*whole, column);
        std::vector<Card> cards;
        for (std::size_t k = 0; k < std::min(values.size(), mostGroups); ++k) {
            Card own = like.copy();
            own.envelope->due = like.envelope->due;
            own.group = conditionOn(*whole->source.table, column, {values[k]});
            try {
                own.groupDataset = groupsOf(*whole, {own}, task).at(own.group);
            } catch (const DataError&) {
                break; // it has too few events, and so have all after it
            }
            cards.push_back(own);
        }
        if (cards.empty()) {
            throw DataError("No value of that column has two events. Choose another column.");
        }
        return [this, whole, cards, all = values.size()] {
            if (current_ < 0 || pattern().dataset != whole) {
                return;
            }
            std::vector<std::size_t> indices;
            for (const Card& own : cards) {
                indices.push_back(pattern().cards.size());
                patterns_[current_].cards.push_back(own);
            }
            emit cardsChanged();
            emit cardSplit(indices);
            if (cards.size() < all) {
                emit problemChanged(tr("Findings were made for the %1 commonest of %L2 values. Use the "
                                       "filter for the others.")
                                        .arg(cards.size())
                                        .arg(all));
            }
        };
    });
}

void Document::fillInScales() {
    if (!scale().empty() || !pattern().withOverview) {
        return;
    }
    for (Card& each : patterns_[current_].cards) {
        if (each.scale().empty() && &each != &card()) {
            each.setScale(automaticScale);
        }
    }
    setScale(automaticScale);
}

Finding Document::knownAnswer(const Analysis& analysis) const {
    const auto found = std::ranges::find(known_, analysis, &Finding::analysis);
    return found == known_.end() ? Finding() : *found;
}

Finding Document::answerOf(const OpenPattern& pattern, const Card& card) const {
    const Analysis asked = pattern.analysisOf(card);
    return card.envelope->isFor(asked) ? *card.envelope->record : knownAnswer(asked);
}

void Document::remember(const Finding& finding) {
    if (!finding.outcome || finding.outcome->preview) {
        return;
    }
    const auto isWanted = [&](const Finding& known) {
        return known.analysis() != finding.analysis() &&
               std::ranges::any_of(patterns_, [&](const OpenPattern& open) {
                   return std::ranges::any_of(open.cards, [&](const Card& each) {
                       // The overview and the events' colours are shown without a card.
                       const bool beside =
                           known.cache == open.datasetOf(each)->cache && known.method != finding.method &&
                           (known.method == &overview().front() || !known.method->colouring.empty());
                       return beside || known.analysis() == open.analysisOf(each);
                   });
               });
    };
    std::erase_if(known_, std::not_fn(isWanted));
    known_.push_back(finding);
    emit cardsChanged();
}

} // namespace stipple
