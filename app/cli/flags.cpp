#include "app/cli/flags.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/examples.h"
#include "core/project/project.h"

#include <CLI/CLI.hpp>

namespace stipple {
namespace {

/// The parameter's help, broken into lines that fit beside the flags in a terminal.
std::string helpFor(const Parameter& parameter) {
    std::string text = parameter.help;
    if (!parameter.choices.empty()) {
        text += (parameter.kind == Parameter::Kind::Choice ? " One of: " : " A number, or: ") +
                joined(parameter.choiceNames(), ", ") + ".";
    }
    if (!parameter.fallback.empty()) {
        text += " Default: " + parameter.fallback + ".";
    }
    constexpr std::size_t width = 68;
    for (std::size_t start = 0; text.size() - start > width;) {
        const std::size_t blank = text.rfind(' ', start + width);
        if (blank == std::string::npos || blank < start) {
            break;
        }
        text[blank] = '\n';
        start = blank + 1;
    }
    return text;
}

std::string helpOnExamples() {
    Parameter example{.name = "example",
                      .label = {},
                      .kind = Parameter::Kind::Choice,
                      .help = "An example, in place of a file."};
    std::ranges::transform(exampleNames(), std::back_inserter(example.choices), [](const std::string& name) {
        return Choice{name, name};
    });
    return helpFor(example);
}

InputFile fileNamed(const std::string& name) {
    if (name != "-") {
        return {name};
    }
    static const InputFile piped = InputFile::inMemory("stdin", readBytes({"/dev/stdin"}));
    return piped;
}

} // namespace

void addFlags(CLI::App& command, const std::vector<Parameter>& parameters, Settings& settings,
              const std::string& group) {
    for (const Parameter& parameter : parameters) {
        const auto store = [&settings, name = parameter.name](const std::string& value) {
            settings[name] = value;
        };
        if (parameter.kind == Parameter::Kind::Switch) {
            command
                .add_flag_function(
                    "--" + parameter.name, [store](std::int64_t count) { store(count > 0 ? "yes" : "no"); },
                    helpFor(parameter))
                ->group(group);
            continue;
        }
        command.add_option_function<std::string>("--" + parameter.name, store, helpFor(parameter))
            ->type_name("VALUE")
            ->group(group);
    }
}

void InputFlags::addTo(CLI::App& command) {
    static const std::string exampleHelp = helpOnExamples();
    CLI::Option* events =
        command.add_option("file", events_, "The file of events, or a project; - for standard input.")
            ->type_name("FILE");
    command.add_option("--example", example_, exampleHelp)
        ->type_name("NAME")
        ->group("Input")
        ->excludes(events);
    command
        .add_option("--pattern", pattern_,
                    "Which pattern of a project, from 1. By default the one last shown.")
        ->check(CLI::Range(1, 1'000'000).description(""))
        ->type_name("N")
        ->group("Input");
    addFlags(command, inputParameters(), settings_, "Input");
    for (const char* repeated : {"--keep", "--filter"}) {
        command.get_option(repeated)->multi_option_policy(CLI::MultiOptionPolicy::Join);
    }
    command.get_option("--window")->excludes("--window-box", "--window-fit");
    command.get_option("--window-box")->excludes("--window-fit");
}

InputFlags InputFlags::suiting(Domain domain, bool withControls) const {
    InputFlags flags = *this;
    if (domain == Domain::Sphere && !events_.empty() && !project()) {
        flags.settings_.emplace("geometry", "sphere");
    }
    if (withControls && !events_.empty() && !project() && Source{{events_}}.hasControlFile()) {
        flags.settings_.emplace("controls", "include");
    }
    return flags;
}

Source InputFlags::source() const {
    if (!given()) {
        throw SettingError("", "No events were named. Give a file, or --example and a name.");
    }
    return sourceOrFrame();
}

Source InputFlags::sourceOrFrame() const {
    if (pattern_ > 0) {
        throw SettingError("pattern", "Only a project has patterns to choose from. Name a .stipple file.");
    }
    const Source source = example_.empty() ? Source{fileNamed(events_)} : exampleNamed(example_).source;
    return revised(source).value_or(source);
}

std::vector<std::filesystem::path> InputFlags::files() const {
    Source source{{events_ == "-" ? "/dev/stdin" : events_}, InputFile{settingOf(settings_, "window")}};
    source.set("population", settingOf(settings_, "population"));
    return source.files();
}

std::optional<InputFile> InputFlags::project() const {
    return isProject(fileNamed(events_)) ? std::optional(fileNamed(events_)) : std::nullopt;
}

std::optional<Source> InputFlags::revised(Source source) const {
    source.set(settings_);
    return settings_.empty() ? std::nullopt : std::optional(source);
}

} // namespace stipple
