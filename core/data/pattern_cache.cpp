#include "core/data/pattern_cache.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/georeference.h"
#include "core/io/text/time_column.h"

namespace stipple {

PatternCache::PatternCache(Pattern pattern, Provenance provenance, std::shared_ptr<const WindowTables> tables)
    : pattern_(std::move(pattern)), provenance_(std::move(provenance)),
      tables_(tables ? std::move(tables) : std::make_shared<const WindowTables>(pattern_.window())) {}

PatternCache::PatternCache(const PatternCache& like, std::vector<Event> events)
    : pattern_(like.pattern_.withEvents(std::move(events))), provenance_(like.provenance_),
      tables_(like.tables_), frameMemo_(like.frameMemo_) {}

void PatternCache::requirePairs() const {
    const std::size_t inside = pattern_.events().size();
    if (inside < 2) {
        throw DataError(
            "Only " + std::to_string(inside) + " of " +
            countText(inside + pattern_.outside().size(), "event") +
            " lie in the study area and period, and at least two must. Check that the study area has the "
            "events' coordinates and that the period covers their times.");
    }
}

void PatternCache::require(Domain domain, const std::string& user) const {
    requirePairs();
    if (pattern_.isOnSphere() && !pattern_.suitsGeometry(domain)) {
        throw DataError(
            "This pattern lies on the whole sphere, and " + user +
            " needs a flat map. Use overview, sphere-k or sphere-product-density, or give a study area.");
    }
    if (!pattern_.suitsGeometry(domain)) {
        throw DataError("This pattern lies on a flat map, and " + user +
                            " is for the whole sphere. Open it on the sphere, without a study area.",
                        "geometry");
    }
    if (!pattern_.suits(domain)) {
        throw DataError("This pattern has no times, and " + user +
                            " needs them. If the file has times, say which column holds them; if not, use a "
                            "planar statistic.",
                        "time");
    }
}

const PlugIn& PatternCache::plugIn(const Task& task) const {
    return plugIn_.get([&] { return PlugIn(pattern_, task); });
}

double PatternCache::timeFrom(std::string_view text, const std::string& setting) const {
    const std::optional<Calendar>& calendar = pattern_.units().calendar;
    if (const std::optional<double> number = parseNumber(text)) {
        return *number;
    }
    if (const std::optional<double> stamp =
            calendar ? TimeReading{TimeFormat::Date, {}, false, {}}.parse(text) : std::nullopt) {
        return calendar->timeOf(*stamp);
    }
    throw SettingError(setting, inQuotes(text) + " is not a time. Give a number" +
                                    (calendar ? ", or a date like 2020-01-31." : "."));
}

const Population& requirePopulation(const PatternCache& cache) {
    if (!cache.provenance().population) {
        throw DataError("There is no population to compare with. Give a raster of people, or polygons or "
                        "points with their numbers, or put a .pop file beside a SaTScan case file.",
                        "population");
    }
    return *cache.provenance().population;
}

std::vector<Point> PatternCache::inFile(std::vector<Point> places) const {
    if (const Georeference* reference = provenance_.georeference.get()) {
        reference->moveInto(reference->source, places);
        // The way to the plane and back adds noise in the last digits.
        std::ranges::for_each(places, [](Point& place) {
            place = {parseNumber(roundedText(place.x, 11)).value_or(place.x),
                     parseNumber(roundedText(place.y, 11)).value_or(place.y)};
        });
    }
    return places;
}

std::string PatternCache::nameOf(const Event& event) const {
    if (provenance_.table) {
        return provenance_.table->where(event.row);
    }
    return "x = " + roundedText(event.place.x, 6) + ", y = " + roundedText(event.place.y, 6) +
           ", t = " + roundedText(event.time, 6);
}

void PatternCache::prepareHistogram(const std::string& key, double distanceReach, double timeReach,
                                    const std::function<PairHistogram()>& bin) const {
    // A histogram that reaches much too far has bins too coarse for these lags.
    const auto finite = [](double reach) { return std::isinf(reach) ? 0 : reach; };
    if (histogram(key, finite(distanceReach), finite(timeReach)) && !histogram(key, 2 * distanceReach, 0) &&
        !histogram(key, 0, 2 * timeReach + 2 * pattern_.timeStep())) {
        return;
    }
    auto made = std::make_shared<const PairHistogram>(bin());
    const std::scoped_lock lock(histogramMutex_);
    std::erase_if(histograms_, [&](const auto& entry) { return entry.first == key; });
    histograms_.emplace_front(key, std::move(made));
    histograms_.resize(std::min<std::size_t>(histograms_.size(), 6));
}

std::shared_ptr<const PairHistogram> PatternCache::histogram(const std::string& key, double distanceReach,
                                                             double timeReach) const {
    const std::scoped_lock lock(histogramMutex_);
    const auto found =
        std::ranges::find_if(histograms_, [&](const auto& entry) { return entry.first == key; });
    return found != histograms_.end() && found->second->covers(distanceReach, timeReach) ? found->second
                                                                                         : nullptr;
}

} // namespace stipple
