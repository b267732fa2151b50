#include "core/estimators/null_integrals.h"
#include "core/geometry/circle_shares.h"
#include "core/geometry/window_integrals.h"
#include "tests/support/checks.h"
#include "tests/support/definitions.h"
#include "tests/support/random_patterns.h"

#include <numbers>

namespace stipple::test::window_tables_test {
using std::numbers::pi;

namespace {

Ring circle(Point centre, int vertices) {
    Ring ring;
    for (int k = 0; k < vertices; ++k) {
        ring.push_back(centre + Point{std::cos(2 * pi * k / vertices), std::sin(2 * pi * k / vertices)});
    }
    return ring;
}

/// The area that a unit disc shares with a disc of radius r whose centre is s away.
double lens(double r, double s) {
    if (s <= 1 - r) {
        return pi * r * r;
    }
    const double a = std::acos((s * s + r * r - 1) / (2 * s * r));
    const double b = std::acos((s * s + 1 - r * r) / (2 * s));
    return r * r * (a - std::sin(2 * a) / 2) + b - std::sin(2 * b) / 2;
}

} // namespace

class WindowTablesTest : public QObject {
    Q_OBJECT

private slots:
    void setCovarianceOfARectangle() {
        const SetCovariance overlap(Window(Box{{5e6, 5e6 + 7}, {-3, 0}}));
        for (const double r : evenLags(0, 3, 31)) {
            VERIFY_CLOSE(overlap(r), 21 - 20 * r / pi + r * r / pi, 1e-5);
        }
        QCOMPARE(overlap(7.7), 0.0);
    }

    void setCovarianceOfDistantDiscs() {
        const SetCovariance overlap(windowOfRings({circle({0, 0}, 2000), circle({300, 100}, 2000)}));
        for (const double r : evenLags(0.01, 1.5, 20)) {
            VERIFY_CLOSE(overlap(r), 2 * lens(1, r), 5e-5);
        }
        QCOMPARE(overlap(100), 0.0);
    }

    /// Every pair of points is at some distance, so ∫ 2πr·γ̄(r) dr is the area squared.
    void setCovarianceCountsAllPairs() {
        Random random(3);
        for (int trial = 0; trial < 5; ++trial) {
            const Window window = randomWindow(random);
            const SetCovariance overlap(window);
            double integral = 0;
            for (const double r : evenLags(0, window.diameter(), 10'001)) {
                integral += 2 * pi * r * overlap(r) * window.diameter() / 10'000;
            }
            VERIFY_CLOSE(integral, window.area() * window.area(), 1e-4);
        }
    }

    /// In a disc and with a box kernel, m(x) is a difference of two lenses.
    void spaceIntegralsOfADisc_data() {
        QTest::addColumn<int>("vertices");
        QTest::newRow("plain") << 720;
        QTest::newRow("detailed enough to be thinned") << 30'000;
    }

    void spaceIntegralsOfADisc() {
        QFETCH(int, vertices);
        const Window disc = windowOfRings({circle({0, 0}, vertices)});
        const SetCovariance overlap(disc);
        const CircleCovariance circles(disc);
        for (const double r : {0.02, 0.1, 0.3, 0.6}) {
            const double h = r / 3;
            double mean = 0;
            double square = 0;
            constexpr int steps = 20'000;
            for (const double s : evenLags(0.5 / steps, 1 - 0.5 / steps, steps)) {
                const double m = (lens(r + h, s) - lens(r - h, s)) / (2 * h);
                mean += m * 2 * s / steps;
                square += m * m * 2 * s / steps;
            }
            const NullIntegrals found = spaceIntegrals({Kernel::box(h), {r}}, overlap, circles).front();
            VERIFY_CLOSE(found.s0, pi * mean, 1e-4);
            VERIFY_CLOSE(found.s2, pi * mean / (2 * h), 1e-4);
            VERIFY_CLOSE(found.variation, square / (mean * mean) - 1, 0.01);
        }
    }

    /// With a box, m is 2 in the middle of the period, 1 near its ends, and a ramp between.
    void timeIntegralsOfABox() {
        const double duration = 10;
        const double t = 2;
        const double h = 0.5;
        const NullIntegrals found = timeIntegrals({Kernel::box(h), {t}}, duration).front();
        const double s0 = 2 * (duration - t);
        const double s1 = 2 * (t - h) + 2 * (2 * h * 7 / 3) + 4 * (duration - 2 * (t + h));
        QCOMPARE(found.s0, s0);
        QCOMPARE(found.s2, s0 / (2 * h));
        VERIFY_CLOSE(found.variation, s1 * duration / (s0 * s0) - 1, 1e-12);
    }

    void circleSharesAgreeWithSortedArcs() {
        Random random(7);
        for (int trial = 0; trial < 40; ++trial) {
            const Window window = randomWindow(random);
            CircleShares shares(window, 12);
            std::vector<Point> centres = placesOf(uniformEvents(random, window, {0, 1}, 5));
            centres.push_back(window.parts().back().outer.front());
            for (const Point centre : centres) {
                shares.centreOn(centre);
                const std::span<const double> atNodes = shares.atNodes();
                for (std::size_t k = 1; k < atNodes.size(); ++k) {
                    const double radius = random.between(0, 12);
                    VERIFY_AT_MOST(std::abs(shares(radius) - circleShareByArcs(window, centre, radius)),
                                   1e-9);
                    VERIFY_AT_MOST(
                        std::abs(atNodes[k] - circleShareByArcs(window, centre, shares.nodes()[k])), 1e-9);
                }
            }
        }
    }

    /// A frame is one box less another, so its overlap is a sum of four overlaps of boxes.
    void shiftOverlapOfAFrame() {
        const Box outer{{0, 10}, {0, 6}};
        const Box hole{{2, 5}, {1, 3}};
        const ShiftOverlap overlap(
            windowOfRings({Window(outer).parts()[0].outer, Window(hole).parts()[0].outer}));
        Random random(8);
        for (int trial = 0; trial < 500; ++trial) {
            const Point v{random.between(-3, 3), random.between(-3, 3)};
            const auto shared = [&](const Box& a, const Box& b) {
                return std::max(std::min(a.x.high, b.x.high + v.x) - std::max(a.x.low, b.x.low + v.x), 0.0) *
                       std::max(std::min(a.y.high, b.y.high + v.y) - std::max(a.y.low, b.y.low + v.y), 0.0);
            };
            VERIFY_CLOSE(
                overlap(v, std::hypot(v.x, v.y)),
                shared(outer, outer) - shared(outer, hole) - shared(hole, outer) + shared(hole, hole), 2e-3);
        }
    }

    void erodedAreaOfAFrameAndAnIsland() {
        const ErodedArea eroded(windowOfRings(
            {{{0, 0}, {10, 0}, {10, 8}, {0, 8}}, {{4, 3}, {6, 3}, {6, 5}, {4, 5}}, circle({20, 30}, 2000)}));
        for (const double r : {0.0, 0.01, 0.3, 0.77, 1.4}) {
            const double island = pi * std::pow(std::max(1 - r, 0.0), 2);
            VERIFY_CLOSE(eroded(r), (10 - 2 * r) * (8 - 2 * r) - (4 + 8 * r + pi * r * r) + island, 2e-4);
        }
        QCOMPARE(eroded(3), 0.0);
    }

    void placeVarianceOfADiscAndABox() {
        VERIFY_CLOSE(placeVariance(windowOfRings({circle({5e6, 7}, 2000)})), 0.5, 1e-5);
        VERIFY_CLOSE(placeVariance(Window(Box{{1, 4}, {2, 8}})), (9 + 36) / 12.0, 1e-12);
    }
};

STIPPLE_TEST(WindowTablesTest)

} // namespace stipple::test::window_tables_test

#include "window_tables_test.moc"
