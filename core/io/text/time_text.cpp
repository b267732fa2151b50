#include "core/io/text/time_text.h"

#include "core/base/text.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

namespace stipple {
namespace {

bool isLetter(char c) {
    return ((c | 32) >= 'a' && (c | 32) <= 'z') || (c & 0x80) != 0;
}

struct Number {
    long long value = 0;
    int digits = 0;
};

class Scanner {
public:
    explicit Scanner(std::string_view text) : text_(text) {}

    bool done() const { return text_.empty(); }
    char peek(std::size_t ahead = 0) const { return ahead < text_.size() ? text_[ahead] : '\0'; }
    void skip() { text_.remove_prefix(1); }

    bool take(std::string_view word) {
        const bool found = text_.size() >= word.size() &&
                           std::equal(word.begin(), word.end(), text_.begin(), [](char a, char b) {
                               return a == (b >= 'A' && b <= 'Z' ? b | 32 : b);
                           });
        text_.remove_prefix(found ? word.size() : 0);
        return found;
    }

    void skipBlanks() {
        while (!done() && (take(" ") || take("\u00A0") || take("\u202F"))) {
        }
    }

    Number number(int mostDigits = 18) {
        Number read;
        for (; isDigit(peek()) && read.digits < mostDigits; skip(), ++read.digits) {
            read.value = 10 * read.value + (peek() - '0');
        }
        return read;
    }

    std::string word() {
        std::size_t length = 0;
        while (isLetter(peek(length)) && !text_.substr(length).starts_with("\u00A0")) {
            ++length;
        }
        return lowerCase(std::exchange(text_, text_.substr(length)).substr(0, length));
    }

    /// Whether a clock time such as 9:30 or 3 pm starts here.
    bool atClock() const {
        Scanner ahead = *this;
        const int digits = ahead.number().digits;
        if (digits == 0 || digits > 2) {
            return false;
        }
        if (ahead.peek() == ':') {
            return true;
        }
        ahead.skipBlanks();
        return ahead.take("am") || ahead.take("pm");
    }

private:
    std::string_view text_;
};

/// The offset in minutes east of Greenwich. An abbreviation with several meanings gets its North American or
/// European one.
std::optional<int> offsetOfZone(std::string_view name) {
    constexpr std::array<std::pair<std::string_view, int>, 25> zones{
        {{"z", 0},      {"utc", 0},    {"gmt", 0},    {"ut", 0},     {"wet", 0},
         {"west", 60},  {"bst", 60},   {"cet", 60},   {"cest", 120}, {"eet", 120},
         {"eest", 180}, {"jst", 540},  {"aest", 600}, {"aedt", 660}, {"edt", -240},
         {"est", -300}, {"cdt", -300}, {"cst", -360}, {"mdt", -360}, {"mst", -420},
         {"pdt", -420}, {"pst", -480}, {"hst", -600}, {"nzst", 720}, {"nzdt", 780}}};
    const auto* const zone = std::ranges::find(zones, name, &std::pair<std::string_view, int>::first);
    return zone == zones.end() ? std::nullopt : std::optional(zone->second);
}

bool readZone(Scanner& text, WrittenTime& time) {
    text.skipBlanks();
    int offset = 0;
    if (isLetter(text.peek())) {
        const std::string name = text.word();
        const std::optional<int> named = offsetOfZone(name);
        if (!named) { // under the likes of IST, which has several meanings, the time stays as written
            return name.size() >= 3 && name.size() <= 4 && name.back() == 't' && text.done();
        }
        offset = *named;
        time.zoned = true;
    }
    if (const char sign = text.peek(); sign == '+' || sign == '-') {
        text.skip();
        const Number first = text.number();
        const long long hours = first.digits > 2 ? first.value / 100 : first.value;
        long long minutes = first.digits > 2 ? first.value % 100 : 0;
        minutes = text.take(":") ? text.number().value : minutes;
        if (first.digits == 0 || hours > 14 || minutes > 59) {
            return false;
        }
        offset = int(60 * hours + minutes) * (sign == '-' ? -1 : 1);
        time.zoned = true;
    }
    time.seconds -= 60 * offset;
    return true;
}

bool readClock(Scanner& text, WrittenTime& time) {
    const Number first = text.number();
    std::array<long long, 3> parts{first.value, 0, 0};
    std::size_t count = 1;
    if (first.digits == 4 || first.digits == 6) {
        const long long whole = first.digits == 4 ? 100 * first.value : first.value;
        parts = {whole / 10'000, whole / 100 % 100, whole % 100};
        count = std::size_t(first.digits) / 2;
    } else if (first.digits == 0 || first.digits > 2) {
        return false;
    }
    for (; count < 3 && std::string_view(":.h").find(text.peek()) != std::string_view::npos &&
           isDigit(text.peek(1));
         ++count) {
        text.skip();
        parts[count] = text.number().value;
    }
    double fraction = 0;
    if (count == 3 && (text.take(".") || text.take(","))) {
        const Number decimals = text.number();
        fraction = double(decimals.value) / std::pow(10.0, decimals.digits);
    }
    text.skipBlanks();
    const bool afternoon = text.take("pm") || text.take("p.m.");
    if (afternoon || text.take("am") || text.take("a.m.")) {
        if (parts[0] > 12) {
            return false;
        }
        parts[0] = parts[0] % 12 + (afternoon ? 12 : 0);
    }
    auto* const unknown = std::ranges::find(parts, 99);
    time.roughClock = unknown != parts.end();
    std::fill(unknown, parts.end(), 0);
    // Catalogues round up to minute 60 and second 61, and do not carry over.
    if (parts[0] > 24 || parts[1] > 60 || parts[2] > 61) {
        return false;
    }
    time.seconds = double(3600 * parts[0] + 60 * parts[1] + parts[2]) + fraction;
    return (parts[0] < 24 || time.seconds == secondsPerDay) && readZone(text, time);
}

/// Weekdays, ordinal endings and joining words, which add nothing.
bool isFiller(const std::string& word) {
    constexpr std::array<std::string_view, 14> fillers{"t",  "st", "nd", "rd", "th", "of", "at",
                                                       "de", "er", "年", "月", "日", "년", "월"};
    constexpr std::array<std::string_view, 7> weekdays{"monday", "tuesday",  "wednesday", "thursday",
                                                       "friday", "saturday", "sunday"};
    return word == "일" || std::ranges::find(fillers, word) != fillers.end() ||
           (word.size() >= 3 &&
            std::ranges::any_of(weekdays, [&](std::string_view day) { return day.starts_with(word); }));
}

/// The numbers and words of a date, gathered in the order written.
class DateParts {
public:
    bool addNumber(Number number) {
        if (count_ == numbers_.size()) {
            return false;
        }
        numbers_[count_++] = number;
        return true;
    }

    bool addWord(const std::string& word) {
        if (word == "w" || word == "q") {
            period_ = word.front();
            return true;
        }
        if (isFiller(word)) {
            return true;
        }
        const std::optional<int> month = monthNamed(word);
        return month && std::exchange(month_, *month) == 0;
    }

    /// Whether any further number must be a clock time.
    bool complete() const {
        return count_ + (month_ > 0 ? 1 : 0) >= 3 || (count_ == 1 && numbers_[0].digits == 8);
    }

    /// How many of the next digits are the date's. A clock time may follow without a gap, as in
    /// 2021-04-0206:35.
    int ownDigits(Scanner ahead) const {
        const auto [value, digits] = ahead.number();
        const bool colon = ahead.peek() == ':';
        if (count_ + (month_ > 0 ? 1 : 0) == 2 && period_ == 0) {
            if (numbers_[0].digits == 4) {
                return (colon && digits == 4) || digits == 6 || digits == 8 ? 2 : digits;
            }
            return colon && digits > 4 ? 4 : digits;
        }
        return count_ == 0 && digits == 10 && value >= 1'900'000'000 && value < 2'100'000'000 ? 8 : digits;
    }

    bool writeTo(WrittenTime& time) const {
        if (count_ == 1 && month_ == 0 && period_ == 0) {
            return writeCompact(time);
        }
        if (count_ == 0 || std::ranges::any_of(numbers_, [](Number number) { return number.digits > 4; })) {
            return false;
        }
        const bool yearLeads = numbers_[0].digits == 4;
        const Number year = numbers_[yearLeads ? 0 : count_ - 1];
        const auto other = int(count_ == 1 ? 1 : numbers_[yearLeads ? 1 : 0].value);
        time.shortYear = year.digits == 2;
        if (year.digits % 2 != 0 || (count_ == 3 && month_ > 0)) {
            return false;
        }
        if (period_ != 0) {
            return !time.shortYear && month_ == 0 && count_ > 1 && writePeriod(time, int(year.value), other);
        }
        if (month_ > 0) {
            time.numbers = {int(year.value), month_, other};
        } else if (count_ == 3) {
            time.numbers = {int(numbers_[0].value), int(numbers_[1].value), int(numbers_[2].value)};
            time.orderKnown = yearLeads;
        } else if (yearLeads && numbers_[1].digits == 3) { // the day of the year
            time.numbers = {int(year.value), 1, 1};
            time.seconds += (other - 1) * secondsPerDay;
            return other >= 1 && other <= 366;
        } else {
            time.numbers = {int(year.value), other, 1};
            return !time.shortYear;
        }
        return true;
    }

private:
    bool writePeriod(WrittenTime& time, int year, int number) const {
        if (period_ == 'q') {
            time.numbers = {year, 3 * number - 2, 1};
            return count_ == 2;
        }
        // ISO week 1 holds 4 January, and 1970-01-01 was a Thursday.
        const auto fourth = std::lround(*stampOf({year, 1, 4}) / secondsPerDay);
        const long long weekday = count_ == 3 ? numbers_[2].value : 1;
        time.numbers = {year, 1, 4};
        time.seconds += double(7LL * (number - 1) + weekday - 1 - ((fourth + 3) % 7 + 7) % 7) * secondsPerDay;
        return number >= 1 && number <= 53 && weekday >= 1 && weekday <= 7;
    }

    bool writeCompact(WrittenTime& time) const {
        auto [value, digits] = numbers_[0];
        if (digits == 12 || digits == 14) {
            const long long whole = digits == 12 ? 100 * value : value;
            const std::lldiv_t hours = std::lldiv(whole % 1'000'000, 10'000);
            const std::lldiv_t minutes = std::lldiv(hours.rem, 100);
            if (hours.quot > 23 || minutes.quot > 59 || minutes.rem > 61) {
                return false;
            }
            time.seconds = double(3600 * hours.quot + 60 * minutes.quot + minutes.rem);
            value = whole / 1'000'000;
            digits = 8;
        }
        if (digits == 4 || digits == 6) {
            value = digits == 4 ? 10'000 * value + 101 : 100 * value + 1;
        } else if (digits != 8 && digits != 7) {
            return false;
        }
        // With the year last, the place of the month holds a century: 18, 19 or 20.
        const auto date = int(value);
        time.orderKnown = digits != 7 && (digits != 8 || date / 100 % 100 <= 12);
        time.numbers = time.orderKnown ? std::array{date / 10'000, date / 100 % 100, date % 100}
                                       : std::array{date / 1'000'000, date / 10'000 % 100, date % 10'000};
        return time.orderKnown || (time.numbers[2] >= 1800 && time.numbers[2] < 2200);
    }

    std::array<Number, 3> numbers_{};
    std::size_t count_ = 0;
    int month_ = 0;
    char period_ = 0;
};

/// The commonest form, 2020-01-31 with or without T10:20:30 and Z, at a fraction of the general cost.
bool readPlainIso(std::string_view text, WrittenTime& time) {
    time.zoned = text.size() == 20 && text.back() == 'Z';
    if ((text.size() != 10 && text.size() != 19 && !time.zoned) || text[4] != '-' || text[7] != '-') {
        return false;
    }
    bool sound = true;
    const auto pair = [&](std::size_t at, int most) {
        const int value = 10 * (text[at] - '0') + text[at + 1] - '0';
        sound = sound && isDigit(text[at]) && isDigit(text[at + 1]) && value <= most;
        return value;
    };
    time.numbers = {100 * pair(0, 99) + pair(2, 99), pair(5, 12), pair(8, 31)};
    if (text.size() > 10) {
        time.seconds = 3600 * pair(11, 23) + 60 * pair(14, 59) + pair(17, 59);
        sound = sound && (text[10] == 'T' || text[10] == ' ') && text[13] == ':' && text[16] == ':';
    }
    return sound;
}

} // namespace

std::optional<int> monthNamed(std::string_view word) {
    constexpr std::array<std::string_view, 12> names{
        "january januar jänner janvier enero gennaio januari janeiro",
        "february februar février fevrier febrero febbraio februari fevereiro",
        "march märz maerz mrz mars marzo maart mrt março",
        "april avril abril aprile",
        "may mai mayo maggio mei maio",
        "june juni juin junio giugno junho",
        "july juli juillet julio luglio julho",
        "august août aout agosto augustus",
        "september septembre septiembre settembre setembro",
        "october oktober octobre octubre ottobre outubro",
        "november novembre noviembre novembro",
        "december dezember décembre decembre diciembre dicembre dezembro"};
    const std::string lower = lowerCase(word);
    if (lower.size() < 3 || lower == "jui" || lower.find(' ') != std::string::npos) {
        return std::nullopt;
    }
    for (std::size_t month = 0; month < names.size(); ++month) {
        if (names[month].starts_with(lower) || names[month].find(" " + lower) != std::string_view::npos) {
            return int(month) + 1;
        }
    }
    return std::nullopt;
}

std::optional<Stamp> WrittenTime::stamp(DateOrder order) const {
    CivilTime time{numbers[0], numbers[1], numbers[2], seconds};
    if (!orderKnown && order == DateOrder::DayFirst) {
        time = {numbers[2], numbers[1], numbers[0], seconds};
    } else if (!orderKnown && order == DateOrder::MonthFirst) {
        time = {numbers[2], numbers[0], numbers[1], seconds};
    }
    if (shortYear) {
        time.year += time.year < 69 ? 2000 : 1900;
    }
    return stampOf(time);
}

std::optional<WrittenTime> parseWrittenTime(std::string_view text) {
    if (WrittenTime plain; readPlainIso(text, plain)) {
        return plain;
    }
    Scanner scanner(text);
    WrittenTime time;
    DateParts date;
    bool clockRead = false;
    bool sound = !text.empty() && text.size() < 100 && text.front() != '-';
    while (sound && !scanner.done()) {
        const char next = scanner.peek();
        if (isDigit(next) && !clockRead && (date.complete() || scanner.atClock())) {
            sound = readClock(scanner, time);
            clockRead = true;
        } else if (isDigit(next)) {
            sound = date.addNumber(scanner.number(date.ownDigits(scanner)));
        } else if (std::string_view(" -/.,_'").find(next) != std::string_view::npos ||
                   (next == ':' && date.complete())) {
            scanner.skip();
        } else if (next == '+' || ((next | 32) == 'z' && date.complete())) {
            sound = date.complete() && !time.zoned && readZone(scanner, time);
        } else if (!scanner.take("\u00A0")) {
            sound = isLetter(next) && date.addWord(scanner.word());
        }
    }
    return sound && date.writeTo(time) ? std::optional(time) : std::nullopt;
}

std::optional<WrittenTime> parseClock(std::string_view text) {
    Scanner scanner(text);
    WrittenTime time;
    return readClock(scanner, time) && scanner.done() ? std::optional(time) : std::nullopt;
}

} // namespace stipple
