#include "core/analysis/literature.h"
#include "core/analysis/monte_carlo.h"
#include "core/analysis/spoken.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/inference/false_discoveries.h"
#include "core/methods/local/local_plan.h"
#include "core/methods/local/local_statistics.h"
#include "core/methods/local/shuffled_local_sums.h"
#include "core/methods/simulation/null_model.h"

namespace stipple {
namespace {

/// The null mean comes from this many pilot simulations, separate from the test's, so that no surface need be
/// kept.
constexpr std::size_t pilotSimulations = 200;
/// Events are tested in blocks whose mean surfaces have no more cells than this.
constexpr std::size_t blockCells = 2'000'000;

/// The stretch of the axis that each lag stands for.
std::vector<double> widthsOf(const std::vector<double>& lags) {
    std::vector<double> widths(lags.size(), 1);
    for (std::size_t k = 0; k < lags.size() && lags.size() > 1; ++k) {
        const std::size_t before = k > 0 ? k - 1 : 0;
        const std::size_t after = std::min(k + 1, lags.size() - 1);
        widths[k] = (lags[after] - lags[before]) / double(after - before);
    }
    return widths;
}

class Tester {
public:
    Tester(const LocalPlan& plan, const NullModel& null, const Settings& settings)
        : plan_(plan), pattern_(plan.request().cache.pattern()), null_(null), random_(testStream(settings)),
          simulations_(shufflesParameter().countIn(settings)) {
        const std::vector<double> across = widthsOf(plan.pairs().space().lags);
        const std::vector<double> along = widthsOf(plan.pairs().time().lags);
        for (std::size_t cell = 0; cell < plan.cells(); ++cell) {
            if (!std::isnan(plan.factors().values()[cell])) {
                cells_.push_back({cell, across[cell / along.size()] * along[cell % along.size()],
                                  plan.factors().values()[cell]});
            }
        }
        if (cells_.empty()) {
            throw DataError(
                "The statistic has no value at these lags, so there is nothing to test. Choose other lags.");
        }
        shareShuffles();
    }

    /// Adds a value for each of the events to the three columns.
    void test(std::span<const std::uint32_t> ranks, const Task& task, std::vector<double>& pValues,
              std::vector<double>& deviations, std::vector<double>& excesses) const {
        Grid means(ranks.size(), plan_.cells());
        const double pilotShare = double(pilotSimulations) / double(pilotSimulations + simulations_);
        addOverSimulations(means, ranks, random_.branch(0), pilotSimulations, task.part(0, pilotShare),
                           [&](const Grid& sums, std::size_t /*k*/, double* row) {
                               for (const Cell& cell : cells_) {
                                   row[cell.number] +=
                                       sums.values()[cell.number] * cell.factor / pilotSimulations;
                               }
                           });

        const std::size_t first = deviations.size();
        deviations.resize(first + ranks.size());
        excesses.resize(first + ranks.size());
        plan_.forEachSurface(ranks, [&](std::size_t k, const Grid& surface) {
            for (const Cell& cell : cells_) {
                const double difference = surface.values()[cell.number] - means(k, cell.number);
                deviations[first + k] += cell.area * difference * difference;
                excesses[first + k] += cell.area * difference * std::abs(difference);
            }
        });

        Grid counts(ranks.size(), 1, 1);
        addOverSimulations(
            counts, ranks, random_.branch(1), simulations_, task.part(pilotShare, 1),
            [&](const Grid& sums, std::size_t k, double* row) {
                double deviation = 0;
                for (const Cell& cell : cells_) {
                    deviation +=
                        cell.area *
                        std::pow(sums.values()[cell.number] * cell.factor - means(k, cell.number), 2);
                }
                *row += deviation >= deviations[first + k] * (1 - 1e-9) ? 1 : 0;
            });
        std::ranges::transform(counts.values(), std::back_inserter(pValues),
                               [&](double atLeast) { return atLeast / double(simulations_ + 1); });
    }

private:
    struct Cell {
        std::size_t number;
        double area;
        double factor;
    };

    /// A shuffle keeps the margins of a fitted intensity, so there it is what a new fit would give.
    void shareShuffles() {
        const IntensityModel& model = plan_.sums().intensity().model();
        const std::string& kind = plan_.sums().intensity().source().kind;
        const PairSum sum = plan_.pairs().sum();
        if (!null_.shufflesTimes || !ShuffledLocalSums::suits(pattern_, sum) ||
            (sum.first.varies() && kind != "kernel" && kind != "column")) {
            return;
        }
        ShuffledLocalSums::Factors factors{EventValues(), EventValues(), EventValues()};
        if (sum.first.varies()) {
            factors = {
                sum.first,
                kind == "column"
                    ? sum.first
                    : inversesOf(model.atEvents(Margin::Space)).times(double(pattern_.events().size())),
                kind == "column" ? EventValues() : inversesOf(model.atEvents(Margin::Time))};
        }
        shared_.emplace(pattern_, plan_.request().cache.tables(), sum, factors, plan_.request().task.quiet());
    }

    /// Calls add(kernel sums, k, that event's row of the total) for each event in each simulation.
    void addOverSimulations(Grid& total, std::span<const std::uint32_t> ranks, RandomStream random,
                            std::size_t count, const Task& task,
                            const std::function<void(const Grid&, std::size_t, double*)>& add) const {
        if (shared_) {
            shared_->forEachShuffle(
                ranks, random, count, [&](std::size_t k, const Grid& sums) { add(sums, k, &total(k, 0)); },
                task);
            return;
        }
        const auto fill = [&](std::size_t number, double* table) {
            simulate(random.branch(number), ranks,
                     [&](std::size_t k, const Grid& sums) { add(sums, k, table + k * total.columns()); });
        };
        sumInOrder(total, count, fill, "Testing each event", task);
    }

    /// Calls visit(k, kernel sums) for each event, placed among the n - 1 other events of one simulated
    /// pattern.
    void simulate(RandomStream random, std::span<const std::uint32_t> ranks,
                  const std::function<void(std::size_t, const Grid&)>& visit) const {
        const Request& request = plan_.request();
        const Task task = request.task.quiet();
        const Pattern others = pattern_.withEvents(null_.draw(random, task));
        std::vector<std::uint32_t> rankOfRow(std::ranges::max(others.events(), {}, &Event::row).row + 1);
        for (std::uint32_t k = 0; k < others.events().size(); ++k) {
            rankOfRow[others.events()[k].row] = k;
        }
        const CorrectedPairs pairs(others, request.cache.tables(),
                                   plan_.sumWith(inversesOf(intensitiesAt(others, rankOfRow))), task);
        const LocalSums::Index index(others, pairs);
        LocalSums sums(others, pairs, index, task);
        for (std::size_t k = 0; k < ranks.size(); ++k) {
            task.check();
            // The event replaces the simulated event that has its row. In a shuffle it also takes its own
            // time back.
            const LocalSums::Exceptions exceptions{rankOfRow[pattern_.events()[ranks[k]].row],
                                                   null_.shuffles ? ranks[k] : Origin::noEvent};
            visit(k, sums.about(originAt(pattern_.events(), ranks[k]), plan_.limitOf(ranks[k]), exceptions));
        }
    }

    /// A shuffle keeps the margins of a fitted intensity, so there it is what a new fit would give.
    std::vector<double> intensitiesAt(const Pattern& others,
                                      const std::vector<std::uint32_t>& rankOfRow) const {
        const IntensityModel& model = plan_.sums().intensity().model();
        const std::string& kind = plan_.sums().intensity().source().kind;
        if (!null_.shuffles || (kind != "column" && kind != "kernel")) {
            std::vector<double> values = model.at(others.events());
            std::ranges::replace_if(
                values, [](double value) { return !(value > 1e-150); }, HUGE_VAL);
            return values;
        }
        const std::vector<double> ofPlace =
            model.atEvents(kind == "column" ? Margin::Neither : Margin::Space);
        std::vector<double> values = kind == "column" ? std::vector(ofPlace.size(), double(ofPlace.size()))
                                                      : model.atEvents(Margin::Time);
        for (std::size_t k = 0; k < ofPlace.size(); ++k) {
            values[rankOfRow[pattern_.events()[k].row]] *= ofPlace[k] / double(ofPlace.size());
        }
        return values;
    }

    const LocalPlan& plan_;
    const Pattern& pattern_;
    const NullModel& null_;

    RandomStream random_;
    std::size_t simulations_;
    std::vector<Cell> cells_;
    std::optional<ShuffledLocalSums> shared_;
};

void readTest(const NullModel& null, double rate, std::size_t simulations, const std::string& lags,
              Outcome& outcome) {
    const EventColumns& tested = *outcome.find<EventColumns>();
    const std::vector<double>& verdicts = tested.columns.back().values;
    const auto marked =
        std::size_t(std::ranges::count_if(verdicts, [](double verdict) { return verdict != 0; }));

    outcome.question = null.question;
    outcome.reading =
        (marked > 0 ? shareText(marked, verdicts.size(), "event") + " stand" + (marked == 1 ? "s" : "")
                    : "No event stands") +
        " out against " + null.description + ", at " + lags + " and a false-discovery rate of " +
        roundedText(100 * rate) + "%." +
        (marked > 0 ? " An event near a cluster is marked as well as one in it." : "") +
        (null.caution.empty() ? "" : " " + null.caution);
    outcome.gist = markedGist(marked, verdicts.size(), "at " + lags);
    outcome.furtherFigures = {{"marked", double(marked)}};
    const auto fewest =
        std::size_t(std::ceil(double(verdicts.size()) / (rate * double(simulations + 1)) - 1e-9));
    const std::vector<double>& pValues = tested.columns.front().values;
    const auto extreme = std::size_t(std::ranges::count(pValues, 1 / double(simulations + 1)));
    if (fewest > verdicts.size()) {
        outcome.warn("With " + countText(simulations, "simulation") +
                     " no event can be marked at this rate. Use many more.");
    } else if (marked == 0 && extreme > 0) {
        outcome.warn("With " + countText(simulations, "simulation") + " a cluster of under " +
                     countText(fewest, "event") + " cannot be marked. More simulations could find one.");
    }
    if (const auto blind = std::size_t(std::ranges::count(tested.columns[2].values, 0)); blind > 0) {
        outcome.warn("Nothing can be found about " + countText(blind, "event") +
                     " whose surfaces are empty in every simulation, as for lone events, or those near the "
                     "edge under a border correction.");
    }
}

/// Borders and fitted intensities are worked out on a flat map.
void requireSettingsForSphere(const Settings& settings) {
    if (settingOf(settings, "correction").ends_with("border")) {
        throw SettingError("correction", "The sphere has no border. Choose another correction.");
    }
    if (const std::string kind = IntensitySource::in(settings).kind; kind != "constant" && kind != "number") {
        throw SettingError(
            "intensity",
            "On the sphere the intensity must be constant. Shuffling the times allows for uneven places.");
    }
}

/// Tests each chosen event's surface against those that it would have under the null.
Outcome testEachEvent(const Request& request) {
    const Settings& settings = request.settings;
    nullOfEventsParameter().choiceIn(settings);
    if (request.cache.pattern().isOnSphere()) {
        requireSettingsForSphere(settings);
    }
    const double rate = falseDiscoveryParameter().numberIn(settings);
    Request quiet = request;
    quiet.task = request.task.quiet();
    const LocalPlan plan(chosenStatistic(settings), quiet, neighbourhoodLags(request));
    const Ranks ranks = request.events();
    Outcome outcome = plan.outcomeWith(plan.factors());
    const std::shared_ptr<const PatternCache> cache(std::shared_ptr<const PatternCache>(),
                                                    &request.cache); // outlives the null
    const NullModel null = makeNull(cache, settings, {settings}, request.task, outcome);
    outcome.idleSettings.clear(); // they are told from the settings as given
    const Tester tester(plan, null, settings);
    std::vector<double> pValues;
    std::vector<double> deviations;
    std::vector<double> verdicts;
    const std::size_t block = std::max<std::size_t>(blockCells / plan.cells(), 1);
    const std::size_t count = ranks.size();
    for (std::size_t first = 0; first < count; first += block) {
        const std::size_t end = std::min(first + block, count);
        tester.test(std::span(ranks).subspan(first, end - first),
                    request.task.part(double(first) / double(count), double(end) / double(count)), pValues,
                    deviations, verdicts);
    }
    std::vector<double> adjusted = adjustedPValues(pValues);
    for (std::size_t k = 0; k < count; ++k) {
        verdicts[k] = adjusted[k] <= rate * (1 + 1e-12) ? std::copysign(1, verdicts[k]) : 0;
    }
    const std::string lags = lagsExaminedText(outcome.values());
    using enum EventColumns::Category::Verdict;
    outcome.parts = {EventColumns{
        ranks,
        {{"p_value", "p-value", std::move(pValues)},
         {"adjusted_p_value", "Adjusted p-value", std::move(adjusted)},
         {"deviation", "Deviation", std::move(deviations)},
         {"verdict", "Local test", std::move(verdicts)}},
        {{1, "More neighbours", More}, {-1, "Fewer neighbours", Less}, {0, "Not marked", Neither}}}};
    if (request.chosen) {
        outcome.warn("The false-discovery rate is controlled among the named events alone, and only if they "
                     "were chosen "
                     "before looking at the data.");
    }
    readTest(null, rate, shufflesParameter().countIn(settings), lags, outcome);
    outcome.reading += scaleCaveat(request);
    return outcome;
}

} // namespace

const std::vector<Method>& localTest() {
    static const std::vector<Method> declared{eventMethod(
        {.name = "local",
         .label = "Local test",
         .heading = headings::local,
         .help = "Which events have more or fewer neighbours than the null gives.",
         .parameters = {nullOfEventsParameter(), falseDiscoveryParameter(), shufflesParameter(),
                        seedParameter()},
         .compute = testEachEvent,
         .gives = PartKind::EventColumns,
         .verb = Verb::Test,
         .manual = "docs/local.md#the-local-test",
         .references = {literature::falseDiscoveries},
         .domain = Domain::Timed,
         .onSphere = {{scaleParameter().name, automaticScale}, {nullParameter().name, shuffledTimes}},
         .colouring = "local-test"})};
    return declared;
}

} // namespace stipple
