#pragma once

#include "core/io/text/number_column.h"

namespace stipple {

/// A number, or an angle such as 51°30'26"N or W 0.12.
std::optional<double> parseCoordinate(std::string_view cell, DecimalMark mark);

/// As readNumbers(), for cells that may be angles.
std::vector<double> readCoordinates(const Table& table, std::size_t column,
                                    std::optional<DecimalMark> mark = {});

} // namespace stipple
