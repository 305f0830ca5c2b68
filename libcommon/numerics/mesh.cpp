#include "numerics/mesh.hpp"

#include <fftw3.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/mpi.hpp"

namespace ylem {

/// Transforms of one plane: along its rows between real and complex, and across its rows.
struct Mesh::Plans {
  using Plan = std::unique_ptr<fftwf_plan_s, decltype(&fftwf_destroy_plan)>;
  Plan rows_forward{nullptr, fftwf_destroy_plan};
  Plan rows_backward{nullptr, fftwf_destroy_plan};
  Plan columns_forward{nullptr, fftwf_destroy_plan};
  Plan columns_backward{nullptr, fftwf_destroy_plan};

  Plans(int side, int row_length) {
    Array<float> sample(static_cast<std::size_t>(side) * row_length);
    float* real = sample.data();
    auto* modes = reinterpret_cast<fftwf_complex*>(real);
    const int row_modes = row_length / 2;
    rows_forward.reset(fftwf_plan_many_dft_r2c(1, &side, side, real, nullptr, 1, row_length, modes, nullptr,
                                               1, row_modes, FFTW_ESTIMATE));
    rows_backward.reset(fftwf_plan_many_dft_c2r(1, &side, side, modes, nullptr, 1, row_modes, real, nullptr,
                                                1, row_length, FFTW_ESTIMATE));
    const auto columns = [&](int sign) {
      return fftwf_plan_many_dft(1, &side, side / 2 + 1, modes, nullptr, row_modes, 1, modes, nullptr,
                                 row_modes, 1, sign, FFTW_ESTIMATE);
    };
    columns_forward.reset(columns(FFTW_FORWARD));
    columns_backward.reset(columns(FFTW_BACKWARD));
  }

  static void run(const Plan& columns, float* plane) {
    auto* modes = reinterpret_cast<fftwf_complex*>(plane);
    fftwf_execute_dft(columns.get(), modes, modes);
  }
};

Mesh::Mesh(int side)
    : side_(side),
      first_plane_(static_cast<int>(mpi::share_of(side).begin)),
      planes_(static_cast<int>(mpi::share_of(side).size())),
      row_length_((side / 2 * 2 + 2 + 3) / 4 * std::size_t{4}),  // every row keeps FFTW's 16-byte alignment
      data_(row_length_ * side * planes_) {
  for (int rank = 0; rank < mpi::size(); ++rank) owner_.resize(mpi::share_of(side, rank).end, rank);
  static std::map<int, std::shared_ptr<const Plans>> known_plans;
  auto& plans = known_plans[side];
  if (!plans) plans = std::make_shared<const Plans>(side, static_cast<int>(row_length_));
  plans_ = plans;
}

int Mesh::fast_side(double side) {
  for (int candidate = 4 * std::max(1, static_cast<int>(std::ceil(side / 4 - 1e-6)));; candidate += 4) {
    int rest = candidate;
    for (const int factor : {2, 3, 5}) {
      while (rest % factor == 0) rest /= factor;
    }
    if (rest == 1) return candidate;
  }
}

void Mesh::for_each_plane(const std::function<void(int)>& work) const {
  parallel_tasks(planes_, [&](std::size_t i) { work(first_plane_ + static_cast<int>(i)); });
}

void Mesh::clear() {
  for_each_plane([&](int plane) { std::fill_n(row(plane, 0), row_length_ * side_, 0.0F); });
}

void Mesh::forward_in_planes() {
  for_each_plane([&](int plane) {
    float* data = row(plane, 0);
    fftwf_execute_dft_r2c(plans_->rows_forward.get(), data, reinterpret_cast<fftwf_complex*>(data));
    Plans::run(plans_->columns_forward, data);
  });
}

void Mesh::backward_in_planes() {
  for_each_plane([&](int plane) {
    float* data = row(plane, 0);
    Plans::run(plans_->columns_backward, data);
    fftwf_execute_dft_c2r(plans_->rows_backward.get(), reinterpret_cast<fftwf_complex*>(data), data);
  });
}

void Mesh::to_fourier() {
  forward_in_planes();
  transpose();
  for_each_plane([&](int plane) { Plans::run(plans_->columns_forward, row(plane, 0)); });
}

void Mesh::to_real() {
  for_each_plane([&](int plane) { Plans::run(plans_->columns_backward, row(plane, 0)); });
  transpose();
  backward_in_planes();
}

void Mesh::convolve(const std::function<void(int)>& filter) {
  forward_in_planes();
  transpose();
  for_each_plane([&](int plane) {
    Plans::run(plans_->columns_forward, row(plane, 0));
    filter(plane);
    Plans::run(plans_->columns_backward, row(plane, 0));
  });
  transpose();
  backward_in_planes();
}

void Mesh::transpose() {
  for_each_plane([&](int i) {
    for (int j = i + 1; j < first_plane_ + planes_; ++j) {
      std::swap_ranges(row(i, j), row(i, j) + row_length_, row(j, i));
    }
  });

  // In round r the ranks p and r - p are partners. Their block goes in pieces of bounded size, cut
  // across the planes of the lower rank and ordered by those planes.
  constexpr std::size_t piece_floats = std::size_t{1} << 18;
  Array<float> outgoing;
  Array<float> incoming;
  for (int round = 0; round < mpi::size(); ++round) {
    const int partner = (round - mpi::rank() + mpi::size()) % mpi::size();
    const mpi::Share lower = mpi::share_of(side_, std::min(partner, mpi::rank()));
    const mpi::Share upper = mpi::share_of(side_, std::max(partner, mpi::rank()));
    if (partner == mpi::rank() || upper.size() == 0) continue;
    const std::size_t strip = upper.size() * row_length_;
    const std::size_t strips_per_piece = std::max<std::size_t>(1, piece_floats / strip);
    for (std::size_t begin = lower.begin; begin < lower.end; begin += strips_per_piece) {
      const std::size_t strips = std::min(strips_per_piece, lower.end - begin);
      const auto for_each_row = [&](auto move) {
        parallel_tasks(strips, [&](std::size_t s) {
          for (std::size_t k = 0; k < upper.size(); ++k) {
            const int i = static_cast<int>(begin + s);
            const int j = static_cast<int>(upper.begin + k);
            move(mpi::rank() < partner ? row(i, j) : row(j, i), s * strip + k * row_length_);
          }
        });
      };
      outgoing.resize(strips * strip);
      incoming.resize(strips * strip);
      for_each_row([&](const float* mine, std::size_t at) { std::copy_n(mine, row_length_, &outgoing[at]); });
      mpi::swap_with(partner, std::as_bytes(std::span(outgoing)),
                     std::as_writable_bytes(std::span(incoming)));
      for_each_row([&](float* mine, std::size_t at) { std::copy_n(&incoming[at], row_length_, mine); });
    }
  }
}

}  // namespace ylem
