// Diggle's test: how far K is above the product of its margins, summed over the lags.

#include "core/analysis/monte_carlo.h"
#include "core/analysis/spoken.h"
#include "core/base/text.h"
#include "core/methods/interaction/shuffle_test.h"
#include "core/methods/scale/pattern_scale.h"
#include "core/methods/second_order/statistic.h"
#include "core/methods/second_order/sum_plan.h"
#include "core/methods/simulation/shared_shuffles.h"

namespace stipple {
namespace {

/// Diggle's standard deviations come from this many pilot shuffles, separate from the test's, so that the
/// data and the test's shuffles are standardised alike.
constexpr std::size_t pilotShuffles = 300;

/// Calls visit(K) for the pilot shuffles, then for the data, and then for the test's own shuffles.
void forEachK(const Request& request, const SharedShuffles& shuffles,
              const std::function<void(std::span<const double>)>& visit) {
    const std::span<const Event> events = request.cache.pattern().events();
    const RandomStream random = testStream(request.settings);
    const std::size_t count = pilotShuffles + 1 + shufflesParameter().countIn(request.settings);
    for (std::size_t first = 0; first < count; first += shuffles.batchSize()) {
        const std::size_t size = std::min(shuffles.batchSize(), count - first);
        const auto draw = [&](std::size_t offset) {
            const std::size_t k = first + offset;
            return k == pilotShuffles
                       ? SharedShuffles::Drawn{{events.begin(), events.end()}, {}}
                       : SharedShuffles::timesShuffled(
                             events, k < pilotShuffles ? random.branch(~std::uint64_t(0)).branch(k)
                                                       : random.branch(k - pilotShuffles - 1));
        };
        std::ranges::for_each(
            shuffles(size, draw,
                     request.task.part(double(first) / double(count), double(first + size) / double(count))),
            visit);
    }
}

/// The standard deviation of each cell over the pilot shuffles.
class PilotSpread {
public:
    explicit PilotSpread(const Grid& centre) : centre_(centre.values()), sums_(2, centre_.size()) {}

    bool isComplete() const { return count_ == pilotShuffles; }
    void add(std::span<const double> k) {
        ++count_;
        for (std::size_t cell = 0; cell < k.size(); ++cell) {
            sums_(0, cell) += k[cell] - centre_[cell];
            sums_(1, cell) += std::pow(k[cell] - centre_[cell], 2);
        }
    }
    /// Zero where shuffles change nothing.
    Grid sds() const {
        return tabulated(centre_.size(), [&](std::size_t cell) {
            const double sd = std::sqrt((sums_(1, cell) - std::pow(sums_(0, cell), 2) / pilotShuffles) /
                                        (pilotShuffles - 1));
            return sd > 1e-7 * centre_[cell] ? sd : 0;
        });
    }

private:
    std::span<const double> centre_;
    Grid sums_;
    std::size_t count_ = 0;
};

Outcome diggle(const Request& request) {
    const LagPlan space = LagPlan::cumulative(request, Dimension::Length);
    const LagPlan time = LagPlan::cumulative(request, Dimension::Time);
    SumPlan plan(request);
    const Grid inSpace = plan.total(&space, nullptr);
    const Grid inTime = plan.total(nullptr, &time);
    const Grid separable = tabulated(inSpace.rows(), inTime.columns(), [&](std::size_t i, std::size_t j) {
        return inSpace(i, 0) * inTime(0, j);
    });
    const SharedShuffles shuffles(
        request.cache, request.settings,
        [&](const Request& own) {
            const Grid k = SumPlan(own).total(&space, &time);
            return std::vector(k.values().begin(), k.values().end());
        },
        request.task);
    PilotSpread pilot(separable);
    Grid sds;
    std::vector<double> sums;
    forEachK(request, shuffles, [&](std::span<const double> k) {
        if (!pilot.isComplete()) {
            pilot.add(k);
            sds = pilot.isComplete() ? pilot.sds() : Grid();
            return;
        }
        double& sum = sums.emplace_back();
        for (std::size_t cell = 0; cell < sds.rows(); ++cell) {
            const double residual = (k[cell] - separable.values()[cell]) / sds(cell, 0);
            sum += std::isfinite(residual) ? residual : 0;
        }
    });
    const auto cells = std::size_t(std::ranges::count_if(sds.values(), [](double sd) { return sd > 0; }));
    Outcome outcome = plan.start({&space, &time});
    outcome.furtherFigures = {{"cells", double(cells)}};
    if (cells == 0) {
        outcome.warn("Shuffling the times changes K at none of these lags, so the test can find nothing. "
                     "Choose other lags.");
    }
    const std::string examined = lagsExaminedText(outcome.values());
    const std::string reach = reachText(outcome.values());
    outcome =
        withShuffles(std::move(outcome), "Sum of standardised residuals", sums,
                     "Over " + examined + ", K is on average " +
                         roundedText(std::abs(sums.front()) / double(std::max<std::size_t>(cells, 1)), 2) +
                         " standard deviations " + (sums.front() < 0 ? "below" : "above") +
                         " the product of its margins.");
    outcome.reading += scaleCaveat(request);
    outcome.gist.scale = reach;
    return outcome;
}

} // namespace

const std::vector<Method>& diggleTest() {
    static const std::vector<Method> declared{shuffleTest(
        {.name = "interaction",
         .label = "Diggle's interaction test",
         .heading = headings::test,
         .help = "Whether K is above the product of K in space and K in time, over all lags.",
         .parameters = concatenated({cylinderParameters(correctionParameters()), {scaleParameter()}}),
         .compute = diggle,
         .references = {"Diggle, Chetwynd, Häggkvist and Morris (1995). Second-order analysis of space-time "
                        "clustering. Statistical Methods in Medical Research 4, 124–136."}})};
    return declared;
}

} // namespace stipple
