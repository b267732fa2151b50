#include "core/methods/models/several_types.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/methods/models/model_settings.h"
#include "core/simulators/theory.h"

#include <numbers>
#include <numeric>

namespace stipple {
namespace {

Parameter withSeveralTypes(Parameter parameter, bool labelledAtRandom) {
    parameter.advanced = parameter.hiddenWhenIdle = true;
    parameter.whyIdle = [=](const Settings& settings) {
        return givenOr(settings, "type-count", 1) < 2 ? "It applies only to several types."
               : labelledAtRandom && settingOf(settings, "typing") != "random-labels"
                   ? "It applies only to random labels."
                   : "";
    };
    return parameter;
}

void labelAtRandom(const ModelSettings& settings, std::size_t count, RandomStream random,
                   Realisation& realisation) {
    std::vector<double> sums =
        settings.has("type-shares") ? settings.numbers("type-shares", count) : std::vector<double>(count, 1);
    if (!(std::ranges::min(sums) > 0)) {
        throw SettingError("type-shares", inQuotes(settings.text("type-shares")) +
                                              " cannot be used. Give a number above zero for each type.");
    }
    std::partial_sum(sums.begin(), sums.end(), sums.begin());
    realisation.types.resize(realisation.events.size());
    std::ranges::generate(realisation.types, [&] { return std::uint8_t(random.pick(sums)); });
}

/// Keeps the order of time, and each event's parent.
void superpose(Realisation& all, Realisation more, std::uint8_t type) {
    const auto earlierParents = std::uint32_t(all.parents.size());
    std::ranges::for_each(more.events, [&](Event& event) { event.row += earlierParents; });
    std::ranges::for_each(more.lineage, [&](Realisation::Lineage& each) { each.founder += earlierParents; });
    all.parents.insert(all.parents.end(), more.parents.begin(), more.parents.end());
    all.lineage.insert(all.lineage.end(), more.lineage.begin(), more.lineage.end());
    std::vector<Event> events;
    std::vector<std::uint8_t> types;
    for (std::size_t old = 0, added = 0; old < all.events.size() || added < more.events.size();) {
        const bool takesOld = added == more.events.size() ||
                              (old < all.events.size() && all.events[old].time <= more.events[added].time);
        types.push_back(takesOld ? all.types[old] : type);
        events.push_back(takesOld ? all.events[old++] : more.events[added++]);
    }
    all.events = std::move(events);
    all.types = std::move(types);
}

/// The theory for independent types taken together. Only one pair in `types` has both events of the same
/// type, and the other pairs are as by chance.
Theory diluted(const Theory& one, double types) {
    Theory all{[=](double r, double t) { return 1 + (one.pairCorrelation(r, t) - 1) / types; },
               {},
               one.needsReweighting,
               one.j,
               one.jHasTimes};
    if (one.k) {
        all.k = [=](double r, double t) {
            return std::lerp(2 * std::numbers::pi * r * r * t, one.k(r, t), 1 / types);
        };
    }
    return all;
}

} // namespace

std::vector<Parameter> typeParameters() {
    return {{.name = "type-count",
             .label = "Types",
             .kind = Parameter::Kind::Number,
             .help = "How many types of event there are. With more than one, the column type names them A, B "
                     "and so on.",
             .range = {1, 12},
             .advanced = true},
            withSeveralTypes(oneOf("typing", "The types are",
                                   "Independent types are each a whole pattern of the model. Random labels "
                                   "divide one pattern, so that the types share its clusters.",
                                   {{"independent", "Independent"}, {"random-labels", "Random labels"}}),
                             false),
            withSeveralTypes(
                {.name = "type-shares",
                 .label = "Shares of the types",
                 .help = "How common each label is, such as 3,1. By default they are equally common."},
                true)};
}

ModelRun runWithTypes(const ModelSettings& settings, RandomStream random,
                      const std::function<ModelRun(RandomStream)>& runOnce) {
    const std::size_t count = settings.count("type-count").value_or(1);
    ModelRun run = runOnce(random);
    const RandomStream forTypes = random.branch(~std::uint64_t(0));
    if (count > 1 && settings.choice("typing") == "random-labels") {
        labelAtRandom(settings, count, forTypes, run.realisation);
    } else if (count > 1) {
        requireFeasible(double(run.realisation.events.size() * count), 0, "type-count");
        run.realisation.types.resize(run.realisation.events.size());
        run.realisation.field = {}; // each type has its own
        for (std::size_t type = 1; type < count; ++type) {
            superpose(run.realisation, runOnce(forTypes.branch(type)).realisation, std::uint8_t(type));
        }
        run.theory =
            run.theory ? std::make_shared<const Theory>(diluted(*run.theory, double(count))) : nullptr;
    }
    return run;
}

} // namespace stipple
