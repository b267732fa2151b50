#pragma once

#include "core/simulators/realisation.h"

namespace stipple {

/// How the chances that several earlier events give a proposal become one.
enum class Combination { Min, Max, Product };

/// Such a chance, built up one event at a time.
class CombinedChance {
public:
    explicit CombinedChance(Combination how) : how_(how), value_(how == Combination::Max ? 0 : 1) {}

    void add(double chance, double times = 1) {
        if (how_ == Combination::Product) {
            value_ *= times == 1 ? chance : std::pow(chance, times);
        } else if (times > 0) {
            value_ = how_ == Combination::Min ? std::min(value_, chance) : std::max(value_, chance);
        }
    }

    double value() const { return value_; }
    /// No further event can change it.
    bool settled() const { return value_ == (how_ == Combination::Max ? 1 : 0); }

private:
    Combination how_;
    double value_;
};

/// How earlier places, or earlier times, bear on a new one.
struct Interaction {
    /// The chance of acceptance at a distance, from 0 to 1.
    std::function<double(double)> chance;
    /// Beyond this the chance is constant.
    double reach = HUGE_VAL;
    Combination combination = Combination::Min;
    /// How many of the latest events count.
    std::size_t recent = ~std::size_t(0);
    /// The setting to blame if no room is found, and what to do about it.
    std::string setting = {};
    std::string cure = {};
};

/// θ within δ and 1 beyond for inhibition, and the reverse for contagion.
Interaction stepInteraction(bool inhibition, double delta, double theta);
/// With standard deviation θ/8. Inhibition is 0 within δ and rises to 1 at δ + θ/2; contagion is 1 within δ
/// and then falls.
Interaction gaussianInteraction(bool inhibition, double delta, double theta);

/// Builds the places and the times one at a time, each by its own interaction, and pairs them in order of
/// time. `snap` moves a proposed time to one that is allowed. Throws SettingError if there is no room for
/// them all.
Realisation simulateInteraction(const Stage& stage, std::size_t count, const Interaction& space,
                                const Interaction& time, const std::function<double(double)>& snap,
                                bool distinctTimes);

} // namespace stipple
