#pragma once

// Stipple's estimators as a library. Statistics, models and options have the names that stipple-cli gives
// them, without the dashes. Every function throws Failure and nothing else, and may be called from several
// threads at once. What is here is only ever added to: structs keep their members, and functions get no
// overloads.

#include <functional>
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

/// Thrown by work that was cancelled.
class STIPPLE_API Stopped : public Failure {
public:
    using Failure::Failure;
};

/// Lets any thread stop the work that was given a copy of it.
class STIPPLE_API Cancellation {
public:
    Cancellation();
    void cancel() const noexcept;

    struct State;
    const State& state() const noexcept { return *state_; }

private:
    std::shared_ptr<State> state_;
};

/// Controls long work: its cancellation, its reports of progress and its threads.
struct Control {
    /// Is called with the name of the stage and the share of it that is done, on any thread but never on two
    /// at once.
    std::function<void(const std::string& stage, double done)> progress = {};
    Cancellation cancellation = {};
    /// The most threads to use, or 0 for all. It changes no result, and limits no other work.
    int threads = 0;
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

struct Column {
    std::string name;
    std::string label;
    /// Empty if it has none, or the data do not say.
    std::string unit;
    std::vector<double> values;
};

struct FullAnswer : Answer {
    /// The same columns, in the command line's order.
    std::vector<Column> table;
};

struct OptionInfo {
    std::string name;
    std::string label;
    std::string help;
    /// Empty where the data decide.
    std::string defaultValue;
    std::vector<std::string> choices;
};

struct CatalogueEntry {
    /// One of "statistic", "test", "fit" and "events" for the methods that run() takes, where "events" gives
    /// a row for each event; "model"; "example"; or "options" for the entries "input" and "envelope", which
    /// list the options for reading and for envelopes.
    std::string kind;
    std::string name;
    std::string label;
    std::string help;
    std::vector<OptionInfo> options;
    bool takesEnvelope = false;
};

/// All that the library offers.
STIPPLE_API std::vector<CatalogueEntry> catalogue();

/// Events in memory. Each vector that is not empty has an entry for every event.
struct EventData {
    std::vector<double> x;
    std::vector<double> y;
    /// The times; empty for a pattern of places alone.
    std::vector<double> t = {};
    /// Marks by name. Options such as "type-column", "keep" and "intensity" take them as they take a file's
    /// columns.
    std::map<std::string, std::vector<double>> numberMarks = {};
    std::map<std::string, std::vector<std::string>> textMarks = {};
    /// The rings of the window, as x and y of each vertex. One that lies inside another is a hole. If there
    /// are none, the options give the window.
    std::vector<std::vector<std::pair<double, double>>> window = {};
};

/// Events with their window and period. Immutable, and cheap to copy.
class STIPPLE_API PointPattern {
public:
    // The options are the input flags, such as "window" and "time-range".
    static PointPattern fromFile(const std::string& path, const Options& input = {});
    static PointPattern fromExample(const std::string& name, const Options& input = {});
    static PointPattern fromCoordinates(const std::vector<double>& x, const std::vector<double>& y,
                                        const std::vector<double>& t, const Options& input = {});

    static PointPattern fromData(const EventData& data, const Options& input = {},
                                 const Control& control = {});
    /// As fromFile().
    static PointPattern load(const std::string& path, const Options& input = {}, const Control& control = {});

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

    // Like the three functions above, but with a Control. run() takes any method of the catalogue.
    FullAnswer run(const std::string& method, const Options& options = {}, const Control& control = {}) const;
    FullAnswer runEnvelope(const std::string& statistic, const Options& options = {},
                           const Control& control = {}) const;
    PointPattern runSimulation(const std::string& model, const Options& options = {},
                               unsigned long long seed = 1, const Control& control = {}) const;

private:
    struct Data;
    explicit PointPattern(std::shared_ptr<const Data> data);

    std::shared_ptr<const Data> data_;
};

} // namespace stipple
