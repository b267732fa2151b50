// Frames of the cube and the map at 600 × 600, each drawn and read back.

#include "tests/bench/targets.h"
#include "tests/support/simulated.h"
#include "views/events/cube_view.h"
#include "views/events/map_view.h"

#include <benchmark/benchmark.h>

#include <QTest>

namespace stipple::bench::views_bench {
namespace {

enum class Motion { Slab, Turning, Picking };

template <class View>
void frames(benchmark::State& state, const std::string& count, Motion motion) {
    const test::CachePtr cache = test::simulatedCache("poisson", {{"count", count}}, 1);
    View view;
    view.resize(600, 600);
    view.setEvents(
        std::make_shared<const ShownEvents>(std::shared_ptr<const Pattern>(cache, &cache->pattern())));
    view.setSlab(motion == Motion::Slab ? std::optional(Slab{{0, 0.05}}) : std::nullopt);
    view.show();
    if (!QTest::qWaitForWindowExposed(&view) || view.grab().isNull()) {
        state.SkipWithError("the view did not appear");
    }
    const int builds = view.buildCount();
    for (double step = 0; state.KeepRunning(); step += 0.02) {
        if (motion == Motion::Slab) {
            view.setSlab(Slab{{step, step + 0.05}});
        } else if (motion == Motion::Picking) {
            view.setHighlight(std::make_shared<const Highlight>(Highlight{
                std::make_shared<const Ranks>(view.eventsAt({250 + 100 * step, 300})), {}, {}, {}}));
        } else if constexpr (std::is_same_v<View, CubeView>) {
            view.setSpin(360 * step);
        }
        benchmark::DoNotOptimize(view.grab());
    }
    state.counters["rebuilds"] = view.buildCount() - builds;
}

template <class View>
bool declare(const std::string& name, Motion motion) {
    for (const std::string count : {"50000", "1000000"}) {
        benchmark::RegisterBenchmark(("frame/" + name).append("/").append(count).c_str(), frames<View>, count,
                                     motion)
            ->Iterations(45)
            ->Repetitions(3)
            ->ReportAggregatesOnly();
    }
    const std::string many = "frame/" + name + "/1000000";
    return addTarget("Frame of " + name + ": a million events over 50,000", Bound::AtMost, 2,
                     [=](const Figures& f) { return f.at(many) / f.at("frame/" + name + "/50000"); }) &&
           addTarget("Frame of " + name + ": rebuilds of the cloud", Bound::AtMost, 0,
                     [=](const Figures& f) { return f.at(many + ":rebuilds"); });
}

[[maybe_unused]] const bool declared =
    declare<CubeView>("cube/slab", Motion::Slab) && declare<CubeView>("cube/turning", Motion::Turning) &&
    declare<CubeView>("cube/picking", Motion::Picking) && declare<MapView>("map/slab", Motion::Slab) &&
    declare<MapView>("map/picking", Motion::Picking);

} // namespace
} // namespace stipple::bench::views_bench
