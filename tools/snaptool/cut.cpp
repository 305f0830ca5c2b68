#include "core/constants.hpp"
#include "core/error.hpp"
#include "core/mpi.hpp"
#include "core/random.hpp"
#include "io/snapshot_writer.hpp"
#include "snaptool/subcommands.hpp"

namespace ylem {
namespace {

struct CutOptions {
  cli::SnapshotInput input;
  std::filesystem::path output;
  std::vector<double> centre;
  std::optional<double> radius;
  std::vector<double> size;
  double sample = 1;
  std::uint64_t seed = 1;
  std::vector<int> types;
};

void check_region(CutOptions& options, double box) {
  if (options.size.size() == 1) options.size.resize(3, options.size[0]);
  if (!options.size.empty() && options.size.size() != 3) throw InputError("--size takes one number or three");
  const bool has_extent = options.radius || !options.size.empty();
  if (options.centre.size() != (has_extent ? 3 : 0)) {
    throw InputError("a region needs --centre x,y,z, and --radius or --size");
  }
  for (const double place : options.centre) {
    if (place > box) throw InputError("--centre {:g} is beyond the box of {:g} Mpc/h", place, box);
  }
}

bool in_region(const Position& position, const CutOptions& options, double box) {
  double r2 = 0;
  for (std::size_t axis = 0; axis < options.centre.size(); ++axis) {
    const double offset = separation(position[axis], to_coordinate(options.centre[axis] / box)) * box;
    if (!options.size.empty() && (offset < -options.size[axis] / 2 || offset >= options.size[axis] / 2))
      return false;
    r2 += square(offset);
  }
  return !options.radius || r2 <= square(*options.radius);
}

void cut(CutOptions& options, cli::Run& run) {
  const SnapshotReader reader = options.input.open(run);
  const double box = reader.header().box;
  check_region(options, box);
  Particles particles = read_for_copy(reader, options.types);
  keep_only(particles, indices_where(particles.size(), [&](std::size_t i) {
              return in_region(particles.at(i), options, box) &&
                     uniform_pair(options.seed, RandomStream::particle_sample, particles.id[i])[0] <
                         options.sample;
            }));
  for (float& mass : particles.mass) mass = static_cast<float>(mass / options.sample);
  const std::uint64_t kept = mpi::sum(std::uint64_t{particles.size()});
  if (kept == 0) throw InputError("the cut holds no particles; widen the region or raise --sample");
  write_snapshot(options.output, reader.header(), particles, run.provenance());
  run.summary.add("particles", kept, fmt::format("of {:.0f}", reader.count()));
  run.summary.add("mass", total_mass(particles) * units::solar_masses, "Msun/h");
}

}  // namespace

void declare_cut(cli::Command& tool) {
  cli::Command& command =
      tool.subcommand("cut",
                      "Take a region, a random sample or some types of particles. They keep their IDs and "
                      "their places in the box.",
                      "snaptool cut run/snap_001.hdf5 --centre 12,40,88 --radius 5 -o cluster.hdf5");
  const auto options = std::make_shared<CutOptions>();
  constexpr const char* length = "comoving Mpc/h";
  command.output(options->output, "Snapshot to write");
  command.option("--centre", options->centre, "Centre of the region, x,y,z")
      .unit(length)
      .range(0, 1e9)
      .default_is("no region");
  command.option("--radius", options->radius, "Radius of a sphere").unit(length).positive();
  command.option("--size", options->size, "Side of a cube, or three sides").unit(length).positive();
  command
      .option("--sample", options->sample,
              "Share of the particles to keep; their masses grow to make up for the rest")
      .range(1e-12, 1);
  command.option("--seed", options->seed, "One seed keeps the same IDs in every snapshot");
  cli::declare_types(command, "--types", options->types, "Particle types to keep");
  options->input.declare(command);
  command.action([options](cli::Run& run) { cut(*options, run); });
}

}  // namespace ylem
