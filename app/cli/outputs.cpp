#include "app/cli/outputs.h"

#include "app/cli/processes.h"
#include "app/cli/streams.h"
#include "core/base/error.h"
#include "core/export/exports.h"
#include "core/io/output_file.h"

#include <utility>

namespace stipple {

OutputCheck::OutputCheck(const InputFlags& input, const Settings& settings)
    : inputs_(filesNamedIn(settings)) {
    std::ranges::copy(input.files(), std::back_inserter(inputs_));
}

void OutputCheck::requireFile(const std::string& flag, const std::string& path,
                              const std::vector<std::string>& formats) {
    if (isStandardOutput(path) && flag != "out" && flag != "summary") {
        throw SettingError(flag, "Only --out and --summary can go to standard output. Name a file.");
    }
    if (isStandardOutput(path) && std::exchange(usesStandardOutput_, true)) {
        throw SettingError(
            flag, "--out and --summary cannot both go to standard output. Name a file for one of them.");
    }
    if (path.empty() || isStandardOutput(path) ||
        processes::own() != 0) { // the other processes write nothing
        return;
    }
    requireWritable(path, inputs_, flag);
    if (!formats.empty()) {
        requireFormat(path, formats, flag);
    }
    const auto twin =
        std::ranges::find_if(outputs_, [&](const auto& other) { return isSameFile(path, other.second); });
    if (twin != outputs_.end()) {
        throw SettingError(flag, path + " is also where --" + twin->first +
                                     " goes, and one would replace the other. Give two names.");
    }
    outputs_[flag] = path;
}

void OutputCheck::requireFolder(const std::string& path) const {
    if (isStandardOutput(path)) {
        throw SettingError(
            "out",
            "This command writes several tables, which cannot all go to standard output. Name a folder.");
    }
    if (!path.empty()) {
        std::error_code ignored; // the check says what is wrong
        std::filesystem::create_directories(path, ignored);
        requireWritable(std::filesystem::path(path) / "tables", inputs_, "out");
    }
}

} // namespace stipple
