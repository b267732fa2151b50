#pragma once

#include "core/base/error.h"
#include "tests/support/suite.h"

#include <QTest>

#include <cmath>

/// Fails, showing both numbers, unless value ≤ limit.
#define VERIFY_AT_MOST(value, limit)                                                                         \
    do {                                                                                                     \
        const double checked = (value);                                                                      \
        QVERIFY2(checked <= (limit), qPrintable(QString("%1 is over %2").arg(checked).arg(limit)));          \
    } while (false)

#define VERIFY_CLOSE(found, expected, tolerance) VERIFY_AT_MOST(std::abs((found) / (expected)-1), tolerance)

#define VERIFY_MENTIONS(text, part)                                                                          \
    do {                                                                                                     \
        const QString checked = stipple::test::asQString(text);                                              \
        QVERIFY2(checked.contains(part), qPrintable("the text is: " + checked));                             \
    } while (false)

namespace stipple::test {

inline QString asQString(const QString& text) {
    return text;
}
inline QString asQString(const std::string& text) {
    return QString::fromStdString(text);
}

/// The message with which the action is refused, after the setting's name if there is one.
template <class Action>
QString refusalOf(const Action& action) {
    try {
        action();
    } catch (const Error& error) {
        return QString::fromStdString(error.setting() + ": " + error.what());
    }
    return "(accepted)";
}

} // namespace stipple::test
