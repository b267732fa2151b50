// Table 1 and Figures 1 and 2 of the 2021 paper, and Table 3.1 of the thesis: Poisson patterns in [0, 10]³.

#include "core/analysis/monte_carlo.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/catalogue.h"
#include "core/teaching/reproductions/reproduction.h"
#include "core/teaching/studies/simulation_study.h"

#include <array>

namespace stipple {
namespace {

/// The 5% quantile, mean, 95% quantile, closed-form sd and simulated sd.
using Row = std::array<double, 5>;

struct Block {
    int events;
    double space;
    double time;
    /// The bandwidths are the mean of the plug-in ones.
    bool plugIn;
    std::vector<Row> rows;
};

struct PublishedTable {
    std::string source;
    /// The k-th row of a block is at the k-th of each.
    std::string r;
    std::string t;
    std::vector<Block> blocks;
};

PublishedTable paperTable() {
    return {"2021 paper, Table 1",
            "1.132,1.487,1.791,2.145,2.449",
            "0.541,1.049,1.484,1.992,2.427",
            {{100,
              0.998,
              0.384,
              true,
              {{0.009, 0.010, 0.014, 0.003, 0.003},
               {0.010, 0.010, 0.014, 0.005, 0.003},
               {0.010, 0.010, 0.013, 0.007, 0.007},
               {0.010, 0.010, 0.014, 0.011, 0.013},
               {0.010, 0.010, 0.014, 0.016, 0.013}}},
             {200,
              0.735,
              0.248,
              true,
              {{0.039, 0.040, 0.052, 0.009, 0.010},
               {0.040, 0.039, 0.051, 0.012, 0.017},
               {0.039, 0.040, 0.051, 0.018, 0.017},
               {0.039, 0.039, 0.050, 0.029, 0.027},
               {0.040, 0.040, 0.053, 0.041, 0.037}}},
             {300,
              0.615,
              0.188,
              true,
              {{0.087, 0.090, 0.108, 0.015, 0.013},
               {0.089, 0.089, 0.109, 0.022, 0.020},
               {0.090, 0.090, 0.111, 0.032, 0.013},
               {0.090, 0.091, 0.110, 0.051, 0.042},
               {0.090, 0.092, 0.116, 0.072, 0.083}}}}};
}

// In the available text of the thesis, the labels are shifted by one block, and the bandwidths of one block
// are lost.
PublishedTable thesisTable() {
    return {"Thesis, Table 3.1",
            "1.161,1.6631,2.1653",
            "0.6192,1.3245,2.0298",
            {{100,
              0.70,
              0.15,
              false,
              {{0.0097, 0.0103, 0.0160, 0.0039, 0.0030},
               {0.0097, 0.0104, 0.0162, 0.0063, 0.0034},
               {0.0097, 0.0100, 0.0157, 0.0115, 0.0032}}},
             {100,
              0.9936,
              0.3841,
              true,
              {{0.0101, 0.0102, 0.0145, 0.0038, 0.0025},
               {0.0099, 0.0101, 0.0149, 0.0069, 0.0027},
               {0.0099, 0.0099, 0.0154, 0.0128, 0.0028}}},
             {100,
              1.20,
              0.50,
              false,
              {{0.0101, 0.0100, 0.0140, 0.004, 0.0023},
               {0.0100, 0.0100, 0.0144, 0.0075, 0.0026},
               {0.0098, 0.0099, 0.0151, 0.0138, 0.0027}}},
             {200,
              0.7383,
              0.2466,
              true,
              {{0.0399, 0.0403, 0.0525, 0.0093, 0.0067},
               {0.0405, 0.0402, 0.0518, 0.0167, 0.007},
               {0.0396, 0.0402, 0.0510, 0.0313, 0.0069}}},
             {200,
              0.90,
              0.36,
              false,
              {{0.0395, 0.0398, 0.0509, 0.0096, 0.0062},
               {0.0392, 0.0399, 0.0508, 0.0178, 0.0066},
               {0.0396, 0.0400, 0.0497, 0.0333, 0.0064}}},
             {300,
              0.42,
              0.03,
              false,
              {{0.0923, 0.0935, 0.1305, 0.0248, 0.0238},
               {0.0914, 0.0944, 0.1394, 0.0326, 0.0236},
               {0.0946, 0.0948, 0.1293, 0.0546, 0.0196}}},
             {300,
              0.6093,
              0.1862,
              true,
              {{0.0934, 0.0933, 0.1144, 0.0166, 0.0135},
               {0.0941, 0.0947, 0.1187, 0.0295, 0.0157},
               {0.0942, 0.0953, 0.1219, 0.0556, 0.0144}}},
             {300,
              0.81,
              0.34,
              false,
              {{0.0923, 0.0926, 0.1124, 0.0171, 0.0122},
               {0.0931, 0.0936, 0.1160, 0.0319, 0.0137},
               {0.0929, 0.0944, 0.1161, 0.0600, 0.0135}}}}};
}

Settings smoothing(double space, double time, const std::string& r, const std::string& t) {
    return {{"space-bandwidth", exactText(space)},
            {"time-bandwidth", exactText(time)},
            {"r", r},
            {"t", t},
            {"band", "published"}};
}

/// The band depends on the pattern only through its number of events.
Tabulation bandFor(Recipe recipe, int events, Settings settings, const std::string& band) {
    recipe.settings = {{"count", std::to_string(events)}};
    const PatternCache cache(*recipe.frame, simulate(recipe).realisation.events);
    settings["band"] = band;
    return evaluate(methodNamed("product-density"), {cache, settings}).values();
}

void addPlugIn(const Recipe& recipe, const Block& block, const ComparedFigure& like, std::size_t count,
               const Task& task, StudyReport& report) {
    std::vector<double> space;
    std::vector<double> time;
    forEachReplicate(recipe, count, task, [&](const PatternCache& cache) {
        return [&, inSpace = cache.plugIn().spaceBandwidth(Kernel::ofOrder(2)),
                inTime = cache.plugIn().timeBandwidth(Kernel::ofOrder(0))] {
            space.push_back(inSpace.value_or(undefined));
            time.push_back(inTime.value_or(undefined));
        };
    });
    report.figures.push_back({like.source, like.scenario, "mean plug-in ε", block.space, meanOf(space)});
    report.figures.push_back({like.source, like.scenario, "mean plug-in δ", block.time, meanOf(time)});
}

void addTable(const PublishedTable& table, const Settings& given, std::size_t firstScenario, const Task& task,
              StudyReport& report) {
    for (std::size_t b = 0; b < table.blocks.size(); ++b) {
        const Block& block = table.blocks[b];
        const Task step = stepOf(task, b, table.blocks.size());
        const Recipe recipe = recipeInCube("poisson", {{"intensity", exactText(block.events / 1000.0)}}, 10,
                                           given, firstScenario + b);
        const Settings settings = smoothing(block.space, block.time, table.r, table.t);
        const Replicates all({recipe, &methodNamed("product-density"), settings, replicatesIn(given)},
                             step.part(0, 0.5));
        const std::array ours{all.quantile(0.05), all.mean(), all.quantile(0.95),
                              bandFor(recipe, block.events, settings, "published").find("null_sd")->values,
                              all.sd()};
        const Grid exact = bandFor(recipe, block.events, settings, "poisson").find("null_sd")->values;
        const std::string size = "n = " + std::to_string(block.events);
        if (block.plugIn) {
            addPlugIn(recipe, block, {table.source, size, "", 0, 0},
                      std::min<std::size_t>(replicatesIn(given), 100), step.part(0.5, 1), report);
        }
        for (std::size_t k = 0; k < block.rows.size(); ++k) {
            const std::string scenario = size + ", ε = " + exactText(block.space) +
                                         ", δ = " + exactText(block.time) +
                                         ", r = " + exactText(all.first.values().axes[0].values[k]) +
                                         ", t = " + exactText(all.first.values().axes[1].values[k]);
            constexpr std::array names{"5% quantile", "mean", "95% quantile", "sd by the published formula",
                                       "simulated sd"};
            for (std::size_t column = 0; column < names.size(); ++column) {
                report.figures.push_back(
                    {table.source, scenario, names[column], block.rows[k][column], ours[column](k, k)});
            }
            report.figures.push_back(
                {table.source, scenario, "sd by the exact formula", undefined, exact(k, k)});
        }
    }
}

Tabulation meanInBand(const Replicates& all, const Tabulation& band) {
    Tabulation result = overLagsOf(all.first.values(), "Mean product density", "", all.mean());
    result.envelopeLabel = "Published band";
    result.layers.front().poisson = band.layers.front().poisson;
    result.layers.front().enclose(band.find("lower")->values, band.find("upper")->values,
                                  band.find("null_mean")->values);
    return result;
}

void addFigures(const Settings& given, const Task& task, StudyReport& report) {
    const Method& statistic = methodNamed("product-density");
    const Recipe even = recipeInCube("poisson", {{"intensity", "0.2"}}, 10, given, 20);
    const Settings narrow = smoothing(0.735, 0.248, "0.8:2.5:24", "0.3:2.5:24");
    const Replicates all({even, &statistic, narrow, replicatesIn(given)}, task.part(0, 0.5));
    const Tabulation band = bandFor(even, 200, narrow, "published");
    const Recipe uneven = recipeInCube(
        "poisson", {{"intensity", "formula:200/(10*(1 - exp(-10))^2)*exp(-y - t)"}}, 10, given, 21);
    const Settings wide = smoothing(0.99, 0.38, "1.05:2.5:24", "0.4:2.5:24");
    const Replicates trend({uneven, &statistic, wide, replicatesIn(given)}, task.part(0.5, 1));
    const Tabulation wideBand = bandFor(uneven, 200, wide, "published");

    Tabulation sd = overLagsOf(band, "Simulated sd", "", all.sd());
    sd.theoryLabel = "Exact formula";
    sd.layers.front().theory = bandFor(even, 200, narrow, "poisson").find("null_sd")->values;
    report.exhibits = {
        {"figure-1a", "Figure 1(a): mean",
         "Poisson patterns of 200 events on average, whose product density is 0.04.", meanOfReplicates(all)},
        {"figure-1b", "Figure 1(b): simulated sd",
         "The published surface rises with the lags, to about 0.035.", sd},
        {"figure-1c", "Figure 1(c): published formula", "The sd that the paper's approximations give.",
         overLagsOf(band, "Published sd", "", band.find("null_sd")->values)},
        {"figure-2a", "Figure 2(a): homogeneous", "The paper has the mean within the band.",
         meanInBand(all, band)},
        {"figure-2b", "Figure 2(b): inhomogeneous",
         "With an intensity that falls as exp(−y − t), the paper has the mean outside the band.",
         meanInBand(trend, wideBand)}};
    const auto outside = [](const Grid& mean, const Tabulation& of) {
        return shareAbove(mean, of.find("upper")->values) + shareAbove(of.find("lower")->values, mean);
    };
    const Grid mean = all.mean();
    const Grid simulated = all.sd();
    report.figures.insert(
        report.figures.end(),
        {{"2021 paper, Figure 1(a)", "n = 200", "mean over all lags", 0.04,
          meanOf({mean.values().begin(), mean.values().end()})},
         {"2021 paper, Figure 1(b)", "n = 200", "largest simulated sd (published: the axis's top tick)",
          0.035, rangeOf(simulated.values()).high},
         {"2021 paper, Figure 1(c)", "n = 200", "largest sd by the published formula (likewise)", 0.035,
          rangeOf(band.find("null_sd")->values.values()).high},
         {"2021 paper, Figure 2(a)", "homogeneous", "the mean leaves the band (1 = yes)", 0,
          double(outside(mean, band) > 0)},
         {"2021 paper, Figure 2(b)", "inhomogeneous", "the mean leaves the band (1 = yes)", 1,
          double(outside(trend.mean(), wideBand) > 0)},
         {"2021 paper, Figure 2(b)", "inhomogeneous", "share of the cells outside", undefined,
          outside(trend.mean(), wideBand)}});
}

} // namespace

Reproduction productDensityTable() {
    return {"product-density-table",
            "The product density of Poisson patterns",
            "Table 1 and Figures 1 and 2 of the 2021 paper, with Table 3.1 of the thesis.",
            {replicatesParameter(1000), seedParameter()},
            [](const Settings& settings, const Task& task) {
                StudyReport report;
                addTable(paperTable(), settings, 0, task.part(0, 0.25), report);
                addFigures(settings, task.part(0.25, 0.5), report);
                addTable(thesisTable(), settings, 10, task.part(0.5, 1), report);
                return report;
            }};
}

} // namespace stipple
