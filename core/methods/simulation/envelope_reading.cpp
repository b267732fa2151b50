#include "core/methods/simulation/envelope_reading.h"

#include "core/analysis/monte_carlo.h"
#include "core/analysis/spoken.h"
#include "core/base/text.h"
#include "core/inference/rank_envelope.h"

namespace stipple {
namespace {

std::string percentText(double share) {
    return roundedText(100 * share, 4) + "%";
}

/// Such as "r = 2 to 5 km", for the cells from `first` to `last`. A sector starts at the angle before its
/// own.
std::string spanText(const Axis& axis, std::size_t first, std::size_t last) {
    if (axis.kind == Axis::Kind::Angle) {
        return roundedText(first > 0 ? axis.values[first - 1] : 0) + "° to " +
               roundedText(axis.values[last]) + "°";
    }
    if (axis.calendar) {
        const auto date = [&](std::size_t k) {
            return isoText(axis.calendar->stampAt(axis.values[k])).substr(0, 10);
        };
        return date(first) + (date(first) == date(last) ? "" : " to " + date(last));
    }
    return axis.name + " = " + (first == last ? "" : roundedText(axis.values[first]) + " to ") +
           quantityText(axis.values[last], axis.unit);
}

/// The first few unbroken runs of these cells.
std::string runsText(const Axis& axis, const std::vector<std::size_t>& cells) {
    std::vector<std::string> runs;
    for (std::size_t begin = 0, end = 1; begin < cells.size(); begin = end++) {
        while (end < cells.size() && cells[end] == cells[end - 1] + 1) {
            ++end;
        }
        runs.push_back(spanText(axis, cells[begin], cells[end - 1]));
    }
    return runs.size() <= 3 ? joined(runs, " and ")
                            : std::to_string(runs.size()) + " stretches within " +
                                  spanText(axis, cells.front(), cells.back());
}

/// Where the layer is beyond the upper end of its envelope, or with a side of -1 the lower; empty if nowhere.
std::string whereBeyond(const Outcome& outcome, const Layer& layer, double side) {
    const std::span<const double> departure = layer.envelope->departure.values();
    std::vector<std::size_t> cells;
    for (std::size_t cell = 0; cell < departure.size(); ++cell) {
        if (side * departure[cell] > 1) {
            cells.push_back(cell);
        }
    }
    if (cells.empty() || outcome.values().axes.size() == 1) {
        return cells.empty() ? "" : "at " + runsText(outcome.values().axes[0], cells);
    }
    const std::size_t columns = layer.values.columns();
    const auto [left, right] =
        std::ranges::minmax(cells, {}, [&](std::size_t cell) { return cell % columns; });
    return (cells.size() == 1 ? "at " : "within ") +
           spanText(outcome.values().axes[0], cells.front() / columns, cells.back() / columns) + " and " +
           spanText(outcome.values().axes[1], left % columns, right % columns);
}

bool isOverLags(const Tabulation& values) {
    return values.axes[0].kind == Axis::Kind::Lag;
}

std::string examinedText(const Tabulation& values) {
    if (isOverLags(values)) {
        return lagsExaminedText(values);
    }
    return values.axes.size() == 1 ? spanText(values.axes[0], 0, values.axes[0].values.size() - 1)
                                   : "the whole study area";
}

/// A sentence, followed by a blank, on how much and where the estimate departs most. It is empty unless the
/// estimate is over lags.
std::string effectText(const Tabulation& values, Gist& gist) {
    const Layer& layer = values.layers.front();
    const std::span<const double> departure = layer.envelope->departure.values();
    const auto size = [](double value) { return std::isnan(value) ? 0 : std::abs(value); };
    const auto peak = std::size_t(std::ranges::max_element(departure, {}, size) - departure.begin());
    if (!isOverLags(values) || size(departure[peak]) <= 1) {
        return {};
    }
    const double own = layer.values.values()[peak];
    const double usual = layer.envelope->median.values()[peak];
    // Rounding can leave a sum over no pairs slightly above zero.
    const Interval range = rangeOf(layer.values.values());
    const bool isRatio = range.low >= 0 && layer.envelope->lower.values()[peak] >= -1e-9 * range.high &&
                         usual > 1e-9 * range.high;
    gist.effect = isRatio       ? timesText(own / usual) + " expected"
                  : own > usual ? "Above the envelope"
                                : "Below the envelope";
    gist.scale = cellScaleText(values, peak);
    return "The estimate is " +
           (isRatio ? timesText(own / usual) + " that of the simulations"
                    : roundedText(own) + ", where the simulations have " +
                          roundedText(std::abs(usual) > 1e-9 * range.high ? usual : 0) + ",") +
           " at " + lagsOfCellText(values, peak) + ". ";
}

std::string smoothingText(const std::vector<double>& pValues) {
    const auto text = [](double p) { return std::isnan(p) ? "there is no result" : "p = " + roundedText(p); };
    return pValues.size() == 2 ? " With the trend smoothed half as widely " + text(pValues[0]) +
                                     ", and twice as widely " + text(pValues[1]) + "."
                               : "";
}

/// Describes the last tested layer that leaves its envelope, since that is the most informative.
std::string departuresText(const Outcome& outcome) {
    std::string text = "The estimate stays within the " + outcome.values().envelopeLabel + ".";
    for (const Layer& layer : outcome.values().layers) {
        if (!layer.envelope || layer.fromEstimate) {
            continue;
        }
        const std::string above = whereBeyond(outcome, layer, 1);
        const std::string below = whereBeyond(outcome, layer, -1);
        if (!above.empty() || !below.empty()) {
            text = std::string(outcome.values().axes[0].kind != Axis::Kind::Angle ? "The estimate is "
                               : layer.tested                                     ? "The share of pairs is "
                                              : "The running share of pairs is ") +
                   (above.empty() ? "below the " : "above the ") + outcome.values().envelopeLabel + " " +
                   (above.empty() ? below : above) +
                   (above.empty() || below.empty() ? "" : ", and below it " + below) + ".";
        }
    }
    return text;
}

bool neverVaries(const Layer& layer) {
    for (std::size_t cell = 0; cell < layer.values.values().size(); ++cell) {
        if (layer.envelope->upper.values()[cell] > layer.envelope->lower.values()[cell] ||
            std::abs(layer.envelope->departure.values()[cell]) > 0) {
            return false;
        }
    }
    return true;
}

} // namespace

void readEnvelope(const EnvelopeTerms& terms, const NullModel& null, Outcome& outcome) {
    const double p = outcome.figure("p_value");
    const auto curves = double(terms.simulations + 1);
    const double rate =
        terms.global ? terms.alpha : 2 * double(pointwiseRank(terms.simulations, terms.alpha)) / curves;
    const bool tooFew = 1 / curves > terms.alpha;
    outcome.values().envelopeLabel =
        (terms.global ? tooFew : rate > 0.5)
            ? "range of " + countText(terms.simulations, "simulation") + (terms.global ? " and the data" : "")
            : percentText(1 - rate) + (terms.global ? " global envelope" : " pointwise envelope");
    outcome.question = null.question;
    outcome.gist = testedGist("departure", p, terms.simulations, terms.alpha);
    outcome.gist.scale = isOverLags(outcome.values()) ? reachText(outcome.values()) : "";
    const std::string against = "Against " + null.description + ", ";
    if (p == 1 && neverVaries(outcome.values().layers.front())) {
        outcome.reading = against + "the statistic is the same in every simulation, so it cannot answer this "
                                    "question. Choose another statistic, or another null.";
        outcome.warn(outcome.reading);
        return;
    }
    if (tooFew) {
        outcome.warn("It takes at least " +
                     countText(std::size_t(std::ceil(1 / terms.alpha - 1 - 1e-9)), "simulation") +
                     " to reject at the " + percentText(terms.alpha) + " level. Add more.");
    }
    const bool found = !tooFew && p <= terms.alpha;
    outcome.reading =
        (found ? effectText(outcome.values(), outcome.gist) : "") + against + "the global test " +
        (tooFew  ? "has too few simulations"
         : found ? "finds a departure"
                 : "finds no departure over " + examinedText(outcome.values()) + ",") +
        " at the " + percentText(terms.alpha) + " level: " + pValueText(p, terms.simulations) + "." +
        smoothingText(terms.otherSmoothing) + (terms.global && !found ? "" : " " + departuresText(outcome));
    if (!terms.global) {
        outcome.reading += " A pointwise envelope is no test: some lags leave it by chance.";
    }
    if (!null.caution.empty()) {
        outcome.reading += " " + null.caution;
    }
}

} // namespace stipple
