#include "core/methods/models/simulated_dataset.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/io/readers/outline_reader.h"

#include <sstream>

namespace stipple {
namespace {

/// Events at the window's corners and the period's ends, so that both are read as they would be beside real
/// ones.
void addPlaceholders(Source& source, const Task& task) {
    if (!source.get("window-fit").empty()) {
        throw SettingError(
            "window-fit",
            "There are no events to fit a study area to. Give a study area, or a file of events.");
    }
    source.settings.erase("geometry");
    Ring corners;
    if (source.window) {
        source.outline = std::make_shared<const Outline>(readOutline(*source.window, task));
        corners = source.outline->polygonsOf(source.get("window-features")).front().outer;
        source.settings.emplace("crs", source.outline->crs.empty() ? "planar" : source.outline->crs);
    } else {
        source.settings.emplace("window-box", "0,0,1,1");
        const std::vector<double> box = inputParameter("window-box").numbersIn(source.settings, 4);
        corners = {{box[0], box[1]}, {box[2], box[3]}};
    }
    source.settings.emplace("time-range", "0,1");
    const std::string period = source.get("time-range");
    const std::vector<std::string_view> ends = split(period, ',');
    const bool numbers =
        std::ranges::any_of(ends, [](std::string_view end) { return parseNumber(end).has_value(); });
    std::string csv = "x,y,t\n";
    for (std::size_t k = 0; k < corners.size(); ++k) {
        // The two dates have different days of the month, or they would be taken for months.
        csv += exactText(corners[k].x) + "," + exactText(corners[k].y) +
               (numbers  ? ",0\n"
                : k == 0 ? ",2000-01-01\n"
                         : ",2000-01-02 12:00\n");
    }
    source.events = InputFile::inMemory("the window", csv);
    source.settings.insert({{"x", "1"},
                            {"y", "2"},
                            {"time", "3"},
                            {"time-format", numbers ? "number" : "date"},
                            {"decimal-mark", "point"}});
}

std::string headerOf(const Simulation& simulation, const SimulatedColumns& columns) {
    return std::string(simulation.recipe.frame->pattern().hasTimes() ? "x,y,t" : "x,y") +
           (columns.replicate ? ",replicate" : "") + (columns.cluster ? ",cluster" : "") +
           (simulation.realisation.hasMagnitudes ? ",magnitude" : "") +
           (settingOf(simulation.settings, "typing").empty() ? "" : ",type");
}

std::vector<std::size_t> timeColumnsIn(const Pattern& frame) {
    return frame.hasTimes() ? std::vector<std::size_t>{2} : std::vector<std::size_t>();
}

} // namespace

std::shared_ptr<const PatternCache> loadModelFrame(Source source, const Task& task) {
    const bool hasEvents = !source.events.path.empty();
    if (!hasEvents) {
        addPlaceholders(source, task);
    }
    const std::shared_ptr<const PatternCache> cache =
        (hasEvents ? loadDataset(source, task) : loadFrame(source, task)).cache;
    const Pattern& pattern = cache->pattern();

    return hasEvents ? cache
                     : std::make_shared<const PatternCache>(
                           Pattern({}, pattern.window(), pattern.period(), pattern.units()),
                           Provenance{{}, {}, cache->provenance().georeference});
}

std::shared_ptr<const PatternCache> frameFor(const Model& model,
                                             const std::shared_ptr<const PatternCache>& frame, bool timed) {
    const Pattern& like = frame->pattern();
    if (like.suits(model.domain) && (model.domain != Domain::Plane || !like.hasTimes())) {
        return frame;
    }
    Units units = like.units();
    if (model.domain == Domain::Sphere) {
        units.length = units.length == "rad" || metresPer(units.length) ? units.length : "km";
        timed = timed && like.hasTimes();
        return std::make_shared<const PatternCache>(
            Pattern::onSphere({}, sphereRadiusIn(units.length),
                              timed ? std::optional(like.period()) : std::nullopt,
                              timed ? units : Units{units.length, {}}),
            Provenance{{}, {}, std::make_shared<const Georeference>(Georeference::ofGlobe())});
    }
    const Window window = like.isOnSphere() ? Window(Box{{0, 1}, {0, 1}}) : like.window();
    units.length = like.isOnSphere() ? "" : units.length;
    return std::make_shared<const PatternCache>(
        model.domain == Domain::Plane ? Pattern::planar({}, window, {units.length, {}})
                                      : Pattern({}, window, like.period(), units),
        Provenance{{}, {}, like.isOnSphere() ? nullptr : frame->provenance().georeference});
}

void writeEvents(std::ostream& out, const Simulation& simulation, const SimulatedColumns& columns) {
    const PatternCache& frame = *simulation.recipe.frame;
    const std::vector<Event>& events = simulation.realisation.events;
    std::vector<Point> places = placesOf(events);
    if (const std::shared_ptr<const Georeference>& reference = frame.provenance().georeference;
        reference && columns.ownCoordinates) {
        reference->moveInto(reference->source, places);
    }
    const bool timed = frame.pattern().hasTimes();
    if (simulation.recipe.replicate == 0) {
        out << headerOf(simulation, columns) << '\n';
    }
    const std::optional<Calendar>& calendar = frame.pattern().units().calendar;
    const std::string replicate =
        columns.replicate ? "," + std::to_string(simulation.recipe.replicate + 1) : "";
    const bool hasParents = !simulation.realisation.parents.empty();
    const bool clock = settingOf(simulation.settings, "time-values") == "continuous" ||
                       simulation.recipe.model->domain != Domain::SpaceTime;
    const auto timeCell = [&](double time) {
        return "," + (calendar ? isoText(calendar->stampAt(time), clock) : exactText(time));
    };
    const std::vector<std::uint8_t>& types = simulation.realisation.types;
    const std::vector<Realisation::Lineage>& lineage = simulation.realisation.lineage;
    for (std::size_t k = 0; k < events.size(); ++k) {
        const std::uint32_t cluster = lineage.empty() ? events[k].row : lineage[events[k].row].founder;
        out << exactText(places[k].x) << ',' << exactText(places[k].y)
            << (timed ? timeCell(events[k].time) : "") << replicate
            << (columns.cluster ? "," + (hasParents ? std::to_string(cluster + 1) : "") : "")
            << (simulation.realisation.hasMagnitudes ? "," + roundedText(lineage[events[k].row].magnitude, 6)
                                                     : "")
            << (types.empty() ? "" : std::string{',', char('A' + types[k])}) << '\n';
    }
}

Dataset simulatedDataset(const std::shared_ptr<const Simulation>& simulation, const Task& task) {
    const Recipe& recipe = simulation->recipe;
    const Pattern& frame = recipe.frame->pattern();
    std::vector<Event> events = simulation->realisation.events;
    if (events.size() < 2) {
        throw DataError("The simulation gave " + countText(events.size(), "event") +
                        ", and pairs take at least two. Raise the intensity, or try another seed.");
    }
    for (std::size_t k = 0; k < events.size(); ++k) {
        events[k].row = std::uint32_t(k);
    }
    // The source lets it be cropped, coloured and given other windows. The pattern itself needs no reading
    // back.
    std::ostringstream csv;
    writeEvents(csv, *simulation, {false, !simulation->realisation.parents.empty()});
    Dataset dataset;
    Source& source = dataset.source;
    dataset.name = source.title = recipe.model->label + ", seed " + std::to_string(recipe.seed);
    source.events = InputFile::inMemory("simulated.csv", std::move(csv).str());
    if (frame.isOnSphere()) {
        dataset.georeference = Georeference::ofGlobe();
    } else {
        source.window = InputFile::inMemory("The simulation's", wktOf(frame.window().parts(), ""));
    }
    source.simulation = simulation;
    source.simulationFrame = recipe.frame;
    source.readFiles(task);
    dataset.rows.columns = {{0, 1, timeColumnsIn(frame)}};
    std::vector<std::size_t> coordinates = timeColumnsIn(frame);
    coordinates.insert(coordinates.end(), {0, 1});
    dataset.usable = events.size();
    dataset.times = {events.front().time, events.back().time};
    dataset.cache = std::make_shared<const PatternCache>(
        frame.suits(Domain::SpaceTime) ? Pattern(events, frame.window(), frame.period(), frame.units(), task)
                                       : frame.withEvents(events),
        Provenance{source.table, coordinates, recipe.frame->provenance().georeference, simulation->theory},
        recipe.frame->sharedTables());
    source.settings = {{"x", "x"},
                       {"y", "y"},
                       {"time", "t"},
                       {"crs", "planar"},
                       {"time-format", frame.units().calendar ? "date" : "number"},
                       {"length-unit", frame.units().length},
                       {"time-unit", frame.units().time},
                       {"time-range", dataset.periodText(frame.period())}};
    if (!frame.hasTimes()) {
        source.set("time", "none");
        source.set("time-range", "");
    }
    if (frame.isOnSphere()) {
        source.set("geometry", "sphere");
        source.set("crs", "");
    }
    dataset.notes = checkHealth(dataset.pattern(), 0, 0);
    for (const std::string& warning : simulation->realisation.warnings) {
        dataset.notes.push_back({warning});
    }
    return dataset;
}

Recipe recipeOf(const Dataset& dataset, const Task& task) {
    Recipe recipe = dataset.source.simulation->recipe;
    const Pattern& now = dataset.pattern();
    if (!dataset.keepsSimulationFrame()) {
        recipe.frame = std::make_shared<const PatternCache>(
            now.suits(Domain::SpaceTime)
                ? Pattern(recipe.frame->pattern().events(), now.window(), now.period(), now.units(), task)
                : now.withEvents({}),
            recipe.frame->provenance(), dataset.cache->sharedTables());
    }
    return recipe;
}

} // namespace stipple
