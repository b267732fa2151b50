#pragma once

// How the views stand, as a project keeps it: cameras, open tabs, and how the events are drawn.

#include "core/base/parameter.h"

class QWidget;

namespace stipple {

Settings viewStateOf(const QWidget& window);
void resetCameras(QWidget& window);
/// What is missing or cannot be used is left as it is.
void restoreViewState(QWidget& window, const Settings& state);

} // namespace stipple
