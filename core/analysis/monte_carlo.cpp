#include "core/analysis/monte_carlo.h"

#include "core/base/parallel.h"
#include "core/base/team.h"
#include "core/base/text.h"

#include <chrono>

namespace stipple {

Parameter simulationsParameter(std::size_t most) {
    return {.name = "simulations",
            .label = "Simulations",
            .kind = Parameter::Kind::Number,
            .help = "How many patterns to simulate under the null hypothesis. With s of them, the smallest "
                    "possible p-value is 1/(s + 1).",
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
        .help = "Of the events that the test marks, the share that may on average be false alarms.",
        .fallback = "0.05",
        .range = {0.0001, 0.5}};
    return declared;
}

RandomStream testStream(const Settings& settings) {
    return RandomStream(seedParameter().countIn(settings)).branch(~std::uint64_t(0));
}

std::vector<double> replicated(std::size_t count, const std::function<double(std::size_t)>& value,
                               const Task& task, const std::function<void(std::span<const double>)>& soFar) {
    constexpr std::string_view stage = "Simulating";
    std::vector<double> values(count);
    if (task.team != nullptr) {
        const auto work = [&](std::size_t k) {
            const std::vector one{value(k)};
            return packed(std::span(one));
        };
        const auto append = [](std::string& state, std::string_view piece) { state += piece; };
        unpack(task.team->run({count, work, append, stage}, {}, task), std::span(values));
        return values;
    }
    for (std::size_t done = 0, batch = soFar ? 20 : count; done < count;) {
        const std::size_t next = std::min(done + batch, count);
        const auto start = std::chrono::steady_clock::now();
        forEachInTurn(
            next - done, [&](std::size_t k) { values[done + k] = value(done + k); }, stage,
            task.part(double(done) / double(count), double(next) / double(count)));
        batch *= std::chrono::steady_clock::now() - start < std::chrono::milliseconds(300) ? 2 : 1;
        done = next;
        if (done < count) {
            soFar(std::span(values).first(done));
        }
    }
    return values;
}

std::string pValueText(double p, std::size_t simulations) {
    return "p = " + roundedText(p) +
           (p * double(simulations + 1) < 1.5
                ? ", the least that " + countText(simulations, "simulation") + " can give"
                : " from " + countText(simulations, "simulation"));
}

} // namespace stipple
