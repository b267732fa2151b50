#pragma once

#include <QPalette>

namespace stipple {

enum class Theme { Light, Dark };

/// The theme that the desktop's own palette suggests.
Theme desktopTheme();

/// The theme last chosen, or else the desktop's.
Theme rememberedTheme();

QPalette paletteOf(Theme theme);

/// Sets the style and palette of the whole application; the views follow the palette.
void applyTheme(Theme theme);

} // namespace stipple
