#include "core/inference/permutation.h"
#include "core/inference/rank_envelope.h"
#include "core/inference/time_lattice.h"
#include "tests/support/checks.h"
#include "tests/support/random_patterns.h"

namespace stipple::test::ranks_test {

namespace {

RankEnvelopes ranked(const std::vector<Curve>& curves, double alpha) {
    std::vector<const Curve*> pointers;
    std::ranges::transform(curves, std::back_inserter(pointers), [](const Curve& curve) { return &curve; });
    return rankEnvelopes(pointers, alpha);
}

/// Straight from the definition.
std::vector<double> sortedRanks(const std::vector<Curve>& curves, const Curve& curve) {
    std::vector<double> ranks;
    for (std::size_t cell = 0; cell < curve.size(); ++cell) {
        double rank = 0.5;
        for (const Curve& other : curves) {
            rank += other[cell] < curve[cell] ? 1 : other[cell] == curve[cell] ? 0.5 : 0;
        }
        ranks.push_back(std::min(rank, double(curves.size()) + 1 - rank));
    }
    std::ranges::sort(ranks);
    return ranks;
}

} // namespace

class RanksTest : public QObject {
    Q_OBJECT

private slots:
    //        values      mid-ranks       from the nearer end   sorted
    //   A    9  5  2     5    3    2.5   1    3    2.5         1    2.5  3
    //   B    1  7  2     1.5  4.5  2.5   1.5  1.5  2.5         1.5  1.5  2.5
    //   C    1  7  4     1.5  4.5  4     1.5  1.5  2           1.5  1.5  2
    //   D    4  3  0     3    2    1     3    2    1           1    2    3
    //   E    6  1  8     4    1    5     2    1    1           1    1    2
    // So from the most extreme they are E, D, A, C, B.
    void matchesAnExampleWorkedByHand() {
        std::vector<Curve> curves{{9, 5, 2}, {1, 7, 2}, {1, 7, 4}, {4, 3, 0}, {6, 1, 8}};
        const RankEnvelopes found = ranked(curves, 0.4); // drops E and D
        QCOMPARE(found.global.lower, Curve({1, 5, 2}));
        QCOMPARE(found.global.upper, Curve({9, 7, 4}));
        QCOMPARE(found.pointwise.lower, Curve({1, 1, 0}));
        QCOMPARE(found.pointwise.upper, Curve({6, 7, 8}));
        QCOMPARE(found.median, Curve({2.5, 5, 3}));
        for (const double p : {0.6, 1.0, 0.8, 0.4, 0.2}) {
            QCOMPARE(ranked(curves, 0.4).pValue, p);
            std::ranges::rotate(curves, curves.begin() + 1);
        }
    }

    void curvesThatTieStayOrGoTogether() {
        const std::vector<Curve> curves{{9, 9}, {-9, -9}, {1, 2}, {2, 1}, {0, -0.0F}};
        QCOMPARE(ranked(curves, 0.2).pValue, 0.4);
        QCOMPARE(ranked(curves, 0.2).global.upper, Curve({9, 9}));
        QCOMPARE(ranked(curves, 0.4).global.upper, Curve({2, 2}));
        QCOMPARE(ranked({{0}, {-0.0F}, {0}}, 0.4).pValue, 1.0);
    }

    void gapsHaveNoRank() {
        constexpr float gap = std::numeric_limits<float>::quiet_NaN();
        const RankEnvelopes found = ranked({{2, 99}, {gap, 1}, {1, gap}, {3, gap}, {4, gap}}, 0.1);
        QCOMPARE(found.pValue, 0.8);
        QVERIFY(found.global.lower[0] == 1 && found.global.upper[0] == 4 &&
                std::isnan(found.global.upper[1]));
    }

    void matchesTheDefinitionWithManyTies() {
        Random random(1);
        for (int trial = 0; trial < 20; ++trial) {
            std::vector<Curve> curves(std::size_t(random.whole(20, 200)),
                                      Curve(std::size_t(random.whole(1, 70))));
            for (Curve& curve : curves) {
                std::ranges::generate(curve, [&] { return float(random.whole(-2 - 10 * trial, 2)); });
            }
            std::vector<std::vector<double>> ranks;
            std::ranges::transform(curves, std::back_inserter(ranks),
                                   [&](const Curve& curve) { return sortedRanks(curves, curve); });
            const auto pOf = [&](std::size_t k) {
                return double(std::ranges::count_if(ranks,
                                                    [&](const auto& other) { return other <= ranks[k]; })) /
                       double(ranks.size());
            };
            Interval last;
            std::vector<float> simulated;
            for (std::size_t k = 0; k < curves.size(); ++k) {
                last.include(pOf(k) > 0.1 ? curves[k].back() : undefined);
                simulated.insert(simulated.end(), k > 0 ? 1 : 0, curves[k].back());
            }
            std::ranges::sort(simulated);
            const RankEnvelopes found = ranked(curves, 0.1);
            QCOMPARE(found.pValue, pOf(0));
            QCOMPARE(Interval({found.global.lower.back(), found.global.upper.back()}), last);
            QCOMPARE(found.pointwise.lower.back(), simulated[curves.size() / 20 - 1]);
            QCOMPARE(found.pointwise.upper.back(), simulated[simulated.size() - curves.size() / 20]);
        }
        QVERIFY(pointwiseRank(39, 0.05) == 1 && pointwiseRank(199, 0.05) == 5);
    }

    void allOrdersAreEquallyLikely() {
        std::map<std::vector<std::uint32_t>, int> counts;
        for (std::uint64_t k = 0; k < 24'000; ++k) {
            ++counts[randomOrder(4, RandomStream(1).branch(k))];
        }
        QCOMPARE(counts.size(), 24);
        for (const auto& [order, count] : counts) {
            VERIFY_AT_MOST(std::abs(count - 1000), 4 * 31);
        }
    }

    void timesAreRoundedAsTheDataWere() {
        using Rounding = double (*)(double);
        for (const Rounding round : std::initializer_list<Rounding>{
                 std::floor, std::ceil, std::round, [](double t) { return std::floor(t * 1.2); },
                 [](double t) { return std::floor(t) + 0.5; }}) {
            Random random(2);
            std::vector<Event> events = uniformEvents(random, squareWindow(1), {0, 5}, 1000);
            std::ranges::for_each(events, [&](Event& event) { event.time = round(event.time); });
            const TimeLattice lattice(Pattern(events, squareWindow(1), {0, 5}));
            for (const double time : cellCentres({0, 5}, 60)) {
                QCOMPARE(lattice(time), round(time));
            }
        }
    }
};

STIPPLE_TEST(RanksTest)

} // namespace stipple::test::ranks_test

#include "ranks_test.moc"
