#pragma once

#include "core/base/event_values.h"
#include "core/geometry/window_tables.h"
#include "core/pairs/kernel_sums.h"
#include "core/pairs/shuffle_loop.h"

#include <atomic>

namespace stipple {

enum class Correction { None, Isotropic, Translate, Border, ModifiedBorder, Ohser, OhserLinear };

/// The sum Σ m·e·κκ/(λᵢλⱼ) over ordered pairs, where e is the weight of an edge correction.
struct PairSum {
    /// If the smoothing in space or in time is absent, the sum is over all lags on that axis, and e has no
    /// factor for it.
    std::optional<Smoothing> space;
    std::optional<Smoothing> time;
    Correction correction = Correction::None;
    /// 1/λ of each event as the first and as the second of a pair, or 0 to leave it out. λ is per unit of
    /// the axes that the sum has.
    EventValues first = EventValues();
    EventValues second = EventValues();
    /// Multiplies by m, if there is one.
    Weigher mark = {};
    /// Counts only later partners, and those at equal times by half. The correction in time then always
    /// leaves out the origins that are too late, and scales up for them: by their number, or as the border
    /// correction does.
    bool forward = false;
    /// Lets isotropic weights come from tables.
    bool tabulated = false;
    /// Whether to leave a density undefined at any distance that no two points of the window have, and a
    /// cumulative sum from that distance on.
    bool mindsGaps = false;

    /// Isotropic weights come from a table of the window that all its patterns share.
    bool shared = false;

    bool hasBorder() const {
        return correction == Correction::Border || correction == Correction::ModifiedBorder;
    }
    /// The same sum with only its weights in space.
    PairSum inSpaceAlone() const {
        return {.space = space, .time = {}, .correction = correction, .tabulated = tabulated};
    }
    /// Whether some origins count at some lags only.
    bool hasLimits() const { return hasBorder() || forward || first.hasZeros(); }
};

/// Splits such a sum into what depends on the pair, for the engine, and what depends on the lags.
class CorrectedPairs {
public:
    CorrectedPairs(const Pattern& pattern, const WindowTables& tables, PairSum sum, Task task = {});

    /// The complete sum. Cells are undefined where the correction is.
    Grid sums() const;

    // The ingredients of the sum, for code that sums in other ways.
    const Pattern& pattern() const { return pattern_; }
    const Task& task() const { return task_; }
    const PairSum& sum() const { return sum_; }
    const Smoothing& space() const { return space_; }
    const Smoothing& time() const { return time_; }
    const PairWeights& weights() const { return weights_; }
    /// The part of the weights that depends on time lags, unless the sum is forward.
    LagWeight lagWeight() const;
    Grid corrected(Grid kernelSums) const;

    /// The largest isotropic weight in space that the sums have met.
    double largestEdgeWeight() const { return largest_; }

private:
    void weighSpace();
    void weighTime();
    void weighIntensity();
    void limitOrigins();
    bool isInGap(double r) const;
    double spaceFactor(double r) const;
    double timeFactor(double t) const;
    Grid borderVolumes() const;

    const Pattern& pattern_;
    const WindowTables& tables_;
    PairSum sum_;
    Task task_;
    Smoothing space_;
    Smoothing time_;
    PairWeights weights_;
    double commonFactor_ = 1;
    std::atomic<double> largest_ = 1;
};

// How far a place or a time is from the boundary, less what rounding may have added.
double depthInSpace(const Pattern& pattern, Point place);
double depthInTime(const Pattern& pattern, double time);

} // namespace stipple
