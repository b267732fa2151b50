#pragma once

#include "core/analysis/form_hints.h"
#include "core/base/parameter.h"
#include "core/geometry/pattern.h"

#include <QWidget>

class QLabel;

namespace stipple {

/// What a form needs to know besides the settings that the user gave.
struct FormContext {
    /// The values that the defaults resolved to, where those are known.
    Settings used;
    Units units = {};
    SliderScales scales = {};
    decltype(FormHints::options) options = {};
    /// The columns of the events' file.
    std::vector<std::string> columns = {};
};

/// A control for each declared parameter, named after it, with the advanced ones folded away.
class ParameterForm : public QWidget {
    Q_OBJECT

public:
    explicit ParameterForm(std::vector<Parameter> parameters, QWidget* parent = nullptr);

    void display(const Settings& given, const FormContext& context);
    /// A parameter that is not offered is hidden from the next display() on.
    void setOffered(std::string_view name, bool offered);

signals:
    void edited(const QString& name, const QString& value);
    void dragged(const QString& name, const QString& value);

private:
    struct Row {
        QWidget* whole;
        QLabel* label;
        QWidget* control;
        bool offered = true;
    };

    QWidget* makeControl(const Parameter& parameter);

    std::vector<Parameter> parameters_;
    std::vector<Row> rows_;
};

} // namespace stipple
