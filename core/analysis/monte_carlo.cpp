#include "core/analysis/monte_carlo.h"

#include "core/base/text.h"

namespace stipple {

Parameter simulationsParameter(std::size_t most) {
    return {.name = "simulations",
            .label = "Simulations",
            .kind = Parameter::Kind::Number,
            .help =
                "How many patterns to draw under the null. With s of them the least p-value is 1/(s + 1).",
            .fallback = "999",
            .range = {1, double(most)}};
}

const Parameter& seedParameter() {
    static const Parameter declared{.name = "seed",
                                    .label = "Seed",
                                    .kind = Parameter::Kind::Number,
                                    .help = "The same seed gives the same simulations.",
                                    .fallback = "1",
                                    .range = {0, 9e15}};
    return declared;
}

const Parameter& shufflesParameter() {
    static const Parameter declared = simulationsParameter(1'000'000);
    return declared;
}

const Parameter& falseDiscoveryParameter() {
    static const Parameter declared{
        .name = "fdr",
        .label = "False-discovery rate",
        .kind = Parameter::Kind::Number,
        .help = "The share of the marked events that may, on average, be marked by chance.",
        .fallback = "0.05",
        .range = {0.0001, 0.5}};
    return declared;
}

RandomStream testStream(const Settings& settings) {
    return RandomStream(seedParameter().countIn(settings)).branch(~std::uint64_t(0));
}

std::string pValueText(double p, std::size_t simulations) {
    return "p = " + roundedText(p) +
           (p * double(simulations + 1) < 1.5
                ? ", the least that " + countText(simulations, "simulation") + " can give"
                : " from " + countText(simulations, "simulation"));
}

} // namespace stipple
