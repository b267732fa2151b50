#pragma once

#include "core/analysis/finding.h"
#include "core/export/number_table.h"
#include "core/pairs/place_tree.h"

#include <filesystem>

namespace stipple {

/// The pairs of one cell of a finding's counts, and the chains that they link events into.
class LinkedPairs {
public:
    /// The finding must have pairs. Throws Cancelled.
    LinkedPairs(const Finding& finding, std::size_t cell, const Task& task = {});

    const CellPairs& pairs() const { return pairs_; }
    std::size_t chainCount() const { return chainSizes_.size(); }

    /// A row for each pair: "first" and "second" are data rows of the events' file, from 1, with the earlier
    /// first.
    NumberTable pairTable() const;

    // These write CSV, or a GIS file with a point for each row. They return and throw as exportPart() does,
    // and throw DataError if the pairs are only a sample.
    std::string exportPairs(const std::filesystem::path& path) const;
    /// A row for each linked event. Chains are numbered from 1 in the order in which they begin.
    std::string exportChains(const std::filesystem::path& path) const;

private:
    void requireAll() const;

    std::shared_ptr<const PatternCache> cache_;
    Metric metric_;
    CellPairs pairs_;
    /// The chain of each event, in order of time; 0 if it is in none.
    std::vector<std::uint32_t> chains_;
    std::vector<std::size_t> chainSizes_;
};

} // namespace stipple
