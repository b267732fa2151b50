#pragma once

#include "views/figure/picture.h"

#include <QDialog>

#include <filesystem>

class QCheckBox;
class QComboBox;
class QSpinBox;

namespace stipple {

class Document;

/// Saves or copies one of the figures on screen, at a size on paper.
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

    Document& document_;
    QList<QWidget*> figures_;
    QComboBox* figure_;
    QSpinBox* width_;
    QSpinBox* height_;
    QSpinBox* resolution_;
    QCheckBox* light_;
};

} // namespace stipple
