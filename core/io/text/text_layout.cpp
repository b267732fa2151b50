#include "core/io/text/text_layout.h"

#include "core/base/text.h"
#include "core/io/column_names.h"
#include "core/io/text/coordinate_text.h"
#include "core/io/text/time_text.h"

#include <algorithm>
#include <map>

namespace stipple {
namespace {

constexpr std::size_t sampleRecords = 1000;
constexpr std::size_t layoutSampleBytes = 4'000'000;

struct Record {
    std::vector<std::string> cells;
    std::size_t line;
    bool comment;
};

/// The start of the text as one separator would split it.
struct Trial {
    Separator separator;
    std::vector<Record> records;
    std::size_t width = 0;
    /// The share of the records with values that have that width.
    double agreement = 0;
    std::vector<bool> holdsValues;

    std::ptrdiff_t valueColumns() const { return std::count(holdsValues.begin(), holdsValues.end(), true); }
};

bool hasValues(const Record& record) {
    return !record.comment && std::any_of(record.cells.begin(), record.cells.end(), looksLikeValue);
}

std::vector<Record> sampleOf(std::string_view text, Separator separator) {
    std::vector<Record> records;
    for (RecordReader reader(text.substr(0, layoutSampleBytes), separator);
         records.size() < sampleRecords && reader.next();) {
        Record record{{reader.cells().begin(), reader.cells().end()}, reader.line(), false};
        if (const std::string& first = record.cells.front();
            (first.starts_with('#') || first.starts_with('%')) && !isSpreadsheetError(first)) {
            // "#17" may be a row's label, so only a line of words counts as a comment.
            record.comment = first.size() == 1 || first[1] < '0' || first[1] > '9';
        }
        records.push_back(std::move(record));
    }
    return records;
}

/// A date and clock time with one blank between them are one cell, so their two names must become one too.
void joinNamesOfTimes(Trial& trial) {
    const auto data = std::ranges::find_if(
        trial.records, [&](const Record& r) { return r.cells.size() == trial.width && hasValues(r); });
    if (trial.separator != Separator::Blanks || data == trial.records.end()) {
        return;
    }
    const auto joined = std::ranges::find_if(data->cells, [](const std::string& cell) {
        return cell.find(' ') < cell.find(':') && parseWrittenTime(cell);
    });
    for (auto header = trial.records.begin(); header != data && joined != data->cells.end(); ++header) {
        const std::size_t mark = header->comment && header->cells.front().size() == 1 ? 1 : 0;
        if (header->cells.size() == trial.width + 1 + mark) {
            const auto name = header->cells.begin() + (joined - data->cells.begin()) + std::ptrdiff_t(mark);
            name->append(" ").append(name[1]);
            header->cells.erase(name + 1);
        }
    }
}

Trial tryWith(std::string_view text, Separator separator) {
    Trial trial{separator, sampleOf(text, separator), 0, 0, {}};
    std::map<std::size_t, std::size_t> widths;
    std::size_t rows = 0;
    for (const Record& record : trial.records) {
        if (hasValues(record)) {
            ++widths[record.cells.size()];
            ++rows;
        }
    }
    std::size_t agreeing = 0;
    for (const auto& [width, count] : widths) {
        if (count >= agreeing) {
            trial.width = width;
            agreeing = count;
        }
    }
    trial.agreement = rows > 0 ? double(agreeing) / double(rows) : 0;

    joinNamesOfTimes(trial);

    std::vector<std::ptrdiff_t> balance(trial.width);
    for (const Record& record : trial.records) {
        if (record.cells.size() != trial.width || !hasValues(record)) {
            continue;
        }
        for (std::size_t k = 0; k < trial.width; ++k) {
            if (!isMissing(record.cells[k])) {
                balance[k] += looksLikeValue(record.cells[k]) ? 2 : -1;
            }
        }
    }
    for (const std::ptrdiff_t votes : balance) {
        trial.holdsValues.push_back(votes > 0);
    }
    return trial;
}

Trial bestTrial(std::string_view text) {
    // These seldom stand within a value, whereas commas and blanks do.
    for (const Separator separator : {Separator::Tab, Separator::Semicolon, Separator::Bar}) {
        if (Trial trial = tryWith(text, separator); trial.valueColumns() >= 2 && trial.agreement > 0.5) {
            return trial;
        }
    }
    Trial best = tryWith(text, Separator::Comma);
    const auto score = [](const Trial& trial) { return double(trial.valueColumns()) * trial.agreement; };
    Trial blanks = tryWith(text, Separator::Blanks);
    Trial gaps = tryWith(text, Separator::WideGap);
    // Where wide gaps alone give as many cells as the header has, single blanks are inside the cells.
    const auto headed = [](const Trial& trial) {
        return !trial.records.empty() && !hasValues(trial.records.front()) &&
               trial.records.front().cells.size() == trial.width;
    };
    const bool byGaps = score(gaps) > score(blanks) || (gaps.agreement > 0.95 && gaps.valueColumns() >= 2 &&
                                                        headed(gaps) && !headed(blanks));
    Trial& aligned = byGaps ? gaps : blanks;
    // There may be titles above the header.
    const auto isHeaderAndRow = [&](const Record& above, const Record& below) {
        return above.cells.size() == best.width && below.cells.size() == best.width && !hasValues(above) &&
               hasValues(below);
    };
    const bool commasFit =
        best.valueColumns() >= 2 &&
        (headed(best) || (best.agreement > 0.8 &&
                          std::ranges::adjacent_find(best.records, isHeaderAndRow) != best.records.end()));
    return !commasFit && score(aligned) > score(best) ? std::move(aligned) : std::move(best);
}

/// A data row has values, or marks for missing ones, in most of the columns that hold values.
bool isData(const Record& record, const Trial& trial) {
    std::ptrdiff_t values = 0;
    std::ptrdiff_t words = 0;
    for (std::size_t k = 0; k < std::min(record.cells.size(), trial.width); ++k) {
        if (trial.holdsValues[k] && !isMissing(record.cells[k])) {
            ++(looksLikeValue(record.cells[k]) ? values : words);
        }
    }
    return !record.comment && 2 * record.cells.size() > trial.width && values > words;
}

/// A row above the first sound one that is neither a title nor a header, but data with a fault.
bool isFaultyData(const Record& record, const Trial& trial) {
    const auto isBlank = [](const std::string& cell) {
        return isMissing(cell) || isSpreadsheetError(cell) || lowerCase(cell) == "unknown" ||
               lowerCase(cell) == "missing";
    };
    if (std::ranges::all_of(record.cells, isBlank)) {
        return true;
    }
    bool anyValue = false;
    bool allBlank = true;
    for (std::size_t k = 0; k < trial.width && record.cells.size() == trial.width; ++k) {
        const std::string& cell = record.cells[k];
        if (trial.holdsValues[k] && meaningOf(cell).strength >= 3) {
            return false;
        }
        anyValue = anyValue || (trial.holdsValues[k] && looksLikeValue(cell));
        allBlank = allBlank && (!trial.holdsValues[k] || isBlank(cell));
    }
    return !record.comment && record.cells.size() == trial.width && (anyValue || allBlank);
}

bool hasWords(const std::string& cell) {
    return cell.find_first_not_of("-=_+ ") != std::string::npos;
}

std::vector<std::string> namesIn(Record record, const Trial& trial) {
    std::vector<std::string>& names = record.cells;
    if (record.comment) {
        names.front() = std::string(trimmed(std::string_view(names.front()).substr(1)));
        if (names.front().empty() && isAligned(trial.separator)) {
            names.erase(names.begin());
        }
    }
    while (names.size() > trial.width && names.back().empty()) {
        names.pop_back();
    }
    return names;
}

/// The header is the fullest row above the data. Among equally full rows it is the first, since a row of
/// units may follow the names.
std::optional<std::size_t> findHeader(const Trial& trial, std::size_t firstData) {
    std::optional<std::size_t> header;
    std::ptrdiff_t fullest = 2;
    for (std::size_t k = firstData; k-- > 0 && firstData - k <= 3;) {
        const std::vector<std::string> names = namesIn(trial.records[k], trial);
        const auto filled = std::ranges::count_if(names, hasWords);
        const bool fits =
            names.size() + 1 >= trial.width && (names.size() <= trial.width || !isAligned(trial.separator));
        // A title or comment that happens to split into as many words is not the header, unless the row below
        // it is a broken one.
        const bool prose =
            trial.records[k].comment || isAligned(trial.separator) || names.size() > trial.width;
        if (fits && filled >= fullest && (!header || !prose || hasValues(trial.records[*header]))) {
            header = k;
            fullest = filled;
        }
    }
    return header;
}

} // namespace

bool looksLikeValue(std::string_view cell) {
    if (cell.starts_with("POINT") && cell.ends_with(')')) {
        return true;
    }
    const auto digits =
        std::size_t(std::count_if(cell.begin(), cell.end(), [](char c) { return c >= '0' && c <= '9'; }));
    if (digits == 0 || cell.size() > 48 || cell.back() == ',' ||
        cell.find_first_of(";|\t") != std::string_view::npos) {
        return false;
    }
    const bool startsWithNumber = cell.find_first_of("0123456789") <= cell.find_first_not_of("+-.,(−");
    // Few values have blanks in them, whereas a line split at the wrong places leaves many.
    if (cell.find(' ') != std::string_view::npos) {
        return parseWrittenTime(cell) || parseClock(cell) || parseCoordinate(cell, DecimalMark::Point) ||
               parseCoordinate(cell, DecimalMark::Comma);
    }
    // "Mar-05-2020" starts with a word, but "x1" and "Zone-2020" are names.
    return startsWithNumber ? 4 * digits >= cell.size()
                            : digits >= 5 && cell.find_first_of("-/") != std::string_view::npos;
}

bool isSpreadsheetError(std::string_view cell) {
    return cell == "#N/A" ||
           (cell.size() > 4 && cell.size() <= 12 && cell.front() == '#' &&
            (cell.back() == '!' || cell.back() == '?') &&
            std::ranges::none_of(cell, [](char c) { return c == ' ' || (c >= 'a' && c <= 'z'); }));
}

std::optional<TextLayout> findLayout(std::string_view text, std::optional<Separator> separator) {
    const Trial trial = separator ? tryWith(text, *separator) : bestTrial(text);
    auto data = std::find_if(trial.records.begin(), trial.records.end(),
                             [&](const Record& r) { return isData(r, trial); });
    if (data == trial.records.end()) {
        return std::nullopt;
    }
    while (data != trial.records.begin() && isFaultyData(data[-1], trial)) {
        --data;
    }
    TextLayout layout{trial.separator, {}, trial.holdsValues, data->line};
    if (const std::optional<std::size_t> header = findHeader(trial, data - trial.records.begin())) {
        layout.names = namesIn(trial.records[*header], trial);
        for (auto below = trial.records.begin() + std::ptrdiff_t(*header) + 1; below->line < layout.firstLine;
             ++below) {
            if (hasValues(*below)) {
                layout.firstLine = below->line;
            } else if (!below->comment && std::ranges::any_of(below->cells, hasWords)) {
                layout.unitLines.push_back(below->line);
            }
        }
    }
    const bool lastIsBlank = std::all_of(data, trial.records.end(), [&](const Record& record) {
        return record.cells.size() != trial.width || record.cells.back().empty();
    });
    if (layout.names.size() + 1 == trial.width && !lastIsBlank) {
        layout.names.insert(layout.names.begin(), ""); // R writes no name over its row names
    }
    layout.names.resize(std::max(layout.names.size(), trial.width));
    layout.holdsValues.resize(layout.names.size());
    return layout;
}

} // namespace stipple
