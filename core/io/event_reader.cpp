#include "core/io/event_reader.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/number_column.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace stipple {
namespace {

std::size_t chooseColumn(const Table& table, const std::string& setting, const std::string& given,
                         std::size_t position) {
    const bool named = std::any_of(table.columns.begin(), table.columns.end(),
                                   [](const auto& c) { return !c.name().empty(); });
    std::optional<std::size_t> found = table.findColumn(given.empty() ? setting : given);
    if (!found && given.empty()) {
        found = named ? table.findColumn(setting.substr(0, 1)) : table.findColumn(std::to_string(position));
    }
    if (!found) {
        throw DataError(table.source + " has no column " + inQuotes(given.empty() ? setting : given) +
                        ". Name the columns x, y and t, or say which they are.");
    }
    return *found;
}

} // namespace

EventRows readEvents(const Table& table, const ColumnChoice& choice) {
    const std::array columns{chooseColumn(table, "x", choice.x, 1), chooseColumn(table, "y", choice.y, 2),
                             chooseColumn(table, "time", choice.time, 3)};
    const std::array values{readNumbers(table, columns[0]), readNumbers(table, columns[1]),
                            readNumbers(table, columns[2])};
    EventRows read{{}, table.warnings};
    std::string firstProblem;
    for (std::size_t row = 0; row < table.rows(); ++row) {
        std::string problem;
        for (std::size_t k = 0; k < 3 && problem.empty(); ++k) {
            if (std::isnan(values[k][row])) {
                problem = inQuotes(table.columns[columns[k]][row]) + " in " +
                          table.describeColumn(columns[k]) + " is not a number";
            }
        }
        if (std::binary_search(table.raggedRows.begin(), table.raggedRows.end(), row)) {
            problem = "the values do not match the columns";
        }
        if (problem.empty()) {
            read.events.push_back({{values[0][row], values[1][row]}, values[2][row]});
        } else if (firstProblem.empty()) {
            firstProblem = table.where(row) + ": " + problem + ". Correct or remove the row.";
        }
    }
    if (read.events.empty()) {
        throw DataError(firstProblem);
    }
    if (!firstProblem.empty()) {
        read.warnings.push_back(firstProblem +
                                " Skipped: " + countText(table.rows() - read.events.size(), "row") + ".");
    }
    return read;
}

} // namespace stipple
