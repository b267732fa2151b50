#pragma once

#include "app/gui/state/document.h"

#include <QUndoStack>

namespace stipple {

/// Undo and redo. It notices each change of the document's state, so that no edit can be left out. Changes of
/// one setting between two presses of a button or key, as in a drag, are one step.
class History : public QObject {
    Q_OBJECT

public:
    /// The oldest steps are dropped past this many, or when the patterns that only undoing needs take this
    /// many bytes.
    static constexpr int mostSteps = 500;
    static constexpr std::size_t usualBytes = 1'000'000'000;

    explicit History(Document& document);

    void setMostBytes(std::size_t bytes) { mostBytes_ = bytes; }
    /// The number of steps so far, including those that have been dropped.
    int stepsTaken() const { return dropped_ + stack_.index(); }

    QUndoStack& stack() { return stack_; }
    /// Records at once a change that has only just been made.
    void record();
    /// Starts again from the document as it is.
    void forget();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    class Step;

    /// The state, and the pattern that was shown in it.
    struct Moment {
        Document::State state;
        int index = -1;
    };

    void goTo(const Moment& moment);
    void dropOldSteps();

    Document& document_;
    Moment last_;
    int gesture_ = 0;
    int dropped_ = 0;
    std::size_t mostBytes_ = usualBytes;
    /// Merges the several signals of one action into one step.
    QTimer settling_;
    QUndoStack stack_;
};

} // namespace stipple
