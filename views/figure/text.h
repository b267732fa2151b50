#pragma once

#include <QCoreApplication>
#include <QString>

#include <string>

namespace stipple {

/// Data, or a sentence that the core has put together.
inline QString qt(const std::string& text) {
    return QString::fromStdString(text);
}

/// A label or help text that the core declares.
inline QString translated(const std::string& text) {
    return QCoreApplication::translate("core", text.c_str());
}

/// "Distance (km)", or just the label if there is no unit.
inline QString withUnit(const QString& label, const QString& unit) {
    return unit.isEmpty() ? label : label + " (" + unit + ")";
}

/// A number to four digits with a true minus sign, as in 5.735 × 10⁻¹¹ if it is very small or large.
QString numberLabel(double value, int digits = 4);

/// With commas between them, and every digit.
QString numbersText(const std::vector<double>& numbers);
/// Empty unless all are finite.
std::vector<double> numbersIn(const QString& text);

/// "10⁻¹¹"
QString powerOfTen(int exponent);

} // namespace stipple
