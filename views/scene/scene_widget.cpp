#include "views/scene/scene_widget.h"

#include <QOpenGLContext>
#include <QOpenGLFunctions>

#include <vtkGenericOpenGLRenderWindow.h>
#include <vtkNew.h>
#include <vtkOpenGLState.h>
#include <vtkRenderer.h>

namespace stipple {

struct SceneWidget::Vtk {
    vtkNew<vtkRenderer> renderer;
    /// Lives as long as one OpenGL context; Qt makes a new context when the widget changes windows.
    vtkSmartPointer<vtkGenericOpenGLRenderWindow> window;
};

SceneWidget::SceneWidget(QWidget* parent) : QOpenGLWidget(parent), vtk_(std::make_unique<Vtk>()) {
    vtk_->renderer->SetBackgroundAlpha(1); // or grabs come out transparent
}

SceneWidget::~SceneWidget() {
    releaseContext();
}

void SceneWidget::setDefaultFormat() {
    QSurfaceFormat format;
    format.setRenderableType(QSurfaceFormat::OpenGL);
    format.setVersion(3, 2);
    format.setProfile(QSurfaceFormat::CoreProfile);
    format.setSamples(0);
    QSurfaceFormat::setDefaultFormat(format);
}

vtkRenderer& SceneWidget::renderer() {
    return *vtk_->renderer;
}

void SceneWidget::setMoving(bool moving) {
    moving_ = moving;
    update();
}

void SceneWidget::initializeGL() {
    connect(context(), &QOpenGLContext::aboutToBeDestroyed, this, &SceneWidget::releaseContext);
    vtk_->window = vtkSmartPointer<vtkGenericOpenGLRenderWindow>::New();
    vtkGenericOpenGLRenderWindow& window = *vtk_->window;
    window.SetMultiSamples(0);
    window.SetFrameBlitModeToNoBlit();
    window.SetForceMaximumHardwareLineWidth(1); // core profiles need not draw wide lines, so VTK is to
    window.SetOwnContext(0);
    window.SetIsCurrent(true);
    window.SetReadyForRendering(true);
    window.AddRenderer(vtk_->renderer);
    window.OpenGLInitContext();
}

void SceneWidget::paintGL() {
    const QSize target = size() * devicePixelRatioF();
    const int fineness = moving_ || devicePixelRatioF() >= 2 ? 1 : 2;
    const QSize rendered = target * fineness;
    prepareScene(devicePixelRatioF() * fineness);

    vtkGenericOpenGLRenderWindow& window = *vtk_->window;
    vtkOpenGLState& state = *window.GetState();
    state.Reset(); // Qt has used the context since VTK last did
    state.Push();
    state.vtkglDepthFunc(GL_LEQUAL);
    context()->functions()->glEnable(GL_PROGRAM_POINT_SIZE); // dots are sized in their shader
    window.SetSize(rendered.width(), rendered.height());
    window.Render();
    state.vtkglBindFramebuffer(GL_DRAW_FRAMEBUFFER, defaultFramebufferObject());
    window.BlitDisplayFramebuffer(0, 0, 0, rendered.width(), rendered.height(), 0, 0, target.width(),
                                  target.height(), GL_COLOR_BUFFER_BIT, GL_LINEAR);
    state.Pop();
}

void SceneWidget::releaseContext() {
    if (!vtk_->window) {
        return;
    }
    disconnect(context(), nullptr, this, nullptr);
    makeCurrent();
    vtk_->window->RemoveRenderer(vtk_->renderer);
    vtk_->window->Finalize();
    vtk_->window = nullptr;
    doneCurrent();
}

} // namespace stipple
