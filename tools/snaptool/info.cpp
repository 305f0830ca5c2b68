#include <numeric>

#include "core/constants.hpp"
#include "core/error.hpp"
#include "snaptool/subcommands.hpp"

namespace ylem {
namespace {

void describe(const SnapshotReader& reader, cli::Summary& summary) {
  const SnapshotHeader& header = reader.header();
  const Background background(header.cosmology);
  const auto masses = reader.masses();
  summary.add("producer", reader.producer());
  summary.add("files", std::uint64_t{reader.files().size()});
  summary.add("redshift", header.redshift());
  summary.add("box", header.box, "comoving Mpc/h");
  if (header.softening) summary.add("softening", *header.softening, "comoving Mpc/h");
  summary.add("units/origin", reader.units_origin());
  summary.add("units/length", reader.units().length, "Mpc/h");
  summary.add("units/mass", reader.units().mass * units::solar_masses, "Msun/h");
  summary.add("units/velocity", reader.units().velocity, "km/s");
  summary.add("h", header.cosmology.h);
  summary.add("Omega_m", background.Omega_m());
  summary.add("Omega_b", header.cosmology.Omega_b);
  summary.add("Omega_de", background.Omega_de());
  summary.add("Omega_particles",
              std::accumulate(masses.begin(), masses.end(), 0.0) / (constants::rho_crit0 * cube(header.box)));
  summary.add("particles", static_cast<std::uint64_t>(reader.count()));
  for (int type = 0; type < type_count; ++type) {
    const std::uint64_t count = reader.counts()[type];
    if (count == 0) continue;
    const std::string prefix = fmt::format("type_{}/", type);
    summary.add(prefix + "particles", count);
    summary.add(prefix + "mean_mass", masses[type] / static_cast<double>(count) * units::solar_masses,
                "Msun/h");
    summary.add(prefix + "datasets", std::vector(reader.datasets(type).begin(), reader.datasets(type).end()));
  }
}

}  // namespace

void declare_info(cli::Command& tool) {
  cli::Command& command = tool.subcommand("info", "Say what a snapshot holds, and which units were read.",
                                          "snaptool info snapshot_042.0.hdf5");
  const auto input = std::make_shared<cli::SnapshotInput>();
  input->declare(command);
  command.action([input](cli::Run& run) { describe(input->open(run), run.summary); });
}

}  // namespace ylem
