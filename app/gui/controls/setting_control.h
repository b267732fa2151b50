#pragma once

#include "core/analysis/form_hints.h"
#include "core/base/parameter.h"

#include <QWidget>

class QLineEdit;

namespace stipple {

/// What a control is told about its setting.
struct SettingState {
    /// The value that the user gave; empty for the default.
    std::string given;
    /// The value that was actually used, if it is known.
    std::string used;
    /// Null until there is a result.
    const SliderScale* scale = nullptr;
    /// The values or columns that the data offer.
    std::vector<std::string> options = {};

    const std::string& value() const { return given.empty() ? used : given; }
};

/// A control that is more than one box or list.
class SettingControl : public QWidget {
    Q_OBJECT

public:
    virtual void display(const SettingState& state) = 0;

signals:
    /// Emitted while the user is still dragging the value.
    void dragged(const QString& value);
    /// An empty value asks for the default.
    void edited(const QString& value);

protected:
    /// A box whose text is sent as edited() when the user has changed it.
    QLineEdit* valueBox(const QString& accessibleName);
    /// Sets the box's text, unless the user is typing in it.
    static void showText(QLineEdit& box, const std::string& text);
};

} // namespace stipple
