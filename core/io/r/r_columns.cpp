#include "core/io/r/r_columns.h"

#include "core/base/calendar.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/limits.h"

#include <bit>

namespace stipple {
namespace {

enum class RCellKind { Number, Logical, Factor, Date, Instant, Clock, LongInteger };

RCellKind cellKindOf(const RObject& object) {
    for (const auto& [rClass, kind] : {std::pair{"factor", RCellKind::Factor},
                                       {"Date", RCellKind::Date},
                                       {"POSIXct", RCellKind::Instant},
                                       {"hms", RCellKind::Clock},
                                       {"ITime", RCellKind::Clock},
                                       {"integer64", RCellKind::LongInteger}}) {
        if (object.inherits(rClass)) {
            return kind;
        }
    }
    return object.logical ? RCellKind::Logical : RCellKind::Number;
}

std::string cellText(RCellKind kind, const RObject& levels, double number) {
    if (kind == RCellKind::LongInteger) {
        const auto whole = std::bit_cast<std::int64_t>(number);
        return whole == INT64_MIN ? "" : std::to_string(whole);
    }
    if (!std::isfinite(number)) {
        return {};
    }
    switch (kind) {
    case RCellKind::Logical:
        return number != 0 ? "TRUE" : "FALSE";
    case RCellKind::Factor:
        return std::string(number >= 1 && number < 1e9 ? trimmed(levels.text(std::size_t(number) - 1)) : "");
    case RCellKind::Date:
        return isoText(number * secondsPerDay);
    case RCellKind::Instant:
        return isoText(number, true) + "Z";
    case RCellKind::Clock:
        return number >= 0 && number < secondsPerDay ? isoText(number, true).substr(11) : exactText(number);
    default:
        return exactText(number);
    }
}

void addWithinLimits(TextColumn column, Table& table) {
    requireWithinLimits(table.rows(), table.columns.size() + 1, table.source);
    table.columns.push_back(std::move(column));
}

/// Factors and dates grow as they become text.
std::size_t roomIn(const Table& table) {
    std::size_t room = limits::unpackedBytes;
    std::ranges::for_each(table.columns,
                          [&](const TextColumn& column) { room -= std::min(room, column.bytes().size()); });
    return room;
}

/// Adds a column with as many cells as the table has rows, starting at the object's element `first`.
void addCells(const RObject& object, std::size_t first, std::string_view name, Table& table) {
    const RCellKind kind = cellKindOf(object);
    const RObject& levels = object.attribute("levels");
    const std::size_t room = roomIn(table);
    TextColumn column{std::string(name)};
    for (std::size_t k = first; k < first + table.rows(); ++k) {
        object.numbers().empty() ? column.append(trimmed(object.text(k)))
                                 : column.append(cellText(kind, levels, object.numbers()[k]));
        if (column.bytes().size() > room) {
            throw DataError(table.source +
                            " has a table of more than 1 GB. Save only the columns that are needed.");
        }
    }
    addWithinLimits(std::move(column), table);
}

/// strptime() gives a list of the parts of each time.
void addBrokenDownTimes(const RObject& times, const std::string& name, Table& table) {
    TextColumn column(name);
    for (std::size_t row = 0; row < table.rows(); ++row) {
        const auto part = [&](const char* key) {
            const std::span<const double> values = times[key].numbers();
            return row < values.size() && std::abs(values[row]) < 9000 ? values[row] : NAN;
        };
        const double seconds = 3600 * part("hour") + 60 * part("min") + part("sec");
        const std::optional<Stamp> stamp =
            std::isnan(seconds + part("year") + part("mon") + part("mday"))
                ? std::nullopt
                : stampOf({1900 + int(part("year")), 1 + int(part("mon")), int(part("mday")), seconds});
        column.append(stamp ? isoText(*stamp) : "");
    }
    addWithinLimits(std::move(column), table);
}

} // namespace

std::size_t rowsOf(const RObject& object) {
    if (const std::size_t columns = object.matrixColumns(); columns > 0) {
        return object.length() / columns;
    }
    if (object.inherits("sfc")) {
        return object.items().size();
    }
    // Columns that are lists are passed over.
    const auto vector = std::ranges::find_if(
        object.items(), [](const RValue& item) { return item->length() > 0 || item->inherits("sfc"); });
    return vector == object.items().end() ? object.length() : rowsOf(**vector);
}

void addRColumns(const RObject& object, const std::string& name, Table& table) {
    if (rowsOf(object) != table.rows()) {
        return;
    }
    if (object.inherits("POSIXlt")) {
        addBrokenDownTimes(object, name, table);
    } else if (const std::size_t columns = object.matrixColumns(); columns > 0) {
        const std::span<const RValue> names = object.attribute("dimnames").items();
        for (std::size_t k = 0; k < columns; ++k) {
            const std::string_view own = names.size() == 2 ? names[1]->text(k) : "";
            const std::string numbered =
                name.empty() || columns == 1 ? name : name + " " + std::to_string(k + 1);
            addCells(object, k * table.rows(), own.empty() ? numbered : own, table);
        }
    } else if (object.length() > 0) {
        addCells(object, 0, name, table);
    } else if (name.empty() || object.inherits("data.frame")) {
        for (std::size_t k = 0; k < object.items().size(); ++k) {
            const std::string own(object.attribute("names").text(k));
            addRColumns(*object.items()[k], own.empty() ? "V" + std::to_string(k + 1) : own, table);
        }
    }
}

} // namespace stipple
