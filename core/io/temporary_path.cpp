#include "core/io/temporary_path.h"

#include <algorithm>
#include <array>
#include <csignal>
#include <mutex>
#include <random>
#include <set>
#include <thread>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace stipple {
namespace {

struct TemporaryPaths {
    std::mutex mutex;
    std::set<std::filesystem::path> paths;
};

/// Never destroyed, since a signal may come while the program ends.
TemporaryPaths& temporaryPaths() {
    static auto* const all = new TemporaryPaths;
    return *all;
}

void removeQuietly(const std::filesystem::path& path) {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
}

} // namespace

TemporaryPath::TemporaryPath(const std::filesystem::path& folder, const std::string& ending,
                             const std::function<void(const std::filesystem::path&)>& create) {
    std::random_device random;
    path_ = folder /
            (".stipple-" + std::to_string(std::uniform_int_distribution<std::uint64_t>()(random)) + ending);
    const std::scoped_lock lock(temporaryPaths().mutex);
    create(path_);
    temporaryPaths().paths.insert(path_);
}

TemporaryPath::~TemporaryPath() {
    const std::scoped_lock lock(temporaryPaths().mutex);
    removeQuietly(path_);
    temporaryPaths().paths.erase(path_);
}

void removeTemporaryPathsOnSignals() {
#if __has_include(<unistd.h>)
    // A signal handler may do almost nothing safely, so it wakes a thread through a pipe.
    static std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) {
        return;
    }
    std::thread([] {
        int number = 0;
        while (read(ends[0], &number, sizeof number) != sizeof number) {
        }
        temporaryPaths().mutex.lock(); // for good, so that no more are made
        std::ranges::for_each(temporaryPaths().paths, removeQuietly);
        std::signal(number, SIG_DFL);
        std::raise(number);
    }).detach();
    const auto wake = [](int number) {
        [[maybe_unused]] const auto written = write(ends[1], &number, sizeof number);
    };
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        if (std::signal(number, wake) == SIG_IGN) { // as under nohup
            std::signal(number, SIG_IGN);
        }
    }
#endif
}

} // namespace stipple
