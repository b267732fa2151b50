#pragma once

#include "app/cli/flags.h"
#include "core/analysis/method.h"

namespace stipple {

struct Dataset;

/// The flags of `estimate`, `envelope`, `test` and `fit`, and what those do.
class AnalysisCommand {
public:
    void addTo(CLI::App& command, const Method& statistic, bool withEnvelope);
    void run(const Method& statistic, bool withEnvelope) const;

private:
    void addLongRunFlags(CLI::App& command, bool withEnvelope);
    Result compute(const Method& statistic, bool withEnvelope, const Dataset& dataset,
                   const Task& task) const;
    void write(const Result& result, const Dataset& dataset, bool withEnvelope) const;

    InputFlags input_;
    Settings settings_;
    Settings envelope_;
    bool diagnostics_ = false;
    bool values_ = false;
    std::string summary_;
    std::string out_;
    double tolerance_ = 0;
    std::string checkpoint_;
    double checkpointEvery_ = 60;
};

} // namespace stipple
