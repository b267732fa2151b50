// Models of places alone. Where a pattern needs times, they give uniform ones.

#include "core/base/error.h"
#include "core/methods/models/model_settings.h"
#include "core/simulators/hard_core.h"
#include "core/simulators/theory.h"

#include <numbers>

namespace stipple {
namespace {

ModelRun planarClusters(const ModelSettings& settings, const Stage& stage, const PlaneOffset& offset) {
    const double parents = settings.number("parent-intensity");

    ClusterProcess process{.parents = {parents, parents, {}, "parent-intensity"},
                           .parentCount = {},
                           .timeless = true,
                           .offspring = settings.number("offspring"),
                           .margin = offset.reach(),
                           .draw = [&](const Event& parent, RandomStream /*shared*/, RandomStream& own) {
                               return Event{parent.place + offset.draw(own), own.within(stage.period)};
                           }};
    if (settings.has("intensity")) {
        process.thinning = settings.rate("intensity");
        process.offspring = process.thinning.bound * stage.period.length() / parents;
    }
    Theory theory = *clusterTheory(offset, {}, parents);
    theory.needsReweighting = bool(process.thinning.at);
    if (!theory.needsReweighting) {
        addClusterJ(theory, offset, {}, process.offspring);
    }
    return {simulateClusters(stage, process), std::make_shared<const Theory>(theory)};
}

ModelRun simulateHardCore(const ModelSettings& settings, const Stage& stage) {
    const MaternHardCore process{settings.number("proposal-intensity"), settings.number("space-distance")};
    if (process.proposals * std::numbers::pi * process.distance * process.distance > 100) {
        throw SettingError("proposal-intensity",
                           "Each hard core would hold over 100 proposals, and the pattern is as dense as it "
                           "gets with 10. Lower this, or the distance.");
    }
    return {process.simulate(stage), std::make_shared<const Theory>(Theory{[process](double r, double /*t*/) {
                return process.pairCorrelation(r);
            }})};
}

/// `spread` has the settings of the offset, of which the first is its size. That is typically this share of
/// the window's side.
Model planarClusterModel(const std::string& name, const std::string& label, const std::string& help,
                         const std::vector<Parameter>& spread, double share,
                         const std::function<PlaneOffset(const ModelSettings&)>& offsetIn) {
    const std::string size = spread.front().name;
    return {
        .name = name,
        .label = label,
        .help = help,
        .parameters = concatenated({{amount("parent-intensity", "Parent intensity", "Parents per area."),
                                     amount("offspring", "Offspring", "The mean number for each parent.")},
                                    spread,
                                    thinningParameters()}),
        .typical =
            [=](const Extent& extent, const Settings& /*given*/) {
                return Settings{{"parent-intensity", figure(50 / extent.area)},
                                {"offspring", "10"},
                                {size, figure(extent.side * share)}};
            },
        .presets =
            [=](const Extent& extent) {
                return std::vector<Preset>{
                    {"Tight clusters", {}},
                    {"Loose clusters", {{size, figure(extent.side * share * 50 / 16)}}}};
            },
        .simulate = [=](const ModelSettings& settings,
                        const Stage& stage) { return planarClusters(settings, stage, offsetIn(settings)); },
        .statistic = "planar-product-density",
        .analysis = {{"space-bandwidth", "stoyan"}},
        .domain = Domain::Plane};
}

Model planarInhibitionModel() {
    return {.name = "planar-inhibition",
            .label = "Sequential inhibition (planar)",
            .help =
                "Places are added one at a time, each at least a distance from all before it, without times.",
            .parameters = {countParameter(true),
                           amount("space-distance", "Hard core", "No two points are nearer than this.",
                                  Dimension::Length)},
            .typical =
                [](const Extent& extent, const Settings& given) {
                    return Settings{
                        {"count", "400"},
                        {"space-distance",
                         figure(0.6 * std::sqrt(extent.area / std::max(givenOr(given, "count", 400), 1.0)))}};
                },
            .presets =
                [](const Extent& extent) {
                    return std::vector<Preset>{
                        {"Regular", {}},
                        {"Slightly regular", {{"space-distance", figure(std::sqrt(extent.area) / 80)}}}};
                },
            .simulate =
                [](const ModelSettings& settings, const Stage& stage) {
                    return ModelRun{simulateSequentialInhibition(stage, *settings.count(),
                                                                 settings.number("space-distance"))};
                },
            .statistic = "planar-product-density",
            .analysis = {{"space-bandwidth", "stoyan"}},
            .domain = Domain::Plane};
}

} // namespace

std::vector<Model> planarModels() {
    using Law = PlaneOffset::Law;
    const Model thomas = planarClusterModel(
        "thomas", "Thomas (planar)", "Round clusters of places about unseen parents, without times.",
        {amount("sigma", "Spread σ", "The standard deviation of each coordinate about the parent.",
                Dimension::Length)},
        1.0 / 50, [](const ModelSettings& settings) {
            return PlaneOffset{Law::Normal, settings.number("sigma")};
        });
    const Model discs =
        planarClusterModel("matern-cluster", "Matérn clusters (planar)",
                           "Places that fill discs about unseen parents evenly, without times.",
                           {amount("radius", "Radius", "The radius of each cluster.", Dimension::Length)},
                           1.0 / 25, [](const ModelSettings& settings) {
                               return PlaneOffset{Law::Uniform, settings.number("radius")};
                           });
    const Model whittleMatern = planarClusterModel(
        "whittle-matern", "Whittle-Matérn shot noise (planar)",
        "Clusters of places that may be peaked or smooth, and round or elliptical, without times.",
        concatenated(
            {{amount("space-scale", "Scale ω", "Distances along the long axis are divided by this.",
                     Dimension::Length),
              bounded("smoothness", "Smoothness ν",
                      "Low values give a sharp peak with long tails, and high ones nearly a normal bell.",
                      {-0.45, 5}, "0.5")},
             ellipseParameters("clusters are")}),
        1.0 / 90, [](const ModelSettings& settings) {
            return PlaneOffset{Law::WhittleMatern, settings.number("space-scale"), settings.radians("angle"),
                               settings.number("ratio"), settings.number("smoothness")};
        });
    const Model hardCore{
        .name = "matern-hard-core",
        .label = "Matérn hard core (planar)",
        .help = "Places that keep a least distance, without times: Matérn's type II.",
        .parameters = {amount("proposal-intensity", "Proposal intensity",
                              "Points per area, before those too near an older one are removed."),
                       amount("space-distance", "Hard core", "No two points are nearer than this.",
                              Dimension::Length)},
        .typical =
            [](const Extent& extent, const Settings& /*given*/) {
                return Settings{{"proposal-intensity", figure(1000 / extent.area)},
                                {"space-distance", figure(std::sqrt(extent.area) / 40)}};
            },
        .presets =
            [](const Extent& extent) {
                return std::vector<Preset>{
                    {"Regular", {}},
                    {"Slightly regular", {{"space-distance", figure(std::sqrt(extent.area) / 100)}}}};
            },
        .simulate = simulateHardCore,
        .statistic = "planar-product-density",
        .analysis = {{"space-bandwidth", "stoyan"}},
        .domain = Domain::Plane};
    return {thomas, discs, whittleMatern, planarLogGaussianModel(), hardCore, planarInhibitionModel()};
}

} // namespace stipple
