#pragma once

#include "core/analysis/result.h"
#include "core/analysis/study.h"

namespace stipple::test {

using StudyPtr = std::shared_ptr<const Study>;

/// A pattern from one of the models, in the unit square and a period from 0 to `duration`.
StudyPtr simulatedStudy(const std::string& model, const Settings& settings, std::uint64_t seed,
                        double duration = 1);

StudyPtr exampleStudy(const std::string& name);

/// All the simulations that `comparison` asks for, ranked.
Result envelopeOf(const StudyPtr& study, const std::string& statistic, const Settings& settings,
                  const Settings& comparison);

} // namespace stipple::test
