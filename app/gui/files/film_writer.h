#pragma once

#include "core/io/temporary_path.h"

#include <QImage>
#include <QProcess>

namespace stipple {

struct FilmOptions {
    /// Ends in .mp4, .gif or .png. Numbered pictures have their number before that.
    QString path;
    QSize size;
    int frames;
    /// Frames a second.
    int rate;
};

/// Has ffmpeg encode frames, drawing each when ffmpeg is ready for it. The file appears only if the whole
/// film succeeds.
class FilmWriter : public QObject {
    Q_OBJECT

public:
    FilmWriter(FilmOptions options, std::function<QImage(int)> frameAt);
    /// Cancels any film under way.
    ~FilmWriter() override;

    /// The file that a film would be, or begin with.
    static QString firstFileOf(const QString& path);

    void start();

signals:
    void progressed(int frames);
    /// The problem is empty if there was none.
    void finished(const QString& problem);

private:
    void feed();
    QString deliver();

    FilmOptions options_;
    QString suffix_;
    std::function<QImage(int)> frameAt_;
    TemporaryPath scratch_;
    QProcess encoder_;
    int written_ = 0;
};

} // namespace stipple
