#include "core/methods/local/local_band.h"

#include "core/estimators/local_moments.h"
#include "core/inference/tails.h"
#include "core/methods/second_order/bands.h"

namespace stipple {

const Parameter& covarianceCellParameter() {
    static const Parameter declared{.name = "covariance-with",
                                    .label = "Covariance with the cell",
                                    .help =
                                        "For one event: add the covariance, among uniform events, of its "
                                        "surface with its value at the lags nearest to these, given as R,T.",
                                    .advanced = true};
    return declared;
}

void addLocalBand(const LocalPlan& plan, Outcome& outcome) {
    const Request& request = plan.request();
    const CorrectedPairs& pairs = plan.pairs();
    if (!request.chosen || request.chosen->size() > 2 || pairs.space().kernel.isStep() ||
        !plan.sums().intensity().isConstant() || !LocalMoments::serves(plan.sums().correction())) {
        return;
    }
    const std::span<const Event> events = request.cache.pattern().events();
    const Event& event = events[request.chosen->front()];
    const auto others = double(events.size() - request.chosen->size());
    const Grid& factors = plan.factors();
    const auto eachCell = [&](const auto& value) {
        return tabulated(factors.rows(), factors.columns(), value);
    };
    const LocalMoments moments(pairs);
    Tabulation& values = outcome.values();
    const auto addCovariance = [&](const std::string& label, const Grid& ofOne, const auto& otherFactor) {
        values.layers.push_back({"null_covariance", label, "", eachCell([&](std::size_t i, std::size_t j) {
                                     return others * factors(i, j) * otherFactor(i, j) * ofOne(i, j);
                                 }),
                                 Layer::Role::Figure});
    };
    if (request.chosen->size() == 2) {
        addCovariance("Null covariance of the two surfaces",
                      moments.covariance(event, events[request.chosen->back()]), factors);
        return;
    }
    const double widthInSd = normalQuantile(0.975);
    const Grid mean = moments.mean(event);
    const Grid variance = moments.covariance(event, event);
    DensityBand band{
        widthInSd,
        eachCell([&](std::size_t i, std::size_t j) { return others * factors(i, j) * mean(i, j); }),
        eachCell([&](std::size_t i, std::size_t j) {
            return factors(i, j) * std::sqrt(others * std::max(variance(i, j), 0.0));
        }),
        {},
        {},
        eachCell(
            [&](std::size_t i, std::size_t j) { return others * mean(i, j) * mean(i, j) / variance(i, j); })};
    band.lower = eachCell([&](std::size_t i, std::size_t j) {
        return std::max(band.nullMean(i, j) - widthInSd * band.nullSd(i, j), 0.0);
    });
    band.upper = eachCell(
        [&](std::size_t i, std::size_t j) { return band.nullMean(i, j) + widthInSd * band.nullSd(i, j); });
    values.bandLabel = "95% band for uniform neighbours";
    addBandLayers(band, eachCell([&](std::size_t i, std::size_t j) {
                      return (values.estimate()(i, j) - band.nullMean(i, j)) / band.nullSd(i, j);
                  }),
                  values);
    if (rangeOf(band.expectedPairs.values()).low < fewPairs) {
        outcome.reading += " Where fewer than ten neighbours are expected under the kernel, the band is only "
                           "approximate, and a single neighbour can take the surface outside it.";
    }
    if (!covarianceCellParameter().valueIn(request.settings).empty()) {
        const std::vector<double> lags = covarianceCellParameter().numbersIn(request.settings, 2);
        const std::size_t row = nearestIndex(pairs.space().lags, lags[0]);
        const std::size_t column = nearestIndex(pairs.time().lags, lags[1]);
        addCovariance(
            "Null covariance with one cell",
            moments.covariance(event, event, std::pair(pairs.space().lags[row], pairs.time().lags[column])),
            [&](std::size_t /*i*/, std::size_t /*j*/) { return factors(row, column); });
    }
}

void noteIdleCovariance(const Request& request, Outcome& outcome) {
    const bool given =
        request.chosen && request.chosen->size() == 1 && outcome.values().find("null_covariance") != nullptr;
    if (!given && !covarianceCellParameter().valueIn(request.settings).empty()) {
        outcome.idleSettings[covarianceCellParameter().name] =
            "It applies only where one event's surface has its band. That needs the mean surface of a single "
            "event, a constant intensity, and a correction other than translation or border.";
    }
}

} // namespace stipple
