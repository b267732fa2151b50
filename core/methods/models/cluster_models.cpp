// The models with parents and offspring.

#include "core/methods/models/model_settings.h"
#include "core/simulators/theory.h"

namespace stipple {
namespace {

Parameter parentIntensity(const std::string& per = "area and time") {
    return rateParameter("parent-intensity", "Parent intensity ν", "Parents per " + per + ".");
}

Parameter offspring() {
    Parameter parameter = amount("offspring", "Offspring per parent μ", "The mean size of a cluster.");
    parameter.whyIdle = [](const Settings& settings) {
        return settingOf(settings, "count").empty() && settingOf(settings, "intensity").empty()
                   ? ""
                   : "It is worked out from the number of events or the intensity.";
    };
    return parameter;
}

Parameter sigma() {
    return amount("sigma", "Spread in space σ",
                  "The standard deviation of a normal offset, the radius of a uniform one, or the mean "
                  "length of an exponential one.",
                  Dimension::Length);
}

Parameter decayRate() {
    return amount("rate", "Rate of decay α", "Delays are exponential with mean 1/α.");
}

/// Without "intensity", offspring are not thinned.
ClusterProcess familiesIn(const ModelSettings& settings, double parentDuration = 1) {
    ClusterProcess process{settings.rate("parent-intensity"), {}};
    process.count = settings.count();
    if (settings.has("intensity")) {
        process.thinning = settings.rate("intensity");
        process.offspring = process.thinning.bound * parentDuration / process.parents.mean;
    } else {
        process.offspring = settings.number("offspring");
        process.thinning.setting = "offspring";
    }
    return process;
}

ModelRun runOf(const Stage& stage, const ClusterProcess& process, std::optional<Theory> theory) {
    ModelRun run{simulateClusters(stage, process)};
    if (theory && !process.parents.at && !process.parentCount) {
        theory->needsReweighting = bool(process.thinning.at);
        run.theory = std::make_shared<const Theory>(*theory);
    }
    return run;
}

/// J needs clusters whose sizes are Poisson, and the same everywhere.
std::optional<Theory> theoryOf(const ClusterProcess& process, const PlaneOffset& space,
                               const TimeOffset& time) {
    std::optional<Theory> theory = clusterTheory(space, time, process.parents.bound);
    if (theory && !process.count && !process.thinning.at) {
        addClusterJ(*theory, space, time, process.offspring);
    }
    return theory;
}

void setOffsets(ClusterProcess& process, const PlaneOffset& space, const TimeOffset& time) {
    process.margin = space.reach();
    process.before = time.reach();
    process.after = time.forward ? 0 : time.reach();
    process.draw = [=](const Event& parent, RandomStream /*shared*/, RandomStream& own) {
        return Event{parent.place + space.draw(own), parent.time + time.draw(own)};
    };
}

ModelRun cluster(const ModelSettings& settings, const Stage& stage) {
    const PlaneOffset space{settings.law("space-offset"), settings.number("sigma"), settings.radians("angle"),
                            settings.number("ratio")};
    TimeOffset time{settings.law("time-offset"), 0, settings.choice("direction") == "forward"};
    time.scale = time.law == PlaneOffset::Law::Exponential ? 1 / settings.number("rate")
                                                           : settings.number("time-spread");
    time.cut = settings.has("duration") ? settings.number("duration") : HUGE_VAL;
    ClusterProcess process = familiesIn(settings);
    process.parentCount = settings.count("parents");
    setOffsets(process, space, time);
    if (settings.has("space-margin")) {
        process.margin = settings.number("space-margin");
    }
    if (settings.has("time-margin")) {
        process.before = settings.number("time-margin");
        process.after = time.forward ? 0 : process.before;
    }
    const bool whole = process.margin >= space.reach() && process.before >= time.reach();
    return runOf(stage, process, whole ? theoryOf(process, space, time) : std::nullopt);
}

Model clusterModel() {
    const std::vector<Choice> laws{
        {"normal", "Normal"}, {"uniform", "Uniform"}, {"exponential", "Exponential"}};
    const auto open = [](const std::string& name, const std::string& label, const std::string& help,
                         Dimension dimension, double least) {
        return Parameter{.name = name,
                         .label = label,
                         .kind = Parameter::Kind::Number,
                         .help = help,
                         .dimension = dimension,
                         .range = {least, 1e30},
                         .advanced = true};
    };
    const std::string margin = " parents are placed. By default as far as offspring reach, so that the edges "
                               "lack nothing; 0 for none.";
    return {
        .name = "cluster",
        .label = "Poisson clusters",
        .help = "Unseen parents scatter offspring about themselves in space and time.",
        .parameters = concatenated(
            {{parentIntensity(), offspring(), sigma(),
              oneOf("space-offset", "Offset in space", "How offspring scatter in the plane.", laws),
              oneOf("time-offset", "Offset in time", "How offspring scatter in time.",
                    {laws[2], laws[0], laws[1]}),
              onlyWith(decayRate(), "time-offset", {"exponential"}),
              onlyWith(amount("time-spread", "Spread in time",
                              "The standard deviation of a normal offset, or the longest uniform one.",
                              Dimension::Time),
                       "time-offset", {"normal", "uniform"}),
              oneOf("direction", "Offspring come", "Whether offspring may come before their parent.",
                    {{"forward", "After the parent"}, {"both", "Before or after"}})},
             ellipseParameters("clusters are"),
             {onlyWith(open("duration", "Longest delay t*",
                            "Where the exponential is cut. By default it is not.", Dimension::Time, 1e-30),
                       "time-offset", {"exponential"}),
              countParameter(),
              open("parents", "Fixed number of parents",
                   "Use exactly this many parents, including those beyond the study area and period.",
                   Dimension::None, 1),
              open("space-margin", "Margin in space", "How far beyond the study area" + margin,
                   Dimension::Length, 0),
              open("time-margin", "Margin in time", "How far beyond the period" + margin, Dimension::Time,
                   0)},
             thinningParameters(),
             commonParameters(true)}),
        .typical =
            [](const Extent& e, const Settings& /*given*/) {
                return Settings{{"parent-intensity", figure(40 / e.volume())},
                                {"offspring", "20"},
                                {"sigma", figure(e.side / 40)},
                                {"rate", figure(20 / e.duration)},
                                {"time-spread", figure(e.duration / 25)}};
            },
        .presets =
            [](const Extent& e) {
                return std::vector<Preset>{
                    {"Outbreaks", {}},
                    {"Round puffs",
                     {{"time-offset", "normal"}, {"direction", "both"}, {"sigma", figure(e.side / 30)}}},
                    {"Plumes in the wind",
                     {{"sigma", figure(e.side / 14)}, {"ratio", "0.15"}, {"angle", "30"}}}};
            },
        .simulate = cluster};
}

ModelRun shotNoise(const ModelSettings& settings, const Stage& stage) {
    const PlaneOffset space{PlaneOffset::Law::Normal, settings.number("sigma")};
    const TimeOffset time{PlaneOffset::Law::Exponential, 1 / settings.number("rate"), true,
                          settings.number("duration")};
    ClusterProcess process = familiesIn(settings);
    setOffsets(process, space, time);
    return runOf(stage, process, theoryOf(process, space, time));
}

Model shotNoiseModel() {
    return {
        .name = "shot-noise",
        .label = "Shot-noise Cox",
        .help = "Outbreaks that fade and end, thinned to any intensity.",
        .parameters = concatenated(
            {{rateParameter("intensity", "Intensity", "Events per area and time."),
              amount("parent-intensity", "Parent intensity ν", "Outbreaks per area and time."),
              amount("sigma", "Spread in space σ", "The standard deviation of an offset.", Dimension::Length),
              decayRate(),
              amount("duration", "Duration t*", "No offspring comes later than this after its parent.",
                     Dimension::Time),
              countParameter()},
             trendParameters(),
             commonParameters(true)}),
        .typical =
            [](const Extent& e, const Settings& /*given*/) {
                return Settings{{"intensity", figure(900 / e.volume())},
                                {"parent-intensity", figure(50 / e.volume())},
                                {"sigma", figure(e.side / 35)},
                                {"rate", figure(12 / e.duration)},
                                {"duration", figure(e.duration / 8)}};
            },
        .presets =
            [](const Extent& e) {
                return std::vector<Preset>{{"Steady", {}},
                                           {"An epidemic that fades",
                                            {{"intensity", "formula:" + figure(2800 / e.volume()) +
                                                               "*exp(-3*(t - t0)/(t1 - t0))"}}}};
            },
        .simulate = shotNoise};
}

ModelRun ellipsoids(const ModelSettings& settings, const Stage& stage) {
    const std::array axes{settings.number("axis-a"), settings.number("axis-b"), settings.number("axis-c")};
    ClusterProcess process = familiesIn(settings);
    process.margin = process.before = process.after = std::ranges::max(axes);
    process.draw = [=](const Event& parent, RandomStream shared, RandomStream& own) {
        return ellipsoidOffspring(parent, axes, shared, own);
    };
    return runOf(stage, process, {});
}

Model ellipsoidModel() {
    const auto axis = [](const std::string& letter) {
        return amount("axis-" + letter, "Semi-axis " + letter,
                      "Each ellipsoid is turned at random, so a unit of time counts as one of length.");
    };
    return {.name = "ellipsoid-cluster",
            .label = "Ellipsoid clusters",
            .help = "Offspring fill an ellipsoid in space and time, turned at random about each parent.",
            .parameters = concatenated(
                {{parentIntensity(), offspring(), axis("a"), axis("b"), axis("c"), countParameter()},
                 commonParameters(true)}),
            .typical =
                [](const Extent& e, const Settings& /*given*/) {
                    const double size = std::min(e.side, e.duration);
                    return Settings{{"parent-intensity", figure(20 / e.volume())},
                                    {"offspring", "50"},
                                    {"axis-a", figure(size / 5)},
                                    {"axis-b", figure(size / 25)},
                                    {"axis-c", figure(size / 25)}};
                },
            .presets =
                [](const Extent& e) {
                    const double size = std::min(e.side, e.duration);
                    return std::vector<Preset>{{"Streaks", {}},
                                               {"Balls",
                                                {{"axis-a", figure(size / 12)},
                                                 {"axis-b", figure(size / 12)},
                                                 {"axis-c", figure(size / 12)}}}};
                },
            .simulate = ellipsoids};
}

ModelRun hotSpots(const ModelSettings& settings, const Stage& stage) {
    const PlaneOffset space{PlaneOffset::Law::Uniform, settings.number("radius")};
    ClusterProcess process = familiesIn(settings, stage.period.length());
    process.timeless = true;
    process.margin = space.reach();
    process.draw = [=, period = stage.period](const Event& parent, RandomStream /*shared*/,
                                              RandomStream& own) {
        return Event{parent.place + space.draw(own), own.within(period)};
    };
    return runOf(stage, process, clusterTheory(space, {}, process.parents.bound));
}

Model hotSpotModel() {
    return {.name = "hot-spot",
            .label = "Hot spots",
            .help = "Discs that stay put, with events at any time: clustering in space without interaction "
                    "with time.",
            .parameters = concatenated(
                {{parentIntensity("area"), offspring(),
                  amount("radius", "Radius", "The radius of each hot spot.", Dimension::Length),
                  advanced(rateParameter("intensity", "Intensity",
                                         "Events per area and time, in place of the offspring per parent.")),
                  countParameter()},
                 commonParameters(true)}),
            .typical =
                [](const Extent& e, const Settings& /*given*/) {
                    return Settings{{"parent-intensity", figure(15 / e.area)},
                                    {"offspring", "60"},
                                    {"radius", figure(e.side / 14)}};
                },
            .presets =
                [](const Extent& e) {
                    return std::vector<Preset>{{"A few wide", {}},
                                               {"Many small",
                                                {{"parent-intensity", figure(60 / e.area)},
                                                 {"offspring", "15"},
                                                 {"radius", figure(e.side / 35)}}}};
                },
            .simulate = hotSpots};
}

} // namespace

std::vector<Model> clusterModels() {
    return {clusterModel(), shotNoiseModel(), ellipsoidModel(), hotSpotModel()};
}

} // namespace stipple
