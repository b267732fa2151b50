#pragma once

#include "app/gui/state/document.h"

class QMimeData;

namespace stipple {

/// Takes files from the user to the document, by way of the import dialog.
class FileOpener : public QObject {
    Q_OBJECT

public:
    /// The window is the parent of this object and of its dialogs.
    FileOpener(Document& document, QWidget* window);

    void askForEvents();
    void askForWindow();

    static bool canOpen(const QMimeData& mime);
    /// Opens a file of events and a boundary, in either order, or a table given as text.
    void open(const QMimeData& mime);
    /// Shows the import dialog only if the source cannot be opened as it stands, or could be read in another
    /// way.
    void openUnasked(const Source& source);
    /// The import dialog again, for the current pattern.
    void reviewImport();

    void openFiles(const std::vector<InputFile>& files);

signals:
    void projectChosen(const stipple::InputFile& file);

private:
    void useAsWindow(const InputFile& file);
    void showDialog(const Source& source, bool replacing = false);

    Document& document_;
    QWidget* window_;
};

} // namespace stipple
