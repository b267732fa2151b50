#pragma once

#include "views/figure/picture.h"

#include <QDialog>
#include <QTimer>

#include <filesystem>

class QCheckBox;
class QComboBox;
class QLabel;
class QLineEdit;
class QSpinBox;

namespace stipple {

class Document;

/// Saves or copies one of the figures on screen, at a size on paper and with the user's own words, after a
/// preview.
class FigureDialog : public QDialog {
    Q_OBJECT

public:
    FigureDialog(Document& document, QList<QWidget*> figures, QWidget* parent);

    /// The name ends in .png, .svg or .pdf.
    void saveAs(const std::filesystem::path& path);
    void accept() override;

private:
    Picture picture() const;
    double scale() const;
    QWidget* makeSettings();
    void offerWords();
    FigureEdits edits() const;
    void showPreview();

    Document& document_;
    QList<QWidget*> figures_;
    QComboBox* figure_;
    QSpinBox* width_;
    QSpinBox* height_;
    QSpinBox* resolution_;
    QCheckBox* light_;
    QCheckBox* legend_;
    QLineEdit* title_;
    QLineEdit* levels_;
    QWidget* levelsRow_;
    /// A box for each label of the figure, whose placeholder is that label's own wording.
    QWidget* words_;
    QLabel* preview_;
    QLabel* pixels_;
    /// Fires when typing has paused.
    QTimer typing_;
};

} // namespace stipple
