// Morton order: the order of the coordinates' interleaved bits, in which every octree cell is one run.
#pragma once

#include "core/threads.hpp"
#include "particles/particles.hpp"

namespace ylem {

/// Cells with no more particles than this may be left unsorted inside.
inline constexpr std::size_t unsorted_run = 8;

/// The leading 21 bits of each coordinate, interleaved with x first.
[[nodiscard]] constexpr std::uint64_t morton_key(const Position& position) {
  const auto spread = [](std::uint64_t x) {
    x >>= 43;
    x = (x | x << 32) & 0x1f00000000ffffU;
    x = (x | x << 16) & 0x1f0000ff0000ffU;
    x = (x | x << 8) & 0x100f00f00f00f00fU;
    x = (x | x << 4) & 0x10c30c30c30c30c3U;
    return (x | x << 2) & 0x1249249249249249U;
  };
  return spread(position[0]) << 2 | spread(position[1]) << 1 | spread(position[2]);
}

/// The indices of the first `count` points in Morton order, to the full depth of their coordinates.
[[nodiscard]] Array<Index> morton_order(const Points& points, std::size_t count);

template <class T>
[[nodiscard]] Array<T> gathered(const Array<T>& column, const Array<Index>& indices) {
  Array<T> result;
  result.reserve(indices.size() + indices.size() / 64);  // room for arrivals from other ranks
  result.resize(indices.size());
  parallel_for(indices.size(), [to = result.data(), from = column.data(),
                                index = indices.data()](std::size_t i) { to[i] = from[index[i]]; });
  return result;
}

/// Rearranges the leading `order.size()` entries of a column.
template <class T>
void reorder_column(Array<T>& column, const Array<Index>& order) {
  Array<T> sorted = gathered(column, order);
  if (order.size() == column.size()) return column.swap(sorted);
  parallel_blocks(order.size(), [&](std::size_t begin, std::size_t end) {
    std::copy(sorted.data() + begin, sorted.data() + end, column.data() + begin);
  });
}

/// The same for every column of Points or Particles.
template <class Columns>
void reorder(Columns& columns, const Array<Index>& order) {
  // Short columns go to one thread each, which spares the threads from meeting after every column.
  std::vector<std::function<void()>> jobs;
  columns.for_each_column([&](auto& column) { jobs.emplace_back([&] { reorder_column(column, order); }); });
  if (order.size() > loop_block && order.size() < (std::size_t{1} << 21) / thread_count()) {
    parallel_tasks(jobs.size(), [&](std::size_t job) { jobs[job](); });
  } else {
    for (const auto& job : jobs) job();
  }
}

template <class Columns>
void sort_along_curve(Columns& columns) {
  reorder(columns, morton_order(columns, columns.size()));
}

}  // namespace ylem
