// The overview with 999 shuffles, and the band for no interaction, on clustered events. Each run starts from
// the loaded pattern.

#include "core/base/text.h"
#include "core/methods/second_order/bandwidth_advice.h"
#include "tests/bench/memory_rise.h"
#include "tests/bench/targets.h"
#include "tests/support/scenarios.h"

#include <benchmark/benchmark.h>

#include <QElapsedTimer>

namespace stipple::bench::overview_bench {
namespace {

/// 0 stands for the forest fires, and any other number for so many crimes, of which 5% follow another.
test::CachePtr eventsFor(std::size_t crimes) {
    return crimes == 0 ? test::exampleCache("clm-fires") : test::cityCrimes(1, crimes, {crimes / 20, 0.2, 7});
}

void overviewOf(benchmark::State& state, std::size_t crimes) {
    const MemoryRise memory;
    const test::CachePtr cache = eventsFor(crimes);
    while (state.KeepRunning()) {
        QElapsedTimer timer;
        timer.start();
        const auto show = [&](const Finding& /*first*/) {
            state.counters["first"] = double(timer.nsecsElapsed()) / 1e9;
        };
        state.counters["p"] =
            run({cache, &methodNamed("overview")}, {.show = show}).outcome->figure("p_value");
    }
    state.counters["megabytes"] = memory.megabytes();
}

void bandSliderStep(benchmark::State& state, std::size_t crimes) {
    const test::CachePtr cache = eventsFor(crimes);
    const Method& density = methodNamed("product-density");
    Settings settings{{"band", "permutation"}, {"scale", "auto"}};
    const Interval range = run({cache, &density, settings}).hints.scales.at("space-bandwidth").range;
    preparePreviews(density, {*cache, settings});
    for (int step = 0; state.KeepRunning(); ++step) {
        settings["space-bandwidth"] = exactText(range.at(step / 100.0));
        if (run({cache, &density, settings}, {.precision = Precision::Preview})
                .outcome->values()
                .bandLabel.empty()) {
            state.SkipWithError("the preview has no band");
        }
    }
}

BENCHMARK_CAPTURE(overviewOf, thousand, 1000)->Iterations(1)->Repetitions(5)->ReportAggregatesOnly();
BENCHMARK_CAPTURE(overviewOf, fires, 0)->Iterations(1)->Repetitions(3)->ReportAggregatesOnly();
BENCHMARK_CAPTURE(overviewOf, million, 1'000'000)->Iterations(1);
BENCHMARK_CAPTURE(bandSliderStep, fires, 0)->Iterations(100);
BENCHMARK_CAPTURE(bandSliderStep, hundredThousand, 100'000)->Iterations(100);

[[maybe_unused]] const bool declared =
    addLimit("Overview of 1,000 events: s", 1, "overviewOf/thousand") &&
    addLimit("Overview of clm-fires: s", 5, "overviewOf/fires") &&
    addLimit("Overview of a million events: s", 30, "overviewOf/million") &&
    addLimit("Overview of a million events: seconds to a first view", 0.5, "overviewOf/million:first") &&
    addLimit("Overview of a million events: MB", 2000, "overviewOf/million:megabytes") &&
    addLimit("Slider step with the permutation band, clm-fires: s", 1.0 / 60, "bandSliderStep/fires") &&
    addLimit("Slider step with the permutation band, 100,000 events: s", 1.0 / 60,
             "bandSliderStep/hundredThousand");

} // namespace
} // namespace stipple::bench::overview_bench
