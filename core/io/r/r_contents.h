#pragma once

#include "core/io/gis/outline.h"
#include "core/io/input_file.h"
#include "core/io/r/r_object.h"

namespace stipple {

/// The tables and boundaries in an R file, those within lists too.
class RContents {
public:
    /// The file is not compressed. Throws DataError.
    RContents(const InputFile& file, const Task& task);

    bool hasTables() const { return !tables_.empty(); }

    /// The object of that name or number, or else the first of those that look most like events.
    /// Throws DataError if there is none.
    Table events(const std::string& object) const;

    /// The file's boundaries, as features that are named after their objects. Nothing if it has only tables.
    std::optional<Outline> boundaries() const;
    /// The table that looks most like a list of vertices. Throws DataError if there is none.
    Table vertices() const;

private:
    void collect(const std::string& name, const RValue& value, int depth);
    Table tableAt(std::size_t index, bool askedFor) const;

    std::string source_;
    std::vector<NamedRObject> tables_;
    std::vector<std::pair<std::string, Outline>> outlines_;
};

} // namespace stipple
