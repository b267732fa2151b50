#pragma once

#include "core/simulators/realisation.h"

namespace stipple {

/// Matérn's second hard-core process: of two Poisson points within the distance, the younger goes, even if
/// the older goes too.
struct MaternHardCore {
    /// The intensity of the Poisson points before any are removed, per area.
    double proposals;
    double distance;

    double intensity() const;
    double pairCorrelation(double r) const;
    /// Times are uniform, and play no part in the model.
    Realisation simulate(const Stage& stage) const;
};

/// Each place is uniform over what the earlier ones leave free. Times are uniform, and have no part in it.
/// Throws SettingError if there is no room for so many.
Realisation simulateSequentialInhibition(const Stage& stage, std::size_t count, double distance);

} // namespace stipple
