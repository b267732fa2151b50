#include "app/gui/files/film_dialog.h"

#include "app/gui/state/animator.h"
#include "app/gui/widgets/dialogs.h"
#include "app/gui/widgets/inputs.h"
#include "app/gui/widgets/labels.h"
#include "views/figure/picture.h"

#include <QComboBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLineEdit>
#include <QProgressBar>
#include <QPushButton>
#include <QSpinBox>

namespace stipple {

FilmDialog::FilmDialog(Animator& animator, QList<QWidget*> events, QWidget* result, QWidget* parent)
    : QDialog(parent), animator_(animator), events_(std::move(events)), result_(result),
      views_(new QComboBox), width_(numberBox("width", 160, 3840, 1280, 16)),
      height_(numberBox("height", 120, 2160, 720, 16)), rate_(numberBox("rate", 1, 50, 25, 1)),
      frames_(numberBox("frames", 2, 9999, int(25 * Animator::seconds / animator.speed()), 25)),
      path_(new QLineEdit(QDir::home().filePath("stipple.mp4"))), progress_(new QProgressBar),
      problem_(new Notice(Notice::Tone::Problem)), form_(makeForm()) {
    setWindowTitle(tr("Export Animation"));
    problem_->setObjectName("film problem");
    progress_->setAccessibleName(tr("Progress"));
    progress_->hide();
    ok_ = fillDialog(*this, {noteLabel(tr("The animation chosen under the events, in the views that are "
                                          "open. The name's ending chooses MP4, GIF or numbered PNGs.")),
                             form_, problem_, progress_});
    ok_->setText(tr("Export"));
    resize(460, sizeHint().height());
    animator_.pause();
    connect(&animator_, &Animator::changed, this, &FilmDialog::startWhenReady, Qt::QueuedConnection);
}

QWidget* FilmDialog::makeForm() {
    views_->setObjectName("views");
    views_->setAccessibleName(tr("Views"));
    views_->addItem(tr("Result"));
    if (!events_.empty()) {
        views_->addItems({tr("Events"), tr("Events and result")});
        using enum Animator::Kind;
        views_->setCurrentIndex(animator_.kind() == Slab                                        ? 1
                                : animator_.kind() == MovingPeriod || animator_.kind() == Orbit ? 2
                                                                                                : 0);
    }
    path_->setObjectName("path");
    path_->setAccessibleName(tr("File"));
    auto* browse = new QPushButton(tr("Browse…"));
    browse->setAutoDefault(false);
    connect(browse, &QPushButton::clicked, this, &FilmDialog::browse);
    auto* file = new QHBoxLayout;
    file->addWidget(path_, 1);
    file->addWidget(browse);
    auto* form = new QWidget;
    auto* rows = new QFormLayout(form);
    rows->setContentsMargins({});
    rows->addRow(tr("Show"), views_);
    rows->addRow(tr("Width (pixels)"), width_);
    rows->addRow(tr("Height (pixels)"), height_);
    rows->addRow(tr("Frames"), frames_);
    rows->addRow(tr("Frames a second"), rate_);
    rows->addRow(tr("File"), file);
    return form;
}

void FilmDialog::browse() {
    const QString path = QFileDialog::getSaveFileName(this, windowTitle(), path_->text(),
                                                      tr("Films and pictures (*.mp4 *.gif *.png)"));
    if (!path.isEmpty()) {
        path_->setText(path);
        replacing_ = path;
    }
}

void FilmDialog::accept() {
    if (animator_.kind() == Animator::Kind::Slab && views_->currentIndex() == 0) {
        problem_->setMessage(tr("The time slab moves only in the views of the events. Open the map or the "
                                "cube, and choose Events under Show."));
        return;
    }
    const QString first = FilmWriter::firstFileOf(path_->text());
    if (QFileInfo::exists(first) && std::exchange(replacing_, first) != first) {
        problem_->setMessage(
            tr("%1 exists. Press Export again to replace it, or give another name.").arg(first));
        return;
    }
    problem_->setMessage({});
    exporting_ = true;
    form_->setEnabled(false);
    ok_->setEnabled(false);
    progress_->setRange(0, 0);
    progress_->show();
    before_ = animator_.active() ? std::optional(animator_.position()) : std::nullopt;
    animator_.setPosition(0);
}

void FilmDialog::startWhenReady() {
    if (exporting_ && !animator_.active()) {
        finish(tr("This animation cannot be made. %1").arg(animator_.whyUnavailable(animator_.kind())));
    }
    if (!exporting_ || writer_ || !animator_.ready()) {
        return;
    }
    const FilmOptions options{
        path_->text(), {width_->value(), height_->value()}, frames_->value(), rate_->value()};
    const QList<QWidget*> figures = (views_->currentIndex() > 0 ? events_ : QList<QWidget*>()) +
                                    QList<QWidget*>(views_->currentIndex() == 1 ? 0 : 1, result_);
    writer_ = std::make_unique<FilmWriter>(options, [=, this](int frame) {
        // An orbit ends a frame short of where it began, so that it loops without a stutter.
        animator_.setPosition(double(frame) / (options.frames - (animator_.spin() ? 0 : 1)));
        return Picture{figures, options.size, animator_.caption()}.image();
    });
    progress_->setRange(0, options.frames);
    connect(writer_.get(), &FilmWriter::progressed, progress_, &QProgressBar::setValue);
    connect(
        writer_.get(), &FilmWriter::finished, this,
        [this](const QString& problem) {
            finish(problem);
            if (problem.isEmpty()) {
                QDialog::accept();
            }
        },
        Qt::QueuedConnection);
    writer_->start();
}

void FilmDialog::finish(const QString& problem) {
    exporting_ = false;
    writer_.reset();
    before_ ? animator_.setPosition(*before_) : animator_.stop();
    problem_->setMessage(problem);
    progress_->hide();
    form_->setEnabled(true);
    ok_->setEnabled(true);
    path_->setFocus(); // it went to Cancel, which Enter would now press
    ok_->setDefault(true);
}

void FilmDialog::reject() {
    exporting_ ? finish({}) : QDialog::reject();
}

} // namespace stipple
