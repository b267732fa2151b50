#pragma once

// Numbers to and from text, and small string tools. None depends on the locale.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace stipple {

/// The shortest text that reads back as the same number.
std::string exactText(double value);

/// Rounded to significant digits for people to read; whole digits are never dropped.
std::string roundedText(double value, int digits = 3);

/// A rounded value followed by its unit, if it has one.
std::string quantityText(double value, std::string_view unit, int digits = 3);

/// "1 event", "12,345 events".
std::string countText(std::size_t count, std::string_view noun);

/// "1,200 of 4,096 cells".
std::string shareText(std::size_t part, std::size_t whole, std::string_view noun);

/// A finite number that fills the whole text, blanks around it aside.
std::optional<double> parseNumber(std::string_view text);

/// A user's text in quotation marks, cut short and without control characters, for a message.
std::string inQuotes(std::string_view text);

inline bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

std::string_view trimmed(std::string_view text);
std::string lowerCase(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& parts, std::string_view separator);

} // namespace stipple
