#include "core/methods/models/saved_model.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/methods/models/model.h"

#include <nlohmann/json.hpp>

namespace stipple {

using Json = nlohmann::ordered_json;

SavedModel readModel(const InputFile& file) {
    const Json json = Json::parse(readBytes(file, {}, 1 << 20), nullptr, false);
    const auto isValue = [](const Json& value) { return value.is_string() || value.is_number(); };
    if (!json.contains("model") || !json["model"].is_string() || !json.contains("settings") ||
        !json["settings"].is_object() ||
        !std::all_of(json["settings"].begin(), json["settings"].end(), isValue)) {
        throw DataError(file.name() + " does not hold a model. Give the JSON that a fit prints, or that a "
                                      "simulation saves as its summary or settings.");
    }
    try {
        SavedModel saved{&modelNamed(json["model"].get<std::string>())};
        for (const auto& [name, value] : json["settings"].items()) {
            saved.settings[name] =
                value.is_string() ? value.get<std::string>() : exactText(value.get<double>());
        }
        requireKnown(saved.model->parameters, saved.settings, saved.model->name);
        saved.fitted = json.contains("fitted") && json["fitted"] == true;
        return saved;
    } catch (const SettingError& error) {
        throw DataError(file.name() + (error.setting().empty() ? "" : ", " + inQuotes(error.setting())) +
                        ": " + error.what());
    }
}

std::string modelText(const SavedModel& model, bool onOneLine) {
    const Json json{{"model", model.model->name}, {"settings", model.settings}, {"fitted", model.fitted}};
    return json.dump(onOneLine ? -1 : 2, ' ', false, Json::error_handler_t::replace) +
           (onOneLine ? "" : "\n");
}

} // namespace stipple
