#pragma once

// The steps of loading that concern counts of events and of people.

#include "core/data/dataset.h"

namespace stipple {

struct Provenance;

/// For each row of the table, how many events the column "count-column" says it stands for; empty without
/// that setting. Throws DataError, naming the row, unless those of these rows are whole numbers from 0 up.
std::vector<double> countsOfRows(const Source& source, std::span<const Event> rows);

/// Repeats each event as many times as its count says.
std::vector<Event> repeatedByCount(std::span<const Event> rows, const std::vector<double>& counts);

/// Notes that offer to use a column of counts, or controls, that the file seems to have and that are not in
/// use.
std::vector<DataNote> notesOnUnusedCounts(const Dataset& dataset);

/// Gives the provenance the source's population and its places without events, and the dataset any notes on
/// them. `rows` are all the placed rows, whatever their counts. Throws DataError if the population cannot be
/// used.
void addPopulation(Dataset& dataset, const Pattern& pattern, std::span<const Event> rows,
                   Provenance& provenance, const Task& task);

} // namespace stipple
