#pragma once

#include <optional>
#include <string>

namespace stipple {

struct Outcome;

/// Where the answer to the current settings stands, on its way through previews to the exact one.
class Previewing {
public:
    enum class Phase {
        Answered,        ///< nothing is under way
        Computing,       ///< a newer request may overtake this one
        AwaitingPreview, ///< it is about to come, so dragged values wait for it
        Refining,        ///< a preview from samples or a few simulations is shown, and better ones follow
        Stale            ///< the request failed or was cancelled
    };

    /// What to do next once an answer has come, unless a dragged value is waiting for it.
    enum class Next {

        AwaitRest,      ///< ask for the exact answer when the hand rests
        AwaitRefining,  ///< nothing: it ends exact by itself
        PrepareGuidance ///< start the background work for sliders and selectors
    };

    struct Drag {
        std::string setting;
        std::string value;
    };

    Phase phase() const { return phase_; }

    /// `quick` if it is for a preview that comes at once.
    void asked(bool quick);
    Next answered(const Outcome& outcome);
    void failed() { phase_ = Phase::Stale; }

    /// Holds a dragged value back while a preview is about to arrive. Otherwise fast dragging would cancel
    /// every preview.
    bool holdsBack(const Drag& drag);
    std::optional<Drag> takeHeld();
    /// Forgets the held value, because its setting has been given another since.
    void dropHeld(const std::string& setting);

private:
    Phase phase_ = Phase::Answered;
    int previews_ = 0;
    std::optional<Drag> held_;
};

} // namespace stipple
