#include "app/gui/state/previewing.h"
#include "core/analysis/outcome.h"
#include "tests/support/checks.h"

namespace stipple::test::previewing_test {

class PreviewingTest : public QObject {
    Q_OBJECT

private slots:
    void aFastHandWaitsForThePreviewUnderWay() {
        Previewing previewing;
        QVERIFY(!previewing.holdsBack({"r", "1"}));
        previewing.asked(true);
        QVERIFY(previewing.holdsBack({"r", "2"}) && previewing.holdsBack({"r", "3"}));
        QCOMPARE(previewing.answered({.parts = {}, .preview = true}), Previewing::Next::AwaitRest);
        QCOMPARE(previewing.takeHeld()->value, "3");
        QVERIFY(!previewing.takeHeld());
    }

    void aTypedValueOvertakesOnlyItsOwnDrag() {
        Previewing previewing;
        previewing.asked(true);
        previewing.holdsBack({"r", "2"});
        previewing.dropHeld("t");
        QVERIFY(Previewing(previewing).takeHeld());
        previewing.dropHeld("r");
        QVERIFY(!previewing.takeHeld());
    }

    void guidanceStartsOnceWhileRefiningAndAgainWhenExact() {
        Previewing previewing;
        previewing.asked(false);
        QVERIFY(!previewing.holdsBack({"r", "1"}));
        int prepared = 0;
        for (int preview = 0; preview < 30; ++preview) {
            prepared += previewing.answered({.parts = {}, .preview = true, .samplingError = 0.1}) ==
                                Previewing::Next::PrepareGuidance
                            ? 1
                            : 0;
            QCOMPARE(previewing.phase(), Previewing::Phase::Refining);
        }
        QCOMPARE(prepared, 1);
        QCOMPARE(previewing.answered({}), Previewing::Next::PrepareGuidance);
        QCOMPARE(previewing.phase(), Previewing::Phase::Answered);
    }

    void aFailureIsStaleUntilTheNextRequest() {
        Previewing previewing;
        previewing.asked(true);
        previewing.failed();
        QVERIFY(previewing.phase() == Previewing::Phase::Stale && !previewing.holdsBack({"r", "1"}));
        previewing.asked(false);
        QCOMPARE(previewing.phase(), Previewing::Phase::Computing);
    }
};

STIPPLE_TEST(PreviewingTest)

} // namespace stipple::test::previewing_test

#include "previewing_test.moc"
