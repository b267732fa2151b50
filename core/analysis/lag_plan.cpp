#include "core/analysis/lag_plan.h"

#include "core/analysis/study.h"
#include "core/base/error.h"
#include "core/base/text.h"

#include <cmath>

namespace stipple {
namespace {

constexpr int defaultLagCount = 64;

std::vector<Choice> kernelChoices() {
    std::vector<Choice> choices{
        {"box", "Box"}, {"epanechnikov", "Epanechnikov"}, {"biweight", "Biweight"}, {"gaussian", "Gaussian"}};
    for (int order = 6; order <= Kernel::highestOrder; order += 2) {
        choices.push_back({Kernel::ofOrder(order).name(), "Order " + std::to_string(order)});
    }
    return choices;
}

AxisParameters declareAxis(Dimension dimension) {
    const bool space = dimension == Dimension::Length;
    const std::string prefix = space ? "space" : "time";
    const std::string lag = space ? "distance" : "time lag";
    return {
        {.name = space ? "r" : "t",
         .label = space ? "Distances r" : "Time lags t",
         .kind = Parameter::Kind::Lags,
         .help =
             "The " + lag +
             "s at which to estimate, as 1,2.5,4 or FROM:TO:COUNT. By default 64, up to a quarter of the " +
             (space ? "window's shorter side." : "period."),
         .dimension = dimension,
         .advanced = true},
        {.name = prefix + "-kernel",
         .label = space ? "Kernel in space" : "Kernel in time",
         .kind = Parameter::Kind::Choice,
         .help = "How a pair's weight falls off as its " + lag + " departs from " + (space ? "r." : "t."),
         .fallback = space ? "epanechnikov" : "box",
         .choices = kernelChoices(),
         .advanced = true},
        {.name = prefix + "-bandwidth",
         .label = space ? "Space bandwidth ε" : "Time bandwidth δ",
         .kind = Parameter::Kind::Bandwidth,
         .help = "The kernel's half-width in " + lag +
                 ", or the Gaussian's standard deviation. Wider is smoother but blurs detail.",
         .dimension = dimension,
         .fallback = "plug-in",
         .choices = {{"plug-in", "Plug-in"}}}};
}

Kernel kernelIn(const Parameter& parameter, const Settings& settings) {
    const std::optional<Kernel> kernel = Kernel::named(parameter.valueIn(settings));
    return kernel ? *kernel : *Kernel::named(parameter.choiceIn(settings));
}

bool isMultiple(double value, double step) {
    return std::abs(std::remainder(value, step)) < 1e-6 * step;
}

} // namespace

const AxisParameters& axisParameters(Dimension dimension) {
    static const AxisParameters space = declareAxis(Dimension::Length);
    static const AxisParameters time = declareAxis(Dimension::Time);
    return dimension == Dimension::Length ? space : time;
}

LagPlan::LagPlan(const Request& request, Dimension dimension)
    : space_(dimension == Dimension::Length), parameters_(axisParameters(dimension)),
      smoothing_{kernelIn(parameters_.kernel, request.settings), parameters_.lags.lagsIn(request.settings)} {
    const Pattern& pattern = request.study.pattern();
    unit_ = space_ ? pattern.units().length : pattern.units().time;
    extent_ = space_ ? pattern.window().diameter() : pattern.period().length();
    quarter_ = (space_ ? pattern.window().bounds().shorterSide() : extent_) / 4;
    scale_.step = space_ ? 0 : pattern.timeStep();
    lagsGiven_ = !smoothing_.lags.empty();

    chooseBandwidth(request);
    smoothing_.kernel = smoothing_.kernel.withBandwidth(scale_.used);
    if (lagsGiven_) {
        lagsText_ = parameters_.lags.valueIn(request.settings);
        checkGivenLags();
    } else {
        lagsText_ = defaultLags(scale_.used);
        smoothing_.lags = parameters_.lags.lagsIn({{parameters_.lags.name, lagsText_}});
    }
    warnOfAliasing();
}

void LagPlan::chooseBandwidth(const Request& request) {
    const Parameter& parameter = parameters_.bandwidth;
    const std::string given = parameter.valueIn(request.settings);
    const std::optional<double> number = parseNumber(given);
    if (given != parameter.fallback && !(number > 0.0)) {
        throw SettingError(parameter.name, inQuotes(given) +
                                               " cannot be a bandwidth. Give a number above zero, or " +
                                               joined(parameter.choiceNames(), ", ") + ".");
    }
    if (number && !(*number < extent_ && *number >= 1e-9 * extent_)) {
        throw SettingError(parameter.name, quantityText(*number, unit_, 6) + " is out of scale with " +
                                               extentText() + ". Give a " +
                                               (*number < extent_ ? "larger" : "smaller") + " bandwidth.");
    }
    const PlugIn& selector = request.study.plugIn(request.task);
    const std::optional<double> plugIn =
        space_ ? selector.spaceBandwidth(smoothing_.kernel) : selector.timeBandwidth(smoothing_.kernel);
    const double widest = 0.45 * extent_;
    const double suggested =
        scale_.snapped(std::clamp(plugIn.value_or(quarter_ / 4), 1e-8 * extent_, widest));
    scale_.used = number.value_or(suggested);
    scale_.marks = {{parameter.fallback, suggested}};
    const double roomy = quarter_ / (smoothing_.kernel.isGaussian() ? 5 : 2);
    scale_.range = {scale_.snapped(suggested / 8),
                    scale_.snapped(std::min(std::max(3 * suggested, roomy), widest))};

    const std::string symbol = space_ ? "ε" : "δ";
    if (!number && !plugIn) {
        warnings_.push_back(std::string(space_ ? "The distances" : "The time lags") +
                            " are too few or too alike for a plug-in bandwidth, so " + symbol +
                            " is a rough guess. Set it yourself.");
    } else if (!number && selector.subsampled()) {
        warnings_.push_back("The plug-in " + symbol + " comes from a random sample of " +
                            countText(PlugIn::largestSample, "event") + ", rescaled to the whole pattern.");
    }
}

std::string LagPlan::extentText() const {
    return (space_ ? "the window, which is " : "the period, which is ") + quantityText(extent_, unit_, 6) +
           (space_ ? " across" : " long");
}

std::string LagPlan::defaultLags(double bandwidth) const {
    double last = std::min(std::max(quarter_, 2 * bandwidth), (bandwidth + extent_) / 2);
    double first = bandwidth + (last - bandwidth) / defaultLagCount;
    double count = defaultLagCount;
    if (const double step = scale_.step; step > 0) {
        const double stride = std::ceil((last - bandwidth) / defaultLagCount / step) * step;
        first = (std::floor(bandwidth / step + 1e-9) + 1) * step;
        count = std::clamp(std::floor((last - first) / stride + 1e-9) + 1, 1.0, count);
        last = first + (count - 1) * stride;
    }
    return roundedText(first, 12) + ":" + roundedText(last, 12) + ":" + exactText(count);
}

void LagPlan::checkGivenLags() {
    if (smoothing_.lags.back() >= extent_) {
        throw SettingError(parameters_.lags.name,
                           quantityText(smoothing_.lags.back(), unit_, 6) + " is beyond " + extentText() +
                               ". Give shorter lags; up to " + quantityText(quarter_, unit_) + " is usual.");
    }
    if (smoothing_.lags.front() <= scale_.used) {
        warnings_.push_back("Estimates at " + parameters_.lags.name + " ≤ " +
                            quantityText(scale_.used, unit_) +
                            " are biased, because the kernel reaches past zero there.");
    }
}

void LagPlan::warnOfAliasing() {
    const double step = scale_.step;
    // A kernel that spans a hundred steps misses or gains one of them at most.
    if (step == 0 || scale_.used > 50 * step) {
        return;
    }
    const bool onSteps = std::all_of(smoothing_.lags.begin(), smoothing_.lags.end(),
                                     [&](double lag) { return isMultiple(lag, step); });
    if (!onSteps || !isMultiple(scale_.used - step / 2, step)) {
        warnings_.push_back(
            "Times are rounded to steps of " + quantityText(step, unit_) +
            ", so these settings alias: the estimate is too high or too low by the rounding alone. "
            "Use time lags that are multiples of the step, and a δ such as " +
            exactText(scale_.snapped(scale_.used)) + ".");
    }
}

double LagPlan::sliderReach() const {
    const double widest = std::max(scale_.range.high, scale_.used);
    const std::vector<double> lags =
        lagsGiven_ ? smoothing_.lags
                   : parameters_.lags.lagsIn({{parameters_.lags.name, defaultLags(widest)}});
    // Default lags on rounded times end a stride short for some bandwidths and not for others.
    return 1.03 * PairHistogram::reachFor({smoothing_.kernel.withBandwidth(widest), lags}) + scale_.step;
}

void LagPlan::describe(Result& result) const {
    (space_ ? result.r : result.t) = {parameters_.lags.name, space_ ? "Distance r" : "Time lag t", unit_,
                                      smoothing_.lags, scale_.used};
    result.settings[parameters_.lags.name] = lagsText_;
    result.settings[parameters_.kernel.name] = smoothing_.kernel.name();
    result.settings[parameters_.bandwidth.name] = exactText(scale_.used);
    result.bandwidths[parameters_.bandwidth.name] = scale_;
    result.warnings.insert(result.warnings.end(), warnings_.begin(), warnings_.end());
}

} // namespace stipple
