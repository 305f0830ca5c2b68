#include "sky/projection.hpp"

#include <optional>

#include "core/constants.hpp"

namespace ylem {
namespace {

struct Footprint {
  double radius;  ///< Mpc/h
  double weight;
};

/// `footprint(i, height)` says what point i leaves on the image from `height` [Mpc/h] above the centre.
template <class FootprintOf>
Image paint(const Points& points, const View& view, FootprintOf footprint_of) {
  const double pixel = view.width / view.pixels;
  Position centre{};
  for (int axis = 0; axis < 3; ++axis) centre[axis] = to_coordinate(view.centre[axis] / view.box);
  Array<Disc> discs;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto offset = [&](int axis) {
      return separation(points.position[axis][i], centre[axis]) * view.box;
    };
    const std::optional<Footprint> footprint = footprint_of(i, offset(view.axis));
    if (!footprint) continue;
    const double x = offset(view.column_axis());
    const double y = offset(view.row_axis());
    if (std::max(std::abs(x), std::abs(y)) > view.width / 2 + footprint->radius + pixel) continue;
    discs.push_back({x / pixel + view.pixels / 2.0, y / pixel + view.pixels / 2.0,
                     static_cast<float>(footprint->radius / pixel),
                     static_cast<float>(footprint->weight / square(pixel))});
  }
  return paint_discs(discs, view.pixels, view.box / pixel);
}

}  // namespace

Image project(const Points& points, std::span<const float> weights, std::span<const float> radii,
              const View& view) {
  return paint(points, view, [&](std::size_t i, double height) -> std::optional<Footprint> {
    if (view.depth < view.box && (height < -view.depth / 2 || height >= view.depth / 2)) return std::nullopt;
    return Footprint{radii[i] * view.box, weights[i]};
  });
}

Image slice(const Points& points, std::span<const float> weights, std::span<const float> radii,
            const View& view) {
  return paint(points, view, [&](std::size_t i, double height) -> std::optional<Footprint> {
    // A section of the ball is a disc with the same profile. No ball is smaller than a pixel.
    const double radius = std::max(radii[i] * view.box, view.width / view.pixels);
    const double section2 = 1 - square(height / radius);
    if (section2 <= 0) return std::nullopt;
    return Footprint{radius * std::sqrt(section2),
                     weights[i] * 315.0 / 256 * square(square(section2)) / radius};
  });
}

}  // namespace ylem
