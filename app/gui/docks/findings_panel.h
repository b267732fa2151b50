#pragma once

#include <QWidget>

#include <memory>
#include <vector>

class QListWidget;

namespace stipple {

class Document;
struct EnvelopeState;
struct Workspace;

/// The cards of the current pattern's findings, and what can be done with them.
class FindingsPanel : public QWidget {
    Q_OBJECT

public:
    explicit FindingsPanel(Workspace& workspace, QWidget* parent = nullptr);

    /// In the order of the list.
    std::vector<std::size_t> selectedCards() const;
    void selectCards(const std::vector<std::size_t>& indices);

signals:
    void cardClicked();
    void comparisonWanted();

private:
    QWidget* makeTools();

    void askForNote();
    void refresh();

    Workspace& workspace_;
    Document& document_;
    QListWidget* list_;
    QAction* remove_ = nullptr;
    /// Identifies the card that was chosen when the list was last filled.
    std::weak_ptr<EnvelopeState> shown_;
    bool refreshing_ = false;
};

} // namespace stipple
