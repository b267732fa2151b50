#include "core/base/memory.h"

#include <memory>

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

namespace stipple {

void preferLargePages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    constexpr std::size_t largePage = 2 << 20;
    if (std::align(largePage, largePage, start, bytes)) {
        madvise(start, bytes / largePage * largePage, MADV_HUGEPAGE);
    }
#endif
}

} // namespace stipple
