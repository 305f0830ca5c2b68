#include "core/array.hpp"

#include <malloc.h>
#include <sys/mman.h>

#include <atomic>
#include <cstdint>

namespace ylem {
namespace {

/// Blocks from this size on come straight from the kernel, in huge pages, and go back when freed, so
/// that peak memory is that of the data in use. Smaller ones are recycled by malloc.
constexpr std::size_t own_mapping = std::size_t{12} << 20;
constexpr std::size_t page = 4096;
constexpr std::size_t cache_line = 64;

/// Spares malloc from returning and faulting in the same scratch memory at every step.
bool keep_freed_memory() {
#ifdef M_TRIM_THRESHOLD
  mallopt(M_MMAP_THRESHOLD, static_cast<int>(own_mapping));
  mallopt(M_TRIM_THRESHOLD, static_cast<int>(3 * own_mapping));
#endif
  return true;
}

}  // namespace

void* allocate_bulk(std::size_t bytes) {
  [[maybe_unused]] static const bool tuned = keep_freed_memory();
  if (bytes < own_mapping) return ::operator new (bytes, std::align_val_t{cache_line});
  void* memory = mmap(nullptr, bytes + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  madvise(memory, bytes + page, MADV_HUGEPAGE);
#endif
  // Arrays that are walked together start on different cache sets.
  static std::atomic<std::size_t> serial{0};
  return static_cast<std::byte*>(memory) + serial++ * 5 * cache_line % page;
}

void free_bulk(void* memory, std::size_t bytes) noexcept {
  if (bytes < own_mapping) return ::operator delete (memory, std::align_val_t{cache_line});
  munmap(static_cast<std::byte*>(memory) - reinterpret_cast<std::uintptr_t>(memory) % page, bytes + page);
}

}  // namespace ylem
