#include "app/gui/state/envelope_runner.h"

#include "core/base/text.h"

#include <QElapsedTimer>

namespace stipple {
namespace {

Settings withoutCount(const Settings& settings) {
    Settings complete = withDefaults(envelopeParameters(), settings);
    complete.erase("simulations");
    return complete;
}

/// Calls back each time that there are enough new simulations to be worth ranking, but not at the end.
void simulateInSteps(Simulations& simulations, std::size_t wanted, const Task& task,
                     const std::function<void()>& rank) {
    simulations.requireRoomFor(wanted);
    for (std::size_t step = 4; simulations.count() < wanted;) {
        const std::size_t before = simulations.count();
        const std::size_t next = std::min(before + step, wanted);
        QElapsedTimer timer;
        timer.start();
        simulations.extendTo(next, task.part(double(before) / double(wanted), double(next) / double(wanted)));
        const auto simulating = double(timer.restart());
        if (next < wanted) {
            rank();
        }
        // A few pictures a second, unless ranking would then take more than a fifth of the time.
        const double factor = std::max(200.0, 4 * double(timer.elapsed())) / std::max(simulating, 1.0);
        step = std::max<std::size_t>(std::size_t(double(step) * std::min(factor, 10.0)), 4);
    }
}

} // namespace

std::shared_ptr<const EnvelopeRecord> EnvelopeRecord::of(const Analysis& analysis,
                                                         const Comparison& comparison,
                                                         const Simulations& simulations,
                                                         const RankedSimulations& ranked) {
    return std::make_shared<const EnvelopeRecord>(
        EnvelopeRecord{analysis, comparison, simulations, std::make_shared<const RankedSimulations>(ranked),
                       std::make_shared<const Result>(simulations.envelope(ranked, comparison.settings))});
}

bool EnvelopeState::isFor(const Analysis& analysis) const {
    return record && record->analysis == analysis && record->comparison.model == comparison.model &&
           withoutCount(record->comparison.settings) == withoutCount(comparison.settings);
}

EnvelopeRunner::EnvelopeRunner() {
    connect(&lane_, &JobLane::busyChanged, this, &EnvelopeRunner::changed);
}

void EnvelopeRunner::follow(Analysis analysis, std::shared_ptr<EnvelopeState> state) {
    if (analysis != analysis_ || state != state_) {
        analysis_ = std::move(analysis);
        state_ = std::move(state);
        lane_.cancel();
        emit changed();
    }
}

void EnvelopeRunner::compare(Comparison comparison) {
    state_->comparison = std::move(comparison);
    run(state_->comparison);
}

void EnvelopeRunner::run(const Comparison& asked) {
    enough_ = {};
    lane_.startInSteps([this, analysis = analysis_, asked, old = state_->record, enough = enough_,
                        shown = result() ? state_->record->ranked->count : 0](
                           const Task& task, const JobLane::Interim& interim) mutable -> JobLane::Delivery {
        const std::stop_callback cancelled(task.stop, [&] { enough.request_stop(); });
        const Task simulating{enough.get_token(), task.progress};
        const std::size_t wanted = simulationsWanted(asked.settings);
        std::optional<Simulations> simulations;
        const std::size_t least = std::clamp<std::size_t>(
            shown, 1, wanted); // a saved envelope stays until its simulations are made again
        const auto ranked = [&]() -> JobLane::Delivery {
            if (!simulations || simulations->count() < least) {
                return [] {};
            }
            const auto record = EnvelopeRecord::of(analysis, asked, *simulations,
                                                   simulations->ranked(asked.settings, task.quiet()));
            return [this, record] {
                state_->record = record;
                emit changed();
            };
        };
        try {
            simulations =
                old && old->analysis == analysis && drawsAlike(old->comparison, asked)
                    ? old->simulations
                    : Simulations(analysis.cache, *analysis.statistic, analysis.settings, asked, simulating);
            simulateInSteps(*simulations, wanted, simulating, [&] { interim(ranked()); });
        } catch (const Cancelled&) {
            task.check();
        }
        return ranked();
    });
}

void EnvelopeRunner::setSetting(const std::string& name, const std::string& value) {
    const bool wanted = running() || result();
    state_->comparison.settings[name] = value;
    std::erase_if(state_->comparison.settings, [](const auto& setting) { return setting.second.empty(); });
    wanted ? compare(comparison()) : emit changed();
}

void EnvelopeRunner::addMore() {
    Comparison more = comparison();
    const double done = result()->figure("simulations");
    if (!(parseNumber(withDefaults(envelopeParameters(), more.settings).at("simulations")) > done)) {
        more.settings["simulations"] =
            std::to_string(std::min(2 * std::size_t(done) + 1, mostRankedSimulations));
    }
    run(more); // the next envelope has the usual number again
}

void EnvelopeRunner::stop() {
    enough_.request_stop();
}

void EnvelopeRunner::discard() {
    if (state_->record) {
        state_->discarded.push_back(std::exchange(state_->record, nullptr));
    }
    lane_.cancel();
    emit changed();
}

} // namespace stipple
