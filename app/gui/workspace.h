#pragma once

#include "app/gui/animator.h"
#include "app/gui/colouring.h"
#include "app/gui/document.h"
#include "app/gui/history.h"
#include "app/gui/spotlight.h"

namespace stipple {

/// The document, and the state that all its views share.
struct Workspace {
    Document document;
    Spotlight spotlight{document};
    Colouring colouring{document, spotlight};
    Animator animator{document};
    History history{document};
};

} // namespace stipple
