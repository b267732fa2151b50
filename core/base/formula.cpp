#include "core/base/formula.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <muParser.h>

#include <algorithm>
#include <mutex>
#include <numbers>

namespace stipple {
namespace {

/// muParser takes "x = 1" as an assignment, which nobody means.
std::size_t findAssignment(std::string_view text) {
    for (std::size_t k = text.find('='); k != std::string_view::npos; k = text.find('=', k + 1)) {
        if (text.substr(k, 2) != "==" &&
            (k == 0 || std::string_view("<>=!").find(text[k - 1]) == std::string_view::npos)) {
            return k;
        }
    }
    return std::string_view::npos;
}

} // namespace

struct Formula::Parser {
    mu::Parser parser;
    std::vector<double> values;
};

Formula::Formula(const std::string& text, const std::vector<std::string>& variables,
                 const std::string& setting) {
    const auto refusal = [&](std::size_t position, const std::string& cause) {
        const std::string where = position < text.size() ? "at character " + std::to_string(position + 1) +
                                                               ", " + inQuotes(text.substr(position))
                                                         : "at its end";
        return SettingError(setting,
                            "The formula cannot be read " + where + ": " + cause + ". Use " +
                                joined(variables, ", ") +
                                ", pi, numbers, + - * / ^, and functions such as exp, log, sqrt and sin.");
    };
    if (const std::size_t position = findAssignment(text); position != std::string_view::npos) {
        throw refusal(position, "a comparison is written ==");
    }
    // muParser's constructors write to its static members.
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    parser_ = std::make_unique<Parser>();
    parser_->values.resize(variables.size());
    try {
        for (std::size_t k = 0; k < variables.size(); ++k) {
            parser_->parser.DefineVar(variables[k], &parser_->values[k]);
        }
        parser_->parser.DefineConst("pi", std::numbers::pi);
        parser_->parser.SetExpr(text);
        parser_->parser.Eval();
    } catch (const mu::ParserError& error) {
        const auto position = std::size_t(error.GetPos());
        if (error.GetCode() == mu::ecMISSING_PARENS) {
            throw refusal(text.size(), "a bracket is not closed");
        }
        throw refusal(position, error.GetCode() == mu::ecUNASSIGNABLE_TOKEN ? "this name or sign is unknown"
                                : position < text.size()                    ? "this does not fit here"
                                                                            : "something is missing");
    }
    if (parser_->parser.GetNumResults() != 1) {
        throw refusal(text.find(','), "the decimal mark is a point");
    }
}

Formula::~Formula() = default;

double Formula::operator()(std::span<const double> values) {
    std::ranges::copy(values, parser_->values.begin());
    return parser_->parser.Eval();
}

} // namespace stipple
