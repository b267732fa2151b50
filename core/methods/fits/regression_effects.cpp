#include "core/methods/fits/regression_effects.h"

#include "core/analysis/spoken.h"
#include "core/base/text.h"
#include "core/geometry/window_cells.h"
#include "core/inference/tails.h"
#include "core/methods/fits/fit_checks.h"
#include "core/methods/fits/fit_reading.h"

#include <Eigen/Cholesky>
#include <map>

namespace stipple {
namespace {

constexpr double blocksOfEvents = 40;

ModelFit::Term termWith(const std::string& name, const std::string& unit, double estimate, double variance,
                        double robustVariance) {
    const double margin = 1.96 * std::sqrt(std::max(variance, robustVariance));
    return {name,
            name,
            unit,
            estimate,
            std::sqrt(variance),
            estimate - margin,
            estimate + margin,
            std::sqrt(robustVariance)};
}

template <class Items, class BlockOf>
std::vector<int> blocksOf(const Items& items, const BlockOf& blockOf) {
    std::vector<int> blocks;
    std::ranges::transform(items, std::back_inserter(blocks), blockOf);
    return blocks;
}

} // namespace

RegressionEffects::RegressionEffects(const Pattern& pattern, const Regression& regression,
                                     const Regression::Fit& fit)
    : pattern_(pattern), regression_(regression), fit_(fit) {
    const WindowCells cells(pattern.window(), cellsAcrossFor(pattern.window(), blocksOfEvents));
    const auto inSpace = [&](Point place) { return int(cells.cellOf(place)); };
    // Rounded times would leave some blocks empty and others overfull, unless each has whole steps.
    const Interval period = pattern.coveredPeriod();
    const double step = pattern.timeStep();
    const double usual = period.length() / blocksOfEvents;
    const double length = step > 0 ? step * std::max(std::round(usual / step), 1.0) : usual;
    const auto inTime = [&](double time) { return int((time - period.low) / length); };
    const std::vector<int> ofEvents = blocksOf(placesOf(regression.events()), inSpace);
    const std::vector<int> ofNodes = blocksOf(regression.nodes(), inSpace);
    robust_ = {blockCovariance(regression.design(0), fit.factors[0], ofEvents, ofNodes),
               blockCovariance(regression.design(1), fit.factors[1],
                               blocksOf(timesOf(regression.events()), inTime),
                               blocksOf(regression.nodeTimes(), inTime))};
    std::map<int, double> excesses;
    std::ranges::for_each(ofEvents, [&](int block) { excesses[block] += 1 / fit.count; });
    for (std::size_t k = 0; k < ofNodes.size(); ++k) {
        excesses[ofNodes[k]] -= fit.factors[0].nodeShares[Eigen::Index(k)];
    }
    std::ranges::for_each(excesses,
                          [this](const auto& each) { robustCountVariance_ += each.second * each.second; });
}

std::vector<ModelFit::Term> RegressionEffects::coefficients() const {
    const auto ofSlopes = [this](const Eigen::MatrixXd& inSpace, const Eigen::MatrixXd& inTime) {
        return fit_.factors[0].means.dot(inSpace * fit_.factors[0].means) +
               fit_.factors[1].means.dot(inTime * fit_.factors[1].means);
    };
    std::vector<ModelFit::Term> terms{
        termWith("intercept", "", fit_.intercept(),
                 1 / fit_.count + ofSlopes(fit_.factors[0].covariance, fit_.factors[1].covariance),
                 robustCountVariance_ + ofSlopes(robust_[0], robust_[1]))};
    for (std::size_t term = 0; term < regression_.terms().size(); ++term) {
        const RegressionTerm& own = regression_.terms()[term];
        const auto [factor, first, size] = regression_.blockOf(term);
        for (Eigen::Index k = first; k < first + size; ++k) {
            terms.push_back(termWith(own.columns[k - first],
                                     own.variable.unit.empty() ? "" : own.variable.unit + "⁻¹",
                                     fit_.factors.at(factor).slopes[k],
                                     fit_.factors.at(factor).covariance(k, k), robust_.at(factor)(k, k)));
        }
    }
    return terms;
}

std::pair<double, double> RegressionEffects::effectOf(std::size_t term,
                                                      const Eigen::VectorXd& columns) const {
    const auto [factor, first, size] = regression_.blockOf(term);
    const LogLinearFit& fit = fit_.factors.at(factor);
    return {columns.dot(fit.slopes.segment(first, size)),
            std::sqrt(
                std::max({columns.dot(fit.covariance.block(first, first, size, size) * columns),
                          columns.dot(robust_.at(factor).block(first, first, size, size) * columns), 0.0}))};
}

double RegressionEffects::pValueOf(std::size_t term) const {
    const auto [factor, first, size] = regression_.blockOf(term);
    const Eigen::VectorXd slopes = fit_.factors.at(factor).slopes.segment(first, size);
    const Eigen::MatrixXd plain = fit_.factors.at(factor).covariance.block(first, first, size, size);
    // There are too few blocks to estimate a whole covariance matrix, so they only say how much larger the
    // errors are.
    const double inflation =
        (robust_.at(factor).diagonal().segment(first, size).array() / plain.diagonal().array()).mean();
    return chiSquareTail(slopes.dot(plain.ldlt().solve(slopes)) / std::max(inflation, 1.0), double(size));
}

double RegressionEffects::varianceInflationOf(std::size_t term) const {
    const auto [factor, first, size] = regression_.blockOf(term);
    const Eigen::MatrixXd& covariance = fit_.factors.at(factor).covariance;
    const Eigen::MatrixXd information =
        covariance.ldlt().solve(Eigen::MatrixXd::Identity(covariance.rows(), covariance.cols()));
    return (covariance.block(first, first, size, size) * information.block(first, first, size, size))
               .trace() /
           double(size);
}

LagValues RegressionEffects::curveOf(std::size_t term) const {
    const RegressionTerm& own = regression_.terms()[term];
    const auto [factor, first, size] = regression_.blockOf(term);
    const LogLinearDesign& design = regression_.design(factor);
    const Interval range = !own.shown.empty() ? own.shown
                           : own.isInTime()   ? pattern_.coveredPeriod()
                                              : Interval{design.atNodes.col(first).minCoeff(),
                                                       design.atNodes.col(first).maxCoeff()};
    const Eigen::VectorXd usual =
        design.atNodes.middleCols(first, size).transpose() * design.nodeWeights / design.nodeWeights.sum();
    const Axis axis = own.isInTime() ? Axis{.name = "t",
                                            .label = "Time",
                                            .unit = pattern_.units().time,
                                            .values = cellCentres(range, 128),
                                            .kind = Axis::Kind::Time,
                                            .calendar = pattern_.units().calendar}
                                     : Axis{"value", own.variable.name, own.variable.unit,
                                            cellCentres(range, 128), Axis::Kind::Plain};
    std::vector<double> factors;
    std::vector<Interval> band;
    for (const double value : axis.values) {
        const auto [effect, error] =
            effectOf(term, Eigen::VectorXd::Map(own.basis(value).data(), size) - usual);
        factors.push_back(std::exp(effect));
        band.push_back({std::exp(effect - 1.96 * error), std::exp(effect + 1.96 * error)});
    }
    LagValues curve = bandedCurve(axis, "Relative rate", factors, band);
    curve.curveLabel = "The effect of " + own.noun;
    return curve;
}

std::vector<LagValues> RegressionEffects::curves() const {
    std::vector<LagValues> all;
    for (std::size_t term = 0; term < regression_.terms().size(); ++term) {
        if (regression_.terms()[term].shape != RegressionTerm::Shape::Categories) {
            all.push_back(curveOf(term));
        }
    }
    return all;
}

std::pair<std::string, std::string> RegressionEffects::slopeWords(std::size_t term) const {
    const RegressionTerm& own = regression_.terms()[term];
    const std::vector<double> values = curveOf(term).axes[0].values;
    const double span = values.back() - values.front();
    const double year = secondsPerYear / secondsPer(own.variable.unit).value_or(undefined);
    const bool yearly = own.isInTime() && span > 2 * year;
    const double step = yearly ? year : std::pow(10, std::floor(std::log10(span / 2)));
    const auto [effect, error] = effectOf(term, Eigen::VectorXd::Constant(1, step));
    const std::string size = timesText(std::exp(effect));
    const std::string per =
        "for each " + (yearly ? "year" : quantityText(step, own.variable.unit) + " more of " + own.noun);
    return {size + " " + per,
            "is multiplied by " + size.substr(0, size.find(' ')) + " " + per + " (95% interval " +
                intervalText(std::exp(effect - 1.96 * error), std::exp(effect + 1.96 * error)) + ")"};
}

std::pair<std::string, std::string> RegressionEffects::wordsFor(std::size_t term) const {
    const RegressionTerm& own = regression_.terms()[term];
    if (own.shape == RegressionTerm::Shape::Linear) {
        return slopeWords(term);
    }
    std::vector<double> factors;
    std::string peak;
    if (own.shape == RegressionTerm::Shape::Categories) {
        const auto [factor, first, size] = regression_.blockOf(term);
        std::ranges::transform(fit_.factors.at(factor).slopes.segment(first, size),
                               std::back_inserter(factors), [](double slope) { return std::exp(slope); });
        const auto highest = std::ranges::max_element(factors);
        peak = "for " + (*highest > 1 ? own.columns[std::size_t(highest - factors.begin())] : own.baseline);
        factors.push_back(1);
    } else {
        const LagValues curve = curveOf(term);
        factors.assign(curve.estimate().values().begin(), curve.estimate().values().end());
        const double at =
            curve.axes[0].values[std::size_t(std::ranges::max_element(factors) - factors.begin())];
        const std::string moment = own.isInTime() ? momentText(at, pattern_.units(), DateDetail::Day) : "";
        const bool yearly =
            pattern_.units().calendar && !own.shown.empty() &&
            std::abs(own.shown.length() * pattern_.units().calendar->secondsPerUnit / secondsPerYear - 1) <
                0.01;
        peak = "around " + (!own.isInTime() ? quantityText(at, own.variable.unit, 2)
                            : yearly        ? moment.substr(0, moment.rfind(' '))
                                            : moment);
    }
    const Interval range = rangeOf(factors);
    const std::string spread = "a factor of " + roundedText(range.high / range.low, 2) + " with " + own.noun;
    return {"By " + spread, "varies by " + spread + ", and is highest " + peak};
}

void RegressionEffects::describe(Outcome& outcome) const {
    std::multimap<double, std::size_t> byEvidence;
    for (std::size_t term = 0; term < regression_.terms().size(); ++term) {
        byEvidence.emplace(pValueOf(term), term);
    }
    outcome.gist = {Gist::Evidence::Untested, fitVerdict};
    std::vector<std::string> unclear;
    std::vector<std::string> confounded;
    for (const auto& [p, term] : byEvidence) {
        if (p > 0.05) {
            (varianceInflationOf(term) > 10 ? confounded : unclear).push_back(regression_.terms()[term].noun);
            continue;
        }
        const auto [size, words] = wordsFor(term);
        outcome.gist.effect = outcome.reading.empty() ? size : outcome.gist.effect;
        outcome.reading += (outcome.reading.empty() ? "The rate " : "It ") + words + ". ";
    }
    if (!confounded.empty()) {
        outcome.gist.effect =
            outcome.reading.empty() ? "The effects cannot be told apart" : outcome.gist.effect;
        outcome.reading +=
            "The effect of " + listText(confounded, "or") +
            " cannot be told from that of another term, which is nearly the same. Leave one of them out. ";
    }
    if (!unclear.empty()) {
        outcome.gist.effect = outcome.reading.empty() ? "No clear effect" : outcome.gist.effect;
        outcome.reading += "There is no clear effect of " + listText(unclear, "or") + ". ";
    }
    outcome.reading += byEvidence.empty()
                           ? "With no terms the fitted rate is the same everywhere and always. Choose "
                             "covariates, a trend or a season to see what they explain."
                       : unclear.size() + confounded.size() == byEvidence.size()
                           ? "That allows for the events' clustering."
                           : "These are associations, and need not be causes.";
}

} // namespace stipple
