#pragma once

// The one scale of a pattern, which lags, bandwidths and thresholds follow.

#include "core/analysis/method.h"
#include "core/inference/multiscale.h"

namespace stipple {

/// The multiscale tests with the settings' "simulations" and "seed". They are remembered, since the overview,
/// every statistic that follows its scale and the fit of outbreaks all ask for them.
std::shared_ptr<const MultiscaleTests> multiscaleOf(const PatternCache& cache, const Settings& settings,
                                                    const Task& task, double blockLength = 0);

enum class InteractionVerdict {
    None,
    Doubtful, ///< it rests on pairs that share their time
    Found
};

/// At the 5% level.
InteractionVerdict verdictOf(const MultiscaleTests& tests);

/// The distance and delay within which events count as close. Both are above 0.
struct PatternScale {
    double distance;
    double delay;
    /// If it is where the data's interaction is strongest, the p-value of the test that found it.
    std::optional<double> foundWith = {};
    /// Whether the scale is the overview's, and the overview's finding is doubtful.
    bool doubtful = false;

    double in(Dimension dimension) const { return dimension == Dimension::Length ? distance : delay; }
    /// As the setting takes it.
    std::string text() const;
};

/// The scale at which interaction was found. If none was, it is a quarter of the range examined, which does
/// not depend on how places and times are paired.
PatternScale suggestedScale(const Pattern& pattern, const MultiscaleTests& tests);

/// "scale": a distance and a delay, or `automaticScale`.
const Parameter& scaleParameter();
inline constexpr const char* automaticScale = "auto";

/// The same for a method that always has a scale.
Parameter automaticScaleParameter();

/// Nothing if the request has none. Throws SettingError, DataError and Cancelled.
std::optional<PatternScale> scaleOf(const Request& request);

/// A sentence, with a leading blank, that refers the reader to the overview. It is empty unless the request's
/// lags follow the overview's scale, and the overview found interaction or is doubtful.
std::string scaleCaveat(const Request& request);

/// "r" or "t", as one threshold within which pairs are close. `byDefault` ends its help.
Parameter thresholdParameter(Dimension dimension, const std::string& byDefault);

} // namespace stipple
