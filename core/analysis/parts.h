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
    /// An upper bound on the chance that a part of the test that was not simulated reaches the observed
    /// value. The p-value includes it.
    double unsimulatedChance = 0;

    double pValue() const;
};

struct ModelFit {
    /// One coefficient. Its errors are NaN where the fit cannot give them.
    struct Term {
        std::string name;
        std::string label;
        std::string unit;
        double estimate = 0;
        double standardError = undefined;
        /// The ends of its 95% interval.
        double lower = undefined;
        double upper = undefined;
        /// For a regression, the standard error that allows for clustering.
        double robustError = undefined;
    };

    /// The coefficients that are also reported as plain figures, for scripts, and not only as terms.
    Figures coefficients;
    /// What the model was matched to, its effects, and its checks.
    std::vector<LagValues> curves;
    /// Empty if patterns cannot be simulated from the fit; the next member then says why.
    std::optional<SavedModel> model = {};
    std::string whyNoModel = {};
    std::vector<Term> terms = {};
    /// The value of the setting "intensity" that stands for the fitted rate or background; empty if there is
    /// none.
    std::string asIntensity = {};

    /// Throws std::out_of_range if there is none of that name.
    const Term& term(std::string_view name) const;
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
    /// Events are coloured by the last column.
    std::vector<Column> columns;
    /// Empty if the last column holds amounts rather than categories.
    std::vector<Category> categories = {};
    /// The ranks of a likely parent and its offspring, in order of the offspring.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> links = {};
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
    /// The cell that the reading refers to.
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
        /// For a check of another item's answer, the name of that item.
        std::string checkOf = {};
    };

    /// The most important comes first.
    std::vector<Item> items;
};

/// Cylinders of space and time with more cases than expected.
struct Clusters {
    struct Cluster {
        Point centre;
        /// In the coordinates of the events' file.
        Point centreInFile;
        double radius = 0;
        /// From the start of its first time step to the end of its last.
        Interval times;
        /// The latest time that an event in it could have, given how times are rounded.
        double lastTime = 0;
        double observed = 0;
        double expected = 0;
        double statistic = 0;
        /// NaN until there are replicates.
        double pValue = undefined;
        /// Such as "near Aachen" and "3 to 17 May 2004". The second is empty for a scan of places alone.
        std::string where = {};
        std::string when = {};
        Ranks cases = {};
        /// The cases in its circle, for each time step. A replay has none.
        std::vector<double> observedByStep = {};
        std::vector<double> expectedByStep = {};
    };

    /// The best first, or for a replay the best of each scan in order of time.
    std::vector<Cluster> items = {};
    /// One more than there are time steps; empty for a scan of places alone.
    std::vector<double> stepEdges = {};
    bool replayed = false;
    /// Chance explains a cluster with a higher p-value than this.
    double level = 0.05;

    bool standsOut(const Cluster& cluster) const { return cluster.pValue <= level; }
};

/// Maps on one grid: one for each of some times, or a single one for all times.
struct FieldSeries {
    /// All slices have the same layers, and each layer has the same span in all of them.
    std::vector<MapField> slices = {};
    /// The time of each, and that time in words. Both are empty for a single map.
    std::vector<double> times = {};
    std::vector<std::string> captions = {};
    /// The slice that the reading refers to.
    std::size_t marked = 0;
    /// Each cell's centre in the coordinates of the events' file, or NaN outside the study area.
    std::vector<Point> placesInFile = {};

    /// The request's sites, also in the file's coordinates, and each layer's values at them.
    std::vector<Event> sites = {};
    std::vector<std::vector<double>> atSites = {};
};

using Part = std::variant<LagValues, MapField, NullDistribution, ModelFit, EventColumns, EventGroups,
                          PairCounts, Verdicts, Clusters, FieldSeries>;

/// In the order of Part's types.
enum class PartKind {
    LagValues,
    MapField,
    NullDistribution,
    ModelFit,
    EventColumns,
    EventGroups,
    PairCounts,
    Verdicts,
    Clusters,
    FieldSeries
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
