// Moving elements between memory and lanes, and sharing a loop among threads.

constexpr Packed zero_element{};
const char* const zero_address = reinterpret_cast<const char*>(&zero_element);

// A group is as many elements as there are lanes. The last one may be partly empty.
constexpr Size groups_of(Size count) { return (count + lanes - 1) / lanes; }

// Lane i gets the element at address(i).
template <class Address>
ZKPOLY_INLINE Element gather(const Address& address) {
    Word word[words];
    read_words(address, word);
    return from_words(word);
}

[[gnu::noinline]] void copy_elements(const char* from, Size from_stride, char* to, Size to_stride,
                                     Size count) {
    for (Size i = 0; i < count; ++i) std::memmove(to + i * to_stride, from + i * from_stride, element_bytes);
}

// Reads elements into the first `count` lanes, and zeros into the others. `count` is at least 1.
ZKPOLY_INLINE Element load(const char* first, Size stride, Size count) {
    char padded[lanes * element_bytes];
    if (lanes > 1 && __builtin_expect(count < lanes, 0)) {
        copy_elements(zero_address, 0, padded, element_bytes, lanes);
        copy_elements(first, stride, padded, element_bytes, count);
        first = padded;
        stride = element_bytes;
    }
    return gather([&](Size i) ZKPOLY_INLINE_LAMBDA { return first + i * stride; });
}

// Reads one element into every lane.
ZKPOLY_INLINE Element load_everywhere(const void* element) {
    Packed packed;
    std::memcpy(&packed, element, sizeof packed);
    Word word[words];
    for (int i = 0; i < words; ++i) word[i] = broadcast(packed.word[i]);
    return from_words(word);
}

// Writes the first `count` lanes of a value that `to_words` takes. `count` is at least 1.
ZKPOLY_INLINE void store(const Element& a, char* first, Size stride, Size count) {
    Word word[words];
    to_words(a, word);
    if (lanes == 1 || __builtin_expect(count >= lanes, 1)) return write_words(word, first, stride);
    char all[lanes * element_bytes];
    write_words(word, all, element_bytes);
    copy_elements(all, element_bytes, first, stride, count);
}

// Makes a factor of each element in the table's one row.
std::vector<Factor> prepare_all(const Prime& m, const Grid& table) {
    std::vector<Factor> factors(table.length);
    for (Size i = 0; i < table.length; i += lanes) {
        const Size count = std::min(lanes, table.length - i);
        prepare(m, load(table.at(0, i), table.stride, count), &factors[i], count);
    }
    return factors;
}

// Returns room for `count` items. It belongs to the calling thread, whose next call reuses it.
template <class Item = Element>
Item* scratch(Size count) {
    thread_local std::unique_ptr<Item[]> items;
    thread_local Size capacity = 0;
    if (capacity < count) {
        items.reset(new Item[count]());
        capacity = count;
    }
    return items.get();
}

// Calls `body` without inlining it, so that the compiler cannot move arithmetic across a change of
// rounding mode.
template <class Body, class... Arguments>
[[gnu::noinline]] void call_apart(const Body& body, Arguments... arguments) {
    asm volatile("" ::: "memory");
    body(arguments...);
}

// All arithmetic runs through here, with the thread set up as the back end needs it.
template <class Body, class... Arguments>
void compute(const Body& body, Arguments... arguments) {
    [[maybe_unused]] const ThreadSetUp set_up{};
    call_apart(body, arguments...);
}

// Each thread must be set up before it does arithmetic, which a plain `parallel_for` does not do.
template <class Body>
void compute_in_parallel(Size count, Size steps, const Body& body) {
    parallel_for(count, steps, [&](Size begin, Size end) { compute(body, begin, end); });
}
