#pragma once

// The commands that change the current pattern, for the menu bar and the Data dock alike.

class QMenu;

namespace stipple {

class Document;
class FileOpener;

/// The ways to give a window.
void addWindowCommands(QMenu& menu, Document& document, FileOpener& opener);

/// The ways to make a new pattern of part of this one.
void addCropCommands(QMenu& menu, Document& document);

} // namespace stipple
