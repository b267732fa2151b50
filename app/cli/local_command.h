#pragma once

#include "app/cli/flags.h"
#include "core/methods/local/findings.h"

namespace stipple {

/// The flags of the commands that report on single events, and what those do.
class LocalCommand {
public:
    static constexpr const char* testHelp =
        "Which events have more or fewer neighbours than the null gives, as CSV.";

    void addEstimate(CLI::App& command, const Method& statistic);
    void addTest(CLI::App& command);
    void addGroups(CLI::App& command, const Method& statistic);

    void estimate(const Method& statistic) const;
    void test() const;
    void group(const Method& statistic) const;

    /// Those of `test local`: which statistic, its settings, and the test's.
    static std::vector<Parameter> testParameters();

private:
    void addShared(CLI::App& command, bool withColumns);
    /// `write` prints the table, and returns what is to be warned of and summarised.
    void run(const std::function<Result(const Request&)>& write) const;

    InputFlags input_;
    Settings settings_;
    std::optional<std::string> events_;
    bool mean_ = false;
    bool columns_ = false;
    std::string summary_;
};

} // namespace stipple
