#include "core/io/columns/time_candidates.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/columns/clock_matching.h"

#include <set>

namespace stipple {
namespace {

/// A candidate with the times that it gives for the sample.
struct TriedCandidate {
    TimeCandidate candidate;
    std::vector<double> times;
    /// In seconds, the unit to which dates are rounded.
    double step = 0;
    /// How many different days or numbers they fall on.
    std::size_t variety = 0;
    bool constant = false;
};

double stepOf(const std::vector<double>& stamps) {
    double step = 366 * secondsPerDay;
    for (const double stamp : stamps) {
        const CivilTime time = civilOf(stamp);
        const double clockStep = std::fmod(time.second, 60) != 0     ? 1
                                 : std::fmod(time.second, 3600) != 0 ? 60
                                                                     : 3600;
        step = std::min(step, time.second != 0  ? clockStep
                              : time.day != 1   ? secondsPerDay
                              : time.month != 1 ? 31 * secondsPerDay
                                                : step);
    }
    return step;
}

bool isConstant(const TextColumn& column) {
    std::size_t row = 1;
    while (row < column.size() && column[row] == column[0]) {
        ++row;
    }
    return row >= column.size();
}

TriedCandidate tried(const TableProfile& profile, TimeCandidate candidate) {
    TriedCandidate best{std::move(candidate), {}};
    std::vector<double> known;
    bool shortYears = false;
    for (const DateOrder order : {DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst}) {
        try {
            TimeColumn read = readTimes(profile.sample, best.candidate.columns, {.order = order});
            std::vector<double> values = read.values;
            std::erase_if(values, [](double value) { return std::isnan(value); });
            if (values.size() > known.size()) {
                known = std::move(values);
                best.candidate.dated = read.reading.format != TimeFormat::Number;
                shortYears = read.reading.shortYears;
                best.times = std::move(read.values);
            }
            if (!read.reading.order) {
                break;
            }
        } catch (const DataError&) { // reading the whole table will ask, if this is chosen
            return best;
        }
    }
    best.step = best.candidate.dated ? stepOf(known) : 0;
    if (double& score = best.candidate.score; score > 0) {
        score =
            discounted(score, double(known.size()) / double(std::max<std::size_t>(profile.sample.rows(), 1)));
        score *= shortYears ? 0.92 : 1;
    }
    best.constant = known.size() > 5 && std::ranges::all_of(best.candidate.columns, [&](std::size_t k) {
                        return isConstant(profile.table.columns[k]);
                    });
    std::ranges::for_each(
        known, [&](double& time) { time = best.candidate.dated ? std::floor(time / secondsPerDay) : time; });
    best.variety = std::set(known.begin(), known.end()).size();
    return best;
}

/// Whether two candidates give the same times, apart from rounding or the time zone.
bool agree(const TriedCandidate& a, const TriedCandidate& b) {
    std::size_t both = 0;
    std::size_t near = 0;
    std::set<double> offsets;
    for (std::size_t row = 0; row < std::min(a.times.size(), b.times.size()); ++row) {
        if (const double apart = std::abs(a.times[row] - b.times[row]); !std::isnan(apart)) {
            ++both;
            near += apart == 0 || apart < std::max(a.step, b.step) ? 1 : 0;
            offsets.insert(apart);
        }
    }
    const bool zones = both > 5 && std::max(a.step, b.step) <= 3600 && a.candidate.dated &&
                       offsets.size() <= 2 && *offsets.rbegin() <= 14 * 3600;
    return a.candidate.dated == b.candidate.dated && both > 0 && (50 * near >= 49 * both || zones);
}

/// Among candidates that agree, the most precise takes the position and the score of the best. The trials are
/// sorted with the best first.
std::vector<TriedCandidate> withoutRepeats(const TableProfile& profile, std::vector<TriedCandidate> trials) {
    std::vector<TriedCandidate> distinct;
    for (TriedCandidate& trial : trials) {
        const std::size_t first = trial.candidate.columns.front();
        const auto same = std::ranges::find_if(distinct, [&](const TriedCandidate& better) {
            // Whether a date takes a doubtful time of day is a question, though the two agree.
            const bool sameDate = better.candidate.columns.front() == first &&
                                  (better.step < secondsPerDay) != (trial.step < secondsPerDay);
            return (!sameDate || better.candidate.columns == trial.candidate.columns) && agree(better, trial);
        });
        const auto gaps = [](const TriedCandidate& each) {
            return std::ranges::count_if(each.times, [](double time) { return std::isnan(time); });
        };
        if (same == distinct.end()) {
            distinct.push_back(std::move(trial));
        } else if (trial.step < same->step && trial.candidate.score > time_scores::lesserTimes &&
                   (!profile.columns[first].name.secondary ||
                    profile.columns[same->candidate.columns.front()].name.secondary) &&
                   gaps(trial) <= gaps(*same) && same->candidate.score < time_scores::certain) {
            trial.candidate.score = same->candidate.score;
            *same = std::move(trial);
        }
    }
    return distinct;
}

/// The typical delay in days from one to the other, if the other is nearly always later, and otherwise 0.
double delayBetween(const TriedCandidate& first, const TriedCandidate& second) {
    std::vector<double> delays;
    for (std::size_t row = 0; row < std::min(first.times.size(), second.times.size()); ++row) {
        if (const double delay = (second.times[row] + second.step - first.times[row]) / secondsPerDay;
            !std::isnan(delay)) {
            delays.push_back(delay);
        }
    }
    std::ranges::sort(delays);
    return first.candidate.dated && second.candidate.dated && delays.size() > 5 &&
                   delays[delays.size() / 20] > 0
               ? delays[delays.size() / 2]
               : 0;
}

/// An event comes before its report and its upload, and has a date of its own rather than one of its group.
void weighAgainstEachOther(const TableProfile& profile, std::vector<TriedCandidate>& trials) {
    const std::vector<TriedCandidate> before = trials;
    for (TriedCandidate& each : trials) {
        const ColumnProfile& own = profile.columns[each.candidate.columns.front()];
        const bool wellNamed = own.name.strength >= 3 &&
                               own.format != TimeFormat::EpochSeconds; // a "timestamp" is often the upload's
        const auto isPeer = [&](const TriedCandidate& other) {
            return other.candidate.columns.front() != each.candidate.columns.front() &&
                   other.candidate.dated && other.candidate.score > time_scores::lesserTimes;
        };
        const auto precedes = [&](const TriedCandidate& other) {
            const double delay = isPeer(other) ? delayBetween(other, each) : 0;
            const bool otherWellNamed = other.candidate.score > time_scores::wellNamedDates;
            return wellNamed ? delay > 90 && otherWellNamed : delay > 0 && (delay < 365 || otherWellNamed);
        };
        const auto isFiner = [&](const TriedCandidate& other) {
            return isPeer(other) && each.step <= secondsPerDay && other.variety > 4 * each.variety;
        };
        if (double& score = each.candidate.score;
            score > time_scores::lesserTimes && score < time_scores::certain) {
            score -= (std::ranges::any_of(before, precedes) ? 0.7 : 0) +
                     (std::ranges::any_of(before, isFiner) ? 1.2 : 0);
        }
    }
}

/// Columns of numbers that merely have the size of Unix times or spreadsheet dates never come first. They are
/// worth a question, unless the best candidate has a telling name or its dates are in other years.
void raiseCounts(std::vector<TriedCandidate>& ranked) {
    for (TriedCandidate& each : ranked) {
        const TriedCandidate& best = *std::ranges::max_element(
            ranked, {}, [](const TriedCandidate& other) { return other.candidate.score; });
        const bool sameYears =
            std::abs(rangeOf(each.times).centre() - rangeOf(best.times).centre()) < secondsPerYear;
        if (each.candidate.score < 0 && each.candidate.dated && best.candidate.score > 0 &&
            best.candidate.score < time_scores::wellNamedDates && (!best.candidate.dated || sameYears)) {
            each.candidate.score = best.candidate.score - 0.5;
        }
    }
}

std::vector<TimeCandidate> untriedCandidates(const TableProfile& profile) {
    std::vector<TimeCandidate> all = datesWithClocks(profile);
    for (std::size_t k = 0; k < profile.columns.size(); ++k) {
        const ColumnProfile& column = profile.columns[k];
        const std::string& name = profile.table.columns[k].name();
        const auto uses = [&](const TimeCandidate& other) {
            return other.columns.size() > 1 && other.score > time_scores::lesserTimes &&
                   std::ranges::count(other.columns, k) > 0;
        };
        // It is what Stipple's own files and stpp's call the time.
        if ((name == "t" && column.isNumeric()) || (lowerCase(name) == "t" && column.writtenDates)) {
            all.push_back({{k}, time_scores::certain});
        } else if (const std::optional<double> score = scoreAsNumbers(profile, k);
                   score && !scoreAsDates(profile, k) && std::ranges::none_of(all, uses)) {
            all.push_back({{k}, *score});
        }
    }
    return all;
}

} // namespace

std::vector<TimeCandidate> timeCandidates(const TableProfile& profile,
                                          const std::vector<std::size_t>& taken) {
    std::vector<TimeCandidate> all = untriedCandidates(profile);
    std::erase_if(all, [&](const TimeCandidate& each) {
        return std::ranges::find_first_of(each.columns, taken) != each.columns.end();
    });
    std::ranges::stable_sort(all, std::greater(), &TimeCandidate::score);
    all.resize(std::min(all.size(), mostTimeCandidates));
    std::vector<TriedCandidate> trials;
    std::ranges::transform(all, std::back_inserter(trials),
                           [&](const TimeCandidate& each) { return tried(profile, each); });
    std::erase_if(trials, [](const TriedCandidate& each) {
        return each.constant && each.candidate.score < time_scores::certain;
    });
    std::ranges::stable_sort(trials, std::greater(),
                             [](const TriedCandidate& each) { return each.candidate.score; });

    std::vector<TriedCandidate> distinct = withoutRepeats(profile, std::move(trials));
    weighAgainstEachOther(profile, distinct);
    raiseCounts(distinct);
    all.assign(1, {});
    std::ranges::transform(distinct, std::back_inserter(all), &TriedCandidate::candidate);
    std::ranges::stable_sort(all, std::greater(), &TimeCandidate::score);
    return all;
}

} // namespace stipple
