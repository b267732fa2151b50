#pragma once

// What is remembered from one run to the next, apart from any project.

#include <QSettings>

namespace stipple {

inline QSettings preferences() {
    return QSettings("Stipple", "Stipple");
}

/// Projects and files of events, the latest first.
QStringList recentFiles();
void noteRecentFile(const QString& path);

} // namespace stipple
