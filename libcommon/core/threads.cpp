#include "core/threads.hpp"

#include <omp.h>

#include <cstdlib>
#include <exception>
#include <thread>

#include "core/mpi.hpp"

namespace ylem {
namespace {

bool runs_alone() { return thread_count() == 1 || omp_in_parallel() != 0; }

}  // namespace

void set_thread_count(int count) {
  if (count == 0 && std::getenv("OMP_NUM_THREADS") == nullptr) {
    const int fair_share = static_cast<int>(std::thread::hardware_concurrency()) / mpi::ranks_on_node();
    count = std::clamp(fair_share, 1, omp_get_num_procs());
  }
  if (count > 0) omp_set_num_threads(count);
}

int thread_count() { return omp_get_max_threads(); }
int thread_index() { return omp_get_thread_num(); }

void parallel_tasks(std::size_t count, const std::function<void(std::size_t)>& task) {
  if (count <= 1 || runs_alone()) {
    for (std::size_t i = 0; i < count; ++i) task(i);
    return;
  }
  std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic)
  for (std::size_t i = 0; i < count; ++i) {
    try {
      task(i);
    } catch (...) {
#pragma omp critical(ylem_task_failure)
      if (!failure) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

void parallel_blocks(std::size_t count, const std::function<void(std::size_t, std::size_t)>& body) {
  const auto run_block = [&](std::size_t begin) { body(begin, std::min(begin + loop_block, count)); };
  if (count <= 2 * loop_block || runs_alone()) {
    for (std::size_t begin = 0; begin < count; begin += loop_block) run_block(begin);
    return;
  }
#pragma omp parallel for schedule(static)
  for (std::size_t begin = 0; begin < count; begin += loop_block) run_block(begin);
}

}  // namespace ylem
