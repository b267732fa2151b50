#include "core/methods/simulation/simulations.h"

#include "core/analysis/monte_carlo.h"
#include "core/base/error.h"
#include "core/base/lazy.h"
#include "core/base/parallel.h"
#include "core/base/team.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/intensity/intensity_parameters.h"
#include "core/methods/scale/pattern_scale.h"
#include "core/methods/simulation/envelope_reading.h"
#include "core/methods/simulation/shared_shuffles.h"

namespace stipple {
namespace {

/// Each value takes four bytes, and two more while it is ranked: 3 GB in all.
constexpr std::size_t mostValues = 500'000'000;
constexpr std::size_t mostAttempts = 30;

/// Either kind of envelope comes with the p-value of this test.
constexpr const char* rankTest =
    "Myllymäki, Mrkvička, Grabarnik, Seijo and Hahn (2017). Global envelope tests for spatial processes. "
    "Journal of the Royal Statistical Society, Series B 79, 381–404.";

const Parameter& kindParameter() {
    static const Parameter declared{
        .name = "envelope",
        .label = "Envelope",
        .kind = Parameter::Kind::Choice,
        .help = "By chance the estimate leaves the global envelope anywhere at the "
                "error rate, but a pointwise one at that rate at each single lag.",
        .fallback = "global",
        .choices = {{"global", "Global", rankTest}, {"pointwise", "Pointwise", rankTest}}};
    return declared;
}

const Parameter& alphaParameter() {
    static const Parameter declared{.name = "alpha",
                                    .label = "Error rate α",
                                    .kind = Parameter::Kind::Number,
                                    .help =
                                        "How often a pattern that follows the null may leave the envelope.",
                                    .fallback = "0.05",
                                    .range = {0.0001, 0.5}};
    return declared;
}

const Parameter& countParameter() {
    static const Parameter declared = [] {
        Parameter parameter = simulationsParameter(mostRankedSimulations);
        parameter.help += " A pointwise envelope has 199 by default.";
        parameter.fallbackGiven = [](const Settings& settings) {
            return settingOf(settings, "envelope") == "pointwise" ? "199" : "";
        };
        return parameter;
    }();
    return declared;
}

const Parameter& trendCheckParameter() {
    static const Parameter declared{.name = "trend-check",
                                    .label = "Other smoothing of the trend",
                                    .kind = Parameter::Kind::Choice,
                                    .help = "Against a trend that is smoothed from the events, test again "
                                            "with half and twice its bandwidths. By default that is done.",
                                    .choices = {{"yes", "Test with it too"}, {"no", "Leave out"}},
                                    .hiddenWhenIdle = true,
                                    .whyIdle = [](const Settings& settings) {
                                        return settingOf(settings, "null") == "inhomogeneous"
                                                   ? ""
                                                   : "It applies only to the null \"inhomogeneous\".";
                                    }};
    return declared;
}

/// Up to so many events, simulations are quick without tables.
constexpr std::size_t mostEventsWithoutTables = 2000;

const Parameter& tablesParameter() {
    static const Parameter declared{
        .name = "shared-tables",
        .label = "Tables for the simulations",
        .kind = Parameter::Kind::Choice,
        .help = "Let simulated patterns take their isotropic weights from one table of the study area, and a "
                "fitted intensity from a lattice. That is many times quicker, and moves the envelope by "
                "under a thousandth. By default it is done above 2,000 events.",
        .choices = {{"yes", "Use them"}, {"no", "As for the data"}},
        .hiddenWhenIdle = true,
        .whyIdle = [](const Settings& settings) {
            const std::string null = settingOf(settings, "null");
            return null == shuffledTimes || null == randomLabels
                       ? "It does not apply to shuffles, which keep the data's own weights."
                       : "";
        }};
    return declared;
}

bool isTested(const Layer& layer, const Tabulation& values) {
    return layer.tested || &layer == &values.layers.front();
}

/// The values of the tested layers, one layer after another.
std::vector<double> testedValues(const Outcome& outcome) {
    std::vector<double> values;
    for (const Layer& layer : outcome.values().layers) {
        if (isTested(layer, outcome.values())) {
            values.insert(values.end(), layer.values.values().begin(), layer.values.values().end());
        }
    }
    return values;
}

/// Turns values into single precision and back. Those that equal the data's but for rounding become ties with
/// them.
class Packing {
public:
    explicit Packing(std::vector<double> data) : data_(std::move(data)) {
        const Interval range = rangeOf(data_);
        const double largest = std::max(-range.low, range.high);
        unit_ = largest > 0 ? std::exp2(std::ilogb(largest)) : 1;
    }

    const std::vector<double>& data() const { return data_; }

    Curve packed(const std::vector<double>& values) const {
        Curve curve(values.size());
        for (std::size_t cell = 0; cell < curve.size(); ++cell) {
            const bool tied = std::abs(values[cell] - data_[cell]) <= 1e-9 * std::abs(data_[cell]);
            curve[cell] = narrowed(tied ? data_[cell] : values[cell]);
        }
        return curve;
    }

    /// The cells from `first` on, in the shape of `grid`.
    Grid unpacked(const Curve& curve, std::size_t first, Grid grid) const {
        for (std::size_t k = 0; k < grid.values().size(); ++k) {
            const float value = curve[first + k];
            grid.values()[k] = std::isinf(value)                     ? undefined
                               : value == narrowed(data_[first + k]) ? data_[first + k]
                                                                     : value * unit_;
        }
        return grid;
    }

private:
    float narrowed(double value) const { return float(std::clamp(value / unit_, -1e38, 1e38)); }

    std::vector<double> data_;
    /// A power of two near the data's size, which may be far outside the range of a float.
    double unit_;
};

void addEnvelopes(const Packing& packing, const Bounds& bounds, const Curve& median, Outcome& outcome) {
    std::vector<Layer> columns;
    std::size_t first = 0;
    for (Layer& layer : outcome.values().layers) {
        if (isTested(layer, outcome.values())) {
            const auto unpacked = [&](const Curve& curve) {
                return packing.unpacked(curve, first, layer.values);
            };
            const Envelope& envelope =
                layer.enclose(unpacked(bounds.lower), unpacked(bounds.upper), unpacked(median));
            const std::string prefix = first == 0 ? "" : layer.name + "_";
            columns.insert(columns.end(),
                           {{prefix + "lower", "Lower", layer.unit, envelope.lower},
                            {prefix + "upper", "Upper", layer.unit, envelope.upper},
                            {prefix + "median", "Median of the simulations", layer.unit, envelope.median}});
            first += layer.values.values().size();
        } else if (layer.fromEstimate) {
            const Envelope& own = *outcome.values().layers.front().envelope;
            layer.envelope = {layer.following(own.lower), layer.following(own.upper),
                              layer.following(own.median), own.departure};
        } else if (layer.name == "lower" || layer.name == "upper") {
            layer.name = "band_" + layer.name;
        }
    }
    outcome.values().layers.insert(outcome.values().layers.end(), columns.begin(), columns.end());
}

} // namespace

const std::vector<Parameter>& envelopeParameters() {
    static const std::vector<Parameter> all{nullParameter(),       kindParameter(),  countParameter(),
                                            alphaParameter(),      seedParameter(),  nullDurationParameter(),
                                            trendCheckParameter(), tablesParameter()};
    return all;
}

std::size_t simulationsWanted(const Settings& settings) {
    requireKnown(envelopeParameters(), settings, "An envelope");
    kindParameter().choiceIn(settings);
    alphaParameter().numberIn(settings);
    trendCheckParameter().choiceIn(settings);
    tablesParameter().choiceIn(settings);
    return countParameter().countIn(settings);
}

bool drawsAlike(const Comparison& a, const Comparison& b) {
    return a.model == b.model &&
           std::ranges::all_of(
               std::array{&nullParameter(), &seedParameter(), &nullDurationParameter(), &tablesParameter()},
               [&](const Parameter* parameter) {
                   return parameter->valueIn(a.settings) == parameter->valueIn(b.settings);
               });
}

struct Simulations::Setup {
    std::shared_ptr<const PatternCache> cache;
    const Method* statistic;
    Outcome data;
    /// The settings of the data's result, with the defaults of those that had no effect.
    Settings settings;
    NullModel null;
    RandomStream random;
    Packing packing;
    std::string scaleCaveat;
    bool sharesTables;
    std::unique_ptr<Lazy<SharedShuffles>> shuffles = std::make_unique<Lazy<SharedShuffles>>();
};

struct Simulations::Replicate {
    Curve curve;
    std::size_t events;

    std::size_t refused;
};

Simulations::Simulations(std::shared_ptr<const PatternCache> cache, const Method& statistic,
                         const Settings& settings, const Comparison& comparison, const Task& task) {
    if (!statistic.takesEnvelope) {
        throw SettingError("", statistic.name + " takes no envelope. Choose a global statistic.");
    }
    const RandomStream random = testStream(comparison.settings);
    Outcome data = evaluate(statistic, {*cache, settings, Precision::Exact, task});
    if (rangeOf(data.values().estimate().values()).empty()) {
        throw DataError(
            "The estimate has no value at these lags, so there is nothing to test. Choose other lags.");
    }
    NullModel null = makeNull(cache, settings, comparison, task, data);
    const std::string caveat = scaleCaveat({*cache, settings, Precision::Exact, task});
    const std::string tables = tablesParameter().choiceIn(comparison.settings);
    const bool sharesTables =
        !null.shuffles &&
        (tables.empty() ? cache->pattern().events().size() > mostEventsWithoutTables : tables == "yes");
    setup_ = std::make_shared<const Setup>(
        Setup{std::move(cache), &statistic, data, withDefaults(statistic.parameters, data.settings),
              std::move(null), random, Packing(testedValues(data)), caveat, sharesTables});
}

// The data gave an estimate, so they are compared only with patterns that give one too.
Simulations::Replicate Simulations::replicate(std::size_t number, const Task& task) const {
    const Setup& setup = *setup_;
    const std::size_t observed = setup.cache->pattern().events().size();
    for (std::size_t attempt = 0;; ++attempt) {
        const PatternCache cache(*setup.cache,
                                 setup.null.draw(setup.random.branch(number).branch(attempt), task));
        const std::size_t events = cache.pattern().events().size();
        if (events > 50 * observed + 10'000) {
            throw DataError("The model gives " + countText(events, "event") +
                            " in this study area and period, against " + std::to_string(observed) +
                            " observed. Give it an intensity in this pattern's units.");
        }
        try {
            if (events < 2) {
                throw DataError(
                    "They have fewer than two events. Give the model an intensity in this pattern's units.");
            }
            Request request{cache, setup.settings, Precision::Replicate, task};
            request.sharesTables = setup.sharesTables;
            if (setup.sharesTables) {
                request.settings[intensityParameters().sums.name] = "binned";
            }
            const Outcome outcome = setup.statistic->compute(request);
            return {setup.packing.packed(testedValues(outcome)), events, attempt};
        } catch (const DataError& error) {
            if (attempt + 1 == mostAttempts) {
                throw DataError(std::string("The statistic cannot be estimated from simulated patterns. ") +
                                    error.what(),
                                error.setting());
            }
        }
    }
}

const SharedShuffles* Simulations::sharedShuffles(const Task& task) const {
    if (!setup_->null.shuffles) {
        return nullptr;
    }
    const SharedShuffles& shuffles = setup_->shuffles->get([&] {
        return SharedShuffles(
            *setup_->cache, setup_->settings,
            [statistic = setup_->statistic](const Request& request) {
                return testedValues(statistic->compute(request));
            },
            task.quiet());
    });
    return shuffles.helps() ? &shuffles : nullptr;
}

std::vector<Simulations::Replicate> Simulations::batch(std::size_t first, std::size_t count,
                                                       const Task& task) const {
    const std::span<const Event> events = setup_->cache->pattern().events();
    const auto draw = [&](std::size_t k) {
        const RandomStream random = setup_->random.branch(first + k).branch(0);
        return setup_->null.shufflesTimes
                   ? SharedShuffles::timesShuffled(events, random)
                   : SharedShuffles::Drawn{setup_->null.draw(random, task.quiet()), {}};
    };
    const SharedShuffles* shuffles = sharedShuffles(task);
    std::vector<Replicate> made;
    for (const std::vector<double>& values :
         shuffles ? (*shuffles)(count, draw, task) : std::vector<std::vector<double>>(count)) {
        made.push_back(values.empty() ? replicate(first + made.size(), task.quiet())
                                      : Replicate{setup_->packing.packed(values), events.size(), 0});
    }
    return made;
}

void Simulations::requireRoomFor(std::size_t count) const {
    const std::size_t cells = setup_->packing.data().size();
    if (count * cells > mostValues) {
        throw SettingError(countParameter().name, "So many simulations of " + countText(cells, "cell") +
                                                      " would take more than 3 GB. Use at most " +
                                                      countText(mostValues / cells, "simulation") +
                                                      ", or fewer lags.");
    }
}

void Simulations::addInTeam(std::size_t more, const Task& task) {
    // All pieces must be of one size, so the last may hold some that are not wanted.
    const std::size_t size = sharedShuffles(task) ? 16 : 1;
    const std::size_t wanted = count() + more;
    const auto work = [&](std::size_t k) {
        std::string piece;
        for (const Replicate& made : batch(count() + k * size, size, task.quiet())) {
            const std::vector counts{made.events, made.refused};
            piece += packed(std::span(counts)) + packed(std::span(made.curve));
        }
        return piece;
    };
    const auto append = [](std::string& state, std::string_view piece) { state += piece; };
    const std::string all = task.team->run({(more + size - 1) / size, work, append, "Simulating"}, {}, task);
    for (std::string_view rest = all; count() < wanted;) {
        std::vector<std::size_t> counts(2);
        Curve curve(setup_->packing.data().size());
        rest = unpack(unpack(rest, std::span(counts)), std::span(curve));
        replicates_.push_back(
            std::make_shared<const Replicate>(Replicate{std::move(curve), counts[0], counts[1]}));
    }
}

void Simulations::extendTo(std::size_t count, const Task& task) {
    requireRoomFor(count);
    const std::size_t before = replicates_.size();
    if (task.team != nullptr) {
        addInTeam(std::max(count, before) - before, task);
        return;
    }
    if (const SharedShuffles* shuffles = count > before ? sharedShuffles(task) : nullptr) {
        while (replicates_.size() < count) {
            const std::size_t first = replicates_.size();
            const std::size_t size = std::min(shuffles->batchSize(), count - first);
            const auto shareAt = [&](std::size_t done) {
                return double(done - before) / double(count - before);
            };
            for (Replicate& made : batch(first, size, task.part(shareAt(first), shareAt(first + size)))) {
                replicates_.push_back(std::make_shared<const Replicate>(std::move(made)));
            }
        }
        return;
    }
    replicates_.resize(std::max(count, before));
    const auto work = [&](std::size_t k) {
        replicates_[before + k] = std::make_shared<const Replicate>(replicate(before + k, task.quiet()));
    };
    try {
        forEachInTurn(replicates_.size() - before, work, "Simulating", task);
    } catch (...) {
        replicates_.erase(std::ranges::find(replicates_, nullptr), replicates_.end());
        throw;
    }
}

RankedSimulations Simulations::ranked(const Settings& settings, const Task& task) const {
    RankedSimulations ranked;
    ranked.count = std::min(count(), simulationsWanted(settings));
    const Curve data = setup_->packing.packed(setup_->packing.data());
    std::vector<const Curve*> curves{&data};
    for (const std::shared_ptr<const Replicate>& each : std::span(replicates_).first(ranked.count)) {
        curves.push_back(&each->curve);
        ranked.refused += each->refused;
        ranked.events.include(double(each->events));
    }
    ranked.envelopes = rankEnvelopes(curves, alphaParameter().numberIn(settings), task);
    return ranked;
}

std::vector<double> Simulations::pValuesWithOtherSmoothing(const Settings& settings, const Task& task) const {
    constexpr std::size_t mostForCheck = 199;
    const IntensityParameters& intensity = intensityParameters();
    if (!setup_->null.smoothed || trendCheckParameter().choiceIn(settings) == "no" ||
        setup_->statistic->find(intensity.spaceBandwidth.name) == nullptr) {
        return {};
    }
    std::vector<double> pValues;
    for (const double factor : {0.5, 2.0}) {
        Settings changed = setup_->settings;
        for (const Parameter* bandwidth :
             {&intensity.spaceBandwidth, &intensity.timeBandwidth, &intensity.logBandwidth}) {
            const std::optional<double> used =
                parseNumber(settingOf(setup_->null.model->settings, bandwidth->name));
            if (used && setup_->statistic->find(bandwidth->name) != nullptr) {
                changed[bandwidth->name] = exactText(factor * *used);
            }
        }
        try {
            Simulations other(setup_->cache, *setup_->statistic, changed, {settings}, task.quiet());
            other.extendTo(std::min(simulationsWanted(settings), mostForCheck), task.part(0, 1));
            pValues.push_back(other.ranked(settings, task.quiet()).envelopes.pValue);
        } catch (const Error&) {
            pValues.push_back(undefined);
        }
    }
    return pValues;
}

Outcome Simulations::envelope(const RankedSimulations& ranked, const Settings& settings) const {
    const EnvelopeTerms terms{kindParameter().choiceIn(settings) == "global",
                              alphaParameter().numberIn(settings), ranked.count, ranked.otherSmoothing};
    const RankEnvelopes& envelopes = ranked.envelopes;
    if (envelopes.median.size() != setup_->packing.data().size()) {
        throw DataError("The envelope is for other lags than the estimate has. Test again.");
    }
    Outcome outcome = setup_->data;
    addEnvelopes(setup_->packing, terms.global ? envelopes.global : envelopes.pointwise, envelopes.median,
                 outcome);
    outcome.furtherFigures = {{"p_value", envelopes.pValue}, {"simulations", double(ranked.count)}};
    if (ranked.otherSmoothing.size() == 2) {
        outcome.furtherFigures.insert(outcome.furtherFigures.end(),
                                      {{"p_value_half_smoothing", ranked.otherSmoothing[0]},
                                       {"p_value_twice_smoothing", ranked.otherSmoothing[1]}});
    }
    outcome.settings[countParameter().name] = std::to_string(ranked.count);
    recordSettings(envelopeParameters(), settings, withDefaults(envelopeParameters(), settings),
                   outcome.settings, outcome.idleSettings);
    outcome.nullModel = setup_->null.model;
    readEnvelope(terms, setup_->null, outcome);
    outcome.reading += setup_->scaleCaveat;
    if (ranked.refused > 0) {
        outcome.warn("The statistic could not be estimated from " +
                     countText(ranked.refused, "simulated pattern") + ", and others were drawn instead.");
    }
    const auto observed = double(setup_->cache->pattern().events().size());
    if (ranked.count >= 19 && !ranked.events.contains(observed)) {
        outcome.warn(
            "The simulations have " + roundedText(ranked.events.low) + " to " +
            roundedText(ranked.events.high) + " events, against " + roundedText(observed) +
            " observed, which alone can make them differ. Change the model's intensity, or fix its count.");
    }
    return outcome;
}

} // namespace stipple
