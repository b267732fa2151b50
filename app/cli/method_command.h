#pragma once

#include "app/cli/flags.h"
#include "core/methods/run.h"

namespace stipple {

struct Dataset;

/// The flags and actions of `overview`, `estimate`, `envelope`, `test`, `scan`, `map`, `fit` and `group`.
/// Both are derived from the kind of part that the method gives.
class MethodCommand {
public:
    /// What a command's name, such as `estimate k`, asks for.
    struct Form {
        const Method* method;
        bool withEnvelope = false;
        /// The settings that the command's name implies.
        Settings fixed = {};

        /// Whether several processes can share it out, and a checkpoint can keep its progress.
        bool isLongRun() const {
            return method->takesEnvelope || method->verb == Verb::Scan ||
                   (method->verb == Verb::Map && method->needsTypes);
        }
    };

    void addTo(CLI::App& command, const Form& form);
    void run(const Form& form) const;

private:
    void addOutputFlags(CLI::App& command, const Form& form);
    void addPairFlags(CLI::App& command);
    void addFitFlags(CLI::App& command, const Method& method);
    void addLongRunFlags(CLI::App& command, bool samples);
    void checkOutputs(const Method& method, const Settings& settings) const;
    Analysis analysisOf(const Form& form, const Dataset& dataset) const;
    Finding compute(const Analysis& analysis, std::span<const Event> sites, const Task& task) const;
    bool streamsSurfaces(const Method& method) const { return method.globalForm != nullptr && !mean_; }
    void print(const Finding& finding, const Dataset& dataset) const;
    void writeLinkedPairs(const Finding& finding) const;
    void writePartsOfFit(const Finding& finding, const Dataset& dataset) const;

    InputFlags input_;
    Settings settings_;
    Settings envelope_;
    std::optional<std::string> events_;
    bool diagnostics_ = false;
    bool values_ = false;
    bool mean_ = false;
    bool columns_ = false;
    std::string summary_;
    std::string out_;
    std::string pairs_;
    std::string chains_;
    std::string cell_;
    std::string map_;
    std::string parents_;
    std::string declustered_;
    std::string at_;
    double tolerance_ = 0;
    std::string checkpoint_;
    double checkpointEvery_ = 60;
};

} // namespace stipple
