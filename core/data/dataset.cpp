#include "core/data/dataset.h"

#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/io/gis/outline.h"
#include "core/io/table.h"

#include <cmath>

namespace stipple {
namespace {

/// The source with its fitted window and default period fixed at their current values.
Source pinned(const Dataset& dataset, const std::string& label) {
    const Source& own = dataset.source;
    const bool onSphere = dataset.pattern().isOnSphere();
    Source source =
        own.givesWindow() || onSphere ? own : dataset.withWindow(dataset.pattern().window().parts());
    if (onSphere) {
        source.set("geometry", "sphere");
    }
    if (dataset.pattern().hasTimes() && source.get("time-range").empty()) {
        source.set("time-range", dataset.periodText(dataset.pattern().period()));
    }
    source.title = dataset.name + " (" + label + ")";
    return source;
}

Source keeping(const Dataset& dataset, std::span<const Event> events, const std::string& label) {
    Source source = pinned(dataset, label);
    auto kept = std::make_shared<std::vector<bool>>(source.table->rows());
    for (const Event& event : events) {
        (*kept)[event.row] = true;
    }
    source.rows = kept;
    return source;
}

} // namespace

const Pattern& Dataset::pattern() const {
    return cache->pattern();
}

std::vector<std::string> Dataset::warnings() const {
    std::vector<std::string> texts(notes.size());
    std::ranges::transform(notes, texts.begin(), &DataNote::text);
    return texts;
}

bool Dataset::keepsSimulationFrame() const {
    return source.simulationFrame && source.simulationFrame->sharedTables() == cache->sharedTables();
}

Source Dataset::withWindow(std::vector<Polygon> polygons) const {
    if (georeference) {
        forEachRing(polygons, [&](Ring& ring) {
            std::ranges::for_each(ring, [&](Point& vertex) { vertex = georeference->inPlane(vertex); });
        });
    }
    Source changed = source;
    changed.setWindow(
        InputFile::inMemory("Drawn", wktOf(polygons, georeference ? georeference->plane.definition() : "")));
    if (source.get("length-unit") == "rad" && pattern().isOnSphere()) {
        changed.set("length-unit", "");
    }
    // The system may have been known only from the window that this one replaces.
    if (georeference && (source.outline || pattern().isOnSphere()) && source.table->crs.empty() &&
        !rows.columns.degrees && source.get("crs").empty()) {
        changed.set("crs", georeference->source.code());
    }
    return changed;
}

std::string Dataset::periodText(const Interval& period) const {
    const std::optional<Calendar>& calendar = pattern().units().calendar;
    if (!calendar) {
        return exactText(period.low) + "," + exactText(period.high);
    }
    // Dates are written to the millisecond, which must not cut off an event at either end.
    const auto text = [&](double time, double outwards) {
        const double written = calendar->timeOf(std::round(1000 * calendar->stampAt(time)) / 1000);
        return calendar->text(
            (written - time) * outwards >= 0 ? time : time + outwards * 0.001 / calendar->secondsPerUnit);
    };
    return text(period.low, -1) + "," + text(period.high, 1);
}

Source Dataset::cropped() const {
    return keeping(*this, pattern().events(), "cropped");
}

Source Dataset::selected(const Ranks& ranks) const {
    std::vector<Event> events;
    std::ranges::transform(ranks, std::back_inserter(events),
                           [&](std::uint32_t rank) { return pattern().events()[rank]; });
    return keeping(*this, events, std::to_string(ranks.size()) + " selected");
}

Source Dataset::filtered(const std::string& condition) const {
    Source part = source;
    const std::string before = source.get("filter");
    part.set("filter", before.empty() ? condition : before + "\n" + condition);
    return part;
}

} // namespace stipple
