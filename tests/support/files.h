#pragma once

#include <QByteArray>
#include <QStringList>

#include <filesystem>
#include <map>
#include <vector>

namespace stipple::test {

/// Puts folders in place of {data}, {examples}, {reference}, {shared} and {scratch}.
QString expanded(QString text);

/// The path of a file in {scratch}.
std::filesystem::path scratch(const QString& name);

/// Writes a file in a folder that lasts as long as the test, and returns its path.
QString scratchFile(const QString& name, const QByteArray& content);

QByteArray contentOf(const QString& path);

struct CliRun {
    int status;
    QByteArray out;
    QString err;
};

QString cliPath();

/// Runs the built stipple-cli, with the arguments expanded.
CliRun runCli(const QStringList& arguments);

/// Runs a script in bash, in this folder and with the built stipple-cli on its path.
CliRun inShell(const QString& script, const QString& folder = "{scratch}");

/// The columns of a CSV table of numbers by name, with NaN for empty cells.
std::map<QString, std::vector<double>> columnsOf(const QByteArray& csv);

} // namespace stipple::test
