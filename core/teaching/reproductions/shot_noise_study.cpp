// Section 5.3 of the 2012 paper: its simulation study, and its fit to the foot-and-mouth epidemic of 2001.

#include "core/analysis/monte_carlo.h"
#include "core/base/error.h"
#include "core/data/dataset.h"
#include "core/data/pattern_cache.h"
#include "core/inference/minimum_contrast.h"
#include "core/inference/permutation.h"
#include "core/methods/catalogue.h"
#include "core/methods/fits/shot_noise_fit.h"
#include "core/methods/run.h"
#include "core/simulators/theory.h"
#include "core/teaching/reproductions/reproduction.h"

#include <numbers>

namespace stipple {
namespace {

constexpr const char* trend = "formula:200/((1 - exp(-1))*(exp(1) - 1)*(exp(2) - 1))*exp(-x + y + 2*t)";

Settings with(Settings settings, const Settings& more) {
    settings.insert(more.begin(), more.end());
    return settings;
}

/// As in the paper, an event's own kernel counts towards the intensity there.
Settings kernelIntensity(const char* space, const Settings& time) {
    return with(
        {{"intensity", "kernel"}, {"intensity-space-bandwidth", space}, {"intensity-own-event", "keep"}},
        time);
}

/// The means over the replicates, and for the ratio F their median, under one intensity.
struct Summaries {
    Tabulation l1;
    Tabulation r;
    Tabulation excess;
    Tabulation f;
    double meanEvents;

    double meanExcess() const { return meanOf(excess.estimate().values()); }
};

Summaries summariesOf(const Recipe& recipe, const Settings& intensity, std::size_t count, const Task& task) {
    std::size_t step = 0;
    const auto of = [&](const char* name, const Settings& lags) {
        return Replicates({recipe, &methodNamed(name), with(intensity, lags), count},
                          stepOf(task, step++, 4));
    };
    const Replicates k1 = of("k1", {{"r", "0.005:0.1:20"}});
    const Replicates k2 = of("k2", {{"t", "0.005:0.1:20"}});
    const Settings both{{"r", "0.005:0.1:20"}, {"t", "0.005:0.1:20"}};
    const Replicates k = of("k", both);
    const Replicates f = of("separability-f", both);
    Grid inTime = k2.mean();
    addTo(inTime, k2.poisson, -1);
    Grid excess = k.mean();
    addTo(excess, k.poisson, -1);
    const Grid inSpace = k1.mean();
    return {
        overLagsOf(k1.first.values(), "L₁", "",
                   tabulated(20, [&](std::size_t i) { return std::sqrt(inSpace(i, 0) / std::numbers::pi); })),
        overLagsOf(k2.first.values(), "R", "",
                   tabulated(20, [&](std::size_t j) { return inTime(j, 0) / inTime(19, 0); })),
        overLagsOf(k.first.values(), "K − 2πr²t", "", excess),
        overLagsOf(f.first.values(), "Median F", "", f.quantile(0.5)), meanOf(k1.events)};
}

Tabulation bothCurves(const Tabulation& known, const Tabulation& fitted,
                      const std::function<double(double)>& theory) {
    const Axis& axis = known.axes[0];
    Tabulation result = curvesOver(axis, known.curveLabel, "",
                                   {{"true_intensity", "True intensity", known.estimate()},
                                    {"estimated_intensity", "Estimated intensity", fitted.estimate()}});
    result.layers.front().theory =
        tabulated(axis.values.size(), [&](std::size_t k) { return theory(axis.values[k]); });
    return result;
}

/// Nothing if there is nothing to fit, which is a finding too.
std::optional<Outcome> fitOf(const PatternCache& cache, const Settings& settings, const Task& task) {
    try {
        return evaluate(shotNoiseFit(), {cache, settings, Precision::Exact, task.quiet()});
    } catch (const DataError&) {
        return std::nullopt;
    }
}

void addFits(const Recipe& recipe, const Settings& settings, const std::string& scenario, std::size_t count,
             const Task& task, StudyReport& report) {
    std::map<std::string, std::vector<double>> found;
    forEachReplicate(recipe, count, task, [&](const PatternCache& cache) {
        return
            [&, figures =
                    fitOf(cache, with(settings, {{"duration", "0.1"}}), task).value_or(Outcome()).figures()] {
                for (const auto& [name, value] : figures) {
                    found[name].push_back(value);
                }
            };
    });
    const std::string source = "2012 paper, section 5.3.1";
    report.figures.insert(
        report.figures.end(),
        {{source, scenario, "median σ (published: the truth)", 0.025, quantileOf(found["sigma"], 0.5)},
         {source, scenario, "median α (published: the truth)", 20, quantileOf(found["rate"], 0.5)},
         {source, scenario, "median ν (published: the truth)", 10,
          quantileOf(found["parent_intensity"], 0.5)},
         {source, scenario, "share of the patterns that could be fitted", undefined,
          double(found["sigma"].size()) / double(count)}});
}

StudyReport simulationStudyOf(const Settings& given, const Task& task) {
    const Recipe recipe = recipeInCube("shot-noise",
                                       {{"intensity", trend},
                                        {"sigma", "0.025"},
                                        {"rate", "20"},
                                        {"duration", "0.1"},
                                        {"parent-intensity", "10"}},
                                       1, given, 0);
    const std::size_t count = replicatesIn(given);
    const Settings truth{{"intensity", trend}};
    const Settings smooth = kernelIntensity("0.067", {{"intensity-time-bandwidth", "0.6"}});
    const Summaries known = summariesOf(recipe, truth, count, stepOf(task, 0, 7));
    const Summaries fitted = summariesOf(recipe, smooth, count, stepOf(task, 1, 7));
    const Summaries rough = summariesOf(
        recipe, kernelIntensity("0.067", {{"intensity-time-bandwidth", "0.2"}}), count, stepOf(task, 2, 7));
    const Summaries apart =
        summariesOf(recipe, with({{"intensity-own-event", "leave-out"}}, smooth), count, stepOf(task, 3, 7));
    const std::shared_ptr<const Theory> theory = simulate(recipe).theory;
    // K₁ is the excess of K over the time lags that fit into the period.
    const auto l1 = [&](double r) {
        const double excess = theory->k(r, 1) - 2 * std::numbers::pi * r * r;
        return std::sqrt(r * r + excess * parentIntensityFactor(20, 0.1, 1) / std::numbers::pi);
    };
    StudyReport report{
        {{"figure-2-l1", "Figure 2: L₁", "From the mean K₁. The paper's two curves are very close.",
          bothCurves(known.l1, fitted.l1, l1)},
         {"figure-2-r", "Figure 2: R", "From the mean K₂.",
          bothCurves(known.r, fitted.r, [](double t) { return siblingLagShare(t, 20, 0.1); })},
         {"figure-2-k-true", "Figure 2: K, true intensity", "The mean excess over Poisson.", known.excess},
         {"figure-2-k-estimated", "Figure 2: K, estimated intensity",
          "The paper finds it much like that with the true intensity.", fitted.excess},
         {"figure-2-f-true", "Figure 2: F, true intensity",
          "Flat if the clusters are separable. It has poles, and so no mean.", known.f},
         {"figure-2-f-estimated", "Figure 2: F, estimated intensity", "Flat if the clusters are separable.",
          fitted.f},
         {"figure-3", "Figure 3: K, narrow time kernel", "With a bandwidth of 0.2 in place of 0.6.",
          rough.excess}},
        {{"2012 paper, section 5.3.1", "", "mean number of events", 100, known.meanEvents},
         {"2012 paper, Figure 2", "true intensity", "L₁ at r = 0.1 (published: the model's)", l1(0.1),
          known.l1.estimate()(19, 0)},
         {"2012 paper, Figure 2", "true intensity", "R at t = 0.05 (published: the model's)",
          siblingLagShare(0.05, 20, 0.1), known.r.estimate()(9, 0)},
         {"2012 paper, Figure 2", "", "excess of K, estimated over true intensity (published: about)", 1,
          fitted.meanExcess() / known.meanExcess()},
         {"2012 paper, Figure 2", "each event left out of its own intensity",
          "excess of K, estimated over true intensity", undefined, apart.meanExcess() / known.meanExcess()},
         {"2012 paper, Figure 3", "", "excess of K, time bandwidth 0.6 over 0.2 (published: about)", 2,
          fitted.meanExcess() / rough.meanExcess()}}};
    addFits(recipe, truth, "true intensity; K within 4σ", count, stepOf(task, 4, 7), report);
    addFits(recipe, with(truth, {{"time-curve", "k2"}}), "true intensity; the paper's K₂", count,
            stepOf(task, 5, 7), report);
    addFits(recipe, with(smooth, {{"time-curve", "k2"}}), "estimated intensity; the paper's K₂", count,
            stepOf(task, 6, 7), report);
    return report;
}

std::shared_ptr<const PatternCache> epidemicIn(const Settings& given, const Task& task) {
    std::filesystem::path events = given.at("data");
    std::error_code ignored;
    events = std::filesystem::is_directory(events, ignored) ? events / "fmd.csv" : events;
    const std::filesystem::path beside = events.parent_path() / (events.stem().string() + "-window.csv");
    const std::string window = settingOf(given, "window");
    if (window.empty() && std::filesystem::exists(events, ignored) &&
        !std::filesystem::exists(beside, ignored)) {
        throw DataError("There is no " + beside.filename().string() +
                            " beside the events. Name the file of Cumbria's boundary.",
                        "window");
    }
    return loadDataset({{events},
                        InputFile{window.empty() ? beside : std::filesystem::path(window)},
                        {{"time-range", "0,200"}}},
                       task)
        .cache;
}

void addEpidemic(const std::shared_ptr<const PatternCache>& cache, const Settings& given, const Task& task,
                 StudyReport& report) {
    const std::string source = "2012 paper, section 5.3.2";
    const Pattern& pattern = cache->pattern();
    const Settings intensity = kernelIntensity(
        "3.83", {{"intensity-time-model", "log-kernel"}, {"intensity-log-bandwidth", "0.05"}});
    const Settings settings = with(intensity, {{"duration", "20"}});
    const Outcome fit = evaluate(shotNoiseFit(), {*cache, settings, Precision::Exact, task.quiet()});
    const ModelFit& fitted = *fit.find<ModelFit>();
    const std::optional<Outcome> byK2 = fitOf(*cache, with(settings, {{"time-curve", "k2"}}), task);
    const Comparison comparison{
        {{"null", "model"}, {"envelope", "pointwise"}, {"simulations", "39"}, {"seed", given.at("seed")}},
        fitted.model};
    const Outcome checked = *run({cache,
                                  shotNoiseFit().check,
                                  with(intensity, {{"r", "1:15:15"}, {"t", "1:20:20"}}),
                                  {},
                                  comparison},
                                 {task})
                                 .outcome;
    const Tabulation& check = checked.values();
    const std::string name = "foot-and-mouth";
    report.figures.insert(
        report.figures.end(),
        {{source, name, "cases", 648, double(pattern.events().size())},
         {source, name, "area (km²)", 5556.298, pattern.area()},
         {source, name, "σ (km)", 3.23, fit.figure("sigma")},
         {source, name, "α (per day), from K within 4σ", 0.0478, fit.figure("rate")},
         {source, name, "α (per day), from the paper's K₂", 0.0478, byK2 ? byK2->figure("rate") : undefined},
         {source, name, "ν₁", 0.0000207, fit.figure("planar_parent_intensity")},
         {source, name, "ν", 0.000163, fit.figure("parent_intensity")},
         {source, name, "clusters", 182, fit.figure("parent_intensity") * pattern.volume()},
         {source, name, "share of F's cells outside the envelope", 0,
          shareAbove(check.estimate(), check.find("upper")->values) +
              shareAbove(check.find("lower")->values, check.estimate())}});
    const auto estimated = [&](const PatternCache& events, const char* statistic, const Settings& own) {
        return evaluate(methodNamed(statistic),
                        {events, settingsFor(methodNamed(statistic).parameters, with(intensity, own)),
                         Precision::Exact, task.quiet()})
            .values();
    };
    const Settings lags{{"r", "1:15:15"}, {"t", "1:20:20"}};
    const Tabulation ratio = estimated(*cache, "separability-d", lags);
    // D is noisy even without interaction, so its range means something only beside that of shuffles.
    double shuffledRange = 0;
    for (std::size_t k = 0; k < 19; ++k) {
        const PatternCache shuffled(*cache, withTimesShuffled(pattern.events(), testStream(given).branch(k)));
        shuffledRange = std::max(
            shuffledRange, rangeOf(estimated(shuffled, "separability-d", lags).estimate().values()).length());
    }
    const auto early =
        std::ranges::count_if(pattern.events(), [](const Event& event) { return event.time <= 100; });
    report.figures.insert(
        report.figures.end(),
        {{"2012 paper, Figure 1", name, "range of D (published: far from constant)", undefined,
          rangeOf(ratio.estimate().values()).length()},
         {"Not in the paper", name, "greatest range of D in 19 shuffles of the times", undefined,
          shuffledRange},
         {"2012 paper, Figure 4", name, "share of the cases in the first 100 days (published: most)",
          undefined, double(early) / double(pattern.events().size())}});
    report.exhibits.insert(
        report.exhibits.end(),
        {{"figure-1", "Figure 1: foot-and-mouth, D",
          "It would be flat if the pair correlation were separable.", ratio},
         {"figure-4-space", "Figure 4: foot-and-mouth, intensity in space",
          "With the paper's bandwidth of 3.83 km.", estimated(*cache, "intensity-space", {})},
         {"figure-4-time", "Figure 4: foot-and-mouth, intensity in time",
          "With the paper's bandwidth of 0.05 in log time.", estimated(*cache, "intensity-time", {})},
         {"figure-5-space", "Figure 5: foot-and-mouth in space", fit.reading, fitted.curves[0]},
         {"figure-5-time", "Figure 5: foot-and-mouth in time", "With the paper's t* = 20 days.",
          fitted.curves[1]},
         {"figure-5-f", "Figure 5: foot-and-mouth, F", checked.reading, check}});
    report.warnings = fit.warnings;
}

} // namespace

Reproduction shotNoiseStudy() {
    return {
        "shot-noise",
        "Shot-noise outbreaks",
        "The simulation study of the 2012 paper, and its foot-and-mouth fit if that data is given.",
        {replicatesParameter(400),
         seedParameter(),
         {.name = "data",
          .label = "Foot-and-mouth data",
          .help = "The path of stpp's fmd as x, y and t, in km and days. It is not shipped with Stipple."},
         {.name = "window",
          .label = "Its window",
          .help = "The path of Cumbria's boundary. By default NAME-window.csv beside the data."}},
        [](const Settings& settings, const Task& task) {
            const std::shared_ptr<const PatternCache> epidemic =
                settingOf(settings, "data").empty() ? nullptr : epidemicIn(settings, task);
            StudyReport report = simulationStudyOf(settings, task.part(0, epidemic ? 0.9 : 1));
            if (epidemic) {
                addEpidemic(epidemic, settings, task.part(0.9, 1), report);
            }
            return report;
        }};
}

} // namespace stipple
