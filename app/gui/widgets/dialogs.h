#pragma once

// Plain dialogs, and those that ask for a file.

#include "core/io/input_file.h"

#include <QString>

#include <vector>

class QDialog;
class QPushButton;
class QWidget;

namespace stipple {

/// Lays the widgets out above OK and Cancel, and returns the OK button.
QPushButton* fillDialog(QDialog& dialog, std::initializer_list<QWidget*> widgets);

/// Over its parent, and deleted when it is closed.
void openDialog(QDialog* dialog);

InputFile fileAt(const QString& path);
std::optional<InputFile> askForFile(QWidget* parent, const QString& title);

/// Returns an empty name if the user cancels. `endings` are such as ".csv"; a name without one of them gets
/// the ending of the chosen filter.
std::filesystem::path askWhereToSave(QWidget* parent, const QString& title, const QString& name,
                                     const std::vector<std::string>& endings);

} // namespace stipple
