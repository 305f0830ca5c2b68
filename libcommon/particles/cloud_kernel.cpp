#include "particles/cloud_kernel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "particles/cloud_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ylem::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// One row of a cloud. GCC's and Clang's own vector type has four lanes on every target.
using Row [[gnu::vector_size(16), gnu::aligned(4), gnu::may_alias]] = float;

/// A point's cloud along one axis, `t` of a cell past the second of its four cells.
HWY_INLINE Row weights(float t) {
  return ((Row{-1.0F / 6, 0.5F, -0.5F, 1.0F / 6} * t + Row{0.5F, -1, 0.5F, 0}) * t + Row{-0.5F, 0, 0.5F, 0}) *
             t +
         Row{1.0F / 6, 2.0F / 3, 1.0F / 6, 0};
}

HWY_INLINE Row slopes(float t) {
  return (Row{-0.5F, 1.5F, -1.5F, 0.5F} * t + Row{1, -2, 1, 0}) * t + Row{-0.5F, 0, 0.5F, 0};
}

HWY_INLINE float total(Row row) { return (row[0] + row[2]) + (row[1] + row[3]); }

/// Where the clouds of a batch of points start, and how far into a cell each point lies.
struct Placement {
  static constexpr std::size_t batch = 64;
  static_assert(batch <= SourceList::slack);
  std::array<int, batch> corner{};
  std::array<std::array<float, batch>, 3> within;

  HWY_INLINE Placement(const SourceList& points, std::size_t first, const CellBlock& block) {
    const hn::CappedTag<float, 16> floats;
    const hn::RebindToSigned<decltype(floats)> integers;
    for (std::size_t i = 0; i < batch; i += hn::Lanes(floats)) {
      auto index = hn::Zero(integers);
      for (int axis = 0; axis < 3; ++axis) {
        const auto place =
            hn::LoadU(floats, &points.offset[axis][first + i]) + hn::Set(floats, block.origin[axis]);
        const auto cell = hn::ConvertTo(integers, place);
        hn::StoreU(place - hn::ConvertTo(floats, cell), floats, &within[axis][i]);
        index = index * hn::Set(integers, block.size[axis]) + cell - hn::Set(integers, 1);
      }
      hn::StoreU(index, integers, &corner[i]);
    }
  }
};

void deposit_all(const SourceList& points, const CellBlock& block) {
  const std::ptrdiff_t row = block.size[2];
  const std::ptrdiff_t plane = block.size[1] * row;
  float* const cells = block.cells;
  for (std::size_t first = 0; first < points.size; first += Placement::batch) {
    const Placement at(points, first, block);
    for (std::size_t p = 0, end = std::min(Placement::batch, points.size - first); p < end; ++p) {
      const Row along_x = weights(at.within[0][p]);
      const Row along_y = weights(at.within[1][p]);
      const Row along_z = weights(at.within[2][p]) * points.mass[first + p];
      HWY_UNROLL(4)
      for (int i = 0; i < 4; ++i) {
        const Row in_plane = along_z * along_x[i];
        HWY_UNROLL(4)
        for (int j = 0; j < 4; ++j) {
          *reinterpret_cast<Row*>(cells + at.corner[p] + i * plane + j * row) += in_plane * along_y[j];
        }
      }
    }
  }
}

void sample_all(const SourceList& points, const CellBlock& block, const CloudSamples& samples) {
  const std::ptrdiff_t row = block.size[2];
  const std::ptrdiff_t plane = block.size[1] * row;
  for (std::size_t first = 0; first < points.size; first += Placement::batch) {
    const Placement at(points, first, block);
    for (std::size_t p = 0, end = std::min(Placement::batch, points.size - first); p < end; ++p) {
      const Row weight_x = weights(at.within[0][p]);
      const Row slope_x = slopes(at.within[0][p]);
      const Row weight_y = weights(at.within[1][p]);
      const Row slope_y = slopes(at.within[1][p]);
      const float* corner = block.cells + at.corner[p];
      // Differences from one cell keep a large, smooth value from swamping its gradient in rounding.
      const float level = corner[plane + row + 1];
      Row value{};
      Row d_dx{};
      Row d_dy{};
      HWY_UNROLL(4)
      for (int i = 0; i < 4; ++i) {
        Row in_plane{};
        Row in_plane_d_dy{};
        HWY_UNROLL(4)
        for (int j = 0; j < 4; ++j) {
          const Row cells = *reinterpret_cast<const Row*>(corner + i * plane + j * row) - level;
          in_plane += cells * weight_y[j];
          in_plane_d_dy += cells * slope_y[j];
        }
        value += in_plane * weight_x[i];
        d_dx += in_plane * slope_x[i];
        d_dy += in_plane_d_dy * weight_x[i];
      }
      const Row weight_z = weights(at.within[2][p]);
      samples.gradient[0][first + p] += samples.gradient_factor * total(d_dx * weight_z);
      samples.gradient[1][first + p] += samples.gradient_factor * total(d_dy * weight_z);
      samples.gradient[2][first + p] += samples.gradient_factor * total(value * slopes(at.within[2][p]));
      if (samples.value != nullptr) samples.value[first + p] += level + total(value * weight_z);
    }
  }
}

}  // namespace ylem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ylem {

HWY_EXPORT(deposit_all);
HWY_EXPORT(sample_all);

void deposit_clouds(const SourceList& points, const CellBlock& block) {
  HWY_DYNAMIC_DISPATCH(deposit_all)(points, block);
}

void sample_clouds(const SourceList& points, const CellBlock& block, const CloudSamples& samples) {
  HWY_DYNAMIC_DISPATCH(sample_all)(points, block, samples);
}

}  // namespace ylem
#endif
