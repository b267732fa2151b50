#pragma once

#include "core/io/columns/column_guess.h"
#include "core/io/columns/column_profile.h"

namespace stipple {

/// Two columns that may hold the events' place.
struct PlaceCandidate {
    enum class Basis { Geometry, DegreeNames, PlanarNames, Values };

    std::size_t x = 0;
    std::size_t y = 0;
    Basis basis = Basis::Values;
    double score = 0;
    DegreeEvidence degrees = {};
    /// For a table whose names say nothing, the column of numbers that is left for the time.
    std::optional<std::size_t> spare = {};
    /// It was chosen by its position alone, and there are other candidates.
    bool guessed = false;
    bool spareGuessed = false;
};

/// The candidates, best first, no two with the same places. They use the x and y of `given` where it has
/// them, and never its time. `dated` says whether that time holds dates.
std::vector<PlaceCandidate> placeCandidates(const TableProfile& profile, const TableReading& given,
                                            bool dated, bool needsTime, std::optional<bool> degrees);

} // namespace stipple
