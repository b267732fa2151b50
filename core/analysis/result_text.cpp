#include "core/analysis/result_text.h"

#include "core/base/text.h"

#include <cmath>
#include <ostream>

namespace stipple {

void writeCsv(std::ostream& out, const Result& result, bool diagnostics) {
    std::vector<const Layer*> layers;
    out << result.r.name << ',' << result.t.name;
    for (const Layer& layer : result.layers) {
        if (diagnostics || !layer.diagnostic) {
            layers.push_back(&layer);
            out << ',' << layer.name;
        }
    }
    out << '\n';
    for (std::size_t i = 0; i < result.r.lags.size(); ++i) {
        for (std::size_t j = 0; j < result.t.lags.size(); ++j) {
            out << exactText(result.r.lags[i]) << ',' << exactText(result.t.lags[j]);
            for (const Layer* layer : layers) {
                const double value = layer->values(i, j);
                out << ',' << (std::isfinite(value) ? exactText(value) : "");
            }
            out << '\n';
        }
    }
}

} // namespace stipple
