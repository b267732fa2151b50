// Fitted models in the real window.

#include "app/gui/panes/events_pane.h"
#include "app/gui/project/report_writer.h"
#include "core/data/examples.h"
#include "tests/support/fitting.h"
#include "tests/support/gui.h"
#include "tests/support/user.h"

#include <QLabel>
#include <QPainter>

namespace stipple::test::fits_test {
namespace {

/// Earthquakes in degrees, with dates and magnitudes to a tenth.
QString catalogueFile() {
    const Dataset quakes = simulatedWithHole("etas",
                                             {{"intensity", "0.05"},
                                              {"productivity", "0.25"},
                                              {"alpha", "1.4"},
                                              {"c", "0.02"},
                                              {"p", "1.4"},
                                              {"d", "0.004"},
                                              {"q", "2.2"}},
                                             1);
    QString text = "time,latitude,longitude,mag\n";
    for (const Event& event : quakes.pattern().events()) {
        text +=
            QString("%1,%2,%3,%4\n")
                .arg(QDateTime({2020, 1, 1}, {0, 0}, Qt::UTC)
                         .addSecs(qint64(event.time * 864'000))
                         .toString(Qt::ISODate))
                .arg(41 + event.place.y / 5, 0, 'f', 5)
                .arg(13 + event.place.x / 4, 0, 'f', 5)
                .arg(std::floor(10 * std::stod(std::string(quakes.source.table->columns.back()[event.row]))) /
                     10);
    }
    return scratchFile("catalogue.csv", text.toUtf8());
}

} // namespace

class FitsTest : public QObject {
    Q_OBJECT

private:
    Document& document() { return window_->document(); }
    QString text(const char* label) { return child<QLabel>(*window_, label).text(); }
    const Highlight& highlight() { return *window_->workspace().spotlight.highlight(); }
    const ModelFit& fit() { return *document().outcome()->find<ModelFit>(); }

    void add(const char* method) {
        analyse(*window_, method);
        QVERIFY(settleFully(*window_));
    }

    std::unique_ptr<MainWindow> window_;

private slots:
    void init() { window_ = openWindow(); }
    void cleanup() { window_.reset(); }

    void fromACatalogueToADeclusteredFile() {
        openByMouse(*window_, catalogueFile());
        add("fit-etas");
        VERIFY_MENTIONS(text("reading"), "earthquakes of magnitude 3 or more are aftershocks");
        QVERIFY(child<QWidget>(*window_, "coefficients").isVisible());
        const EventColumns families = *document().outcome()->find<EventColumns>();
        QCOMPARE(window_->workspace().colouring.style().attribute->name, "Chance of being background");
        QCOMPARE(highlight().pairs, families.links);

        const std::vector<double>& familyOf = families.columns[1].values;
        const std::uint32_t member = families.links.front().second;
        document().setSelection({member});
        QCOMPARE(highlight().caption,
                 QString("A family of %1 events").arg(std::ranges::count(familyOf, familyOf[member])));

        document().setSelection({});

        User user(*window_);
        user.willNameFile(expanded("{scratch}/kept.csv"));
        user.pickFromMenu("decluster", "To a File…");
        const auto kept = std::ranges::count(families.columns[2].values, 1);
        const QByteArray file = contentOf("{scratch}/kept.csv");
        QVERIFY(file.startsWith("longitude,latitude,t,mag\n") && file.count('\n') == kept + 1);
        VERIFY_CLOSE(double(kept), 0.05 * 100 * notchedWindow().area(), 0.15);

        user.pick("layer", "forecast");
        QVERIFY(shown<HeatMapView>(*window_).isVisible());
        saveAndReopen(window_);
        QCOMPARE(highlight().pairs, families.links);
        showTab(*window_, "fit");
        User(*window_).pickFromMenu("decluster", "As a New Pattern");
        QCOMPARE(std::ssize(document().dataset()->pattern().events()), kept);
        QVERIFY(highlight().pairs.empty());
    }

    void aFitsColoursStayOffTheMapsOfOtherFindings() {
        document().open(exampleNamed("imd-rhineland").source);
        QVERIFY(settleFully(*window_));
        const auto mapOfFirstCard = [&] {
            writeReport(window_->workspace(), "Cases", {sectionsOnOffer(window_->workspace()).front()},
                        child<EventsPane>(*window_).eventStyle(), scratch("first.html"));
            const QString html = settleFully(*window_) ? contentOf("{scratch}/first.html") : QByteArray();
            return QImage::fromData(
                QByteArray::fromBase64(html.section("base64,", 1).section('"', 0, 0).toLatin1()));
        };
        const QImage before = mapOfFirstCard();
        add("fit-hawkes");
        QVERIFY(child<EventsPane>(*window_).eventStyle().attribute != nullptr);
        QImage difference = mapOfFirstCard();
        QVERIFY(!before.isNull() && difference.size() == before.size());
        QPainter painter(&difference);
        painter.setCompositionMode(QPainter::CompositionMode_Difference);
        painter.drawImage(0, 0, before);
        painter.end();
        // The smoothing of lines differs by a level or two between drawings.
        QCOMPARE(countPixels(difference, [](const QColor& colour) { return colour.value() > 8; }), 0);
    }

    void termsAreTickedAndFitsCompared() {
        Source lightning = exampleNamed("clm-fires").source;
        lightning.set("keep", "cause=lightning");
        document().open(lightning);
        QVERIFY(settleFully(*window_));
        add("fit-poisson");
        QCOMPARE(fit().terms.size(), 3U);
        User user(*window_);
        user.press("covariate slope");
        QCOMPARE(fit().terms.back().name, "elevation");
        document().duplicateCard();
        user.press("season");
        VERIFY_MENTIONS(text("reading"), "with the season, and is highest around");
        VERIFY_MENTIONS(text("other fits"), "“Regression on covariates” is worse by");

        const QString towers = scratchFile("towers.csv", "x,y\n100,100\n300,250\n");
        user.willNameFile(towers);
        user.press("add covariate");
        QVERIFY(eventually([&] { return !document().busy() && fit().terms[2].name == "towers"; }));
        const double effect = fit().term("towers").estimate;
        user.pickFromMenu("more of fit", "Use as the Intensity of K");
        const double k = document().outcome()->values().estimate()(3, 3);

        // The project holds the covariate's file.
        window_->projectFile().saveAs(scratch("saved.stipple"));
        QVERIFY(settleFully(*window_) && QFile::remove(towers));
        window_ = openWindow();
        window_->projectFile().open({scratch("saved.stipple")});
        QVERIFY(settleFully(*window_));
        QCOMPARE(run(document().analysis()).outcome->values().estimate()(3, 3), k);
        document().chooseCard(document().pattern().chosen - 1);
        QCOMPARE(run(document().analysis()).outcome->find<ModelFit>()->term("towers").estimate, effect);
    }

    void aFitIsCheckedAndSimulated() {
        document().open(exampleNamed("imd-germany").source);
        QVERIFY(settleFully(*window_));
        add("fit-hawkes");
        const std::size_t card = document().pattern().chosen;
        document().envelopes().setSetting("simulations", "39");
        User user(*window_);
        user.press("check fit");
        VERIFY_MENTIONS(text("reading"), "the fitted model \"Hawkes\"");
        document().chooseCard(0);
        add("k-time");
        QVERIFY(
            child<QComboBox>(*window_, "question").findText("More than “Triggering (Hawkes)” explains?") >=
            0);
        document().chooseCard(card);
        user.press("simulate fit");
        QCOMPARE(document().dataset()->source.simulation->recipe.model->name, "hawkes");
        VERIFY_CLOSE(double(document().dataset()->pattern().events().size()), 636, 0.15);
    }
};

STIPPLE_TEST(FitsTest)

} // namespace stipple::test::fits_test

#include "fits_test.moc"
