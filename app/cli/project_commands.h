#pragma once

#include "app/cli/flags.h"
#include "core/data/dataset.h"

namespace stipple {

/// The pattern that the flags name, in a file, an example or a project. Its warnings go to standard error.
Dataset loadInput(const InputFlags& input);

/// The flags of `run` and `export`, and what those do.
class ProjectCommands {
public:
    void addRun(CLI::App& command);
    void addExport(CLI::App& command);

    void run() const;
    /// Writes a file, and returns a warning or an empty text.
    using Export = std::function<std::string(const Dataset&, const std::filesystem::path&)>;
    void exportWith(const Export& write) const;

private:
    InputFlags input_;
    std::string project_;
    std::string out_;
};

} // namespace stipple
