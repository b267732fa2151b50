// Patterns in the unit cube, with clusters of the same size and packing of the same density at every count.

#include "core/base/text.h"
#include "core/methods/models/simulated_dataset.h"
#include "tests/bench/targets.h"

#include <benchmark/benchmark.h>

namespace stipple::bench::simulation_bench {
namespace {

void simulateWith(benchmark::State& state, const std::string& model, const Settings& settings) {
    const Recipe recipe{&modelNamed(model), loadModelFrame({}), settings};
    while (state.KeepRunning()) {
        state.counters["events"] = double(simulate(recipe).realisation.events.size());
    }
}

void add(const std::string& name, const std::string& model, const Settings& settings) {
    benchmark::RegisterBenchmark(name.c_str(), simulateWith, model, settings)
        ->Iterations(1)
        ->Repetitions(7)
        ->ReportAggregatesOnly();
}

Settings settingsFor(const std::string& model, double events) {
    const Settings all{{"intensity", exactText(events)},
                       {"parent-intensity", exactText(events / 20)},
                       {"count", exactText(events)}};
    if (model == "shot-noise") {
        return {*all.find("intensity"), *all.find("parent-intensity")};
    }
    return {*all.find(model == "poisson" ? "intensity" : model == "cluster" ? "parent-intensity" : "count")};
}

bool declare(const std::string& model) {
    const std::string name = "simulate/" + model;
    add(name + "/100k", model, settingsFor(model, 1e5));
    add(name + "/1M", model, settingsFor(model, 1e6));
    // Half as much again for each event allows for outgrowing the caches.
    return addTarget("Simulating " + model + ": a million events over 100,000", Bound::AtMost, 15,
                     [=](const Figures& f) { return f.at(name + "/1M") / f.at(name + "/100k"); });
}

bool declareField() {
    add("simulate/log-gaussian", "log-gaussian", {{"cells", "50"}});
    return addTarget("Simulating log-gaussian on 50³ cells: ms", Bound::AtMost, 2100.0 / 20,
                     [](const Figures& f) { return 1000 * f.at("simulate/log-gaussian"); });
}

[[maybe_unused]] const bool declared = declare("poisson") && declare("cluster") && declare("shot-noise") &&
                                       declare("inhibition") && declareField();

} // namespace
} // namespace stipple::bench::simulation_bench
