#pragma once

#include <QDateTime>
#include <QLockFile>

#include <vector>

namespace stipple {

/// One window's copy of its unsaved work. It is locked for as long as the window's process lives, so one that
/// is not locked was left by a crash.
class RecoveryFile {
public:
    struct Orphan {
        QString path;
        QDateTime saved;
    };

    /// The copies that crashes have left, the latest first.
    static std::vector<Orphan> orphans();

    RecoveryFile();

    const QString& path() const { return path_; }
    /// Takes over an orphaned copy as this window's own, until a newer one is written.
    void adopt(const QString& orphan) const;
    void remove() const;

private:
    QString path_;
    QLockFile lock_;
};

} // namespace stipple
