#include "core/inference/rungs.h"

#include "core/base/text.h"

namespace stipple {
namespace {

constexpr double fewestPairsInRung = 10;
constexpr std::size_t fewestRungs = 3;

std::vector<double> spokenSeconds(bool wholeMonths) {
    std::vector<double> seconds;
    const auto add = [&](double unit, const std::vector<double>& counts) {
        std::ranges::transform(counts, std::back_inserter(seconds),
                               [&](double count) { return count * unit; });
    };
    if (wholeMonths) {
        add(secondsPerMonth, {1, 2, 3, 6});
    } else {
        add(1, {1, 2, 5, 10, 30});
        add(60, {1, 2, 5, 10, 30});
        add(3600, {1, 2, 6, 12});
        add(secondsPerDay, {1, 2, 4, 7, 14, 30, 60, 90, 180});
    }
    add(secondsPerYear, roundNumbers({1, 1e4}));
    return seconds;
}

} // namespace

std::vector<double> roundNumbers(Interval range) {
    std::vector<double> numbers;
    for (auto power = int(std::floor(std::log10(range.low)));; ++power) {
        for (const char* digit : {"1e", "2e", "5e"}) { // by way of text, 0.05 is the same as a user's 0.05
            const double number = parseNumber(digit + std::to_string(power)).value_or(HUGE_VAL);
            if (number >= range.low) {
                numbers.push_back(number);
            }
            if (number >= range.high) {
                return numbers;
            }
        }
    }
}

std::vector<double> roundDelays(const Pattern& pattern) {
    const double length = pattern.period().length();
    std::vector<double> delays{0};
    if (const std::optional<Calendar>& calendar = pattern.units().calendar) {
        for (const double seconds : spokenSeconds(calendar->evenMonths)) {
            if (delays.back() < length) {
                delays.push_back(seconds / calendar->secondsPerUnit);
            }
        }
    } else {
        std::ranges::copy(roundNumbers({1e-8 * length, length}), std::back_inserter(delays));
    }
    return delays;
}

bool RungChooser::consider(double pairs) {
    if (lastPairs_ >= allPairs_ || (chosen_.size() >= fewestRungs && pairs > allPairs_ / 8)) {
        return false;
    }
    if (pairs >= fewestPairsInRung && pairs > lastPairs_) {
        chosen_.push_back(considered_);
        lastPairs_ = pairs;
    }
    ++considered_;
    return true;
}

} // namespace stipple
