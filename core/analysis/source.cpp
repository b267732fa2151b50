#include "core/analysis/source.h"

#include <stdexcept>

namespace stipple {

void Source::set(const std::string& name, const std::string& value) {
    if (name == "window") {
        setWindow({value});
        return;
    }
    if (name == "window-box" || name == "window-fit") {
        setWindow({});
        window.reset();
    }
    if (value.empty()) {
        settings.erase(name);
    } else {
        settings[name] = value;
    }
}

void Source::setWindow(InputFile file) {
    window = std::move(file);
    settings.erase("window-box");
    settings.erase("window-fit");
}

const std::vector<Parameter>& inputParameters() {
    static const std::vector<Parameter> all{
        {.name = "window",
         .label = "Window",
         .help = "A file with the region in which events were observed."},
        {.name = "window-box", .label = "Box", .help = "A rectangular window, as X0,Y0,X1,Y1."},
        {.name = "window-fit",
         .label = "Fitted window",
         .kind = Parameter::Kind::Choice,
         .help = "Guess the window from the places. Without any window, Ripley-Rasson is fitted.",
         .choices = {{"ripley-rasson", "Ripley-Rasson"}, {"hull", "Convex hull"}, {"box", "Bounding box"}}},
        {.name = "time-range",
         .label = "Period",
         .help = "When observation began and ended, as A,B. By default the range of the times."},
        {.name = "x", .label = "x", .help = "The column of x coordinates, by name or by number from 1."},
        {.name = "y", .label = "y", .help = "The column of y coordinates, by name or by number from 1."},
        {.name = "time", .label = "Time", .help = "The column of times, by name or by number from 1."},
        {.name = "length-unit", .label = "Length unit", .help = "The unit of the coordinates, for labels."},
        {.name = "time-unit", .label = "Time unit", .help = "The unit of the times, for labels."},
    };
    return all;
}

const Parameter& inputParameter(std::string_view name) {
    for (const Parameter& parameter : inputParameters()) {
        if (parameter.name == name) {
            return parameter;
        }
    }
    throw std::logic_error("no input parameter " + std::string(name));
}

} // namespace stipple
