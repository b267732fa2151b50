#pragma once

// Many test classes share one program, which runs the one that its first argument names.

#include <QObject>

#include <memory>

/// Ends a test file. The class is then known by that file's path, such as "core/pairs/engine".
#define STIPPLE_TEST(Class) const bool registered = addTest(__FILE__, makeTest<Class>);

namespace stipple::test {

template <class Class>
std::unique_ptr<QObject> makeTest() {
    return std::make_unique<Class>();
}

bool addTest(const char* file, std::unique_ptr<QObject> (*make)());

/// Further arguments go to Qt Test. Returns the program's exit status.
int runNamedTest(QStringList arguments);

} // namespace stipple::test
