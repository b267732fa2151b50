#include "core/data/examples.h"

#include "core/base/error.h"
#include "core/base/spelling.h"
#include "core/base/text.h"
#include "core/data/embedded_files.h"

#include <dlfcn.h>
#include <nlohmann/json.hpp>

namespace stipple {
namespace {

namespace fs = std::filesystem;

/// The examples are under the installation prefix of the library or program that holds this code. A build
/// folder has the same layout.
fs::path findExamples() {
    if (const char* given = std::getenv("STIPPLE_EXAMPLES"); given != nullptr && *given != 0) {
        return given;
    }
    Dl_info module{};
    const bool inLibrary = dladdr(reinterpret_cast<void*>(&findExamples), &module) != 0 &&
                           std::string_view(module.dli_fname).find("libstipple.so") != std::string_view::npos;
    std::error_code ignored;
    fs::path prefix = fs::canonical(inLibrary ? module.dli_fname : "/proc/self/exe", ignored).parent_path();
    for (int level = 0; level < 3; ++level) {
        prefix = prefix.parent_path();
        if (fs::is_directory(prefix / "share/stipple/examples", ignored)) {
            return prefix / "share/stipple/examples";
        }
    }
    return {};
}

/// An example whose files cannot be found stays in the list, so that asking for it gives a clear error.
InputFile fileOrName(const std::string& name) {
    try {
        return exampleFile(name);
    } catch (const DataError&) {
        return {fs::path("share/stipple/examples") / name};
    }
}

std::vector<Example> readCatalogue() {
    std::vector<Example> all;
    for (const nlohmann::json& entry : nlohmann::json::parse(embeddedFile("examples.json"))) {
        all.push_back({entry["name"],
                       entry["title"],
                       entry["description"],
                       entry["credit"],
                       entry["terms"],
                       {fileOrName(entry["events"]), fileOrName(entry["window"]),
                        entry["settings"].get<Settings>(), entry["name"]},
                       entry.value("as_published", false),
                       entry.value("drawn_in", ""),
                       entry.value("covariates", std::map<std::string, std::string>())});
    }
    return all;
}

} // namespace

InputFile exampleFile(const std::string& name) {
    static const fs::path folder = findExamples();
    if (folder.empty() || !InputFile{folder / name}.exists()) {
        throw DataError("The example data " + name +
                        " are not installed. They belong in share/stipple/examples beside the programs' "
                        "folder, or in the folder that STIPPLE_EXAMPLES names.");
    }
    return InputFile::inMemory(name, readBytes({folder / name}));
}

const std::vector<Example>& examples() {
    static const std::vector<Example> all = readCatalogue();
    return all;
}

std::vector<std::string> exampleNames() {
    std::vector<std::string> names;
    for (const nlohmann::json& entry : nlohmann::json::parse(embeddedFile("examples.json"))) {
        names.push_back(entry["name"]);
    }
    return names;
}

const Example& exampleNamed(std::string_view name) {
    for (const Example& example : examples()) {
        if (example.name == name) {
            if (!example.source.events.content) {
                exampleFile(example.source.events.name());
            }
            return example;
        }
    }
    const std::vector<std::string> names = exampleNames();
    throw SettingError("example", inQuotes(name) + " is not an example." + suggestionFor(name, names) +
                                      " Choose from " + joined(names, ", ") + ".");
}

} // namespace stipple
