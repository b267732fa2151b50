#include "app/cli/usage.h"

#include "core/base/spelling.h"
#include "core/base/text.h"

#include <CLI/CLI.hpp>

namespace stipple {

std::string examplesOf(const std::string& words) {
    static const std::multimap<std::string, std::string> examples{
        {"", "overview --example imd-germany"},
        {"", "scan permutation --example imd-germany --simulations 99"},
        {"", "simulate thomas --quiet | stipple-cli estimate planar-k - --window-box 0,0,1,1"},
        {"list", "list"},
        {"info", "info --example clm-fires"},
        {"overview", "overview --example imd-germany"},
        {"estimate", "estimate product-density --example imd-rhineland --r 10:30:5 --t 60,120"},
        {"envelope", "envelope k --example imd-rhineland --null permute-times --summary -"},
        {"test", "test knox --example imd-germany --r 20 --t 30"},
        {"group", "group local-k --example imd-rhineland"},
        {"scan", "scan permutation --example imd-germany --simulations 99"},
        {"map", "map risk --example pbc --simulations 19 --out risk.tif"},
        {"fit", "fit poisson --example imd-germany"},
        {"export", "export events --example imd-germany --out cases.gpkg"},
        {"export", "export window --example imd-germany --out region.gpkg"},
        {"run", "run cases.stipple --out tables"},
        {"simulate", "simulate cluster --window-box 0,0,10,10 --time-range 0,365 --seed 7"},
        {"study", "study k --model cluster --replicates 10 --r 0.05 --t 0.05"},
        {"reproduce", "reproduce rhineland --out figures"}};
    const std::string verb = words.substr(0, words.find(' '));
    std::string text = "Examples:";
    if (words != verb && verb != "export" && verb != "study") {
        text += "\n  stipple-cli " + words + (verb == "simulate" || verb == "reproduce" ? "" : " events.csv");
    }
    for (auto [example, end] = examples.equal_range(verb); example != end; ++example) {
        text += "\n  stipple-cli " + example->second;
    }
    return text;
}

SettingError unexpectedArguments(const CLI::App& program, const CLI::App& last) {
    std::vector<std::string> left = program.remaining(true);
    std::erase(left, "--");
    std::vector<std::string> names;
    for (const CLI::Option* option : last.get_options()) {
        std::ranges::transform(option->get_lnames(), std::back_inserter(names),
                               [](const std::string& name) { return "--" + name; });
    }
    std::ranges::transform(last.get_subcommands({}), std::back_inserter(names), &CLI::App::get_name);
    return {"",
            (left.size() == 1 ? "This argument was not expected: " : "These arguments were not expected: ") +
                joined(left, " ") + "." +
                (left.empty() ? "" : suggestionFor(left.front().substr(0, left.front().find('=')), names)) +
                " Add --help to see the usage."};
}

} // namespace stipple
