// Every loop, written once. A back end includes this after its primitives, in its own namespace.

#include "arithmetic.hpp"
#include "elementwise.hpp"
#include "program.hpp"
#include "sums.hpp"
#include "transform.hpp"

class Loops final : public Backend {
public:
    explicit Loops(const Modulus& modulus) : m(modulus) {}

    void elementwise(Operation operation, const Grid& a, const Grid& b, const Packed& scalar,
                     const Grid& out) const override {
        apply(m, operation, a, b, scalar, out);
    }

    void convolve(const Grid& a, const Grid& b, Size start, const Grid& out) const override {
        schoolbook(m, a, b, start, out);
    }

    std::unique_ptr<Plan> plan(const PlanTables& tables) const override {
        return std::unique_ptr<Plan>(new TiledPlan(m, tables));
    }

    void run(const Program& program, Size begin, Size end) const override {
        run_program(m, program, begin, end);
    }

    void sparse_product(const SparseRows& matrix, const Grid& vector,
                        const Grid& out) const override {
        multiply_rows(m, matrix, vector, out);
    }

    Packed multiply_in_cache(Size count) const override {
        constexpr Size chains = 16;  // enough that latency does not count
        Element values[chains];
        for (Size i = 0; i < chains; ++i) values[i] = broadcast(m.shifts[i % 5]);
        for (Size i = 0; i < count / lanes; ++i)
            values[i % chains] = carry(multiply(m, values[i % chains], values[(i + 1) % chains]));
        Packed result;
        store(reduce(m, values[0]), reinterpret_cast<char*>(&result), 0, 1);
        return result;
    }

private:
    const Field m;
};
