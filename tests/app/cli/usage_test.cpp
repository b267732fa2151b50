// The habits of a command line: standard streams, --out, --quiet, help and completion.

#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <QFileInfo>
#include <QRegularExpression>

namespace stipple::test::usage_test {

class UsageTest : public QObject {
    Q_OBJECT

private slots:
    void aDashIsStandardInputOrOutput() {
        QCOMPARE(inShell("stipple-cli simulate cluster --out made.csv").status, 0);
        const QString k = "stipple-cli estimate k --r 0.1 --t 0.1 ";
        const CliRun fromFile = inShell(k + "made.csv");
        QVERIFY(fromFile.out.startsWith("r,t,estimate"));
        for (const QString& script :
             {"stipple-cli simulate cluster --out - | " + k + "-", "gzip < made.csv | " + k + "- --out -",
              "stipple-cli export events made.csv --out - | cut -d, -f1-3 | " + k + "-"}) {
            QCOMPARE(inShell(script).out, fromFile.out);
        }
        QVERIFY(inShell(k + "made.csv --summary -").out.startsWith("{"));
        QVERIFY(inShell(k + "made.csv --summary - --out k.csv").out.startsWith("{"));
        QCOMPARE(contentOf("{scratch}/k.csv"), fromFile.out);
        QCOMPARE(inShell(k + "- --out made.csv < made.csv").status, 2);
        QCOMPARE(inShell(k + "- < /dev/null").status, 1);
        QCOMPARE(inShell(k + "made.csv --out - --summary -").status, 2);
        VERIFY_MENTIONS(inShell(k + "made.csv --window -").err,
                        "Only the events can be read from standard input");
        QVERIFY(inShell("stipple-cli study k --model poisson --replicates 2 --r 0.1 --t 0.1 --out -")
                    .out.startsWith("r,t,"));
        QVERIFY(!QFileInfo::exists(expanded("{scratch}/-")));
    }

    void outHoldsWhatWouldHaveBeenPrinted() {
        const QString events = " --example imd-rhineland";
        for (const QString& command : QStringList{"list", "info" + events, "test knox --r 5 --t 30" + events,
                                                  "simulate thomas", "estimate local-k --r 5 --t 30" + events,
                                                  "estimate local-k --mean --r 5 --t 30" + events}) {
            const CliRun written = inShell("stipple-cli " + command + " --out written.csv");
            QVERIFY2(written.status == 0 && written.out.isEmpty(), qPrintable(command));
            QCOMPARE(contentOf("{scratch}/written.csv"), inShell("stipple-cli " + command).out);
        }
        const QByteArray before = contentOf("{scratch}/written.csv");
        QCOMPARE(inShell("stipple-cli simulate thomas --sigma -1 --out written.csv").status, 2);
        QCOMPARE(contentOf("{scratch}/written.csv"), before);
        QCOMPARE(inShell("ls -A | grep '[.]part'").out, "");
        QCOMPARE(inShell("chmod 600 written.csv && stipple-cli simulate thomas --out written.csv && stat -c "
                         "%a written.csv")
                     .out,
                 "600\n");
    }

    void quietLeavesOnlyErrors() {
        const QString command = "stipple-cli envelope k --example imd-rhineland --simulations 19";
        QVERIFY(!inShell(command).err.isEmpty());
        QCOMPARE(inShell(command + " --quiet").err, "");
        VERIFY_MENTIONS(inShell(command + " -q --r x").err, "error: --r");
    }

    void slipsGetASuggestion() {
        for (const auto& [typed, meant] : std::map<QString, QString>{
                 {"estimat k", "estimate"},
                 {"estimate pair-corelation", "pair-correlation"},
                 {"estimate k --example imd-germnay", "imd-germany"},
                 {"estimate k --example pbc --corection none", "--correction"},
                 {"estimate k --example imd-rhineland --correction isotopic", "isotropic"},
                 {"estimate cross-k", "k-cross"},
                 {"estimate k --output k.csv", "--out"},
                 {"estimate k --example imd-rhineland --intensity kernal", "kernel"},
                 {"estimate k --example imd-rhineland --overlay-corrections bordr", "border"},
                 {"estimate product-density --example imd-rhineland --space-bandwidth plugin", "plug-in"},
                 {"test knox --simulation=9", "--simulations"}}) {
            const CliRun run = inShell("stipple-cli " + typed);
            QCOMPARE(run.status, 2);
            VERIFY_MENTIONS(run.err, "Did you mean \"" + meant + "\"?");
        }
        const CliRun extras = inShell("stipple-cli estimate k a.csv one --zebra two");
        VERIFY_MENTIONS(extras.err, "not expected: one --zebra two.");
        QVERIFY(!extras.err.contains("Did you mean"));
        QVERIFY(!inShell("stipple-cli estimate k a.csv --seed 3").err.contains("--jitter-seed"));
    }

    void theExamplesInTheHelpRun() {
        scratchFile("cases.stipple", contentOf("{data}/version-2.stipple"));
        const QString help = inShell("stipple-cli --help").out;
        QStringList commands{""};
        for (const QString& line : help.section("Subcommands:", 1)
                                       .section("Examples:", 0, 0)
                                       .split('\n')
                                       .filter(QRegularExpression("^  [a-z]"))) {
            commands << line.section(' ', 2, 2);
        }
        QVERIFY(commands.size() > 12);
        for (const QString& command : commands) {
            const QStringList examples = QString(inShell("stipple-cli " + command + " --help").out)
                                             .section("Examples:", 1)
                                             .split('\n', Qt::SkipEmptyParts);
            QVERIFY2(!examples.empty(), qPrintable(command));
            for (const QString& example : examples) {
                const CliRun run = inShell(example);
                QVERIFY2(run.status == 0, qPrintable(example + run.err));
            }
        }
    }

    void bashCompletesCommandsFlagsAndChoices() {
        const auto offersFor = [](const QString& words) {
            return inShell(expanded("source {data}/../../resources/packaging/stipple-cli.bash; "
                                    "COMP_WORDS=(stipple-cli ") +
                           words +
                           "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _stipple_cli stipple-cli; echo -n "
                           "${COMPREPLY[*]}")
                .out;
        };
        QCOMPARE(offersFor("e"), "estimate envelope export");
        QCOMPARE(offersFor("test k"), "knox");
        QCOMPARE(offersFor("estimate k events.csv --qu"), "--quiet");
        QCOMPARE(offersFor("estimate k --correction o"), "ohser ohser-linear");
        QCOMPARE(offersFor("estimate k --correction = bo"), "border");
        QCOMPARE(offersFor("--quiet est"), "estimate");
        QCOMPARE(offersFor("-q --threads 2 test k"), "knox");
        QCOMPARE(offersFor("info --example imd"), "imd-rhineland imd-germany");
        QCOMPARE(offersFor("estimate k ev"), ""); // which leaves it to the names of files
    }

    void missingExampleDataAreNamedWithTheirCure() {
        const CliRun run = inShell("STIPPLE_EXAMPLES=. stipple-cli info --example pbc");
        QCOMPARE(run.status, 1);
        VERIFY_MENTIONS(run.err, "share/stipple/examples");
        QCOMPARE(inShell("STIPPLE_EXAMPLES=. stipple-cli list").status, 0);
        QCOMPARE(inShell("STIPPLE_EXAMPLES= stipple-cli info --example pbc").status, 0);
        QVERIFY(!contentOf(cliPath()).contains(
            contentOf("{data}/../../resources/examples/imd-rhineland.csv").left(200)));
    }
};

STIPPLE_TEST(UsageTest)

} // namespace stipple::test::usage_test

#include "usage_test.moc"
