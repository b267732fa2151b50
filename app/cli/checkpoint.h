#pragma once

#include "core/base/parameter.h"

#include <chrono>
#include <filesystem>

namespace stipple {

class Pattern;

/// A hash that differs between any two runs whose results can differ.
std::string fingerprintOf(const Pattern& pattern, const std::string& command, const Settings& settings);

/// How far each pass of a run has come, kept in a file so that the same command can go on after a kill.
class Checkpoint {
public:
    struct Progress {
        std::size_t done = 0;
        std::string state;
    };

    /// With an empty path nothing is saved. Throws DataError if the file exists and belongs to another run.
    Checkpoint(std::filesystem::path path, std::string fingerprint, double everySeconds);

    /// The passes that were read from the file, followed by those added since.
    std::vector<Progress>& passes() { return passes_; }

    /// Throws DataError if it cannot be written.
    void saveIfDue();
    void remove() const;

private:
    std::filesystem::path path_;
    std::string fingerprint_;
    std::chrono::duration<double> interval_;
    std::chrono::steady_clock::time_point saved_ = std::chrono::steady_clock::now();
    std::vector<Progress> passes_;
};

} // namespace stipple
