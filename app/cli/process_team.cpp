#include "app/cli/process_team.h"

#include "app/cli/processes.h"
#include "app/cli/streams.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"

namespace stipple {
namespace {

/// More pieces would balance the threads better, but would make checkpoints rarer and take more memory.
constexpr std::size_t piecesPerThread = 4;

double greatestOfAll(double own) {
    for (const std::string& bytes : processes::exchange(exactText(own))) {
        own = std::max(own, parseNumber(bytes).value_or(HUGE_VAL));
    }
    return own;
}

/// Computes the pieces from `first` up to `end`. The processes take them in turn.
std::vector<std::string> piecesOfRound(const Team::Pass& pass, std::size_t first, std::size_t end,
                                       const Task& task) {
    const std::size_t members = processes::count();
    const std::size_t own = processes::own();
    std::vector<std::string> mine((end - first + members - 1 - own) / members);
    forEachInTurn(
        mine.size(), [&](std::size_t k) { mine[k] = pass.work(first + own + k * members); }, pass.stage,
        task.quiet());
    const std::vector<std::string> all = processes::exchange(joined(mine, ""));
    const std::size_t size = all.front().size() / ((end - first + members - 1) / members);
    std::vector<std::string> pieces(end - first);
    for (std::size_t k = 0; k < pieces.size(); ++k) {
        pieces[k] = all[k % members].substr(k / members * size, size);
    }
    return pieces;
}

} // namespace

ProcessTeam::ProcessTeam(const std::string& fingerprint, Checkpoint& checkpoint)
    : checkpoint_(checkpoint),
      piecesEach_(piecesPerThread * std::size_t(greatestOfAll(double(threadCount())))) {
    std::string own = fingerprint;
    for (const Checkpoint::Progress& pass : checkpoint.passes()) {
        own += " " + std::to_string(pass.done);
    }
    if (const std::vector<std::string> all = processes::exchange(own);
        std::ranges::count(all, own) < std::ssize(all)) {
        throw DataError("The processes do not all have the same command, data and checkpoint. Put the files "
                        "where all of them can read them.");
    }
    if (!checkpoint.passes().empty()) {
        remarks() << "Going on from the checkpoint.\n";
    }
}

std::string ProcessTeam::run(const Pass& pass, std::string state, const Task& task) {
    if (passesBegun_ == checkpoint_.passes().size()) {
        checkpoint_.passes().push_back({0, std::move(state)});
    }
    Checkpoint::Progress& progress = checkpoint_.passes()[passesBegun_++];
    while (progress.done < pass.pieces) {
        task.report(pass.stage, double(progress.done) / double(pass.pieces));
        const std::size_t end = std::min(progress.done + piecesEach_ * processes::count(), pass.pieces);
        for (const std::string& piece : piecesOfRound(pass, progress.done, end, task)) {
            pass.fold(progress.state, piece);
        }
        progress.done = end;
        if (processes::own() == 0) {
            checkpoint_.saveIfDue();
        }
    }
    return progress.state;
}

double ProcessTeam::greatest(double own) {
    return greatestOfAll(own);
}

} // namespace stipple
