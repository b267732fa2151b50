#include "core/io/text/delimited.h"

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/base/text.h"
#include "core/io/limits.h"
#include "core/io/text/encoding.h"
#include "core/io/text/text_layout.h"

#include <algorithm>

namespace stipple {
namespace {

using Cells = std::vector<std::string_view>;

/// Whether a row of the wrong length can still be trusted to have its values in the right columns.
bool linesUp(const Cells& cells, const TextLayout& layout) {
    const std::size_t width = layout.names.size();
    if (cells.size() > width) {
        const auto surplus = cells.begin() + std::ptrdiff_t(width);
        if (std::all_of(surplus, cells.end(), [](std::string_view cell) { return cell.empty(); })) {
            return true;
        }
    } else if (!isAligned(layout.separator)) {
        return true; // spreadsheets leave out empty cells at the end
    }
    // Free text in the last columns may hold separators, or be absent.
    for (std::size_t k = 0; k < width; ++k) {
        if (layout.holdsValues[k] &&
            (k >= cells.size() || !(looksLikeValue(cells[k]) || isMissing(cells[k])))) {
            return false;
        }
    }
    return cells.size() < width || !(layout.holdsValues.back() || looksLikeValue(cells[width - 1]));
}

void requireShortLine(std::size_t length, std::size_t line, const std::string& source) {
    if (length > limits::lineBytes) {
        throw DataError(source + ", line " + std::to_string(line) + " is longer than " +
                        countText(limits::lineBytes, "byte") + ". Save the table with one row to a line.");
    }
}

bool isComment(const Cells& cells, const TextLayout& layout) {
    return cells.front().starts_with('#') && !isSpreadsheetError(cells.front()) &&
           (cells.size() != layout.names.size() ||
            std::none_of(cells.begin() + 1, cells.end(), looksLikeValue));
}

} // namespace

Table parseDelimited(std::string_view text, const std::string& source, std::optional<Separator> separator,
                     const Task& task) {
    requireShortLine(text.substr(0, limits::lineBytes + 1).find_first_of("\r\n") == std::string_view::npos
                         ? text.size()
                         : 0,
                     1, source);
    const std::optional<TextLayout> layout = findLayout(text, separator);
    if (!layout) {
        throw DataError(source +
                        " has no rows of numbers. Give a table with one row for each event or vertex.");
    }
    const std::size_t width = layout->names.size();
    requireWithinLimits(0, width, source);
    const std::size_t mostRows = std::min(limits::rows, limits::cells / width);
    Table table;
    table.source = source;
    for (const std::size_t line : layout->unitLines) {
        table.warnings.push_back(source + ", line " + std::to_string(line) +
                                 " has no numbers, so it was skipped as a row of units. If it belongs to "
                                 "the data, correct it.");
    }
    for (const std::string& name : layout->names) {
        table.columns.emplace_back(name);
    }
    for (RecordReader reader(text, layout->separator); reader.next();) {
        const Cells& cells = reader.cells();
        requireShortLine(reader.text().size(), reader.line(), source);
        // Files joined end to end repeat their header.
        if (reader.line() < layout->firstLine || isComment(cells, *layout) ||
            std::equal(cells.begin(), cells.end(), layout->names.begin(), layout->names.end())) {
            continue;
        }
        requireWithinLimits(table.rows() + 1, width, source);
        if (table.rows() % 16384 == 0) {
            task.report("Reading", double(reader.offset()) / double(text.size()));
        }
        if (table.rows() == 2048) {
            const double growth =
                std::min(1.05 * double(text.size()) / double(reader.offset()), double(mostRows) / 2048);
            std::ranges::for_each(table.columns, [&](TextColumn& column) { column.expectGrowth(growth); });
            reserveLarge(table.lines, std::size_t(growth * 2048));
        }
        if (cells.size() != width && !linesUp(cells, *layout)) {
            table.raggedRows.push_back(table.rows());
        }
        for (std::size_t k = 0; k < width; ++k) {
            table.columns[k].append(k < cells.size() ? cells[k] : std::string_view());
        }
        table.lines.push_back(std::uint32_t(reader.line()));
    }
    return table;
}

Table readDelimited(const InputFile& file, const Task& task) {
    const DecodedText text = readText(file, task);
    Table table = parseDelimited(text.utf8, file.name(), std::nullopt, task);
    if (!text.guessedEncoding.empty()) {
        table.warnings.push_back(file.name() + " is not Unicode and was read as " + text.guessedEncoding +
                                 ". If names look wrong, save it as UTF-8.");
    }
    return table;
}

} // namespace stipple
