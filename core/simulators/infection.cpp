#include "core/simulators/infection.h"

#include "core/base/error.h"
#include "core/base/text.h"

namespace stipple {
namespace {

double rateAfter(const Infection& model, double age) {
    const double phase = (age - model.latency) / model.duration;
    if (model.bell) {
        return model.peak * std::exp(-32 * (phase - 0.5) * (phase - 0.5));
    }
    return phase >= 0 && phase <= 1 ? model.peak : 0;
}

/// Adds the steps that it took to `steps`.
double chanceOf(const Event& proposal, const std::vector<Event>& cases, const Infection& model,
                double& steps) {
    CombinedChance chance(model.combination);
    const std::size_t first = cases.size() - std::min(model.recent, cases.size());
    for (std::size_t k = cases.size(); k > first && !chance.settled(); --k, ++steps) {
        const Point offset = proposal.place - cases[k - 1].place;
        const double age = proposal.time - cases[k - 1].time;
        const bool spent = age > model.latency + 1.5 * model.duration; // and so are all before it
        const double rate =
            !spent && dot(offset, offset) <= model.distance * model.distance ? rateAfter(model, age) : 0;
        chance.add(model.inhibitory ? 1 - rate : rate);
        if (spent) {
            break;
        }
    }
    return chance.value();
}

/// Nothing if it has died out.
std::optional<Event> nextCase(const Stage& stage, const Infection& model, const std::vector<Event>& cases,
                              Patience& patience) {
    RandomStream random = stage.random.branch(cases.size());
    const Rate& preference = model.preference;
    for (int tried = 0; tried < (preference.at ? 20'000 : 500'000); ++tried) {
        Event proposal{random.within(stage.window.bounds()), model.start};
        if (!cases.empty()) {
            proposal = {cases.back().place + model.offset.draw(random),
                        cases.back().time +
                            model.wait * (model.exponentialWait ? random.exponential() : random.uniform())};
        }
        double steps = 10;
        if (stage.window.contains(proposal.place) &&
            (cases.empty() || random.uniform() < chanceOf(proposal, cases, model, steps))) {
            const Event inPeriod{proposal.place, std::min(proposal.time, stage.period.high)};
            if (!preference.at ||
                preference.bound * random.uniform() < preference.at({&inPeriod, 1}).front()) {
                return proposal;
            }
        }
        if (!patience.spend(steps)) {
            break;
        }
    }
    return std::nullopt;
}

} // namespace

Realisation simulateInfection(const Stage& stage, const Infection& model) {
    const double expected =
        model.count ? double(*model.count) : 2 * (stage.period.high - model.start) / model.wait;
    requireFeasible(expected, expected, "wait");
    Patience patience(expected, stage.task);
    std::vector<Event> cases;
    while (cases.size() < model.count.value_or(~std::size_t(0))) {
        const std::optional<Event> next = nextCase(stage, model, cases, patience);
        if (!next) {
            throw SettingError(
                "wait",
                "The epidemic died out after " + countText(cases.size(), "case") +
                    ": no proposal is accepted. " +
                    (model.inhibitory
                         ? "Lower the peak rate, or let offsets reach beyond the distance of infection."
                         : "Let waits reach into the infectious period, widen the distance of infection, or "
                           "combine the recent cases by max."));
        }
        if (next->time > stage.period.high) {
            if (model.count) {
                throw SettingError(
                    "count",
                    "The period ended after " + shareText(cases.size(), *model.count, "case") +
                        ". Ask for fewer, shorten the wait and the latent period, or leave the count open.");
            }
            break;
        }
        cases.push_back(*next);
        requireFeasible(double(cases.size()), 0, "wait");
    }
    return {std::move(cases)};
}

} // namespace stipple
