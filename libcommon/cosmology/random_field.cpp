#include "cosmology/random_field.hpp"

#include <cmath>
#include <tuple>

#include "core/constants.hpp"
#include "core/random.hpp"

namespace ylem {
namespace {

/// A complex number of unit variance.
Complex white_noise(Mode mode, const Realisation& realisation) {
  // The field is real, so k and -k share one draw.
  const bool mirrored = std::tuple(mode.z, mode.y, mode.x) < std::tuple(0, 0, 0);
  const auto bits = [&](int k) { return static_cast<std::uint64_t>(mirrored ? -k : k) + (1U << 20); };
  const auto [for_amplitude, for_phase] = uniform_pair(
      realisation.seed, RandomStream::density_modes, bits(mode.x) << 42 | bits(mode.y) << 21 | bits(mode.z));
  const double amplitude = realisation.fixed ? 1 : std::sqrt(-std::log(for_amplitude));
  const Complex noise = std::polar(static_cast<float>(amplitude), static_cast<float>(2 * pi * for_phase));
  return (realisation.paired ? -1.0F : 1.0F) * (mirrored ? std::conj(noise) : noise);
}

}  // namespace

Mesh draw_density_modes(const LinearPower& power, double box, int side, const Realisation& realisation) {
  std::vector<float> rms(3 * square(static_cast<std::size_t>(side) / 2) + 1);
  parallel_for(rms.size(), [&](std::size_t norm2) {
    const double k = 2 * pi / box * std::sqrt(static_cast<double>(norm2));
    rms[norm2] = norm2 == 0 ? 0 : static_cast<float>(std::sqrt(power(k) / cube(box)));
  });
  Mesh delta(side);
  delta.for_each_mode([&](Mode mode, std::size_t index) {
    const bool nyquist = 2 * mode.x == side || 2 * mode.y == side || 2 * mode.z == side;
    delta.mode_at(index) = nyquist ? 0 : rms[mode.norm2()] * white_noise(mode, realisation);
  });
  return delta;
}

}  // namespace ylem
