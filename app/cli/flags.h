#pragma once

#include "core/data/source.h"

namespace CLI { // NOLINT(readability-identifier-naming)
class App;
}

namespace stipple {

enum class Domain;

/// Gives the command a flag for each parameter. Parsing puts their values in `settings`.
void addFlags(CLI::App& command, const std::vector<Parameter>& parameters, Settings& settings,
              const std::string& group);

/// The events file or example of a command line, and the flags that say how to read it.
class InputFlags {
public:
    void addTo(CLI::App& command);

    bool given() const { return !events_.empty() || !example_.empty(); }

    /// These flags, adapted to a statistic or model of this domain, so that users need not ask for the sphere
    /// themselves.
    InputFlags suiting(Domain domain, bool withControls = false) const;

    /// Set if the file is a project.
    std::optional<InputFile> project() const;
    /// Which pattern of the project is wanted, from 1. It is 0 for the one that was current when the project
    /// was saved.
    std::size_t patternNumber() const { return pattern_; }
    /// The source with the flags' settings; nothing if there are none.
    std::optional<Source> revised(Source source) const;

    /// The files that the flags name, with their side files.
    std::vector<std::filesystem::path> files() const;

    /// Throws SettingError if no events were named.
    Source source() const;
    /// If no events were named, the source has only the window and period.
    Source sourceOrFrame() const;

private:
    std::string events_;
    std::string example_;
    std::size_t pattern_ = 0;
    Settings settings_;
};

} // namespace stipple
