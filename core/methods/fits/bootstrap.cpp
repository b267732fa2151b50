#include "core/methods/fits/bootstrap.h"

#include "core/analysis/monte_carlo.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/inference/time_lattice.h"
#include "core/methods/models/model.h"

namespace stipple {
namespace {

/// Empty if the model cannot be simulated, or its pattern fitted.
std::vector<double> refitted(const Request& request, const SavedModel& saved, const Refit& refit,
                             RandomStream random) {
    const Task task = request.task.quiet();
    try {
        const std::shared_ptr<const PatternCache> frame(std::shared_ptr<void>(), &request.cache);
        std::vector<Event> events =
            simulate({saved.model, frame, saved.settings, random()}, task).realisation.events;
        std::ranges::for_each(events, [lattice = TimeLattice(frame->pattern())](Event& event) {
            event = {event.place, lattice(event.time)};
        });
        const PatternCache simulated(request.cache, std::move(events));
        simulated.requirePairs();
        return refit({simulated, request.settings, Precision::Exact, task});
    } catch (const DataError&) {
        return {};
    } catch (const SettingError&) {
        return {};
    }
}

} // namespace

Parameter bootstrapsParameter(std::size_t usual) {
    return {.name = "bootstraps",
            .label = "Simulations for the intervals",
            .kind = Parameter::Kind::Number,
            .help = "How many patterns to simulate from the fitted model and fit again, to find confidence "
                    "intervals. With fewer than 10 there are no intervals.",
            .fallback = std::to_string(usual),
            .range = {0, 10'000},
            .whole = true};
}

Parameter bootstrapSeedParameter() {
    Parameter seed = seedParameter();
    seed.advanced = true;
    return seed;
}

void addBootstrapIntervals(const Request& request, const Refit& refit, Outcome& outcome) {
    auto& fit = std::get<ModelFit>(outcome.parts.front());
    const std::size_t count = bootstrapsParameter(0).countIn(request.settings);
    if (count < 10 || !fit.model) {
        return;
    }
    Outcome soFar = outcome;
    soFar.preview = true;
    if (request.precision == Precision::Preview) {
        outcome = soFar;
        return;
    }
    soFar.interim = true;
    if (request.show) {
        request.show(std::move(soFar));
    }
    std::vector<std::vector<double>> refits(count);
    const RandomStream random = testStream(request.settings);
    replicated(
        count,
        [&](std::size_t k) {
            refits[k] = refitted(request, *fit.model, refit, random.branch(k));
            return 0.0;
        },
        request.task);
    std::erase(refits, std::vector<double>());
    if (5 * refits.size() < 4 * count) {
        outcome.warn("There are no intervals, since only " + shareText(refits.size(), count, "pattern") +
                     " could be simulated from the fit and fitted again.");
        return;
    }
    for (std::size_t k = 0; k < fit.terms.size(); ++k) {
        // The errors are measured about the true value, so that any bias widens the interval.
        ModelFit::Term& term = fit.terms[k];
        double square = 0;
        std::ranges::for_each(refits, [&](const std::vector<double>& own) {
            square += std::pow(std::log(own[k] / term.estimate), 2) / double(refits.size());
        });
        const double factor =
            std::exp((1.96 + 2.5 / double(refits.size())) * std::sqrt(square)); // Student's quantile
        if (square > 0) {
            term = {term.name,
                    term.label,
                    term.unit,
                    term.estimate,
                    term.estimate * std::sqrt(square),
                    term.estimate / factor,
                    term.estimate * factor};
        }
    }
}

} // namespace stipple
