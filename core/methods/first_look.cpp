#include "core/methods/first_look.h"

#include "core/data/examples.h"
#include "core/methods/catalogue.h"
#include "core/methods/second_order/bands.h"
#include "core/methods/simulation/null_model.h"

namespace stipple {
namespace {

/// The multiscale test of so many takes a second or two.
constexpr std::size_t mostEventsToAwaitScale = 50'000;

} // namespace

FirstLook firstLookAt(const Dataset& dataset) {
    const Pattern& pattern = dataset.pattern();
    const Source& source = dataset.source;
    FirstLook look{&firstMethodFor(pattern)};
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
