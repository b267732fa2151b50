#include "core/io/columns/column_guess.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/columns/place_candidates.h"
#include "core/io/columns/time_candidates.h"

#include <span>

namespace stipple {
namespace {

/// Readings whose scores differ by less than this draw a question.
constexpr double closeScores = 1;

struct ScoredReading {
    TableReading reading;
    PlaceCandidate place;
    double score;
};

bool holdsDates(const TableProfile& profile, const std::vector<std::size_t>& time) {
    return time.size() > 1 || (time.size() == 1 && profile.columns[time[0]].format != TimeFormat::Number);
}

/// The possible readings of the table, the best first.
std::vector<ScoredReading> wholeReadings(const TableProfile& profile, const ColumnChoice& choice,
                                         const TableReading& given) {
    std::vector<TimeCandidate> times{{given.time, 0, holdsDates(profile, given.time)}};
    if (choice.time.empty()) {
        const std::size_t none = profile.columns.size();
        times = timeCandidates(profile, {given.x.value_or(none), given.y.value_or(none)});
    }
    const bool anyDates = std::ranges::any_of(profile.columns, &ColumnProfile::writtenDates);
    std::vector<ScoredReading> readings;
    for (const TimeCandidate& time : times) {
        // A worse time is worth trying only if it is close, or if the better ones leave no place.
        if (!readings.empty() && time.score < times.front().score - 5) {
            break;
        }
        for (const PlaceCandidate& place :
             placeCandidates(profile, {given.x, given.y, time.columns}, time.dated || anyDates,
                             choice.time.empty() && time.columns.empty(), choice.degrees)) {
            const bool degrees =
                place.basis == PlaceCandidate::Basis::DegreeNames || !place.degrees.reason.empty();
            readings.push_back(
                {{place.x, place.y, place.spare ? std::vector{*place.spare} : time.columns, degrees},
                 place,
                 time.score + place.score});
        }
    }
    std::ranges::stable_sort(readings, std::greater(), &ScoredReading::score);
    return readings;
}

std::vector<TableReading> rivalsAmong(const std::vector<ScoredReading>& readings) {
    const ScoredReading& best = readings.front();
    std::vector<TableReading> rivals;
    for (const ScoredReading& other : std::span(readings).subspan(1)) {
        const bool samePlace = other.reading.x == best.reading.x && other.reading.y == best.reading.y;

        const auto isOfItsKind = [&](const TableReading& rival) {
            return (rival.x == best.reading.x && rival.y == best.reading.y) == samePlace;
        };
        const bool oneChange = samePlace || other.reading.time == best.reading.time || best.place.spare;
        if (std::ranges::count_if(rivals, isOfItsKind) < (samePlace ? 3 : 2) && oneChange &&
            other.score > best.score - (best.place.guessed && !samePlace ? 2 : 1) * closeScores &&
            other.reading != best.reading && std::ranges::count(rivals, other.reading) == 0) {
            rivals.push_back(other.reading);
        }
    }
    return rivals;
}

/// Minutes of arc and hemispheres in columns of their own are not put together.
void warnOfSplitAngles(const TableProfile& profile, Columns& chosen) {
    const Table& table = profile.table;
    const auto isSide = [](std::string_view cell) {
        return cell == "N" || cell == "S" || cell == "E" || cell == "W";
    };
    for (const std::size_t k : {*chosen.x, *chosen.y}) {
        const std::string& name = table.columns[k].name();
        if (name.ends_with("(W)") || name.ends_with("(S)")) {
            chosen.warnings.push_back("Positive values in " + table.describeColumn(k) +
                                      " count as east or north. Make western and southern ones negative.");
        }
        const std::size_t next = k + 1;
        if (!chosen.degrees || next == table.columns.size() || next == chosen.x || next == chosen.y) {
            continue;
        }
        const bool minutes = profile.columns[next].name.role == profile.columns[k].name.role &&
                             lowerCase(table.columns[next].name()).find("min") != std::string::npos &&
                             std::ranges::count(chosen.time, next) == 0;
        if (minutes || table.columns[next].mostly(isSide)) {
            chosen.warnings.push_back(
                "The places leave out " + table.describeColumn(next) +
                ". If it holds minutes or hemispheres, give signed decimal degrees instead.");
        }
    }
}

} // namespace

std::size_t requireColumn(const Table& table, std::string_view nameOrNumber, const std::string& setting) {
    if (const std::optional<std::size_t> column = table.findColumn(nameOrNumber)) {
        return *column;
    }
    std::vector<std::string> names;
    for (std::size_t k = 0; k < std::min<std::size_t>(table.columns.size(), 30); ++k) {
        names.push_back(table.columns[k].name().empty() ? std::to_string(k + 1)
                                                        : inQuotes(table.columns[k].name()));
    }
    throw DataError(table.source + " has no column " + inQuotes(nameOrNumber) + ". Choose from " +
                        joined(names, ", ") + ".",
                    setting);
}

TableReading columnsAskedFor(const Table& table, const ColumnChoice& choice) {
    TableReading chosen;
    if (!choice.x.empty()) {
        chosen.x = requireColumn(table, choice.x, "x");
    }
    if (!choice.y.empty()) {
        chosen.y = requireColumn(table, choice.y, "y");
    }
    if (const auto whole = table.findColumn(choice.time)) {
        chosen.time = {*whole};
    } else if (!choice.time.empty() && choice.time != "none") {
        for (const std::string_view name : split(choice.time, ',')) {
            chosen.time.push_back(requireColumn(table, name, "time"));
        }
    }
    return chosen;
}

Columns chooseColumns(const Table& table, const ColumnChoice& choice) {
    const TableReading given = columnsAskedFor(table, choice);
    const TableProfile profile(table);
    const std::vector<ScoredReading> readings = wholeReadings(profile, choice, given);
    if (readings.empty()) {
        return {given};
    }
    const ScoredReading& best = readings.front();
    Columns chosen{best.reading, rivalsAmong(readings), best.place.guessed, best.place.spareGuessed,
                   best.place.degrees};
    const auto isAngle = [&](std::size_t k) {
        return profile.columns[k].name.role == ColumnRole::Longitude ||
               profile.columns[k].name.role == ColumnRole::Latitude;
    };
    chosen.degrees = chosen.degrees || (isAngle(*chosen.x) && isAngle(*chosen.y));
    for (std::size_t k = 0; k < table.columns.size() && choice.time.empty(); ++k) {
        if (k != chosen.x && k != chosen.y && std::ranges::count(chosen.time, k) == 0 &&
            looksLikeTime(profile, k)) {
            chosen.unusedTimes.push_back(k);
        }
    }
    if (chosen.time.size() == 1 && profile.columns[chosen.time[0]].digitClocks &&
        profile.columns[chosen.time[0]].format == TimeFormat::Number) {
        chosen.warnings.push_back("The values in " + table.describeColumn(chosen.time[0]) +
                                  " look like times of day, and are used as plain numbers. If they are HHMM, "
                                  "add the column of their dates.");
    }
    chosen.timeGuessed = chosen.timeGuessed || (!profile.hasHeader && !chosen.unusedTimes.empty());
    chosen.couldBeSerials = !profile.hasHeader && chosen.time.size() == 1 &&
                            profile.columns[chosen.time[0]].keepsTo(recentSerials, false);
    warnOfSplitAngles(profile, chosen);
    return chosen;
}

ColumnChoice choiceFor(const Table& table, const TableReading& reading) {
    std::vector<std::string> times;
    std::ranges::transform(reading.time, std::back_inserter(times),
                           [&](std::size_t column) { return table.referenceTo(column); });
    return {table.referenceTo(*reading.x), table.referenceTo(*reading.y),
            times.empty() ? "none" : joined(times, ",")};
}

} // namespace stipple
