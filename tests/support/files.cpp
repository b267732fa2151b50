#include "tests/support/files.h"

#include <QFile>
#include <QFileInfo>
#include <QProcess>
#include <QTemporaryDir>

#include <cmath>

namespace stipple::test {

QString expanded(QString text) {
    static const QTemporaryDir scratch;
    const QString root = STIPPLE_SOURCE_DIR;
    return text.replace("{data}", root + "/tests/data")
        .replace("{examples}", root + "/resources/examples")
        .replace("{reference}", root + "/tests/reference")
        .replace("{shared}", root + "/../shared")
        .replace("{scratch}", scratch.path());
}

std::filesystem::path scratch(const QString& name) {
    return expanded("{scratch}/" + name).toStdString();
}

QString scratchFile(const QString& name, const QByteArray& content) {
    QFile file(expanded("{scratch}/" + name));
    if (!file.open(QIODevice::WriteOnly) || file.write(content) != content.size()) {
        qFatal("cannot write %s", qPrintable(file.fileName()));
    }
    return file.fileName();
}

QByteArray contentOf(const QString& path) {
    QFile file(expanded(path));
    if (!file.open(QIODevice::ReadOnly)) {
        qFatal("cannot read %s", qPrintable(file.fileName()));
    }
    return file.readAll();
}

namespace {

CliRun awaited(QProcess& process) {
    const bool ended = process.waitForFinished(120'000) && process.exitStatus() == QProcess::NormalExit;
    return {ended ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
}

} // namespace

QString cliPath() {
    return STIPPLE_CLI;
}

CliRun runCli(const QStringList& arguments) {
    QStringList given;
    for (const QString& argument : arguments) {
        given << expanded(argument);
    }
    QProcess process;
    process.start(cliPath(), given);
    return awaited(process);
}

CliRun inShell(const QString& script, const QString& folder) {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert("PATH", QFileInfo(cliPath()).absolutePath() + ":" + environment.value("PATH"));
    QProcess shell;
    shell.setProcessEnvironment(environment);
    shell.setWorkingDirectory(expanded(folder));
    shell.setStandardInputFile(QProcess::nullDevice());
    shell.start("bash", {"-o", "pipefail", "-c", script});
    return awaited(shell);
}

std::map<QString, std::vector<double>> columnsOf(const QByteArray& csv) {
    const QByteArrayList lines = csv.split('\n');
    const QByteArrayList names = lines.front().split(',');
    std::map<QString, std::vector<double>> columns;
    for (qsizetype line = 1; line < lines.size() && !lines[line].isEmpty(); ++line) {
        const QByteArrayList cells = lines[line].split(',');
        for (qsizetype k = 0; k < names.size(); ++k) {
            columns[names[k]].push_back(cells.value(k).isEmpty() ? NAN : cells[k].toDouble());
        }
    }
    return columns;
}

} // namespace stipple::test
