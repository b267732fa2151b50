#include "core/export/csv.h"

#include "core/base/text.h"
#include "core/io/text/record_reader.h"

#include <ostream>

namespace stipple {

std::string numberCell(double value) {
    return std::isfinite(value) ? exactText(value) : "";
}

std::string textCell(std::string_view text) {
    const bool isNumber = text.find_first_of("0123456789") != std::string_view::npos &&
                          text.find_first_not_of("0123456789.,eE+-") == std::string_view::npos &&
                          (parseNumber(text) || text.find_first_of("+-", 1) == std::string_view::npos);
    const std::string cell =
        (text.find_first_of("=+-@\t\r") == 0 && !isNumber ? "'" : "") + std::string(text);
    return cell.find_first_of(",;\"\t\r\n") == std::string::npos ? cell : quotedCell(cell);
}

std::vector<NumberColumn> columnsOf(const Result& result, bool diagnostics) {
    std::vector<NumberColumn> columns;
    const std::size_t across = result.estimate().columns();
    for (std::size_t axis = 0; axis < result.axes.size(); ++axis) {
        columns.push_back({result.axes[axis].name, {}});
        for (std::size_t cell = 0; cell < result.estimate().values().size(); ++cell) {
            columns.back().values.push_back(
                result.axes[axis].values[axis == 0 ? cell / across : cell % across]);
        }
    }
    for (const Layer& layer : result.layers) {
        if (diagnostics || layer.role != Layer::Role::Diagnostic) {
            columns.push_back({layer.name, {layer.values.values().begin(), layer.values.values().end()}});
        }
    }
    return columns;
}

void writeCsv(std::ostream& out, const Result& result, bool diagnostics) {
    const std::vector<NumberColumn> columns = columnsOf(result, diagnostics);
    const std::optional<Calendar>& calendar = result.axes[0].calendar;
    for (const NumberColumn& column : columns) {
        out << (&column == columns.data() ? "" : ",") << column.name;
    }
    out << (calendar ? ",date\n" : "\n");
    for (std::size_t row = 0; row < columns.front().values.size(); ++row) {
        for (const NumberColumn& column : columns) {
            out << (&column == columns.data() ? "" : ",") << numberCell(column.values[row]);
        }
        out << (calendar ? ',' + isoText(calendar->stampAt(columns.front().values[row]), true) : "") << '\n';
    }
}

} // namespace stipple
