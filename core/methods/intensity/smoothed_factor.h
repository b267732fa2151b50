#pragma once

#include "core/analysis/method.h"
#include "core/estimators/kernel_intensity.h"
#include "core/simulators/random_stream.h"

namespace stipple {

/// A kernel estimate of the intensity along one variable of the request's events. It chooses its bandwidth,
/// and keeps its work in the pattern's cache.
class SmoothedFactor {
public:
    enum class Variable { Place, Time, LogTime };

    /// Throws SettingError for a bandwidth that cannot be used.
    SmoothedFactor(const Request& request, Variable variable);

    std::string key() const;
    std::vector<double> atEvents() const;
    std::vector<double> at(std::span<const Point> places) const;
    std::vector<double> at(std::span<const double> times) const;
    /// Whether draws from a bump often enough fall in the window or period.
    bool canDraw() const { return bandwidth_ <= range_.high; }
    Point drawPlace(RandomStream& random) const;
    double drawTime(RandomStream& random) const;
    void describe(Outcome& outcome, bool allMarks) const;

private:
    /// Likelihood cross-validation uses no more events than this.
    static constexpr std::size_t largestSample = 3000;

    const Parameter& parameter() const;
    bool isOnSphere() const;
    double scottRule() const;
    int dimensions() const { return variable_ == Variable::Place ? 2 : 1; }
    /// The time, or the logarithm of how long after the origin it is.
    double scaled(double time) const {
        return variable_ == Variable::LogTime ? std::log(std::max(time - origin_, 0.0)) : time;
    }
    double slopeAt(double time) const { return variable_ == Variable::LogTime ? 1 / (time - origin_) : 1; }
    std::vector<double> scaledTimes(std::span<const Event> events) const;
    KernelIntensity fit(std::span<const Event> events, double bandwidth) const;
    std::shared_ptr<const KernelIntensity> fitted() const;
    double selected(const std::string& selector) const;

    const Request& request_;
    Variable variable_;
    BumpShape shape_;
    bool leaveOut_;
    bool binned_;
    double origin_ = 0;
    double scott_ = 0;
    Interval range_;
    double bandwidth_ = 0;
};

} // namespace stipple
