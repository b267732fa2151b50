#include "core/teaching/studies/smoothing_errors.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/methods/second_order/lag_plan.h"
#include "core/pairs/kernel.h"

namespace stipple {
namespace {

constexpr std::size_t mostBandwidths = 50;
constexpr std::size_t mostKernels = 8;

/// The trapezoid rule's weight; a lone lag counts once.
double widthAt(const std::vector<double>& lags, std::size_t k) {
    return lags.size() == 1 ? 1 : (lags[std::min(k + 1, lags.size() - 1)] - lags[k > 0 ? k - 1 : 0]) / 2;
}

} // namespace

const std::vector<Parameter>& smoothingErrorParameters() {
    static const std::vector<Parameter> all{{.name = "bandwidths",
                                             .label = "Bandwidths for the MISE",
                                             .kind = Parameter::Kind::Lags,
                                             .help = "Such as 1,2,4 or FROM:TO:COUNT. By default seven, from "
                                                     "a quarter of the statistic's own to twice that."},
                                            {.name = "orders",
                                             .label = "Kernel orders for the MISE",
                                             .help = "Even numbers: 0 is the box, 2 Epanechnikov's and 4 the "
                                                     "biweight. \"none\" leaves the MISE out, and saves "
                                                     "most of the time.",
                                             .fallback = "2,0,4"}};
    return all;
}

SmoothingChoices SmoothingChoices::in(const Settings& options) {
    SmoothingChoices choices{smoothingErrorParameters().front().lagsIn(options), {}};
    if (choices.bandwidths.size() > mostBandwidths || rangeOf(choices.bandwidths).low <= 0) {
        throw SettingError("bandwidths", "Give up to 50 numbers above zero.");
    }
    const std::string orders = smoothingErrorParameters().back().valueIn(options);
    for (const std::string_view part :
         orders == "none" ? std::vector<std::string_view>() : split(orders, ',')) {
        const std::string order(trimmed(part));
        if (!Kernel::named("order:" + order) || choices.kernels.size() == mostKernels ||
            std::ranges::count(choices.kernels, order) > 0) {
            throw SettingError(
                "orders", inQuotes(orders) +
                              " cannot be used. Give none, or up to eight different even orders from 0 to " +
                              std::to_string(Kernel::highestOrder) + ", with commas between.");
        }
        choices.kernels.push_back(order);
    }
    return choices;
}

double integratedSquare(const Tabulation& over, const Grid& a, const Grid& b) {
    double sum = 0;
    for (std::size_t i = 0; i < a.rows(); ++i) {
        for (std::size_t j = 0; j < a.columns(); ++j) {
            const double gap = a(i, j) - b(i, j);
            sum += std::isnan(gap) ? 0
                                   : gap * gap * widthAt(over.axes[0].values, i) *
                                         (over.axes.size() > 1 ? widthAt(over.axes[1].values, j) : 1);
        }
    }
    return sum;
}

std::vector<Exhibit> smoothingErrors(const StudyDesign& design, const Replicates& replicates,
                                     SmoothingChoices choices, const Task& task) {
    const Tabulation& first = replicates.first.values();
    const bool inSpace = design.statistic->smoothedIn.front() == Dimension::Length;
    const AxisParameters& varied = axisParameters(design.statistic->smoothedIn.front());
    const double own = *parseNumber(replicates.first.settings.at(varied.bandwidth.name));
    std::vector<double>& bandwidths = choices.bandwidths;
    if (bandwidths.empty()) {
        for (int step = -4; step <= 2; ++step) {
            bandwidths.push_back(own * std::exp2(step / 2.0));
        }
    }
    Settings fixed = replicates.first.settings;
    fixed.erase("band"); // the published one has its own kernels
    Grid errors(bandwidths.size(), choices.kernels.size());
    std::vector<Grid> means(bandwidths.size());
    double count = 0;
    forEachReplicate(design.recipe, design.replicates, task, [&](const PatternCache& cache) {
        std::vector<Grid> estimates;
        const Grid squares = tabulated(errors.rows(), errors.columns(), [&](std::size_t b, std::size_t k) {
            Settings settings = fixed;
            settings[varied.bandwidth.name] = exactText(bandwidths[b]);
            settings[varied.kernel.name] = "order:" + choices.kernels[k];
            const Tabulation result =
                evaluate(*design.statistic, {cache, settings, Precision::Replicate, task.quiet()}).values();
            if (k == 0) {
                estimates.push_back(result.estimate());
            }
            return integratedSquare(first, result.estimate(), replicates.truth);
        });
        return [&, squares, estimates] {
            addTo(errors, squares);
            for (std::size_t b = 0; b < means.size(); ++b) {
                addTo(means[b], estimates[b]);
            }
            ++count;
        };
    });

    std::vector<NamedCurve> byKernel;
    for (std::size_t k = 0; k < choices.kernels.size(); ++k) {
        byKernel.push_back({"order_" + choices.kernels[k], "Order " + choices.kernels[k],
                            tabulated(errors.rows(), [&](std::size_t b) { return errors(b, k) / count; })});
    }
    const Grid& mise = byKernel.front().values;
    const Grid bias = tabulated(errors.rows(), [&](std::size_t b) {
        Grid mean;
        addTo(mean, means[b], 1 / count);
        return integratedSquare(first, mean, replicates.truth);
    });
    const Grid variance = tabulated(errors.rows(), [&](std::size_t b) { return mise(b, 0) - bias(b, 0); });

    Axis axis{"bandwidth", inSpace ? "Bandwidth ε" : "Bandwidth δ", first.axes.front().unit, bandwidths,
              Axis::Kind::Plain};
    if (rangeOf(bandwidths).contains(own)) {
        axis.mark = {"In use", own};
    }
    const std::size_t best = std::ranges::min_element(errors.values()) - errors.values().begin();
    return {{"mise", "MISE by bandwidth and kernel",
             "The mean of the squared error, integrated over all the lags. It is least for order " +
                 choices.kernels[best % errors.columns()] + " at a bandwidth of " +
                 quantityText(bandwidths[best / errors.columns()], axis.unit) + ".",
             curvesOver(axis, "MISE", "", byKernel)},
            {"bias-and-variance", "Bias against variance",
             "The two parts of the MISE for order " + choices.kernels.front() +
                 ". A wider kernel has less variance, but blurs the truth.",
             curvesOver(axis, "Integrated over the lags", "",
                        {{"mise", "MISE", mise},
                         {"squared_bias", "Squared bias", bias},
                         {"variance", "Variance", variance}})}};
}

} // namespace stipple
