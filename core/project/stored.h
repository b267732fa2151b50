#pragma once

// How the parts of a project are kept in its archive. Readers throw Damaged, or an exception of the JSON
// library.

#include "core/analysis/finding.h"
#include "core/data/dataset.h"
#include "core/io/archive.h"
#include "core/project/project.h"

#include <nlohmann/json.hpp>

#include <bit>

namespace stipple::stored {

struct Damaged : std::exception {};

inline void require(bool sound) {
    if (!sound) {
        throw Damaged();
    }
}

template <class Value, class = void>
struct Conversion : nlohmann::adl_serializer<Value> {};

/// The JSON library would cast any number to a whole one, however large or negative, so this checks first.
template <class Whole>
struct Conversion<Whole, std::enable_if_t<(std::is_integral_v<Whole> && !std::is_same_v<Whole, bool>) ||
                                          std::is_enum_v<Whole>>> : nlohmann::adl_serializer<Whole> {
    template <class AnyJson>
    static void from_json(const AnyJson& json, Whole& whole) { // NOLINT(readability-identifier-naming)
        require(json.is_number_unsigned() || (json.is_number_integer() && json >= 0));
        nlohmann::from_json(json, whole);
    }
};

using Json = nlohmann::basic_json<std::map, std::vector, std::string, bool, std::int64_t, std::uint64_t,
                                  double, std::allocator, Conversion>;

inline const std::string& entryOf(const Archive& archive, const std::string& name) {
    require(archive.contains(name));
    return archive.at(name);
}

static_assert(std::endian::native == std::endian::little, "arrays are stored as they lie in memory");

template <class Number>
std::string bytesOf(const std::vector<Number>& numbers) {
    return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

template <class Number>
std::vector<Number> numbersIn(const Archive& archive, const std::string& name) {
    const std::string& bytes = entryOf(archive, name);
    require(bytes.size() % sizeof(Number) == 0);
    std::vector<Number> numbers(bytes.size() / sizeof(Number));
    std::ranges::copy(bytes, reinterpret_cast<char*>(numbers.data()));
    return numbers;
}

// Each has its bulk in the entries whose names begin with `folder`.

Json store(const Table& table, const std::string& folder, Archive& archive);
std::shared_ptr<const Table> restoreTable(const Json& json, const std::string& folder,
                                          const Archive& archive);

Json store(const TableReading& reading);
/// With the columns of the saved pattern. Guessing improves from release to release, but a project's lags and
/// envelopes are for the events as they were read.
Dataset loadAsSaved(const Json& json, Source source, const Task& task);

/// Without its table.
Json store(const Dataset& dataset, const std::string& folder, Archive& archive);
Dataset restoreDataset(const Json& json, std::shared_ptr<const Table> table, const std::string& folder,
                       const Archive& archive, const Task& task);

Json store(const ProjectFinding& finding, const std::string& folder, Archive& archive);
/// `dataset` is that of its group. Its answers are left out unless they are `trusted`.
ProjectFinding restoreFinding(const Json& json, std::shared_ptr<const Dataset> dataset,
                              const std::string& folder, const Archive& archive, bool trusted);

/// The answer must be exact, not a preview.
Json storeAnswer(const Finding& finding, const std::string& folder, Archive& archive);
/// Nothing if it is not sound.
std::optional<Finding> restoreAnswer(const Json& json, const ProjectFinding& owner, const std::string& folder,
                                     const Archive& archive);

/// Adds the files that values such as "raster:FILE" name anywhere in the manifest, lists them there, and
/// takes their folders out of the values. A model's file becomes its text.
void attachFiles(Json& manifest, Archive& archive, const Task& task);
/// Points those values to copies of the files in memory. A value whose file is not in the archive then names
/// nothing.
void detachFiles(Json& manifest, const Archive& archive);

} // namespace stipple::stored
