#include "core/base/sample.h"

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_int_distribution.hpp>

namespace stipple {

// Selection sampling.
std::vector<std::size_t> randomIndices(std::size_t count, std::size_t most) {
    boost::random::mt19937_64 random(1);
    std::vector<std::size_t> chosen;
    for (std::size_t k = 0; k < count && chosen.size() < most; ++k) {
        if (boost::random::uniform_int_distribution<std::size_t>(0, count - k - 1)(random) <
            most - chosen.size()) {
            chosen.push_back(k);
        }
    }
    return chosen;
}

} // namespace stipple
