#pragma once

#include "core/analysis/method.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QToolButton;

namespace stipple {

class Document;

/// Keeps one result in view beside later ones, whatever their settings or pattern.
class PinBar : public QWidget {
    Q_OBJECT

public:
    explicit PinBar(Document& document, QWidget* parent = nullptr);

    /// The outcome's values over lags or places, or null if it has none. If a comparable result is pinned,
    /// they include the layers of comparedWith(). The bar then says what is pinned, or why it cannot be
    /// compared.
    std::shared_ptr<const Tabulation> compared(const std::shared_ptr<const Outcome>& current,
                                               const std::string& layer);
    /// The Pin button, for the owner to place. The bar itself is visible only while a result is pinned.
    QWidget* button() const;
    bool showsDifference() const;
    /// Pins a finding of the current pattern. A finding without an outcome removes the pin.
    void pin(const Finding& finding);

signals:
    void comparisonChanged();

private:
    QString describePinned(const Outcome& current) const;

    Document& document_;
    QToolButton* button_;
    QComboBox* mode_;
    QLabel* note_;
    Finding pinned_;
    std::string patternName_;
    /// The settings of the pinned pattern's model, if it was simulated.
    Settings modelSettings_;
};

} // namespace stipple
