// The container for bulk data: aligned, not zeroed, and padded so that a vector load may run past its end.
#pragma once

#include <array>
#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace ylem {

/// Bytes beyond the end of an Array that may be read.
inline constexpr std::size_t array_padding = 128;

[[nodiscard]] void* allocate_bulk(std::size_t bytes);
void free_bulk(void* memory, std::size_t bytes) noexcept;

template <class T>
struct BulkAllocator {
  using value_type = T;

  BulkAllocator() = default;
  template <class U>
  explicit BulkAllocator(const BulkAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_bulk(count * sizeof(T) + array_padding)); }
  void deallocate(T* memory, std::size_t count) noexcept {
    free_bulk(memory, count * sizeof(T) + array_padding);
  }

  /// Leaves new elements as they are, so that the threads that fill them touch them first.
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }

  bool operator==(const BulkAllocator&) const = default;
};

template <class T>
using Array = std::vector<T, BulkAllocator<T>>;

/// The x, y and z components of many vectors.
template <class T>
using Array3 = std::array<Array<T>, 3>;

using Vec3 = std::array<double, 3>;

}  // namespace ylem
