#include "core/data/counts_and_people.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/data/population.h"
#include "core/io/limits.h"
#include "core/io/readers/population_reader.h"
#include "core/io/text/number_column.h"

#include <numeric>

namespace stipple {
namespace {

std::vector<double> numbersInColumn(const Source& source, const std::string& setting) {
    const Table& table = *source.table;
    const std::size_t column = requireColumn(table, source.get(setting), setting);
    // Counts are whole, so 1,234 is over a thousand.
    return readNumbers(table, column, findDecimalMark(table, column).value_or(DecimalMark::Point));
}

/// A place that has several rows, as one for each week, takes their mean.
PopulationMap populationOfRows(const Source& source, std::span<const Event> rows) {
    const std::vector<double> numbers = numbersInColumn(source, "population-column");
    std::map<std::pair<double, double>, std::vector<std::uint32_t>> byPlace;
    std::ranges::for_each(rows, [&](const Event& row) {
        byPlace[{row.place.x, row.place.y}].push_back(row.row);
    });
    PopulationMap map{{}, {{source.get("population-column"), {}}}};
    for (const auto& [place, own] : byPlace) {
        map.areas.push_back(
            {{}, {place.first, place.second}, "the place of " + source.table->where(own.front())});
        double& mean = map.columns[0].values.emplace_back();
        std::ranges::for_each(
            own, [&, count = double(own.size())](std::uint32_t row) { mean += numbers[row] / count; });
    }
    return map;
}

/// Moves its areas from the coordinates of their file into those of the pattern.
PopulationMap placed(PopulationMap map, const Dataset& dataset, const Task& task) {
    const std::optional<Georeference>& reference = dataset.georeference;
    if (!reference) {
        return map;
    }
    const auto forEachPoint = [&](const auto& visit) {
        for (PopulationMap::Area& area : map.areas) {
            area.polygons.empty()
                ? visit(area.point)
                : forEachRing(area.polygons, [&](Ring& ring) { std::ranges::for_each(ring, visit); });
        }
    };
    reference->bringAll(map.crs, forEachPoint, task);
    return map;
}

PopulationMap ownLocations(const Dataset& dataset, const Task& task) {
    PopulationMap map = *dataset.source.table->locations;
    if (dataset.rows.columns.x == 1) {
        std::ranges::for_each(map.areas,
                              [](PopulationMap::Area& area) { std::swap(area.point.x, area.point.y); });
    }
    return placed(std::move(map), dataset, task);
}

/// Missing values count as nobody, and get a note.
std::vector<double> peopleOf(const PopulationMap& map, const std::string& column, const std::string& file,
                             std::vector<DataNote>& notes) {
    std::vector<double> people = populationColumn(map, column, file).values;
    if (const auto negative = std::ranges::find_if(people, [](double count) { return count < 0; });
        negative != people.end()) {
        const std::string& name = map.areas[std::size_t(negative - people.begin())].name;
        throw DataError(file + " has a negative population, " + roundedText(*negative) +
                        (name.empty() ? "" : " for " + name) +
                        ". If that is a code for unknown, make it blank or 0.");
    }
    const auto isBlank = [](double count) { return !std::isfinite(count); };
    if (const auto blank = std::size_t(std::ranges::count_if(people, isBlank)); blank > 0) {
        notes.push_back({file + " has no population for " + shareText(blank, people.size(), "place") +
                         ", and nobody is taken to live there."});
        std::ranges::replace_if(people, isBlank, 0);
    }
    return people;
}

} // namespace

std::vector<double> countsOfRows(const Source& source, std::span<const Event> rows) {
    if (!source.hasCounts()) {
        return {};
    }
    std::vector<double> counts = numbersInColumn(source, "count-column");
    double total = 0;
    for (const Event& row : rows) {
        const double count = counts[row.row];
        if (!(count >= 0) || count != std::floor(count)) {
            throw DataError(
                source.table->where(row.row) +
                    (count < 0 ? " has a negative count." : " has no whole number as its count.") +
                    " Correct or remove the row, or choose another column.",
                "count-column");
        }
        total += count;
    }
    if (total > double(limits::rows)) {
        throw DataError("The counts add up to more than " + countText(limits::rows, "event") +
                            ". Check that this is the right column, or split the file by period.",
                        "count-column");
    }
    return counts;
}

std::vector<Event> repeatedByCount(std::span<const Event> rows, const std::vector<double>& counts) {
    std::vector<Event> events;
    std::ranges::for_each(
        rows, [&](const Event& row) { events.insert(events.end(), std::size_t(counts[row.row]), row); });
    return events;
}

std::vector<DataNote> notesOnUnusedCounts(const Dataset& dataset) {
    const Source& source = dataset.source;
    const Table& table = *source.table;
    std::vector<DataNote> notes;
    for (std::size_t column = 0;
         column < table.columns.size() && notes.empty() && source.get("count-column").empty(); ++column) {
        constexpr std::array<std::string_view, 7> names{"count",   "counts", "cases",    "case_count",
                                                        "n_cases", "ncases", "frequency"};
        const std::vector<std::string_view> cells =
            std::ranges::count(names, lowerCase(table.columns[column].name())) > 0
                ? table.columns[column].sample()
                : std::vector<std::string_view>();
        if (std::ranges::all_of(cells,
                                [](std::string_view cell) { return std::ranges::all_of(cell, isDigit); }) &&
            std::ranges::count(cells, "1") < std::ssize(cells)) {
            notes.push_back(
                {"Does " + table.describeColumns({column}) +
                     " say how many events each row stands for? For now each row is one event.",
                 {{"One event in each row", {{"count-column", "none"}}},
                  {"Count: " + table.columnLabel(column), {{"count-column", table.referenceTo(column)}}}},
                 true});
        }
    }
    if (source.get("controls").empty() && source.hasControlFile()) {
        notes.push_back({"The controls in the .ctl file beside the cases are not among the events.",
                         {{"Include the controls", {{"controls", "include"}}}}});
    }
    return notes;
}

void addPopulation(Dataset& dataset, const Pattern& pattern, std::span<const Event> rows,
                   Provenance& provenance, const Task& task) {
    const Source& source = dataset.source;
    const std::string column = source.get("population-column");
    PopulationMap map = source.table->locations ? ownLocations(dataset, task) : PopulationMap();
    std::vector<Point> further = !source.hasCounts() ? std::vector<Point>() : placesOf(rows);
    std::ranges::transform(map.areas, std::back_inserter(further), &PopulationMap::Area::point);
    // A fitted study area follows the cases, and must not cut off the places that have none.
    std::erase_if(further, [&](Point place) {
        return !std::isfinite(place.x) || (source.givesWindow() && !pattern.window().contains(place));
    });
    provenance.furtherPlaces = std::make_shared<const std::vector<Point>>(std::move(further));

    if (source.populationMap) {
        map = placed(*source.populationMap, dataset, task);
    } else if (!column.empty() && map.columns.empty()) {
        map = populationOfRows(source, rows);
    } else if (map.columns.empty()) {
        return;
    }
    const std::string file = source.population ? source.population->name() : source.table->source;
    const std::vector<double> people = peopleOf(map, column, file, dataset.notes);
    provenance.population = std::make_shared<const Population>(
        map.areas, people, pattern, source.givesWindow() || source.populationMap, task);
    const double inside = provenance.population->total();
    if (!(inside > 0)) {
        throw DataError("Nobody in " + file +
                            " lives in the study area. Check that it covers the events, and that both have "
                            "the right coordinate system.",
                        "population");
    }
    std::ranges::for_each(map.warnings,
                          [&](const std::string& warning) { dataset.notes.push_back({warning}); });
    if (const double outside = 1 - inside / std::accumulate(people.begin(), people.end(), 0.0);
        outside > 0.02 && !source.givesWindow()) {
        dataset.notes.push_back(
            {"The fitted study area leaves out " + roundedText(100 * outside, 2) + "% of the people in " +
             file + ". If events among them would have been recorded, give a study area that holds them."});
    }
}

} // namespace stipple
