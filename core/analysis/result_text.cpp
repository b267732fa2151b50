#include "core/analysis/result_text.h"

#include "core/base/text.h"

#include <ostream>

namespace stipple {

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
                const double value = layer->values(i, j);
                out << ',' << (std::isfinite(value) ? exactText(value) : "");
            }
            out << (calendar ? ',' + isoText(calendar->stampAt(result.axes[0].values[i]), true) : "") << '\n';
        }
    }
}

} // namespace stipple
