#include "particles/neighbours.hpp"

#include "core/constants.hpp"
#include "core/threads.hpp"
#include "particles/ghosts.hpp"
#include "particles/source_list.hpp"

namespace ylem {
namespace {

constexpr float farthest = Tree::widest_leaf;

class LeafSearch {
 public:
  /// Sets the distances of one leaf's points, looking out to `reach` and further until all are found.
  void run(const Points& points, const Tree& tree, const Ghosts& ghosts, const Node& leaf, std::size_t count,
           float reach, Array<float>& distance) {
    targets_.restart(leaf.bounds.centre, 1);
    targets_.add(points, leaf);
    std::fill(&distance[leaf.begin], &distance[leaf.begin] + leaf.count(), -1.0F);
    for (bool all_found = false; !all_found; reach *= 1.5F) {
      reach = std::clamp(reach, 1e-9F, farthest);
      sources_.restart(leaf.bounds.centre, 1);
      sources_.add_near(points, tree, leaf.bounds, reach);
      sources_.add_near(ghosts.points, ghosts.tree, leaf.bounds, reach);
      all_found = true;
      for (Index t = 0; t < leaf.count(); ++t) {
        float& found = distance[leaf.begin + t];
        if (found < 0) found = search(t, count, reach);
        all_found = all_found && found >= 0;
      }
    }
  }

 private:
  /// Negative if too few lie within `reach`.
  float search(Index target, std::size_t count, float reach) {
    r2_.assign(sources_.size, 0.0F);
    for (int axis = 0; axis < 3; ++axis) {
      const float place = targets_.offset[axis][target];
      for (std::size_t i = 0; i < sources_.size; ++i) r2_[i] += square(sources_.offset[axis][i] - place);
    }
    std::size_t inside = 0;
    for (const float r2 : r2_) {
      r2_[inside] = r2;
      inside += static_cast<std::size_t>(r2 <= reach * reach);
    }
    if (inside <= count) return reach < farthest ? -1 : farthest;
    std::nth_element(r2_.data(), r2_.data() + count, r2_.data() + inside);  // the point itself is number 0
    return std::sqrt(r2_[count]);
  }

  SourceList targets_, sources_;
  std::vector<float> r2_;
};

float longest_in(const Node& node, const Array<float>& distance) {
  return 1.0001F * *std::max_element(&distance[node.begin], &distance[node.begin] + node.count());
}

}  // namespace

Array<float> neighbour_distances(const Points& points, const Tree& tree, int count) {
  Array<float> distance(points.size());
  const std::vector<Index> leaves = tree.cover(0);
  PerThread<LeafSearch> searches;

  // This rank's own points give an upper limit. The first guess comes from the density in the leaf.
  const Ghosts none;
  parallel_tasks(leaves.size(), [&](std::size_t i) {
    const Node& leaf = tree[leaves[i]];
    const float guess = 1.2F * leaf.bounds.longest_half() *
                        std::cbrt(static_cast<float>(count) / static_cast<float>(leaf.count()));
    searches.mine().run(points, tree, none, leaf, count, guess, distance);
  });

  std::vector<Region> regions;
  for (const Index node : outline(tree))
    regions.push_back({tree[node].bounds, longest_in(tree[node], distance)});
  const Ghosts ghosts = import_ghosts(points, tree, regions, 16);
  parallel_tasks(ghosts.points.size() > 0 ? leaves.size() : 0, [&](std::size_t i) {
    const Node& leaf = tree[leaves[i]];
    const float reach = longest_in(leaf, distance);
    bool near_ghosts = false;
    ghosts.tree.walk([&](Index node) {
      const bool near = !near_ghosts && gap2(ghosts.tree[node].bounds, leaf.bounds) <= reach * reach;
      near_ghosts = near_ghosts || (near && ghosts.tree.is_leaf(node));
      return near;
    });
    if (near_ghosts) searches.mine().run(points, tree, ghosts, leaf, count, reach, distance);
  });
  return distance;
}

}  // namespace ylem
