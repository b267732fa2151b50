#include "core/base/error.h"
#include "core/base/text.h"
#include "core/methods/models/model_settings.h"
#include "core/simulators/gaussian_field.h"
#include "core/simulators/log_gaussian.h"
#include "core/simulators/theory.h"

#include <numbers>

namespace stipple {
namespace {

using Family = Correlation::Family;

Family familyNamed(const std::string& name) {
    static const std::map<std::string, Family> families{{"exponential", Family::Exponential},
                                                        {"stable", Family::Stable},
                                                        {"cauchy", Family::Cauchy},
                                                        {"wave", Family::Wave},
                                                        {"matern", Family::Matern}};
    return families.at(name);
}

void requireWithin(const std::string& setting, double value, Interval range, const std::string& family) {
    if (!range.contains(value)) {
        throw SettingError(setting, "With " + exactText(value) + " the " + family +
                                        " function is no covariance. Give a number from " +
                                        exactText(range.low) + " to " + exactText(range.high) + ".");
    }
}

void requireStable(const std::string& setting, const Correlation& part) {
    if (part.family == Family::Stable) {
        requireWithin(setting, part.shape, {0.1, 2}, "stable");
    }
}

Covariance covarianceIn(const ModelSettings& settings) {
    const std::string name = settings.choice("covariance");
    Covariance covariance{.variance = settings.number("variance"),
                          .spaceScale = settings.number("space-scale"),
                          .timeScale = settings.number("time-scale"),
                          .space = {.shape = settings.number("space-shape")},
                          .time = {.shape = settings.number("time-shape")},
                          .interaction = settings.number("interaction"),
                          .decay = settings.number("decay"),
                          .angle = settings.radians("angle"),
                          .ratio = settings.number("ratio")};
    if (name == "cesare") {
        covariance.form = Covariance::Form::Cesare;
        requireWithin("space-shape", covariance.space.shape, {1, 2}, "De Cesare");
        requireWithin("time-shape", covariance.time.shape, {1, 2}, "De Cesare");
        requireWithin("decay", covariance.decay, {1.5, 10}, "De Cesare");
    } else if (name == "gneiting") {
        using enum Covariance::Growth;
        const std::string growth = settings.choice("gneiting-time");
        covariance.form = Covariance::Form::Gneiting;
        covariance.space.family = familyNamed(settings.choice("gneiting-space"));
        covariance.growth = growth == "power" ? Power : growth == "ratio" ? Ratio : Logarithm;
        requireWithin("time-shape", covariance.time.shape, {0.1, 1}, "Gneiting");
        requireWithin("interaction", covariance.interaction,
                      {0.01, covariance.growth == Logarithm ? 0.99 : 1}, "Gneiting");
    } else {
        const std::string inTime = settings.choice("time-covariance");
        covariance.space.family = familyNamed(name);
        covariance.time.family = familyNamed(inTime == "same" ? name : inTime);
        if (settings.choice("covariance-form") == "sum") {
            covariance.form = Covariance::Form::Additive;
            covariance.spaceShare = settings.number("space-share");
        }
    }
    requireStable("space-shape", covariance.space);
    requireStable("time-shape", covariance.time);
    return covariance;
}

std::array<std::size_t, 3> cellsIn(const ModelSettings& settings) {
    std::vector<double> given =
        settings.numbers("cells", settings.text("cells").find(',') == std::string::npos ? 1 : 3);
    given.resize(3, given.front());
    if (std::ranges::any_of(given, [](double side) { return side < 2 || side != std::floor(side); }) ||
        given[0] * given[1] * given[2] > 4.1e6) {
        throw SettingError("cells", inQuotes(settings.text("cells")) +
                                        " cannot be used. Give whole numbers from 2 whose product is at most "
                                        "4 million, such as 160.");
    }
    return {std::size_t(given[0]), std::size_t(given[1]), std::size_t(given[2])};
}

Theory theoryOf(const Covariance& covariance, bool varying) {
    const auto correlation = [covariance](double r, double t) {
        const std::vector<double> angles =
            cellCentres({0, std::numbers::pi / 2}, covariance.ratio == 1 ? 1 : 12);
        double sum = 0;
        for (const double angle : angles) {
            const double turned = covariance.angle + angle;
            sum += std::exp(
                covariance.at(covariance.scaledDistance(r * Point{std::cos(turned), std::sin(turned)}), t));
        }
        return sum / double(angles.size());
    };
    return {correlation, {}, varying};
}

ModelRun coxProcess(const ModelSettings& settings, const Stage& stage, const Covariance& covariance,
                    const std::array<std::size_t, 3>& cells, const Rate& rate) {
    if (!settings.count()) {
        requireFeasible(rate.mean * stage.window.area() * stage.period.length(), 0, rate.setting);
    }
    const std::string embedding = settings.choice("embedding");
    const double wanted = embedding == "exact" ? 1e-9 : embedding == "close" ? 0.05 : HUGE_VAL;
    GaussianField field = gaussianField(stage, cells, covariance, std::min(wanted, 1e100));
    const std::string error = roundedText(std::min(100 * field.error, 100.0), 2) + "% of the variance";
    if (field.error > wanted) {
        throw SettingError("embedding", "The covariance's embedding is not positive definite, and correcting "
                                        "it could change the covariance by " +
                                            error +
                                            ". Shorten the scales, use a rougher covariance or fewer cells, "
                                            "or accept an approximate embedding.");
    }
    ModelRun run{
        simulateLogGaussian(stage, std::move(field.lattice), covariance.variance, rate, settings.count()),
        std::make_shared<const Theory>(theoryOf(covariance, bool(rate.at)))};
    std::vector<std::string>& warnings = run.realisation.warnings;
    if (field.error > 1e-3) {
        warnings.push_back(
            "The embedding is not quite positive definite, so the field's covariance may be off by up to " +
            error + ". Use shorter scales to avoid that.");
    }
    const Box& bounds = stage.window.bounds();
    if (covariance.spaceScale <
            0.99 * std::max(bounds.x.length() / double(cells[0]), bounds.y.length() / double(cells[1])) ||
        covariance.timeScale < 0.99 * stage.period.length() / double(cells[2])) {
        warnings.emplace_back("A scale is shorter than a cell of the field, so clusters are coarser than the "
                              "model's. Use more cells.");
    }
    return run;
}

ModelRun logGaussian(const ModelSettings& settings, const Stage& stage) {
    return coxProcess(settings, stage, covarianceIn(settings), cellsIn(settings), settings.rate("intensity"));
}

/// Its field is one layer that never changes.
ModelRun planarLogGaussian(const ModelSettings& settings, const Stage& stage) {
    const Covariance covariance{
        .variance = settings.number("variance"),
        .spaceScale = settings.number("space-scale"),
        .timeScale = HUGE_VAL,
        .space = {familyNamed(settings.choice("covariance")), settings.number("space-shape")},
        .angle = settings.radians("angle"),
        .ratio = settings.number("ratio")};
    requireStable("space-shape", covariance.space);
    const std::size_t side = *settings.count("cells");
    const double rate = settings.number("intensity") / stage.period.length();
    return coxProcess(settings, stage, covariance, {side, side, 1}, {rate, rate});
}

Parameter embeddingParameter() {
    return advanced(oneOf("embedding", "Embedding",
                          "How far the field's covariance may be from the model's where its circulant "
                          "embedding is not positive definite: 5% of the variance, not at all, or any way.",
                          {{"close", "Close"}, {"exact", "Exact"}, {"approximate", "Approximate"}}));
}

std::vector<Parameter> covarianceParameters() {
    const std::vector<Choice> families{{"exponential", "Exponential"},
                                       {"stable", "Stable"},
                                       {"cauchy", "Cauchy"},
                                       {"wave", "Wave"},
                                       {"matern", "Matérn"}};
    std::vector<Choice> all = families;
    all.insert(all.end(), {{"gneiting", "Gneiting"}, {"cesare", "De Cesare"}});
    std::vector<Choice> inTime = families;
    inTime.insert(inTime.begin(), {"same", "As in space"});
    const auto shape = [](const std::string& axis) {
        Parameter parameter = bounded(
            axis + "-shape", "Shape in " + axis,
            "The exponent of the stable, Cauchy, Gneiting or De Cesare function, or Matérn's smoothness.",
            {0.1, 5}, "1");
        parameter.hiddenWhenIdle = true;
        parameter.whyIdle = [axis](const Settings& settings) {
            std::string family = settingOf(settings, "covariance");
            if (const std::string own = settingOf(settings, "time-covariance");
                axis == "time" && own != "same" && family != "gneiting" && family != "cesare") {
                family = own;
            }
            return family == "exponential" || family == "wave" ? "This covariance has no shape to set." : "";
        };
        return parameter;
    };
    return {
        bounded("variance", "Variance of the field",
                "The variance of the logarithm of the intensity. At the shortest lags, the pair correlation "
                "g is its exponential.",
                {0.01, 10}, "2"),
        amount("space-scale", "Scale in space", "Distances are divided by this in the covariance.",
               Dimension::Length),
        amount("time-scale", "Scale in time", "Time lags are divided by this in the covariance.",
               Dimension::Time),
        oneOf("covariance", "Covariance",
              "The first five are a function of distance times one of time lag. Gneiting's and De "
              "Cesare's are not separable.",
              all),
        onlyWith(advanced(oneOf("time-covariance", "Covariance in time",
                                "The factor in time, if it is of another family.", inTime)),
                 "covariance", {"exponential", "stable", "cauchy", "wave", "matern"}),
        onlyWith(oneOf("covariance-form", "Space and time",
                       "Whether the functions of distance and of time lag are multiplied or added. Their sum "
                       "gives lasting patches and busy spells that do not interact, and a separable g.",
                       {{"product", "Multiplied"}, {"sum", "Added"}}),
                 "covariance", {"exponential", "stable", "cauchy", "wave", "matern"}),
        onlyWith(bounded("space-share", "Share in space",
                         "How much of the variance belongs to the function of distance.", {0, 1}, "0.5"),
                 "covariance-form", {"sum"}),
        shape("space"),
        shape("time"),
        onlyWith(oneOf("gneiting-space", "Gneiting's φ", "The covariance's function of distance.",
                       {families[1], families[2], families[4]}),
                 "covariance", {"gneiting"}),
        onlyWith(oneOf("gneiting-time", "Gneiting's ψ", "How the range in space grows with the time lag.",
                       {{"power", "Power"}, {"ratio", "Ratio"}, {"logarithm", "Logarithm"}}),
                 "covariance", {"gneiting"}),
        onlyWith(bounded("interaction", "Parameter of ψ", "The second parameter of ψ.", {0.01, 1}, "0.5"),
                 "covariance", {"gneiting"}),
        onlyWith(bounded("decay", "Outer exponent", "The higher this is, the sooner the covariance falls.",
                         {1, 10}, "2"),
                 "covariance", {"gneiting", "cesare"})};
}

} // namespace

Model logGaussianModel() {
    return {
        .name = "log-gaussian",
        .label = "Log-Gaussian Cox",
        .help = "Events follow an unseen random field of risk, which drifts in space and time.",
        .parameters = concatenated(
            {{rateParameter("intensity", "Mean intensity", "Events per area and time, on average.")},
             covarianceParameters(),
             ellipseParameters("patches of risk are"),
             {{.name = "cells",
               .label = "Cells of the field",
               .help = "Along each axis, or NX,NY,NT. The intensity is constant on each.",
               .fallback = "50",
               .advanced = true},
              embeddingParameter(),
              countParameter()},
             trendParameters(),
             commonParameters(true)}),
        .typical =
            [](const Extent& e, const Settings& given) {
                // These two families die away so slowly that only shorter scales can be embedded.
                const std::string family = settingOf(given, "covariance");
                const double parts = family == "wave" ? 40 : family == "cauchy" ? 16 : 10;
                return Settings{{"intensity", figure(1200 / e.volume())},
                                {"space-scale", figure(e.side / parts)},
                                {"time-scale", figure(e.duration / parts)}};
            },
        .presets =
            [](const Extent& e) {
                return std::vector<Preset>{
                    {"Rough patches", {}},
                    {"Smooth patches", {{"covariance", "stable"}, {"space-shape", "2"}, {"time-shape", "2"}}},
                    {"Long valleys",
                     {{"covariance", "matern"},
                      {"ratio", "0.25"},
                      {"angle", "45"},
                      {"time-scale", figure(e.duration / 12)}}},
                    {"Spreading with time", {{"covariance", "gneiting"}, {"interaction", "1"}}},
                    {"Patches and spells apart", {{"covariance-form", "sum"}}}};
            },
        .simulate = logGaussian};
}

Model planarLogGaussianModel() {
    std::vector<Parameter> covariance = covarianceParameters();
    std::erase_if(covariance, [](const Parameter& each) {
        return each.name != "variance" && each.name != "space-scale" && each.name != "covariance" &&
               each.name != "space-shape";
    });
    Parameter& family = *std::ranges::find(covariance, "covariance", &Parameter::name);
    family.help = "The field's correlation as a function of distance.";
    std::erase_if(family.choices,
                  [](const Choice& choice) { return choice.name == "gneiting" || choice.name == "cesare"; });
    return {.name = "planar-log-gaussian",
            .label = "Log-Gaussian Cox (planar)",
            .help = "Places follow an unseen random field of risk, without times.",
            .parameters =
                concatenated({{amount("intensity", "Mean intensity", "Points per area, on average.")},
                              covariance,
                              ellipseParameters("patches of risk are"),
                              {{.name = "cells",
                                .label = "Cells of the field",
                                .kind = Parameter::Kind::Number,
                                .help = "Along each axis. The intensity is constant on each.",
                                .fallback = "128",
                                .range = {2, 1024},
                                .advanced = true},
                               embeddingParameter(),
                               countParameter()}}),
            .typical =
                [](const Extent& e, const Settings& given) {
                    return Settings{{"intensity", figure(800 / e.area)},
                                    {"space-scale",
                                     figure(e.side / (settingOf(given, "covariance") == "wave" ? 60 : 16))}};
                },
            .presets =
                [](const Extent& /*extent*/) {
                    return std::vector<Preset>{
                        {"Rough patches", {}},
                        {"Long valleys", {{"covariance", "matern"}, {"ratio", "0.25"}, {"angle", "45"}}}};
                },
            .simulate = planarLogGaussian,
            .statistic = "planar-product-density",
            .domain = Domain::Plane};
}

} // namespace stipple
