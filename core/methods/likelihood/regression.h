#pragma once

#include "core/inference/likelihood/log_linear.h"
#include "core/methods/likelihood/regression_terms.h"
#include "core/methods/likelihood/separable_rate.h"

namespace stipple {

class Population;

/// A Poisson process whose log rate is a sum of terms in space and terms in time. Its likelihood is the
/// product of a factor for each, and the two are fitted separately.
class Regression {
public:
    struct Fit {
        /// In space, and in time.
        std::array<LogLinearFit, 2> factors;
        /// The events' total weight.
        double count = 0;
        double logLikelihood = 0;

        double intercept() const { return std::log(count) - factors[0].logIntegral - factors[1].logIntegral; }
    };

    /// Where a term's columns lie.
    struct Block {
        std::size_t factor;
        Eigen::Index first;
        Eigen::Index size;
    };

    /// For events in the request's window, and in this period. Throws SettingError or DataError for terms
    /// that cannot be used.
    Regression(const Request& request, std::span<const Event> events, Interval period);

    const std::vector<RegressionTerm>& terms() const { return *terms_; }
    Block blockOf(std::size_t term) const;
    const LogLinearDesign& design(std::size_t factor) const { return designs_.at(factor); }
    /// The events at which every covariate has a value, and their numbers among those given.
    const std::vector<Event>& events() const { return events_; }
    const std::vector<std::size_t>& numbers() const { return numbers_; }
    const std::vector<Point>& nodes() const { return nodes_; }
    const std::vector<double>& nodeTimes() const { return nodeTimes_; }
    const std::vector<std::string>& warnings() const { return warnings_; }

    /// `weights` has one value for each of events(). If it is empty, all weights are 1.
    Fit fit(const std::vector<double>& weights, const Task& task) const;
    /// It is zero where a covariate has no value.
    SeparableRate rateOf(const Fit& fit) const;

private:
    void placeNodes(const Request& request);
    void designSpace(const Request& request, std::span<const Event> events);
    void designTime(const Pattern& pattern, Interval period);
    void requireDistinctColumns() const;

    std::shared_ptr<const std::vector<RegressionTerm>> terms_;
    /// Null unless it is the offset.
    std::shared_ptr<const Population> population_;
    std::vector<Event> events_;
    std::vector<std::size_t> numbers_;
    std::vector<Point> nodes_;
    std::vector<double> nodeWeights_;
    std::vector<double> nodeTimes_;
    std::array<LogLinearDesign, 2> designs_;
    std::vector<std::string> warnings_;
};

/// Each at the middle of the stretch of time that it stands for, if times are rounded.
std::vector<Event> eventsAtMidStep(const Pattern& pattern);

std::vector<std::string> emptyCategoriesOf(const Regression& regression);

/// Whether every slope has settled at a finite value.
bool isSettled(const Regression& regression, const Regression::Fit& fit);

} // namespace stipple
