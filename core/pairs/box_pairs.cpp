#include "core/pairs/box_pairs.h"

#include "core/pairs/vector_weights.h"

namespace stipple {

void addPairsInBox(const PairPass& pass, BoxEdges edges, std::size_t begin, std::size_t end, double* table) {
    const CellIndex& index = pass.index;
    const Point centre = index.centre();
    const Box& window = edges.window;
    edges.window = {{window.x.low - centre.x, window.x.high - centre.x},
                    {window.y.low - centre.y, window.y.high - centre.y}};
    const auto batch = std::make_unique<Partners>();
    const auto flush = [&] {
        pass.task.check();
        weighInBox(*batch, edges);
        addPartners(*batch, pass.distances, pass.lags, table);
        batch->count = 0;
    };
    const auto collect = [&](const LaterRun& run) {
        for (std::size_t first = run.begin; first < run.end; first += Partners::batchSize) {
            collectOffsets(index, first, std::min(run.end, first + Partners::batchSize),
                           pass.distances.range(), *batch);
            if (batch->count >= Partners::batchSize) {
                flush();
            }
        }
    };
    std::vector<const CellIndex::Cell*> neighbours;
    std::vector<LaterRun> runs;
    for (std::size_t origin = begin, homeEnd = begin; origin < end; ++origin) {
        if (origin == homeEnd) {
            const std::size_t home = index.cellOf(origin);
            homeEnd = index.cell(home).end;
            index.findNeighbours(home, neighbours);
            runs.clear();
            std::ranges::for_each(neighbours, [&](const CellIndex::Cell* cell) { runs.emplace_back(*cell); });
        }
        batch->origin = {{index.x[origin], index.y[origin]}, index.time[origin]};
        for (LaterRun& run : runs) {
            if (run.moveTo(index, origin, pass.distances.range().high, pass.lags.range())) {
                collect(run);
            }
        }
        flush();
    }
}

} // namespace stipple
