#include "app/cli/flags.h"
#include "app/gui/files/file_opener.h"
#include "app/gui/main_window.h"
#include "app/gui/widgets/theme.h"
#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/base/text.h"
#include "core/geometry/projection.h"
#include "core/io/temporary_path.h"
#include "core/methods/catalogue.h"
#include "views/scene/scene_widget.h"

#include <CLI/CLI.hpp>
#include <QApplication>
#include <QMessageBox>

#include <iostream>

namespace stipple {
namespace {

constexpr const char* softwareAdvice = QT_TRANSLATE_NOOP(
    "stipple::MainWindow",
    "Stipple needs a display: on Linux, start it from a desktop, with ssh -X, or under xvfb-run. Under "
    "Wayland it needs Xwayland. It needs "
    "OpenGL too, but can draw without a graphics card: install Mesa (the "
    "Debian package libgl1-mesa-dri) and start it with LIBGL_ALWAYS_SOFTWARE=1. stipple-cli needs neither.");

QtMessageHandler usualHandler = nullptr;

/// Qt aborts if it finds no display, or one whose OpenGL it cannot start.
void adviseOnFatal(QtMsgType type, const QMessageLogContext& context, const QString& message) {
    if (type == QtFatalMsg) {
        std::cerr << "error: " << message.trimmed().toStdString() << '\n' << softwareAdvice << '\n';
        std::_Exit(1);
    }
    usualHandler(type, context, message);
}

/// VTK draws through GLX, so under Wayland the window goes by way of Xwayland.
void preferX11() {
    const QByteArray platform = qgetenv("QT_QPA_PLATFORM");
    const bool wayland = platform.isEmpty() ? qEnvironmentVariableIsSet("WAYLAND_DISPLAY") ||
                                                  qgetenv("XDG_SESSION_TYPE") == "wayland"
                                            : platform.startsWith("wayland");
    if (wayland) {
        qputenv("QT_QPA_PLATFORM", "xcb");
    }
}

/// Saves the window once its work is done, and ends the application.
void screenshotWhenDone(MainWindow& window, const QString& path) {
    auto problem = std::make_shared<QString>();
    QObject::connect(&window.document(), &Document::problemChanged,
                     [=](const QString& message) { *problem = message; });
    auto* poll = new QTimer(&window);
    QObject::connect(poll, &QTimer::timeout, [=, &window, idleTicks = 0]() mutable {
        // The first idle tick lets the layouts settle.
        if (window.document().busy() || ++idleTicks < 2 ||
            std::ranges::any_of(window.findChildren<SceneWidget*>(), &SceneWidget::moving)) {
            return;
        }
        if (!window.grab().save(path)) {
            *problem = MainWindow::tr(
                           "%1 could not be written. Give a name that ends in .png, in a folder that exists.")
                           .arg(path);
        }
        if (!problem->isEmpty()) {
            std::cerr << "error: " << problem->toStdString() << '\n';
        }
        QApplication::exit(problem->isEmpty() ? 0 : 1);
    });
    poll->start(30);
}

int runWindow(int argc, char** argv) {
    // Parsed before Qt starts, so that --help needs no display.
    CLI::App flags("Explore events in space and time.", "stipple");
    flags.set_version_flag("--version", STIPPLE_VERSION);
    InputFlags input;
    input.addTo(flags);
    std::vector<std::string> further;
    flags.add_option("more", further, "Files to open with it, such as the study area.")->type_name("FILE");
    std::string lesson;
    flags
        .add_option("--lesson", lesson, "Start a lesson: one of the built-in ones by its number, or a file.")
        ->type_name("N|FILE");
    std::string finding;
    flags.add_option("--finding", finding, "Show this analysis, such as overview or near-repeat.")
        ->type_name("NAME");
    std::string screenshot;
    flags
        .add_option("--screenshot", screenshot,
                    "Wait for the result, save the window as a picture, and exit.")
        ->type_name("OUT.png");
    try {
        flags.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return flags.exit(error) == 0 ? 0 : 2;
    }
    if (!lesson.empty() && input.given()) {
        throw SettingError("", "A lesson brings its own patterns. Leave out the file or example.");
    }
    const Method* method = finding.empty() ? nullptr : &methodNamed(finding);
    if (method != nullptr && !input.given()) {
        throw SettingError("", "There is nothing to analyse. Give a file or an example too.");
    }
    const std::optional<InputFile> project = input.project();
    if (project && (input.revised({}) || input.patternNumber() > 0)) {
        throw SettingError("", "A project opens as it was saved. Leave out the input flags.");
    }
    if (!further.empty() && (input.revised({}) || !screenshot.empty())) {
        throw SettingError(
            "", "Input flags can be used with only one file. Name the study area's file with --window.");
    }
    const std::optional<Source> source =
        input.given() && !project && further.empty() ? std::optional(input.source()) : std::nullopt;

    preferX11();
    SceneWidget::setDefaultFormat();
    usualHandler = qInstallMessageHandler(adviseOnFatal);
    int qtArguments = 1;
    const QApplication application(qtArguments, argv);
    QApplication::setApplicationName("Stipple");
    QApplication::setWindowIcon(QIcon(":/stipple.svg"));
    QGuiApplication::setDesktopFileName("stipple");
    applyTheme(rememberedTheme());
    if (const QString why = SceneWidget::whyUnusable(); !why.isEmpty()) {
        const QString message = why + " " + MainWindow::tr(softwareAdvice);
        std::cerr << "error: " << message.toStdString() << '\n';
        if (screenshot.empty()) {
            QMessageBox::critical(nullptr, "Stipple", message);
        }
        return 1;
    }
    qInstallMessageHandler(usualHandler);
    MainWindow window;
    if (method) {
        QObject::connect(
            &window.document(), &Document::datasetChanged, &window,
            [&] { window.document().analyse(*method); },
            Qt::ConnectionType(Qt::QueuedConnection | Qt::SingleShotConnection));
    }
    if (!further.empty()) {
        std::vector<InputFile> files{{flags.get_option("file")->as<std::string>()}};
        std::ranges::transform(further, std::back_inserter(files),
                               [](const std::string& path) { return InputFile{path}; });
        window.opener().openFiles(files);
    } else if (project) {
        window.projectFile().open(*project);
    } else if (source) {
        screenshot.empty() ? window.opener().openUnasked(*source) : window.document().open(*source);
    }
    if (const std::optional<double> number = parseNumber(lesson);
        number && *number >= 1 && *number <= double(builtInLessons().size())) {
        window.lessons().start(builtInLessons()[std::size_t(*number) - 1]);
    } else if (!lesson.empty()) {
        window.lessons().open({lesson});
    }
    if (!screenshot.empty()) {
        screenshotWhenDone(window, QString::fromStdString(screenshot));
    }
    window.show();
    if (screenshot.empty()) {
        window.warmUpViews();
    }
    return QApplication::exec();
}

} // namespace
} // namespace stipple

int main(int argc, char** argv) {
    stipple::keepFreedMemory();
    stipple::keepProjOffline();
    stipple::removeTemporaryPathsOnSignals();
    try {
        return stipple::runWindow(argc, argv);
    } catch (const std::exception& error) {
        std::cerr << "error: " << error.what() << '\n';
        return dynamic_cast<const stipple::SettingError*>(&error) ? 2 : 1;
    }
}
