#include "core/io/columns/date_parts.h"

#include <numeric>
#include <set>

namespace stipple {
namespace {

using enum ColumnRole;

constexpr Interval likelyYears{1000, 2500};

Interval rangeOfPart(ColumnRole part) {
    switch (part) {
    case Month:
        return {1, 12};
    case Day:
        return {1, 31};
    case DayOfYear:
        return {1, 366};
    case Week:
        return {1, 53};
    case Hour:
        return {0, 24};
    case Minute:
        return {0, 60};
    default:
        return {0, 62};
    }
}

/// Months, days and minutes take most of their values about equally often, unlike counts and codes.
bool fillsRange(const ColumnProfile& column, const Interval& range) {
    const std::set<double> distinct(column.numbers.begin(), column.numbers.end());
    const double mean =
        std::reduce(column.numbers.begin(), column.numbers.end()) / double(column.numbers.size());
    return distinct.size() >= 5 && column.range.length() > 0.45 * range.length() &&
           std::abs(range.share(mean) - 0.5) < 0.25;
}

enum class Evidence { None, Values, Abbreviation, Name, NameAndSubject };

/// Whether a column follows the others and looks like the next part, though its name says nothing.
bool fitsByValues(const TableProfile& profile, std::size_t k, ColumnRole part,
                  const std::vector<std::size_t>& chosen) {
    const ColumnProfile& column = profile.columns[k];
    if (k != std::ranges::max(chosen) + 1 || part == Week || part == DayOfYear) {
        return false;
    }
    // Districts and counts keep to these ranges too. So values count only where names say nothing, not even
    // of the year.
    if (profile.hasHeader) {
        const bool unknown = column.name.role == Other && !column.identifies &&
                             !namesMeasurement(profile.table.columns[k].name());
        return part <= Day && unknown && !namesYear(profile, chosen.front()) && column.isNumeric() &&
               fillsRange(column, rangeOfPart(part));
    }
    if (part == Second &&
        (column.identifies || std::ranges::max(column.numbers) > rangeOfPart(Second).high)) {
        return false; // such as a row's number or a depth
    }
    // The column need not fill its range if there are few rows, if the period may be short, or if the part is
    // always 0.
    const bool excused = column.numbers.size() < 10 || part <= Day || column.range.high == 0 ||
                         (part == Minute && column.range.high >= 30);
    return excused || fillsRange(column, rangeOfPart(part));
}

Evidence evidenceFor(const TableProfile& profile, std::size_t k, ColumnRole part,
                     const std::vector<std::size_t>& chosen) {
    const ColumnProfile& column = profile.columns[k];
    const TextColumn& cells = profile.table.columns[k];
    const bool named = column.name.role == part || (part == DayOfYear && column.name.role == Day) ||
                       (part == Day && column.name.role == Date);
    // Old catalogues have 0 for an unknown month or day.
    const Interval allowed{named ? 0 : rangeOfPart(part).low, rangeOfPart(part).high};
    const bool fits = column.keepsTo(allowed, part != Second && !(named && part == Hour)) ||
                      (part == Month && !column.isNumeric() && cells.mostly(monthNamed));
    if (!fits || std::ranges::count(chosen, k) > 0) {
        return Evidence::None;
    }
    const Kinship kinship = kinshipOf(column.name, profile.columns[chosen.front()].name);
    if (named && kinship == Kinship::Same) {
        return Evidence::NameAndSubject;
    }
    if (named && column.name.strength > 1 &&
        (kinship == Kinship::Open || (!column.name.secondary && part < Hour))) {
        return Evidence::Name;
    }
    const bool adjacent =
        std::ranges::any_of(chosen, [&](std::size_t other) { return other + 1 == k || k + 1 == other; });
    if ((adjacent && (abbreviates(cells.name(), part) || (named && column.name.strength > 2))) ||
        (!named && resembles(cells.name(), part))) {
        return Evidence::Abbreviation;
    }
    return fitsByValues(profile, k, part, chosen) ? Evidence::Values : Evidence::None;
}

bool addPart(const TableProfile& profile, ColumnRole part, std::vector<std::size_t>& chosen) {
    const std::optional<std::size_t> column = findPart(profile, part, chosen);
    if (column) {
        chosen.push_back(*column);
    }
    return column.has_value();
}

/// Day, month and year or month, day and year, without names.
bool endsUnnamedDate(const TableProfile& profile, std::size_t year) {
    const auto holds = [&](std::size_t k, ColumnRole part) {
        return profile.columns[k].keepsTo(rangeOfPart(part), true) && !profile.columns[k].identifies;
    };
    return !profile.hasHeader && year >= 2 &&
           ((holds(year - 2, Day) && holds(year - 1, Month)) ||
            (holds(year - 2, Month) && holds(year - 1, Day)));
}

} // namespace

bool namesYear(const TableProfile& profile, std::size_t column) {
    const std::string& name = profile.table.columns[column].name();
    return profile.columns[column].name.role == Year || abbreviates(name, Year) || resembles(name, Year);
}

std::optional<std::size_t> findPart(const TableProfile& profile, ColumnRole part,
                                    const std::vector<std::size_t>& chosen) {
    std::optional<std::size_t> best;
    std::pair<Evidence, double> bestRank{Evidence::None, 0};
    for (std::size_t k = 0; k < profile.columns.size(); ++k) {
        // In a very wide table, only its name can tie a column to a distant one.
        const double distance = std::abs(double(k) - double(chosen.back()));
        if (distance > 20 && profile.columns[k].name.role != part &&
            (part != DayOfYear || profile.columns[k].name.role != Day)) {
            continue;
        }
        const std::pair rank{evidenceFor(profile, k, part, chosen), -distance};
        if (rank > bestRank) {
            best = k;
            bestRank = rank;
        }
    }
    return best;
}

std::vector<std::size_t> datePartsAround(const TableProfile& profile, std::size_t year) {
    const ColumnProfile& column = profile.columns[year];
    const bool named = namesYear(profile, year);
    const bool inFull = column.keepsTo(likelyYears, true);
    if (!(named && column.keepsTo({0, 99}, true)) && !(inFull && (named || column.name.role == Other))) {
        return {};
    }
    std::vector<std::size_t> parts{year};
    if (addPart(profile, Month, parts) && addPart(profile, Day, parts)) {
        return parts;
    }
    if (endsUnnamedDate(profile, year)) {
        return {year - 2, year - 1, year};
    }
    if (!named || (column.name.role != Year && !inFull)) {
        return {}; // anything less than a whole date needs the word
    }
    std::vector<std::size_t> others{year};
    const auto isWeekday = [&] { return parts.size() > 1 && profile.columns[others.back()].range.high <= 7; };
    if ((addPart(profile, DayOfYear, others) || addPart(profile, Week, others)) && !isWeekday()) {
        return others;
    }
    return parts.size() > 1 ? parts : std::vector<std::size_t>();
}

std::vector<std::size_t> clockPartsFrom(const TableProfile& profile, std::size_t hour,
                                        const std::vector<std::size_t>& date) {
    const ColumnProfile& column = profile.columns[hour];
    const bool named = (column.name.role == Hour ||
                        (column.name.role == Time && resembles(profile.table.columns[hour].name(), Hour))) &&
                       column.keepsTo(rangeOfPart(Hour), false);
    const Evidence evidence = named ? Evidence::Name : evidenceFor(profile, hour, Hour, date);
    if (evidence == Evidence::None) {
        return {};
    }
    std::vector<std::size_t> parts{hour};
    if (addPart(profile, Minute, parts)) {
        addPart(profile, Second, parts);
    }
    // Without its name or its minutes, an hour may be anything.
    return parts.size() > 1 || evidence > Evidence::Values ? parts : std::vector<std::size_t>();
}

} // namespace stipple
