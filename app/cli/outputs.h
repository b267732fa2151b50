#pragma once

#include "app/cli/flags.h"

namespace stipple {

/// Checks a command's outputs before its work begins: none may replace an input or another output, and each
/// must be possible to write.
class OutputCheck {
public:
    /// The settings may name rasters and models.
    explicit OutputCheck(const InputFlags& input, const Settings& settings = {});

    const std::vector<std::filesystem::path>& inputs() const { return inputs_; }
    /// Treats another file as an input, so that no output may replace it.
    void addInput(const std::filesystem::path& path) { inputs_.push_back(path); }

    // The checks do nothing for an empty name. They throw SettingError or DataError.
    /// Any ending will do if there are no `formats`.
    void requireFile(const std::string& flag, const std::string& path,
                     const std::vector<std::string>& formats = {});
    /// The folder is created if it does not exist.
    void requireFolder(const std::string& path) const;

private:
    bool usesStandardOutput_ = false;
    std::vector<std::filesystem::path> inputs_;
    std::map<std::string, std::filesystem::path> outputs_;
};

} // namespace stipple
