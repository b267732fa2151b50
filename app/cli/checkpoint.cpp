#include "app/cli/checkpoint.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/source.h"
#include "core/geometry/pattern.h"
#include "core/io/archive.h"
#include "core/io/input_file.h"
#include "core/io/output_file.h"
#include "core/simulators/random_stream.h"

#include <bit>

namespace stipple {

std::string fingerprintOf(const Pattern& pattern, const std::string& command, const Settings& settings) {
    RandomStream hash(0);
    const auto add = [&](std::initializer_list<double> values) {
        for (const double value : values) {
            hash = hash.branch(std::bit_cast<std::uint64_t>(value));
        }
    };
    add({pattern.period().low, pattern.period().high, pattern.area(), pattern.window().perimeter()});
    for (const Event& event : pattern.events()) {
        add({event.place.x, event.place.y, event.time});
    }
    for (const std::filesystem::path& file : filesNamedIn(settings)) {
        std::error_code missing; // which the analysis will report
        add({double(last_write_time(file, missing).time_since_epoch().count())});
    }
    return joined({STIPPLE_VERSION, command, keyOf(settings), std::to_string(hash())}, "\n");
}

Checkpoint::Checkpoint(std::filesystem::path path, std::string fingerprint, double everySeconds)
    : path_(std::move(path)), fingerprint_(std::move(fingerprint)), interval_(everySeconds) {
    if (path_.empty() || !std::filesystem::exists(path_)) {
        return;
    }
    std::optional<Archive> entries = unzipped(readBytes({path_}), path_.string());
    if (!entries || (*entries)["run"] != fingerprint_) {
        throw DataError(path_.string() +
                        " is not a checkpoint of this command with these data, or is "
                        "damaged. Repeat the command that made it, or name another checkpoint file.");
    }
    for (std::string name = "1"; entries->contains(name + ".done");
         name = std::to_string(passes_.size() + 1)) {
        passes_.push_back(
            {std::size_t(std::clamp(parseNumber((*entries)[name + ".done"]).value_or(0), 0.0, 1e15)),
             std::move((*entries)[name + ".state"])});
    }
}

void Checkpoint::saveIfDue() {
    // The first save is made at once, so that a folder that cannot be written is noticed early.
    if (!path_.empty() &&
        (std::chrono::steady_clock::now() - saved_ >= interval_ || !std::filesystem::exists(path_))) {
        Archive entries{{"run", fingerprint_}};
        for (std::size_t k = 0; k < passes_.size(); ++k) {
            entries[std::to_string(k + 1) + ".done"] = std::to_string(passes_[k].done);
            entries[std::to_string(k + 1) + ".state"] = passes_[k].state;
        }
        writeWhole(path_, zipped(entries));
        saved_ = std::chrono::steady_clock::now();
    }
}

void Checkpoint::remove() const {
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
}

} // namespace stipple
