// Union-find that many threads may use at once. A set's root is its lowest member, whatever the order.
#pragma once

#include <atomic>

#include "core/threads.hpp"
#include "particles/particles.hpp"

namespace ylem {

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parent_(count) {
    parallel_for(count, [&](std::size_t i) { parent_[i] = static_cast<Index>(i); });
  }

  [[nodiscard]] Index root(Index member) {
    for (Index parent = load(member); parent != member; parent = load(member)) {
      const Index grandparent = load(parent);
      if (grandparent == parent) return parent;
      std::atomic_ref(parent_[member]).store(grandparent, std::memory_order_relaxed);
      member = grandparent;
    }
    return member;
  }

  void unite(Index a, Index b) {
    for (a = root(a), b = root(b); a != b; a = root(a), b = root(b)) {
      Index higher = std::max(a, b);
      if (std::atomic_ref(parent_[higher])
              .compare_exchange_weak(higher, std::min(a, b), std::memory_order_relaxed))
        return;
    }
  }

  /// The root of every member.
  [[nodiscard]] Array<Index> roots() && {
    for (Index& parent : parent_) parent = parent_[parent];  // parents come before their children
    return std::move(parent_);
  }

 private:
  Index load(Index member) { return std::atomic_ref(parent_[member]).load(std::memory_order_relaxed); }

  Array<Index> parent_;
};

}  // namespace ylem
