#include "app/gui/widgets/dialogs.h"

#include "views/figure/text.h"

#include <QDialogButtonBox>
#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>
#include <QVBoxLayout>

namespace stipple {

QPushButton* fillDialog(QDialog& dialog, std::initializer_list<QWidget*> widgets) {
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    auto* column = new QVBoxLayout(&dialog);
    for (QWidget* widget : widgets) {
        column->addWidget(widget);
    }
    column->addWidget(buttons);
    dialog.resize(380, 400);
    return buttons->button(QDialogButtonBox::Ok);
}

void openDialog(QDialog* dialog) {
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->open();
}

InputFile fileAt(const QString& path) {
    return {QFileInfo(path).filesystemAbsoluteFilePath()};
}

std::optional<InputFile> askForFile(QWidget* parent, const QString& title) {
    const QString path = QFileDialog::getOpenFileName(parent, title);
    return path.isEmpty() ? std::nullopt : std::optional(fileAt(path));
}

std::filesystem::path askWhereToSave(QWidget* parent, const QString& title, const QString& name,
                                     const std::vector<std::string>& endings) {
    QStringList filters;
    std::ranges::for_each(endings, [&](const std::string& ending) {
        filters << QString("%1 (*%2)").arg(qt(ending).mid(1).toUpper(), qt(ending));
    });
    QFileDialog dialog(parent, title);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters(filters);
    dialog.setDefaultSuffix(qt(endings.front()));
    dialog.selectFile(name);
    QObject::connect(&dialog, &QFileDialog::filterSelected, &dialog, [&](const QString& filter) {
        dialog.setDefaultSuffix(qt(endings[filters.indexOf(filter)]));
    });
    if (dialog.exec() != QDialog::Accepted) {
        return {};
    }
    QString chosen = dialog.selectedFiles().front();
    // Qt takes the ".v2" of "study.v2" for an ending, and has asked about the wrong file.
    if (std::ranges::none_of(endings, [&](const std::string& ending) {
            return chosen.endsWith(qt(ending), Qt::CaseInsensitive);
        })) {
        chosen += "." + dialog.defaultSuffix();
        QMessageBox question(
            QMessageBox::Warning, title,
            QFileDialog::tr("%1 already exists. Replace it?").arg(QFileInfo(chosen).fileName()),
            QMessageBox::Yes | QMessageBox::No, parent);
        question.setTextFormat(Qt::PlainText);
        question.setDefaultButton(QMessageBox::No);
        if (QFileInfo::exists(chosen) && question.exec() != QMessageBox::Yes) {
            return {};
        }
    }
    return fileAt(chosen).path;
}

} // namespace stipple
