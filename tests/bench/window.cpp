// The whole application: how soon it starts, and how long its interface thread is ever held up.

#include "core/methods/models/simulated_dataset.h"
#include "tests/bench/targets.h"
#include "tests/support/gui.h"
#include "tests/support/random_patterns.h"

#include <benchmark/benchmark.h>

#include <QFileInfo>
#include <QProcess>

namespace stipple::bench::window_bench {
namespace {

void launch(benchmark::State& state) {
    while (state.KeepRunning()) {
        if (QProcess::execute(QFileInfo(test::cliPath()).path() + "/stipple",
                              {"--example", "imd-rhineland", "--screenshot",
                               test::expanded("{scratch}/launch.png")}) != 0) {
            state.SkipWithError("stipple failed");
        }
    }
}

/// The longest time between two turns of the event loop.
double longestPause(const std::function<bool()>& done) {
    QElapsedTimer beat;
    QTimer heart;
    QEventLoop loop;
    double longest = 0;
    QObject::connect(&heart, &QTimer::timeout, [&] {
        longest = std::max(longest, double(beat.restart()) / 1000);
        if (done()) {
            loop.quit();
        }
    });
    beat.start();
    heart.start(2);
    loop.exec();
    return longest;
}

double longestPauseIn(int milliseconds) {
    return longestPause([deadline = QDeadlineTimer(milliseconds)] { return deadline.hasExpired(); });
}

/// Ten million events are made, loaded and refined.
void interfaceThread(benchmark::State& state) {
    const auto window = test::openWindow();
    Document& document = window->document();
    while (state.KeepRunning()) {
        document.simulate(
            [](const Task& /*task*/) {
                return Recipe{
                    &modelNamed("poisson"),
                    std::make_shared<const PatternCache>(Pattern({}, test::squareWindow(1), {0, 1})),
                    {{"count", "10000000"}},
                    1};
            },
            false);
        state.counters["arrival"] = longestPause([&] { return document.outcome() || !document.busy(); });

        QTest::qWait(300);
        state.counters["refining"] = longestPauseIn(6000);
        document.cancel();
    }
}

BENCHMARK(launch)->Iterations(1)->Repetitions(3)->ReportAggregatesOnly();
BENCHMARK(interfaceThread)->Iterations(1);

[[maybe_unused]] const bool declared =
    addLimit("Launch to the Rhineland surface, saved as a picture: seconds", 2, "launch") &&
    addLimit("Interface thread, as ten million events arrive: longest pause", 0.05,
             "interfaceThread:arrival") &&
    addLimit("Interface thread, as their surface is refined: longest pause", 0.05,
             "interfaceThread:refining");

} // namespace
} // namespace stipple::bench::window_bench
