#include "core/methods/intensity/smoothed_factor.h"

#include "core/base/error.h"
#include "core/base/sample.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/estimators/intensity_bandwidths.h"
#include "core/methods/intensity/intensity_parameters.h"

namespace stipple {
namespace {

/// Plain positive times have their own zero. An origin closer to the period would make a spike of its first
/// event.
double logOrigin(const Request& request) {
    const Pattern& pattern = request.cache.pattern();
    const Parameter& parameter = intensityParameters().logOrigin;
    const double first = pattern.events().front().time;
    const std::string given = parameter.valueIn(request.settings);
    if (given.empty()) {
        return !pattern.units().calendar && pattern.period().low >= 0 && first > 0
                   ? 0
                   : pattern.period().at(-0.05);
    }
    const double origin = request.cache.timeFrom(given, parameter.name);
    if (origin >= first) {
        throw SettingError(parameter.name,
                           inQuotes(given) + " is not before the first event. Give an earlier time.");
    }
    return origin;
}

/// The time for sums on the sphere grows with the number of events times this.
constexpr std::size_t mostBumpsOnSphere = 20'000;

BumpShape shapeIn(const Request& request) {
    const Parameter& parameter = intensityParameters().kernel;
    const std::string name = parameter.choiceIn(request.settings);
    if (name == "epanechnikov" && request.cache.pattern().isOnSphere()) {
        throw SettingError(
            parameter.name,
            "A kernel with a square base needs a flat map. Choose the Gaussian or the quartic.");
    }
    return name == "quartic"        ? BumpShape::Quartic
           : name == "epanechnikov" ? BumpShape::Epanechnikov
                                    : BumpShape::Gaussian;
}

/// Scott's rule, with the spread of the directions about their mean.
double scottSigmaOnSphere(const Pattern& pattern) {
    const auto count = double(pattern.events().size());
    Direction mean;
    for (const Event& event : pattern.events()) {
        mean = mean.plus(Direction::to(event.place), 1 / count);
    }
    return pattern.sphereRadius() * std::sqrt(std::max(1 - mean.dot(mean), 0.0) / 2) *
           std::pow(count, -1.0 / 6);
}

/// The median of three uniform values from -1 to 1 follows the Epanechnikov law, and that of five the
/// quartic.
double medianOfUniform(std::size_t count, RandomStream& random) {
    std::array<double, 5> all{};
    const std::span<double> values = std::span(all).first(count);
    std::ranges::generate(values, [&] { return random.within(Interval{-1, 1}); });
    std::ranges::sort(values);
    return values[count / 2];
}

/// In bandwidths.
Point drawnOffset(BumpShape shape, RandomStream& random) {
    if (shape == BumpShape::Epanechnikov) {
        return {medianOfUniform(3, random), medianOfUniform(3, random)};
    }
    const double squared =
        shape == BumpShape::Gaussian ? 2 * random.exponential() : 1 - std::cbrt(random.uniform());
    return std::sqrt(squared) * random.direction();
}

bool isBinned(const Request& request) {
    const std::string given = intensityParameters().sums.choiceIn(request.settings);
    return given.empty() ? request.cache.pattern().events().size() > 20'000 : given == "binned";
}

} // namespace

SmoothedFactor::SmoothedFactor(const Request& request, Variable variable)
    : request_(request), variable_(variable), shape_(shapeIn(request)),
      leaveOut_(intensityParameters().ownEvent.choiceIn(request.settings) == "leave-out"),
      binned_(isBinned(request)) {
    const Pattern& pattern = request.cache.pattern();
    origin_ = variable == Variable::LogTime ? logOrigin(request) : 0;
    const double extent = variable == Variable::Place
                              ? pattern.diameter()
                              : scaled(pattern.period().high) -
                                    (variable == Variable::Time ? pattern.period().low
                                                                : scaled(pattern.events().front().time) - 1);
    const double sigma = scottRule();
    scott_ = bandwidthLike(sigma > 1e-6 * extent ? sigma : extent / 10, shape_, dimensions());
    range_ = {scott_ / 30, std::max(bandwidthLike(extent / 3, shape_, dimensions()), 2 * scott_)};

    const std::string given = parameter().bandwidthIn(request.settings);
    bandwidth_ = parseNumber(given) ? *parseNumber(given) : selected(given);
    if (!Interval{1e-7 * extent, 1e3 * extent}.contains(bandwidth_)) {
        throw SettingError(parameter().name,
                           inQuotes(given) + " is out of scale with the events. Give a bandwidth nearer " +
                               roundedText(scott_) + ".");
    }
}

bool SmoothedFactor::isOnSphere() const {
    return variable_ == Variable::Place && request_.cache.pattern().isOnSphere();
}

const Parameter& SmoothedFactor::parameter() const {
    const IntensityParameters& all = intensityParameters();
    return variable_ == Variable::Place  ? all.spaceBandwidth
           : variable_ == Variable::Time ? all.timeBandwidth
                                         : all.logBandwidth;
}

double SmoothedFactor::scottRule() const {
    const std::span<const Event> events = request_.cache.pattern().events();
    return *request_.cache.memo().get("scott " + parameter().name + exactText(origin_), [&] {
        return isOnSphere()                   ? scottSigmaOnSphere(request_.cache.pattern())
               : variable_ == Variable::Place ? scottSigma(placesOf(events))
                                              : scottSigma(scaledTimes(events));
    });
}

std::vector<double> SmoothedFactor::scaledTimes(std::span<const Event> events) const {
    std::vector<double> times(events.size());
    std::ranges::transform(events, times.begin(), [&](const Event& event) { return scaled(event.time); });
    return times;
}

KernelIntensity SmoothedFactor::fit(std::span<const Event> events, double bandwidth) const {
    const Pattern& pattern = request_.cache.pattern();
    const KernelIntensity::Options options{shape_, bandwidth,
                                           binned_ && events.data() == pattern.events().data()};
    if (isOnSphere()) {
        return {placesOf(events), pattern.sphereRadius(), options,
                options.binned ? mostBumpsOnSphere : events.size()};
    }
    if (variable_ == Variable::Place) {
        return {placesOf(events), pattern.window(), options, request_.task};
    }
    return {scaledTimes(events),
            {scaled(pattern.period().low), scaled(pattern.period().high)},
            options,
            request_.task};
}

double SmoothedFactor::selected(const std::string& selector) const {
    if (selector == "scott") {
        return scott_;
    }
    if (selector == "diggle" && isOnSphere()) {
        throw SettingError(parameter().name,
                           "Diggle's selector needs a flat map. Use Scott's, the likelihood or a number.");
    }
    const PatternCache& cache = request_.cache;
    const auto choose = [&] {
        if (selector == "diggle") {
            return bandwidthLike(diggleSigma(cache.pattern(), cache.tables(), request_.task), shape_, 2);
        }
        const std::vector<Event> sample = randomSample(cache.pattern().events(), largestSample);
        const double share = double(sample.size()) / double(cache.pattern().events().size());
        const double scale = std::pow(share, 1.0 / (4 + dimensions()));
        double best = scale * likeliestBandwidth(
                                  {range_.low / scale, range_.high / scale},
                                  [&](double bandwidth) { return fit(sample, bandwidth); }, request_.task);
        // The sample may have missed an isolated event, which would make the likelihood of the whole pattern
        // zero.
        while (share < 1 && best < range_.high &&
               rangeOf(fit(cache.pattern().events(), best).leavingOut(request_.task)).low < 1e-100) {
            best *= 1.2;
        }
        return best;
    };
    return *cache.memo().get(
        parameter().name + " " + selector + std::to_string(int(shape_)) + " " + exactText(origin_), choose);
}

std::string SmoothedFactor::key() const {
    return parameter().name + " " + exactText(bandwidth_) + " " + std::to_string(int(shape_)) +
           (leaveOut_ ? " - " : " + ") + exactText(origin_) + (binned_ ? " binned" : "");
}

std::shared_ptr<const KernelIntensity> SmoothedFactor::fitted() const {
    return request_.cache.eventMemo().get(key(),
                                          [&] { return fit(request_.cache.pattern().events(), bandwidth_); });
}

std::vector<double> SmoothedFactor::atEvents() const {
    return *request_.cache.eventMemo().get(key() + " at events", [&] {
        const std::shared_ptr<const KernelIntensity> kernels = fitted();
        std::vector<double> values = kernels->leavingOut(request_.task);
        for (std::size_t k = 0; k < values.size(); ++k) {
            values[k] = (values[k] + (leaveOut_ ? 0 : kernels->ownShare(k))) *
                        slopeAt(request_.cache.pattern().events()[k].time);
        }
        return values;
    });
}

std::vector<double> SmoothedFactor::at(std::span<const Point> places) const {
    return fitted()->at(places, request_.task);
}

std::vector<double> SmoothedFactor::at(std::span<const double> times) const {
    // At the origin of log time the estimate tends to zero.
    const auto atOrigin = [&](double time) { return variable_ == Variable::LogTime && time <= origin_; };
    std::vector<double> values(times.size());
    std::ranges::transform(times, values.begin(),
                           [&](double time) { return atOrigin(time) ? 0 : scaled(time); });
    values = fitted()->at(values, request_.task);
    for (std::size_t k = 0; k < values.size(); ++k) {
        values[k] *= atOrigin(times[k]) ? 0 : slopeAt(times[k]);
    }
    return values;
}

// Each bump has unit mass inside the window or period, so one is picked and drawn from until a draw falls
// there.
Point SmoothedFactor::drawPlace(RandomStream& random) const {
    const Pattern& pattern = request_.cache.pattern();
    const Point centre = pattern.events()[random.below(pattern.events().size())].place;
    for (;;) {
        const Point step = bandwidth_ * drawnOffset(shape_, random);
        if (const double chord = std::sqrt(dot(step, step)), radius = pattern.sphereRadius();
            radius > 0 && chord < 2 * radius) {
            return Horizon(centre).after(2 * std::asin(chord / (2 * radius)) / chord * step);
        }
        if (!isOnSphere() && pattern.window().contains(centre + step)) {
            return centre + step;
        }
    }
}

double SmoothedFactor::drawTime(RandomStream& random) const {
    const Pattern& pattern = request_.cache.pattern();
    const double centre = scaled(pattern.events()[random.below(pattern.events().size())].time);

    for (;;) {
        const double drawn =
            centre + bandwidth_ * (shape_ == BumpShape::Gaussian
                                       ? random.normal()
                                       : medianOfUniform(shape_ == BumpShape::Quartic ? 5 : 3, random));
        const double time = variable_ == Variable::LogTime ? origin_ + std::exp(drawn) : drawn;
        if (pattern.period().contains(time)) {
            return time;
        }
    }
}

void SmoothedFactor::describe(Outcome& outcome, bool allMarks) const {
    const std::string given = parameter().valueIn(request_.settings);
    SliderScale scale{bandwidth_, range_};
    for (const Choice& selector : parameter().choices) {
        if ((allMarks && !(isOnSphere() && selector.name == "diggle")) ||
            selector.name == parameter().fallback || selector.name == given) {
            scale.marks.push_back({selector.name, selected(selector.name)});
        }
    }
    if (variable_ == Variable::LogTime) {
        outcome.settings[intensityParameters().logOrigin.name] = exactText(origin_);
    }
    outcome.settings[intensityParameters().sums.name] = binned_ ? "binned" : "exact";
    request_.offerScale(parameter(), scale);
    outcome.settings[parameter().name] = exactText(bandwidth_);
    if (isOnSphere() && binned_ && request_.cache.pattern().events().size() > mostBumpsOnSphere) {
        outcome.warn("The intensity on the globe comes from a random sample of " +
                     countText(mostBumpsOnSphere, "event") + ". Exact sums use them all.");
    }
    if (given == "likelihood" && request_.cache.pattern().events().size() > largestSample) {
        outcome.warn("The likelihood bandwidth comes from a random sample of " +
                     countText(largestSample, "event") + ", rescaled to the whole pattern.");
    }
    if (!parseNumber(given) && bandwidth_ < 1.05 * range_.low) {
        outcome.warn(parameter().label +
                     " is very narrow by this selector, as tight clusters or repeated values make it. The "
                     "intensity then absorbs the clustering; Scott's rule is safer.");
    }
}

} // namespace stipple
