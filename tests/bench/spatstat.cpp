// K in space against spatstat's Kest: uniform events in the unit square, 513 radii to a quarter, isotropic.

#include "core/base/text.h"
#include "tests/bench/targets.h"
#include "tests/support/estimates.h"
#include "tests/support/files.h"
#include "tests/support/oracle.h"
#include "tests/support/random_patterns.h"

#include <benchmark/benchmark.h>

#include <QProcess>

namespace stipple::bench::spatstat_bench {
namespace {

/// Prints the seconds that Kest alone takes, and then its values.
constexpr const char* script = R"(suppressMessages(library(spatstat.explore))
events <- read.csv(commandArgs(TRUE)[1])
pattern <- ppp(events$x, events$y, c(0, 1), c(0, 1))
time <- system.time(k <- Kest(pattern, r = (0:512) / 2048, correction = "isotropic", nlarge = Inf))
cat("value", sprintf("%.17g", c(time[["elapsed"]], k$iso[-1])), sep = "\n"))";

void againstKest(benchmark::State& state, std::size_t count) {
    test::Random random(1);
    const PatternCache cache(test::uniformPattern(random, test::squareWindow(1), {0, 1}, count));
    Grid ours;
    while (state.KeepRunning()) {
        ours =
            evaluate(methodNamed("k-space"), {cache, {{"r", "0.00048828125:0.25:512"}}}).values().estimate();
    }
    std::string csv = "x,y\n";
    for (const Event& event : cache.pattern().events()) {
        csv += exactText(event.place.x) + "," + exactText(event.place.y) + "\n";
    }
    QProcess r;
    r.start("Rscript", {test::scratchFile("kest.R", script),
                        test::scratchFile("places.csv", QByteArray::fromStdString(csv))});
    if (!r.waitForFinished(-1) || r.exitCode() != 0) {
        state.SkipWithError("Rscript with spatstat failed");
        return;
    }
    const std::vector<double> theirs = test::columnsOf(r.readAllStandardOutput()).at("value");
    state.counters["kest"] = theirs.front();
    state.counters["error"] = test::relativeError(ours.values(), std::span(theirs).subspan(1));
}

bool declare(std::size_t count) {
    const std::string name = "againstKest/" + std::to_string(count);
    const std::string label = "K in space, " + countText(count, "event");
    benchmark::RegisterBenchmark(name.c_str(), againstKest, count)->Iterations(3);
    return addTarget(label + ": times faster than Kest", Bound::AtLeast, 3,
                     [=](const Figures& f) { return f.at(name + ":kest") / f.at(name); }) &&
           addLimit(label + ": relative difference from Kest", 1e-6, name + ":error");
}

[[maybe_unused]] const bool declared = declare(20'000) && declare(100'000);

} // namespace
} // namespace stipple::bench::spatstat_bench
