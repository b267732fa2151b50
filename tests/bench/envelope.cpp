// Envelopes and tests for the 636 events of imd-germany, on 64 × 64 lags. Each run starts from the loaded
// pattern.

#include "tests/bench/targets.h"
#include "tests/support/estimates.h"
#include "tests/support/simulated.h"

#include <benchmark/benchmark.h>

namespace stipple::bench::envelope_bench {
namespace {

void envelope(benchmark::State& state, const std::string& statistic, const Settings& settings,
              const std::string& null) {
    const test::CachePtr cache = test::exampleCache("imd-germany");
    while (state.KeepRunning()) {
        state.counters["p"] =
            methodNamed(statistic).takesEnvelope
                ? test::envelopeOf(cache, statistic, settings, {{"null", null}}).figure("p_value")
                : evaluate(methodNamed(statistic), {*cache}).figure("p_value");
    }
}

bool declare() {
    const auto add = [](const std::string& statistic, const std::string& null,
                        const Settings& settings = {}) {
        const std::string name =
            "envelope/" + statistic + "/" + null + (settings.empty() ? "" : "/reweighted");
        return benchmark::RegisterBenchmark(name.c_str(), envelope, statistic, settings, null)->Iterations(1);
    };
    for (const char* null : {"uniform", "inhomogeneous", "permute-times", "shot-noise"}) {
        add("product-density", null)->Repetitions(5)->ReportAggregatesOnly();
    }
    add("k", "uniform");
    add("k", "inhomogeneous", {{"intensity", "kernel"}});
    add("j", "uniform");
    for (const Method* each : methods()) {
        if (each->gives == PartKind::NullDistribution) {
            add(each->name, "permute-times");
        }
    }
    return addTarget("999 simulations of the product density, ranked: s", Bound::AtMost, 28.0 / 10,
                     [](const Figures& f) { return f.at("envelope/product-density/uniform"); });
}

[[maybe_unused]] const bool declared = declare();

} // namespace
} // namespace stipple::bench::envelope_bench
