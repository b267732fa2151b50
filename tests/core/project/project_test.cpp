#include "core/data/examples.h"
#include "core/data/pattern_cache.h"
#include "core/export/command.h"
#include "core/export/csv.h"
#include "core/export/exports.h"
#include "core/io/archive.h"
#include "core/methods/models/simulated_dataset.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/loading.h"

#include <QFileInfo>
#include <QProcess>

#include <gdal_priv.h>
#include <vtkDataArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkRectilinearGrid.h>
#include <vtkRectilinearGridReader.h>

#include <csignal>
#include <sstream>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace stipple::test::project_test {

namespace {

const char* const degrees = "lon,lat,date,code\n6.1,50.1,2020-01-03,007\n6.9,50.2,2020-02-11,=x\n6.5,50.8,"
                            "2020-03-05,é\n6.4,50.5,2020-03-20,a\n";

std::filesystem::path scratch(const QString& name) {
    return expanded("{scratch}/" + name).toStdString();
}

std::shared_ptr<const Dataset> shared(Dataset dataset) {
    return std::make_shared<const Dataset>(std::move(dataset));
}

std::string csvOf(const Result& result) {
    std::ostringstream out;
    writeCsv(out, result, false);
    return out.str();
}

Project opened(const std::filesystem::path& path) {
    return loadProject({path}, scratch("unpacked"));
}

/// An example with an envelope, a selection of it under a raster, a simulation, and a file in degrees.
Project variedProject() {
    const auto rhineland = shared(loadDataset(exampleNamed("imd-rhineland").source));
    const Settings lags{{"r", "8,12"}, {"t", "50"}};
    const Comparison comparison{{{"null", "permute-times"}, {"simulations", "39"}, {"seed", "7"}}};
    Simulations simulations(rhineland->cache, methodNamed("k"), lags, comparison);
    simulations.extendTo(39);
    const QString raster = scratchFile(
        "it's.asc", "ncols 2\nnrows 1\nxllcorner 3900\nyllcorner 3000\ncellsize 200\n1e-6 2e-6\n");
    const Recipe recipe{&modelNamed("shot-noise"), rhineland->cache, {{"intensity", "kernel"}}, 3};
    return {{{rhineland, &methodNamed("k"), lags, comparison,
              std::make_shared<const RankedSimulations>(simulations.ranked(comparison.settings))},
             {shared(loadDataset(rhineland->selected({3, 4, 5, 6, 7, 8, 9, 20}))),
              &methodNamed("local-k"),
              {{"r", "30"}, {"t", "300"}, {"intensity", "raster:" + raster.toStdString()}},
              {},
              {},
              std::make_shared<const Ranks>(Ranks{1, 2})},
             {shared(simulatedDataset(std::make_shared<const Simulation>(simulate(recipe)))),
              &methodNamed("pair-correlation"), lags},
             {shared(loadFile(scratchFile("my $cases.csv", degrees), {{"window-box", "6,50,7,51"}})),
              &methodNamed("k-time"),
              {{"t", "20"}}}},
            1,
            {{"fdr", "0.1"}},
            {{"camera cube", "10,20,1,0,0"}}};
}

} // namespace

class ProjectTest : public QObject {
    Q_OBJECT

private slots:
    void everythingComesBackWithoutTheSourceFiles() {
        const Project project = variedProject();
        std::vector<std::string> tables;
        std::ranges::transform(project.patterns, std::back_inserter(tables),
                               [](const ProjectPattern& pattern) { return csvOf(pattern.recompute()); });
        saveProject(project, scratch("all.stipple"));
        QVERIFY(std::filesystem::remove(scratch("it's.asc")) &&
                std::filesystem::remove(scratch("my $cases.csv")));

        const Project again = opened(scratch("all.stipple"));
        QVERIFY(again.current == 1 && again.local == project.local && again.view == project.view &&
                again.patterns.size() == 4);
        QCOMPARE(runCli({"run", "{scratch}/all.stipple", "--out", "{scratch}/out"}).status, 0);
        for (std::size_t k = 0; k < 4; ++k) {
            const ProjectPattern& old = project.patterns[k];
            const ProjectPattern& now = again.patterns[k];
            QVERIFY(std::ranges::equal(now.dataset->pattern().events(), old.dataset->pattern().events()) &&
                    now.comparison == old.comparison);
            QVERIFY(now.dataset->name == old.dataset->name &&
                    now.dataset->warnings() == old.dataset->warnings());
            QCOMPARE(csvOf(now.recompute()), tables[k]);
            QCOMPARE(contentOf(QString("{scratch}/out/%1-%2.csv").arg(k + 1).arg(old.statistic->name.c_str()))
                         .toStdString(),
                     tables[k]);
        }
        QCOMPARE(again.patterns[0].envelope->envelopes.global.upper,
                 project.patterns[0].envelope->envelopes.global.upper);
    }

    // The file must never be made again: every later release has to open it as it is.
    void versionOneOpens() {
        const Project project = opened(expanded("{data}/version-1.stipple").toStdString());
        const Project expected = variedProject();
        QVERIFY(project.patterns.size() == 4 && project.view == expected.view &&
                project.patterns[0].envelope->count == 39);
        for (std::size_t k = 0; k < 4; ++k) {
            QCOMPARE(project.patterns[k].dataset->pattern().events().size(),
                     expected.patterns[k].dataset->pattern().events().size());
            VERIFY_CLOSE(project.patterns[k].recompute().estimate()(0, 0),
                         expected.patterns[k].recompute().estimate()(0, 0), 1e-9);
        }
    }

    void aShellGivesTheSameNumbersFromTheCommand() {
        const Project project = variedProject();
        saveProject(project, scratch("a b.stipple"));
        for (std::size_t k = 0; k < 4; ++k) {
            const QString command =
                QString::fromStdString(commandFor(project.patterns[k], scratch("a b.stipple"), k + 1));
            QCOMPARE(command.contains("--pattern"), k == 1 || k == 2);
            QProcess shell;
            shell.start("sh", {"-c", QFileInfo(cliPath()).path() + "/" + command});
            QVERIFY(shell.waitForFinished());
            QCOMPARE(shell.readAllStandardOutput().toStdString(), csvOf(project.patterns[k].recompute()));
        }
    }

    void damageIsRefusedOrHarmless() {
        Project project = variedProject();
        project = {{project.patterns[3]}};
        saveProject(project, scratch("whole.stipple"));
        const std::string whole = readBytes({scratch("whole.stipple")});
        const auto refusal = [&](const std::string& bytes) {
            return refusalOf([&] {
                QCOMPARE(
                    csvOf(
                        loadProject(InputFile::inMemory("p.stipple", bytes), {}).patterns.at(0).recompute()),
                    csvOf(project.patterns[0].recompute()));
            });
        };
        for (std::size_t at = 1; at < whole.size(); at += 13) {
            VERIFY_MENTIONS(refusal(whole.substr(0, at)), "damaged");
            std::string changed = whole;
            changed[at] = char(changed[at] ^ 0x10);
            const QString answer = refusal(changed);
            QVERIFY(answer == "(accepted)" || answer.contains("damaged"));
        }
        Archive later = *unzipped(whole);
        later["project.json"] = R"({"format": "stipple-project", "version": 2})";
        VERIFY_MENTIONS(refusal(zipped(later)), "later Stipple");
    }

    // A limit on the size of files fails the write as a full disk does, or with its usual signal kills the
    // writer.
    void aFailedOrKilledSaveLeavesTheOldFile() {
        const Project project = variedProject();
        const auto saveWithin = [&](void (*handler)(int)) {
            const rlimit limit{2000, RLIM_INFINITY};
            std::signal(SIGXFSZ, handler);
            setrlimit(RLIMIT_FSIZE, &limit);
            QString refusal = refusalOf([&] { saveProject(project, scratch("old.stipple")); });
            const rlimit none{RLIM_INFINITY, RLIM_INFINITY};
            setrlimit(RLIMIT_FSIZE, &none);
            return refusal;
        };
        scratchFile("old.stipple", "the old bytes");
        VERIFY_MENTIONS(saveWithin(SIG_IGN), "could not be written");
        const pid_t writer = fork();
        if (writer == 0) {
            saveWithin([](int /*signal*/) { std::raise(SIGKILL); });
            _exit(0);
        }
        int status = 0;
        QVERIFY(waitpid(writer, &status, 0) == writer && WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
        QCOMPARE(contentOf("{scratch}/old.stipple"), "the old bytes");
    }

    void eventsAndWindowsAreReadBackInTheirOwnCoordinates() {
        const Dataset dataset = loadText(degrees, {{"window-box", "6,50,7,51"}});
        for (const QString ending : {".csv", ".gpkg", ".geojson"}) {
            exportEvents(dataset, scratch("events" + ending));
            exportWindow(dataset, scratch("window" + ending));
            const Dataset again =
                loadFile(expanded("{scratch}/events" + ending), {}, expanded("{scratch}/window" + ending));
            const Table& table = *again.source.table;
            QCOMPARE(timesOf(again.pattern().events()), timesOf(dataset.pattern().events()));
            VERIFY_CLOSE(again.pattern().window().area(), dataset.pattern().window().area(), 1e-5);
            VERIFY_CLOSE(std::stod(std::string(table.columns[*again.rows.columns.x][1])), 6.9, 1e-14);
            VERIFY_CLOSE(std::stod(std::string(table.columns[*again.rows.columns.y][1])), 50.2, 1e-14);
            const TextColumn& codes = table.columns[*table.findColumn("code")];
            QVERIFY(codes[0] == "007" && codes[1] == (ending == ".csv" ? "'=x" : "=x") && codes[2] == "é");
        }
        VERIFY_MENTIONS(refusalOf([&] { exportEvents(dataset, scratch("events.xls")); }),
                        ".csv, .gpkg, .geojson");
    }

    void surfacesAreReadBackByVtkAndGdal() {
        const Dataset dataset = loadText(degrees, {{"window-box", "6,50,7,51"}});
        const Result map = *estimate(methodNamed("intensity-space"), {*dataset.cache, {{"cells", "12"}}});
        for (const char* name : {"map.vtk", "map.tif", "map.gpkg"}) {
            exportResult(*dataset.cache, map, scratch(name));
        }
        vtkNew<vtkRectilinearGridReader> reader;
        reader->SetFileName(scratch("map.vtk").c_str());
        reader->Update();
        vtkRectilinearGrid& grid = *reader->GetOutput();
        const vtkIdType point = grid.FindPoint(map.axes[0].values[2], map.axes[1].values[7], 0);
        QCOMPARE(grid.GetPointData()->GetArray("estimate")->GetTuple1(point), map.estimate()(2, 7));

        const GDALDatasetUniquePtr raster(GDALDataset::Open(scratch("map.tif").c_str()));
        std::array<double, 6> toMap{};
        QVERIFY(raster->GetGeoTransform(toMap.data()) == CE_None &&
                raster->GetSpatialRef()->IsProjected() != 0);
        double value = 0;
        QCOMPARE(raster->GetRasterBand(1)->RasterIO(GF_Read,
                                                    int((1000 * map.axes[0].values[2] - toMap[0]) / toMap[1]),
                                                    int((1000 * map.axes[1].values[7] - toMap[3]) / toMap[5]),
                                                    1, 1, &value, 1, 1, GDT_Float64, 0, 0, nullptr),
                 CE_None);
        QCOMPARE(value, map.estimate()(2, 7));
    }
};

STIPPLE_TEST(ProjectTest)

} // namespace stipple::test::project_test

#include "project_test.moc"
