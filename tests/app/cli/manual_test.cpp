// The manual's commands run, and its links lead somewhere.

#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <QDir>
#include <QRegularExpression>
#include <QStandardPaths>

namespace stipple::test::manual_test {

namespace {

QFileInfoList pages() {
    const QDir root(expanded("{data}/../.."));
    return QDir(root.filePath("docs")).entryInfoList({"*.md"}) << QFileInfo(root.filePath("README.md"));
}

QStringList capturesIn(const QString& text, const char* pattern) {
    QStringList found;
    for (const QRegularExpressionMatch& match :
         QRegularExpression(pattern, QRegularExpression::MultilineOption).globalMatch(text)) {
        found << match.captured(1);
    }
    return found;
}

/// Every indented line that starts with stipple-cli. One under mpirun runs without it, since long_runs_test
/// tries that.
QStringList commandsIn(const QString& page) {
    return capturesIn(QString(contentOf(page)).remove("\\\n"),
                      R"(^ {4,}(?:mpirun .*?)?(?:build/bin/)?(stipple-cli .*)$)");
}

/// A folder of the page's own, with the files that the manual takes the reader to have.
QString folderFor(const QString& page) {
    const QDir folder(expanded("{scratch}/") + QFileInfo(page).baseName());
    folder.mkpath(".");
    for (const char* name : {"cases.csv", "region.gpkg", "quakes.csv"}) {
        QFile::copy(expanded("{scratch}/") + name, folder.filePath(name));
    }
    return folder.path();
}

} // namespace

class ManualTest : public QObject {
    Q_OBJECT

private slots:
    // The manual's stand-ins for the reader's own files are made from an example.
    void initTestCase() {
        for (const auto& [part, name] : {std::pair{"events", "cases.csv"}, {"window", "region.gpkg"}}) {
            QCOMPARE(
                runCli({"export", part, "--example", "imd-rhineland", "--out", QString("{scratch}/") + name})
                    .status,
                0);
        }
        scratchFile("quakes.csv", runCli({"simulate", "etas", "--window", "{scratch}/region.gpkg"}).out);
    }

    void eachCommandRuns_data() {
        QTest::addColumn<QString>("page");
        int count = 0;
        for (const QFileInfo& page : pages()) {
            if (const QStringList commands = commandsIn(page.filePath()); !commands.empty()) {
                QTest::newRow(qPrintable(page.fileName())) << page.filePath();
                count += int(commands.size());
            }
        }
        VERIFY_AT_MOST(40, count);
    }

    // A page's commands run in their order, so one may read what an earlier one wrote.
    void eachCommandRuns() {
        QFETCH(const QString, page);
        const QString folder = folderFor(page);
        for (const QString& command : commandsIn(page)) {
            const CliRun run = inShell("set -e; " + command, folder);
            QVERIFY2(run.status == 0, qPrintable(command + ": " + run.err));
        }
    }

    void theTutorialsQuoteTheProgram_data() {
        QTest::addColumn<QString>("command");
        QTest::addColumn<QStringList>("phrases");
        QTest::newRow("outbreak overview")
            << "overview outbreak.csv"
            << QStringList{"within 10 km and 14 days of each other are 2.0 times as common"};
        QTest::newRow("outbreak scan")
            << "scan permutation outbreak.csv --summary -"
            << QStringList{"west of Bourges", "within 11 km", "20 July to 15 August",
                           "40 events against 5.9 expected (p = 0.001)"};
        QTest::newRow("crime overview")
            << "overview burglaries.csv"
            << QStringList{"within 200 m and 14 days of each other are 2.9 times as common"};
        QTest::newRow("crime table") << "estimate near-repeat burglaries.csv --scale 0.2,7 --summary -"
                                     << QStringList{"3.7 times as common", "166 pairs"};
        QTest::newRow("crime fit") << "fit hawkes burglaries.csv"
                                   << QStringList{"leads to 0.15 more",
                                                  "typically within 107 m and 4.3 days"};
        QTest::newRow("aftershocks fit")
            << "fit etas catalogue.csv"
            << QStringList{"About 54% of the 757 earthquakes", "of magnitude 6 has 25 direct ones"};
    }

    // A row's name begins with that of its tutorial, whose first command makes the file.
    void theTutorialsQuoteTheProgram() {
        QFETCH(const QString, command);
        QFETCH(const QStringList, phrases);
        const QString page = expanded("{data}/../../docs/tutorial-%1.md")
                                 .arg(QString(QTest::currentDataTag()).section(' ', 0, 0));
        const CliRun run =
            inShell(commandsIn(page).front() + " && stipple-cli " + command + " --crs EPSG:4326");
        for (const QString& phrase : phrases) {
            VERIFY_MENTIONS(QString(run.out), phrase);
            VERIFY_MENTIONS(QString(contentOf(page)).simplified(), phrase);
        }
    }

    void eachScriptRuns_data() {
        QTest::addColumn<QString>("program");
        QTest::newRow("r") << "Rscript";
        QTest::newRow("python") << "python3";
    }

    void eachScriptRuns() {
        QFETCH(const QString, program);
        if (QStandardPaths::findExecutable(program).isEmpty()) {
            QSKIP("The interpreter is not installed.");
        }
        const QByteArray block = "(?s)^```" + QByteArray(QTest::currentDataTag()) + "\n(.*?)^```";
        int count = 0;
        for (const QFileInfo& page : pages()) {
            for (const QString& script : capturesIn(contentOf(page.filePath()), block.constData())) {
                scratchFile("script", script.toUtf8());
                const CliRun run =
                    inShell(program + " " + expanded("{scratch}/script"), folderFor(page.filePath()));
                QVERIFY2(run.status == 0, qPrintable(page.fileName() + ": " + run.err));
                ++count;
            }
        }
        VERIFY_AT_MOST(1, count);
    }

    // They are built into the application.
    void thePicturesAreUsedAndSmall() {
        QString manual;
        for (const QFileInfo& page : pages()) {
            manual += contentOf(page.filePath());
        }
        double bytes = 0;
        for (const QFileInfo& picture :
             QDir(expanded("{data}/../../docs/pictures")).entryInfoList({"*.png"})) {
            QVERIFY2(manual.contains("pictures/" + picture.fileName()), qPrintable(picture.fileName()));
            bytes += double(picture.size());
        }
        VERIFY_AT_MOST(bytes, 4e6);
    }

    void eachLinkLeadsToAPageAndHeading() {
        for (const QFileInfo& page : pages()) {
            const QString prose =
                QString(contentOf(page.filePath())).remove(QRegularExpression("(?s)```.*?```"));
            for (const QString& link : capturesIn(prose, R"(\]\(([^):]+)\))")) {
                const QString target =
                    link.startsWith('#') ? page.filePath() : page.dir().filePath(link.section('#', 0, 0));
                QVERIFY2(QFileInfo::exists(target), qPrintable(page.fileName() + ": " + link));
                if (link.contains('#')) {
                    QStringList anchors = capturesIn(QString(contentOf(target)).toLower(), "^#+ (.*)$");
                    anchors.replaceInStrings(QRegularExpression(R"([^\w -])"), "").replaceInStrings(" ", "-");
                    QVERIFY2(anchors.contains(link.section('#', 1)),
                             qPrintable(page.fileName() + ": " + link));
                }
            }
        }
    }
};

STIPPLE_TEST(ManualTest)

} // namespace stipple::test::manual_test

#include "manual_test.moc"
