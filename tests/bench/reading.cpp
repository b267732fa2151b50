// A million rows of longitude, latitude, ISO date and time, and a category.

#include "core/base/text.h"
#include "core/data/dataset.h"
#include "core/io/readers/table_reader.h"
#include "tests/bench/targets.h"
#include "tests/support/files.h"
#include "tests/support/random_patterns.h"

#include <benchmark/benchmark.h>
#include <ogrsf_frmts.h>

namespace stipple::bench::reading_bench {
namespace {

constexpr std::size_t rows = 1'000'000;

const std::string& file() {
    static const std::string path = [] {
        test::Random random(1);
        std::string csv = "lon,lat,date,kind\n";
        for (std::size_t row = 0; row < rows; ++row) {
            csv += joined({roundedText(random.between(6, 8), 7), roundedText(random.between(50, 52), 8),
                           isoText(std::floor(random.between(1.5e9, 1.6e9)), true),
                           row % 3 == 0 ? "B\n" : "C\n"},
                          ",");
        }
        return test::scratchFile("million.csv", QByteArray::fromStdString(csv)).toStdString();
    }();
    return path;
}

void readByStipple(benchmark::State& state) {
    const InputFile input{file()};
    while (state.KeepRunning()) {
        const Table table = readTable(input);
        if (readEvents(table, chooseColumns(table, {}), {}).events.size() != rows) {
            state.SkipWithError("rows were lost");
        }
    }
}

void readByGdal(benchmark::State& state) {
    RegisterOGRCSV();
    const char* const options[] = {"AUTODETECT_TYPE=YES", nullptr};
    const std::string& path = file();
    while (state.KeepRunning()) {
        const GDALDatasetUniquePtr dataset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR, nullptr, options));
        std::vector<Event> events;
        for (const auto& feature : *dataset->GetLayer(0)) {
            const auto& date = feature->GetRawFieldRef(2)->Date;
            events.push_back({{feature->GetFieldAsDouble(0), feature->GetFieldAsDouble(1)},
                              stampOf({date.Year, date.Month, date.Day,
                                       3600.0 * date.Hour + 60.0 * date.Minute + date.Second})
                                  .value()});
        }
        benchmark::DoNotOptimize(events);
    }
}

/// With projection, the health checks and a fitted window.
void loadWhole(benchmark::State& state) {
    const InputFile input{file()};
    while (state.KeepRunning()) {
        benchmark::DoNotOptimize(loadDataset({input}));
    }
}

BENCHMARK(readByStipple)->Iterations(1)->Repetitions(7)->ReportAggregatesOnly();
BENCHMARK(readByGdal)->Iterations(1)->Repetitions(3)->ReportAggregatesOnly();
BENCHMARK(loadWhole)->Iterations(1)->Repetitions(3)->ReportAggregatesOnly();

[[maybe_unused]] const bool declared =
    addTarget("A million rows with ISO dates: times faster than GDAL's CSV driver", Bound::AtLeast, 5,
              [](const Figures& f) { return f.at("readByGdal") / f.at("readByStipple"); });

} // namespace
} // namespace stipple::bench::reading_bench
