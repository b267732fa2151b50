#pragma once

#include "core/analysis/outcome.h"
#include "core/data/pattern_cache.h"
#include "tests/support/estimates.h"

namespace stipple::test {

using CachePtr = std::shared_ptr<const PatternCache>;

/// A pattern from one of the models, in the unit square and a period from 0 to `duration`.
CachePtr simulatedCache(const std::string& model, const Settings& settings, std::uint64_t seed,
                        double duration = 1);

CachePtr exampleCache(const std::string& name);

} // namespace stipple::test
