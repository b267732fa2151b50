#include "core/analysis/dataset.h"

#include "core/analysis/examples.h"
#include "core/analysis/study.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/delimited.h"
#include "core/io/event_reader.h"
#include "core/io/window_reader.h"

namespace stipple {
namespace {

Window windowOf(const Source& source, std::span<const Event> events, std::vector<std::string>& warnings,
                const Task& task) {
    if (source.window) {
        return readWindow(*source.window, task);
    }
    if (const Parameter& box = inputParameter("window-box"); !box.valueIn(source.settings).empty()) {
        const std::vector<double> corners = box.numbersIn(source.settings, 4);
        if (!(corners[0] < corners[2] && corners[1] < corners[3])) {
            throw SettingError(box.name,
                               "The box has no area. Give X0,Y0,X1,Y1 with X0 below X1 and Y0 below Y1.");
        }
        return Window(Box{{corners[0], corners[2]}, {corners[1], corners[3]}});
    }
    std::vector<Point> places;
    for (const Event& event : events) {
        places.push_back(event.place);
    }
    const std::string fit = inputParameter("window-fit").choiceIn(source.settings);
    if (fit.empty()) {
        warnings.emplace_back("No window was given, so a Ripley-Rasson window was fitted to the places.");
    }
    return fitWindow(places, fit == "box" ? WindowFit::Box
                                          : (fit == "hull" ? WindowFit::Hull : WindowFit::RipleyRasson));
}

Interval periodOf(const Source& source, const Interval& times) {
    const Parameter& range = inputParameter("time-range");
    if (range.valueIn(source.settings).empty()) {
        if (times.length() == 0) {
            throw DataError(source.events.name() +
                            ": all events have the same time. Check which column holds the times.");
        }
        return times;
    }
    const std::vector<double> ends = range.numbersIn(source.settings, 2);
    if (!(ends[0] < ends[1])) {
        throw SettingError(range.name, "The period has no length. Give one whose end is after its start.");
    }
    return {ends[0], ends[1]};
}

std::size_t countDuplicates(std::vector<Event> events) {
    std::sort(events.begin(), events.end(), [](const Event& a, const Event& b) {
        return std::tie(a.time, a.place.x, a.place.y) < std::tie(b.time, b.place.x, b.place.y);
    });
    return events.end() - std::unique(events.begin(), events.end());
}

} // namespace

const Pattern& Dataset::pattern() const {
    return study->pattern();
}

Dataset loadDataset(const Source& source, const Task& task) {
    const Settings& settings = source.settings;
    const Table table = readDelimited(source.events, task);
    EventRows read =
        readEvents(table, {settingOf(settings, "x"), settingOf(settings, "y"), settingOf(settings, "time")});
    Dataset dataset;
    dataset.name = source.example.empty() ? source.events.name() : exampleNamed(source.example).title;
    dataset.source = source;
    dataset.rows = table.rows();
    dataset.usable = read.events.size();
    dataset.warnings = read.warnings;
    for (const Event& event : read.events) {
        dataset.times.include(event.time);
    }
    if (dataset.usable < 2) {
        throw DataError(table.source +
                        " has only one event, and pairs take at least two. Choose a file with more.");
    }
    dataset.duplicates = countDuplicates(read.events);
    const Interval period = periodOf(source, dataset.times);
    const Window window = windowOf(source, read.events, dataset.warnings, task);
    dataset.study = std::make_shared<const Study>(Pattern(
        read.events, window, period, {settingOf(settings, "length-unit"), settingOf(settings, "time-unit")}));
    if (const std::size_t outside = dataset.pattern().outside().size(); outside > 0) {
        dataset.warnings.push_back(
            "Left out, as outside the window or period: " + countText(outside, "event") + ".");
    }
    return dataset;
}

} // namespace stipple
