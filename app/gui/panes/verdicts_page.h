#pragma once

#include "core/analysis/parts.h"

#include <QWidget>

namespace stipple {

/// Questions with their answers, and below each answer its checks.
class VerdictsPage : public QWidget {
    Q_OBJECT

public:
    explicit VerdictsPage(QWidget* parent = nullptr);

    /// Null for none.
    void setVerdicts(const Verdicts* verdicts);
};

} // namespace stipple
