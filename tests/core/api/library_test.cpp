#include "core/api/stipple.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

namespace stipple::test::library_test {

class LibraryTest : public QObject {
    Q_OBJECT

private slots:
    void givesTheNumbersOfTheCommandLine() {
        const auto cases = stipple::PointPattern::fromExample("imd-rhineland");
        const stipple::Answer answer = cases.envelope("k", {{"r", "5,10"}, {"simulations", "19"}});
        const auto expected = columnsOf(
            runCli({"envelope", "k", "--example", "imd-rhineland", "--r", "5,10", "--simulations", "19"})
                .out);
        QVERIFY(answer.columns.at("estimate") == expected.at("estimate") &&
                answer.columns.at("upper") == expected.at("upper"));
        QCOMPARE(cases.simulate("poisson", {{"count", "50"}}).events().figures.at("events"), 50.0);
    }

    void takesCoordinatesAndRefusesClearly() {
        const auto three = stipple::PointPattern::fromCoordinates({1, 2, 8}, {1, 1, 8}, {1, 2, 3},
                                                                  {{"window-box", "0,0,10,10"}});
        QCOMPARE(three.estimate("knox", {{"r", "1"}, {"t", "1"}}).figures.at("statistic"), 1.0);
        QVERIFY_THROWS_EXCEPTION(stipple::Failure, three.estimate("k", {{"colour", "red"}}));
        QVERIFY_THROWS_EXCEPTION(stipple::Failure, stipple::PointPattern::fromFile("no such file"));
    }
};

STIPPLE_TEST(LibraryTest)

} // namespace stipple::test::library_test

#include "library_test.moc"
