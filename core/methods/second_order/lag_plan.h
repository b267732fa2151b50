#pragma once

#include "core/analysis/method.h"
#include "core/methods/scale/pattern_scale.h"
#include "core/pairs/kernel_sums.h"

namespace stipple {

/// The three settings of one axis, Dimension::Length or Dimension::Time.
struct AxisParameters {
    Parameter lags;
    Parameter kernel;
    Parameter bandwidth;

    std::vector<Parameter> all() const { return {bandwidth, kernel, lags}; }
};

const AxisParameters& axisParameters(Dimension dimension);

/// Where default lags end without a scale: at a quarter of the period, or of the window's shorter side. In a
/// window of thin or separate parts they end earlier, where it overlaps a shifted copy of itself by only a
/// third.
double usualReach(const PatternCache& cache, Dimension dimension, const Task& task);

/// The lags that a request has unless it gives its own.
struct DefaultLags {
    /// Where they end, as a share of usualReach().
    double share = 1;
    int count = 64;
    /// With a scale they end at this multiple of it instead.
    double scales = 4;
    /// Whether they start at the shortest lags, rather than above the bandwidth. With a scale they always do.
    bool fromZero = false;

    /// Lags up to a cylinder that holds this many events at this intensity, if the usual lags would hold
    /// more. With a scale they end at the scale.
    static DefaultLags holding(double events, double intensity, const Request& request, int count = 64);
};

/// One axis of a request, with its defaults worked out from the data and its settings checked.
class LagPlan {
public:
    // These throw SettingError for a kernel, bandwidth or lags that cannot be used.

    static LagPlan smoothed(const Request& request, Dimension dimension, DefaultLags lags = {});
    /// For sums up to each lag.
    static LagPlan cumulative(const Request& request, Dimension dimension, DefaultLags lags = {});

    /// With the same bandwidth and lags.
    LagPlan withKernel(const Kernel& kernel) const {
        LagPlan other = *this;
        other.smoothing_.kernel = kernel.withBandwidth(scale_.used);
        return other;
    }

    const Smoothing& smoothing() const { return smoothing_; }
    const std::vector<double>& lags() const { return smoothing_.lags; }
    const SliderScale& scale() const { return scale_; }

    /// The size of the disc or of the stretch of time within lag k. Rounded times count whole steps.
    double sizeWithin(std::size_t k) const;

    /// The length of the circle at lag k, or the 2 ends of the stretch of time.
    double rimAt(std::size_t k) const;

    /// How far pairs must be binned to serve any position of the slider.
    double sliderReach() const;

    /// Adds this axis to the result, with the settings used and any warnings.
    void describe(Outcome& outcome) const;

private:
    LagPlan(const Request& request, Dimension dimension, const Kernel& kernel, DefaultLags lags);

    void suggestBandwidths(const Request& request);
    void followScale(const std::string& given);
    void chooseBandwidth(const Request& request);
    void checkGivenLags();
    void warnOfAliasing();
    std::string defaultLags(double bandwidth) const;
    std::string lagsFromZero() const;
    std::string extentText() const;

    bool space_;
    const AxisParameters& parameters_;
    std::string unit_;
    double extent_; // the window's diameter, or the period's length
    double sphereRadius_;
    double quarter_;    // where default lags end
    bool narrowWindow_; // its shape has brought that end forward
    std::optional<PatternScale> followed_;
    bool fromZero_;
    Smoothing smoothing_;
    SliderScale scale_;
    int defaultCount_;
    bool lagsGiven_ = false;
    std::string lagsText_;
    std::vector<std::string> warnings_;
};

} // namespace stipple
