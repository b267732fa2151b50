#include "app/gui/files/recovery.h"

#include <QDir>
#include <QStandardPaths>
#include <QUuid>

namespace stipple {
namespace {

QDir folder() {
    const QString path =
        QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) + "/Stipple/recovery";
    QDir().mkpath(path);
    return {path};
}

} // namespace

std::vector<RecoveryFile::Orphan> RecoveryFile::orphans() {
    std::vector<Orphan> found;
    for (const QFileInfo& file : folder().entryInfoList({"*.stipple"}, QDir::Files, QDir::Time)) {
        QLockFile lock(file.filePath() + ".lock");
        lock.setStaleLockTime(0); // only the end of its process frees it, and no age
        if (lock.tryLock()) {
            found.push_back({file.filePath(), file.lastModified()});
        }
    }
    // Taking and releasing each lock removes those that an interruption left without a recovery file.
    for (const QFileInfo& file : folder().entryInfoList({"*.lock"}, QDir::Files)) {
        QLockFile lock(file.filePath());
        lock.setStaleLockTime(0);
        lock.tryLock();
    }
    return found;
}

RecoveryFile::RecoveryFile()
    : path_(folder().filePath(QUuid::createUuid().toString(QUuid::WithoutBraces) + ".stipple")),
      lock_(path_ + ".lock") {
    lock_.tryLock();
}

void RecoveryFile::adopt(const QString& orphan) const {
    remove();
    QFile::rename(orphan, path_);
}

void RecoveryFile::remove() const {
    QFile::remove(path_);
}

} // namespace stipple
