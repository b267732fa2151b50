#pragma once

#include "core/analysis/gist.h"
#include "core/analysis/parts.h"

#include <memory>

namespace stipple {

/// What a method found: a reading in words, and the parts that hold its numbers.
struct Outcome {
    /// The first is the main one, which tables and exports give.
    std::vector<Part> parts;
    /// In plain words that claim no more than the numbers support.
    std::string reading = {};
    std::vector<std::string> warnings = {};
    /// Single numbers besides those that the parts hold.
    Figures furtherFigures = {};
    /// With every default filled in: given again, they reproduce the outcome.
    Settings settings = {};
    /// The settings that were given but had no effect, each with the reason.
    Settings idleSettings = {};
    /// The model that an envelope was simulated from, if any.
    std::optional<SavedModel> nullModel = {};
    /// Whether it is approximate: made from binned pairs to follow a slider, or from samples of the events.
    bool preview = false;
    /// For a preview from samples, the typical standard error as a share of the estimate.
    std::optional<double> samplingError = {};
    /// For a preview: work is still under way, and better previews will follow.
    bool interim = false;
    /// What the reading answers, where the settings make that narrower than the method's heading.
    std::string question = {};
    Gist gist = {};

    /// The first part of this kind, or null. Tabulation finds values over lags and fields alike.
    template <class Kind>
    const Kind* find() const {
        const auto ifOfKind = []<class Own>(const Own& own) -> const Kind* {
            if constexpr (std::is_base_of_v<Kind, Own>) {
                return &own;
            } else {
                return nullptr;
            }
        };
        for (const Part& part : parts) {
            if (const Kind* found = std::visit(ifOfKind, part)) {
                return found;
            }
        }
        return nullptr;
    }

    /// For an outcome that is known to have values over lags or a field. Throws std::logic_error if it has
    /// neither.
    const Tabulation& values() const;
    Tabulation& values();

    /// All its single numbers, such as "p_value": those of the parts, and then the further ones.
    Figures figures() const;

    /// NaN if there is none of that name.
    double figure(std::string_view name) const;

    /// Adds a warning, unless it is there already.
    void warn(const std::string& warning);
};

/// The outcome's part of this kind, as a pointer that keeps the outcome alive. Null if the outcome is null or
/// has no such part.
template <class Kind>
std::shared_ptr<const Kind> partOf(const std::shared_ptr<const Outcome>& outcome) {
    const Kind* part = outcome ? outcome->find<Kind>() : nullptr;
    return part ? std::shared_ptr<const Kind>(outcome, part) : nullptr;
}

} // namespace stipple
