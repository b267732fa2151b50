#include "core/methods/types/two_types.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/io/columns/column_guess.h"
#include "core/io/table.h"
#include "core/io/text/record_reader.h"

#include <set>

namespace stipple {
namespace {

bool namesCases(std::string_view value) {
    return lowerCase(value) == "case" || lowerCase(value) == "cases";
}

bool namesControls(std::string_view value) {
    return lowerCase(value) == "control" || lowerCase(value) == "controls";
}

constexpr std::size_t mostTypesOffered = 100;

const Parameter& columnParameter() {
    static const Parameter declared{.name = "type-column",
                                    .label = "Column of types",
                                    .kind = Parameter::Kind::Column,
                                    .help = "The column that says which type each event is, by name or by "
                                            "number from 1. By default the first with a few distinct values.",
                                    .resets = "types"};
    return declared;
}

const Parameter& typesParameter() {
    static const Parameter declared{.name = "types",
                                    .label = "From and to",
                                    .kind = Parameter::Kind::Pair,
                                    .help = "Count events of the second type around those of the first, as "
                                            "A,B. By default the two commonest."};
    return declared;
}

/// The commonest first.
std::vector<std::string> typesIn(const Pattern& pattern, const TextColumn& cells) {
    std::map<std::string_view, std::size_t> counts;
    for (const Event& event : pattern.events()) {
        counts[cells[event.row]] += cells[event.row].empty() ? 0 : 1;
    }
    std::vector<std::pair<std::string_view, std::size_t>> ranked(counts.begin(), counts.end());
    std::erase_if(ranked, [](const auto& entry) { return entry.second < 2; });
    std::ranges::stable_sort(ranked, std::greater{}, [](const auto& entry) { return entry.second; });
    std::vector<std::string> types;
    for (std::size_t k = 0; k < std::min(ranked.size(), mostTypesOffered); ++k) {
        types.emplace_back(ranked[k].first);
    }
    return types;
}

std::size_t typeColumn(const Request& request, TwoTypes::Roles roles) {
    const std::shared_ptr<const Table>& table = request.cache.provenance().table;
    const std::vector<std::size_t>& coordinates = request.cache.provenance().coordinateColumns;
    const std::string given = columnParameter().valueIn(request.settings);
    if (table && !given.empty()) {
        return requireColumn(*table, given, columnParameter().name);
    }
    const bool wantsControls = roles == TwoTypes::Roles::CasesAndControls;
    if (const std::optional<std::size_t> named =
            wantsControls ? controlsColumn(request.cache.provenance()) : std::nullopt) {
        return *named;
    }
    for (std::size_t column = 0;
         table && column < table->columns.size() && !(wantsControls && table->locations); ++column) {
        const std::vector<std::string_view> sample = table->columns[column].sample();
        const std::size_t distinct = std::set(sample.begin(), sample.end()).size();
        if (std::ranges::count(coordinates, column) == 0 && distinct >= 2 &&
            distinct <= std::min<std::size_t>(
                            wantsControls && typesParameter().valueIn(request.settings).empty() ? 2 : 20,
                            sample.size() / 2)) {
            return column;
        }
    }
    throw DataError(wantsControls
                        ? "There are no controls. Say which column tells them from the cases, put a .ctl "
                          "file beside a SaTScan case file, or compare with a population instead."
                        : "No column of this pattern seems to hold types of event. Say which one does, or "
                          "add one to the file.",
                    columnParameter().name);
}

} // namespace

std::optional<std::size_t> controlsColumn(const Provenance& provenance) {
    for (std::size_t column = 0; provenance.table && column < provenance.table->columns.size(); ++column) {
        if (std::ranges::any_of(provenance.table->columns[column].sample(), namesControls)) {
            const TextColumn& cells = provenance.table->columns[column];
            for (std::size_t row = 0; row < cells.size(); ++row) { // cases may be too rare for the sample
                if (namesCases(cells[row])) {
                    return column;
                }
            }
        }
    }
    return std::nullopt;
}

bool hasControls(const Request& request) {
    return !columnParameter().valueIn(request.settings).empty() ||
           !typesParameter().valueIn(request.settings).empty() || controlsColumn(request.cache.provenance());
}

std::vector<Parameter> TwoTypes::parameters(Roles roles) {
    std::vector<Parameter> both{columnParameter(), typesParameter()};
    if (roles == Roles::CasesAndControls) {
        both[0].help = "The column that tells cases from controls, by name or by number from 1. By default "
                       "the first with just two values.";
        both[1].label = "Cases and controls";
        both[1].help = "The types of the cases and of the controls, as A,B. By default those that are named "
                       "so, or else the second commonest and the commonest.";
    }
    return both;
}

TwoTypes::TwoTypes(const Request& request, Roles roles)
    : request_(request), column_(typeColumn(request, roles)) {
    offered_ = *request.cache.memo().get("types in " + std::to_string(column_), [&] {
        return typesIn(request.cache.pattern(), request.cache.provenance().table->columns[column_]);
    });
    types_ = chosenTypes(roles);
}

std::vector<std::string> TwoTypes::chosenTypes(Roles roles) const {
    const std::string given = typesParameter().valueIn(request_.settings);
    if (given.empty() && offered_.size() < 2) {
        throw DataError((roles == Roles::FromAndTo ? "There are not two types: "
                                                   : "There are not both cases and controls: ") +
                            request_.cache.provenance().table->describeColumn(column_) +
                            " does not have two values that several events share. Choose another column.",
                        columnParameter().name);
    }
    if (given.empty()) {
        const auto cases = std::ranges::find_if(offered_, namesCases);
        const auto controls = std::ranges::find_if(offered_, namesControls);
        return roles == Roles::FromAndTo ? std::vector{offered_[0], offered_[1]}
               : cases != offered_.end() && controls != offered_.end()
                   ? std::vector{*cases, *controls}
                   : std::vector{offered_[1], offered_[0]};
    }
    std::vector<std::string> types = cellsOf(given);
    if (types.size() != 2) {
        throw SettingError(typesParameter().name,
                           inQuotes(given) + " cannot be used. Give two types with a comma between them, in "
                                             "quotation marks if they hold one.");
    }
    if (roles == Roles::CasesAndControls && types[0] == types[1]) {
        throw SettingError(typesParameter().name, "The cases and the controls are both " +
                                                      inQuotes(types[0]) + ". Give two different types.");
    }
    return types;
}

Ranks TwoTypes::ranksOf(std::size_t which) const {
    const Table& table = *request_.cache.provenance().table;
    const std::span<const Event> events = request_.cache.pattern().events();
    Ranks ranks;
    for (std::uint32_t k = 0; k < events.size(); ++k) {
        if (table.columns[column_][events[k].row] == types_[which]) {
            ranks.push_back(k);
        }
    }
    if (ranks.size() < 2) {
        std::vector<std::string> some;
        std::transform(offered_.begin(), offered_.begin() + std::min<std::ptrdiff_t>(std::ssize(offered_), 8),
                       std::back_inserter(some), inQuotes);
        throw DataError(
            "Fewer than two events have " + inQuotes(types_[which]) + " in " + table.describeColumn(column_) +
                "." + (some.empty() ? " Choose another column." : " Choose from " + joined(some, ", ") + "."),
            typesParameter().name);
    }
    return ranks;
}

std::shared_ptr<const PatternCache> TwoTypes::cacheOf(std::size_t which) const {
    const PatternCache& whole = request_.cache;
    return *whole.eventMemo().get("type " + key(which), [&] {
        std::vector<Event> events;
        std::ranges::transform(ranksOf(which), std::back_inserter(events),
                               [&](std::uint32_t rank) { return whole.pattern().events()[rank]; });
        return std::make_shared<const PatternCache>(whole.pattern().withEvents(std::move(events)),
                                                    whole.provenance(), whole.sharedTables());
    });
}

void TwoTypes::describe(Outcome& outcome) const {
    outcome.settings[columnParameter().name] = request_.cache.provenance().table->referenceTo(column_);
    outcome.settings[typesParameter().name] = listOf(types_);
    if (request_.hints) {
        request_.hints->options[typesParameter().name] = offered_;
    }
}

} // namespace stipple
