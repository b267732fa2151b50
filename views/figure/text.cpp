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

QString numbersText(const std::vector<double>& numbers) {
    QStringList parts;
    std::ranges::for_each(numbers, [&](double number) { parts << qt(exactText(number)); });
    return parts.join(',');
}

std::vector<double> numbersIn(const QString& text) {
    std::vector<double> numbers;
    for (const QString& part : text.split(',')) {
        const std::optional<double> number = parseNumber(part.toStdString());
        if (!number) {
            return {};
        }
        numbers.push_back(*number);
    }
    return numbers;
}

} // namespace stipple
