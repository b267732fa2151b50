#include "core/base/memory.h"
#include "tests/bench/targets.h"
#include "views/scene/scene_widget.h"

#include <benchmark/benchmark.h>

#include <QApplication>

#include <algorithm>
#include <cstdio>

namespace stipple::bench {
namespace {

struct Target {
    std::string label;
    Bound bound;
    double limit;
    std::function<double(const Figures&)> measure;
};

std::vector<Target>& targets() {
    static std::vector<Target> all;
    return all;
}

class Recorder : public benchmark::ConsoleReporter {
public:
    Recorder() : ConsoleReporter(OO_None) {}

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            if (run.run_type == Run::RT_Aggregate && run.aggregate_name != "median") {
                continue;
            }
            failed = failed || run.error_occurred;
            const std::string& name = run.run_name.function_name;
            figures[name] = run.GetAdjustedRealTime() / benchmark::GetTimeUnitMultiplier(run.time_unit);
            for (const auto& [counter, value] : run.counters) {
                figures[std::string(name).append(":").append(counter)] = value;
            }
        }
        ConsoleReporter::ReportRuns(runs);
    }

    Figures figures;
    bool failed = false;
};

bool printTargets(const Figures& figures) {
    bool allMet = true;
    std::puts("");
    for (const Target& target : targets()) {
        try {
            const double value = target.measure(figures);
            const bool atLeast = target.bound == Bound::AtLeast;
            const bool met = atLeast ? value >= target.limit : value <= target.limit;
            std::printf("%-72s %9.3g  %s (%s %.3g)\n", target.label.c_str(), value, met ? "met" : "MISSED",
                        atLeast ? "at least" : "at most", target.limit);
            allMet = allMet && met;
        } catch (const std::out_of_range&) {
            continue;
        }
    }
    return allMet;
}

} // namespace

bool addTarget(const std::string& label, Bound bound, double limit,
               std::function<double(const Figures&)> measure) {
    targets().push_back({label, bound, limit, std::move(measure)});
    return true;
}

} // namespace stipple::bench

int main(int argc, char** argv) {
    stipple::keepFreedMemory();
    stipple::SceneWidget::setDefaultFormat();
    const QApplication application(argc, argv);
    benchmark::SetDefaultTimeUnit(benchmark::kMillisecond);
    benchmark::Initialize(&argc, argv);
    stipple::bench::Recorder recorder;
    benchmark::RunSpecifiedBenchmarks(&recorder);
    return stipple::bench::printTargets(recorder.figures) && !recorder.failed ? 0 : 1;
}
