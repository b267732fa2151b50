// From a source to a dataset.

#include "core/data/dataset.h"

#include "core/base/error.h"
#include "core/base/sample.h"
#include "core/base/text.h"
#include "core/data/counts_and_people.h"
#include "core/data/examples.h"
#include "core/data/pattern_cache.h"
#include "core/data/reading_notes.h"
#include "core/inference/quadrats.h"
#include "core/io/gis/outline.h"
#include "core/io/readers/attribute.h"

#include <cmath>
#include <sstream>

namespace stipple {
namespace {

/// The cache of parsed and projected events takes 64 bytes for each row.
constexpr std::size_t mostRowsRemembered = 2'000'000;

/// The enumerators are in the order of the parameter's choices.
template <class Enum>
std::optional<Enum> chosen(const Source& source, std::string_view name) {
    const std::vector<std::string> names = inputParameter(name).choiceNames();
    const auto found = std::ranges::find(names, source.get(name));
    return found == names.end() ? std::nullopt : std::optional(Enum(found - names.begin()));
}

Calendar calendarOf(std::span<const Event> events, const TimeReading& reading, const std::string& unit) {
    const std::optional<double> seconds = secondsPer(unit);
    if (!seconds) {
        throw SettingError("time-unit", inQuotes(unit) + " is not a unit of time. Choose from seconds, "
                                                         "minutes, hours, days, weeks, months and years.");
    }
    const CivilTime first = civilOf(events.front().time);
    const auto sameDayOfMonth = [&](const Event& event) {
        const CivilTime time = civilOf(event.time);
        return time.day == first.day && time.second == first.second;
    };
    return {*seconds, first.day <= 28 && std::ranges::all_of(events, sameDayOfMonth),
            std::ranges::any_of(events,
                                [](const Event& event) { return std::fmod(event.time, secondsPerDay) != 0; }),
            reading.zoned};
}

/// Whether a pattern that was read again from a simulation's rows still has its coordinates and units.
bool isAsSimulated(const Dataset& dataset) {
    const Columns& columns = dataset.rows.columns;
    const auto secondsIn = [](const Units& units) {
        return units.calendar ? units.calendar->secondsPerUnit : 0;
    };
    const Pattern& frame = dataset.source.simulationFrame->pattern();
    return columns.x == 0 && columns.y == 1 &&
           columns.time == std::vector<std::size_t>(frame.hasTimes() ? 1 : 0, 2) &&
           dataset.georeference.has_value() == frame.isOnSphere() &&
           dataset.pattern().sphereRadius() == frame.sphereRadius() &&
           secondsIn(dataset.pattern().units()) == secondsIn(frame.units());
}

std::vector<Remedy> undoing(const std::string& setting) {
    return {{"Undo", {{setting, ""}}}};
}

/// Takes a source through its stages, from rows of text to a pattern.
class Loader {
public:
    Loader(Source source, const Task& task) : task_(task) {
        dataset_.source = std::move(source);
        dataset_.source.readFiles(task);
        if (!dataset_.source.loaded) {
            dataset_.source.loaded = std::make_shared<const Memo>(3);
        }
    }

    Dataset load(bool needsPairs) {
        const std::optional<Crs> crs = readRows();
        measureTimes();
        keepWantedRows();
        Placement placement = place(crs);
        if (source().outline) {
            note(source().outline->warnings);
            note(notesOnFeatures(*source().outline, source().get("window-features")));
        }
        note(placement.warnings);
        if (placement.sphereRadius == 0) {
            warnOfStrays();
        }
        warnOfStrayTimes();
        dataset_.georeference = placement.georeference;
        units_.length = placement.lengthUnit;
        const std::optional<Interval> given = givenPeriod();
        const std::vector<Event> rows = !source().hasCounts() && source().get("population-column").empty()
                                            ? std::vector<Event>()
                                            : events_;
        const std::optional<Interval> whole = repeatCountedRows(given);
        jitter(placement, given.value_or(Interval{-HUGE_VAL, HUGE_VAL}));
        task_.report("Finding the events in the study area", 0);
        const std::optional<Interval> period = applyFilter(whole);
        try {
            Pattern pattern = patternIn(placement, period);
            Provenance known = provenance();
            known.placeJitter = inputParameter("jitter-space").numberIn(source().settings);
            known.timeJitter = inputParameter("jitter-time").numberIn(source().settings);
            addPopulation(dataset_, pattern, rows, known, task_);
            const auto tables =
                *remembered([&] { return std::make_shared<const WindowTables>(pattern.window()); });
            dataset_.cache =
                std::make_shared<const PatternCache>(std::move(pattern), std::move(known), tables);
            if (needsPairs) {
                dataset_.cache->requirePairs();
            }
        } catch (const DataError& error) {
            throw DataError(table().source + ": " + error.what(), error.setting());
        }
        const bool cured = source().get("duplicates") == "remove";
        // Counts repeat a place and time on purpose.
        const bool counted = table().locations || source().hasCounts();
        const std::size_t duplicates = cured || counted || spread_ || moved_ ? 0 : dataset_.duplicates;
        const std::size_t places = moved_ ? 0 : dataset_.repeatedPlaces - (cured ? dataset_.duplicates : 0);
        std::ranges::move(checkHealth(dataset_.pattern(), duplicates, places),
                          std::back_inserter(dataset_.notes));
        note(notesOnUnusedCounts(dataset_));
        warnOfShortPeriod();
        warnOfEmptyParts();
        dataset_.name =
            source().example.empty() ? source().events.name() : exampleNamed(source().example).title;
        dataset_.name = source().title.empty() ? dataset_.name : source().title;
        if (source().simulation && !isAsSimulated(dataset_)) {
            dataset_.source.simulation.reset();
            dataset_.source.simulationFrame.reset();
            dataset_.notes.push_back({"The columns or units have changed since this pattern was simulated, "
                                      "so it is no longer compared with its model."});
        }
        return std::move(dataset_);
    }

private:
    const Source& source() const { return dataset_.source; }
    const Table& table() const { return *source().table; }
    bool timed() const { return !dataset_.rows.columns.time.empty(); }

    /// Reuses the work of an earlier loading of the same files, if only the steps after placing the events
    /// differ.
    template <class Make>
    std::shared_ptr<const std::invoke_result_t<Make>> remembered(const Make& make) const {
        Settings settings = source().settings;
        std::erase_if(settings, [this](const auto& setting) {
            return setting.first == "time-range" || setting.first.starts_with("jitter") ||
                   (setting.first == "filter" && source().get("duplicates") != "remove");
        });
        // The key includes these objects' addresses. They are kept with the value, so that no other object
        // can take an address over.
        const std::array<std::shared_ptr<const void>, 3> inputs{source().table, source().outline,
                                                                source().rows};
        std::ostringstream key;
        key << inputs[0] << inputs[1] << inputs[2] << keyOf(settings);
        const auto kept = source().loaded->get(key.str(), [&] { return std::pair{inputs, make()}; });
        return {kept, &kept->second};
    }

    Placement place(const std::optional<Crs>& crs) {
        try {
            if (table().rows() > mostRowsRemembered) {
                return placeInPlane(source(), crs, events_, task_);
            }
            const auto placed = remembered([&] {
                std::vector<Event> moved = events_;
                Placement placement = placeInPlane(source(), crs, moved, task_);
                return std::pair{std::move(placement), std::move(moved)};
            });
            events_ = placed->second;
            return placed->first;
        } catch (const DataError& error) { // the fault may lie in a guess
            const bool guessed = source().get("x").empty() && error.setting() == "window-fit";
            throw DataError(error.what() +
                                (guessed ? " " + describeReading(table(), dataset_.rows.columns) : ""),
                            error.setting());
        }
    }

    Pattern patternIn(const Placement& placement, std::optional<Interval> period) const {
        if (timed() && !period) {
            period = rangeOfTimes();
        }
        if (placement.sphereRadius > 0) {
            return Pattern::onSphere(events_, placement.sphereRadius, period, units_, task_);
        }
        return period ? Pattern(events_, placement.window, *period, units_, task_)
                      : Pattern::planar(events_, placement.window, units_, task_);
    }

    std::shared_ptr<const Georeference> drawnAs() const {
        const bool asShipped = !dataset_.georeference && !source().example.empty() &&
                               source().get("x").empty() && source().get("y").empty();
        if (!asShipped || exampleNamed(source().example).drawnIn.empty()) {
            return nullptr;
        }
        const Crs crs = Crs::parse(exampleNamed(source().example).drawnIn).value();
        return std::make_shared<const Georeference>(Georeference{crs, crs});
    }

    Provenance provenance() const {
        const Columns& columns = dataset_.rows.columns;
        std::vector<std::size_t> coordinates = columns.time;
        coordinates.insert(coordinates.end(), {*columns.x, *columns.y});
        return {source().table,
                coordinates,
                dataset_.georeference ? std::make_shared<const Georeference>(*dataset_.georeference)
                                      : nullptr,
                nullptr,
                source().get("reach") == "bounds",
                source().outline,
                drawnAs(),
                source().example.empty() ? std::map<std::string, std::string>()
                                         : exampleNamed(source().example).covariates};
    }

    void note(const std::vector<std::string>& warnings) {
        for (const std::string& warning : warnings) {
            dataset_.notes.push_back({warning});
        }
    }

    void note(const std::vector<DataNote>& notes) {
        dataset_.notes.insert(dataset_.notes.end(), notes.begin(), notes.end());
    }

    std::optional<Crs> readRows() {
        EventRows& rows = dataset_.rows;
        const auto read = [&] {
            return readEvents(table(), columnsOf(source()),
                              {chosen<TimeFormat>(source(), "time-format"),
                               chosen<DateOrder>(source(), "date-order"),
                               chosen<DecimalMark>(source(), "decimal-mark")},
                              task_);
        };
        rows = table().rows() > mostRowsRemembered ? read() : *remembered(read);
        std::vector<std::string> warnings;
        std::optional<Crs> crs = crsOfEvents(source(), rows, warnings);
        const bool degrees = crs && crs->isGeographic();
        // In plain x and y, a window of the user's own says where events can be.
        const bool skipsCodes = source().get("unknown-places") == "skip" && (crs || !source().givesWindow());
        const std::size_t unknown = skipsCodes ? skipUnknownPlaces(rows, degrees) : 0;
        if (degrees && !rows.events.empty()) {
            requireDegrees(table(), rows);
        }
        const std::string skipped = rows.skippedSummary(table());
        if (rows.events.size() < 2) {
            throw DataError(
                skipped.empty()
                    ? table().source +
                          " has only one event, and pairs take at least two. Choose a file with more."
                    : skipped +
                          " That leaves fewer than two events. Correct the rows, or choose other columns.");
        }
        note(notesOnColumns(table(), rows.columns, !source().get("time").empty()));
        if (!crs && source().get("crs").empty() && rows.columns.degreeEvidence.likely) {
            dataset_.notes.push_back(questionOnDegrees(table(), rows.columns));
        }
        if (rows.columns.couldBeSerials && rows.times.format == TimeFormat::Number &&
            source().get("time-format").empty()) {
            dataset_.notes.push_back(questionOnSerials(table(), rows.columns));
        }
        note(table().warnings);
        note(rows.columns.warnings);
        note(rows.times.warnings);
        if (!skipped.empty()) {
            dataset_.notes.push_back(
                {skipped + " They count as unobserved; correct them in the file to use them."});
        }
        if (unknown > 0) {
            dataset_.notes.back().text += " The place in " + countText(unknown, "row") +
                                          " is a code for unknown, and would stretch the study area.";
            dataset_.notes.back().remedies = {{"Use the codes as places", {{"unknown-places", "keep"}}}};
        }
        note(warnings);
        events_ = std::exchange(rows.events, {});
        dataset_.usable = events_.size();
        return crs;
    }

    /// One misplaced event inflates a fitted window, and all the other events then look clustered.
    void warnOfStrays() {
        if (source().givesWindow() || events_.size() < 20) {
            return;
        }
        std::vector<Event> sample = evenSample(std::span(events_), 1001);
        const auto median = [&](const auto& value) {
            std::ranges::nth_element(sample, sample.begin() + std::ssize(sample) / 2, {}, value);
            return value(sample[sample.size() / 2]);
        };
        const Point middle{median([](const Event& e) { return e.place.x; }),
                           median([](const Event& e) { return e.place.y; })};
        const auto squaredOffset = [&](const Event& event) {
            return dot(event.place - middle, event.place - middle);
        };
        std::ranges::sort(sample, {}, squaredOffset);
        const double usual = squaredOffset(sample[sample.size() * 9 / 10]);
        const Event& farthest = *std::ranges::max_element(events_, {}, squaredOffset);
        if (usual > 0 && squaredOffset(farthest) > 100 * usual) {
            dataset_.notes.push_back(
                {table().where(farthest.row) +
                 " is far from the other events, and the fitted study area reaches out to it. "
                 "If its place is wrong, correct it or give a study area."});
        }
    }

    /// A sea or a desert inside a fitted window makes all the events look clustered.
    void warnOfEmptyParts() {
        const Pattern& pattern = dataset_.pattern();
        if (source().givesWindow() || pattern.isOnSphere()) {
            return;
        }
        if (const double empty = Quadrats(pattern, 400).emptyShare(); empty > 0.08) {
            dataset_.notes.push_back(
                {"At least " + roundedText(100 * empty, 2) +
                 "% of the fitted study area has no events. If none could occur there, any comparison with "
                 "uniform events shows clustering that is not real. Give the real study area, or compare "
                 "with "
                 "shuffled times, which needs none."});
        }
    }

    /// From the first to the last of 24 days is 23 days, and the estimate comes out low by about that share.
    void warnOfShortPeriod() {
        const Pattern& pattern = dataset_.pattern();
        const double step = pattern.timeStep();
        const Interval period = pattern.period();
        if (step < period.length() / 100 ||
            period != Interval{pattern.events().front().time, pattern.events().back().time}) {
            return;
        }
        const double before = units_.calendar ? 0 : step / 2;
        dataset_.notes.push_back(
            {"The times are rounded, so the period from the first to the last is one step shorter than was "
             "really observed. That "
             "lowers the estimate by up to " +
                 roundedText(100 * step / (period.length() + step), 2) +
                 "% against its band; lengthen the period by a step.",
             {{"Lengthen the period",
               {{"time-range", dataset_.periodText({period.low - before, period.high + step - before})}}}}});
    }

    /// Codes for an unknown date, such as 1900-01-01, stretch the default period in the same way.
    void warnOfStrayTimes() {
        if (!timed() || !source().get("time-range").empty() || events_.size() < 20) {
            return;
        }
        std::vector<Event> sample = evenSample(std::span(events_), 1001);
        std::ranges::sort(sample, {}, &Event::time);
        const Interval usual{sample[sample.size() / 10].time, sample[sample.size() * 9 / 10].time};
        const auto offset = [&](const Event& event) { return std::abs(event.time - usual.centre()); };
        const Event& farthest = *std::ranges::max_element(events_, {}, offset);
        const auto isStray = [&](const Event& event) { return offset(event) > 5 * usual.length(); };
        const auto otherStrays = std::size_t(std::ranges::count_if(
            events_, [&](const Event& event) { return isStray(event) && event.time != farthest.time; }));
        // Many far times are a long history with a busy spell, and no mistake.
        if (usual.length() > 0 && isStray(farthest) && otherStrays <= events_.size() / 100) {
            dataset_.notes.push_back(
                {table().where(farthest.row) +
                 " is long before or after most events, and the period reaches out to it. If its time is "
                 "wrong, correct it or give a period."});
        }
    }

    void measureTimes() {
        units_.time = source().get("time-unit");
        if (dataset_.rows.times.format != TimeFormat::Number) {
            units_.time = units_.time.empty() ? "days" : units_.time;
            units_.calendar = calendarOf(events_, dataset_.rows.times, units_.time);
        }
        for (Event& event : events_) {
            event.time = units_.calendar ? units_.calendar->timeOf(event.time) : event.time;
            dataset_.times.include(event.time);
        }
    }

    void keepWantedRows() {
        const std::vector<bool> wanted = rowsMeeting(table(), source().get("keep"));
        std::erase_if(events_, [&](const Event& event) {
            return !wanted[event.row] || (source().rows && !source().rows->at(event.row));
        });
        const std::string filter = source().get("filter");
        passing_ = rowsMeeting(table(), filter, "filter");
        const Repeats repeats = findRepeats(filter.empty() ? events_ : filtered(), task_);
        dataset_.duplicates = repeats.duplicates.size();
        dataset_.repeatedPlaces = repeats.places;
        if (source().get("duplicates") == "remove") {
            std::erase_if(events_, [&](const Event& event) {
                return std::ranges::binary_search(repeats.duplicates, event.row);
            });
            dataset_.notes.push_back(
                {"As asked, duplicates were removed: " + countText(dataset_.duplicates, "row") + ".",
                 undoing("duplicates")});
        }
        if (events_.size() < 2) {
            throw DataError(table().source + ": fewer than two events are kept. Keep more rows.",
                            source().get("keep").empty() ? "" : "keep");
        }
    }

    /// Returns the period, which takes in the rows with a count of 0.
    std::optional<Interval> repeatCountedRows(std::optional<Interval> period) {
        if (const std::vector<double> counts = countsOfRows(source(), events_); !counts.empty()) {
            period = timed() && !period ? rangeOfTimes() : period;
            events_ = repeatedByCount(events_, counts);
        }
        return period;
    }

    std::vector<Event> filtered() const {
        std::vector<Event> some;
        std::ranges::copy_if(events_, std::back_inserter(some),
                             [this](const Event& event) { return passing_[event.row]; });
        return some;
    }

    /// Comes after the window is fitted, and returns the period, so that both are those of all the events.
    std::optional<Interval> applyFilter(std::optional<Interval> period) {
        if (source().get("filter").empty()) {
            return period;
        }
        if (timed() && !period) {
            period = rangeOfTimes();
        }
        events_ = filtered();
        if (events_.size() < 2) {
            throw DataError("Fewer than two events pass the filter. Widen or remove the filter.", "filter");
        }
        return period;
    }

    std::optional<Interval> givenPeriod() const {
        const std::string text = source().get("time-range");
        if (text.empty() || !timed()) {
            return std::nullopt;
        }
        // A date may have a comma of its own, so try each one.
        for (std::size_t comma = text.find(','); comma != std::string::npos;
             comma = text.find(',', comma + 1)) {
            const std::optional<double> start =
                dataset_.rows.times.parse(std::string_view(text).substr(0, comma));
            const std::optional<double> end =
                dataset_.rows.times.parse(std::string_view(text).substr(comma + 1));
            if (start && end && !(*start < *end && *end - *start < 1e30)) {
                throw SettingError("time-range",
                                   "The period has no length. Give one whose end is after its start.");
            }
            if (start && end) {
                return units_.calendar
                           ? Interval{units_.calendar->timeOf(*start), units_.calendar->timeOf(*end)}
                           : Interval{*start, *end};
            }
        }
        throw SettingError(
            "time-range",
            inQuotes(text) + " cannot be used. Give the start and end with a comma between them, as " +
                (units_.calendar ? "dates like 2020-01-31." : "numbers, since the times are numbers."));
    }

    Interval rangeOfTimes() const {
        Interval range;
        for (const Event& event : events_) {
            range.include(event.time);
        }
        if (range.length() == 0) {
            throw DataError("all events have the same time. Choose another column for the times, or none.");
        }
        return range;
    }

    void jitter(const Placement& placement, const Interval& period) {
        const auto number = [&](std::string_view name) {
            return inputParameter(name).numberIn(source().settings);
        };
        const double radius = number("jitter-space");
        const double width = timed() ? number("jitter-time") : 0;
        const auto seed = std::uint64_t(number("jitter-seed"));
        moved_ = radius > 0;
        spread_ = width > 0;
        if (!moved_ && !spread_) {
            return;
        }
        // A date stands for the stretch that it begins, and a rounded number for the one around it.
        applyJitter(events_,
                    {radius, units_.calendar ? Interval{0, width} : Interval{-width / 2, width / 2}, seed,
                     placement.sphereRadius},
                    placement.window, period, task_);
        const std::string withSeed = ", with seed " + std::to_string(seed) + ".";
        if (moved_) {
            dataset_.notes.push_back(
                {"As asked, places were jittered by up to " + quantityText(radius, units_.length) + withSeed,
                 undoing("jitter-space")});
        }
        if (spread_) {
            dataset_.notes.push_back(
                {"As asked, times were jittered over " + quantityText(width, units_.time) + withSeed,
                 undoing("jitter-time")});
        }
    }

    const Task& task_;
    Dataset dataset_;
    std::vector<Event> events_;
    /// For each row, whether the filter lets it through.
    std::vector<bool> passing_;
    Units units_;
    bool moved_ = false;
    bool spread_ = false;
};

} // namespace

Columns columnsOf(const Source& source) {
    return chooseColumns(*source.table, source.columnChoice());
}

Dataset loadDataset(Source source, const Task& task) {
    return Loader(std::move(source), task).load(true);
}

Dataset loadFrame(Source source, const Task& task) {
    return Loader(std::move(source), task).load(false);
}

} // namespace stipple
