#include "core/analysis/finding.h"

namespace stipple {

CellPairs Finding::pairsOf(std::size_t cell, const std::shared_ptr<const Ranks>& origins,
                           const Task& task) const {
    const Method& whole = method->globalForm ? *method->globalForm : *method;
    const Settings used = withDefaults(whole.parameters, settingsFor(whole.parameters, outcome->settings));
    return method->pairs.find(whole, {*cache, used, Precision::Replicate, task.quiet(), origins}, *outcome,
                              cell);
}

} // namespace stipple
