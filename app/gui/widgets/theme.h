#pragma once

#include <QPalette>

namespace stipple {

enum class Theme { Light, Dark };

/// The one that the desktop's own palette suggests.
Theme desktopTheme();

/// The one last chosen, or else the desktop's.
Theme rememberedTheme();

QPalette paletteOf(Theme theme);

/// Sets the style and palette of the whole application; the views follow the palette.
void applyTheme(Theme theme);

} // namespace stipple
