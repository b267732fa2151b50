#pragma once

#include "core/analysis/outcome.h"
#include "core/analysis/request.h"

namespace stipple {

struct Provenance;

/// Two types of event, by the values in one column of their file.
class TwoTypes {
public:
    enum class Roles { FromAndTo, CasesAndControls };

    /// "type-column" and "types".
    static std::vector<Parameter> parameters(Roles roles);

    /// The request must outlive it. Throws SettingError or DataError if there are no such types.
    TwoTypes(const Request& request, Roles roles);

    // `which` is 0 for the first and 1 for the second.
    const std::string& name(std::size_t which) const { return types_[which]; }
    /// Throws DataError if there are fewer than two.
    Ranks ranksOf(std::size_t which) const;
    /// A pattern of just those events.
    std::shared_ptr<const PatternCache> cacheOf(std::size_t which) const;
    /// A key that differs between different choices of types.
    std::string key(std::size_t which) const { return std::to_string(column_) + " " + types_[which]; }

    /// Adds the settings used, and offers the column's values to a form.
    void describe(Outcome& outcome) const;

private:
    std::vector<std::string> chosenTypes(Roles roles) const;

    const Request& request_;
    std::size_t column_;
    std::vector<std::string> offered_;
    std::vector<std::string> types_;
};

/// The column whose values are words for cases and for controls, if there is one.
std::optional<std::size_t> controlsColumn(const Provenance& provenance);

/// Whether the settings or the file name any controls, so that they come before a population.
bool hasControls(const Request& request);

} // namespace stipple
