// Runs the tests that open windows.

#include "tests/support/suite.h"
#include "views/scene/scene_widget.h"

#include <QApplication>

int main(int argc, char** argv) {
    stipple::SceneWidget::setDefaultFormat();
    const QApplication application(argc, argv);
    QApplication::setAttribute(Qt::AA_Use96Dpi);
    return stipple::test::runNamedTest(QApplication::arguments());
}
