#include "core/methods/second_order/lag_plan.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/second_order/bandwidth_advice.h"

#include <cmath>
#include <numbers>

namespace stipple {
namespace {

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
    std::vector<Choice> selectors{
        {"plug-in", "Plug-in", "Wand and Jones (1995). Kernel smoothing. Chapman and Hall, London."},
        {"cross-validation", "Cross-validation",
         "Guan (2007). A least-squares cross-validation bandwidth selection approach in pair correlation "
         "function estimations. Statistics & Probability Letters 77, 1722–1729."},
        {"composite-likelihood", "Likelihood",
         "Guan (2007). A composite likelihood cross-validation approach in selecting bandwidth for the "
         "estimation of the pair correlation function. Scandinavian Journal of Statistics 34, 336–346."}};
    if (space) {
        selectors.insert(selectors.end(), {{"stoyan", "Stoyan"}, {"fiksel", "Fiksel"}});
    }
    selectors.push_back({scaleParameter().name, "Scale ÷ 2"});
    return {{.name = space ? "r" : "t",
             .label = space ? "Distances r" : "Time lags t",
             .kind = Parameter::Kind::Lags,
             .help = "The " + lag +
                     "s at which to estimate, as 1,2.5,4 or FROM:TO:COUNT[:log]. By default 64, up to four "
                     "times the scale, or without one a quarter of the " +
                     (space ? "study area's shorter side." : "period."),
             .dimension = dimension,
             .advanced = true},
            {.name = prefix + "-kernel",
             .label = space ? "Kernel in space" : "Kernel in time",
             .kind = Parameter::Kind::Choice,
             .help = "How a pair's weight falls off as its " + lag + " departs from " + (space ? "r." : "t."),
             .fallback = space ? "epanechnikov" : "box",
             .choices = kernelChoices(),
             .advanced = true,
             .needsTimes = !space},
            {.name = prefix + "-bandwidth",
             .label = space ? "Space bandwidth ε" : "Time bandwidth δ",
             .kind = Parameter::Kind::Bandwidth,
             .help = "The kernel's half-width in " + lag +
                     ", or the Gaussian's standard deviation. Wider is smoother but blurs detail.",
             .dimension = dimension,
             .fallback = "plug-in",
             .choices = selectors,
             .fallbackGiven = [](const Settings& settings) {
                 return scaleParameter().valueIn(settings).empty() ? "" : scaleParameter().name;
             }}};
}

Kernel kernelIn(const Parameter& parameter, const Settings& settings) {
    const std::optional<Kernel> kernel = Kernel::named(parameter.valueIn(settings));
    return kernel ? *kernel : *Kernel::named(parameter.choiceIn(settings));
}

double quarterOfBounds(const Pattern& pattern, Dimension dimension) {
    const double side = pattern.isOnSphere() ? pattern.diameter() : pattern.window().bounds().shorterSide();
    return (dimension == Dimension::Length ? side : pattern.period().length()) / 4;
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

double usualReach(const PatternCache& cache, Dimension dimension, const Task& task) {
    const Pattern& pattern = cache.pattern();
    const Window& window = pattern.window();
    const double quarter = quarterOfBounds(pattern, dimension);
    // γ̄(r) is never below A - Ur/π, which spares most windows their table.
    if (dimension == Dimension::Time || pattern.isOnSphere() || cache.provenance().reachesByBounds ||
        window.area() - window.perimeter() * quarter / std::numbers::pi >= window.area() / 3) {
        return quarter;
    }
    return std::min(
        quarter, *parseNumber(roundedText(cache.tables().setCovariance(task).distanceAt(window.area() / 3))));
}

DefaultLags DefaultLags::holding(double events, double intensity, const Request& request, int count) {
    const double usual = 2 * std::numbers::pi *
                         std::pow(usualReach(request.cache, Dimension::Length, request.task), 2) *
                         usualReach(request.cache, Dimension::Time, request.task);
    return {std::min(std::cbrt(events / (intensity * usual)), 1.0), count, 1};
}

LagPlan LagPlan::smoothed(const Request& request, Dimension dimension, DefaultLags lags) {
    return {request, dimension, kernelIn(axisParameters(dimension).kernel, request.settings), lags};
}

LagPlan LagPlan::cumulative(const Request& request, Dimension dimension, DefaultLags lags) {
    return {request, dimension, Kernel::step(), lags};
}

LagPlan::LagPlan(const Request& request, Dimension dimension, const Kernel& kernel, DefaultLags lags)
    : space_(dimension == Dimension::Length), parameters_(axisParameters(dimension)),
      smoothing_{kernel, parameters_.lags.lagsIn(request.settings)}, defaultCount_(lags.count) {
    const Pattern& pattern = request.cache.pattern();
    unit_ = space_ ? pattern.units().length : pattern.units().time;
    sphereRadius_ = space_ ? pattern.sphereRadius() : 0;
    extent_ = space_ ? pattern.diameter() : pattern.period().length();
    scale_.step = space_ ? 0 : pattern.timeStep();
    const double usual = usualReach(request.cache, dimension, request.task);
    narrowWindow_ = usual < quarterOfBounds(pattern, dimension);
    quarter_ = lags.share * usual;
    followed_ = scaleOf(request);
    fromZero_ = lags.fromZero || followed_;
    if (followed_) {
        const double own = followed_->in(dimension);
        quarter_ = std::min(std::max(std::min(lags.scales * own, std::max(usual, 1.5 * own)), scale_.step),
                            0.9 * extent_);
    }
    lagsGiven_ = !smoothing_.lags.empty();

    if (!kernel.isStep()) {
        chooseBandwidth(request);
        smoothing_.kernel = kernel.withBandwidth(scale_.used);
        request.offerScale(parameters_.bandwidth, scale_);
    }
    if (lagsGiven_) {
        lagsText_ = parameters_.lags.valueIn(request.settings);
        checkGivenLags();
    } else {
        lagsText_ = defaultLags(scale_.used);
        smoothing_.lags = parameters_.lags.lagsIn({{parameters_.lags.name, lagsText_}});
    }
    warnOfAliasing();
}

/// Marks what the quick selectors suggest, and gives the slider a range that holds them.
void LagPlan::suggestBandwidths(const Request& request) {
    const PlugIn& selector = request.cache.plugIn(request.task);
    const std::optional<double> plugIn =
        space_ ? selector.spaceBandwidth(smoothing_.kernel) : selector.timeBandwidth(smoothing_.kernel);
    const double widest = 0.45 * extent_;
    // A bandwidth that was fitted to the distances between islands would stretch the lags far beyond any one
    // island.
    const double most = narrowWindow_ && !followed_ ? std::max(quarter_ / 4, 1e-8 * extent_) : widest;
    const double suggested = scale_.snapped(std::clamp(plugIn.value_or(quarter_ / 4), 1e-8 * extent_, most));
    scale_.marks = {{parameters_.bandwidth.fallback, suggested}};
    const double roomy = quarter_ / (smoothing_.kernel.isGaussian() ? 5 : 2);
    scale_.range = {scale_.snapped(suggested / 8),
                    scale_.snapped(std::min(std::max(3 * suggested, roomy), widest))};
    if (space_) {
        const Pattern& pattern = request.cache.pattern();
        const double spacing = std::sqrt(pattern.area() / double(pattern.events().size()));
        scale_.marks.insert(scale_.marks.end(),
                            {{"stoyan", 0.15 * spacing}, {"fiksel", 0.1 * std::sqrt(5.0) * spacing}});
        std::ranges::for_each(scale_.marks,
                              [&](const SliderScale::Mark& mark) { scale_.range.include(mark.value); });
    }
    if (followed_) {
        followScale(parameters_.bandwidth.valueIn(request.settings));
    }
    if (parameters_.bandwidth.valueIn(request.settings) != parameters_.bandwidth.fallback) {
        return;
    }
    const std::string symbol = space_ ? "ε" : "δ";
    if (!plugIn) {
        warnings_.push_back(std::string(space_ ? "The distances" : "The time lags") +
                            " are too few or too alike for a plug-in bandwidth, so " + symbol +
                            " is a rough guess. Set it yourself.");
    } else if (selector.subsampled()) {
        warnings_.push_back("The plug-in " + symbol + " comes from a random sample of " +
                            countText(PlugIn::largestSample, "event") + ", rescaled to the whole pattern.");
    }
}

/// Selectors that were fitted to all lags may lie far off such a slider, and are then marked only if they are
/// chosen.
void LagPlan::followScale(const std::string& given) {
    const double widest = 0.45 * extent_;
    const double half = std::clamp(followed_->in(parameters_.lags.dimension) / 2, 1e-8 * extent_, widest);
    scale_.range = {scale_.snapped(half / 8),
                    scale_.snapped(std::min(std::max(4 * half, 4 * scale_.step), widest))};
    std::erase_if(scale_.marks, [&](const SliderScale::Mark& mark) {
        return mark.selector != given && !scale_.range.contains(mark.value);
    });
    scale_.marks.push_back({scaleParameter().name, scale_.snapped(half)});
    std::ranges::for_each(scale_.marks,
                          [&](const SliderScale::Mark& mark) { scale_.range.include(mark.value); });
}

void LagPlan::chooseBandwidth(const Request& request) {
    const Parameter& parameter = parameters_.bandwidth;
    const std::string given = parameter.bandwidthIn(request.settings);
    const std::optional<double> number = parseNumber(given);
    if (number && !(*number < extent_ && *number >= 1e-9 * extent_)) {
        throw SettingError(parameter.name, quantityText(*number, unit_, 6) + " is out of scale with " +
                                               extentText() + ". Give a " +
                                               (*number < extent_ ? "larger" : "smaller") + " bandwidth.");
    }
    if (given == scaleParameter().name && !followed_) {
        throw SettingError(parameter.name, "This bandwidth is half of the scale, but there is no scale. Give "
                                           "one, which needs times, or choose another bandwidth.");
    }
    if (request.precision != Precision::Replicate) {
        suggestBandwidths(request);
    }
    const std::optional<Criterion> criterion = criterionNamed(given);
    if (criterion && !request.cache.pattern().suits(Domain::SpaceTime)) {
        throw SettingError(
            parameter.name,
            "Cross-validation needs times and a flat map. Use the plug-in bandwidth, or a number.");
    }
    if (criterion) {
        const std::shared_ptr<const Outcome> scores = crossValidation(request, *criterion);
        scale_.marks.push_back({given, parameter.numbersIn(scores->settings, 1)[0]});
        std::ranges::copy_if(scores->warnings, std::back_inserter(warnings_),
                             [&](const std::string& warning) {
                                 return warning.find(space_ ? "ε" : "δ") != std::string::npos;
                             });
    }
    scale_.used =
        number ? *number : std::ranges::find(scale_.marks, given, &SliderScale::Mark::selector)->value;
}

double LagPlan::sizeWithin(std::size_t k) const {
    const double lag = smoothing_.lags[k];
    if (space_) { // a cap is as large as the disc on its chord
        const double chord =
            sphereRadius_ > 0 ? 2 * sphereRadius_ * std::sin(lag / (2 * sphereRadius_)) : lag;
        return std::numbers::pi * chord * chord;
    }
    return 2 * (scale_.step > 0 ? (std::floor(lag / scale_.step + 1e-9) + 0.5) * scale_.step : lag);
}

double LagPlan::rimAt(std::size_t k) const {
    const double lag = smoothing_.lags[k];
    return !space_
               ? 2
               : 2 * std::numbers::pi *
                     (sphereRadius_ > 0 ? sphereRadius_ * std::max(std::sin(lag / sphereRadius_) - 1e-15, 0.0)
                                        : lag);
}

std::string LagPlan::extentText() const {
    if (sphereRadius_ > 0) {
        return "the sphere, whose poles are " + quantityText(extent_, unit_, 6) + " apart";
    }
    return (space_ ? "the study area, which is " : "the period, which is ") +
           quantityText(extent_, unit_, 6) + (space_ ? " across" : " long");
}

std::string LagPlan::lagsFromZero() const {
    if (const double step = scale_.step; step > 0) {
        const double stride = std::ceil(quarter_ / defaultCount_ / step - 1e-9) * step;
        const double strides = std::floor(quarter_ / stride + 1e-6);
        return "0:" + roundedText(strides * stride, 12) + ":" + exactText(strides + 1);
    }
    return roundedText(quarter_ / defaultCount_, 12) + ":" + roundedText(quarter_, 12) + ":" +
           std::to_string(defaultCount_);
}

std::string LagPlan::defaultLags(double bandwidth) const {
    if (fromZero_) {
        return lagsFromZero();
    }
    double last = std::min(std::max(quarter_, 2 * bandwidth), (bandwidth + extent_) / 2);
    double first = bandwidth + (last - bandwidth) / defaultCount_;
    double count = defaultCount_;
    if (const double step = scale_.step; step > 0) {
        const double stride = std::ceil((last - bandwidth) / defaultCount_ / step) * step;
        first = (std::floor(bandwidth / step + 1e-9) + 1) * step;
        count = std::clamp(std::floor((last - first) / stride + 1e-9) + 1, 1.0, count);
        last = first + (count - 1) * stride;
    }
    return roundedText(first, 12) + ":" + roundedText(last, 12) + ":" + exactText(count);
}

void LagPlan::checkGivenLags() {
    if (smoothing_.lags.back() >= (sphereRadius_ > 0 ? 1.001 : 1) * extent_) { // π may have been rounded up
        throw SettingError(parameters_.lags.name,
                           quantityText(smoothing_.lags.back(), unit_, 6) + " is beyond " + extentText() +
                               ". Give shorter lags; up to " + quantityText(quarter_, unit_) + " is usual.");
    }
    if (!fromZero_ && !smoothing_.kernel.isStep() && smoothing_.lags.front() <= scale_.used) {
        warnings_.push_back("Estimates at " + parameters_.lags.name + " ≤ " +
                            quantityText(scale_.used, unit_) +
                            " are biased, because the kernel reaches past zero there.");
    }
}

void LagPlan::warnOfAliasing() {
    const double step = scale_.step;
    // A kernel that spans a hundred steps misses or gains one of them at most.
    if (step == 0 || smoothing_.kernel.isStep() || scale_.used > 50 * step) {
        return;
    }
    const bool onSteps = std::all_of(smoothing_.lags.begin(), smoothing_.lags.end(),
                                     [&](double lag) { return isMultiple(lag, step); });
    if (!onSteps || !isMultiple(scale_.used - step / 2, step)) {
        warnings_.push_back(
            "Times are rounded to steps of " + quantityText(step, unit_) +
            ", so with these settings the rounding alone makes the estimate too high or too low. "
            "Use time lags that are multiples of the step, and a δ such as " +
            exactText(scale_.snapped(scale_.used)) + ".");
    }
}

double LagPlan::sliderReach() const {
    const double widest = std::max(scale_.range.high, scale_.used);
    const std::vector<double> lags =
        lagsGiven_ ? smoothing_.lags
                   : parameters_.lags.lagsIn({{parameters_.lags.name, defaultLags(widest)}});
    // With rounded times, the default lags end one step earlier for some bandwidths than for others.
    return 1.03 * PairHistogram::reachFor({smoothing_.kernel.withBandwidth(widest), lags}) + scale_.step;
}

void LagPlan::describe(Outcome& outcome) const {
    Axis& axis = outcome.values().axes.emplace_back(
        Axis{parameters_.lags.name, space_ ? "Distance r" : "Time lag t", unit_, smoothing_.lags});
    axis.dimension = parameters_.lags.dimension;
    outcome.settings[parameters_.lags.name] = lagsText_;
    if (followed_) {
        outcome.settings[scaleParameter().name] = followed_->text();
    }
    if (!smoothing_.kernel.isStep()) {
        axis.biasedUpTo = scale_.used;
        outcome.settings[parameters_.kernel.name] = smoothing_.kernel.name();
        outcome.settings[parameters_.bandwidth.name] = exactText(scale_.used);
    }
    for (const std::string& warning : warnings_) {
        outcome.warn(warning);
    }
}

} // namespace stipple
