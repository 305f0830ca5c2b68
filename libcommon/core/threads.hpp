// Loops on OpenMP threads. No result depends on the number of threads or on their timing.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <numeric>
#include <vector>

namespace ylem {

/// With 0, follows OMP_NUM_THREADS, or else shares the node's cores among its ranks.
void set_thread_count(int count);
[[nodiscard]] int thread_count();
[[nodiscard]] int thread_index();

/// Runs `task(0)` to `task(count - 1)`, each on the next free thread. Passes on the first exception.
/// Loops inside a task run on its thread alone.
void parallel_tasks(std::size_t count, const std::function<void(std::size_t)>& task);

inline constexpr std::size_t loop_block = 4096;

/// Runs `body(begin, end)` over [0, count) in blocks of `loop_block`. The body must not throw.
void parallel_blocks(std::size_t count, const std::function<void(std::size_t, std::size_t)>& body);

template <class Body>
void parallel_for(std::size_t count, Body body) {
  parallel_blocks(count, [&](std::size_t begin, std::size_t end) {
    // A private copy lets the compiler keep what the body captured by value in registers.
    const Body local = body;
    for (std::size_t i = begin; i < end; ++i) local(i);
  });
}

/// The sum of `term(i)` over [0, count), added up in a fixed order.
template <class Term>
[[nodiscard]] double parallel_sum(std::size_t count, Term term) {
  std::vector<double> partial((count + loop_block - 1) / loop_block);
  parallel_blocks(count, [&](std::size_t begin, std::size_t end) {
    double sum = 0;
    for (std::size_t i = begin; i < end; ++i) sum += term(i);
    partial[begin / loop_block] = sum;
  });
  return std::accumulate(partial.begin(), partial.end(), 0.0);
}

/// One T for each thread, on cache lines of its own.
template <class T>
class PerThread {
 public:
  [[nodiscard]] T& mine() { return slots_[thread_index()].value; }

  template <class Visit>
  void for_each(Visit visit) {
    for (Slot& slot : slots_) visit(slot.value);
  }

 private:
  struct alignas(128) Slot {
    T value{};
  };
  std::vector<Slot> slots_ = std::vector<Slot>(thread_count());
};

}  // namespace ylem
