#include "halofind/halos.hpp"

#include "core/constants.hpp"
#include "core/mpi.hpp"
#include "particles/ordering.hpp"
#include "particles/tree_force.hpp"

namespace ylem {
namespace {

struct Member {
  std::uint64_t id;
  Position position;
  std::array<float, 3> momentum;
  float mass;
};

Member member_at(const Particles& particles, Index i) {
  const Array3<float>& p = particles.momentum;
  return {particles.id[i], particles.at(i), {p[0][i], p[1][i], p[2][i]}, particles.mass[i]};
}

/// A group at home: its parts on this rank, and the members that other ranks sent.
struct Group {
  std::vector<GroupParts::Part> parts;
  std::vector<Member> visitors;
  std::size_t size = 0;
};

std::vector<Group> bring_home(const Particles& particles, const GroupParts& groups, std::size_t fewest) {
  struct Visitor {
    GroupLabel label;
    Member member;
  };
  std::map<GroupLabel, Group> by_label;
  mpi::Parcels<Visitor> leaving(mpi::size());
  for (const GroupParts::Part& part : groups.parts) {
    const auto home = static_cast<int>(part.label >> 32);
    if (home == mpi::rank()) {
      by_label[part.label].parts.push_back(part);
      by_label[part.label].size += part.end - part.begin;
      continue;
    }
    for (Index k = part.begin; k < part.end; ++k)
      leaving[home].push_back({part.label, member_at(particles, groups.members[k])});
  }
  for (const Visitor& visitor : mpi::joined(mpi::exchange(leaving))) {
    Group& group = by_label[visitor.label];
    group.visitors.push_back(visitor.member);
    ++group.size;
  }
  std::vector<Group> kept;
  for (auto& entry : by_label) {
    if (entry.second.size >= fewest) kept.push_back(std::move(entry.second));
  }
  std::ranges::stable_sort(kept, std::greater{}, &Group::size);
  return kept;
}

/// The member with the lowest potential of the group by itself.
const Member& deepest(const std::vector<Member>& members, double mass, double box, double softening) {
  Points points;
  points.for_each_column([&](auto& column) { column.resize(members.size()); });
  for (std::size_t i = 0; i < members.size(); ++i) {
    for (int axis = 0; axis < 3; ++axis) points.position[axis][i] = members[i].position[axis];
    points.mass[i] = members[i].mass;
  }
  const Array<Index> order = morton_order(points, points.size());
  reorder(points, order);
  const Tree tree(points, points.size(), force_leaf_size);

  // A group is about 200 times as dense as the mean, which gives the acceleration at its edge.
  const double radius = std::cbrt(3 * mass / (4 * pi * 200 * 0.3 * constants::rho_crit0));
  const Array<float> scale(points.size(),
                           static_cast<float>(constants::G * mass / square(radius + softening)));
  Array3<float> acceleration;
  for (auto& axis : acceleration) axis.resize(points.size());
  Array<float> potential(points.size());
  tree_force(points, tree, {box, softening, std::nullopt, 0.02, false}, {scale, acceleration, potential});
  return members[order[std::ranges::min_element(potential) - potential.begin()]];
}

}  // namespace

Halos assemble_halos(const Particles& particles, const GroupParts& groups, std::size_t fewest, double box,
                     double softening) {
  std::vector<Group> at_home = bring_home(particles, groups, fewest);
  Halos halos{std::vector<Halo>(at_home.size()), std::vector<std::vector<std::uint64_t>>(at_home.size())};
  const auto describe = [&](std::size_t g) {
    std::vector<Member> members = std::move(at_home[g].visitors);
    members.reserve(at_home[g].size);
    for (const GroupParts::Part& part : at_home[g].parts) {
      for (Index k = part.begin; k < part.end; ++k)
        members.push_back(member_at(particles, groups.members[k]));
    }
    std::ranges::sort(members, {}, &Member::id);  // so that no sum depends on the ranks

    Halo& halo = halos.list[g];
    halo.members = members.size();
    halo.lowest_id = members[0].id;
    halos.member_ids[g].reserve(members.size());
    for (const Member& member : members) {
      halos.member_ids[g].push_back(member.id);
      halo.mass += member.mass;
      for (int axis = 0; axis < 3; ++axis)
        halo.momentum[axis] += static_cast<double>(member.mass) * member.momentum[axis];
    }
    for (double& part : halo.momentum) part = halo.mass > 0 ? part / halo.mass : 0;
    const Member& centre = deepest(members, halo.mass, box, softening);
    halo.centre = centre.position;
    halo.centre_id = centre.id;
  };
  // A large group keeps all threads busy by itself.
  std::size_t large = 0;
  while (large < at_home.size() && at_home[large].size > 100000) describe(large++);
  parallel_tasks(at_home.size() - large, [&](std::size_t g) { describe(large + g); });
  return halos;
}

}  // namespace ylem
