#include "core/analysis/request.h"

#include "core/data/event_order.h"

namespace stipple {

Ranks Request::events() const {
    return chosen ? *chosen : allEvents(cache.pattern());
}

void Request::offerScale(const Parameter& parameter, const SliderScale& scale) const {
    if (hints) {
        hints->scales[parameter.name] = scale;
    }
}

} // namespace stipple
