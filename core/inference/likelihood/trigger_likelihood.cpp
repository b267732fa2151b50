#include "core/inference/likelihood/trigger_likelihood.h"

#include "core/base/parallel.h"

namespace stipple {
namespace {

using enum TriggerParameters::Name;
using Gradient = Eigen::Vector<double, Count>;

/// The gradient of λ at an event.
Gradient gradientOfRate(const TriggerKernel& kernel, double background, const TriggerSums::Sums& sums) {
    const TriggerKernel::Law& delay = kernel.delay;
    const TriggerKernel::Law& space = kernel.squaredDistance;
    const double plain = sums[TriggerSums::Plain];
    const double p = delay.isPower ? delay.exponent : 1;
    const double q = space.isPower ? space.exponent : 1;
    Gradient gradient;
    gradient[LogBackground] = background;
    gradient[LogProductivity] = plain;
    gradient[Alpha] = sums[TriggerSums::ByMagnitude];
    gradient[LogDelayScale] = p * sums[TriggerSums::ByDelay] - plain;
    gradient[LogDelayExponent] = delay.isPower ? plain - (p - 1) * sums[TriggerSums::ByLogDelay] : 0;
    gradient[LogSpaceScale] = q * sums[TriggerSums::ByDistance] - plain;
    gradient[LogSpaceExponent] = space.isPower ? plain - (q - 1) * sums[TriggerSums::ByLogDistance] : 0;
    gradient[Gamma] = q * sums[TriggerSums::ByDistanceAndMagnitude] - sums[TriggerSums::ByMagnitude];
    return gradient;
}

} // namespace

TriggerLikelihood::TriggerLikelihood(const Catalogue& catalogue, const Window& window,
                                     TriggerParameters parameters, const Task& task)
    : catalogue_(catalogue), parameters_(parameters), task_(task.quiet()),
      angles_(window, placesOf(catalogue.events), task), sums_(catalogue.events, catalogue.magnitudes) {}

TriggerKernel::Law::Share TriggerLikelihood::shareInWindow(const TriggerKernel& kernel,
                                                           std::size_t event) const {
    const TriggerKernel::Law law = kernel.squaredDistanceFrom(catalogue_.magnitudes[event]);
    TriggerKernel::Law::Share total{0, 0, 0};
    angles_.forEachDistance(event, [&](double squared, double weight) {
        const auto [value, byScale, byExponent] = law.within(squared);
        total = {total.value + weight * value, total.byScale + weight * byScale,
                 total.byExponent + weight * byExponent};
    });
    return total;
}

void TriggerLikelihood::subtractOffspring(const TriggerKernel& kernel, Slope& slope) const {
    std::vector<Gradient> parts(catalogue_.events.size());
    forEachRange(parts.size(), [&](std::size_t begin, std::size_t end) {
        for (std::size_t k = begin; k < end; ++k) {
            task_.check();
            const double time = catalogue_.events[k].time;
            const double magnitude = catalogue_.magnitudes[k];
            const auto early = kernel.delay.within(std::max(catalogue_.period.low - time, 0.0));
            const auto late = kernel.delay.within(catalogue_.period.high - time);
            const auto space = shareInWindow(kernel, k);
            const double inPeriod = kernel.offspringOf(magnitude) * (late.value - early.value);
            const double inWindow = kernel.offspringOf(magnitude) * space.value;
            parts[k] << 0, inPeriod * space.value, inPeriod * space.value * magnitude,
                inWindow * (late.byScale - early.byScale), inWindow * (late.byExponent - early.byExponent),
                inPeriod * space.byScale, inPeriod * space.byExponent, inPeriod * space.byScale * magnitude;
        }
    });
    for (const Gradient& part : parts) { // in order, so that threads change nothing
        slope.value -= part[LogProductivity];
        slope.gradient -= part;
    }
}

Slope TriggerLikelihood::operator()(const Eigen::VectorXd& at, const BackgroundShape& background,
                                    std::vector<double>* triggered) const {
    const TriggerKernel kernel = parameters_.kernelAt(at);
    const double factor = std::exp(at[LogBackground]);
    const std::vector<TriggerSums::Sums> sums = sums_.at(
        kernel, triggered != nullptr ? std::vector(catalogue_.events.size(), true) : catalogue_.counted,
        task_);
    Slope slope{-factor * background.integral, -factor * background.integral * Gradient::Unit(LogBackground),
                Eigen::MatrixXd::Zero(Count, Count)};
    for (std::size_t k = 0; k < sums.size(); ++k) {
        if (catalogue_.counted[k]) {
            const double rate = factor * background.atEvents[k] + sums[k][TriggerSums::Plain];
            const Gradient score = gradientOfRate(kernel, factor * background.atEvents[k], sums[k]) / rate;
            slope.value += std::log(rate);
            slope.gradient += score;
            slope.information += score * score.transpose();
        }
    }
    subtractOffspring(kernel, slope);
    if (triggered != nullptr) {
        triggered->resize(sums.size());
        std::ranges::transform(sums, triggered->begin(),
                               [](const TriggerSums::Sums& own) { return own[TriggerSums::Plain]; });
    }
    return slope;
}

std::vector<double> TriggerLikelihood::offspringInWindow(const TriggerKernel& kernel) const {
    std::vector<double> means;
    for (std::size_t k = 0; k < catalogue_.events.size(); ++k) {
        means.push_back(kernel.offspringOf(catalogue_.magnitudes[k]) *
                        std::max(shareInWindow(kernel, k).value, 0.0));
    }
    return means;
}

} // namespace stipple
