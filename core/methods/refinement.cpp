#include "core/methods/refinement.h"

#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/second_order/sampled_sums.h"

#include <utility>

namespace stipple {
namespace {

/// With so few events, the exact sum takes no longer than a preview would.
constexpr std::size_t mostEventsWithoutPreviews = 4000;

/// Standard errors by the jackknife, which also works for ratios of sums. Throws Cancelled.
Grid standardErrors(const Method& statistic, Request request, const Grid& whole) {
    constexpr auto count = double(SampledSums::replicates);
    request.settings = withDefaults(statistic.parameters, request.settings);
    Grid errors(whole.rows(), whole.columns());
    for (std::size_t k = 0; k < SampledSums::replicates; ++k) {
        request.task.check();
        request.sampling->leaveOut(k);
        const Outcome without = statistic.compute(request);
        for (std::size_t cell = 0; cell < whole.values().size(); ++cell) {
            const double change = without.values().estimate().values()[cell] - whole.values()[cell];
            errors.values()[cell] += change * change * (count - 1) / count;
        }
    }
    std::ranges::for_each(errors.values(), [](double& value) { value = std::sqrt(value); });
    return errors;
}

/// The root mean square of the errors, each over its estimate, or over the Poisson value if that is larger.
double overallError(const Layer& estimate, const Grid& errors) {
    double squares = 0;
    double cells = 0;
    for (std::size_t cell = 0; cell < errors.values().size(); ++cell) {
        const double level = estimate.poisson.values().empty() ? 0 : estimate.poisson.values()[cell];
        const double share =
            errors.values()[cell] / std::max(std::abs(estimate.values.values()[cell]), level);
        if (std::isfinite(share)) {
            squares += share * share;
            ++cells;
        }
    }
    return squares > 0 ? std::sqrt(squares / cells) : 1;
}

void addErrors(Grid errors, Outcome& outcome) {
    outcome.samplingError = overallError(outcome.values().layers.front(), errors);
    outcome.furtherFigures.emplace_back("sampling_error", *outcome.samplingError);
    outcome.values().layers.push_back({"sampling_se", "Standard error of the preview",
                                       outcome.values().layers.front().unit, std::move(errors),
                                       Layer::Role::Figure});
    outcome.reading = "This is a preview from random samples of the events, with a sampling error of " +
                      samplingErrorText(outcome) + ". " + outcome.reading;
}

} // namespace

std::string samplingErrorText(const Outcome& preview) {
    return roundedText(100 * preview.samplingError.value_or(0), 2) + "%";
}

Outcome refine(const Method& statistic, const Request& request, const Refinement& refinement) {
    const bool isMeanOfAll = statistic.globalForm != nullptr && !request.chosen;
    if (!(statistic.takesEnvelope || isMeanOfAll) ||
        request.cache.pattern().events().size() <= mostEventsWithoutPreviews) {
        return evaluate(statistic, request);
    }
    SampledSums sums(refinement.firstWork, refinement.seed);
    Request sampled = request;
    sampled.sampling = &sums;
    for (double missing = HUGE_VAL;;) {
        sums.advance(missing);
        Outcome outcome = evaluate(statistic, sampled);
        if (sums.exact()) {
            return outcome;
        }
        if (std::exchange(sampled.precision, Precision::Exact) == Precision::Preview) {
            // Some of its sums may have come from binned pairs, which would put the others out of order.
            sums = SampledSums(refinement.firstWork, refinement.seed);
            continue;
        }
        addErrors(standardErrors(statistic, sampled, outcome.values().estimate()), outcome);
        if (*outcome.samplingError <= refinement.tolerance) {
            return outcome;
        }
        // The variance falls as the work grows, so the last stage need not overshoot. Where a few events rule
        // the error it falls more slowly, and short stages must still add up.
        missing = std::max(std::pow(*outcome.samplingError / refinement.tolerance, 2) - 0.98, 0.1);
        if (refinement.show) {
            refinement.show(std::move(outcome));
        }
    }
}

} // namespace stipple
