#include "core/simulators/log_gaussian.h"

#include <numeric>

namespace stipple {

Realisation simulateLogGaussian(const Stage& stage, Lattice field, double variance, const Rate& rate,
                                std::optional<std::size_t> count) {
    const Box& bounds = stage.window.bounds();
    const std::array<std::size_t, 3> cells = field.cells;
    const auto pointIn = [&](std::size_t cell, RandomStream& random) {
        const auto along = [&](Interval range, std::size_t k, std::size_t parts) {
            return range.at((double(k) + random.uniform()) / double(parts));
        };
        const Event event{{along(bounds.x, cell / cells[1] % cells[0], cells[0]),
                           along(bounds.y, cell % cells[1], cells[1])},
                          along(stage.period, cell / (cells[0] * cells[1]), cells[2])};
        return stage.contains(event) ? std::optional(event) : std::nullopt;
    };
    const double cellVolume =
        bounds.x.length() * bounds.y.length() * stage.period.length() / double(field.values.size());
    std::vector<double> sizes(field.values.size());
    std::ranges::transform(field.values, sizes.begin(),
                           [&](double value) { return cellVolume * std::exp(value - variance / 2); });

    std::vector<Event> events;
    if (count) {
        std::partial_sum(sizes.begin(), sizes.end(), sizes.begin());
        const auto propose = [&](RandomStream& random) {
            return pointIn(std::ranges::lower_bound(sizes, sizes.back() * random.uniform()) - sizes.begin(),
                           random);
        };
        events = fixedCount(*count, propose, rate, stage.random.branch(1), "count", stage.task);
    } else {
        const double total = std::accumulate(sizes.begin(), sizes.end(), 0.0);
        requireFeasible(rate.mean * total * stage.window.area() / (bounds.x.length() * bounds.y.length()),
                        rate.bound * total, rate.setting);
        Thinning thinning(rate, rate.bound * total);
        const RandomStream byCell = stage.random.branch(2);
        for (std::size_t cell = 0; cell < sizes.size(); ++cell) {
            RandomStream random = byCell.branch(cell);
            for (double height = random.exponential() / sizes[cell]; height < rate.bound;) {
                stage.task.check();
                if (const std::optional<Event> event = pointIn(cell, random)) {
                    thinning.offer(*event, height);
                }
                height += random.exponential() / sizes[cell];
            }
        }
        events = thinning.finish();
    }
    return {std::move(events), {}, std::move(field)};
}

} // namespace stipple
