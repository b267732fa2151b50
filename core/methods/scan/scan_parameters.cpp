#include "core/methods/scan/scan_parameters.h"

#include "core/analysis/monte_carlo.h"
#include "core/methods/types/two_types.h"

namespace stipple {

std::vector<Parameter> ScanParameters::of(ScanModel model) const {
    const std::vector<Parameter> none;
    const bool shuffles = model == ScanModel::Permutation;
    return concatenated(
        {model == ScanModel::Bernoulli ? TwoTypes::parameters(TwoTypes::Roles::CasesAndControls) : none,
         shuffles ? none : std::vector{overParameter()},
         {maxShare, maxRadius, maxDuration, timeStep, prospective, replay},
         shuffles ? std::vector{weekdays} : none,
         {centres, clusters, shufflesParameter(), seedParameter()}});
}

const ScanParameters& scanParameters() {
    using Kind = Parameter::Kind;
    static const ScanParameters declared{
        .maxShare = {.name = "max-share",
                     .label = "Largest share",
                     .kind = Kind::Number,
                     .help = "The share of the population, or without one of the events, that a circle may "
                             "hold. A smaller one gives more compact clusters, and is quicker.",
                     .fallback = "0.5",
                     .range = {1e-12, 0.9}},
        .maxRadius = {.name = "max-radius",
                      .label = "Largest radius",
                      .kind = Kind::Number,
                      .help = "By default only the share limits a circle.",
                      .dimension = Dimension::Length,
                      .range = {0, 1e15}},
        .maxDuration = ofTime({.name = "max-duration",
                               .label = "Longest duration",
                               .kind = Kind::Number,
                               .help = "How long a cluster may last. By default half of the period.",
                               .dimension = Dimension::Time,
                               .range = {1e-15, 1e15}}),
        .timeStep = ofTime({.name = "time-step",
                            .label = "Time step",
                            .kind = Kind::Number,
                            .help = "Clusters begin and end at these steps. By default the rounding of the "
                                    "times, or a usual unit such as a day.",
                            .dimension = Dimension::Time,
                            .range = {1e-15, 1e15}}),
        .prospective = ofTime(
            {.name = "prospective",
             .label = "Only ongoing clusters",
             .kind = Kind::Switch,
             .help = "Look only for clusters that last to the end of the period, as in surveillance."}),
        .replay = ofTime({.name = "replay",
                          .label = "Replay the period",
                          .kind = Kind::Switch,
                          .help = "Look for ongoing clusters at one date after another, to see when an "
                                  "outbreak would first have been flagged."}),
        .weekdays = ofTime({.name = "weekdays",
                            .label = "Keep the days of the week",
                            .kind = Kind::Switch,
                            .help = "Shuffle times only within each day of the week, where places differ in "
                                    "their weekly rhythm. Times without a unit are taken as days.",
                            .advanced = true}),
        .centres = {.name = "centres",
                    .label = "Centres",
                    .kind = Kind::Choice,
                    .help = "A large search tries large circles about only some of the centres, and says so. "
                            "Trying all is exact, and can take far longer.",
                    .fallback = "auto",
                    .choices = {{"auto", "Fewer if needed"}, {"all", "Every centre"}},
                    .advanced = true},
        .clusters = {
            .name = "clusters",
            .label = "Clusters to list",
            .kind = Kind::Number,
            .help = "The most clusters to list. Each is the best that shares no place with an earlier one.",
            .fallback = "10",
            .range = {1, 100},
            .advanced = true,
            .whole = true}};
    return declared;
}

bool isProspective(const Settings& settings) {
    return scanParameters().prospective.isOnIn(settings) || scanParameters().replay.isOnIn(settings);
}

} // namespace stipple
