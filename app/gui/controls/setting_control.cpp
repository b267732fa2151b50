#include "app/gui/controls/setting_control.h"

#include "app/gui/widgets/inputs.h"
#include "views/figure/text.h"

#include <QLineEdit>

namespace stipple {

QLineEdit* SettingControl::valueBox(const QString& accessibleName) {
    auto* box = new QLineEdit;
    box->setAccessibleName(accessibleName);
    whenEdited(*box, [this](const QString& text) { emit edited(text); });
    return box;
}

void SettingControl::showText(QLineEdit& box, const std::string& text) {
    if (!box.isModified()) {
        box.setText(qt(text));
        box.setCursorPosition(0);
    }
}

} // namespace stipple
