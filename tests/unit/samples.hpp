// Inputs and matchers that several tests share.
#pragma once

#include <gmock/gmock.h>

#include <random>

#include "core/constants.hpp"
#include "core/error.hpp"
#include "core/mpi.hpp"
#include "particles/particles.hpp"

namespace ylem::samples {

/// The same on every rank: a uniform background and clumps of many sizes, one of them on the box's
/// corner. Masses differ, and each ID is the particle's index.
inline Particles clustered(std::size_t count, unsigned seed) {
  std::mt19937_64 random(seed);
  std::uniform_real_distribution<double> uniform;
  std::normal_distribution<double> normal;
  std::vector<Vec3> centres{{0, 0, 0}};
  while (centres.size() < 6) centres.push_back({uniform(random), uniform(random), uniform(random)});
  Particles particles;
  particles.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t clump = i % 10;
    const double width = 0.04 * square(uniform(random)) + 1e-4;
    for (int axis = 0; axis < 3; ++axis) {
      const double place =
          clump < centres.size() ? centres[clump][axis] + width * normal(random) : uniform(random);
      particles.position[axis][i] = to_coordinate(place);
      particles.momentum[axis][i] = static_cast<float>(normal(random));
    }
    particles.mass[i] = static_cast<float>(0.5 + 3 * uniform(random));
    particles.id[i] = i;
    particles.type[i] = dark_matter_type;
  }
  return particles;
}

/// Every so many of `all`, so that each rank starts with particles everywhere.
inline Particles dealt_out(const Particles& all) {
  return select(all, indices_where(all.size(), [](std::size_t i) {
                  return static_cast<int>(i % mpi::size()) == mpi::rank();
                }));
}

/// To the nearest image, in boxes.
inline Vec3 offset(const Position& to, const Position& from) {
  return {separation(to[0], from[0]), separation(to[1], from[1]), separation(to[2], from[2])};
}

inline double length(const Vec3& vector) { return std::hypot(vector[0], vector[1], vector[2]); }

inline auto refusal(const std::string& cause) {
  return testing::ThrowsMessage<InputError>(testing::HasSubstr(cause));
}

}  // namespace ylem::samples
