#include "core/io/readers/column_guess.h"

#include "core/base/error.h"
#include "core/base/interval.h"
#include "core/base/text.h"
#include "core/io/text/coordinate_text.h"
#include "core/io/text/time_parts.h"

#include <algorithm>
#include <array>

namespace stipple {
namespace {

using enum ColumnRole;

/// What one column looks like.
struct Profile {
    NameMeaning name;
    bool numbers;
    bool fractions;
    bool dates;
    bool clocks;
    /// 1, 2, 3, ... or an identifier by its name.
    bool rowNumbers;
};

Profile profileOf(const TextColumn& column) {
    const auto number = [](std::string_view cell) {
        const std::optional<double> value = parseCoordinate(cell, DecimalMark::Point);
        return value ? value : parseCoordinate(cell, DecimalMark::Comma);
    };
    bool counts = column.size() > 3;
    for (std::size_t row = 1; counts && row < std::min<std::size_t>(column.size(), 50); ++row) {
        counts = parseNumber(column[row]) == parseNumber(column[row - 1]).value_or(-2) + 1;
    }
    const std::string name = lowerCase(column.name());
    const bool numbers = column.mostly(number);
    return {meaningOf(column.name()),
            numbers,
            numbers && column.mostly([](std::string_view cell) {
                return cell.find_first_of(".,°") != std::string_view::npos;
            }),
            guessTimeFormat(column) != TimeFormat::Number &&
                column.mostly([&](auto cell) { return numbers || parseWrittenTime(cell); }),
            holdsClockTimes(column),
            counts || name == "id" || name == "fid" || name.ends_with("_id") || name == "objectid"};
}

class Guesser {
public:
    Guesser(const Table& table, Columns& chosen) : table_(table), chosen_(chosen) {
        for (const TextColumn& column : table.columns) {
            profiles_.push_back(profileOf(column));
        }
    }

    void placeByName() {
        if (table_.geometry) {
            chosen_.x = chosen_.x.value_or(*table_.geometry);
            chosen_.y = chosen_.y.value_or(*table_.geometry + 1);
        }
        // Degrees say where they are on Earth, whereas x and y may be in any system.
        for (const auto& [across, up] : {std::pair{Longitude, Latitude}, {X, Y}}) {
            const auto x = chosen_.x ? chosen_.x : named(across);
            const auto y = chosen_.y ? chosen_.y : named(up);
            const auto fits = [&](std::optional<std::size_t> given, ColumnRole role) {
                return !given || across == X || profiles_[*given].name.role == role;
            };
            if (x && y && fits(chosen_.x, across) && fits(chosen_.y, up)) {
                warnOfRival(chosen_.x ? std::nullopt : x);
                chosen_.x = x;
                chosen_.y = y;
            }
        }
    }

    void timeByNameOrValues() {
        const auto plain = best([&](std::size_t k) {
            return lowerCase(table_.columns[k].name()) == "t" && (profiles_[k].numbers || profiles_[k].dates)
                       ? 1
                       : 0;
        });
        const auto date = best([&](std::size_t k) { return dateScore(k); });
        const bool parts = named(Year) && (named(Month) || named(DayOfYear) || named(Week) || named(Day));
        if (plain && (!date || dateScore(*date) < 3 || profiles_[*plain].dates ||
                      table_.columns[*plain].name() == "t")) {
            chosen_.time = {*plain};
        } else if (date && (dateScore(*date) > 2 || !parts)) {
            chosen_.time = {*date};
            warnOfRival(date);
            if (!hasClock(*date)) {
                addClock();
            }
        } else if (parts) {
            add(Year);
            if ((named(Day) && add(Month) && add(Day)) || add(DayOfYear) || add(Day)) {
                addClock();
            } else if (!add(Week)) {
                add(Month);
            }
        } else if (!hasHeader()) {
            addRunOfParts();
        } else {
            for (const ColumnRole role :
                 {Time, Date, Year, Day, DayOfYear, Week, Month, Hour, Minute, Second}) {
                if (add(role)) {
                    break;
                }
            }
        }
    }

    /// Fills what is still open with the first columns of numbers, those with fractions first for the place.
    void restByPosition(bool needTime) {
        std::vector<std::size_t> spare;
        for (std::size_t k = 0; k < profiles_.size(); ++k) {
            if (profiles_[k].numbers && !taken(k)) {
                spare.push_back(k);
            }
        }
        const std::size_t forPlace = (chosen_.x ? 0 : 1) + (chosen_.y ? 0 : 1);
        if (spare.size() > forPlace + (needTime ? 1 : 0) || (forPlace == 0 && hasHeader())) {
            std::erase_if(spare,
                          [&](std::size_t k) { return profiles_[k].rowNumbers && !profiles_[k].fractions; });
        }
        const bool obvious = !hasHeader() && spare.size() <= forPlace + (needTime ? 1 : 0);
        if (!obvious) {
            std::ranges::stable_partition(spare, [&](std::size_t k) { return profiles_[k].fractions; });
        }
        std::vector<std::string> guesses;
        const auto next = [&](const std::string& role) -> std::optional<std::size_t> {
            if (spare.empty()) {
                return std::nullopt;
            }
            const std::size_t column = spare.front();
            spare.erase(spare.begin());
            guesses.push_back(table_.describeColumn(column) + " as " + role);
            return column;
        };
        chosen_.x = chosen_.x ? chosen_.x : next("x");
        chosen_.y = chosen_.y ? chosen_.y : next("y");
        // Beside named coordinates, a column with a name of its own is a mark and not a time.
        if (needTime && (forPlace > 0 || !hasHeader())) {
            if (const std::optional<std::size_t> time = next("the time")) {
                chosen_.time = {*time};
            }
        }
        if (!obvious && !guesses.empty()) {
            chosen_.warnings.push_back("Guessed by position alone: " + joined(guesses, ", ") +
                                       ". Check that this is right.");
        }
    }

    /// For columns left over that may complete a coarse time, or the degrees of a place.
    void warnOfUnusedParts(bool timeGuessed) {
        const bool coarse = timeGuessed && !chosen_.time.empty() && profiles_[chosen_.time[0]].numbers &&
                            profiles_[chosen_.time[0]].name.role >= Date && chosen_.time.size() < 3;
        for (std::size_t k = 0; k < profiles_.size(); ++k) {
            const TextColumn& column = table_.columns[k];
            const ColumnRole role = profiles_[k].name.role;
            const auto isSide = [](std::string_view cell) {
                return cell == "N" || cell == "S" || cell == "E" || cell == "W";
            };
            const bool follows = k > 0 && namesDegrees() && (chosen_.x == k - 1 || chosen_.y == k - 1);
            const bool minutes = (role == Longitude || role == Latitude) &&
                                 lowerCase(column.name()).find("min") != std::string::npos;
            if (!taken(k) && coarse && role >= Year && role <= Day && !hasWholeDates(chosen_.time[0])) {
                chosen_.warnings.push_back("The time leaves out " + table_.describeColumn(k) +
                                           ". If that is part of it, add it to the time columns.");
            } else if (!taken(k) && follows && (minutes || column.mostly(isSide))) {
                chosen_.warnings.push_back(
                    "The places leave out " + table_.describeColumn(k) +
                    ". If it holds minutes or hemispheres, give signed decimal degrees instead.");
            } else if (taken(k) && (column.name().ends_with("(W)") || column.name().ends_with("(S)"))) {
                chosen_.warnings.push_back(
                    "Positive values in " + table_.describeColumn(k) +
                    " count as east or north. Make western and southern ones negative.");
            }
        }
    }

    bool namesDegrees() const {
        const auto isAngle = [&](std::optional<std::size_t> k) {
            return k && (profiles_[*k].name.role == Longitude || profiles_[*k].name.role == Latitude);
        };
        return isAngle(chosen_.x) && isAngle(chosen_.y);
    }

private:
    bool hasHeader() const {
        return std::ranges::any_of(table_.columns,
                                   [](const TextColumn& column) { return !column.name().empty(); });
    }

    bool hasWholeDates(std::size_t k) const { return profiles_[k].name.role == Date && dateScore(k) > 2; }

    bool taken(std::size_t k) const {
        return chosen_.x == k || chosen_.y == k || std::ranges::count(chosen_.time, k) > 0;
    }

    /// The first free column with the highest positive score.
    template <class Score>
    std::optional<std::size_t> best(const Score& score) const {
        std::optional<std::size_t> found;
        for (std::size_t k = 0; k < profiles_.size(); ++k) {
            if (!taken(k) && score(k) > (found ? score(*found) : 0)) {
                found = k;
            }
        }
        return found;
    }

    std::optional<std::size_t> named(ColumnRole role) const {
        return best([&](std::size_t k) {
            const Profile& column = profiles_[k];
            const bool usable = column.numbers || (role == Month && table_.columns[k].mostly(monthNamed)) ||
                                column.name.strength == 4;
            return column.name.role == role && usable && !column.clocks && column.name.strength > 1
                       ? column.name.strength
                       : 0;
        });
    }

    int dateScore(std::size_t k) const {
        const Profile& column = profiles_[k];
        const bool timeNamed = column.name.role == Date || column.name.role == Time;
        if (!column.dates || (column.numbers && !timeNamed && column.name.role != Month && hasHeader())) {
            return 0; // long numbers without a telling name are identifiers, and a year alone comes last
        }
        if (column.name.strength == 1 || column.name.strength < 0) {
            return 1;
        }
        if (column.numbers &&
            table_.columns[k].mostly([](std::string_view cell) { return cell.size() == 6; })) {
            return 2; // a year and month say less than any whole date
        }
        return 3 + (timeNamed ? column.name.strength : 0) + (hasClock(k) ? 1 : 0);
    }

    bool hasClock(std::size_t k) const {
        const auto clocked = [&](std::string_view cell) {
            const std::optional<WrittenTime> time = parseWrittenTime(cell);
            return time ? time->seconds != 0 : profiles_[k].numbers && (cell.size() > 8);
        };
        return std::ranges::any_of(table_.columns[k].sample(), clocked);
    }

    bool add(ColumnRole role) {
        const std::optional<std::size_t> column = named(role);
        if (column) {
            chosen_.time.push_back(*column);
        }
        return column.has_value();
    }

    /// Adjacent columns that keep to the ranges of a year, month, day and perhaps hour, minute and second.
    void addRunOfParts() {
        constexpr std::array<Interval, 6> ranges{{{1000, 2500}, {1, 12}, {1, 31}, {0, 24}, {0, 60}, {0, 61}}};
        for (std::size_t first = 0; first < profiles_.size() && chosen_.time.empty(); ++first) {
            for (std::size_t k = first; k < std::min(first + ranges.size(), profiles_.size()); ++k) {
                const auto fits = [&](std::string_view cell) {
                    return ranges[k - first].contains(parseNumber(cell).value_or(-1));
                };
                if (taken(k) || !profiles_[k].numbers || (profiles_[k].fractions && k - first < 5) ||
                    !std::ranges::all_of(table_.columns[k].sample(), fits)) {
                    break;
                }
                chosen_.time.push_back(k);
            }
            // An hour without its minutes may be anything.
            chosen_.time.resize(chosen_.time.size() >= 5 ? chosen_.time.size() : chosen_.time.size() / 3 * 3);
        }
    }

    void addClock() {
        const auto clock = best([&](std::size_t k) {
            const Profile& column = profiles_[k];
            const auto isDigitClock = [](std::string_view cell) {
                return cell.size() <= 6 && cell.find_first_not_of("0123456789") == std::string_view::npos &&
                       parseClock(std::string((cell.size() <= 4 ? 4 : 6) - cell.size(), '0').append(cell));
            };
            const bool digits = column.name.role == Time &&

                                table_.columns[k].mostly(isDigitClock);
            return (column.clocks || digits) && column.name.strength != 1 ? 1 + column.name.strength : 0;
        });
        if (clock) {
            chosen_.time.push_back(*clock);
        } else if (add(Hour) && add(Minute)) {
            add(Second);
        }
        if (const auto half =
                best([&](std::size_t k) { return holdsHalvesOfDay(table_.columns[k]) ? 1 : 0; });
            half && chosen_.time.size() > 1) {
            chosen_.time.push_back(*half);
        }
    }

    void warnOfRival(std::optional<std::size_t> winner) {
        for (std::size_t k = 0; winner && k < profiles_.size(); ++k) {
            const Profile& one = profiles_[*winner];
            const Profile& other = profiles_[k];
            if (k != *winner && one.name.role == other.name.role &&
                one.name.strength == other.name.strength && one.dates == other.dates &&
                one.numbers == other.numbers) {
                chosen_.warnings.push_back("Both " + table_.describeColumn(*winner) + " and " +
                                           table_.describeColumn(k) + " would do; the first was taken.");
                return;
            }
        }
    }

    const Table& table_;
    Columns& chosen_;
    std::vector<Profile> profiles_;
};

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

Columns chooseColumns(const Table& table, const ColumnChoice& choice) {
    Columns chosen;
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
    Guesser guesser(table, chosen);
    guesser.placeByName();
    if (choice.time.empty()) {
        guesser.timeByNameOrValues();
    }
    guesser.restByPosition(choice.time.empty() && chosen.time.empty());
    guesser.warnOfUnusedParts(choice.time.empty());
    chosen.degrees = guesser.namesDegrees();
    return chosen;
}

} // namespace stipple
