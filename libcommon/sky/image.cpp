#include "sky/image.hpp"

#include <cmath>

#include "core/constants.hpp"
#include "core/mpi.hpp"
#include "core/threads.hpp"

namespace ylem {
namespace {

/// Rows that one thread paints. Each pixel then gets its discs in their order, whatever the threads.
constexpr int band_rows = 32;

/// From this radius on, the sum over pixels equals the integral to 2e-6.
constexpr float well_resolved = 12;

float radius_of(const Disc& disc) { return std::max(disc.radius, 1.0F); }

struct Span {
  int begin, end;
};

/// The pixels whose centres lie within `half` of `centre`.
Span pixels_around(double centre, double half) {
  return {static_cast<int>(std::ceil(centre - half - 0.5)),
          static_cast<int>(std::floor(centre + half - 0.5)) + 1};
}

Span clipped(Span span, Span limits) {
  return {std::max(span.begin, limits.begin), std::min(span.end, limits.end)};
}

/// Calls `visit(row, column, profile)` for the disc's pixels within `rows` and `columns`.
template <class Visit>
void for_each_pixel(const Disc& disc, Span rows, Span columns, Visit visit) {
  const double radius = radius_of(disc);
  const double inverse = 1 / radius;
  rows = clipped(pixels_around(disc.row, radius), rows);
  for (int row = rows.begin; row < rows.end; ++row) {
    const double chord2 = std::max(0.0, 1 - square((row + 0.5 - disc.row) * inverse));
    const Span chord = clipped(pixels_around(disc.column, radius * std::sqrt(chord2)), columns);
    const double centre = disc.column - 0.5;
    for (int column = chord.begin; column < chord.end; ++column) {
      visit(row, column, cube(std::abs(chord2 - square((column - centre) * inverse))));
    }
  }
}

double profile_sum(const Disc& disc) {
  if (disc.radius >= well_resolved) return pi / 4 * square<double>(disc.radius);
  constexpr Span everywhere{-(1 << 30), 1 << 30};
  double sum = 0;
  for_each_pixel(disc, everywhere, everywhere, [&](int, int, double profile) { sum += profile; });
  return sum;
}

/// Calls `visit(centre)` for each periodic copy that reaches into [0, side).
template <class Visit>
void for_each_copy(double centre, double radius, int side, double period, Visit visit) {
  for (double copy = std::ceil((-radius - centre) / period); centre + copy * period - radius < side; ++copy) {
    visit(centre + copy * period);
  }
}

}  // namespace

Image paint_discs(const Array<Disc>& discs, int side, double period) {
  std::vector<std::vector<std::uint32_t>> bands((side + band_rows - 1) / band_rows);
  for (std::uint32_t i = 0; i < discs.size(); ++i) {
    for_each_copy(discs[i].row, radius_of(discs[i]), side, period, [&](double row) {
      const double first = std::max(0.0, row - radius_of(discs[i]));
      const double last = std::min(side - 1.0, row + radius_of(discs[i]));
      for (int band = static_cast<int>(first) / band_rows; band <= static_cast<int>(last) / band_rows;
           ++band) {
        if (bands[band].empty() || bands[band].back() != i) bands[band].push_back(i);
      }
    });
  }

  Image image{side, std::vector<double>(square<std::size_t>(side))};
  parallel_tasks(bands.size(), [&](std::size_t band) {
    const int first_row = static_cast<int>(band) * band_rows;
    const Span rows{first_row, std::min(first_row + band_rows, side)};
    for (const std::uint32_t i : bands[band]) {
      const Disc& disc = discs[i];
      for_each_copy(disc.row, radius_of(disc), side, period, [&](double centre_row) {
        for_each_copy(disc.column, radius_of(disc), side, period, [&](double centre_column) {
          const Disc copy{centre_column, centre_row, disc.radius, disc.weight};
          const double peak = copy.weight / profile_sum(copy);
          for_each_pixel(copy, rows, {0, side},
                         [&, pixels = image.pixels.data()](int row, int column, double profile) {
                           pixels[static_cast<std::size_t>(row) * side + column] += peak * profile;
                         });
        });
      });
    }
  });
  mpi::sum_in_place(image.pixels);
  return image;
}

}  // namespace ylem
