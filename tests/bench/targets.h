#pragma once

#include <functional>
#include <map>
#include <string>

namespace stipple::bench {

/// The median seconds of each benchmark by its name, and of each of its counters by "name:counter".
using Figures = std::map<std::string, double>;

enum class Bound { AtLeast, AtMost };

/// Declares a figure to print after the run, with the value that it is to reach. It is left out if the
/// benchmarks that it needs were filtered away.
bool addTarget(const std::string& label, Bound bound, double limit,
               std::function<double(const Figures&)> measure);

inline bool addLimit(const std::string& label, double most, const std::string& figure) {
    return addTarget(label, Bound::AtMost, most, [=](const Figures& figures) { return figures.at(figure); });
}

} // namespace stipple::bench
