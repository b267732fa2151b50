// The first answer in the window.

#include "app/gui/controls/scale_slider.h"
#include "app/gui/panes/counts_page.h"
#include "core/base/text.h"
#include "core/data/examples.h"
#include "tests/support/gui.h"
#include "tests/support/scenarios.h"
#include "views/events/map_view.h"
#include "views/results/counts_view.h"
#include "views/results/heat_map_view.h"

#include <QCheckBox>
#include <QLabel>
#include <QPushButton>
#include <QTableView>

namespace stipple::test::overview_test {

class OverviewTest : public QObject {
    Q_OBJECT

private:
    Document& document() { return window_->document(); }
    QString text(const char* label) { return child<QLabel>(*window_, label).text(); }
    QLineEdit& box(const char* control) { return child<QLineEdit>(child<QWidget>(*window_, control)); }
    std::string used(const char* setting) { return document().outcome()->settings.at(setting); }
    void pick(const char* list, const QString& item) {
        choose(child<QComboBox>(*window_, list), item);
        QVERIFY(settle(*window_));
    }

    std::unique_ptr<MainWindow> window_;

private slots:
    void init() {
        window_ = openWindow();
        const QString file =
            scratchFile("crimes.csv", datedCsv(cityCrimes(1, 1000, {80, 0.2, 7})->pattern()));
        document().open({{file.toStdString()}, {}, {{"length-unit", "km"}}});
        QVERIFY(settle(*window_));
    }

    void cleanup() { window_.reset(); }

    void aFileOpensOnItsAnswer() {
        VERIFY_MENTIONS(text("headline"), "Events within 200 m and 7 days of each other are");

        QVERIFY(used("band") == "permutation" && used("scale") == "0.2,7" &&
                box("scale in space").text() == "200");
        QVERIFY(text("asked") == "Do place and time interact?" &&
                child<QComboBox>(*window_, "question").currentData() == "permute-times");
        QVERIFY(!window_->isWindowModified() && window_->width() == 1366 && window_->height() == 768);

        document().open(exampleNamed("imd-rhineland").source);
        QVERIFY(settle(*window_));
        QVERIFY(document().settings().empty() && !child<QLabel>(*window_, "headline").isVisible());
    }

    void allFollowsOneScaleAndOneNull() {
        document().setSetting("space-bandwidth", "0.05");
        type(box("scale in space"), "500");
        QVERIFY(settle(*window_));
        QVERIFY(used("scale") == "0.5,7" && used("space-bandwidth") == "0.25");
        QTest::keyClick(&child<ScaleSlider>(child<QWidget>(*window_, "scale in time")), Qt::Key_PageUp);
        analyse(*window_, "knox");
        QVERIFY(settle(*window_));
        QVERIFY(used("r") == "0.5" && parseNumber(used("t")) > 7.0);

        // The multiscale test has no scale of its own, and the pattern's must outlast it and the project.
        type(box("scale in time"), "4");
        analyse(*window_, "multiscale");
        QVERIFY(settle(*window_));
        const std::filesystem::path path = expanded("{scratch}/scale.stipple").toStdString();
        saveProject(document().project(), path);
        window_ = openWindow();
        window_->projectFile().open({path});
        QVERIFY(settle(*window_));
        pick("colour", "local-test");
        const Settings& local = window_->workspace().colouring.finding().outcome->settings;
        QVERIFY(local.at("scale") == "0.5,4" && local.at("null") == "permute-times");

        pick("colour", "local-knox");
        click(child<QToolButton>(*window_, "automatic scale"));
        QVERIFY(settle(*window_));
        VERIFY_MENTIONS(text("local reading"), "within 200 m and 7 days");
    }

    void aCellListsItsPairsAndDrawsThem() {
        showTab(*window_, "map page");
        analyse(*window_, "near-repeat");
        QVERIFY(settle(*window_));
        const auto redOnMap = [&] { return countPixels(shown<MapView>(*window_).grab().toImage(), isRed); };
        const int before = redOnMap();
        auto& counts = shown<CountsView>(*window_);
        QTest::mouseClick(&counts, Qt::LeftButton, {}, counts.centreOf(0).toPoint());
        QVERIFY(eventually([&] { return !document().busy() && !window_->workspace().spotlight.busy(); }));
        const double pairs = document().outcome()->values().find("observed")->values(0, 0);
        QCOMPARE(double(child<QTableView>(*window_, "pairs").model()->rowCount()), pairs);
        QCOMPARE(child<QTableView>(*window_, "pairs").model()->headerData(3, Qt::Horizontal), "delay (days)");
        VERIFY_AT_MOST(before + 10 * pairs, redOnMap());

        child<CountsPage>(*window_).save(false, expanded("{scratch}/pairs.csv").toStdString());
        QVERIFY(settle(*window_));
        const auto written = columnsOf(contentOf("{scratch}/pairs.csv"));
        QVERIFY(double(written.at("first").size()) == pairs && rangeOf(written.at("distance")).high <= 0.2);
    }

    void theRatioAndLogarithmicAxesAreOnOffer() {
        showTab(*window_, "heat map");
        pick("layer", "ratio");
        auto& map = shown<HeatMapView>(*window_);
        const auto cellInTheMiddle = [&] {
            return map.indexAt(map.rect().center()).value() /
                   document().outcome()->values().estimate().columns();
        };
        const std::size_t linear = cellInTheMiddle();
        QTest::mouseClick(&child<QCheckBox>(*window_, "log axes"), Qt::LeftButton, {}, {8, 10});
        QVERIFY(2 * cellInTheMiddle() < linear);
        movePointer(map, map.rect().center());
        VERIFY_MENTIONS(map.readout(), "95% band for no interaction: 0");

        click(child<QPushButton>(*window_, "overview details"));
        QVERIFY(settle(*window_));
        QCOMPARE(child<QTabWidget>(*window_, "results").currentWidget()->objectName(), "answers");
        VERIFY_MENTIONS(text("reading"), "The places are uneven");
    }

    void aLargePatternDoesNotWaitForItsScale() {
        QString first = "unknown";
        connect(&document(), &Document::datasetChanged, this, [&] { first = asQString(document().scale()); });
        document().open({{scratchFile("many.csv", datedCsv(cityCrimes(1, 60'000, {6000, 0.05, 4})->pattern()))
                              .toStdString()}});
        QVERIFY(eventually([&] { return document().count() == 2; }) && settle(*window_));
        window_->document().disconnect(this);
        QVERIFY(first.isEmpty() && document().scale() == "auto");
        const SliderScales& suggested = window_->workspace().overview.finding().hints.scales;
        QCOMPARE(used("scale"), exactText(suggested.at("r").used) + "," + exactText(suggested.at("t").used));
    }
};

STIPPLE_TEST(OverviewTest)

} // namespace stipple::test::overview_test

#include "overview_test.moc"
