#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace stipple {

/// What stands between the cells of a line.
enum class Separator : char {
    Tab = '\t',
    Semicolon = ';',
    Bar = '|',
    Comma = ',',
    Blanks = ' ',  ///< any run of spaces and tabs
    WideGap = '\0' ///< a run of two or more, or a tab
};

inline bool isAligned(Separator separator) {
    return separator == Separator::Blanks || separator == Separator::WideGap;
}

/// Splits delimited text into records of trimmed cells. Any line end will do, and a quoted cell may hold
/// separators, line ends and doubled quotation marks.
class RecordReader {
public:
    RecordReader(std::string_view text, Separator separator) : text_(text), separator_(separator) {}

    /// Moves to the next record that is not blank; false at the end.
    bool next();

    /// Valid until the next record is read.
    const std::vector<std::string_view>& cells() const { return cells_; }
    /// The record as it stands in the text.
    std::string_view text() const { return text_.substr(start_, end_ - start_); }
    std::size_t line() const { return recordLine_; }
    std::size_t offset() const { return start_; }

private:
    bool atLineEnd() const { return at_ == text_.size() || text_[at_] == '\n' || text_[at_] == '\r'; }
    bool isPadding(char c) const {
        return (c == ' ' || c == '\t') && (c != '\t' || separator_ != Separator::Tab);
    }
    void skipPadding();
    void readRecord();
    bool readQuotedCell();
    void readPlainCell();
    void readAlignedCell();

    std::string_view text_;
    Separator separator_;
    std::size_t at_ = 0;
    std::size_t start_ = 0;
    std::size_t end_ = 0;
    std::size_t line_ = 1;
    std::size_t recordLine_ = 0;
    std::vector<std::string_view> cells_;
    std::deque<std::string> unescaped_;
};

/// The items of a list with commas, quoted as in CSV if need be.
std::vector<std::string> cellsOf(std::string_view list);

/// The text as a cell that any separator leaves whole.
std::string quotedCell(std::string_view text);

/// What cellsOf() reads back, with quotation marks only where they are needed.
std::string listOf(std::vector<std::string> items);

} // namespace stipple
