#include "cli/snapshot_input.hpp"
#include "core/constants.hpp"
#include "core/error.hpp"
#include "core/memory.hpp"
#include "core/mpi.hpp"
#include "cosmology/growth.hpp"
#include "io/output_file.hpp"
#include "powerspec/density_modes.hpp"
#include "powerspec/two_point.hpp"

namespace ylem {
namespace {

struct Options {
  cli::SnapshotInput input;
  std::filesystem::path output;
  std::optional<int> grid;
  std::vector<int> types;
  std::optional<std::filesystem::path> cross;
  std::vector<int> cross_types;
  std::optional<std::string> redshift_space;

  [[nodiscard]] std::optional<int> line_of_sight() const {
    return redshift_space ? std::optional(cli::axis_index(*redshift_space)) : std::nullopt;
  }
};

struct Field {
  Mesh modes;
  double shot_noise;  ///< (Mpc/h)^3
};

Field measure_field(const SnapshotReader& reader, const std::vector<int>& types, const Options& options) {
  const SnapshotHeader& header = reader.header();
  Particles particles = cli::read_types(reader, types);
  if (const auto axis = options.line_of_sight()) {
    move_to_redshift_space(particles, *axis, header.box, header.a, Background(header.cosmology).H(header.a));
  }
  const double mass_squares = mpi::sum(
      parallel_sum(particles.size(), [&](std::size_t i) { return square<double>(particles.mass[i]); }));
  const double shot_noise = cube(header.box) * mass_squares / square(total_mass(particles));
  return {density_modes(particles, *options.grid), shot_noise};
}

/// Writes the groups /<prefix>Power and /<prefix>Correlation.
void write_statistics(const h5::Group& file, const std::string& prefix, const TwoPoint& statistics,
                      std::optional<double> shot_noise) {
  const h5::Group power = file.create_group(prefix + "Power");
  const h5::Group correlation = file.create_group(prefix + "Correlation");
  power.write("k", statistics.power.radius, {"h/Mpc", "Mean wavenumber of the bin's modes"});
  power.write("modes", statistics.power.count, {"1", "Modes in the bin; k and -k count apart"});
  correlation.write("r", statistics.correlation.radius, {"comoving Mpc/h", "Mean separation in the bin"});
  if (shot_noise) power.set("shot_noise", *shot_noise);
  constexpr std::array suffixes{"", "2", "4"};
  constexpr std::array names{"Monopole", "Quadrupole", "Hexadecapole"};
  for (std::size_t l = 0; l < names.size() && !statistics.power.multipoles[l].empty(); ++l) {
    power.write(
        fmt::format("P{}", suffixes[l]), statistics.power.multipoles[l],
        {"(Mpc/h)^3", fmt::format("{} of the power spectrum; shot noise is not subtracted", names[l])});
    correlation.write(fmt::format("xi{}", suffixes[l]), statistics.correlation.multipoles[l],
                      {"1", fmt::format("{} of the correlation function", names[l])});
  }
}

void write_linear_theory(const h5::Group& file, const SnapshotHeader& header, const Shells& power) {
  if (!header.linear) return;
  const double growth = Growth(Background(header.cosmology)).D(header.a);
  std::vector<double> P;
  for (const double k : power.radius)
    P.push_back(k > header.linear->k_max() ? NAN : square(growth) * (*header.linear)(k));
  file.group("Power").write("linear", P, {"(Mpc/h)^3", "Linear theory at this redshift, in real space"});
}

void measure(Options& options, cli::Run& run) {
  const SnapshotReader reader = options.input.open(run);
  const SnapshotHeader& header = reader.header();
  const bool crossed = options.cross || !options.cross_types.empty();
  const SnapshotReader other = options.cross ? options.input.open(run, *options.cross) : reader;
  if (std::abs(other.header().box / header.box - 1) > 1e-5) {
    throw InputError("--cross has a box of {:g} Mpc/h, not {:g}", other.header().box, header.box);
  }
  options.grid = options.grid.value_or(
      Mesh::fast_side(std::max(16.0, 2 * std::cbrt(static_cast<double>(std::ranges::max(reader.counts()))))));
  require_memory(std::max(reader.count(), other.count()) * (Particles::bytes_each + 20) +
                     (crossed ? 3 : 2) * Mesh::bytes(*options.grid),
                 "lower --grid or use more nodes");

  const auto statistics = [&](const Field& a, const Field& b) {
    return two_point_statistics(a.modes, b.modes, header.box, options.line_of_sight());
  };
  const Field first = measure_field(reader, options.types, options);
  const TwoPoint own = statistics(first, first);
  const std::optional<Field> second =
      crossed ? std::optional(measure_field(other, options.cross_types, options)) : std::nullopt;
  const TwoPoint others = second ? statistics(*second, *second) : TwoPoint{};
  const TwoPoint between = second ? statistics(first, *second) : TwoPoint{};

  write_hdf5(options.output, run.provenance(), "power_spectrum", [&](const h5::Group& file) {
    write_header(file, header);
    write_statistics(file, "", own, first.shot_noise);
    write_linear_theory(file, header, own.power);
    if (!second) return;
    write_statistics(file, "Other", others, second->shot_noise);
    write_statistics(file, "Cross", between, std::nullopt);
  });
  run.summary.add("redshift", header.redshift());
  run.summary.add("grid", static_cast<std::uint64_t>(*options.grid), "cells a side");
  run.summary.add("k_range", std::vector{own.power.radius.front(), own.power.radius.back()}, "h/Mpc");
  run.summary.add("shot_noise", first.shot_noise, "(Mpc/h)^3, not subtracted");
}

}  // namespace
}  // namespace ylem

int main(int argc, char** argv) {
  using namespace ylem;
  cli::Command command("powerspec", "Measure the power spectrum and the correlation function of a snapshot.",
                       "powerspec run/snap_001.hdf5 --grid 256 -o power.hdf5");
  Options options;
  command.output(options.output, "Spectra to write");
  command.option("--grid", options.grid, "Cells a side")
      .range(4, 32768)
      .default_is("2 for each particle a side");
  cli::declare_types(command, "--types", options.types, "Particle types to measure");
  command.option("--cross", options.cross, "Second snapshot, for cross spectra").default_is("the first");
  cli::declare_types(command, "--cross-types", options.cross_types,
                     "Types of the second field, for cross spectra");
  command.option("--redshift-space", options.redshift_space, "Line of sight; adds multipoles 2 and 4")
      .choices(cli::axis_names)
      .default_is("real space");
  options.input.declare(command);
  command.action([&](cli::Run& run) { measure(options, run); });
  return command.run(argc, argv);
}
