#include "core/methods/first_look.h"

#include "core/data/examples.h"
#include "core/data/pattern_cache.h"
#include "core/io/table.h"
#include "core/methods/catalogue.h"
#include "core/methods/scan/scan_methods.h"
#include "core/methods/second_order/bands.h"
#include "core/methods/simulation/null_model.h"
#include "core/methods/types/two_types.h"

namespace stipple {
namespace {

/// The multiscale test of this many events takes a second or two.
constexpr std::size_t mostEventsToAwaitScale = 50'000;

} // namespace

FirstLook firstLookAt(const Dataset& dataset) {
    const Pattern& pattern = dataset.pattern();
    const Source& source = dataset.source;
    FirstLook look{&firstMethodFor(pattern)};
    // Cases with their controls are two patterns, and an overview of both would say nothing about either.
    const Provenance& provenance = dataset.cache->provenance();
    if (controlsColumn(provenance) || (provenance.population && !pattern.hasTimes())) {
        return {source.table->locations || pattern.isOnSphere() ? &scanFor(*dataset.cache)
                                                                : &methodNamed("map-risk")};
    }
    look.withOverview =
        !source.simulation && (source.example.empty() || !exampleNamed(source.example).asPublished);
    if (look.withOverview && pattern.hasTimes()) {
        look.settings = {{bandParameter().name, permutationBand}};
        look.comparison.settings = {{nullParameter().name, shuffledTimes}};
        if (pattern.events().size() <= mostEventsToAwaitScale) {
            look.settings[scaleParameter().name] = automaticScale;
        }
    }
    return look;
}

} // namespace stipple
