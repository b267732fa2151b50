#pragma once

#include <functional>
#include <ostream>
#include <string>

namespace stipple {

/// Where notes, warnings and progress go: to standard error, or after beQuiet() nowhere.
std::ostream& remarks();
void beQuiet();

/// Whether an output's name is "-", which stands for standard output.
inline bool isStandardOutput(const std::string& name) {
    return name == "-";
}

/// Sends what `print` writes on standard output to the file `out`, whole or not at all, unless that is empty
/// or "-". A summary on standard output takes its place there.
void printTo(const std::string& out, const std::string& summary, const std::function<void()>& print);

/// Writes to a file atomically, or to standard output if the name is empty or "-".
void writeText(const std::string& name, const std::string& text);

} // namespace stipple
