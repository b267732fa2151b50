#include "core/base/spelling.h"

#include "core/base/grid.h"
#include "core/base/text.h"

namespace stipple {
namespace {

/// The edit distance: the fewest letters to add, drop, change or swap with the next.
double slipsBetween(std::string_view a, std::string_view b) {
    Grid slips(a.size() + 1, b.size() + 1);
    for (std::size_t i = 0; i <= a.size(); ++i) {
        for (std::size_t j = 0; j <= b.size(); ++j) {
            slips(i, j) = i == 0 || j == 0 ? double(i + j)
                                           : std::min({slips(i - 1, j) + 1, slips(i, j - 1) + 1,
                                                       slips(i - 1, j - 1) + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                slips(i, j) = std::min(slips(i, j), slips(i - 2, j - 2) + 1);
            }
        }
    }
    return slips(a.size(), b.size());
}

std::vector<std::string_view> wordsIn(std::string_view name) {
    std::vector<std::string_view> words = split(name, '-');
    std::ranges::sort(words);
    return words;
}

} // namespace

std::string suggestionFor(std::string_view word, const std::vector<std::string>& names) {
    const std::string typed = lowerCase(word.substr(0, 100));
    const auto letters = double(typed.size() - std::min(typed.find_first_not_of('-'), typed.size()));
    const std::string* best = nullptr;
    double fewest = letters / 3 + 0.1;
    for (const std::string& name : names) {
        // Part of a name, a name with more after it, or its words in another order count as one or two edits.
        const bool related = letters >= 4 && (name.find(typed) != std::string::npos ||
                                              (name.size() >= 4 && typed.starts_with(name)) ||
                                              wordsIn(name) == wordsIn(typed));
        const double slips = std::min(slipsBetween(typed, name), related ? 1.3 : HUGE_VAL);
        if (slips < fewest) {
            best = &name;
            fewest = slips;
        }
    }
    return best ? " Did you mean " + inQuotes(*best) + "?" : "";
}

} // namespace stipple
