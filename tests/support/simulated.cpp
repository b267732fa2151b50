#include "tests/support/simulated.h"

#include "core/data/dataset.h"
#include "core/data/examples.h"
#include "core/methods/models/model.h"
#include "core/methods/simulation/simulations.h"
#include "tests/support/random_patterns.h"

namespace stipple::test {

CachePtr simulatedCache(const std::string& model, const Settings& settings, std::uint64_t seed,
                        double duration) {
    static const Window square = squareWindow(1);
    static const auto tables = std::make_shared<const WindowTables>(square);
    static const Memo frames;
    const CachePtr frame = *frames.get(std::to_string(duration), [&] {
        return std::make_shared<const PatternCache>(Pattern({}, square, {0, duration}));
    });
    return std::make_shared<const PatternCache>(
        Pattern(simulate({&modelNamed(model), frame, settings, seed}).realisation.events, square,
                {0, duration}),
        Provenance{}, tables);
}

CachePtr exampleCache(const std::string& name) {
    return loadDataset(exampleNamed(name).source).cache;
}

} // namespace stipple::test
