#pragma once

#include "core/base/error.h"
#include "core/base/spelling.h"
#include "core/base/text.h"

namespace stipple {

/// The error for a name that is not among these.
inline SettingError notAmong(const std::vector<std::string>& names, std::string_view name,
                             std::string_view kind) {
    return {"", inQuotes(name) + " is not a " + std::string(kind) + "." + suggestionFor(name, names) +
                    " Choose from " + joined(names, ", ") + "."};
}

/// The entry of a catalogue that has this name. Throws SettingError, which lists the others, if none has.
template <class Entry>
const Entry& oneNamed(const std::vector<Entry>& catalogue, std::string_view name, std::string_view kind) {
    std::vector<std::string> names;
    for (const Entry& entry : catalogue) {
        if (entry.name == name) {
            return entry;
        }
        names.push_back(entry.name);
    }
    throw notAmong(names, name, kind);
}

} // namespace stipple
