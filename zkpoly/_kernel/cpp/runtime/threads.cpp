#include "threads.hpp"

#include <pthread.h>

#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>

namespace zkpoly {
namespace {

// An idle worker spins this long before it sleeps. That is enough to bridge the Python code between
// two calls, whereas waking a sleeper costs 50 us or more.
constexpr std::chrono::microseconds spin_time{300};

std::atomic<int> thread_limit{1};

// A loop over [0, count). Each thread that takes part claims ranges of it until none is left.
struct Job {
    const std::function<void(Size, Size)>& body;
    const Size count, grain, threads;
    std::atomic<Size> next{0}, workers{0};
    std::atomic<bool> failed{false};
    std::exception_ptr error{};

    void work() {
        try {
            for (Size begin = next; begin < count;) {
                // The first ranges are long, for locality. The last are short, so that all
                // threads finish together.
                const Size share = std::max(grain, (count - begin) / (2 * threads));
                const Size end = std::min(count, begin + share);
                if (!next.compare_exchange_weak(begin, end)) continue;
                body(begin, end);
                begin = next;
            }
        } catch (...) {
            if (!failed.exchange(true)) error = std::current_exception();
        }
    }
};

class Pool {
public:
    void run(Job& job) {
        // While one caller has the pool, the others work alone.
        const std::unique_lock owner(owner_mutex, std::try_to_lock);
        if (!owner) return job.work();
        grow(job.threads - 1);
        current = &job;
        ++generation;
        // Wake only as many workers as this job lacks, since an earlier job may have started many more.
        const Size awake = started - sleepers;
        const Size missing = std::min(job.threads - 1, started) - awake;
        if (missing > 0) {
            const std::lock_guard lock(sleep_mutex);
            for (Size i = 0; i < missing; ++i) wake.notify_one();
        }
        job.work();
        // A worker counts itself as a visitor before it reads `current`. So once there are no
        // visitors, no worker can still reach the job.
        current = nullptr;
        while (visitors > 0) std::this_thread::yield();
    }

private:
    void grow(Size wanted) {
        try {
            for (; started < wanted; ++started)
                std::thread([this, seen = generation.load()] { serve(seen); }).detach();
        } catch (const std::exception&) {
            // The system has no more threads to give: those that exist do the work.
        }
    }

    // A worker runs this forever. Each job raises `generation`, and `seen` is the value that this
    // worker saw last. If the last job did not need the worker, it sleeps without spinning first.
    void serve(u64 seen) {
        bool needed = true;
        while (true) {
            const auto deadline = std::chrono::steady_clock::now() + spin_time;
            while (needed && generation == seen && std::chrono::steady_clock::now() < deadline)
                std::this_thread::yield();
            if (generation == seen) {
                std::unique_lock lock(sleep_mutex);
                ++sleepers;
                wake.wait(lock, [&] { return generation != seen; });
                --sleepers;
            }
            seen = generation;
            ++visitors;
            if (Job* job = current) {
                needed = ++job->workers < job->threads;
                if (needed) job->work();
            }
            --visitors;
        }
    }

    std::mutex owner_mutex, sleep_mutex;
    std::condition_variable wake;
    std::atomic<Job*> current{nullptr};
    std::atomic<u64> generation{0};
    std::atomic<int> sleepers{0}, visitors{0};
    Size started = 0;
};

// The pool is never destroyed, as workers outlive static destructors. A forked child has none of
// the threads and may have copied a held mutex, so it starts with a fresh pool.
Pool* pool = [] {
    pthread_atfork(nullptr, nullptr, [] { pool = new (pool) Pool; });
    return new Pool;
}();

}  // namespace

void set_threads(int count) { thread_limit = std::max(1, count); }
int get_threads() { return thread_limit; }

void share_work(Size count, Size grain, const std::function<void(Size, Size)>& body) {
    const Size threads = std::min<Size>(thread_limit, (count + grain - 1) / grain);
    if (threads == 1) return body(0, count);
    Job job{body, count, grain, threads};
    pool->run(job);
    if (job.error) std::rethrow_exception(job.error);
}

}  // namespace zkpoly
