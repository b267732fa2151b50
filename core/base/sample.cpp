#include "core/base/sample.h"

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_int_distribution.hpp>

namespace stipple {

std::vector<std::size_t> randomIndices(std::size_t count, std::size_t most, std::uint64_t seed) {
    boost::random::mt19937_64 random(seed);
    std::vector<std::size_t> chosen;
    if (count / 8 > most) { // repeats are rare enough to be drawn again
        boost::random::uniform_int_distribution<std::size_t> any(0, count - 1);
        while (chosen.size() < most) {
            const std::ptrdiff_t kept = std::ssize(chosen);
            std::generate_n(std::back_inserter(chosen), most - chosen.size(), [&] { return any(random); });
            std::sort(chosen.begin() + kept, chosen.end());
            std::ranges::inplace_merge(chosen, chosen.begin() + kept);
            chosen.erase(std::ranges::unique(chosen).begin(), chosen.end());
        }
    }
    for (std::size_t k = 0; k < count && chosen.size() < most; ++k) {
        if (boost::random::uniform_int_distribution<std::size_t>(0, count - k - 1)(random) <
            most - chosen.size()) {
            chosen.push_back(k);
        }
    }
    return chosen;
}

} // namespace stipple
