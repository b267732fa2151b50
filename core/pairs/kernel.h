#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>

namespace stipple {

/// A smoothing kernel with its bandwidth h: the Gaussian, with standard deviation h, or a member of the
/// family (1 - x²)^(k/2) of even order k, with half-width h.
class Kernel {
public:
    static constexpr int highestOrder = 14;

    static Kernel ofOrder(int order, double bandwidth = 1) { return {order, bandwidth}; }
    static Kernel box(double bandwidth = 1) { return ofOrder(0, bandwidth); }
    static Kernel epanechnikov(double bandwidth = 1) { return ofOrder(2, bandwidth); }
    static Kernel gaussian(double bandwidth = 1) { return {gaussianOrder, bandwidth}; }

    /// 1 up to zero and 0 beyond, which makes a kernel sum a cumulative count. It has no name, bandwidth or
    /// moments.
    static Kernel step() { return {stepOrder, 0}; }

    /// From "box", "epanechnikov", "biweight", "gaussian" or "order:K".
    static std::optional<Kernel> named(std::string_view name);
    std::string name() const;

    Kernel withBandwidth(double bandwidth) const { return {order_, bandwidth}; }

    bool isGaussian() const { return order_ == gaussianOrder; }
    bool isBox() const { return order_ == 0; }
    bool isStep() const { return order_ == stepOrder; }
    /// Negative for the Gaussian and the step.
    int order() const { return order_; }
    double bandwidth() const { return bandwidth_; }

    /// A Gaussian that the engine may approximate more coarsely: within a thousandth of its peak, and without
    /// bias.
    Kernel roughened() const {
        Kernel rough = *this;
        rough.rough_ = true;
        return rough;
    }
    /// How many powers of a lag the engine sums for it. On a piece one bandwidth wide, 12 fit the Gaussian to
    /// 1e-11 of its peak.
    int terms() const { return !isGaussian() ? std::max(order(), 0) + 1 : rough_ ? 4 : 12; }

    /// The half-width of the support, or for the Gaussian that beyond which its tail does not matter.
    double reach() const { return isGaussian() ? 8 * bandwidth_ : bandwidth_; }

    /// The support includes its ends.
    double operator()(double x) const;
    /// The integral from minus infinity to x.
    double massBelow(double x) const;
    /// The integral of the square.
    double roughness() const;
    double variance() const;

private:
    static constexpr int gaussianOrder = -1;
    static constexpr int stepOrder = -2;
    Kernel(int order, double bandwidth);

    int order_;
    double bandwidth_;
    double peak_;
    bool rough_ = false;
};

} // namespace stipple
