#pragma once

// Stipple's estimators as a library. Statistics, models and options have the names that stipple-cli gives
// them, without the dashes. Every function throws Failure for bad data or options, and may be called from
// several threads at once.

#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#if defined(__GNUC__)
#define STIPPLE_API __attribute__((visibility("default")))
#else
#define STIPPLE_API
#endif

namespace stipple {

/// Values as they would be typed, such as {{"r", "5:40:8"}, {"correction", "translate"}}.
using Options = std::map<std::string, std::string>;

/// Its message names the cause, the cure, and the option at fault if there is one.
class STIPPLE_API Failure : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct Answer {
    /// The columns of the command line's table, all of one length, with NaN where a value is undefined.
    std::map<std::string, std::vector<double>> columns;
    /// Single numbers, such as "p_value" or "sigma".
    std::map<std::string, double> figures;
    /// With every default filled in.
    Options options;
    /// What it shows, in plain words.
    std::string reading;
    std::vector<std::string> warnings;
};

/// Events with their window and period. Immutable, and cheap to copy.
class STIPPLE_API PointPattern {
public:
    // The options are the input flags, such as "window" and "time-range".
    static PointPattern fromFile(const std::string& path, const Options& input = {});
    static PointPattern fromExample(const std::string& name, const Options& input = {});
    static PointPattern fromCoordinates(const std::vector<double>& x, const std::vector<double>& y,
                                        const std::vector<double>& t, const Options& input = {});

    /// The columns "x", "y" and "t" as they are worked with, in order of time, and "event", each one's data
    /// row from 1; the figures "events", "area" and "duration"; and the warnings from reading.
    Answer events() const;

    /// A statistic, a test in one number, or a fit. A local statistic gives the mean of all events.
    Answer estimate(const std::string& name, const Options& options = {}) const;
    /// The options may also be those of the envelope, such as "null" and "simulations".
    Answer envelope(const std::string& statistic, const Options& options = {}) const;
    /// In this pattern's window and period.
    PointPattern simulate(const std::string& model, const Options& options = {},
                          unsigned long long seed = 1) const;

private:
    struct Data;
    explicit PointPattern(std::shared_ptr<const Data> data);

    std::shared_ptr<const Data> data_;
};

} // namespace stipple
