#include "core/io/text/record_reader.h"

#include "core/base/text.h"
#include "core/io/limits.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <utility>

namespace stipple {
namespace {

/// A blank separates a clock time from its date, and AM or PM from the clock time, but together they are one
/// value.
bool continuesTime(std::string_view cell, std::string_view word) {
    const auto isClock = [](std::string_view text) {
        return text.find(':') != std::string_view::npos && isDigit(text.back());
    };
    if (word.size() == 2 && (lowerCase(word) == "am" || lowerCase(word) == "pm")) {
        return isClock(cell);
    }
    const auto dateMarks =
        std::count_if(cell.begin(), cell.end(), [](char c) { return c == '-' || c == '/' || c == '.'; });
    return isDigit(word.front()) && word.find(':') <= 2 && isDigit(cell.front()) && dateMarks == 2 &&
           !isClock(cell);
}

/// The first separator or line end. Eight bytes at a time, by the usual test for a zero byte in a word.
const char* findCellEnd(const char* at, const char* end, char separator) {
    constexpr std::uint64_t ones = 0x0101'0101'0101'0101;
    for (; std::endian::native == std::endian::little && end - at >= 8; at += 8) {
        std::uint64_t word = 0;
        std::memcpy(&word, at, 8);
        const auto equal = [&](char c) { return ((word ^ (ones * c)) - ones) & ~(word ^ (ones * c)); };
        if (const std::uint64_t hits = (equal(separator) | equal('\n') | equal('\r')) & (ones << 7);
            hits != 0) {
            return at + std::countr_zero(hits) / 8;
        }
    }
    return std::find_if(at, end, [=](char c) { return c == separator || c == '\n' || c == '\r'; });
}

} // namespace

std::vector<std::string> cellsOf(std::string_view list) {
    RecordReader reader(list, Separator::Comma);
    return reader.next() ? std::vector<std::string>(reader.cells().begin(), reader.cells().end())
                         : std::vector<std::string>();
}

std::string quotedCell(std::string_view text) {
    std::string cell = "\"";
    for (const char c : text) {
        cell.append(c == '"' ? 2 : 1, c);
    }
    return cell + '"';
}

std::string listOf(std::vector<std::string> items) {
    for (std::string& item : items) {
        if (item.find_first_of(",\"\n") != std::string::npos || trimmed(item) != item) {
            item = quotedCell(item);
        }
    }
    return joined(items, ",");
}

bool RecordReader::next() {
    while (at_ < text_.size()) {
        readRecord();
        if (std::any_of(cells_.begin(), cells_.end(), [](std::string_view cell) { return !cell.empty(); })) {
            return true;
        }
    }
    return false;
}

void RecordReader::skipPadding() {
    while (at_ < text_.size() && isPadding(text_[at_])) {
        ++at_;
    }
}

void RecordReader::readRecord() {
    cells_.clear();
    if (!unescaped_.empty()) {
        unescaped_.clear();
    }
    start_ = at_;
    recordLine_ = line_;
    // A line past the limit is cut off here, for the caller to refuse.
    while (at_ - start_ <= limits::lineBytes) {
        skipPadding();
        if (isAligned(separator_) && atLineEnd()) {
            break;
        }
        if (at_ == text_.size() || text_[at_] != '"' || !readQuotedCell()) {
            isAligned(separator_) ? readAlignedCell() : readPlainCell();
        }
        if (atLineEnd()) {
            break;
        }
        at_ += isAligned(separator_) ? 0 : 1;
    }
    end_ = at_;
    if (at_ < text_.size()) {
        at_ += text_[at_] == '\r' && text_.substr(at_).starts_with("\r\n") ? 2 : 1;
        ++line_;
    }
}

/// False if the quotation mark is a stray one, which must not swallow the lines after it.
bool RecordReader::readQuotedCell() {
    const std::string_view rest = text_.substr(at_ + 1, limits::lineBytes);
    std::size_t close = rest.find('"');
    bool escapes = false;
    while (close != std::string_view::npos && rest.substr(close, 2) == "\"\"") {
        escapes = true;
        close = rest.find('"', close + 2);
    }
    if (close == std::string_view::npos) {
        return false;
    }
    const std::size_t open = std::exchange(at_, at_ + close + 2);
    const std::size_t afterQuote = at_;
    skipPadding();
    if (!atLineEnd() && (isAligned(separator_) ? at_ == afterQuote : text_[at_] != char(separator_))) {
        at_ = open;
        return false;
    }
    std::string_view cell = rest.substr(0, close);
    line_ += std::count(cell.begin(), cell.end(), cell.find('\n') == std::string_view::npos ? '\r' : '\n');
    if (escapes) {
        std::string& plain = unescaped_.emplace_back();
        for (std::size_t k = 0; k < cell.size(); k += cell[k] == '"' ? 2 : 1) {
            plain += cell[k];
        }
        cell = plain;
    }
    cells_.push_back(trimmed(cell));
    return true;
}

void RecordReader::readPlainCell() {
    const char* const begin = text_.data() + at_;
    const char* end = findCellEnd(begin, text_.data() + text_.size(), char(separator_));
    at_ += end - begin;
    while (end != begin && isPadding(end[-1])) {
        --end;
    }
    cells_.emplace_back(begin, end);
}

void RecordReader::readAlignedCell() {
    const std::size_t begin = at_;
    const auto withinCell = [&] {
        return !isPadding(text_[at_]) ||
               (separator_ == Separator::WideGap && text_[at_] == ' ' && at_ + 1 < text_.size() &&
                static_cast<unsigned char>(text_[at_ + 1]) > ' ');
    };
    while (!atLineEnd() && withinCell()) {
        ++at_;
    }
    const std::string_view word = text_.substr(begin, at_ - begin);
    if (!cells_.empty() && !cells_.back().empty() && cells_.back().end() + 1 == word.begin() &&
        continuesTime(cells_.back(), word)) {
        cells_.back() = {cells_.back().begin(), word.end()};
    } else {
        cells_.push_back(word);
    }
}

} // namespace stipple
