#pragma once

#include "core/analysis/request.h"
#include "core/data/covariate.h"

namespace stipple {

/// One thing that a rate depends on, with the columns that stand for it in a regression.
struct RegressionTerm {
    enum class Shape { Linear, Curved, Categories };

    /// For a term in time, its function is empty.
    Covariate variable;
    /// For sentences, such as "elevation" or "the season".
    std::string noun;
    Shape shape = Shape::Linear;
    /// The names of the columns, and a function that gives their values for one value of the variable.
    std::vector<std::string> columns = {};
    std::function<std::vector<double>(double)> basis = {};
    /// The setting that asked for this term.
    std::string setting = "covariates";
    /// What its curve is drawn over, unless that is all the variable's values.
    Interval shown = {};
    /// The category that the others are compared with.
    std::string baseline = {};
    /// A value that was taken to stand for none, though the file does not say so.
    std::optional<double> missingCode = {};

    bool isInTime() const { return !variable.at; }
};

/// The covariates, the terms in time, and the offset.
std::vector<Parameter> regressionParameters();

/// Records the covariates that are used, and offers a form those that come with the pattern.
void describeCovariates(const Request& request, Settings& used);

/// The terms that the request asks for. The knots of a spline in space follow the variable's values at the
/// nodes. Throws SettingError or DataError.
std::vector<RegressionTerm> termsAskedFor(const Request& request, std::span<const Point> nodes,
                                          Interval period);

/// Whether the rate is to be one for each person of the pattern's population.
bool isPerPerson(const Request& request);

} // namespace stipple
