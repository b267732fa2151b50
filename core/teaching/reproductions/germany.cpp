// Section 3.6 of the thesis: meningococcal disease in all of Germany.

#include "core/analysis/monte_carlo.h"
#include "core/data/pattern_cache.h"
#include "core/teaching/reproductions/reproduction.h"

namespace stipple {
namespace {

StudyReport germanyReport(const Settings& given, const Task& task) {
    PublishedPattern data("imd-germany", {{"space-bandwidth", "13.9686"}, {"time-bandwidth", "28"}}, given, 3,
                          task);
    const Pattern& pattern = data.cache().pattern();
    const Outcome banded = data.productDensity();
    const Layer& density = banded.values().layers.front();
    const std::string text = "Thesis, section 3.6";
    StudyReport report{
        {{"figure-3-5-space", "Figure 3.5: intensity in space",
          "The thesis does not give its bandwidth; this is Scott's.",
          data.estimated("intensity-space").values()},
         {"figure-3-5-time", "Figure 3.5: intensity in time", "With Scott's bandwidth.",
          data.estimated("intensity-time").values()},
         {"figure-3-6", "Figure 3.6: product density", "With the thesis's ε = 13.9686 km and δ = 28 days.",
          overLagsOf(banded.values(), density.label, density.unit, density.values)}},
        {{text, "", "cases", 636, double(pattern.events().size())},
         {text, "", "area (km²)", 357'603, pattern.area()},
         {text, "", "perimeter (km)", 6146, pattern.window().perimeter()},
         {text, "", "length of the period (days)", 2569, pattern.period().length()},
         {text, "", "plug-in ε (km)", 13.9686,
          data.cache().plugIn().spaceBandwidth(Kernel::ofOrder(2)).value_or(undefined)},
         {text, "", "plug-in δ (days)", 28,
          data.cache().plugIn().timeBandwidth(Kernel::ofOrder(0)).value_or(undefined)},
         {text, "", "Poisson level (per km⁴ and day²)", 4.840609e-13, density.poisson(0, 0)},
         {text, "", "highest value (published: about, with the exponent's sign put right)", 1.2e-12,
          rangeOf(density.values.values()).high},
         {"Thesis, Figure 3.6", "", "lower in the last third of the distances than in the first (1 = yes)", 1,
          double(meanOfThird(density.values, true, 2) < meanOfThird(density.values, true, 0))},
         {"Thesis, Figure 3.6", "", "last third of the time lags over the first (published: about)", 1,
          meanOfThird(density.values, false, 2) / meanOfThird(density.values, false, 0)}}};
    addComparison("Thesis, Figure 3.7(a)", "figure-3-7a", "uniform",
                  data.enveloped({{"null", "uniform"}, {"envelope", "pointwise"}, {"simulations", "39"}}),
                  report);
    addComparison("Thesis, Figure 3.7(b)", "figure-3-7b", "exact band", banded, report);
    for (const char* null : {"uniform", "permute-times"}) {
        report.figures.push_back({"Not in the thesis", null, "p of the global test, 999 simulations",
                                  undefined, data.enveloped({{"null", null}}).figure("p_value")});
    }
    return report;
}

} // namespace

Reproduction germanyStudy() {
    return {"germany",
            "Meningococcal disease in Germany",
            "Figures 3.5 to 3.7 of the thesis.",
            {seedParameter()},
            germanyReport};
}

} // namespace stipple
