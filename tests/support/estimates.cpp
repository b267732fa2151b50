#include "tests/support/estimates.h"

namespace stipple::test {

Estimate::Estimate(const Finding& finding)
    : Outcome(*finding.outcome),
      Tabulation(finding.method->givesValues() ? finding.outcome->values() : Tabulation()),
      hints(finding.hints) {}

Finding findingOf(const Method& method, const Request& request) {
    const std::shared_ptr<const PatternCache> borrowed(std::shared_ptr<const PatternCache>(), &request.cache);
    return run({borrowed, &method, request.settings, request.chosen}, {request.task, request.precision});
}

Estimate envelopeOf(const std::shared_ptr<const PatternCache>& cache, const std::string& statistic,
                    const Settings& settings, const Settings& comparison) {
    return Estimate(run({cache, &methodNamed(statistic), settings, {}, Comparison{comparison}}));
}

} // namespace stipple::test
