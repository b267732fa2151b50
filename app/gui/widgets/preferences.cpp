#include "app/gui/widgets/preferences.h"

namespace stipple {

QStringList recentFiles() {
    return preferences().value("recent").toStringList();
}

void noteRecentFile(const QString& path) {
    QStringList paths = recentFiles();
    paths.removeAll(path);
    preferences().setValue("recent", (QStringList{path} + paths).mid(0, 8));
}

} // namespace stipple
