#include "core/io/readers/event_reader.h"

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/base/sample.h"
#include "core/base/text.h"
#include "core/io/column_names.h"
#include "core/io/text/coordinate_text.h"

#include <algorithm>
#include <cmath>

namespace stipple {
namespace {

/// Past this, squares of distances and products of volumes overflow.
constexpr double largestValue = 1e30;

bool isUsable(double value) {
    return std::abs(value) < largestValue;
}
bool isOnTheGlobe(Point place) {
    return std::abs(place.y) <= 90 && place.x >= -180 && place.x <= 360;
}

} // namespace

std::string EventRows::whySkipped(const Table& table, std::size_t row) const {
    const auto faultIn = [&](const std::vector<std::size_t>& used, const std::string& wanted) {
        std::vector<std::string> cells;
        std::vector<std::string> names;
        for (const std::size_t column : used) {
            cells.emplace_back(table.columns[column][row]);
            names.push_back(table.describeColumn(column));
        }
        const std::string text(trimmed(joined(cells, " ")));
        return text.empty() ? names.front() + " is blank"
                            : inQuotes(text) + " in " + joined(names, " and ") + " is not " + wanted;
    };
    switch (problems[row]) {
    case RowProblem::None:
        return {};
    case RowProblem::Ragged:
        return "it has more or fewer values than there are columns";
    case RowProblem::BadX:
    case RowProblem::BadY:
        return faultIn({problems[row] == RowProblem::BadX ? *columns.x : *columns.y}, "a usable number");
    case RowProblem::BadTime:
        return faultIn(columns.time,
                       times.format == TimeFormat::Number ? "a usable number" : "a valid date or time");
    case RowProblem::UnknownPlace:
        return faultIn({*columns.x, *columns.y}, "a place, but a code for an unknown one");
    default:
        return faultIn({*columns.x, *columns.y}, "a possible longitude and latitude");
    }
}

std::string EventRows::skippedSummary(const Table& table) const {
    // Words where numbers should be say more than blanks do, so they come first.
    std::vector<std::string> reasons;
    std::string firstBlank;
    std::size_t skipped = 0;
    for (std::size_t row = 0; row < problems.size(); ++row) {
        if (problems[row] != RowProblem::None && ++skipped < 100'000 && reasons.size() < 3) {
            const std::string reason =
                table.rowNoun + " " + std::to_string(table.lines[row]) + ": " + whySkipped(table, row);
            if (!reason.ends_with(" is blank")) {
                reasons.push_back(reason);
            } else if (firstBlank.empty()) {
                firstBlank = reason;
            }
        }
    }
    if (!firstBlank.empty()) {
        reasons.push_back(firstBlank);
    }
    if (skipped == 0) {
        return {};
    }
    return "Skipped " + countText(skipped, "row") + " of " + roundedText(double(problems.size())) + ". " +
           table.source + ", " + joined(reasons, "; ") + (skipped > reasons.size() ? "; and others." : ".");
}

EventRows readEvents(const Table& table, Columns columns, const TimeOptions& options, const Task& task) {
    if (columns.x && columns.x == columns.y) {
        throw DataError(table.source + ": " + table.describeColumn(*columns.x) +
                            " is taken for both x and y. Choose two different columns.",
                        "y");
    }
    if (!columns.x || !columns.y) {
        throw DataError(table.source + " has no two columns that look like coordinates. Say which they are.",
                        columns.x ? "y" : "x");
    }
    const std::vector<double> x = readCoordinates(table, *columns.x, options.mark);
    task.report("Reading places", 0.5);
    const std::vector<double> y = readCoordinates(table, *columns.y, options.mark);
    task.report("Reading times", 0);
    const TimeColumn time = columns.time.empty() ? TimeColumn{std::vector<double>(table.rows()), {}}
                                                 : readTimes(table, columns.time, options, task);
    EventRows read{{}, std::move(columns), time.reading, std::vector(table.rows(), RowProblem::None)};
    for (const std::size_t row : table.raggedRows) {
        read.problems[row] = RowProblem::Ragged;
    }
    reserveLarge(read.events, table.rows());
    for (std::size_t row = 0; row < table.rows(); ++row) {
        RowProblem& problem = read.problems[row];
        if (problem != RowProblem::None) {
            continue;
        }
        if (!isUsable(x[row]) || !isUsable(y[row])) {
            problem = isUsable(x[row]) ? RowProblem::BadY : RowProblem::BadX;
        } else if (!isUsable(time.values[row])) {
            problem = RowProblem::BadTime;
        } else {
            read.events.push_back({{x[row], y[row]}, time.values[row], std::uint32_t(row)});
        }
    }
    return read;
}

std::size_t skipUnknownPlaces(EventRows& rows, bool degrees) {
    std::vector<Point> sound = placesOf(evenSample(std::span(rows.events), 2000));
    // Among degrees with decimals, a far place in whole degrees, such as 1, 1 or a pole, is a code too.
    const auto isWhole = [](double value) { return value == std::floor(value); };
    const bool wholeIsCode = degrees && 2 * std::ranges::count_if(sound, [&](Point place) {
                                            return isWhole(place.y);
                                        }) < std::ssize(sound);
    const auto isCode = [&](double value) {
        return (wholeIsCode && isWhole(value)) || couldBePlaceCode(value);
    };
    std::erase_if(sound, [&](Point place) { return isCode(place.x) || isCode(place.y); });
    const Box box = boundsOf(sound);
    if (sound.size() < (degrees ? 5 : 10) || box.longerSide() == 0) {
        return 0;
    }
    const double margin = (degrees ? 1 : 3) * box.longerSide();
    const auto isFarCode = [&](double value, const Interval& range) {
        return (value < range.low - margin || value > range.high + margin) && isCode(value);
    };
    // World-wide events surround 0, 0, but none is near it. On a grid of whole degrees it is a place like any
    // other.
    const auto isNearZero = [](const Event& event) {
        return event.place != Point{} && std::abs(event.place.x) < 0.5 && std::abs(event.place.y) < 0.5;
    };
    const bool zeroIsCode =
        degrees && std::ranges::none_of(rows.events, isNearZero) &&
        std::ranges::any_of(sound, [](Point place) { return 2 * place.x != std::floor(2 * place.x); });
    return std::erase_if(rows.events, [&](const Event& event) {
        const bool unknown = (zeroIsCode && event.place == Point{}) || isFarCode(event.place.x, box.x) ||
                             isFarCode(event.place.y, box.y);
        rows.problems[event.row] = unknown ? RowProblem::UnknownPlace : RowProblem::None;
        return unknown;
    });
}

void requireDegrees(const Table& table, EventRows& rows) {
    const auto isOff = [](const Event& event) { return !isOnTheGlobe(event.place); };
    const auto off = std::size_t(std::ranges::count_if(rows.events, isOff));
    const bool fitSwapped = std::ranges::all_of(rows.events, [](const Event& e) {
        return isOnTheGlobe({e.place.y, e.place.x});
    });
    const std::string x = table.describeColumn(*rows.columns.x);
    const std::string y = table.describeColumn(*rows.columns.y);
    if (meaningOf(table.columns[*rows.columns.x].name()).role == ColumnRole::Latitude ||
        (10 * off > rows.events.size() && fitSwapped)) {
        throw DataError(table.source + ": longitude and latitude seem to be swapped. Take " + y +
                            " as x, the longitude, and " + x + " as y, the latitude.",
                        "x");
    }
    if (2 * off > rows.events.size()) {
        const Event& first = *std::ranges::find_if(rows.events, isOff);
        throw DataError(table.where(first.row) + ": longitude " + exactText(first.place.x) +
                            " and latitude " + exactText(first.place.y) +
                            " are impossible, as are most in the file. If decimal marks were lost, correct "
                            "the file; if these are "
                            "not degrees, give their coordinate system, or \"planar\".",
                        "crs");
    }
    std::erase_if(rows.events, [&](const Event& event) {
        rows.problems[event.row] = isOff(event) ? RowProblem::OffTheGlobe : RowProblem::None;
        return isOff(event);
    });
}

} // namespace stipple
