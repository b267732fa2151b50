#include "views/figure/text.h"

#include "core/base/text.h"

#include <cmath>

namespace stipple {

QString numberLabel(double value, int digits) {
    if (!std::isfinite(value)) {
        return QCoreApplication::translate("figure", "undefined");
    }
    const QStringList parts = qt(roundedText(value, digits)).split('e');
    const QString mantissa = QString(parts.front()).replace('-', "−");
    return parts.size() == 1 ? mantissa : mantissa + " × " + powerOfTen(parts.back().toInt());
}

QString powerOfTen(int exponent) {
    const QString superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    QString text = exponent < 0 ? "10⁻" : "10";
    for (const QChar digit : QString::number(std::abs(exponent))) {
        text += superscripts[digit.digitValue()];
    }
    return text;
}

} // namespace stipple
