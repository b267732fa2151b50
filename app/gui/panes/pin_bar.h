#pragma once

#include "core/analysis/method.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QPushButton;

namespace stipple {

class Document;

/// Keeps one result in view beside later ones, whatever their settings or pattern.
class PinBar : public QWidget {
    Q_OBJECT

public:
    explicit PinBar(Document& document, QWidget* parent = nullptr);

    /// The current result, with the layers of comparedWith() if one is pinned that this layer can be compared
    /// with. Says in the bar what that is, or why not.
    std::shared_ptr<const Result> compared(const std::shared_ptr<const Result>& current,
                                           const std::string& layer);
    bool showsDifference() const;
    /// One of the current pattern, or null for none.
    void pin(std::shared_ptr<const Result> result);

signals:
    void comparisonChanged();

private:
    QString describePinned(const Result& current) const;

    Document& document_;
    QPushButton* button_;
    QComboBox* mode_;
    QLabel* note_;
    std::shared_ptr<const Result> pinned_;
    std::string patternName_;
    /// Its model's, if the pattern was simulated.
    Settings modelSettings_;
};

} // namespace stipple
