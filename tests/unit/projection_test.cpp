#include "sky/projection.hpp"

#include <numeric>

#include "samples.hpp"

namespace ylem {
namespace {

TEST(ProjectionOnRanks, ConservesMassForKernelsOfAnySizeAcrossTheFaces) {
  const Particles mine = samples::dealt_out(samples::clustered(300, 9));
  const View view{25, 1, 150, {12.5, 12.5, 12.5}, 25, 25};
  for (const float radius : {0.0F, 0.01F, 0.07F, 0.09F, 0.25F}) {
    const Image image = project(mine, mine.mass, Array<float>(mine.size(), radius), view);
    const double mass = std::accumulate(image.pixels.begin(), image.pixels.end(), 0.0) * square(25.0 / 150);
    EXPECT_NEAR(mass / total_mass(mine), 1, 1e-6) << radius;
  }
}

Particles one_point(const Vec3& boxes) {
  Particles particles = samples::clustered(1, 1);
  for (int axis = 0; axis < 3; ++axis) particles.position[axis][0] = to_coordinate(boxes[axis]);
  particles.mass[0] = 7;
  return particles;
}

TEST(Projection, TakesTheOtherAxesInTurnAsColumnsAndRows) {
  const Particles point = one_point({0.15, 0.45, 0.85});
  const std::array<std::size_t, 3> pixel{10 * 8 + 4, 10 * 1 + 8, 10 * 4 + 1};
  for (int axis = 0; axis < 3; ++axis) {
    const Image image = project(point, point.mass, Array<float>{0.0F}, {20, axis, 10, {10, 10, 10}, 20, 20});
    EXPECT_NEAR(image.pixels[pixel[axis]], 7.0 / 4, 1e-6) << axis;
  }
}

TEST(Projection, SlicesABallAcrossTheBoxsCorner) {
  const Particles point = one_point({0.99, 0, 0.01});
  const Image image = slice(point, point.mass, Array<float>{0.1F}, {20, 2, 101, {0.3, 0, 19.5}, 3, 0});
  const double r2 = square(0.5) + square(0.7);
  EXPECT_NEAR(image.pixels[101 * 50 + 50], 7 * 315 / (64 * pi * cube(2.0)) * cube(1 - r2 / 4), 1e-5);
}

}  // namespace
}  // namespace ylem
