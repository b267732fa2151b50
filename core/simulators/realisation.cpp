#include "core/simulators/realisation.h"

#include "core/base/error.h"
#include "core/base/text.h"

namespace stipple {

void requireFeasible(double events, double candidates, const std::string& setting) {
    const auto about = [](double count) {
        return count < 1e15
                   ? "About " +
                         countText(
                             std::size_t(count - std::remainder(
                                                     count, std::pow(10, std::floor(std::log10(count)) - 2))),
                             "event")
                   : "Countless events";
    };
    if (!(events <= mostSimulatedEvents)) {
        throw SettingError(setting, about(events) + " are expected, and at most 20 million can be simulated. "
                                                    "Lower this, or use a smaller window or period.");
    }
    if (!(candidates <= 5 * mostSimulatedEvents)) {
        throw SettingError(setting, about(candidates) +
                                        " would have to be proposed, and most would be rejected. "
                                        "Lower this, or flatten the intensity's peaks.");
    }
}

} // namespace stipple
