#pragma once

#include "core/simulators/realisation.h"

namespace stipple {

/// How an event gives rise to others, in Hawkes' and Ogata's models. Magnitudes count from the threshold.
struct TriggerKernel {
    /// A law of x = delay / scale, or of x = distance² / scale. The share beyond x is exp(-x), or for a power
    /// law (1 + x)^(1 - exponent).
    struct Law {
        double scale = 1;
        bool isPower = false;
        double exponent = 2;

        /// The share within a value, and how that changes with the logarithms of the scale and of the
        /// exponent less 1.
        struct Share {
            double value;
            double byScale;
            double byExponent;
        };
        Share within(double value) const;
        double quantile(double share) const {
            return scale * (isPower ? std::expm1(std::log1p(-share) / (1 - exponent)) : -std::log1p(-share));
        }
        /// At 0.
        double density() const { return (isPower ? exponent - 1 : 1) / scale; }
    };

    /// The mean offspring of an event at the threshold.
    double productivity = 0;
    Law delay;
    /// The law of the squared distance, also for an event at the threshold.
    Law squaredDistance;
    double alpha = 0;
    double gamma = 0;

    double offspringOf(double magnitude) const { return productivity * std::exp(alpha * magnitude); }
    Law squaredDistanceFrom(double magnitude) const {
        return {squaredDistance.scale * std::exp(gamma * magnitude), squaredDistance.isPower,
                squaredDistance.exponent};
    }
};

/// Gutenberg and Richter's law, cut at a greatest magnitude.
struct MagnitudeLaw {
    /// The b-value times ln 10.
    double rate = 1;
    /// 0 if the events have no magnitudes.
    double greatest = 0;

    double draw(RandomStream& random) const {
        return -std::log1p(random.uniform() * std::expm1(-rate * greatest)) / rate;
    }
};

/// A simulation that grows past this is stopped.
inline constexpr std::size_t mostTriggeredEvents = 2'000'000;

/// The founders and all their descendants, generation by generation. Those that fall outside the window or
/// period are lost with theirs. Each event's row is its own number, under which the realisation has its
/// parent and its lineage. Throws SettingError for `setting` past mostTriggeredEvents.
Realisation simulateTriggering(const Stage& stage, std::vector<Event> founders, const TriggerKernel& kernel,
                               const MagnitudeLaw& magnitudes, const std::string& setting);

/// Adds the direct offspring within the period, wherever they fall, of `times` events like this parent.
void addOffspring(const Event& parent, double magnitude, const TriggerKernel& kernel, Interval period,
                  double times, RandomStream random, std::vector<Event>& offspring);

} // namespace stipple
