#pragma once

#include "core/methods/intensity/intensity_model.h"

#include <memory>

namespace stipple {

/// A function of place and time that the user gave.
struct Field {
    using Function = std::function<double(Point, double)>;

    std::string key;
    /// Makes a copy for one thread.
    std::function<Function()> function;
    /// Moves places into the function's coordinates.
    std::function<void(std::span<Point>)> convert = [](std::span<Point> /*places*/) {};
    /// It is smooth within each of so many equal parts of the period.
    int panels = 32;
    /// Its integral over the window at a time, if there is a better way to compute that than quadrature.
    std::function<double(double)> windowIntegral = {};
};

/// The field as an intensity, with its integrals as margins, and scaled if the request says so.
std::unique_ptr<IntensityModel> fieldIntensity(const Request& request, Field field);

} // namespace stipple
