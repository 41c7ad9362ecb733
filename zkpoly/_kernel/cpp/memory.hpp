// Memory for large arrays. Freed blocks are kept for reuse, since faulting fresh pages in costs
// a good part of a transform. The GIL guards all of it.
#pragma once

#include <sys/mman.h>

#include <new>

#include "backend.hpp"

namespace zkpoly {

class BlockCache {
public:
    struct Block {
        char* data;
        Size bytes;
    };

#ifdef ZKPOLY_SANITIZE  // the sanitizers watch only what malloc hands out
    static constexpr Size smallest_block = PTRDIFF_MAX;
#else
    static constexpr Size smallest_block = Size{1} << 16;
#endif

    BlockCache() { idle.reserve(most_idle_blocks + 1); }

    Block take(Size bytes) {
        bytes = size_class(bytes);
        for (auto block = idle.end(); block != idle.begin();)
            if ((--block)->bytes == bytes) {
                const Block found = *block;
                idle.erase(block);
                idle_bytes -= bytes;
                return lend(found);
            }
        char* data = map(bytes);
        if (!data) shrink_to(0), data = map(bytes);
        if (!data) throw std::bad_alloc();
        return lend({data, bytes});
    }

    void give_back(const Block& block) {
        used_bytes -= block.bytes;
        idle_bytes += block.bytes;
        idle.push_back(block);
        // Newton's iterations go through many sizes, whose blocks add up to more than their peak.
        shrink_to(std::min(most_idle_bytes, 3 * peak_bytes));
    }

private:
    static constexpr Size huge_page = Size{1} << 21, most_idle_bytes = Size{1} << 29;
    static constexpr std::size_t most_idle_blocks = 256;

    // Rounds up by at most an eighth, so that near sizes share blocks.
    static Size size_class(Size bytes) {
        Size unit = Size{1} << 16;
        while (unit * 16 <= bytes) unit *= 2;
        return (bytes + unit - 1) / unit * unit;
    }

    // Aligned to a huge page, so that strided passes miss the TLB less often.
    static char* map(Size bytes) {
        void* region = mmap(nullptr, bytes + huge_page, PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (region == MAP_FAILED) return nullptr;
        const Size head = -reinterpret_cast<std::uintptr_t>(region) & (huge_page - 1);
        char* data = static_cast<char*>(region) + head;
        if (head > 0) munmap(region, head);
        munmap(data + bytes, huge_page - head);
#ifdef MADV_HUGEPAGE
        madvise(data, bytes, MADV_HUGEPAGE);
#endif
        return data;
    }

    Block lend(const Block& block) {
        used_bytes += block.bytes;
        peak_bytes = std::max(peak_bytes, used_bytes);
        return block;
    }

    void shrink_to(Size bytes) {
        while (idle_bytes > bytes || idle.size() > most_idle_blocks) {
            munmap(idle.front().data, idle.front().bytes);
            idle_bytes -= idle.front().bytes;
            idle.erase(idle.begin());
        }
    }

    std::vector<Block> idle;  // oldest first
    Size idle_bytes = 0, used_bytes = 0, peak_bytes = 0;
};

}  // namespace zkpoly
