#pragma once

#include "core/base/task.h"
#include "core/geometry/pattern.h"
#include "core/pairs/kernel.h"

#include <optional>

namespace stipple {

/// The two-stage direct plug-in bandwidths of Wand and Jones for the distances and the time lags of all
/// pairs. One pass serves every kernel.
class PlugIn {
public:
    /// Larger patterns are represented by a seeded subsample of this size.
    static constexpr std::size_t largestSample = 10'000;

    explicit PlugIn(const Pattern& pattern, const Task& task = {});

    /// Nothing if the distances, or the lags, are too few or all alike.
    std::optional<double> spaceBandwidth(const Kernel& kernel) const { return forKernel(space_, kernel); }
    std::optional<double> timeBandwidth(const Kernel& kernel) const { return forKernel(time_, kernel); }

    bool subsampled() const { return subsampled_; }

private:
    static std::optional<double> forKernel(std::optional<double> canonical, const Kernel& kernel);

    std::optional<double> space_;
    std::optional<double> time_;
    bool subsampled_;
};

} // namespace stipple
