// Runs the tests that need no display.

#include "tests/support/suite.h"

#include <QCoreApplication>

int main(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    return stipple::test::runNamedTest(QCoreApplication::arguments());
}
