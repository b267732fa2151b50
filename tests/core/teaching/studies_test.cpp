// Simulation studies, and the published studies that rest on them.

#include "core/base/named.h"
#include "core/methods/models/simulated_dataset.h"
#include "core/teaching/reproductions/reproduction.h"
#include "core/teaching/studies/simulation_study.h"
#include "tests/support/checks.h"
#include "tests/support/estimates.h"
#include "tests/support/files.h"

#include <QFileInfo>

#include <numbers>

namespace stipple::test::studies_test {

namespace {

Recipe recipeFor(const char* model, const Settings& settings) {
    return {&modelNamed(model), frameFor(modelNamed(model), loadModelFrame({})), settings};
}

double cellOf(const StudyReport& report, const char* exhibit, const char* column, std::size_t cell = 0) {
    return report.exhibit(exhibit).result.find(column)->values.values()[cell];
}

StudyReport reproduced(const char* name, const Settings& settings) {
    return reproduce(oneNamed(reproductions(), name, "study"), settings);
}

std::vector<ComparedFigure> figuresOf(const StudyReport& report, const std::string& where,
                                      const std::string& quantity) {
    std::vector<ComparedFigure> found;
    std::ranges::copy_if(report.figures, std::back_inserter(found), [&](const ComparedFigure& figure) {
        return (figure.source + ": " + figure.scenario).find(where) != std::string::npos &&
               figure.quantity.starts_with(quantity);
    });
    if (found.empty()) {
        qFatal("no figure '%s'", quantity.c_str());
    }
    return found;
}

} // namespace

class StudiesTest : public QObject {
    Q_OBJECT

private slots:
    void summariesAreThoseOfAPlainLoop() {
        constexpr int count = 41;
        Recipe recipe = recipeFor("thomas", {});
        const Method& statistic = methodNamed("planar-pair-correlation");
        const Settings settings{{"r", "0.03,0.05"}, {"space-bandwidth", "0.01"}};
        const StudyReport report = simulationStudy(
            recipe, statistic, settings,
            {{"replicates", "41"}, {"bandwidths", "0.005,0.02"}, {"orders", "4,0"}, {"cell", "0.03"}});
        const auto truth = [](double r) {
            return 1 + std::exp(-r * r / 0.0016) / (0.0016 * std::numbers::pi * 50);
        };
        std::vector<double> values;
        std::array<double, 3> sums{};
        std::array<double, 2> wideMean{};
        for (; recipe.replicate < count; ++recipe.replicate) {
            const Dataset dataset = simulatedDataset(std::make_shared<const Simulation>(simulate(recipe)));
            values.push_back(estimate(statistic, {*dataset.cache, settings}).estimate()(0, 0));
            const Grid wide =
                estimate(statistic,
                         {*dataset.cache,
                          {{"r", "0.03,0.05"}, {"space-bandwidth", "0.02"}, {"space-kernel", "biweight"}}})
                    .estimate();
            sums[0] += values.back() / count;
            sums[1] += values.back() * values.back() / count;
            sums[2] += 0.01 *
                       (std::pow(wide(0, 0) - truth(0.03), 2) + std::pow(wide(1, 0) - truth(0.05), 2)) /
                       count;
            wideMean = {wideMean[0] + wide(0, 0) / count, wideMean[1] + wide(1, 0) / count};
        }
        std::ranges::sort(values);
        const double sd = std::sqrt((sums[1] - sums[0] * sums[0]) * count / (count - 1));
        VERIFY_CLOSE(cellOf(report, "mean", "estimate"), sums[0], 1e-9);
        VERIFY_CLOSE(cellOf(report, "mean", "sd"), sd, 1e-9);
        VERIFY_CLOSE(cellOf(report, "mean", "q05"), values[2], 1e-9);
        VERIFY_CLOSE(cellOf(report, "mean", "q95"), values[38], 1e-9);
        VERIFY_AT_MOST(std::abs(cellOf(report, "mean", "bias") - (sums[0] - truth(0.03))), 1e-8);
        VERIFY_CLOSE(cellOf(report, "mise", "order_4", 1), sums[2], 1e-7);
        VERIFY_CLOSE(cellOf(report, "bias-and-variance", "squared_bias", 1),
                     0.01 * (std::pow(wideMean[0] - truth(0.03), 2) + std::pow(wideMean[1] - truth(0.05), 2)),
                     1e-6);
        const Tabulation& plot = report.exhibit("quantile-plot").result;
        VERIFY_CLOSE(plot.estimate()(0, 0), (values[0] - sums[0]) / sd, 1e-8);
        VERIFY_CLOSE(std::erfc(-plot.axes[0].values[0] / std::numbers::sqrt2) / 2, 0.5 / count, 1e-9);
    }

    void theTruthOfAProductDensityHasTheModelsIntensity() {
        const StudyReport report = simulationStudy(
            recipeFor("thomas", {}), methodNamed("planar-product-density"),
            {{"r", "0.04"}, {"space-bandwidth", "0.004"}}, {{"replicates", "1000"}, {"orders", "none"}});
        const double error = 4 * cellOf(report, "mean", "sd") / std::sqrt(1000);
        VERIFY_AT_MOST(std::abs(cellOf(report, "mean", "truth") -
                                250'000 * (1 + std::exp(-1) / (0.08 * std::numbers::pi))),
                       error);
        VERIFY_AT_MOST(std::abs(cellOf(report, "mean", "bias")), error);
    }

    void eachBandSuitsItsOwnKindOfRandomness() {
        for (const auto& [band, model] :
             {std::pair{"conditional", Settings{{"count", "200"}}}, {"poisson", {{"intensity", "200"}}}}) {
            const StudyReport report =
                simulationStudy(recipeFor("poisson", model), methodNamed("product-density"),
                                {{"r", "0.15"},
                                 {"t", "0.1"},
                                 {"space-bandwidth", "0.07"},
                                 {"time-bandwidth", "0.03"},
                                 {"band", band}},
                                {{"replicates", "1000"}, {"orders", "none"}});
            VERIFY_CLOSE(cellOf(report, "mean", "sd_ratio"), 1, 4 / std::sqrt(2000));
            // The Poisson band is centred on the pattern's own count, and so holds more than it says.
            const double coverage = cellOf(report, "mean", "coverage");
            VERIFY_AT_MOST(0.95 - coverage, 4 * std::sqrt(0.95 * 0.05 / 1000));
            QVERIFY(band == std::string("poisson") || coverage < 0.95 + 4 * std::sqrt(0.95 * 0.05 / 1000));
        }
    }

    void everyModelAndEveryStatisticCanBeStudied() {
        for (const Model& model : models()) {
            const StudyReport report =
                simulationStudy(recipeFor(model.name.c_str(), {}), methodNamed(model.statistic),
                                model.analysis, {{"replicates", "3"}, {"orders", "2"}});
            QVERIFY2(rangeOf(report.exhibit("sd").result.estimate().values()).high > 0, model.name.c_str());
        }
        for (const Method* each : statistics()) {
            const Method& statistic = *each;
            const QString refusal = refusalOf([&] {
                simulationStudy(recipeFor(statistic.domain == Domain::Sphere ? "sphere-poisson" : "poisson",
                                          {{"count", "100"}}),
                                statistic, {}, {{"replicates", "2"}, {"orders", "2"}});
            });
            VERIFY_MENTIONS(refusal, statistic.takesSelection  ? "whole pattern"
                                     : statistic.find("types") ? "two types"
                                                               : "(accepted)");
        }
    }

    void theCommandGivesTheSameBytesOnAnyNumberOfThreads() {
        const QStringList command{
            "study",        "k",  "--model", R"({"model":"cluster","settings":{"sigma":0.03}})",
            "--replicates", "70", "--r",     "0.05,0.1",
            "--t",          "0.1"};
        const CliRun one = runCli(command + QStringList{"--threads", "1", "--out", "{scratch}/study"});
        QVERIFY2(one.status == 0 && one.out.startsWith("r,t,estimate,poisson,truth,q05,median,q95,bias,sd\n"),
                 one.out + one.err.toUtf8());
        QCOMPARE(runCli(command + QStringList{"--threads", "2"}).out, one.out);
        QCOMPARE(contentOf("{scratch}/study/mean.csv"), one.out);
        for (const auto& [flags, cause] : {std::pair{QStringList{"--orders", "3"}, "even orders"},
                                           {{"--bandwidths", "0,1"}, "above zero"},
                                           {{"--replicates", "900000"}, "800 MB"},
                                           {{"--cell", "1"}, "--cell"}}) {
            const CliRun refused =
                runCli(QStringList{"study", "pair-correlation", "--model", "cluster"} + flags);
            QCOMPARE(refused.status, 2);
            VERIFY_MENTIONS(refused.err, cause);
        }
        VERIFY_MENTIONS(runCli({"study", "k", "--model", "clutser"}).err, "Choose from poisson");
        VERIFY_MENTIONS(runCli({"study", "k", "--model", "thomas"}).err, "such as planar-k");
        VERIFY_MENTIONS(
            runCli({"study", "planar-k", "--model", R"({"model":"poisson","settings":{"intensity":2}})"}).err,
            "left out");
        VERIFY_MENTIONS(runCli({"reproduce", "table"}).err, "product-density-table");
    }

    void theTableOfThe2021Paper() {
        const StudyReport report = reproduced("product-density-table", {{"replicates", "200"}});
        for (const ComparedFigure& figure : figuresOf(report, "paper, Table 1", "sd by the published")) {
            VERIFY_AT_MOST(std::abs(figure.ours - figure.published), 0.0005); // it is given to three decimals
        }
        const std::vector<ComparedFigure> exact = figuresOf(report, "Table", "sd by the exact");
        const std::vector<ComparedFigure> simulated = figuresOf(report, "Table", "simulated sd");
        QCOMPARE(exact.size(), 39U);
        for (std::size_t k = 0; k < exact.size(); ++k) {
            VERIFY_CLOSE(simulated[k].ours, exact[k].ours,
                         4 / std::sqrt(400) + 0.02); // the linear correction adds up to 2%
        }
        for (const ComparedFigure& figure : figuresOf(report, "Figure 2", "the mean leaves")) {
            QCOMPARE(figure.ours, figure.published);
        }
    }

    void theRhineland() {
        const CliRun outcome = runCli({"reproduce", "rhineland", "--out", "{scratch}/rhineland"});
        QVERIFY(outcome.out.startsWith(
            "source,scenario,quantity,published,ours\n\"2021 paper, section 6\",,cases,107,107\n"));
        QVERIFY(contentOf("{scratch}/rhineland/figure-6a.csv").startsWith("r,t,estimate"));
        const StudyReport report = reproduced("rhineland", {});
        QCOMPARE(report.figuresText(), outcome.out.toStdString());
        for (const ComparedFigure& figure : figuresOf(report, "section 6", "")) {
            VERIFY_CLOSE(figure.ours, figure.published, 0.005);
        }
        QCOMPARE(figuresOf(report, "6(a)", "above").front().ours, 1);
    }

    void germanyAndSingleEvents() {
        const StudyReport germany = reproduced("germany", {});
        for (const char* quantity : {"cases", "area", "plug-in ε", "plug-in δ"}) {
            const ComparedFigure figure = figuresOf(germany, "section 3.6", quantity).front();
            VERIFY_CLOSE(figure.ours, figure.published, 0.02);
        }
        QCOMPARE(figuresOf(germany, "3.7(a)", "above").front().ours, 1);
        const StudyReport lista = reproduced("lista", {});
        QCOMPARE(lista.exhibits.size(), 8U);
        for (const ComparedFigure& figure : figuresOf(lista, "5.1.6", "")) {
            VERIFY_CLOSE(figure.ours, 1.0, 1e-9);
        }
        VERIFY_CLOSE(figuresOf(lista, "5.1.7", "mean").front().ours, 0.0101, 0.05);
    }

    void theKernelsAndTheDirections() {
        // Over a flat truth the error is all variance, which goes with ∫κ²: 1/2 for the box, and 3/5 next.
        const StudyReport kernels = reproduced("kernel-efficiency", {{"replicates", "20"}});
        QCOMPARE(figuresOf(kernels, "", "efficiency by the variance").size(), 54U);
        QCOMPARE(figuresOf(kernels, "inhibition, n = 30, order 0", "efficiency by the MISE").front().ours,
                 100);
        VERIFY_CLOSE(figuresOf(kernels, "inhibition, n = 30, order 2", "efficiency by the MISE").front().ours,
                     100 * 0.5 / 0.6, 0.1);
        for (const ComparedFigure& figure :
             figuresOf(reproduced("orientation", {{"replicates", "3"}}), "Figure", "share")) {
            QVERIFY(figure.published != 1 || figure.ours > 0.5);
        }
    }

    void theShotNoiseStudy() {
        const bool shared = QFileInfo::exists(expanded("{shared}/data/fmd.csv"));
        const StudyReport report =
            reproduced("shot-noise", {{"replicates", "60"},
                                      {"data", shared ? expanded("{shared}/data").toStdString() : ""}});
        VERIFY_CLOSE(figuresOf(report, "true intensity", "median σ").front().ours, 0.025, 0.15);
        VERIFY_CLOSE(figuresOf(report, "5.3.1", "mean number").front().ours, 100, 0.2);
        VERIFY_MENTIONS(refusalOf([] {
                            reproduced("shot-noise", {{"data", expanded("{data}/holed.csv").toStdString()}});
                        }),
                        "holed-window.csv");
        if (!shared) {
            QSKIP("The foot-and-mouth data is not here.");
        }
        VERIFY_AT_MOST(figuresOf(report, "Not in the paper", "greatest range of D").front().ours,
                       figuresOf(report, "Figure 1", "range of D").front().ours);
        QCOMPARE(figuresOf(report, "foot", "cases").front().ours, 648);
        VERIFY_CLOSE(figuresOf(report, "foot", "area").front().ours, 5556.298, 1e-4);
    }
};

STIPPLE_TEST(StudiesTest)

} // namespace stipple::test::studies_test

#include "studies_test.moc"
