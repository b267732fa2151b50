#pragma once

#include "core/base/memory.h"
#include "core/geometry/shapes.h"

#include <cstdint>

namespace stipple {

/// Points that are added one at a time, and found again by place. A line is a box without height.
class GrowingGrid {
public:
    GrowingGrid(const Box& bounds, double reach, std::size_t expected)
        : bounds_(bounds), reach_(reach),
          side_(std::max({2 * reach, std::sqrt(bounds.x.length() * bounds.y.length() / double(expected + 1)),
                          bounds.longerSide() / double(expected + 1)})),
          columns_(step(bounds.x, bounds.x.high) + 1),
          newest_(largeVector<std::uint32_t>(columns_ * (step(bounds.y, bounds.y.high) + 1))) {
        reserveLarge(entries_, expected);
    }

    std::size_t size() const { return entries_.size(); }
    Point operator[](std::size_t k) const { return entries_[k].place; }

    void add(Point place) {
        std::uint32_t& newest = newest_[step(bounds_.y, place.y) * columns_ + step(bounds_.x, place.x)];
        entries_.push_back({place, newest});
        newest = std::uint32_t(entries_.size());
    }

    /// Brings the points near these places into the cache. Fetched side by side they come many times sooner
    /// than one after another, which in a large grid is most of the time.
    void warm(std::span<const Point> places) {
        links_.clear();
        for (const Point place : places) {
            forEachCell(place, [&](std::size_t cell) {
                links_.push_back(newest_[cell]);
                return true;
            });
        }
        for (int hop = 0; hop < 3 && !entries_.empty(); ++hop) {
            for (std::uint32_t& link : links_) {
                link = entries_[std::max(link, 1U) - 1].before;
            }
        }
    }

    /// Calls visit(number, offset) for the points from number `first` on that are within reach, and for some
    /// that nearly are, until it returns false.
    template <class Visit>
    void forEachNear(Point place, std::size_t first, const Visit& visit) const {
        forEachCell(place, [&](std::size_t cell) {
            for (std::size_t after = newest_[cell]; after > first; after = entries_[after - 1].before) {
                if (!visit(after - 1, entries_[after - 1].place - place)) {
                    return false;
                }
            }
            return true;
        });
    }

private:
    /// Links count from 1, so that 0 is none.
    struct Entry {
        Point place;
        std::uint32_t before;
    };

    std::size_t step(const Interval& range, double value) const {
        return std::size_t((std::clamp(value, range.low, range.high) - range.low) / side_);
    }

    /// Those within reach, until visit(cell) returns false.
    template <class Visit>
    void forEachCell(Point place, const Visit& visit) const {
        const std::size_t firstColumn = step(bounds_.x, place.x - reach_);
        const std::size_t lastColumn = step(bounds_.x, place.x + reach_);
        const std::size_t lastRow = step(bounds_.y, place.y + reach_);
        for (std::size_t row = step(bounds_.y, place.y - reach_); row <= lastRow; ++row) {
            for (std::size_t column = firstColumn; column <= lastColumn; ++column) {
                if (!visit(row * columns_ + column)) {
                    return;
                }
            }
        }
    }

    Box bounds_;
    double reach_;
    double side_;
    std::size_t columns_;
    std::vector<std::uint32_t> newest_;
    std::vector<Entry> entries_;
    std::vector<std::uint32_t> links_;
};

} // namespace stipple
