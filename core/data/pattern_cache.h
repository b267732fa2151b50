#pragma once

#include "core/base/memo.h"
#include "core/estimators/plug_in.h"
#include "core/geometry/window_tables.h"
#include "core/pairs/pair_histogram.h"

#include <map>

namespace stipple {

struct Georeference;
struct Outline;
class Population;
struct Table;
struct Theory;

/// What is known of a pattern's events besides their places and times.
struct Provenance {
    /// The rows that the events refer to; may be null.
    std::shared_ptr<const Table> table;
    /// The columns that hold times, and last those of x and y.
    std::vector<std::size_t> coordinateColumns;
    /// Null unless the pattern is tied to the Earth.
    std::shared_ptr<const Georeference> georeference;
    /// Null unless it was simulated from a model whose pairs are known.
    std::shared_ptr<const Theory> theory = {};
    /// The reach of lags follows from the window's bounds alone, whatever its shape.
    bool reachesByBounds = false;
    /// The file of the window, whose features may be named districts; may be null.
    std::shared_ptr<const Outline> outline = {};
    /// For plain x and y whose system is known all the same, as those of some examples are. It serves only
    /// for maps and the names of places.
    std::shared_ptr<const Georeference> drawnAs = {};
    /// The rasters that come with an example: the file for each covariate's name.
    std::map<std::string, std::string> covariates = {};
    /// Null unless one was given.
    std::shared_ptr<const Population> population = {};
    /// Places at which events could have been, such as rows with a count of 0; may be null.
    std::shared_ptr<const std::vector<Point>> furtherPlaces = {};
    /// The radius and the width of the jitter that the user asked for.
    double placeJitter = 0;
    double timeJitter = 0;
};

class PatternCache;

/// Throws DataError if the pattern has none.
const Population& requirePopulation(const PatternCache& cache);

/// A pattern, and the work on it that every statistic and setting can share, each part done when first
/// needed. Safe to use from several threads.
class PatternCache {
public:
    /// `tables`, unless it is null, are shared with another pattern in the same window.
    explicit PatternCache(Pattern pattern, Provenance provenance = {},
                          std::shared_ptr<const WindowTables> tables = nullptr);

    /// A cache for other events in the window and period of `like`. The two share all work on the window and
    /// period.
    PatternCache(const PatternCache& like, std::vector<Event> events);

    /// Throws DataError if fewer than two events are inside the window and period.
    void requirePairs() const;
    /// Like requirePairs(), and also throws unless the pattern suits the domain that `user` needs.
    void require(Domain domain, const std::string& user) const;

    const Pattern& pattern() const { return pattern_; }
    const Provenance& provenance() const { return provenance_; }
    const WindowTables& tables() const { return *tables_; }
    const std::shared_ptr<const WindowTables>& sharedTables() const { return tables_; }
    const Memo& memo() const { return memo_; }
    /// A cache for values that hold something for each event. The larger the pattern, the fewer it keeps.
    const Memo& eventMemo() const { return eventMemo_; }
    /// A cache for what depends on the window and period, but not on the events.
    const Memo& frameMemo() const { return *frameMemo_; }

    const PlugIn& plugIn(const Task& task = {}) const;

    /// A number, or for dated events an ISO date too. Throws SettingError for `setting` if it is neither.
    double timeFrom(std::string_view text, const std::string& setting) const;

    /// "cases.csv, line 12", or its place and time.
    std::string nameOf(const Event& event) const;

    /// Places of the pattern in the coordinates of its file.
    std::vector<Point> inFile(std::vector<Point> places) const;

    /// Bins the pairs out to these lags, unless that has been done. The key stands for the weights.
    void prepareHistogram(const std::string& key, double distanceReach, double timeReach,
                          const std::function<PairHistogram()>& bin) const;
    /// Null unless one has been prepared that reaches so far.
    std::shared_ptr<const PairHistogram> histogram(const std::string& key, double distanceReach,
                                                   double timeReach) const;

private:
    Pattern pattern_;
    Provenance provenance_;
    std::shared_ptr<const WindowTables> tables_;
    Lazy<PlugIn> plugIn_;
    Memo memo_;
    Memo eventMemo_{std::clamp<std::size_t>(100'000'000 / (pattern_.events().size() + 1), 10, 32)};
    std::shared_ptr<const Memo> frameMemo_ = std::make_shared<const Memo>();
    mutable std::mutex histogramMutex_;
    /// The latest first.
    mutable std::list<std::pair<std::string, std::shared_ptr<const PairHistogram>>> histograms_;
};

} // namespace stipple
