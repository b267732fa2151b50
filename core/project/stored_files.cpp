#include "core/io/output_file.h"
#include "core/project/stored.h"

namespace stipple::stored {
namespace {

namespace fs = std::filesystem;

/// Calls visit(value) for each value of an object of settings, however deep, that names a file.
void forEachReference(Json& json, const std::function<void(Json&)>& visit) {
    for (const auto& [key, value] : json.items()) {
        if (value.is_structured() && key != "window" && key != "tables" && key != "files") {
            forEachReference(value, visit);
        } else if (value.is_string() && key != "file" && key != "title") {
            const auto& text = value.get_ref<const std::string&>();
            if (text.starts_with("raster:") || (text.starts_with("model:") && !text.starts_with("model:{"))) {
                visit(value);
            }
        }
    }
}

fs::path pathIn(const std::string& reference) {
    return reference.substr(reference.find(':') + 1);
}

/// The file, and those beside it from which a raster may take its place and coordinate system.
std::vector<fs::path> partsOf(const fs::path& file) {
    std::vector<fs::path> parts{file, file.string() + ".aux.xml"};
    for (const char* extension : {".prj", ".tfw", ".tifw", ".wld"}) {
        parts.push_back(fs::path(file).replace_extension(extension));
    }
    std::erase_if(parts, [](const fs::path& part) {
        std::error_code ignored;
        return !fs::is_regular_file(part, ignored) || fs::is_empty(part, ignored);
    });
    return parts;
}

bool holds(const fs::path& path, const std::string& bytes) {
    std::error_code ignored;
    return fs::is_regular_file(path, ignored) && fs::file_size(path, ignored) == bytes.size() &&
           readBytes({path}) == bytes;
}

} // namespace

void attachFiles(Json& manifest, Archive& archive, const Task& task) {
    Json files = Json::object();
    forEachReference(manifest, [&](Json& value) {
        const std::string reference = value;
        const std::string folder = "files/" + std::to_string(files.size() + 1) + "/";
        // One that is missing is a setting at fault, and no reason to lose the rest.
        for (const fs::path& part :
             files.contains(reference) ? std::vector<fs::path>() : partsOf(pathIn(reference))) {
            files[reference].push_back(folder + part.filename().string());
            archive[folder + part.filename().string()] = readBytes({part}, task.quiet());
        }
    });
    manifest["files"] = files;
}

void detachFiles(Json& manifest, const Archive& archive, const fs::path& unpackFolder) {
    const Json files = manifest.at("files");
    forEachReference(manifest, [&](Json& value) {
        const std::string reference = value;
        const std::vector<std::string> entries = files.value(reference, std::vector<std::string>());
        const auto allIn = [&](const fs::path& folder) {
            return std::ranges::all_of(entries, [&](const std::string& entry) {
                return holds(folder / fs::path(entry).filename(), entryOf(archive, entry));
            });
        };
        if (allIn(pathIn(reference).parent_path())) {
            return;
        }
        std::size_t hash = 0;
        std::ranges::for_each(entries, [&](const std::string& entry) {
            hash = 31 * hash + std::hash<std::string>()(entryOf(archive, entry));
        });
        const fs::path folder = unpackFolder / std::to_string(hash);
        std::error_code ignored; // writing says what is wrong
        fs::create_directories(folder, ignored);
        for (const std::string& entry : allIn(folder) ? std::vector<std::string>() : entries) {
            writeWhole(folder / fs::path(entry).filename(), entryOf(archive, entry));
        }
        value =
            reference.substr(0, reference.find(':') + 1) + (folder / pathIn(reference).filename()).string();
    });
}

} // namespace stipple::stored
