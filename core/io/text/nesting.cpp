#include "core/io/text/nesting.h"

#include "core/base/error.h"
#include "core/io/limits.h"

namespace stipple {
namespace {

void step(int& depth, int change, const std::string& source) {
    depth = std::max(depth + change, 0);
    if (depth > limits::nesting) {
        throw DataError(source + " is nested more than " + std::to_string(limits::nesting) +
                        " levels deep. Export it again as a plain list of features.");
    }
}

} // namespace

void requireShallowBrackets(std::string_view text, const std::string& source) {
    int depth = 0;
    bool inString = false;
    for (std::size_t k = 0; k < text.size(); ++k) {
        const char c = text[k];
        if (inString || c == '"') {
            inString = inString != (c == '"');
            k += c == '\\' ? 1 : 0;
        } else if (c == '[' || c == '{' || c == '(') {
            step(depth, 1, source);
        } else if (c == ']' || c == '}' || c == ')') {
            step(depth, -1, source);
        }
    }
}

void requireShallowTags(std::string_view text, const std::string& source) {
    int depth = 0;
    for (std::size_t open = text.find('<'); open != std::string_view::npos; open = text.find('<')) {
        text.remove_prefix(open);
        // Descriptions hold HTML, whose tags need not be closed.
        const std::string_view end = text.starts_with("<![CDATA[") ? "]]>" : ">";
        const std::size_t close = text.find(text.starts_with("<!--") ? "-->" : end);
        if (close == std::string_view::npos) {
            return;
        }
        if (text[1] != '!' && text[1] != '?' && text[close - 1] != '/') {
            step(depth, text[1] == '/' ? -1 : 1, source);
        }
        text.remove_prefix(close);
    }
}

} // namespace stipple
