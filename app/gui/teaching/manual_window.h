#pragma once

#include <QDialog>

class QTextBrowser;

namespace stipple {

struct Model;
struct Method;

/// The manual, as it was built into the program.
class ManualWindow : public QDialog {
    Q_OBJECT

public:
    explicit ManualWindow(QWidget* parent);

    /// A page's path from the top of the project, perhaps with "#" and a heading.
    void showPage(const QString& address);
    void explain(const Method& method);
    void explain(const Model& model);

private:
    /// Goes to the section that has this name as its heading or else in its text.
    void showEntry(const QString& page, const QString& name);
    void follow(const QUrl& link);
    void find(const QString& text);

    QTextBrowser* browser_;
    /// The addresses that led here, the current one last.
    QStringList trail_;
};

} // namespace stipple
