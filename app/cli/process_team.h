#pragma once

#include "app/cli/checkpoint.h"
#include "core/base/team.h"

namespace stipple {

/// All the processes, which may be one. They go through a pass in rounds, and the first keeps the checkpoint.
class ProcessTeam : public Team {
public:
    /// The checkpoint must outlive it. Throws DataError unless all have the same run and checkpoint.
    ProcessTeam(const std::string& fingerprint, Checkpoint& checkpoint);

    std::string run(const Pass& pass, std::string state, const Task& task) override;
    double greatest(double own) override;

private:
    Checkpoint& checkpoint_;
    std::size_t passesBegun_ = 0;
    std::size_t piecesEach_;
};

} // namespace stipple
