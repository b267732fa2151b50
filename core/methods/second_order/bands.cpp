#include "core/methods/second_order/bands.h"

#include "core/analysis/literature.h"
#include "core/analysis/spoken.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/methods/second_order/reading.h"
#include "core/methods/second_order/shuffled_band.h"

namespace stipple {
namespace {

/// Below this mean² over variance, the gamma distribution is a poor guide to the shuffles.
constexpr double fewestEffectivePairs = 5;

std::string whyNoBand(const Settings& settings) {

    return settingOf(settings, "correction").starts_with("ohser") &&
                   settingOf(settings, "intensity") == "constant"
               ? ""
               : "The band exists only for Ohser's corrections and a constant intensity.";
}

template <class Value>
Grid likeGrid(const Grid& grid, const Value& value) {
    return tabulated(grid.rows(), grid.columns(), value);
}

std::string coverageLabel(const Settings& settings) {
    return roundedText(100 * levelParameter().numberIn(settings), 4) + "% band";
}

void addRandomBand(const DensitySums& sums, Outcome& outcome) {
    const Request& request = sums.request;
    const std::string choice = bandParameter().choiceIn(request.settings);
    const BandOptions options{sums.space.smoothing(), sums.time.smoothing(), sums.plan.correction(),
                              choice == "conditional" ? Band::Conditional
                              : choice == "poisson"   ? Band::Poisson
                                                      : Band::Published,
                              levelParameter().numberIn(request.settings)};
    const WindowTables& tables = request.cache.tables();
    const DensityBand band = densityBand(request.cache.pattern(), options, tables.setCovariance(request.task),
                                         tables.circleCovariance(request.task));
    Tabulation& values = outcome.values();
    const Grid estimate = values.estimate();
    values.bandLabel = options.band == Band::Published ? "±2 sd band" : coverageLabel(request.settings);
    addBandLayers(band,
                  likeGrid(estimate,
                           [&](std::size_t i, std::size_t j) {
                               return (estimate(i, j) - band.nullMean(i, j)) / band.nullSd(i, j);
                           }),
                  values);
    outcome.question = "Are pairs more common than among uniform events?";
    outcome.reading = readBand(
        outcome,
        {likeGrid(estimate,
                  [&](std::size_t i, std::size_t j) { return estimate(i, j) / band.nullMean(i, j); }),
         likeGrid(estimate,
                  [&](std::size_t i, std::size_t j) {
                      return std::pow(band.nullMean(i, j) / band.nullSd(i, j), 2);
                  }),
         "among uniform events",
         " Towns or seasons alone can do that: to allow for them, choose the band for no interaction."});

    const std::span<const double> pairs = band.expectedPairs.values();
    if (const auto sparse = std::ranges::count_if(pairs, [](double p) { return p < fewPairs; }); sparse > 0) {
        outcome.warn("In " + shareText(sparse, pairs.size(), "cell") +
                     " fewer than ten pairs are expected under the kernel, so the band is only approximate "
                     "there. Wider "
                     "bandwidths help.");
    }
    if (options.band == Band::Published) {
        outcome.warn("The published band depends on the unit of time and is often many times too wide. Use "
                     "it only to reproduce the 2021 paper.");
    }
}

/// `means` turns ratios into estimates.
void addRatioLayers(const ShuffledBand& band, const Grid& means, Tabulation& values) {
    using Role = Layer::Role;
    values.layers.insert(
        values.layers.end(),
        {{.name = "ratio",
          .label = "Ratio to no interaction",
          .unit = "",
          .values = band.ratio,
          .role = Role::Figure,
          .poisson = Grid(means.rows(), means.columns(), 1),
          .fromEstimate = [means](std::size_t cell,
                                  double estimate) { return estimate / means.values()[cell]; }},
         {"ratio_lower", "Lower ratio", "", band.lower, Role::Diagnostic},
         {"ratio_upper", "Upper ratio", "", band.upper, Role::Diagnostic},
         {"sparse", "Sparse", "",
          likeGrid(means, [&](std::size_t i,
                              std::size_t j) { return band.shape(i, j) >= fewestEffectivePairs ? 0 : 1; }),
          Role::Diagnostic}});
}

void addPermutationBand(const DensitySums& sums, Outcome& outcome) {
    const Request& request = sums.request;
    const ShuffledBand band =
        shuffledBand(sums, levelParameter().numberIn(request.settings), fewestEffectivePairs);
    const double level = std::pow(evenIntensity(request.cache.pattern()), 2);
    const Grid means = likeGrid(band.mean, [&](std::size_t i, std::size_t j) {
        return level * band.mean(i, j) / sums.space.rimAt(i) / sums.time.rimAt(j);
    });
    const auto ofMean = [&](const Grid& ratios) {
        return likeGrid(means, [&](std::size_t i, std::size_t j) {
            return means(i, j) == 0 ? 0 : means(i, j) * ratios(i, j);
        });
    };
    const Grid spread =
        likeGrid(means, [&](std::size_t i, std::size_t j) { return 1 / std::sqrt(band.shape(i, j)); });
    Tabulation& values = outcome.values();
    values.bandLabel = coverageLabel(request.settings) + " for no interaction";
    addBandLayers({band.edgeScore, means, ofMean(spread), ofMean(band.lower), ofMean(band.upper), band.shape},
                  band.scores, values);
    addRatioLayers(band, means, values);
    const std::optional<PatternScale> scale = scaleOf(request);
    const bool found = scale && scale->foundWith;
    const std::string caveat = scaleCaveat(request);
    outcome.question = interactionQuestion;
    outcome.reading = readBand(outcome, {band.ratio, band.shape, "place and season explain",
                                         found ? "" : caveat, found ? caveat : ""});
    // The band shares the estimate's bias at short lags, so the comparison holds there too. The level of
    // uniform events is beside the point.
    std::ranges::for_each(values.axes, [](Axis& axis) { axis.biasedUpTo = -HUGE_VAL; });
    values.layers.front().poisson = {};
    if (band.binned && !outcome.preview) {
        outcome.warn("There are too many pairs to weigh one by one, so the band's width comes from binned "
                     "pairs of up to 10,000 events, to about 1%.");
    }
}

} // namespace

void addBandLayers(const DensityBand& band, const Grid& scores, Tabulation& values) {
    using Role = Layer::Role;
    const std::string unit = values.layers.front().unit;
    const bool drawn = !values.bandLabel.empty();
    const Grid biased = likeGrid(scores, [&](std::size_t i, std::size_t j) {
        return values.axes[0].values[i] <= values.axes[0].biasedUpTo ||
                       values.axes[1].values[j] <= values.axes[1].biasedUpTo
                   ? 1
                   : 0;
    });
    values.bandWidthInSd = band.bandWidthInSd;
    values.layers.insert(
        values.layers.end(),
        {{"null_mean", "Null mean", unit, band.nullMean},
         {"null_sd", "Null standard deviation", unit, band.nullSd, drawn ? Role::Figure : Role::Column},
         {"lower", "Lower", unit, band.lower},
         {"upper", "Upper", unit, band.upper},
         {"z_score", "z-score", "", scores, Role::Diagnostic},
         {"expected_pairs", "Expected pairs", "", band.expectedPairs, Role::Diagnostic},
         {"biased", "Biased", "", biased, Role::Diagnostic}});
}

bool usesPublishedBand(const Settings& settings) {
    return settingOf(settings, "band") == "published";
}

bool usesPermutationBand(const Settings& settings) {
    return settingOf(settings, "band") == permutationBand && whyNoBand(settings).empty();
}

const Parameter& bandParameter() {
    static const Parameter declared{
        .name = "band",
        .label = "Band",
        .kind = Parameter::Kind::Choice,
        .help =
            "Where the estimate would lie by chance. Permutation shuffles the times among the places, and so "
            "allows for towns and seasons. The others are for uniform events: conditional takes their number "
            "as known, Poisson as random too; published follows the 2021 paper and is too wide.",
        .fallback = "conditional",
        .choices = {{permutationBand, "No interaction", literature::mantel},
                    {"conditional", "Conditional on n"},
                    {"poisson", "Poisson"},
                    {"published", "Published (2021)"}},
        .whyIdle = whyNoBand};
    return declared;
}

const Parameter& levelParameter() {
    static const Parameter declared{
        .name = "level",
        .label = "Coverage",
        .kind = Parameter::Kind::Number,
        .help = "The share of random patterns that the band holds at each single lag.",
        .fallback = "0.95",
        .range = {0.5, 0.9999},
        .advanced = true,
        .whyIdle = [](const Settings& settings) {
            return usesPublishedBand(settings) ? "The published band is always two standard deviations wide."
                                               : whyNoBand(settings);
        }};
    return declared;
}

void checkBand(const Settings& settings, const LagPlan& space, const LagPlan& time) {
    bandParameter().choiceIn(settings);
    if (usesPublishedBand(settings) && whyNoBand(settings).empty() &&
        (space.smoothing().kernel.order() != 2 || !time.smoothing().kernel.isBox())) {
        throw SettingError(bandParameter().name,
                           "The published band exists only for the Epanechnikov kernel in space and the box "
                           "kernel in time. Choose those kernels, or another band.");
    }
    levelParameter().numberIn(settings);
}

void addBand(const DensitySums& sums, Outcome& outcome) {
    const Settings& settings = sums.request.settings;
    if (sums.request.precision == Precision::Replicate) {
        return;
    }
    std::string why = whyNoBand(settings);
    if (why.empty() && sums.plan.isSampled()) { // sampling alone would take the estimate out of it
        why = "The band comes with the exact result.";
    }
    if (why.empty()) {
        usesPermutationBand(settings) ? addPermutationBand(sums, outcome) : addRandomBand(sums, outcome);
        return;
    }
    const Grid blank(sums.totals.rows(), sums.totals.columns(), undefined);
    addBandLayers({0, blank, blank, blank, blank, blank}, blank, outcome.values());
    if (settingOf(settings, "band") == permutationBand) {
        outcome.values().layers.push_back({"ratio", "Ratio to no interaction", "", blank});
    }
    // A comparison with uniform events would answer another question than the one that was asked.
    outcome.question = usesPermutationBand(settings) ? interactionQuestion : "";
    outcome.reading =
        usesPermutationBand(settings) ? why : readDeparture(outcome, pairMeaning(settings)) + " " + why;
}

} // namespace stipple
