#include "core/data/source.h"

#include "core/base/text.h"
#include "core/data/covariate.h"
#include "core/geometry/projection.h"
#include "core/io/columns/column_guess.h"
#include "core/io/file_kind.h"
#include "core/io/readers/outline_reader.h"
#include "core/io/readers/population_reader.h"
#include "core/io/readers/table_reader.h"
#include "core/io/text/record_reader.h"

#include <stdexcept>

namespace stipple {

namespace {

/// Nothing unless the settings say.
std::optional<bool> degreesIn(const Source& source) {
    if (source.get("crs").empty()) {
        return std::nullopt;
    }
    const std::optional<Crs> crs = Crs::parse(source.get("crs"));
    return crs && crs->isGeographic();
}

void addPaths(const InputFile& file, std::vector<std::filesystem::path>& paths) {
    if (!file.content && !file.path.empty()) {
        std::ranges::transform(partsOf(file), std::back_inserter(paths), &InputFile::path);
    }
}

std::string ownPeriodText(const Table& table) {
    return table.ownPeriod ? exactText(table.ownPeriod->low) + "," + exactText(table.ownPeriod->high) : "";
}

} // namespace

void Source::set(const Settings& changes) {
    for (const auto& [name, value] : changes) {
        set(name, value);
    }
}

void Source::set(const std::string& name, const std::string& value) {
    if (name == "window") {
        setWindow(InputFile{value});
        return;
    }
    if (name == "population") {
        population = value.empty() ? std::nullopt : std::optional(InputFile{value});
        populationMap.reset();
        return;
    }
    if (name == "window-box" || name == "window-fit" || (name == "geometry" && value == "sphere")) {
        setWindow({});
    }
    if (name == "sheet" && table) { // what came with the last one goes with it
        if (window == events) {
            setWindow({});
        }
        if (get("time-range") == ownPeriodText(*table)) {
            settings.erase("time-range");
        }
    }
    if (name == "sheet" || ((name == "crs" || name == "controls") && !embedded &&
                            extensionOf(mainFileOf(events).path) == ".cas")) {
        table.reset();
    }
    if (value.empty()) {
        settings.erase(name);
    } else {
        settings[name] = value;
    }
}

void Source::setWindow(std::optional<InputFile> file) {
    window = std::move(file);
    outline.reset();
    if (get("geometry") == "sphere") {
        settings.erase("geometry");
    }
    for (const char* name : {"window-box", "window-fit", "window-features"}) {
        settings.erase(name);
    }
}

std::string Source::get(std::string_view name) const {
    const Parameter& parameter = inputParameter(name);
    return parameter.kind == Parameter::Kind::Choice ? parameter.choiceIn(settings)
                                                     : parameter.valueIn(settings);
}

ColumnChoice Source::columnChoice() const {
    return {get("x"), get("y"), table && table->hasNoTimes && get("time").empty() ? "none" : get("time"),
            degreesIn(*this)};
}

bool Source::hasControlFile() const {
    return !embedded && extensionOf(mainFileOf(events).path) == ".cas" && fileBeside(events, ".ctl");
}

std::vector<std::filesystem::path> Source::files() const {
    std::vector<std::filesystem::path> paths;
    addPaths(events, paths);
    for (const std::optional<InputFile>& other : {window, population}) {
        if (other) {
            addPaths(*other, paths);
        }
    }
    return paths;
}

std::vector<std::filesystem::path> filesNamedIn(const Settings& settings) {
    std::vector<std::filesystem::path> paths;
    for (const auto& [name, value] : settings) {
        for (const std::string& item : covariatesIn(name == "covariates" ? value : "")) {
            addPaths({CovariateSource::of(item).path}, paths);
        }
        if (value.starts_with("raster:") || ((value.starts_with("model:") || value.starts_with("fit:")) &&
                                             value.find(":{") != value.find(':'))) {
            addPaths({trimmed(std::string_view(value).substr(value.find(':') + 1))}, paths);
        }
    }
    return paths;
}

std::string versionOfFilesIn(const Settings& settings) {
    std::string version;
    for (const std::filesystem::path& file : filesNamedIn(settings)) {
        std::error_code missing; // which reading it will report
        version += " " + std::to_string(last_write_time(file, missing).time_since_epoch().count());
    }
    return version;
}

void Source::readFiles(const Task& task) {
    if (!table) {
        table = std::make_shared<const Table>(
            readTable(events, {get("sheet"), degreesIn(*this), get("controls") == "include"}, task));
        if (table->ownWindow && !givesWindow() && get("window-fit").empty() && get("geometry") != "sphere") {
            window = events;
        }
        if (table->ownPeriod && get("time-range").empty()) {
            set("time-range", ownPeriodText(*table));
        }
    }
    if (window == events && !outline) {
        outline = table->ownWindow;
    }
    if (window && !outline) {
        outline = std::make_shared<const Outline>(readOutline(*window, task));
    }
    if (population && !populationMap) {
        populationMap = std::make_shared<const PopulationMap>(readPopulation(*population, task));
    }
}

const std::vector<Parameter>& inputParameters() {
    using Kind = Parameter::Kind;
    static const std::vector<Parameter> all{
        {.name = "window",
         .label = "Study area",
         .help = "A file with the region in which events were observed."},
        {.name = "window-features",
         .label = "Parts of the study area",
         .help = "Which polygons of the study area file to use, by number or by any attribute's value, with "
                 "commas between. By default all."},
        {.name = "window-box",
         .label = "Box",
         .help = "A rectangular study area in the events' own coordinates, as X0,Y0,X1,Y1."},
        {.name = "window-fit",
         .label = "Fitted study area",
         .kind = Kind::Choice,
         .help = "Guess the study area from the places. Without any study area, Ripley-Rasson is fitted.",
         .choices = {{"ripley-rasson", "Ripley-Rasson"}, {"hull", "Convex hull"}, {"box", "Bounding box"}}},
        {.name = "reach",
         .label = "Reach of distances",
         .kind = Kind::Choice,
         .help = "How far the default distances reach. By the shape, they are shortened for a study area of "
                 "thin or separate parts, and estimates are undefined at distances that do not occur in it. "
                 "By the bounds, only its bounding box counts, as in projects of format 1.",
         .choices = {{"shape", "By the study area's shape"}, {"bounds", "By its bounds"}}},
        {.name = "time-range",
         .label = "Period",
         .help = "When observation began and ended, as A,B in numbers or dates. By default the range of the "
                 "times.",
         .needsTimes = true},
        {.name = "sheet",
         .label = "Sheet or layer",
         .help = "The workbook's sheet, the GIS file's layer or the R file's object, by name or by number "
                 "from 1."},
        {.name = "x",
         .label = "x or longitude",
         .help = "The column of x coordinates or longitudes, by name or by number from 1."},
        {.name = "y",
         .label = "y or latitude",
         .help = "The column of y coordinates or latitudes, by name or by number from 1."},
        {.name = "time",
         .label = "Time",
         .help = "The column of times; or several with commas, for a date and a clock time or year, month, "
                 "day and so on; or none.",
         .needsTimes = true},
        {.name = "time-format",
         .label = "Time format",
         .kind = Kind::Choice,
         .help = "How the times are written. By default this is guessed from the column.",
         .choices = {{"number", "Plain numbers"},
                     {"date", "Dates or years"},
                     {"serial", "Spreadsheet serials"},
                     {"epoch-seconds", "Unix seconds"},
                     {"epoch-milliseconds", "Unix milliseconds"}},
         .needsTimes = true},
        {.name = "date-order",
         .label = "Date order",
         .kind = Kind::Choice,
         .help = "How to read dates like 01/02/2020. Needed only where the column does not show it.",
         .choices = {{"day-first", "Day first"},
                     {"month-first", "Month first"},
                     {"year-first", "Year first"}}},
        {.name = "decimal-mark",
         .label = "Decimal mark",
         .kind = Kind::Choice,
         .help = "How to read numbers like 1,234. Needed only where the file does not show it.",
         .choices = {{"point", "Point"}, {"comma", "Comma"}}},
        {.name = "crs",
         .label = "Coordinate system",
         .help = "The events' coordinate system, such as EPSG:4326 for longitude and latitude; or planar, to "
                 "use the "
                 "numbers as they stand."},
        {.name = "geometry",
         .label = "Geometry",
         .kind = Kind::Choice,
         .help = "A flat map, or the whole sphere with great-circle distances. By default the sphere serves "
                 "world-wide places that have no study area.",
         .choices = {{"plane", "Flat map"}, {"sphere", "Globe"}}},
        {.name = "length-unit",
         .label = "Length unit",
         .help = "For georeferenced places km (the default), m, mi, nmi or ft, and on the sphere rad too. "
                 "For plain x and y, a label."},
        {.name = "time-unit",
         .label = "Time unit",
         .help = "For dates days (the default), seconds, minutes, hours, weeks, months or years. For plain "
                 "numbers, a label.",
         .needsTimes = true},
        {.name = "count-column",
         .label = "Count",
         .kind = Kind::Column,
         .help =
             "The column that says how many events each row stands for, or none. By default each is one."},
        {.name = "controls",
         .label = "SaTScan's controls",
         .kind = Kind::Choice,
         .help = "Whether the controls in a .ctl file beside a .cas file become events too, of the type "
                 "\"control\". By default only the commands that compare with controls include them.",
         .choices = {{"include", "Include"}, {"leave-out", "Leave out"}}},
        {.name = "population",
         .label = "Population",
         .help = "A file with the population at risk: a raster of people per pixel, or polygons or points "
                 "with a column of counts."},
        {.name = "population-column",
         .label = "Column of the population",
         .help = "The column with the number of people. It is in the population file, or if there is none, "
                 "in the events' file."},
        {.name = "keep",
         .label = "Keep only",
         .help = "Use only the rows with COLUMN=A,B or COLUMN=LOW..HIGH. May be repeated."},
        {.name = "filter",
         .label = "Filter",
         .help = "Like keep, but the study area and period stay those of all the rows. May be repeated."},
        {.name = "duplicates",
         .label = "Duplicates",
         .kind = Kind::Choice,
         .help = "What to do with rows that repeat an earlier place and time.",
         .fallback = "keep",
         .choices = {{"keep", "Keep"}, {"remove", "Remove"}}},
        {.name = "unknown-places",
         .label = "Codes for unknown places",
         .kind = Kind::Choice,
         .help = "What to do with rows whose place is a code such as 0, 0 or -999, far from all the others.",
         .fallback = "skip",
         .choices = {{"skip", "Skip"}, {"keep", "Use as places"}}},
        {.name = "jitter-space",
         .label = "Jitter in space",
         .kind = Kind::Number,
         .help = "Move each event to a random place within this distance, staying in the study area.",
         .dimension = Dimension::Length,
         .fallback = "0",
         .range = {0, 1e15}},
        {.name = "jitter-time",
         .label = "Jitter in time",
         .kind = Kind::Number,
         .help = "Spread each time at random over a stretch of this length, staying in a given period.",
         .dimension = Dimension::Time,
         .fallback = "0",
         .range = {0, 1e15}},
        {.name = "jitter-seed",
         .label = "Jitter seed",
         .kind = Kind::Number,
         .help = "The same seed gives the same jitter.",
         .fallback = "1",
         .range = {0, 1e9}},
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
