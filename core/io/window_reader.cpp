#include "core/io/window_reader.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/delimited.h"
#include "core/io/encoding.h"
#include "core/io/number_column.h"

#include <cmath>

namespace stipple {
namespace {

/// A ring ends where it returns to its first vertex.
std::vector<Ring> ringsOf(const Table& table) {
    if (table.columns.size() < 2) {
        throw DataError(table.source + " has one column. Give the x and y of each vertex.");
    }
    const std::size_t xColumn = table.findColumn("x").value_or(0);
    const std::size_t yColumn = table.findColumn("y").value_or(1);
    const std::vector<double> x = readNumbers(table, xColumn);
    const std::vector<double> y = readNumbers(table, yColumn);
    std::vector<Ring> rings(1);
    for (std::size_t row = 0; row < table.rows(); ++row) {
        if (std::isnan(x[row] + y[row])) {
            throw DataError(table.where(row) +
                            ": the vertex is not a pair of numbers. Correct or remove it.");
        }
        if (rings.back().size() > 3 && rings.back().front() == rings.back().back()) {
            rings.emplace_back();
        }
        rings.back().push_back({x[row], y[row]});
    }
    return rings;
}

} // namespace

Window readWindow(const InputFile& file, const Task& task) {
    const std::string text = decodeText(readBytes(file, task), file.name()).utf8;
    const bool wkt = lowerCase(trimmed(text).substr(0, 12)).find("polygon") != std::string::npos;
    const std::vector<Ring> rings = wkt ? std::vector<Ring>() : ringsOf(parseDelimited(text, file.name()));
    try {
        return wkt ? Window::fromWkt(text) : Window::fromRings(rings);
    } catch (const DataError& error) {
        throw DataError(file.name() + ": " + error.what());
    }
}

} // namespace stipple
