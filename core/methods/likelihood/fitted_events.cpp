#include "core/methods/likelihood/fitted_events.h"

#include "core/analysis/monte_carlo.h"
#include "core/analysis/spoken.h"
#include "core/base/error.h"
#include "core/base/summaries.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/geometry/nearest.h"
#include "core/inference/likelihood/magnitudes.h"
#include "core/io/columns/column_guess.h"
#include "core/io/text/number_column.h"

namespace stipple {
namespace {

constexpr std::size_t fewestToFit = 20;

struct Entry {
    Event event;
    bool counted;
    std::uint32_t rank = 0;
    double magnitude = 0;
};

std::size_t magnitudeColumn(const Request& request) {
    const Table* table = request.cache.provenance().table.get();
    const std::string given = settingOf(request.settings, "magnitude");
    if (table != nullptr && !given.empty()) {
        return requireColumn(*table, given, "magnitude");
    }
    for (std::size_t column = 0; table != nullptr && column < table->columns.size(); ++column) {
        constexpr std::array<std::string_view, 7> names{"mag", "magnitude", "magnitudo", "magnitud",
                                                        "mw",  "ml",        "m"};
        if (std::ranges::count(names, lowerCase(table->columns[column].name())) > 0 &&
            table->columns[column].mostly(parseEitherNumber)) {
            return column;
        }
    }
    throw DataError(
        "No column seems to hold magnitudes. Say which one does, or fit the Hawkes model, which needs none.",
        "magnitude");
}

void keepAboveThreshold(const Request& request, std::vector<Entry>& entries, FittedEvents& fitted) {
    const std::size_t column = magnitudeColumn(request);
    const Table& table = *request.cache.provenance().table;
    const std::vector<double> numbers = readNumbers(table, column);
    std::vector<double> magnitudes;
    std::ranges::transform(entries, std::back_inserter(magnitudes),
                           [&](const Entry& entry) { return numbers[entry.event.row]; });
    blankMissingMagnitudes(magnitudes);
    std::vector<double> known;
    auto magnitude = magnitudes.begin();
    for (Entry& entry : entries) {
        entry.magnitude = *magnitude++;
        if (entry.counted && !std::isnan(entry.magnitude)) {
            known.push_back(entry.magnitude);
        }
    }
    const std::size_t all = request.cache.pattern().events().size();
    if (2 * known.size() < all) {
        throw DataError("The " + table.describeColumn(column) + " has a magnitude from -5 to 12 for only " +
                            shareText(known.size(), all, "event") +
                            ". Choose another column, or fit the Hawkes model.",
                        "magnitude");
    }
    if (known.size() < all) {
        fitted.warnings.push_back(
            "There is no magnitude for " + shareText(all - known.size(), all, "event") +
            ", and those are left out. A code such as 0 or 99, far from the other values, counts as none.");
    }
    const Parameter parameter = magnitudeParameters().back();
    const double suggested = suggestedThreshold(known);
    fitted.threshold =
        parameter.valueIn(request.settings).empty() ? suggested : parameter.numberIn(request.settings);
    if (const double least = rangeOf(known).low; fitted.threshold < least - 0.25) {
        fitted.warnings.push_back("No event is as small as the threshold, so it was raised to " +
                                  roundedText(least) + ".");
        fitted.threshold = least;
    }
    if (fitted.threshold < suggested - 0.25) {
        fitted.warnings.push_back("The catalogue seems complete only from magnitude " +
                                  roundedText(suggested) +
                                  ". With a lower threshold the b-value is too low and the fit is biased.");
    }
    fitted.settings = {{"magnitude", table.referenceTo(column)},
                       {parameter.name, exactText(fitted.threshold)}};
    std::erase_if(entries, [&](const Entry& entry) { return !(entry.magnitude >= fitted.threshold - 1e-9); });
    std::ranges::for_each(
        entries, [&](Entry& entry) { entry.magnitude = std::max(entry.magnitude - fitted.threshold, 0.0); });
}

/// Moves each event at a repeated place to somewhere within half the distance to the next place, but no
/// farther than is usual.
void spreadRepeatedPlaces(const Pattern& pattern, RandomStream random, std::vector<Entry>& entries,
                          FittedEvents& fitted) {
    std::map<std::pair<double, double>, std::vector<Entry*>> byPlace;
    std::ranges::for_each(entries, [&](Entry& entry) {
        byPlace[{entry.event.place.x, entry.event.place.y}].push_back(&entry);
    });
    if (50 * (entries.size() - byPlace.size()) < entries.size() || byPlace.size() < 2) {
        return;
    }
    std::vector<Point> places;
    std::ranges::for_each(byPlace, [&](const auto& each) {
        places.push_back({each.first.first, each.first.second});
    });
    const NearestSegments nearest(places);
    std::erase_if(byPlace, [](const auto& each) { return each.second.size() < 2; });
    std::vector<double> radii;
    std::ranges::for_each(byPlace, [&](const auto& each) {
        radii.push_back(nearest.distance(each.second.front()->event.place, 2) / 2);
    });
    fitted.placeJitter = medianOf(radii);
    std::size_t moved = 0;
    auto radius = radii.begin();
    for (const auto& [place, own] : byPlace) {
        const PlaneOffset offset{PlaneOffset::Law::Uniform, std::min(*radius++, fitted.placeJitter)};
        for (Entry* entry : own) {
            const Point to = entry->event.place + offset.draw(random);
            entry->event.place = pattern.window().contains(to) == entry->counted ? to : entry->event.place;
        }
        moved += own.size();
    }
    fitted.warnings.push_back(
        countText(moved, "event") +
        " share their places, which would shrink the fitted spread to zero. For the fit "
        "they were scattered at random by up to " +
        spokenLag(fitted.placeJitter, Dimension::Length, pattern.units().length, 2) +
        ". Another seed shows how much that matters.");
}

} // namespace

std::vector<Event> FittedEvents::countedEvents() const {
    std::vector<Event> events;
    for (std::size_t k = 0; k < catalogue.events.size(); ++k) {
        if (catalogue.counted[k]) {
            events.push_back(catalogue.events[k]);
        }
    }
    return events;
}

std::vector<Parameter> magnitudeParameters() {
    return {{.name = "magnitude",
             .label = "Column of magnitudes",
             .kind = Parameter::Kind::Column,
             .help = "The column of magnitudes. By default it is found by its name."},
            {.name = "threshold",
             .label = "Minimum magnitude",
             .kind = Parameter::Kind::Number,
             .help = "Events below this magnitude are left out. By default it is the magnitude above which "
                     "the catalogue seems complete.",
             .range = {-5, 12}}};
}

FittedEvents fittedEventsOf(const Request& request, bool withMagnitudes) {
    const Pattern& pattern = request.cache.pattern();
    std::vector<Entry> entries;
    std::ranges::for_each(pattern.events(), [&](const Event& event) {
        entries.push_back({event, true, std::uint32_t(entries.size())});
    });
    // A stray event far outside the window cannot be the parent of any event in it.
    const Box& bounds = pattern.window().bounds();
    const double margin = 10 * bounds.longerSide();
    const Box near{{bounds.x.low - margin, bounds.x.high + margin},
                   {bounds.y.low - margin, bounds.y.high + margin}};
    for (const Event& event : pattern.outside()) {
        if (event.time <= pattern.period().high && near.contains(event.place)) {
            entries.push_back({event, false});
        }
    }
    FittedEvents fitted{{.events = {}, .magnitudes = {}, .counted = {}, .period = pattern.coveredPeriod()}};
    if (withMagnitudes) {
        keepAboveThreshold(request, entries, fitted);
    }
    if (const auto count = std::size_t(std::ranges::count(entries, true, &Entry::counted));
        count < fewestToFit) {
        throw DataError(
            "There are only " + countText(count, "event") + " to fit, and it takes at least " +
                std::to_string(fewestToFit) + ". " +
                (withMagnitudes ? "Lower the threshold, or use more events." : "Use more events."),
            withMagnitudes ? "threshold" : "");
    }
    const RandomStream random = testStream(request.settings);
    spreadRepeatedPlaces(pattern, random.branch(0), entries, fitted);
    RandomStream times = random.branch(1);
    std::ranges::for_each(entries, [&](Entry& entry) {
        entry.event.time =
            std::min(entry.event.time + pattern.timeStep() * times.uniform(), fitted.catalogue.period.high);
    });
    std::ranges::stable_sort(entries, {}, [](const Entry& entry) { return entry.event.time; });
    for (const Entry& entry : entries) {
        fitted.catalogue.events.push_back(entry.event);
        fitted.catalogue.magnitudes.push_back(entry.magnitude);
        fitted.catalogue.counted.push_back(entry.counted);
        fitted.ranks.push_back(entry.rank);
    }
    return fitted;
}

} // namespace stipple
