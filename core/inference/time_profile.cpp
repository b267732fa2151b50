#include "core/inference/time_profile.h"

#include "core/base/summaries.h"
#include "core/inference/tails.h"

#include <numbers>
#include <numeric>

namespace stipple {
namespace {

constexpr double profileLevel = 0.01;

using Series = std::vector<double>;

/// Counts events in stretches of time. With rounded times, a stretch is as long as the steps in it.
class Timeline {
public:
    explicit Timeline(const Pattern& pattern)
        : events_(pattern.events()), step_(pattern.timeStep()), whole_(pattern.period()) {
        if (step_ > 0) { // to halfway between steps
            const double first = events_.front().time;
            whole_ = {first - (std::floor((first - whole_.low) / step_ + 1e-6) + 0.5) * step_,
                      first + (std::floor((whole_.high - first) / step_ + 1e-6) + 0.5) * step_};
        }
    }

    Interval whole() const { return whole_; }
    double mostParts() const { return step_ > 0 ? std::round(whole_.length() / step_) : HUGE_VAL; }

    /// The k-th of this many equal parts.
    Interval part(std::size_t k, std::size_t parts) const {
        const auto end = [&](std::size_t number) {
            const double offset = whole_.length() * double(number) / double(parts);
            return whole_.low + (step_ > 0 ? std::round(offset / step_) * step_ : offset);
        };
        return {end(k), k + 1 < parts ? end(k + 1) : std::nextafter(whole_.high, HUGE_VAL)};
    }

    double countIn(Interval stretch) const {
        return double(std::ranges::lower_bound(events_, stretch.high, {}, &Event::time) -
                      std::ranges::lower_bound(events_, stretch.low, {}, &Event::time));
    }

    double rateIn(Interval stretch) const { return countIn(stretch) / stretch.length(); }

private:
    std::span<const Event> events_;
    double step_;
    Interval whole_;
};

/// How much ties inflate the variance of a count, where times are heaped in a way that their step does not
/// explain, as on the ends of months. Otherwise it is 1.
double heapingOf(const Pattern& pattern, double steps) {
    const std::span<const Event> events = pattern.events();
    const auto n = double(events.size());
    double distinct = 0;
    double squares = 0;
    for (std::size_t begin = 0, end = 0; begin < events.size(); begin = end) {
        end = std::size_t(std::ranges::upper_bound(events, events[begin].time, {}, &Event::time) -
                          events.begin());
        ++distinct;
        squares += std::pow(double(end - begin), 2);
    }
    const double ifEven = std::isinf(steps) ? n : -steps * std::expm1(-n / steps);
    return distinct < 0.75 * ifEven ? std::max(squares / n - n / steps, 1.0) : 1;
}

double pearsonPValue(const Timeline& line, double events, double heaping) {
    const auto parts = std::size_t(std::min(std::clamp(events / 10, 2.0, 100.0), line.mostParts()));
    double sum = 0;
    for (std::size_t k = 0; k < parts; ++k) {
        const double expected = events * line.part(k, parts).length() / line.whole().length();
        sum += std::pow(line.countIn(line.part(k, parts)) - expected, 2) / expected;
    }
    return events < 10 ? 1 : chiSquareTail(sum / heaping, double(parts - 1));
}

double innerProduct(const Series& a, const Series& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// The sum of squares that is left by a regression on the terms.
double residualSquares(Series values, std::vector<Series> terms) {
    const auto removeFrom = [](Series& series, const Series& term) {
        const double share = innerProduct(series, term) / innerProduct(term, term);
        std::ranges::transform(series, term, series.begin(),
                               [&](double own, double other) { return own - share * other; });
    };
    for (std::size_t k = 0; k < terms.size(); ++k) {
        removeFrom(values, terms[k]);
        for (std::size_t later = k + 1; later < terms.size(); ++later) {
            removeFrom(terms[later], terms[k]);
        }
    }
    return innerProduct(values, values);
}

/// The busiest three months of the year against the quietest.
TimeProfile::Cycle seasonOf(const Timeline& line, std::size_t parts, double year) {
    std::array<double, 12> counts{};
    std::array<double, 12> lengths{};
    for (std::size_t k = 0; k < parts; ++k) {
        const double years = line.part(k, parts).centre() / year;
        const auto month = std::min<std::size_t>(std::size_t(12 * (years - std::floor(years))), 11);
        counts[month] += line.countIn(line.part(k, parts));
        lengths[month] += line.part(k, parts).length();
    }
    Series rates; // over three months about each
    for (std::size_t month = 12; month < 24; ++month) {
        const auto about = [&](const std::array<double, 12>& values) {
            return values[(month - 1) % 12] + values[month % 12] + values[(month + 1) % 12];
        };
        rates.push_back(about(counts) / std::max(about(lengths), 1e-9 * year));
    }
    const auto [least, most] = std::ranges::minmax_element(rates);
    return {*most / *least, int(most - rates.begin()), int(least - rates.begin())};
}

/// Finds them by a regression of the rates in equal parts of the period. `year` is 0 if the unit of time is
/// unknown.
void findTrendAndSeason(const Timeline& line, double events, double year, TimeProfile& profile) {
    const Interval whole = line.whole();
    const double years = year > 0 ? whole.length() / year : 0;
    const bool seasonal = years >= 1.5 && years < 1e4 && line.mostParts() >= 3.9 * years;
    const auto parts = std::size_t(std::min(seasonal ? 12 * years : 12, line.mostParts()));
    Series rates;
    std::vector<Series> terms(seasonal ? 4 : 2);
    for (std::size_t k = 0; k < parts; ++k) {
        const Interval part = line.part(k, parts);
        const double angle = seasonal ? 2 * std::numbers::pi * part.centre() / year : 0;
        const std::array values{1.0, whole.share(part.centre()), std::cos(angle), std::sin(angle)};
        rates.push_back(line.rateIn(part) * whole.length() / double(parts));
        for (std::size_t term = 0; term < terms.size(); ++term) {
            terms[term].push_back(values[term]);
        }
    }
    if (parts < terms.size() + 2 || events < 10) {
        return;
    }
    const double left = residualSquares(rates, terms);
    const auto degrees = double(parts - terms.size());
    const auto isNeeded = [&](const std::vector<Series>& others) {
        const double gain = residualSquares(rates, others) - left;
        const auto count = double(terms.size() - others.size());
        return chiSquareTail(gain / meanOf(rates), count) <= profileLevel &&
               fTail(gain / count / (left / degrees), count, degrees) <= profileLevel;
    };
    std::vector<Series> withoutTrend = terms;
    withoutTrend.erase(withoutTrend.begin() + 1);
    if (isNeeded(withoutTrend)) {
        // Whole years are compared, or the season would pass for a trend.
        const double length =
            seasonal ? std::max(std::floor(years / 3), 1.0) * year : line.part(0, 3).length();
        profile.trend =
            line.countIn({whole.high - length, HUGE_VAL}) / line.countIn({whole.low, whole.low + length});
    }
    if (seasonal && isNeeded({terms[0], terms[1]})) {
        profile.season = seasonOf(line, std::size_t(std::min(365 * years, line.mostParts())), year);
    }
}

/// Uses Pearson's test of the weekdays' totals, and also an analysis of variance over the weeks, so that a
/// single burst is not enough.
std::optional<TimeProfile::Cycle> weekdayOf(const Timeline& line, double day) {
    const double firstDay = std::ceil(line.whole().low / day);
    const double wholeWeeks = std::floor((std::ceil(line.whole().high / day - 0.75) - firstDay) / 7);
    if (wholeWeeks < 3 || wholeWeeks > 1e5) {
        return std::nullopt;
    }
    std::vector<Series> weeks;
    Series totals(7);
    for (std::size_t number = 0; number < std::size_t(wholeWeeks); ++number) {
        Series week(7);
        for (std::size_t k = 0; k < 7; ++k) {
            const double start = firstDay + double(7 * number + k) - 1e-7; // midnight belongs to its own day
            week[k] = line.countIn({start * day, (start + 1) * day});
            totals[k] += week[k];
        }
        if (meanOf(week) > 0) {
            weeks.push_back(week);
        }
    }
    const double mean = meanOf(totals);
    const auto count = double(weeks.size());
    double between = 0;
    double within = 0;
    for (std::size_t k = 0; k < 7 && mean >= 4; ++k) {
        between += std::pow(totals[k] - mean, 2);
        for (const Series& week : weeks) {
            within += std::pow(week[k] - meanOf(week) - (totals[k] - mean) / count, 2);
        }
    }
    const double degrees = 6 * (count - 1);
    if (chiSquareTail(between / mean, 6) > profileLevel ||
        fTail(between / count / 6 / (within / degrees), 6, degrees) > profileLevel) {
        return std::nullopt;
    }
    const auto [least, most] = std::ranges::minmax_element(totals);
    const auto named = [&](std::ptrdiff_t k) { // 1970 began on a Thursday
        const double days = firstDay + double(k) + 3;
        return int(days - 7 * std::floor(days / 7));
    };
    return TimeProfile::Cycle{*most / *least, named(most - totals.begin()), named(least - totals.begin())};
}

std::optional<Interval> burstOf(const Pattern& pattern) {
    const std::span<const Event> events = pattern.events();
    const std::size_t count = (3 * events.size() + 3) / 4;
    Interval shortest = pattern.period();
    for (std::size_t k = 0; k + count <= events.size(); ++k) {
        const Interval stretch{events[k].time, events[k + count - 1].time};
        shortest = stretch.length() < shortest.length() ? stretch : shortest;
    }
    return events.size() >= 16 && shortest.length() + pattern.timeStep() < pattern.period().length() / 4
               ? std::optional(shortest)
               : std::nullopt;
}

} // namespace

TimeProfile timeProfileOf(const Pattern& pattern) {
    const Timeline line(pattern);
    const auto events = double(pattern.events().size());
    const Units& units = pattern.units();
    const double secondsPerUnit =
        units.calendar ? units.calendar->secondsPerUnit : secondsPer(units.time).value_or(HUGE_VAL);
    TimeProfile profile{.pValue = pearsonPValue(line, events, heapingOf(pattern, line.mostParts())),
                        .burst = burstOf(pattern)};
    findTrendAndSeason(line, events, secondsPerYear / secondsPerUnit, profile);
    if (const double day = secondsPerDay / secondsPerUnit; day > 0 && pattern.timeStep() < 1.001 * day) {
        profile.weekday = weekdayOf(line, day);
    }
    return profile;
}

} // namespace stipple
