#pragma once

#include "core/analysis/request.h"
#include "core/base/grid.h"
#include "core/simulators/random_stream.h"

namespace stipple {

/// Computes a statistic for many shuffles of a pattern's times or types. Those of its sums over pairs that
/// allow it are taken for all the shuffles together.
class SharedShuffles {
public:
    /// The events of a shuffle, and for each the rank of the data's event whose place it has; none if each
    /// keeps its own.
    struct Drawn {
        std::vector<Event> events;
        std::vector<std::uint32_t> places;
    };

    /// The statistic must ask for its sums in the same order each time. It is also called just to learn which
    /// sums it needs, and is then given zeros.
    using Statistic = std::function<std::vector<double>(const Request&)>;

    /// The pattern must outlive it.
    SharedShuffles(const PatternCache& cache, Settings settings, Statistic statistic, const Task& task);

    /// Whether sharing is any quicker than taking the shuffles one by one.
    bool helps() const;
    /// How many shuffles to ask for at once, to stay within some hundreds of megabytes.
    std::size_t batchSize() const;

    /// The statistic of each shuffle; empty for a shuffle from which it cannot be estimated.
    std::vector<std::vector<double>>
    operator()(std::size_t count, const std::function<Drawn(std::size_t)>& draw, const Task& task) const;

    /// As withTimesShuffled().
    static Drawn timesShuffled(std::span<const Event> events, RandomStream random);

private:
    struct Sum;

    std::vector<PairSum> sumsAskedFor(const PatternCache& cache, const Task& task) const;

    const PatternCache& cache_;
    Settings settings_;
    Statistic statistic_;
    std::vector<std::shared_ptr<const Sum>> sums_;
    /// Whether any sum weighs its events unequally.
    bool varies_ = false;
};

} // namespace stipple
