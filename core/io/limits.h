#pragma once

#include <cstddef>

/// What the readers refuse to go past. docs/files.md states the same figures.
namespace stipple::limits {

inline constexpr std::size_t fileBytes = 4'000'000'000;
inline constexpr std::size_t unpackedBytes = 1'000'000'000;
/// The limits on a project's unpacked size: in bytes, and as a multiple of its file. Stipple's own
/// compression never reaches that ratio.
inline constexpr std::size_t projectBytes = 8'000'000'000;
inline constexpr std::size_t projectRatio = 250;
inline constexpr int packings = 3;
inline constexpr int nesting = 64;
/// The functions in an R workspace are nested more deeply than any data.
inline constexpr int nestingInR = 1000;
inline constexpr std::size_t objectsInR = 10'000'000;
inline constexpr std::size_t valuesInR = 250'000'000;
inline constexpr std::size_t rows = 50'000'000;
inline constexpr std::size_t columns = 4096;
inline constexpr std::size_t cells = 1'000'000'000;
inline constexpr std::size_t lineBytes = 1'000'000;
inline constexpr std::size_t rasterValues = 100'000'000;
inline constexpr std::size_t vertices = 2'000'000;

} // namespace stipple::limits
