#pragma once

#include "app/gui/state/envelope_runner.h"
#include "core/project/project.h"

namespace stipple {

/// One finding of a pattern, as the user asked for it. Its answer is kept by the document.
struct Card {
    const Method* method = nullptr;
    Settings settings = {};
    /// Settings of the methods that this card was derived from, in case the user returns to one. They are
    /// kept by kind of parameter, since a name is shared only within a kind.
    std::map<Parameter::Kind, Settings> setAside = {};
    /// The user's own words; either may be empty.
    std::string name = {};
    std::string note = {};
    /// For a card about one group of events: the condition that picks the group, and the pattern of its
    /// events.
    std::string group = {};
    std::shared_ptr<const Dataset> groupDataset = {};

    // Undo does not affect the members below.
    /// The envelope's state. The pointer also identifies this card, whatever else changes.
    std::shared_ptr<EnvelopeState> envelope = std::make_shared<EnvelopeState>();
    /// Which of its figures is open, and how.
    std::shared_ptr<Settings> view = std::make_shared<Settings>();
    /// The events that it is about, if its method follows the selection.
    std::shared_ptr<const Ranks> selection = {};

    static Card from(const ProjectFinding& saved);
    /// A new card with the same question, and from now on an answer of its own.
    Card copy() const;
    /// A card for another method, with the settings that the two methods share.
    Card followedBy(const Method& other) const;

    QString title() const;
    /// The setting "scale". While the method has no such setting, it is among those set aside.
    std::string scale() const;
    void setScale(const std::string& value);

    bool operator==(const Card& other) const;
};

/// The patterns of some groups of events, by their conditions.
using Groups = std::map<std::string, std::shared_ptr<const Dataset>>;

/// The groups that the cards are about. Throws DataError, naming the group, if one has too few events.
Groups groupsOf(const Dataset& whole, const std::vector<Card>& cards, const Task& task);

/// An open pattern with its findings.
struct OpenPattern {
    std::shared_ptr<const Dataset> dataset;
    /// There is at least one.
    std::vector<Card> cards;
    std::size_t chosen = 0;
    /// Whether the overview's answer is shown above the views.
    bool withOverview = false;
    /// Identifies this pattern, whatever else changes.
    std::shared_ptr<const int> identity = std::make_shared<const int>();

    /// The cards with which a pattern first opens.
    static OpenPattern firstFor(std::shared_ptr<const Dataset> dataset);

    /// Keeps the cards that still suit the events, or else starts afresh.
    void replaceDataset(std::shared_ptr<const Dataset> revised, const Groups& groups);

    Card& card() { return cards[chosen]; }
    const Card& card() const { return cards[chosen]; }
    const std::shared_ptr<const Dataset>& datasetOf(const Card& own) const {
        return own.groupDataset ? own.groupDataset : dataset;
    }
    Analysis analysisOf(const Card& own) const;

    /// The comparison ignores which card is chosen.
    bool operator==(const OpenPattern& other) const;
};

} // namespace stipple
