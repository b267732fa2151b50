#pragma once

#include "app/cli/flags.h"
#include "core/analysis/statistic.h"

namespace stipple {

/// The flags of `estimate`, `envelope`, `test` and `fit`, and what those do.
class AnalysisCommand {
public:
    void addTo(CLI::App& command, const Statistic& statistic, bool withEnvelope);
    void run(const Statistic& statistic, bool withEnvelope) const;

private:
    InputFlags input_;
    Settings settings_;
    Settings envelope_;
    bool diagnostics_ = false;
    bool values_ = false;
    std::string summary_;
    std::string out_;
};

} // namespace stipple
