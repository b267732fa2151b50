#include "core/inference/scan/zones.h"

#include "core/base/parallel.h"
#include "core/pairs/place_tree.h"

#include <numbers>

namespace stipple {
namespace {

PlaceTree treeOf(const Pattern& pattern, std::span<const Point> locations, const Task& task) {
    std::vector<Event> events(locations.size());
    std::ranges::transform(locations, events.begin(), [](Point place) { return Event{place}; });
    return {pattern, events, Metric::Euclidean, task};
}

/// Lists the locations ("members") about one centre after another. Each search starts from the radius of the
/// one before.
class MemberFinder {
public:
    MemberFinder(const Pattern& pattern, const PlaceTree& tree, std::span<const double> shares,
                 const Zones::Limits& limits)
        : tree_(tree), shares_(shares), mostShare_(limits.share * (1 + 1e-12)),
          rounding_(pattern.distanceRounding()), farthest_(limits.radius),
          leastReach_(1e-4 * pattern.diameter()) {}

    std::vector<Zones::Member> find(std::size_t slot, double mostMembers) {
        gather(slot, mostMembers);
        std::vector<Zones::Member> members;
        std::size_t complete = 0;
        double share = 0;
        for (std::size_t k = 0; k < found_.size(); ++k) {
            const std::uint32_t location = tree_.eventAt(found_[k].slot);
            share += shares_[location];
            if (share > mostShare_ || double(k + 1) > mostMembers) {
                break;
            }
            const double distance = tree_.distanceOf(found_[k].gauge);
            const bool closes =
                k + 1 == found_.size() || tree_.distanceOf(found_[k + 1].gauge) > distance + rounding_;
            members.push_back({location & 0x7fff'ffffU, closes ? 1U : 0U});
            complete = closes ? k + 1 : complete;
            lastReach_ = distance;
        }
        lastCount_ = double(std::max<std::size_t>(members.size(), 1));
        largestCount_ = std::max(largestCount_, lastCount_);
        return {members.begin(), members.begin() + std::ptrdiff_t(complete)};
    }

private:
    /// Enough of the nearest locations to pass one of the limits.
    void gather(std::size_t slot, double mostMembers) {
        double reach = std::max(
            1.1 * lastReach_ * std::sqrt(std::min(mostMembers, largestCount_) / lastCount_), leastReach_);
        for (bool enough = false; !enough; reach *= 1.4) {
            const std::span<const PlaceTree::Neighbour> near =
                tree_.neighboursOf(slot, tree_.gaugeOf(std::min(reach, farthest_)), room_);
            found_.assign(near.begin(), near.end());
            found_.push_back({std::uint32_t(slot), 0});
            double share = 0;
            std::ranges::for_each(found_, [&](const PlaceTree::Neighbour& each) {
                share += shares_[tree_.eventAt(each.slot)];
            });
            enough = reach >= farthest_ || found_.size() == tree_.size() || share > mostShare_ ||
                     double(found_.size()) > mostMembers;
        }
        const auto nearer = [](const PlaceTree::Neighbour& a, const PlaceTree::Neighbour& b) {
            return std::tie(a.gauge, a.slot) < std::tie(b.gauge, b.slot);
        };
        if (double(found_.size()) > mostMembers + 1) {
            const auto last = found_.begin() + std::ptrdiff_t(mostMembers);
            std::nth_element(found_.begin(), last, found_.end(), nearer);
            found_.erase(last + 1, found_.end());
        }
        std::sort(found_.begin(), found_.end(), nearer);
    }

    const PlaceTree& tree_;
    std::span<const double> shares_;
    double mostShare_;
    double rounding_;
    double farthest_;
    double leastReach_;
    double lastReach_ = 0;
    double lastCount_ = 1;
    double largestCount_ = 1;
    std::vector<PlaceTree::Neighbour> room_;
    std::vector<PlaceTree::Neighbour> found_;
};

} // namespace

Zones::Zones(const Pattern& pattern, std::span<const Point> locations, std::span<const double> shares,
             const Limits& limits, const Task& task)
    : members_(locations.size()) {
    const PlaceTree tree = treeOf(pattern, locations, task);
    forEachRange(tree.size(), [&](std::size_t begin, std::size_t end) {
        MemberFinder finder(pattern, tree, shares, limits);
        for (std::size_t slot = begin; slot < end; ++slot) {
            task.check();
            // Slots that are close in number are close in space, and the golden ratio spreads any share of
            // them evenly.
            const double priority = std::fmod(double(slot + 1) * std::numbers::phi, 1);
            members_[tree.eventAt(slot)] = finder.find(slot, limits.centresPerCircle / priority);
        }
    });
}

double Zones::typicalSize(const Pattern& pattern, std::span<const Point> locations,
                          std::span<const double> shares, const Limits& limits, const Task& task) {
    const PlaceTree tree = treeOf(pattern, locations, task);
    const std::size_t sample = std::min<std::size_t>(tree.size(), 16);
    MemberFinder finder(pattern, tree, shares, limits);
    double total = 0;
    for (std::size_t k = 0; k < sample; ++k) {
        task.check();
        total += double(finder.find((2 * k + 1) * tree.size() / (2 * sample), HUGE_VAL).size());
    }
    return total / double(sample);
}

double Zones::memberCount(std::size_t locations, double typicalSize, double centresPerCircle) {
    return double(locations) * (centresPerCircle < typicalSize
                                    ? centresPerCircle * (1 + std::log(typicalSize / centresPerCircle))
                                    : typicalSize);
}

} // namespace stipple
