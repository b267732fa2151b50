#include "core/base/time_left.h"

#include "core/base/text.h"

#include <cmath>
#include <utility>

namespace stipple {
namespace {

std::string durationText(double seconds) {
    const auto whole = [](double value) {
        return roundedText(std::max(value < 20 ? std::round(value) : 5 * std::round(value / 5), 1.0));
    };
    return seconds < 100    ? whole(seconds) + " s"
           : seconds < 7200 ? whole(seconds / 60) + " minutes"
                            : whole(seconds / 3600) + " hours";
}

} // namespace

void TimeLeft::report(std::string_view stage, double done, Clock::time_point now) {
    if (stage != stage_ || done < latest_) {
        stage_ = stage;
        start_ = now;
        first_ = done;
    }
    latest_ = done;
    elapsed_ = std::chrono::duration<double>(now - start_).count();
    seconds_ = elapsed_ >= 1 && done > first_ ? elapsed_ * (1 - done) / (done - first_) : -1;
}

std::string TimeLeft::text() const {
    return seconds_ < 0 ? "" : "about " + durationText(seconds_) + " left";
}

std::string TimeLeft::warning() {
    if (seconds_ < 600 || elapsed_ < 3 || std::exchange(warned_, true)) {
        return {};
    }
    const bool simulates =
        stage_.starts_with("Simulating") || stage_.starts_with("Shuffling") || stage_.starts_with("Testing");
    return "This will take about " + durationText(seconds_) + ". " +
           (simulates ? "The time is proportional to the number of simulations, and 99 are enough for the 5% "
                        "level. Shorter lags or fewer events would also be quicker."
            : stage_.starts_with("Summing")
                ? "Shorter lags would be far quicker, and so would fewer events, or a preview from samples "
                  "of them."
                : "It would be far quicker with fewer events, as from a filter or a shorter period.");
}

} // namespace stipple
