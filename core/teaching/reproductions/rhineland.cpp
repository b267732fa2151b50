// Section 6 of the 2021 paper: meningococcal disease in the Rhineland.

#include "core/analysis/monte_carlo.h"
#include "core/data/pattern_cache.h"
#include "core/teaching/reproductions/reproduction.h"

namespace stipple {
namespace {

StudyReport compute(const Settings& given, const Task& task) {
    PublishedPattern data("imd-rhineland", {{"space-bandwidth", "7.72"}, {"time-bandwidth", "45"}}, given, 5,
                          task);
    const Pattern& pattern = data.cache().pattern();
    const Outcome banded = data.productDensity();
    const Tabulation& density = banded.values();
    const Tabulation inTime = data.estimated("intensity-time").values();
    const Interval rates = rangeOf(inTime.estimate().values());
    const Grid& values = density.estimate();
    const std::string text = "2021 paper, section 6";
    StudyReport report{
        {{"figure-4a", "Figure 4(a): intensity in space",
          "The paper does not give its bandwidth; this is Scott's.",
          data.estimated("intensity-space").values()},
         {"figure-4b", "Figure 4(b): intensity in time", "The paper finds it nearly constant.", inTime},
         {"figure-5", "Figure 5: product density", "With the paper's ε = 7.72 km and δ = 45 days.",
          overLagsOf(density, density.layers.front().label, density.layers.front().unit, values)}},
        {{text, "", "cases", 107, double(pattern.events().size())},
         {text, "", "area (km²)", 9427.59, pattern.area()},
         {text, "", "perimeter (km)", 379.89, pattern.window().perimeter()},
         {text, "", "start of the period (days)", 500.51, pattern.period().low},
         {text, "", "end of the period (days)", 1992.18, pattern.period().high},
         {text, "", "plug-in ε (km)", 7.72,
          data.cache().plugIn().spaceBandwidth(Kernel::ofOrder(2)).value_or(undefined)},
         {text, "", "plug-in δ (days)", 45,
          data.cache().plugIn().timeBandwidth(Kernel::ofOrder(0)).value_or(undefined)},
         {"2021 paper, Figure 4(b)", "", "highest over lowest rate in time", undefined,
          rates.high / rates.low},
         {"2021 paper, Figure 5", "", "lower in the last third of the distances than in the first (1 = yes)",
          1, double(meanOfThird(values, true, 2) < meanOfThird(values, true, 0))},
         {"2021 paper, Figure 5", "", "higher in the last third of the time lags than in the first (1 = yes)",
          1, double(meanOfThird(values, false, 2) > meanOfThird(values, false, 0))}}};

    addComparison("2021 paper, Figure 6(a)", "figure-6a", "uniform",
                  data.enveloped({{"null", "uniform"}, {"envelope", "pointwise"}, {"simulations", "39"}}),
                  report);
    addComparison(
        "2021 paper, Figure 6(b)", "figure-6b", "inhomogeneous",
        data.enveloped({{"null", "inhomogeneous"}, {"envelope", "pointwise"}, {"simulations", "39"}}),
        report);

    addComparison("2021 paper, Figure 6(c)", "figure-6c", "published band",
                  data.productDensity({{"band", "published"}}), report);
    addComparison("2021 paper, Figure 6(c)", "figure-6c", "exact band", banded, report);
    report.exhibits.back().name += "-exact";
    for (const char* null : {"uniform", "inhomogeneous", "permute-times"}) {
        report.figures.push_back({"Not in the paper", null, "p of the global test, 999 simulations",
                                  undefined, data.enveloped({{"null", null}}).figure("p_value")});
    }
    return report;
}

} // namespace

Reproduction rhinelandStudy() {
    return {"rhineland",
            "Meningococcal disease in the Rhineland",
            "Figures 4 to 6 of the 2021 paper.",
            {seedParameter()},
            compute};
}

} // namespace stipple
