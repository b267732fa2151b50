#pragma once

#include "app/gui/files/film_writer.h"

#include <QDialog>

class QComboBox;
class QLineEdit;
class QProgressBar;
class QSpinBox;

namespace stipple {

class Animator;
class Notice;

/// Exports the animation that is chosen in the player, as the open views show it.
class FilmDialog : public QDialog {
    Q_OBJECT

public:
    FilmDialog(Animator& animator, QList<QWidget*> events, QWidget* result, QWidget* parent);

    void accept() override;
    /// Ends an export under way, and only otherwise closes.
    void reject() override;

private:
    QWidget* makeForm();
    void browse();
    void startWhenReady();
    void finish(const QString& problem);

    Animator& animator_;
    QList<QWidget*> events_;
    QWidget* result_;
    QComboBox* views_;
    QSpinBox* width_;
    QSpinBox* height_;
    QSpinBox* rate_;
    QSpinBox* frames_;
    QLineEdit* path_;
    QProgressBar* progress_;
    Notice* problem_;
    QWidget* form_;
    QPushButton* ok_ = nullptr;
    /// The name that the user has agreed to write over.
    QString replacing_;
    /// Where the animation stood before the export, if it was showing.
    std::optional<double> before_;
    bool exporting_ = false;
    std::unique_ptr<FilmWriter> writer_;
};

} // namespace stipple
