#include "core/io/readers/satscan.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/limits.h"
#include "core/io/population_map.h"
#include "core/io/text/record_reader.h"

#include <array>
#include <cmath>
#include <map>
#include <set>

namespace stipple {
namespace {

struct Locations {
    std::map<std::string, std::pair<std::string, std::string>, std::less<>> byName;
    bool couldBeDegrees = true;
};

Separator separatorOf(std::string_view text) {
    RecordReader reader(text, Separator::Blanks);
    return reader.next() && reader.cells().size() < 3 && reader.text().find(',') != std::string_view::npos
               ? Separator::Comma
               : Separator::Blanks;
}

Locations locationsIn(std::string_view text) {
    Locations locations;
    for (RecordReader reader(text, separatorOf(text)); reader.next();) {
        const auto& cells = reader.cells();
        if (cells.size() >= 3 && parseNumber(cells[1]) && parseNumber(cells[2])) {
            locations.byName[std::string(cells[0])] = {std::string(cells[1]), std::string(cells[2])};
            locations.couldBeDegrees = locations.couldBeDegrees && std::abs(*parseNumber(cells[1])) <= 90 &&
                                       std::abs(*parseNumber(cells[2])) <= 180;
        }
    }
    return locations;
}

/// Joins the files, one after another.
class SatScanJoin {
public:
    SatScanJoin(const SatScanFiles& files, const std::string& source, std::optional<bool> degrees,
                const Task& task)
        : locations_(locationsIn(files.coordinates)), task_(task) {
        table_.source = source;
        if (!degrees && locations_.couldBeDegrees) {
            table_.warnings.emplace_back("The SaTScan coordinates were taken as latitude and longitude. If "
                                         "they are x and y, set the coordinate system to \"planar\".");
        }
        const bool angles = degrees.value_or(locations_.couldBeDegrees);
        table_.columns = {TextColumn(angles ? "latitude" : "x"), TextColumn(angles ? "longitude" : "y"),
                          TextColumn("date"), TextColumn("location")};
        if (!files.controls.empty()) {
            table_.columns.emplace_back("type");
        }
        fixedColumns_ = table_.columns.size();
    }

    /// `type` is "case" or "control".
    void addEvents(std::string_view text, const std::string& file, const std::string& type) {
        const std::size_t before = table_.rows();
        for (RecordReader reader(text, separatorOf(text)); reader.next();) {
            task_.check();
            const double count =
                reader.cells().size() < 2 ? NAN : parseNumber(reader.cells()[1]).value_or(NAN);
            if (std::isnan(count) && reader.offset() == 0) {
                continue; // a header
            }
            const std::string where = file + ", line " + std::to_string(reader.line());
            if (!(count >= 0) || count != std::floor(count)) {
                throw DataError(where +
                                (count < 0 ? " has a negative number of " : " has no whole number of ") +
                                (type + "s after its location. Correct or remove it."));
            }
            addRows(reader, count, type, where);
        }
        if (table_.rows() == before) {
            throw DataError(file + " has no " + type +
                            "s. Give a location, a count and a time on each line.");
        }
        warnOfUnknown(file, type + "s");
    }

    /// The lines of one date are added up, and the dates are averaged.
    void addLocations(std::string_view population, const std::string& file) {
        const std::map<std::string, std::map<std::string, double>> people = peopleIn(population, file);
        PopulationMap map;
        std::vector<double> counts;
        for (const auto& [name, place] : locations_.byName) {
            map.areas.push_back(
                {{}, {*parseNumber(place.first), *parseNumber(place.second)}, "location " + name});
            counts.push_back(0);
            if (const auto own = people.find(name); own != people.end()) {
                std::ranges::for_each(own->second, [&](const auto& date) {
                    counts.back() += date.second / double(own->second.size());
                });
            }
        }
        if (!people.empty()) {
            map.columns = {{"population", counts}};
        }
        if (std::ranges::any_of(people, [](const auto& own) { return own.second.size() > 1; })) {
            table_.warnings.push_back(
                file + " has several dates, and their mean serves for the whole period. Where "
                       "the population grew, that can be mistaken for a cluster late in the period.");
        }
        table_.locations = std::make_shared<const PopulationMap>(std::move(map));
    }

    Table finish() {
        TextColumn& dates = table_.columns[2];
        std::size_t same = 0;
        while (same < dates.size() && dates[same] == dates[0]) {
            ++same;
        }
        if (same == dates.size()) { // SaTScan's files have a date even where time plays no part
            table_.columns.erase(table_.columns.begin() + 2);
            table_.hasNoTimes = true;
        }
        return std::move(table_);
    }

private:
    void addRows(const RecordReader& line, double count, std::string_view type, const std::string& where) {
        const auto cell = [&](std::size_t k) {
            return k < line.cells().size() ? line.cells()[k] : std::string_view();
        };
        const auto place = locations_.byName.find(cell(0));
        if (place == locations_.byName.end() && count > 0) {
            unknown_.emplace(cell(0));
        }
        const auto& [first, second] =
            place == locations_.byName.end() ? std::pair<std::string, std::string>() : place->second;
        while (table_.columns.size() + 3 < fixedColumns_ + std::min<std::size_t>(line.cells().size(), 23)) {
            table_.columns
                .emplace_back("covariate " + std::to_string(table_.columns.size() - fixedColumns_ + 1))
                .padTo(table_.rows());
        }
        bytes_ += std::size_t(std::min(count, 1e9)) *
                  (line.text().size() + first.size() + second.size() + type.size());
        if (count > double(limits::rows - table_.rows()) || bytes_ > limits::fileBytes) {
            throw DataError(where + " brings the cases past " + countText(limits::rows, "row") +
                            " or 4 GB. Split the file by period.");
        }
        const std::array<std::string_view, 5> fixed{first, second, cell(2), cell(0), type};
        for (auto copies = std::size_t(count); copies > 0; --copies) {
            for (std::size_t k = 0; k < table_.columns.size(); ++k) {
                table_.columns[k].append(k < fixedColumns_ ? fixed.at(k) : cell(k - fixedColumns_ + 3));
            }
            table_.lines.push_back(std::uint32_t(line.line()));
        }
    }

    /// By location and date.
    std::map<std::string, std::map<std::string, double>> peopleIn(std::string_view text,
                                                                  const std::string& file) {
        std::map<std::string, std::map<std::string, double>> people;
        bool covariates = false;
        for (RecordReader reader(text, separatorOf(text)); reader.next();) {
            task_.check();
            const auto& cells = reader.cells();
            const double count =
                cells.size() < 2
                    ? NAN
                    : parseNumber(cells[std::min<std::size_t>(cells.size() - 1, 2)]).value_or(NAN);
            if (std::isnan(count) && reader.offset() == 0) {
                continue; // a header
            }
            if (!(count >= 0)) {
                throw DataError(file + ", line " + std::to_string(reader.line()) +
                                (count < 0 ? " has a negative population." : " has no population.") +
                                " Give a location, a date and the number of people on each line.");
            }
            people[std::string(cells[0])][cells.size() > 2 ? std::string(cells[1]) : ""] += count;
            covariates = covariates || cells.size() > 3;
            if (!locations_.byName.contains(cells[0])) {
                unknown_.emplace(cells[0]);
            }
        }
        if (covariates) {
            table_.warnings.push_back(file + " has covariates, such as age groups. Their populations are "
                                             "added up, and no analysis adjusts for them.");
        }
        warnOfUnknown(file, "people");
        return people;
    }

    void warnOfUnknown(const std::string& file, const std::string& what) {
        if (!unknown_.empty()) {
            table_.warnings.push_back(
                "The location " + inQuotes(*unknown_.begin()) +
                (unknown_.size() > 1 ? " and " + countText(unknown_.size() - 1, "other") : "") + " in " +
                file + (unknown_.size() > 1 ? " are" : " is") + " missing from the .geo file, so the " +
                what + " there are left out. Add the coordinates to that file.");
        }
        unknown_.clear();
    }

    Locations locations_;
    const Task& task_;
    Table table_;
    /// The number of columns before the covariates.
    std::size_t fixedColumns_ = 0;
    std::size_t bytes_ = 0;
    std::set<std::string> unknown_;
};

} // namespace

Table parseSatScan(const SatScanFiles& files, const std::string& source, std::optional<bool> degrees,
                   const Task& task) {
    const std::string stem = source.substr(0, source.rfind('.'));
    SatScanJoin join(files, source, degrees, task);
    join.addEvents(files.cases, source, "case");
    if (!files.controls.empty()) {
        join.addEvents(files.controls, stem + ".ctl", "control");
    }
    join.addLocations(files.population, stem + ".pop");
    return join.finish();
}

} // namespace stipple
