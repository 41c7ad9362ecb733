// Every loop, written once. A back end includes this after its primitives, in its own namespace.

#include "arithmetic.hpp"
#include "access.hpp"
#include "elementwise.hpp"
#include "program.hpp"
#include "sums.hpp"
#include "sparse.hpp"
#include "butterflies.hpp"
#include "tiles.hpp"
#include "transform.hpp"
#include "inversion.hpp"
#include "coordinates.hpp"
#include "points.hpp"

class Loops final : public Backend {
public:
    explicit Loops(const Modulus& modulus) : m(modulus) {}

    void elementwise(Operation operation, const Grid& a, const Grid& b, const Scalar& scalar,
                     const Grid& out) const override {
        apply(m, operation, a, b, scalar, out);
    }

    void convolve(const Grid& a, const Grid& b, Size start, const Grid& out) const override {
        schoolbook(m, a, b, start, out);
    }

    void eliminate(const Grid& f, const Grid& g, const Scalar& reciprocal, Size count,
                   const Grid& out) const override {
        compute([&] { long_division(m, f, g, reciprocal, count, out); });
    }

    std::unique_ptr<Plan> plan(const PlanTables& tables) const override {
        std::unique_ptr<Plan> result;
        compute([&] { result.reset(new TiledPlan(m, tables)); });
        return result;
    }

    void run(const Program& program, const Run& arrays, Size begin, Size end) const override {
        run_program(m, program, arrays, begin, end);
    }

    void sparse_product(const SparseRows& matrix, const Grid& vector,
                        const Grid& out) const override {
        multiply_rows(m, matrix, vector, out);
    }

    void transposed_product(const SparseRows& matrix, const Grid& vector,
                            const Grid& out) const override {
        multiply_columns(m, matrix, vector, out);
    }

    void sum_points(const PointSums& job) const override {
        job.points.length == 2 ? sum_points_of<Strip>(m, job) : sum_points_of<Quadratic>(m, job);
    }

    Scalar multiply_in_cache(Size count) const override {
        Scalar result{};
        compute([&] {
            constexpr Size chains = 16;  // With this many independent products, latency is hidden.
            Operand values[chains];
            Element last{};
            for (Size i = 0; i < chains; ++i) values[i] = digits(broadcast(m.shifts[i % limbs]));
            for (Size i = 0; i < count / lanes; ++i) {
                last = montgomery_product(m, values[i % chains], values[(i + 1) % chains]);
                values[i % chains] = carried_digits(last);
            }
            store(reduce(m, last), reinterpret_cast<char*>(&result), 0, 1);
        });
        return result;
    }

private:
    const Field m;
};

Backend* new_loops(const u64* constants) {
    Modulus modulus;
    std::memcpy(&modulus, constants, sizeof modulus);
    Backend* loops = nullptr;
    compute([&] { loops = new Loops(modulus); });
    return loops;
}
