#include "core/pairs/partition.h"

namespace stipple {

Partition::Partition(std::vector<double> cuts, int terms)
    : cuts_(std::move(cuts)), terms_(terms), guesses_(std::max<std::size_t>(4096, 8 * size())),
      slotsPerUnit_(double(guesses_.size()) / range().length()) {
    // Each guess is the first piece that any value in its slot can have, by the arithmetic of find().
    std::uint32_t k = 0;
    for (std::size_t slot = 0; slot < guesses_.size(); ++slot) {
        while (k + 1 < size() && (cuts_[k + 1] - cuts_.front()) * slotsPerUnit_ < double(slot)) {
            ++k;
        }
        guesses_[slot] = k;
    }
}

Partition::Partition(double start, Repeat repeat, std::size_t periods, int terms)
    : terms_(terms), repeat_(repeat) {
    for (std::size_t k = 0; k <= periods; ++k) {
        cuts_.push_back(start + double(k) * repeat.period);
        if (repeat.pieces == 2 && k < periods) {
            cuts_.push_back(start + (double(k) + repeat.split) * repeat.period);
        }
    }
}

Partition Partition::even(Interval range, std::size_t pieces, int terms) {
    return {range.low, {range.length() / double(pieces), 1, 1.0}, pieces, terms};
}

} // namespace stipple
