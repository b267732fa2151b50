// Files that other programs wrote: R, spreadsheet libraries and compressors.

#include "core/data/dropped_files.h"
#include "core/data/pattern_cache.h"
#include "core/io/archive.h"
#include "core/io/gis/raster.h"
#include "tests/support/checks.h"
#include "tests/support/estimates.h"
#include "tests/support/files.h"
#include "tests/support/loading.h"
#include "tests/support/writings.h"

#include <QDir>
#include <QTcpServer>

#include <gdal_priv.h>
#include <sys/inotify.h>
#include <unistd.h>

namespace stipple::test::containers_test {

namespace {

QString sample(const QString& name) {
    return expanded("{data}/formats/" + name);
}

/// Single quotes for double, since moc cannot read raw strings.
QByteArray json(QByteArray text) {
    return text.replace('\'', '"');
}

/// The pattern once for each event, with its longitude, latitude and time.
QByteArray eachEvent(const QString& pattern) {
    QString text;
    for (const QString& line :
         QString(contentOf(sample("events.csv"))).remove('"').split('\n', Qt::SkipEmptyParts).mid(1)) {
        const QStringList cells = line.split(',');
        text += pattern.arg(cells[0], cells[1], cells[2]);
    }
    return text.toUtf8();
}

} // namespace

class ContainersTest : public QObject {
    Q_OBJECT

private slots:
    void eventsAreTheSameInEveryContainer_data() {
        QTest::addColumn<QString>("path");
        for (const QString& name :
             QDir(sample("")).entryList({"events.csv.*", "frame*", "*-points.rds", "*.RData", "*.xls*"})) {
            QTest::newRow(qPrintable(name)) << sample(name);
        }
        const QByteArray text = contentOf(sample("events.csv"));
        QTest::newRow("gzip, in two parts") << scratchFile(
            "a.csv.gz", QByteArray::fromStdString(gzipped(text.left(700)) + gzipped(text.mid(700))));
        for (const char* name : {"xlwt.xls", "openpyxl.xlsx", "frame.rds"}) {
            QTest::addRow("%s in a zip", name) << scratchFile(
                name + QString(".zip"),
                QByteArray::fromStdString(zipped({{name, contentOf(sample(name)).toStdString()}})));
        }
        QTest::newRow("GPX") << scratchFile(
            "a.gpx", "<gpx version='1.1' creator='x'>" +
                         eachEvent("<wpt lon='%1' lat='%2'><time>%3Z</time></wpt>") + "</gpx>");
        QTest::newRow("a GPX track") << scratchFile(
            "b.gpx", "<gpx version='1.1' creator='x'><trk><trkseg>" +
                         eachEvent("<trkpt lon='%1' lat='%2'><time>%3Z</time></trkpt>") +
                         "</trkseg></trk></gpx>");
        QTest::newRow("TopoJSON") << scratchFile(
            "a.json",
            json("{'type':'Topology','arcs':[],'objects':{'a':{'type':'GeometryCollection','geometries':[" +
                 eachEvent("{'type':'Point','coordinates':[%1,%2],'properties':{'time':'%3'}},").chopped(1) +
                 "]}}}"));
        // The preferred origin is not the first, and picks have times too.
        QTest::newRow("QuakeML") << scratchFile(
            "a.xml",
            "<?xml version='1.0'?><q:quakeml xmlns:q='q'><eventParameters>" +
                eachEvent("<event><pick><time><value>2000-01-01T00:00:00</value></time></pick><origin "
                          "publicID='a'><time><value>2000-01-01T00:00:00</value></time><latitude><value>1</"
                          "value></latitude>"
                          "<longitude><value>2</value></longitude></origin><origin "
                          "publicID='b'><longitude><value>%1</value><uncertainty>9</uncertainty></"
                          "longitude><latitude><value>%2</value></latitude>"
                          "<time><value>%3</value></time></origin><preferredOriginID>b</preferredOriginID></"
                          "event>") +
                "</eventParameters></q:quakeml>");
    }

    void eventsAreTheSameInEveryContainer() {
        QFETCH(QString, path);
        const Dataset plain = loadFile(sample("events.csv"));
        const Dataset other = loadFile(path);
        QVERIFY(!other.hasQuestion() && other.georeference);
        QCOMPARE(timesOf(other.pattern().events()), timesOf(plain.pattern().events()));
        for (std::size_t k = 0; k < 30; ++k) {
            const Point apart = other.pattern().events()[k].place - plain.pattern().events()[k].place;
            VERIFY_AT_MOST(std::hypot(apart.x, apart.y), 1e-6);
            for (const char* name : {"town", "confirmed"}) {
                if (const std::optional<std::size_t> column = other.source.table->findColumn(name)) {
                    QCOMPARE(other.source.table->columns[*column][k],
                             plain.source.table->columns[*plain.source.table->findColumn(name)][k]);
                }
            }
        }
    }

    void whatIsCutShortIsRefused() {
        for (const QString name :
             {"events.csv.bz2", "events.csv.xz", "events.csv.zst", "frame.rds", "frame-native.rds",
              "frame-ascii.rds", "xlwt.xls", "../small-files/quakeml.xml"}) {
            const QByteArray whole = contentOf(sample(name));
            VERIFY_MENTIONS(
                refusalOf([&] { loadFile(scratchFile("cut", whole.left(whole.size() * 3 / 4))); }),
                "cut short");
        }
        QByteArray altered = QByteArray::fromStdString(gzipped(contentOf(sample("events.csv"))));
        altered[altered.size() - 6] = char(~altered[altered.size() - 6]);
        VERIFY_MENTIONS(refusalOf([&] { loadFile(scratchFile("altered.gz", altered)); }), "damaged");
    }

    void windowsComeFromRAndFromTracks() {
        const auto area = [](const QString& events, const QString& window, const Settings& settings = {}) {
            return loadFile(sample(events), settings, window).pattern().area();
        };
        const double whole = area("events.csv", "", {{"window-box", "6,50,7,51"}});
        const QString track = scratchFile(
            "walk.gpx", "<gpx version='1.1' creator='x'><trk><trkseg><trkpt lon='6' lat='50'/><trkpt lon='7' "
                        "lat='50'/><trkpt lon='7' lat='51'/>"
                        "<trkpt lon='6' lat='51'/><trkpt lon='6' lat='50'/></trkseg></trk></gpx>");
        for (const QString& window : {sample("sf-polygons.rds"), sample("sp-polygons.rds"), track}) {
            VERIFY_CLOSE(area("events.csv", window), whole, 1e-5);
            QVERIFY(sortDroppedFiles({{window.toStdString()}}).window.has_value());
        }
        VERIFY_CLOSE(area("workspace.RData", sample("workspace.RData")), whole, 1e-5);
        VERIFY_CLOSE(area("events.csv", sample("sf-polygons.rds"), {{"window-features", "East"}}), whole / 2,
                     1e-5);
        VERIFY_CLOSE(area("stpp.rda", sample("owin.rds")), 1 - 1.0 / 32, 1e-12);
        VERIFY_CLOSE(area("stpp.rda", sample("owin-mask.rds")), 0.9, 1e-12);
    }

    void patternsOfRBringTheirWindowAndPeriod() {
        const Dataset marked = loadFile(sample("ppp.rds"));
        const Dataset simulated = loadFile(sample("stpp.rda"));
        VERIFY_CLOSE(marked.pattern().area(), 1 - 1.0 / 32, 1e-12);
        QVERIFY(simulated.pattern().area() == 2 && simulated.pattern().period() == (Interval{0, 10}));
        QVERIFY(marked.pattern().events().size() == 30 &&
                std::ranges::equal(marked.pattern().events(), simulated.pattern().events()));
        QCOMPARE(loadFile(sample("ppp.rds"), {{"window-box", "0,0,3,1"}}).pattern().area(), 3.0);
        QVERIFY(sortDroppedFiles({{sample("ppp.rds").toStdString()}}).events.has_value());
    }

    void nothingInAWorkspaceIsEvaluated() {
        QVERIFY(QDir::setCurrent(expanded("{scratch}")));
        QCOMPARE(loadFile(sample("workspace.RData")).source.table->sheet, "cases");
        QCOMPARE(loadFile(sample("workspace.RData"), {{"sheet", "model$model"}}).usable, 30U);
        VERIFY_MENTIONS(refusalOf([] {
                            loadFile(sample("workspace.RData"), {{"sheet", "summarise"}});
                        }),
                        "Choose from \"border\", \"cases\"");
        QVERIFY(!QFile::exists("evaluated"));
    }

    void theLimitsHoldAfterUnpacking() {
        const auto refusal = [](const std::string& bytes) {
            return refusalOf([&] { loadFile(scratchFile("bomb", QByteArray::fromStdString(bytes))); });
        };
        VERIFY_MENTIONS(
            refusal(
                QByteArray::fromStdString(gzipped(QByteArray(1 << 20, '\n'))).repeated(1000).toStdString()),
            "more than 1 GB");
        VERIFY_MENTIONS(refusal(gzipped("1,2,3\n" + QByteArray(2'000'000, '7'))), "line 2 is longer than");
        std::string layered = "x,y\n1,2\n";
        for (int k = 0; k < 4; ++k) {
            layered = k % 2 == 0 ? gzipped(QByteArray::fromStdString(layered)) : zipped({{"a.csv", layered}});
        }
        VERIFY_MENTIONS(refusal(layered), "more than three archives");
        const std::string header = "A\n3\n262658\n197888\n5\nUTF-8\n";
        VERIFY_MENTIONS(refusal(header + "14\n2000000000\n1\n"), "cut short");
        VERIFY_MENTIONS(refusal(header + QByteArray("19\n1\n").repeated(2000).toStdString()),
                        "more than 1,000 levels");
        const QByteArray arcs = json("{'type':'Topology','arcs':[[" + QByteArray("[1,1],").repeated(2000) +
                                     "[0,0]]],'objects':{'a':{'type':'Polygon','arcs':[[" +
                                     QByteArray("0,").repeated(2000) + "-1]]}}}");
        VERIFY_MENTIONS(refusal(arcs.toStdString()), "more than 2,000,000 vertices");
        VERIFY_MENTIONS(
            refusal("<?xml version='1.0'?><!DOCTYPE q [<!ENTITY a SYSTEM 'a.csv'>]><quakeml>&a;</quakeml>"),
            "declares XML entities");
    }

    void formatsThatAreNotReadAreNamed_data() {
        QTest::addColumn<QByteArray>("start");
        QTest::addColumn<QString>("cure");
        const auto row = [](const char* name, const QByteArray& start, const char* cure) {
            QTest::newRow(name) << start + QByteArray(start.endsWith('>') || start.endsWith(']') ||
                                                              start.endsWith('}')
                                                          ? 0
                                                          : 300,
                                                      '\0')
                                << cure;
        };
        row("Parquet", "PAR1", "read_parquet");
        row("Feather", "ARROW1", "read_feather");
        row("netCDF", "\x89HDF\r\n", "xarray");
        row("Stata", "<stata_dta>", "export delimited");
        row("FlatGeobuf", "fgb\3fgb", "ogr2ogr");
        row("SQLite", "SQLite format 3", "as CSV");
        row("7-Zip", "7z\xBC\xAF'\x1C", "Unpack");
        row("web page", "<!DOCTYPE html><html>", "download");
        row("GML", "<?xml version='1.0'?><a xmlns:gml='http://www.opengis.net/gml'>", "ogr2ogr");
        row("JSON records", json("[{'lat':1,'lon':2}]"), "read_json");
        row("JSON other than", json("{'results':[{'lat':1,'lon':2}]}"), "as CSV");
        QTest::newRow("Word") << QByteArray::fromStdString(zipped({{"word/document.xml", "<a/>"}}))
                              << ".xlsx";
        QTest::newRow("tar") << QByteArray::fromStdString(
                                    gzipped(QByteArray("a.csv").leftJustified(257, '\0') + "ustar" +
                                            QByteArray(500, '\0')))
                             << "Unpack";
    }

    void formatsThatAreNotReadAreNamed() {
        QFETCH(QByteArray, start);
        QFETCH(QString, cure);
        const QString refusal = refusalOf([&] { loadFile(scratchFile("data", start)); });
        VERIFY_MENTIONS(refusal, QTest::currentDataTag());
        VERIFY_MENTIONS(refusal, cure);
        QVERIFY(!refusal.contains("damaged"));
    }

    void ordinaryFilesAreNotTakenForThoseFormats() {
        QCOMPARE(
            loadText("PAR1," + contentOf(sample("events.csv")).replace("\n", "\n7,").chopped(2).toStdString())
                .usable,
            30U);
        const QByteArray features =
            eachEvent("{'type':'Feature','properties':{'topology':'Topology','arcs':[1],'time':'%3'},'"
                      "geometry':{'type':'Point','coordinates':[%1,%2]}},");
        QCOMPARE(loadFile(scratchFile("a.json", json("{'type':'FeatureCollection','features':[" +
                                                     features.chopped(1) + "]}")))
                     .usable,
                 30U);
    }

    /// The side files point to a file that this test watches, and to a server that it runs on the loopback
    /// address.
    void aRastersSideFilesReachNothingElse() {
        GDALAllRegister(); // as a program that hosts the library may
        CPLSetConfigOption("GDAL_HTTP_TIMEOUT", "2");
        QTcpServer server;
        QVERIFY(server.listen(QHostAddress::LocalHost));
        const QByteArray tiff = contentOf("{data}/small-files/ones-alpha.tif");
        const QByteArray other = scratchFile("other.tif", tiff).toUtf8();
        const int watch = inotify_init1(IN_NONBLOCK);
        QVERIFY(inotify_add_watch(watch, other.constData(), IN_OPEN) >= 0);
        const auto wasOpened = [&] {
            std::array<char, 4096> events{};
            return read(watch, events.data(), events.size()) > 0;
        };
        const QByteArray url = "http://127.0.0.1:" + QByteArray::number(server.serverPort()) + "/a.tif";
        for (const QByteArray& target : {other, url, QByteArray("/vsicurl/" + url)}) {
            for (const QString name : {"side.asc", "side.tif"}) {
                const QString path = scratchFile(
                    name, name == "side.tif"
                              ? tiff
                              : "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 5\n1 1\n1 1\n");
                scratchFile("side.prj", target);
                scratchFile(name + ".aux.xml",
                            "<PAMDataset><SRS>" + target +
                                "</SRS><Metadata domain='OVERVIEWS'><MDI key='OVERVIEW_FILE'>" + target +
                                "</MDI></Metadata></PAMDataset>");
                for (const char* ending : {".msk", ".ovr"}) {
                    scratchFile(name + ending,
                                "<VRTDataset rasterXSize='2' rasterYSize='2'><Metadata><MDI "
                                "key='INTERNAL_MASK_FLAGS_1'>2</MDI></Metadata><VRTRasterBand "
                                "dataType='Byte' band='1'>"
                                "<SimpleSource><SourceFilename>" +
                                    target + "</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>");
                }
                QCOMPARE(Raster({path.toStdString()}).at({0.5, 0.5}, 0), 1.0);
                QVERIFY2(!wasOpened() && !server.waitForNewConnection(0), target);
            }
        }
        // The watch does notice.
        QVERIFY(Raster({other.toStdString()}).bands() == 1 && wasOpened());
        close(watch);
    }
};

STIPPLE_TEST(ContainersTest)

} // namespace stipple::test::containers_test

#include "containers_test.moc"
