#pragma once

#include <span>

namespace stipple {

/// Replaces codes for a missing magnitude by NaN: anything outside -5 to 12, and a value such as 0 or 9.9
/// that lies more than a whole magnitude from the rest.
void blankMissingMagnitudes(std::span<double> magnitudes);

/// The least magnitude from which a catalogue seems complete: the commonest, to a tenth, plus 0.2. If the
/// least is the commonest, the catalogue has been cut there already.
double suggestedThreshold(std::span<const double> magnitudes);

struct BValue {
    double value;
    double standardError;
};

/// Aki and Utsu's estimate from magnitudes above a threshold, which allows for their rounding.
BValue bValueOf(std::span<const double> excesses);

} // namespace stipple
