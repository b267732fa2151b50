#pragma once

#include "core/analysis/result.h"
#include "core/geometry/pattern.h"

#include <QWidget>

class QLabel;

namespace stipple {

/// A control for each declared parameter, named after it, with the advanced ones folded away.
class ParameterForm : public QWidget {
    Q_OBJECT

public:
    explicit ParameterForm(const std::vector<Parameter>& parameters, QWidget* parent = nullptr);

    /// `used` holds what the defaults came to, where that is known.
    void display(const Settings& given, const Settings& used, const Units& units,
                 const BandwidthScales& scales = {});

signals:
    void edited(const QString& name, const QString& value);
    void dragged(const QString& name, const QString& value);

private:
    struct Row {
        Parameter parameter;
        QLabel* label;
        QWidget* control;
    };

    QWidget* makeControl(const Parameter& parameter);

    std::vector<Row> rows_;
};

} // namespace stipple
