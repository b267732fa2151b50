#pragma once

#include "core/data/dataset.h"

#include <QString>

namespace stipple::test {

/// Loads events, and a window if there is one, from text.
Dataset loadText(const std::string& events, const Settings& settings = {}, const std::string& window = {});

Dataset loadFile(const QString& path, const Settings& settings = {}, const QString& window = {});

/// All its findings as one text.
QString warningsOf(const Dataset& dataset);

} // namespace stipple::test
