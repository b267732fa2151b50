#pragma once

namespace stipple {

enum class Theme { Light, Dark };

/// The one that the desktop's own palette suggests.
Theme desktopTheme();

/// The one last chosen, or else the desktop's.
Theme rememberedTheme();

/// Sets the style and palette of the whole application; the views follow the palette.
void applyTheme(Theme theme);

} // namespace stipple
