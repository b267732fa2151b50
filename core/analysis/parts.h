#pragma once

// The kinds of thing that an outcome is made of. Views, tables, exports and projects are written for these,
// and not for methods.

#include "core/analysis/comparison.h"
#include "core/analysis/tabulation.h"
#include "core/geometry/pattern.h"

#include <variant>

namespace stipple {

/// Single numbers by name, in the order in which to report them.
using Figures = std::vector<std::pair<std::string, double>>;

/// A curve or surface over lags, directions or times.
struct LagValues : Tabulation {};

/// Values at the centres of a grid over the window's bounds, with x as the first axis.
struct MapField : Tabulation {};

/// A test's statistic, of the data and of each pattern that was drawn under the null. Large values count
/// against the null.
struct NullDistribution {
    std::string label;
    double observed = 0;
    std::vector<double> simulated;
    /// A bound on the chance that what was not simulated reaches the observed value. The p-value includes it.
    double unsimulatedChance = 0;

    double pValue() const;
};

struct ModelFit {
    Figures coefficients;
    /// What the model was matched to, each with the fit as its theory.
    std::vector<LagValues> curves;
    /// Nothing if patterns cannot be simulated from the fit, and then the reason why not.
    std::optional<SavedModel> model = {};
    std::string whyNoModel = {};
};

/// Numbers for single events.
struct EventColumns {
    struct Column {
        std::string name;
        std::string label;
        /// One for each of the ranks.
        std::vector<double> values;
    };

    /// What one value of the last column means.
    struct Category {
        /// Whether the events in it have more of something than expected, less, or neither.
        enum class Verdict { None, More, Less, Neither };

        double value;
        std::string label;
        Verdict verdict = Verdict::None;
    };

    Ranks ranks;
    /// The last is the one to colour by.
    std::vector<Column> columns;
    /// Empty if that holds amounts.
    std::vector<Category> categories = {};
};

/// Groups of events that are alike, each with its mean surface.
struct EventGroups {
    struct Group {
        Ranks members;
        LagValues mean;
    };

    std::vector<Group> groups;
};

/// Pairs of events by distance and delay. The layers begin with "estimate", which is "observed" over
/// "expected".
struct PairCounts : Tabulation {
    /// A cell holds all pairs up to its lags, and not just those beyond the lags before.
    bool cumulative = true;
    /// The cell that the reading speaks of.
    std::optional<std::size_t> marked = {};
};

/// Separate questions, each with its own answer.
struct Verdicts {
    struct Item {
        std::string name;
        std::string question;
        /// One word, for scripts.
        std::string verdict;
        std::string reading;
        Figures figures = {};
        /// If it is a check of another item's answer, the name of that.
        std::string checkOf = {};
    };

    /// The most telling comes first.
    std::vector<Item> items;
};

using Part = std::variant<LagValues, MapField, NullDistribution, ModelFit, EventColumns, EventGroups,
                          PairCounts, Verdicts>;

/// In the order of Part's types.
enum class PartKind {
    LagValues,
    MapField,
    NullDistribution,
    ModelFit,
    EventColumns,
    EventGroups,
    PairCounts,
    Verdicts
};

inline PartKind kindOf(const Part& part) {
    return PartKind(part.index());
}

/// For std::visit, with a function for each kind of part. A kind that is left out does not compile.
template <class... Functions>
struct ForEachKind : Functions... {
    using Functions::operator()...;
};

template <class... Functions>
ForEachKind(Functions...) -> ForEachKind<Functions...>;

} // namespace stipple
