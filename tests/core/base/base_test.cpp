#include "core/base/grid.h"
#include "core/base/memo.h"
#include "core/base/parallel.h"
#include "core/base/summaries.h"
#include "core/base/time_left.h"
#include "tests/support/checks.h"

namespace stipple::test::base_test {

class BaseTest : public QObject {
    Q_OBJECT

private slots:
    void aMemoNeverTakesOneTypeForAnother() {
        const Memo memo(2);
        QCOMPARE(*memo.get("key", [] { return 7; }), 7);
        QCOMPARE(*memo.get("key", [] { return std::string("seven"); }), "seven");
        QCOMPARE(*memo.get("key", [] { return 8; }), 7);
        memo.get("other", [] { return 0.5; }); // takes the place of the text, which was used longest ago
        QCOMPARE(*memo.get("key", [] { return std::string("eight"); }), "eight");
    }

    // As R's quantile(c(1, 2, 4, 8), c(0, 0.25, 0.5, 1)) gives them.
    void quantilesInterpolateAndPassOverGaps() {
        const std::vector<double> values{8, undefined, 1, 4, 2};
        QCOMPARE(quantileOf(values, 0), 1.0);
        QCOMPARE(quantileOf(values, 0.25), 1.75);
        QCOMPARE(medianOf(values), 3.0);
        QCOMPARE(quantileOf(values, 1), 8.0);
        QVERIFY(std::isnan(medianOf(std::vector{undefined})));
    }

    void theTimeLeftFollowsThePaceOfItsStage() {
        const auto at = [](int seconds) {
            return TimeLeft::Clock::time_point(std::chrono::seconds(seconds));
        };
        TimeLeft left;
        left.report("Fitting", 0, at(0));
        QVERIFY(left.text().empty());
        left.report("Fitting", 0.2, at(10));
        QVERIFY(left.text() == "about 40 s left" && left.warning().empty());
        left.report("Simulating", 0, at(20));
        left.report("Simulating", 0.01, at(32));
        VERIFY_MENTIONS(left.warning(),
                        "about 20 minutes. The time is proportional to the number of simulations");
        QVERIFY(left.warning().empty());
    }

    void aLimitOnThreadsHoldsForItsWorkAlone() {
        const std::size_t all = threadCount();
        std::size_t within = 0;
        withThreads(1, [&] { within = threadCount(); });
        QCOMPARE(within, 1U);
        QCOMPARE(threadCount(), all);
    }
};

STIPPLE_TEST(BaseTest)

} // namespace stipple::test::base_test

#include "base_test.moc"
