// Memory for large arrays. Freed blocks are kept for reuse, since faulting fresh pages in costs
// a good part of a transform. The GIL guards all of it.
#pragma once

#include <sys/mman.h>

#include <cstdlib>
#include <new>

#include "../backend.hpp"

// The sanitizer knows nothing of this cache, so it is told which bytes are on loan.
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(data, bytes)
#define ASAN_UNPOISON_MEMORY_REGION(data, bytes)
#endif

namespace zkpoly {

class BlockCache {
public:
    struct Block {
        char* data;
        Size bytes;
    };

    // NumPy allocates the arrays that are smaller than this.
    static constexpr Size smallest_block = Size{1} << 16;

    BlockCache() { idle.reserve(most_idle_blocks + 1); }

    Block take(Size bytes) {
        const Block block = find(size_class(bytes));
        used_bytes += block.bytes;
        peak_bytes = std::max(peak_bytes, used_bytes);
        ASAN_POISON_MEMORY_REGION(block.data, block.bytes);
        ASAN_UNPOISON_MEMORY_REGION(block.data, bytes);
        return block;
    }

    void give_back(Block block) {
        ASAN_POISON_MEMORY_REGION(block.data, block.bytes);
        used_bytes -= block.bytes;
        idle_bytes += block.bytes;
        for (auto other = idle.begin(); other != idle.end();) {
            if (can_join(block, *other)) {
                block = {std::min(block.data, other->data), block.bytes + other->bytes};
                other = idle.erase(other);
            } else {
                ++other;
            }
        }
        idle.push_back(block);
        // Newton's iterations go through many sizes, whose blocks add up to more than is ever in use
        // at once. So the cache may keep three times the peak.
        shrink_to(std::min(most_idle_bytes, 3 * peak_bytes));
    }

    void limit_idle(Size bytes) {
        most_idle_bytes = bytes;
        shrink_to(bytes);
    }

private:
    static constexpr Size huge_page = Size{1} << 21;
    static constexpr std::size_t most_idle_blocks = 256;

    // Rounds up by at most an eighth, so that near sizes share blocks.
    static Size size_class(Size bytes) {
        Size unit = smallest_block / 8;
        while (unit * 16 <= bytes) unit *= 2;
        return (bytes + unit - 1) / unit * unit;
    }

    // Whole huge pages are cut and joined, so that a job whose arrays shrink, as in a sumcheck,
    // reuses the memory of the larger ones.
    static bool is_divisible(Size bytes) { return bytes % huge_page == 0; }

    static bool can_join(const Block& a, const Block& b) {
        const bool touch = a.data + a.bytes == b.data || b.data + b.bytes == a.data;
        return touch && is_divisible(a.bytes) && is_divisible(b.bytes);
    }

    // Takes the bytes from the smallest idle block that serves, and among equals from the one that
    // was freed last. If none serves, it allocates a new block.
    Block find(Size bytes) {
        auto best = idle.end();
        for (auto block = idle.begin(); block != idle.end(); ++block) {
            const bool can_cut = block->bytes > bytes && is_divisible(bytes) && is_divisible(block->bytes);
            if ((block->bytes == bytes || can_cut) && (best == idle.end() || block->bytes <= best->bytes))
                best = block;
        }
        if (best != idle.end()) {
            const Block found{best->data, bytes};
            *best = {best->data + bytes, best->bytes - bytes};
            if (best->bytes == 0) idle.erase(best);
            idle_bytes -= bytes;
            return found;
        }
        char* data = allocate(bytes);
        if (!data) {  // Releasing the idle blocks may make room.
            shrink_to(0);
            data = allocate(bytes);
        }
        if (!data) throw std::bad_alloc();
        return {data, bytes};
    }

    // A large block is aligned to a huge page, so that strided passes miss the TLB less often. A
    // smaller one gets no mapping of its own, as Linux allows a process only 65,530 of them.
    static char* allocate(Size bytes) {
        if (bytes < huge_page) return static_cast<char*>(std::aligned_alloc(64, bytes));
        void* region = mmap(nullptr, bytes + huge_page, PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (region == MAP_FAILED) return nullptr;
        // The block takes the highest aligned place in the region. New mappings come at ever lower
        // addresses, so it may then touch the block before it, and the two can be joined.
        const Size head = huge_page - (reinterpret_cast<std::uintptr_t>(region) & (huge_page - 1));
        char* data = static_cast<char*>(region) + head;
        munmap(region, head);
        if (head < huge_page) munmap(data + bytes, huge_page - head);
#ifdef MADV_HUGEPAGE
        madvise(data, bytes, MADV_HUGEPAGE);
#endif
        return data;
    }

    // Releases the oldest idle memory, until at most `bytes` remain in at most `most_idle_blocks`.
    void shrink_to(Size bytes) {
        while (idle_bytes > bytes || idle.size() > most_idle_blocks) {
            Block& oldest = idle.front();
            Size cut = oldest.bytes;  // A block that can be cut gives up only the excess.
            if (is_divisible(cut) && idle_bytes > bytes)
                cut = std::min(cut, (idle_bytes - bytes + huge_page - 1) / huge_page * huge_page);
            ASAN_UNPOISON_MEMORY_REGION(oldest.data, cut);
            char* const data = oldest.data;
            oldest = {data + cut, oldest.bytes - cut};
            if (cut < huge_page) std::free(data);
            else munmap(data, cut);
            idle_bytes -= cut;
            if (oldest.bytes == 0) idle.erase(idle.begin());
        }
    }

    std::vector<Block> idle;  // oldest first
    Size idle_bytes = 0, used_bytes = 0, peak_bytes = 0, most_idle_bytes = Size{1} << 29;
};

inline BlockCache& block_cache() {
    static BlockCache& cache = *new BlockCache;  // It is never freed, as arrays may outlive statics.
    return cache;
}

}  // namespace zkpoly
