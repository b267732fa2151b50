#include "core/simulators/poisson.h"

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/base/text.h"

namespace stipple {

Thinning::Thinning(const Rate& rate, double offers) : rate_(rate) {
    reserveLarge(kept_, rate.at ? 0 : std::size_t(1.02 * std::min(offers, mostSimulatedEvents)));
}

void Thinning::offer(const Event& candidate, double height) {
    if (!rate_.at) {
        kept_.push_back(candidate);
        return;
    }
    waiting_.push_back(candidate);
    heights_.push_back(height);
    if (waiting_.size() >= std::clamp<std::size_t>(kept_.size(), 2048, 65'536)) {
        judge();
    }
}

void Thinning::judge() {
    const std::vector<double> rates = waiting_.empty() ? std::vector<double>() : rate_.at(waiting_);
    for (std::size_t k = 0; k < rates.size(); ++k) {
        if (heights_[k] < rates[k]) {
            kept_.push_back(waiting_[k]);
        }
    }
    waiting_.clear();
    heights_.clear();
    requireFeasible(double(kept_.size()) / 1.1, 0, rate_.setting);
}

std::vector<Event> Thinning::finish() {
    judge();
    return std::move(kept_);
}

// Draws the points of a unit-rate process in place, time and height, from the lowest height up.
std::vector<Event> poissonEvents(const Box& box, Interval period, const Region& region, const Rate& rate,
                                 RandomStream random, const Task& task) {
    const double volume = box.x.length() * box.y.length() * period.length();
    requireFeasible(0, rate.bound * volume, rate.setting);
    Thinning thinning(rate, rate.bound * volume);
    std::uint32_t number = 0;
    for (double height = random.exponential() / volume; height < rate.bound; ++number) {
        task.check();
        if (const Event candidate{random.within(box), random.within(period), number}; region(candidate)) {
            thinning.offer(candidate, height);
        }
        height += random.exponential() / volume;
    }
    return thinning.finish();
}

std::vector<Event> fixedCount(std::size_t count,
                              const std::function<std::optional<Event>(RandomStream&)>& propose,
                              const Rate& rate, RandomStream random, const std::string& setting,
                              const Task& task) {
    Thinning thinning(rate, double(count));
    for (std::uint64_t tried = 0; thinning.keptSoFar() < count; ++tried) {
        task.check();
        if (tried > 2'000'000 + 2000 * thinning.keptSoFar() || double(tried) > 10 * mostSimulatedEvents) {
            throw SettingError(
                setting,
                "Only " + shareText(thinning.keptSoFar(), count, "event") +
                    " could be placed, because hardly any candidate falls where there is both window and "
                    "intensity. Check that they overlap, and that clusters are smaller than the window.");
        }
        RandomStream own = random.branch(tried);
        if (const std::optional<Event> candidate = propose(own)) {
            thinning.offer(*candidate, rate.bound * own.uniform());
        }
    }
    std::vector<Event> events = thinning.finish();
    events.resize(count);
    return events;
}

Realisation simulatePoisson(const Stage& stage, const Rate& rate, std::optional<std::size_t> count) {
    const Box& box = stage.window.bounds();
    if (rate.draw) {
        RandomStream random = stage.random.branch(0);
        const double mean = count ? 0 : rate.mean * stage.window.area() * stage.period.length();
        requireFeasible(mean, 0, rate.setting);
        std::size_t drawn = 0;
        for (double arrival = random.exponential(); arrival < mean; arrival += random.exponential()) {
            ++drawn;
        }
        return {rate.draw(count.value_or(drawn), stage.random.branch(1))};
    }
    if (!count) {
        requireFeasible(rate.mean * stage.window.area() * stage.period.length(), 0, rate.setting);
        return {poissonEvents(
            box, stage.period, [&](const Event& event) { return stage.contains(event); }, rate, stage.random,
            stage.task)};
    }
    const auto propose = [&](RandomStream& random) {
        const Event event{random.within(box), random.within(stage.period)};
        return stage.contains(event) ? std::optional(event) : std::nullopt;
    };
    return {fixedCount(*count, propose, rate, stage.random, "count", stage.task)};
}

} // namespace stipple
