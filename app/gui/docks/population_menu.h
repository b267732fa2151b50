#pragma once

class QMenu;
class QWidget;

namespace stipple {

class Document;

/// Asks for a population file, and for its column of people unless that is obvious.
void askForPopulation(QWidget* parent, Document& document);

/// The ways to give the current pattern a population at risk, or to take it away.
void addPopulationMenu(QMenu& menu, Document& document);

} // namespace stipple
