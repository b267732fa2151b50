#include "core/pairs/kernel.h"

#include <cmath>
#include <numbers>

namespace stipple {
namespace {

/// The integral of (1 - z²)^power from 0 to z, by the reduction formula.
double integralOfPower(int power, double z) {
    double integral = z;
    double term = z;
    for (int p = 1; p <= power; ++p) {
        term *= 1 - z * z;
        integral = (term + 2 * p * integral) / (2 * p + 1);
    }
    return integral;
}

} // namespace

Kernel::Kernel(int order, double bandwidth)
    : order_(order), bandwidth_(bandwidth),
      peak_(isStep() ? 1
                     : 1 / (bandwidth * (isGaussian() ? std::sqrt(2 * std::numbers::pi)
                                                      : 2 * integralOfPower(order / 2, 1)))) {}

std::optional<Kernel> Kernel::named(std::string_view name) {
    if (name == gaussian().name()) {
        return gaussian();
    }
    for (int order = 0; order <= highestOrder; order += 2) {
        if (name == ofOrder(order).name() || name == "order:" + std::to_string(order)) {
            return ofOrder(order);
        }
    }
    return std::nullopt;
}

std::string Kernel::name() const {
    switch (order_) {
    case gaussianOrder:
        return "gaussian";
    case 0:
        return "box";
    case 2:
        return "epanechnikov";
    case 4:
        return "biweight";
    default:
        return "order:" + std::to_string(order_);
    }
}

double Kernel::operator()(double x) const {
    if (isStep()) {
        return x <= 0 ? 1 : 0;
    }
    const double z = x / bandwidth_;
    if (isGaussian()) {
        return peak_ * std::exp(-z * z / 2);
    }
    if (std::abs(x) > bandwidth_) {
        return 0;
    }
    double value = peak_;
    for (int k = 0; k < order_; k += 2) {
        value *= 1 - z * z;
    }
    return value;
}

double Kernel::massBelow(double x) const {
    const double z = x / bandwidth_;
    if (isGaussian()) {
        return std::erfc(-z / std::numbers::sqrt2) / 2;
    }
    if (std::abs(z) >= 1) {
        return z > 0 ? 1 : 0;
    }
    return 0.5 + peak_ * bandwidth_ * integralOfPower(order_ / 2, z);
}

double Kernel::roughness() const {
    return isGaussian() ? peak_ / std::numbers::sqrt2
                        : peak_ * peak_ * bandwidth_ * 2 * integralOfPower(order_, 1);
}

double Kernel::variance() const {
    return bandwidth_ * bandwidth_ / (isGaussian() ? 1 : order_ + 3);
}

} // namespace stipple
