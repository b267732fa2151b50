#include "core/analysis/fit_reference.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/covariate.h"
#include "core/io/file_kind.h"
#include "core/io/text/record_reader.h"
#include "core/methods/models/saved_model.h"
#include "core/project/stored.h"

namespace stipple::stored {
namespace {

/// Gives the value that is to take the place of one such as "raster:FILE".
using Rewrite = std::function<std::string(const std::string&)>;

InputFile fileIn(const std::string& reference) {
    return {trimmed(std::string_view(reference).substr(reference.find(':') + 1))};
}

std::string kindIn(const std::string& reference) {
    return reference.substr(0, reference.find(':') + 1);
}

std::string rewrittenCovariates(const std::string& list, const Rewrite& rewrite) {
    std::vector<std::string> items = covariatesIn(list);
    for (std::string& item : items) {
        if (CovariateSource source = CovariateSource::of(item); !source.isBuiltIn()) {
            source.path = fileIn(rewrite("layer:" + source.path)).path.string();
            item = source.text();
        }
    }
    return items.empty() ? list : listOf(items);
}

std::string rewrittenFit(const std::string& reference, const Rewrite& rewrite) {
    const std::string given = reference.starts_with("fit:{") ? reference : rewrite(reference);
    try {
        FitReference fit = FitReference::of(given.substr(FitReference::prefix.size()));
        if (fit.settings.contains("covariates")) {
            fit.settings["covariates"] = rewrittenCovariates(fit.settings["covariates"], rewrite);
        }
        return fit.text();
    } catch (const DataError&) { // using it will say what is wrong
        return "fit:{}";
    }
}

/// A model's settings may name rasters and fits too.
std::string rewrittenModel(const std::string& reference, const Rewrite& rewrite) {
    const std::string given = reference.starts_with("model:{") ? reference : rewrite(reference);
    try {
        SavedModel model = readModel(given.starts_with("model:{")
                                         ? InputFile::inMemory("The null", given.substr(given.find('{')))
                                         : fileIn(given));
        for (auto& [name, value] : model.settings) {
            value = value.starts_with("raster:")              ? rewrite(value)
                    : value.starts_with(FitReference::prefix) ? rewrittenFit(value, rewrite)
                                                              : value;
        }
        return "model:" + modelText(model, true);
    } catch (const DataError&) { // using it will say what is wrong
        return given.starts_with("model:{") ? "model:{}"
                                            : "model:" + (holdFiles({}) / fileIn(given).name()).string();
    }
}

bool isUsersText(std::string_view key) {
    return key == "file" || key == "title" || key == "name" || key == "note" || key == "group";
}

/// Rewrites each value of an object of settings, however deep, that names a file.
void rewriteReferences(Json& json, const Rewrite& rewrite) {
    for (const auto& [key, value] : json.items()) {
        if (value.is_structured() && key != "window" && key != "tables" && key != "files" && key != "input" &&
            key != "idle") {
            rewriteReferences(value, rewrite);
        } else if (value.is_string() && !isUsersText(key)) {
            if (const std::string text = value; text.starts_with("raster:") || text.starts_with("layer:")) {
                value = rewrite(text);
            } else if (text.starts_with("model:") && text != "model:") {
                value = rewrittenModel(text, rewrite);
            } else if (text.starts_with(FitReference::prefix)) {
                value = rewrittenFit(text, rewrite);
            } else if (key == "covariates") {
                value = rewrittenCovariates(text, rewrite);
            }
        }
    }
}

} // namespace

void attachFiles(Json& manifest, Archive& archive, const Task& task) {
    Json files = Json::object();
    std::map<std::string, std::string> attached;
    rewriteReferences(manifest, [&](const std::string& reference) {
        const InputFile file = fileIn(reference);
        if (reference.starts_with("model:") || reference.starts_with(FitReference::prefix) ||
            attached.contains(reference)) {
            return attached.contains(reference) ? attached[reference] : reference;
        }
        const std::string folder = "files/" + std::to_string(attached.size() + 1) + "/";
        const std::string own = attached[reference] = kindIn(reference) + folder + file.name();
        // A missing file is a fault of one setting, and no reason to lose the rest of the project.
        for (const InputFile& part : file.exists() ? partsOf(file) : std::vector<InputFile>()) {
            if (std::error_code ignored; !std::filesystem::is_empty(part.path, ignored)) {
                files[own].push_back(folder + part.name());
                archive[folder + part.name()] = readBytes(part, task.quiet());
            }
        }
        return attached[reference];
    });
    manifest["files"] = files;
}

void detachFiles(Json& manifest, const Archive& archive) {
    const Json files = manifest.at("files");
    std::map<std::string, std::string> detached;
    rewriteReferences(manifest, [&](const std::string& reference) {
        if (!detached.contains(reference)) {
            std::map<std::string, std::string> parts;
            for (const std::string& entry : files.value(reference, std::vector<std::string>())) {
                parts[InputFile{entry}.name()] = entryOf(archive, entry);
            }
            detached[reference] = kindIn(reference) + (holdFiles(parts) / fileIn(reference).name()).string();
        }
        return detached[reference];
    });
}

} // namespace stipple::stored
