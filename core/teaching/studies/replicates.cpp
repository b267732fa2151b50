#include "core/teaching/studies/replicates.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/catalogue.h"
#include "core/methods/intensity/intensity_parameters.h"
#include "core/methods/models/simulated_dataset.h"

#include <numeric>

namespace stipple {
namespace {

constexpr std::size_t mostValues = 100'000'000;

Simulation firstWithPairs(Recipe recipe, const Task& task) {
    for (recipe.replicate = 0; recipe.replicate < 50; ++recipe.replicate) {
        if (Simulation simulation = simulate(recipe, task); simulation.realisation.events.size() >= 2) {
            return simulation;
        }
    }
    throw DataError("The model hardly ever gives two events in this window and period. Raise its intensity.");
}

/// With no rows for the events to refer to: those of the frame belong to other events.
PatternCache cacheOf(const Simulation& simulation) {
    const PatternCache& frame = *simulation.recipe.frame;

    return PatternCache(simulatedDataset(std::make_shared<const Simulation>(simulation)).pattern(),
                        {{}, {}, frame.provenance().georeference, simulation.theory}, frame.sharedTables());
}

bool hasConstantIntensity(const Settings& settings) {
    const std::string given = settingOf(settings, "intensity");
    return given.empty() || IntensitySource::in(settings).kind == "constant";
}

Grid truthOf(const Replicates& all, const Method& statistic, const Simulation& simulation,
             double firstEvents) {
    const Layer& first = all.first.values().layers.front();
    const Model& model = *simulation.recipe.model;
    const std::string rate = settingOf(simulation.settings, "intensity");
    const bool independent =
        model.independent && (rate.empty() || parseNumber(rate) || !hasConstantIntensity(all.first.settings));
    if (all.first.values().axes.front().kind == Axis::Kind::Place ||
        all.first.values().axes.front().kind == Axis::Kind::Time) {
        return {};
    }
    if (!statistic.isDensity) {
        return independent ? all.poisson : first.theory;
    }
    // A product density holds the squared intensity, for which the first pattern had its own n(n − 1).
    const double mean = meanOf(all.events);
    const double variance = std::pow(sdOf(all.events), 2);
    const double squared =
        variance > 0 ? mean * mean - variance / double(all.events.size()) : mean * (mean - 1);
    Grid truth;
    addTo(truth, independent ? first.poisson : first.theory, squared / (firstEvents * (firstEvents - 1)));
    return truth;
}

void addBand(const Tabulation& result, Replicates& sums) {
    const Grid& lower = result.find("lower")->values;
    const Grid& upper = result.find("upper")->values;
    const Grid& values = result.estimate();
    addTo(sums.closedFormSd, result.find("null_sd")->values);
    addTo(sums.lower, lower);
    addTo(sums.upper, upper);
    addTo(sums.coverage, tabulated(values.rows(), values.columns(), [&](std::size_t i, std::size_t j) {
              return std::isnan(values(i, j) + lower(i, j))
                         ? undefined
                         : double(lower(i, j) <= values(i, j) && values(i, j) <= upper(i, j));
          }));
}

} // namespace

Parameter replicatesParameter(std::size_t fallback) {
    return {.name = "replicates",
            .label = "Replicates",
            .kind = Parameter::Kind::Number,
            .help = "How many patterns to simulate.",
            .fallback = std::to_string(fallback),
            .range = {2, 1'000'000}};
}

std::size_t forEachReplicate(const Recipe& recipe, std::size_t count, const Task& task,
                             const ReplicateWork& work) {
    constexpr std::size_t batch = 32;
    const PatternCache first = cacheOf(firstWithPairs(recipe, task.quiet()));
    const PatternCache like(first.pattern(), {{}, {}, first.provenance().georeference}, first.sharedTables());
    std::size_t leftOut = 0;
    std::string why;
    for (std::size_t done = 0; done < count; done += batch) {
        std::vector<std::function<void()>> next(std::min(batch, count - done));
        const auto one = [&](std::size_t k) {
            Recipe own = recipe;
            own.replicate = done + k;
            const PatternCache cache(like, simulate(own, task.quiet()).realisation.events);
            try {
                cache.requirePairs();
                next[k] = work(cache);
                task.check();
            } catch (const DataError& error) {
                next[k] = [&, message = std::string(error.what())] {
                    ++leftOut;
                    why = message;
                };
            }
        };
        forEachInTurn(next.size(), one, "Simulating",
                      task.part(double(done) / double(count), double(done + next.size()) / double(count)));
        std::ranges::for_each(next, [](const std::function<void()>& step) { step(); });
    }
    if (count - leftOut < 2) {
        throw DataError("Fewer than two of the simulated patterns could be used. " + why);
    }
    return leftOut;
}

void addTo(Grid& sum, const Grid& values, double weight) {
    if (sum.values().empty()) {
        sum = Grid(values.rows(), values.columns());
    }
    for (std::size_t cell = 0; cell < values.values().size(); ++cell) {
        sum.values()[cell] += weight * values.values()[cell];
    }
}

Replicates::Replicates(const StudyDesign& design, const Task& task) {
    if (!design.statistic->takesEnvelope) {
        throw SettingError("", "A study takes a curve or surface of the whole pattern, which " +
                                   design.statistic->label + " is not. Choose another statistic.");
    }
    if (design.statistic->needsTypes) {
        throw SettingError(
            "", "A study cannot take a statistic of two types. Choose a statistic of all the events.");
    }
    const Simulation simulation = firstWithPairs(design.recipe, task);
    const PatternCache pilot = cacheOf(simulation);
    if (!pilot.pattern().suits(design.statistic->domain)) {
        throw SettingError("", design.statistic->name + " does not suit the patterns of the model " +
                                   design.recipe.model->name +
                                   ". Choose another model, or a statistic such as " +
                                   firstMethodFor(pilot.pattern()).name + ".");
    }
    first = evaluate(*design.statistic, {pilot, design.settings, Precision::Exact, task});
    const std::size_t cells = first.values().estimate().values().size();
    if (cells * design.replicates > mostValues) {
        throw SettingError("replicates", "So many replicates of " + countText(cells, "cell") +
                                             " would take more than 800 MB. Use at most " +
                                             std::to_string(mostValues / cells) + ", or fewer lags.");
    }
    const bool banded = design.withBands && !first.values().bandLabel.empty();
    leftOut = forEachReplicate(design.recipe, design.replicates, task, [&](const PatternCache& cache) {
        return [this, banded, count = double(cache.pattern().events().size()),
                result = evaluate(*design.statistic,
                                  {cache, first.settings, banded ? Precision::Exact : Precision::Replicate,
                                   task.quiet()})
                             .values()] {
            estimates.push_back(result.estimate());
            events.push_back(count);
            addTo(poisson, result.layers.front().poisson);
            if (banded) {
                addBand(result, *this);
            }
        };
    });
    for (Grid* sum : {&poisson, &closedFormSd, &lower, &upper, &coverage}) {
        std::ranges::for_each(sum->values(), [&](double& value) { value /= double(estimates.size()); });
    }
    truth = truthOf(*this, *design.statistic, simulation, double(pilot.pattern().events().size()));
}

std::vector<double> Replicates::at(std::size_t cell) const {
    std::vector<double> values;
    for (const Grid& each : estimates) {
        if (!std::isnan(each.values()[cell])) {
            values.push_back(each.values()[cell]);
        }
    }
    return values;
}

Grid Replicates::eachCell(const std::function<double(const std::vector<double>&)>& summary) const {
    const std::size_t columns = first.values().estimate().columns();
    return tabulated(first.values().estimate().rows(), columns,
                     [&](std::size_t i, std::size_t j) { return summary(at(i * columns + j)); });
}

Grid Replicates::quantile(double probability) const {
    return eachCell([=](const std::vector<double>& values) { return quantileOf(values, probability); });
}

} // namespace stipple
