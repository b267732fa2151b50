#include "core/methods/local/event_tables.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/export/csv.h"
#include "core/io/text/number_column.h"
#include "core/methods/local/local_plan.h"

#include <numeric>
#include <ostream>

namespace stipple {

Ranks eventsNamed(const PatternCache& cache, const std::string& rows) {
    const std::span<const Event> events = cache.pattern().events();
    std::vector<std::uint32_t> rankOf(cache.provenance().table->rows(), Origin::noEvent);
    for (std::uint32_t k = 0; k < events.size(); ++k) {
        rankOf[events[k].row] = k;
    }
    Ranks ranks;
    for (const std::string_view part : split(rows, ',')) {
        const std::vector<std::string_view> ends = split(part, '-');
        const auto rowAt = [&](std::string_view text, double least) {
            const double row = parseNumber(text).value_or(0);
            if (ends.size() > 2 || row < least || row > double(rankOf.size()) || row != std::floor(row)) {
                throw SettingError("events", inQuotes(part) + " is not a data row. Give numbers from 1 to " +
                                                 std::to_string(rankOf.size()) + ", as in 1,5,20-30.");
            }
            return std::ptrdiff_t(row);
        };
        const std::size_t before = ranks.size();
        const std::ptrdiff_t first = rowAt(ends.empty() ? part : ends.front(), 1);
        std::copy_if(rankOf.begin() + first - 1, rankOf.begin() + rowAt(ends.back(), double(first)),
                     std::back_inserter(ranks), [](std::uint32_t rank) { return rank != Origin::noEvent; });
        if (ranks.size() == before) {
            throw SettingError("events", inQuotes(part) + " names no event of the pattern. Such a row was "
                                                          "skipped, or lies outside the window or period.");
        }
    }
    std::ranges::sort(ranks);
    ranks.erase(std::ranges::unique(ranks).begin(), ranks.end());
    return ranks;
}

std::vector<std::size_t> inOrderOfRows(const Pattern& pattern, const Ranks& ranks) {
    std::vector<std::size_t> order(ranks.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t k) { return pattern.events()[ranks[k]].row; });
    return order;
}

Ranks sortedByValue(std::span<const double> values) {
    Ranks order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {},
                             [&](std::uint32_t k) { return std::isnan(values[k]) ? HUGE_VAL : values[k]; });
    return order;
}

Ranks sortedByColumn(const PatternCache& cache, std::size_t column) {
    const std::vector<std::size_t>& coordinates = cache.provenance().coordinateColumns;
    if (std::count(coordinates.begin(), coordinates.end() - 2, column) > 0) {
        return chosenIn({cache});
    }
    const Table& table = *cache.provenance().table;
    const std::span<const Event> events = cache.pattern().events();
    const std::vector<double> numbers =
        readNumbers(table, column, findDecimalMark(table, column).value_or(DecimalMark::Point));
    std::vector<double> values(events.size());
    std::ranges::transform(events, values.begin(), [&](const Event& event) { return numbers[event.row]; });
    Ranks order = sortedByValue(values);
    const auto words = std::ranges::find_if(order, [&](std::uint32_t k) { return std::isnan(values[k]); });
    std::ranges::stable_sort(words, order.end(), {},
                             [&](std::uint32_t k) { return table.columns[column][events[k].row]; });
    return order;
}

void writeFindings(std::ostream& out, const PatternCache& cache, const EventFindings& findings,
                   bool ownColumns) {
    const Table* table = ownColumns ? cache.provenance().table.get() : nullptr;
    const std::size_t own = table ? table->columns.size() : 0;
    out << "event";
    for (const EventColumn& column : findings.columns) {
        out << ',' << column.name;
    }
    for (std::size_t column = 0; column < own; ++column) {
        const std::string name = table->columnLabel(column);
        const bool taken =
            name == "event" || std::ranges::count(findings.columns, name, &EventColumn::name) > 0;
        out << ',' << textCell(taken ? name + " (own)" : name);
    }
    out << '\n';
    for (const std::size_t k : inOrderOfRows(cache.pattern(), findings.ranks)) {
        const std::uint32_t row = cache.pattern().events()[findings.ranks[k]].row;
        out << row + 1;
        for (const EventColumn& column : findings.columns) {
            out << ',' << numberCell(column.values[k]);
        }
        for (std::size_t column = 0; column < own; ++column) {
            out << ',' << textCell(table->columns[column][row]);
        }
        out << '\n';
    }
}

Result writeLocalSurfaces(std::ostream& out, const Method& statistic, const Request& request) {
    const LocalPlan plan(statistic, request);
    const Pattern& pattern = request.cache.pattern();
    const Ranks chosen = chosenIn(request);
    Ranks ranks;
    std::ranges::transform(inOrderOfRows(pattern, chosen), std::back_inserter(ranks),
                           [&](std::size_t k) { return chosen[k]; });
    const Result frame = plan.resultWith(plan.factors());
    std::vector<std::pair<std::string, std::string>> around; // each cell's text before and after the estimate
    for (std::size_t cell = 0; cell < plan.cells(); ++cell) {
        const std::size_t columns = frame.axes[1].values.size();
        around.emplace_back("," + exactText(frame.axes[0].values[cell / columns]) + "," +
                                exactText(frame.axes[1].values[cell % columns]) + ",",
                            "," + numberCell(frame.layers.front().poisson.values()[cell]) + "\n");
    }
    out << "event,r,t,estimate,poisson\n";
    const std::size_t batch = std::max<std::size_t>(500'000 / plan.cells(), 1);
    for (std::size_t first = 0; first < ranks.size() && out.good(); first += batch) {
        std::vector<std::string> texts(std::min(batch, ranks.size() - first));
        plan.forEachSurface(
            std::span(ranks).subspan(first, texts.size()), [&](std::size_t k, const Grid& surface) {
                const std::string event = std::to_string(pattern.events()[ranks[first + k]].row + 1);
                for (std::size_t cell = 0; cell < around.size(); ++cell) {
                    texts[k]
                        .append(event)
                        .append(around[cell].first)
                        .append(numberCell(surface.values()[cell]))
                        .append(around[cell].second);
                }
            });
        std::ranges::for_each(texts, [&](const std::string& text) { out << text; });
    }
    return plan.resultWith(plan.factors());
}

} // namespace stipple
