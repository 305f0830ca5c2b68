#include "particles/monopoles.hpp"

namespace ylem {
namespace {

/// Sums masses about a node's centre, in double precision since the spread is a difference.
class Moments {
 public:
  void add(const Vec3& offset, double mass, double spread) {
    mass_ += mass;
    second_ += spread + mass * (offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2]);
    for (int axis = 0; axis < 3; ++axis) first_[axis] += mass * offset[axis];
  }

  [[nodiscard]] Monopole monopole() const {
    Monopole result{{}, static_cast<float>(mass_), 0};
    const double inverse_mass = mass_ > 0 ? 1 / mass_ : 0;
    double spread = second_;
    for (int axis = 0; axis < 3; ++axis) {
      result.offset[axis] = static_cast<float>(first_[axis] * inverse_mass);
      spread -= first_[axis] * first_[axis] * inverse_mass;
    }
    result.spread = static_cast<float>(std::max(spread, 0.0));
    return result;
  }

 private:
  double mass_ = 0;
  Vec3 first_{};
  double second_ = 0;
};

Vec3 offset_from(const Position& centre, const Position& place) {
  return {separation(place[0], centre[0]), separation(place[1], centre[1]), separation(place[2], centre[2])};
}

}  // namespace

Array<Monopole> find_monopoles(const Points& points, const Tree& tree) {
  Array<Monopole> monopoles(tree.size());
  tree.climb([&](Index node) {
    const Position& centre = tree[node].bounds.centre;
    Moments moments;
    if (tree.is_leaf(node)) {
      for (Index i = tree[node].begin; i < tree[node].end; ++i) {
        moments.add(offset_from(centre, points.at(i)), points.mass[i], 0);
      }
    } else {
      for (const Index child : {Tree::left(node), tree.right(node)}) {
        const Monopole& part = monopoles[child];
        Vec3 offset = offset_from(centre, tree[child].bounds.centre);
        for (int axis = 0; axis < 3; ++axis) offset[axis] += part.offset[axis];
        moments.add(offset, part.mass, part.spread);
      }
    }
    monopoles[node] = moments.monopole();
  });
  return monopoles;
}

}  // namespace ylem
