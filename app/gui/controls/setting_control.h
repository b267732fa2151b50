#pragma once

#include "core/analysis/form_hints.h"
#include "core/base/parameter.h"

#include <QWidget>

class QLineEdit;

namespace stipple {

/// What a control is told about its setting.
struct SettingState {
    /// As the user left it; empty for the default.
    std::string given;
    /// What that came to, as far as is known.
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
    /// The value is still moving.
    void dragged(const QString& value);
    /// An empty value asks for the default.
    void edited(const QString& value);

protected:
    /// A box whose text is sent as edited() when the user has changed it.
    QLineEdit* valueBox(const QString& accessibleName);
    /// Leaves alone what the user is typing.
    static void showText(QLineEdit& box, const std::string& text);
};

} // namespace stipple
