#include "app/gui/state/previewing.h"

#include "core/analysis/outcome.h"

#include <utility>

namespace stipple {
namespace {

/// After this many previews the exact answer is clearly far off, and the first ones have had the processor to
/// themselves.
constexpr int previewsBeforeGuidance = 9;

} // namespace

void Previewing::asked(bool quick) {
    phase_ = quick ? Phase::AwaitingPreview : Phase::Computing;
    previews_ = 0;
}

Previewing::Next Previewing::answered(const Outcome& outcome) {
    phase_ = outcome.samplingError || outcome.interim ? Phase::Refining : Phase::Answered;

    if (phase_ == Phase::Refining) {
        return ++previews_ == previewsBeforeGuidance ? Next::PrepareGuidance : Next::AwaitRefining;
    }
    return outcome.preview ? Next::AwaitRest : Next::PrepareGuidance;
}

bool Previewing::holdsBack(const Drag& drag) {
    if (phase_ == Phase::AwaitingPreview) {
        held_ = drag;
    }
    return phase_ == Phase::AwaitingPreview;
}

std::optional<Previewing::Drag> Previewing::takeHeld() {
    return std::exchange(held_, {});
}

void Previewing::dropHeld(const std::string& setting) {
    if (held_ && held_->setting == setting) {
        held_.reset();
    }
}

} // namespace stipple
