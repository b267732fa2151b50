#pragma once

#include "core/analysis/statistic.h"
#include "core/pairs/kernel_sums.h"

namespace stipple {

/// The three settings of one axis, Dimension::Length or Dimension::Time.
struct AxisParameters {
    Parameter lags;
    Parameter kernel;
    Parameter bandwidth;
};

const AxisParameters& axisParameters(Dimension dimension);

/// One axis of a request, with its defaults worked out from the data and its settings checked.
class LagPlan {
public:
    /// Throws SettingError for a kernel, bandwidth or lags that cannot be used.
    LagPlan(const Request& request, Dimension dimension);

    const Smoothing& smoothing() const { return smoothing_; }

    /// How far pairs must be binned to serve any position of the slider.
    double sliderReach() const;

    /// Fills in this axis of the result, with the settings used and any warnings.
    void describe(Result& result) const;

private:
    void chooseBandwidth(const Request& request);
    void checkGivenLags();
    void warnOfAliasing();
    std::string defaultLags(double bandwidth) const;
    std::string extentText() const;

    bool space_;
    const AxisParameters& parameters_;
    std::string unit_;
    double extent_;  // the window's diameter, or the period's length
    double quarter_; // where default lags end
    Smoothing smoothing_;
    BandwidthScale scale_;
    bool lagsGiven_ = false;
    std::string lagsText_;
    std::vector<std::string> warnings_;
};

} // namespace stipple
