#include "core/methods/likelihood/regression.h"

#include "core/base/error.h"
#include "core/base/quadrature.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/data/population.h"
#include "core/geometry/window_cells.h"

namespace stipple {
namespace {

/// A row for each value, with the columns of the terms in time or of those in space.
Eigen::MatrixXd columnsFor(const std::vector<RegressionTerm>& terms, bool inTime, std::size_t rows,
                           const std::function<std::vector<double>(const RegressionTerm&)>& valuesOf) {
    Eigen::MatrixXd matrix(rows, 0);
    for (const RegressionTerm& term : terms) {
        if (term.isInTime() == inTime) {
            const std::vector<double> values = valuesOf(term);
            const auto size = std::ssize(term.columns);
            matrix.conservativeResize(Eigen::NoChange, matrix.cols() + size);
            for (Eigen::Index row = 0; row < matrix.rows(); ++row) {
                matrix.row(row).tail(size) = Eigen::RowVectorXd::Map(term.basis(values[row]).data(), size);
            }
        }
    }
    return matrix;
}

Eigen::MatrixXd columnsAt(const std::vector<RegressionTerm>& terms, std::span<const Point> places) {
    return columnsFor(terms, false, places.size(),
                      [&](const RegressionTerm& term) { return term.variable.at(places); });
}

Eigen::MatrixXd columnsAt(const std::vector<RegressionTerm>& terms, const std::vector<double>& times) {
    return columnsFor(terms, true, times.size(), [&](const RegressionTerm& /*term*/) { return times; });
}

std::vector<Eigen::Index> completeRows(const Eigen::MatrixXd& matrix) {
    std::vector<Eigen::Index> rows;
    for (Eigen::Index row = 0; row < matrix.rows(); ++row) {
        if (matrix.row(row).allFinite()) {
            rows.push_back(row);
        }
    }
    return rows;
}

/// 1 without a population.
double peoplePerArea(const Population* population, Point place) {
    const std::optional<std::size_t> area = population ? population->areaAt(place) : std::nullopt;
    return area ? population->areas()[*area].density : population ? 0 : 1;
}

} // namespace

Regression::Regression(const Request& request, std::span<const Event> events, Interval period) {
    placeNodes(request);
    terms_ = std::make_shared<const std::vector<RegressionTerm>>(termsAskedFor(request, nodes_, period));
    for (const RegressionTerm& term : terms()) {
        if (term.missingCode) {
            warnings_.push_back("The value " + exactText(*term.missingCode) + " of " +
                                inQuotes(term.variable.name) +
                                " lies far from its others, and was taken as a code for a missing value.");
        }
    }
    designSpace(request, events);
    designTime(request.cache.pattern(), period);
    requireDistinctColumns();
}

void Regression::placeNodes(const Request& request) {
    const Window& window = request.cache.pattern().window();
    if (!isPerPerson(request)) {
        nodes_ = WindowCells(window, cellsAcrossFor(window, 100'000)).centresInside();
        nodeWeights_.assign(nodes_.size(), window.area() / double(nodes_.size()));
        return;
    }
    if (requirePopulation(request.cache).isAtPoints()) {
        throw DataError(
            "A population at points has no density between them. Give it as polygons or a raster.",
            "population");
    }
    population_ = request.cache.provenance().population;
    for (const Population::Area& area : population_->areas()) {
        if (area.people > 0) {
            nodes_.insert(nodes_.end(), area.dots.begin(), area.dots.end());
            nodeWeights_.resize(nodes_.size(), area.people / double(area.dots.size()));
        }
    }
}

void Regression::designSpace(const Request& request, std::span<const Event> events) {
    const Eigen::MatrixXd atNodes = columnsAt(terms(), nodes_);
    const Eigen::MatrixXd atEvents = columnsAt(terms(), placesOf(events));
    const std::vector<Eigen::Index> goodNodes = completeRows(atNodes);
    const std::vector<Eigen::Index> goodEvents = completeRows(atEvents);
    if (goodNodes.size() < nodes_.size() || goodEvents.size() < events.size()) {
        std::size_t worst = 0;
        const auto gapsOf = [&](std::size_t term) {
            return terms()[term].isInTime() ? -1
                                            : atNodes.col(blockOf(term).first).array().isNaN().count() +
                                                  atEvents.col(blockOf(term).first).array().isNaN().count();
        };
        for (std::size_t term = 0; term < terms().size(); ++term) {
            worst = gapsOf(term) > gapsOf(worst) ? term : worst;
        }
        const std::string gaps =
            "The covariate " + inQuotes(terms()[worst].variable.name) +
            " lacks values: " + roundedText(100 - 100 * double(goodNodes.size()) / double(nodes_.size()), 2) +
            "% of the study area and " + shareText(events.size() - goodEvents.size(), events.size(), "event");
        if (2 * goodNodes.size() < nodes_.size() || 2 * goodEvents.size() < events.size()) {
            throw DataError(gaps + " have none. Check that it covers the study area, and that it and the "
                                   "events have the right coordinate systems.",
                            "covariates");
        }
        if (goodEvents.size() < events.size() || 200 * goodNodes.size() < 199 * nodes_.size()) {
            warnings_.push_back(gaps + " are left out of the fit.");
        }
    }
    designs_[0] = {atEvents(goodEvents, Eigen::all), atNodes(goodNodes, Eigen::all),
                   Eigen::VectorXd::Map(nodeWeights_.data(), atNodes.rows())(goodNodes)};
    std::vector<Point> kept;
    std::ranges::transform(goodNodes, std::back_inserter(kept), [this](Eigen::Index k) { return nodes_[k]; });
    nodes_ = std::move(kept);
    numbers_.assign(goodEvents.begin(), goodEvents.end());
    for (const std::size_t k : numbers_) {
        if (!(peoplePerArea(population_.get(), events[k].place) > 0)) {
            throw DataError(
                "The event at " + request.cache.nameOf(events[k]) +
                    " is where the population is zero. Correct the population, or leave the event out.",
                "population");
        }
        events_.push_back(events[k]);
    }
}

void Regression::designTime(const Pattern& pattern, Interval period) {
    // The rule breaks between days if those have factors of their own.
    const bool byDay = std::ranges::count(terms(), "weekdays", &RegressionTerm::setting) > 0;
    const double day = secondsPerDay / secondsPer(pattern.units().time).value_or(secondsPerDay);
    double panel = period.length() / 512;
    std::ranges::for_each(terms(), [&](const RegressionTerm& term) {
        panel = term.shown.empty() ? panel
                                   : std::min(panel, term.shown.length() / double(2 * term.columns.size()));
    });
    std::vector<double> weights;
    for (double from = period.low; from < period.high;) {
        const double to =
            byDay ? std::min((std::floor(from / day + 1e-6) + 1) * day, period.high) : period.high;
        forEachNode<4>(from, to, int((to - from) / panel) + 1, [&](double time, double weight) {
            nodeTimes_.push_back(time);
            weights.push_back(weight);
        });
        from = to;
    }
    designs_[1] = {columnsAt(terms(), timesOf(events_)), columnsAt(terms(), nodeTimes_),
                   Eigen::VectorXd::Map(weights.data(), std::ssize(weights))};
}

Regression::Block Regression::blockOf(std::size_t term) const {
    Block block{terms()[term].isInTime() ? 1U : 0U, 0, std::ssize(terms()[term].columns)};
    for (std::size_t k = 0; k < term; ++k) {
        block.first += terms()[k].isInTime() == terms()[term].isInTime() ? std::ssize(terms()[k].columns) : 0;
    }
    return block;
}

void Regression::requireDistinctColumns() const {
    const std::array collinear{designs_[0].firstCollinear(), designs_[1].firstCollinear()};
    for (std::size_t term = 0; term < terms().size(); ++term) {
        const Block block = blockOf(term);
        if (const std::optional<Eigen::Index>& column = collinear.at(block.factor);
            column && *column < block.first + block.size) {
            throw DataError("The term " + inQuotes(terms()[term].columns[*column - block.first]) +
                                " is the same everywhere, or says nothing that the terms before it do not, "
                                "so its effect cannot be estimated. Leave one of them out.",
                            terms()[term].setting);
        }
    }
}

Regression::Fit Regression::fit(const std::vector<double>& weights, const Task& task) const {
    const Eigen::VectorXd each = weights.empty() ? Eigen::VectorXd(Eigen::VectorXd::Ones(std::ssize(events_)))
                                                 : Eigen::VectorXd::Map(weights.data(), std::ssize(weights));
    Fit found{{fitLogLinear(designs_[0], each, task), fitLogLinear(designs_[1], each, task)}, each.sum()};
    found.logLikelihood = found.count * (std::log(found.count) - 1) + found.factors[0].logLikelihood +
                          found.factors[1].logLikelihood;
    for (Eigen::Index k = 0; k < each.size(); ++k) {
        found.logLikelihood += each[k] * std::log(peoplePerArea(population_.get(), events_[k].place));
    }
    return found;
}

SeparableRate Regression::rateOf(const Fit& fit) const {
    const auto inSpace = [terms = terms_, population = population_, slopes = fit.factors[0].slopes,
                          less = fit.factors[0].logIntegral](std::span<const Point> places) {
        const Eigen::VectorXd logs = columnsAt(*terms, places) * slopes;
        std::vector<double> densities;
        for (Eigen::Index k = 0; k < logs.size(); ++k) {
            densities.push_back(std::isnan(logs[k])
                                    ? 0
                                    : std::exp(logs[k] - less) * peoplePerArea(population.get(), places[k]));
        }
        return densities;
    };
    return {fit.count, inSpace,
            [terms = terms_, slopes = fit.factors[1].slopes, less = fit.factors[1].logIntegral](double time) {
                return std::exp(columnsAt(*terms, std::vector{time}).row(0).dot(slopes) - less);
            }};
}

std::vector<Event> eventsAtMidStep(const Pattern& pattern) {
    std::vector<Event> events(pattern.events().begin(), pattern.events().end());
    std::ranges::for_each(events, [&](Event& event) { event.time += pattern.timeStep() / 2; });
    return events;
}

std::vector<std::string> emptyCategoriesOf(const Regression& regression) {
    std::vector<std::string> names;
    for (std::size_t term = 0; term < regression.terms().size(); ++term) {
        const RegressionTerm& own = regression.terms()[term];
        if (own.shape != RegressionTerm::Shape::Categories) {
            continue;
        }
        const auto [factor, first, size] = regression.blockOf(term);
        const Eigen::RowVectorXd counts =
            regression.design(factor).atEvents.middleCols(first, size).colwise().sum();
        if (counts.sum() == double(regression.events().size())) {
            names.push_back(own.baseline);
        }
        for (Eigen::Index k = 0; k < size; ++k) {
            if (counts[k] == 0) {
                names.push_back(own.columns[k]);
            }
        }
    }
    return names;
}

bool isSettled(const Regression& regression, const Regression::Fit& fit) {
    // A category without events has a coefficient that falls without limit, ever more slowly.
    const auto isFinite = [&](std::size_t factor) {
        const Eigen::MatrixXd& columns = regression.design(factor).atNodes;
        const LogLinearFit& own = fit.factors.at(factor);
        return own.converged &&
               (own.covariance.diagonal().array().sqrt() *
                    (columns.colwise().maxCoeff() - columns.colwise().minCoeff()).transpose().array() <
                1000)
                   .all();
    };
    return isFinite(0) && isFinite(1);
}

} // namespace stipple
