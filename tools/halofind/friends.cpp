#include "halofind/friends.hpp"

#include <bit>
#include <utility>

#include "halofind/close_pairs.hpp"
#include "halofind/disjoint_sets.hpp"
#include "particles/ghosts.hpp"

namespace ylem {
namespace {

/// A tree whose points are the members of the sets from `first` on.
struct Side {
  const Points& points;
  const Tree& tree;
  Index first;
  /// Whether a node's points are known to be in one set. Two such nodes in the same set need no search,
  /// which is what keeps dense cores cheap.
  std::vector<std::uint8_t> united = std::vector<std::uint8_t>(tree.size());

  [[nodiscard]] Index member(Index node) const { return first + tree[node].begin; }
};

class Linker {
 public:
  Linker(DisjointSets& sets, float length) : sets_(sets), length_(length) {}

  /// Links a node's own points, given that each of its children is done.
  void within(Side& side, Index node) {
    if (side.tree.is_leaf(node)) {
      side.united[node] = static_cast<std::uint8_t>(within_leaf(side, node));
      return;
    }
    const Index left = Tree::left(node);
    const Index right = side.tree.right(node);
    between(side, left, side, right);
    side.united[node] = static_cast<std::uint8_t>(in_one_set(side, left, side, right));
  }

  void between(const Side& one, Index a, const Side& other, Index b) {
    const Bounds& bounds_a = one.tree[a].bounds;
    const Bounds& bounds_b = other.tree[b].bounds;
    if (gap2(bounds_a, bounds_b) > 1.0001F * length_ * length_ || in_one_set(one, a, other, b)) return;
    if (!one.tree.is_leaf(a) &&
        (other.tree.is_leaf(b) || bounds_a.longest_half() >= bounds_b.longest_half())) {
      between(one, Tree::left(a), other, b);
      between(one, one.tree.right(a), other, b);
    } else if (!other.tree.is_leaf(b)) {
      between(one, a, other, Tree::left(b));
      between(one, a, other, other.tree.right(b));
    } else {
      between_leaves(one, a, other, b);
    }
  }

 private:
  bool in_one_set(const Side& one, Index a, const Side& other, Index b) {
    return one.united[a] != 0 && other.united[b] != 0 &&
           sets_.root(one.member(a)) == sets_.root(other.member(b));
  }

  static void load(SourceList& list, const Side& side, Index leaf, const Position& centre) {
    list.restart(centre, 1);
    list.add(side.points, side.tree[leaf]);
  }

  /// Floods each component through the bit masks. Returns whether there is only one.
  bool within_leaf(const Side& side, Index leaf) {
    load(list_a_, side, leaf, side.tree[leaf].bounds.centre);
    int components = 0;
    for (std::uint32_t left = find_close_pairs(list_a_, list_a_, length_, neighbours_); left != 0;
         ++components) {
      const int seed = std::countr_zero(left);
      left &= left - 1;
      for (std::uint32_t front = neighbours_[seed] & left; front != 0;) {
        const int next = std::countr_zero(front);
        sets_.unite(side.member(leaf) + seed, side.member(leaf) + next);
        left &= ~(1U << next);
        front = (front | neighbours_[next]) & left;
      }
    }
    return components == 1;
  }

  void between_leaves(const Side& one, Index a, const Side& other, Index b) {
    load(list_a_, one, a, one.tree[a].bounds.centre);
    load(list_b_, other, b, one.tree[a].bounds.centre);
    std::uint32_t done = 0;  // points of b that have joined a, if a is one set
    for (std::uint32_t linked = find_close_pairs(list_a_, list_b_, length_, neighbours_); linked != 0;
         linked &= linked - 1) {
      const int i = std::countr_zero(linked);
      for (std::uint32_t close = neighbours_[i] & ~done; close != 0; close &= close - 1) {
        sets_.unite(one.member(a) + i, other.member(b) + std::countr_zero(close));
        if (other.united[b] != 0) break;
      }
      if (one.united[a] != 0 && other.united[b] != 0) return;
      if (one.united[a] != 0) done |= neighbours_[i];
    }
  }

  DisjointSets& sets_;
  float length_;
  SourceList list_a_, list_b_;
  Neighbourhood neighbours_{};
};

/// The root of each local point, then of each ghost.
Array<Index> find_roots(const Points& points, const Tree& tree, const Ghosts& ghosts, float length) {
  DisjointSets sets(points.size() + ghosts.points.size());
  Side local{points, tree, 0};
  Side remote{ghosts.points, ghosts.tree, static_cast<Index>(points.size())};
  PerThread<std::optional<Linker>> linkers;
  linkers.for_each([&](std::optional<Linker>& linker) { linker.emplace(sets, length); });
  for (Side* side : {&local, &remote})
    side->tree.climb([&](Index node) { linkers.mine()->within(*side, node); });
  const std::vector<Index> pieces = ghosts.tree.cover(1024);
  parallel_tasks(pieces.size(), [&](std::size_t i) { linkers.mine()->between(local, 0, remote, pieces[i]); });
  return std::move(sets).roots();
}

/// Gives the sets that reach other ranks the lowest label of their whole group, one rank further each round.
std::map<Index, GroupLabel> label_shared_sets(const Array<Index>& roots, std::size_t local_count,
                                              const Ghosts& ghosts) {
  const GroupLabel here = static_cast<GroupLabel>(mpi::rank()) << 32;
  std::map<Index, GroupLabel> labels;
  const auto ghost_roots = std::span(roots).subspan(local_count);
  for (const Index root : ghost_roots) {
    if (root < local_count) labels.emplace(root, here | root);
  }
  for (bool changed = true; mpi::any(changed);) {
    const Array<GroupLabel> theirs = ghosts.fetch<GroupLabel>([&](Index i) {
      const auto shared = labels.find(roots[i]);
      return shared == labels.end() ? here | roots[i] : shared->second;
    });
    changed = false;
    for (std::size_t g = 0; g < theirs.size(); ++g) {
      if (ghost_roots[g] >= local_count || theirs[g] >= labels[ghost_roots[g]]) continue;
      labels[ghost_roots[g]] = theirs[g];
      changed = true;
    }
  }
  return labels;
}

}  // namespace

GroupParts link_friends(const Points& points, const Tree& tree, double length, std::size_t fewest) {
  std::vector<Region> regions;
  for (const Index node : outline(tree))
    regions.push_back({tree[node].bounds, 1.001F * static_cast<float>(length)});
  const Ghosts ghosts = import_ghosts(points, tree, regions, linking_leaf_size);
  const Array<Index> roots = find_roots(points, tree, ghosts, static_cast<float>(length));
  const std::map<Index, GroupLabel> shared = label_shared_sets(roots, points.size(), ghosts);

  // A counting sort by root. `cursor` first holds each set's size, then its next place among the members.
  constexpr Index dropped = ~Index{0};
  Array<Index> cursor(points.size(), 0);
  for (std::size_t i = 0; i < points.size(); ++i) ++cursor[roots[i]];
  GroupParts groups;
  Index kept = 0;
  auto next_shared = shared.begin();
  for (Index root = 0; root < points.size(); ++root) {
    const Index size = std::exchange(cursor[root], dropped);
    const bool is_shared = next_shared != shared.end() && next_shared->first == root;
    if (!is_shared && size < fewest) continue;
    const GroupLabel label =
        is_shared ? (next_shared++)->second : static_cast<GroupLabel>(mpi::rank()) << 32 | root;
    groups.parts.push_back({label, kept, kept + size});
    cursor[root] = std::exchange(kept, kept + size);
  }
  groups.members.resize(kept);
  for (Index i = 0; i < points.size(); ++i) {
    if (Index& place = cursor[roots[i]]; place != dropped) groups.members[place++] = i;
  }
  return groups;
}

}  // namespace ylem
