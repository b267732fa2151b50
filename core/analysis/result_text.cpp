#include "core/analysis/result_text.h"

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

void writeCsv(std::ostream& out, const Result& result, bool diagnostics) {
    std::vector<const Layer*> layers;
    out << result.axes[0].name << (result.axes.size() > 1 ? ',' + result.axes[1].name : "");
    for (const Layer& layer : result.layers) {
        if (diagnostics || layer.role != Layer::Role::Diagnostic) {
            layers.push_back(&layer);
            out << ',' << layer.name;
        }
    }
    const std::optional<Calendar>& calendar = result.axes[0].calendar;
    out << (calendar ? ",date\n" : "\n");
    for (std::size_t i = 0; i < result.estimate().rows(); ++i) {
        for (std::size_t j = 0; j < result.estimate().columns(); ++j) {
            out << exactText(result.axes[0].values[i])
                << (result.axes.size() > 1 ? ',' + exactText(result.axes[1].values[j]) : "");
            for (const Layer* layer : layers) {
                out << ',' << numberCell(layer->values(i, j));
            }
            out << (calendar ? ',' + isoText(calendar->stampAt(result.axes[0].values[i]), true) : "") << '\n';
        }
    }
}

} // namespace stipple
