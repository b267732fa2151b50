#include "app/gui/files/film_writer.h"

#include <QDir>
#include <QFileInfo>

#include <filesystem>

namespace stipple {
namespace {

QString numbered(const QString& path, int frame) {
    return path.chopped(4) + QString::asprintf("-%04d", frame) + path.right(4);
}

QStringList outputFor(const QString& suffix) {
    if (suffix == "gif") { // with a palette for each frame, so that none need be kept
        return {"-vf", "split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=new=1:dither=none",
                "film.gif"};
    }
    return suffix == "png"
               ? QStringList{"-pix_fmt", "rgb24", "film-%04d.png"}
               : QStringList{"-pix_fmt", "yuv420p", "-crf", "18", "-movflags", "+faststart", "film.mp4"};
}

} // namespace

FilmWriter::FilmWriter(FilmOptions options, std::function<QImage(int)> frameAt)
    : options_(std::move(options)), suffix_(QFileInfo(options_.path).suffix().toLower()),
      frameAt_(std::move(frameAt)), scratch_(QFileInfo(options_.path).filesystemAbsolutePath(), "-film",
                                             [](const std::filesystem::path& folder) {
                                                 std::error_code ignored; // start() says so
                                                 create_directory(folder, ignored);
                                             }) {
    connect(&encoder_, &QProcess::started, this, &FilmWriter::feed, Qt::QueuedConnection);
    connect(&encoder_, &QProcess::bytesWritten, this, &FilmWriter::feed, Qt::QueuedConnection);
    connect(&encoder_, &QProcess::finished, this, [this] { emit finished(deliver()); });
    connect(&encoder_, &QProcess::errorOccurred, this, [this](QProcess::ProcessError error) {
        if (error == QProcess::FailedToStart) {
            emit finished(tr(
                "Films are encoded by the program ffmpeg, which was not found. Install it, and try again."));
        }
    });
}

FilmWriter::~FilmWriter() {
    encoder_.disconnect(this);
    encoder_.kill();
    encoder_.waitForFinished();
}

QString FilmWriter::firstFileOf(const QString& path) {
    return path.endsWith(".png", Qt::CaseInsensitive) ? numbered(path, 1) : path;
}

void FilmWriter::start() {
    if (!QStringList{"mp4", "gif", "png"}.contains(suffix_)) {
        emit finished(tr("Give a name that ends in .mp4, .gif or .png."));
    } else if (suffix_ == "mp4" && (options_.size.width() % 2 != 0 || options_.size.height() % 2 != 0)) {
        emit finished(tr("An MP4 film needs an even width and height."));
    } else if (!QDir(scratch_.path()).exists()) {
        emit finished(tr("Nothing can be written in %1. Choose another folder.")
                          .arg(QFileInfo(options_.path).absolutePath()));
    } else {
        encoder_.setWorkingDirectory(QDir(scratch_.path()).path());
        encoder_.start("ffmpeg",
                       QStringList{"-loglevel", "error", "-f", "rawvideo", "-pixel_format", "rgb0",
                                   "-video_size",
                                   QString("%1x%2").arg(options_.size.width()).arg(options_.size.height()),
                                   "-framerate", QString::number(options_.rate), "-i", "pipe:0"} +
                           outputFor(suffix_));
    }
}

void FilmWriter::feed() {
    if (encoder_.state() == QProcess::Running && encoder_.bytesToWrite() == 0 && written_ < options_.frames) {
        const QImage frame = frameAt_(written_).convertToFormat(QImage::Format_RGBX8888);
        encoder_.write(reinterpret_cast<const char*>(frame.constBits()), frame.sizeInBytes());
        if (++written_ == options_.frames) {
            encoder_.closeWriteChannel();
        }
        emit progressed(written_);
    }
}

QString FilmWriter::deliver() {
    if (encoder_.exitStatus() != QProcess::NormalExit || encoder_.exitCode() != 0 ||
        written_ < options_.frames) {
        return tr("ffmpeg could not make the film. Check that the disk has room. It said: %1")
            .arg(QString::fromUtf8(encoder_.readAllStandardError()).trimmed().right(300));
    }
    std::error_code failure;
    const auto move = [&](const QString& from, const QString& to) {
        std::filesystem::rename(scratch_.path() / from.toStdString(),
                                QFileInfo(to).filesystemAbsoluteFilePath(), failure);
    };
    for (int frame = 1; suffix_ == "png" && frame <= options_.frames && !failure; ++frame) {
        move(numbered("film.png", frame), numbered(options_.path, frame));
    }
    // Frames left over from a longer film of the same name would look like part of this one.
    for (int frame = options_.frames + 1;
         suffix_ == "png" && !failure && QFile::remove(numbered(options_.path, frame));) {
        ++frame;
    }
    if (suffix_ != "png") {
        move("film." + suffix_, options_.path);
    }
    return failure ? tr("%1 could not be written: %2. Choose another name.")
                         .arg(options_.path, QString::fromStdString(failure.message()))
                   : QString();
}

} // namespace stipple
