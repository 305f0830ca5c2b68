#include "core/constants.hpp"
#include "core/error.hpp"
#include "core/log.hpp"
#include "cosmology/growth.hpp"
#include "io/snapshot_writer.hpp"
#include "snaptool/subcommands.hpp"

namespace ylem {
namespace {

struct ConvertOptions {
  cli::SnapshotInput input;
  std::filesystem::path output;
  std::string target = "ylem";
  int gadget_types = type_count;
};

/// Both codes need a thermal energy for gas, and SWIFT a first guess at its smoothing length.
void complete_gas(Particles& particles, const SnapshotReader& reader, bool with_lengths) {
  const auto gas = static_cast<double>(reader.counts()[gas_type]);
  if (gas == 0) return;
  if (!particles.fields.contains(std::string(quantity::internal_energy.name))) {
    log::warn(
        "the gas has no InternalEnergy, so 0 is written; set a starting temperature in the run's parameters");
    particles.fields[std::string(quantity::internal_energy.name)].assign(particles.size(), 0.0F);
  }
  if (!with_lengths) return;
  constexpr double neighbours = 48;
  const double radius = reader.header().box * std::cbrt(3 * neighbours / (4 * pi * gas));
  particles.fields.try_emplace(std::string(quantity::smoothing_length.name), particles.size(),
                               static_cast<float>(radius));
}

/// The other code gets a background without radiation or neutrinos, and so grows the same ICs differently.
void warn_of_other_growth(const SnapshotHeader& header, const Cosmology& theirs) {
  const double ratio =
      Growth(Background(header.cosmology)).D(header.a) / Growth(Background(theirs)).D(header.a);
  if (std::abs(ratio - 1) < 1e-3) return;
  log::warn(
      "the growing mode rises {:+.2g}% more by today with the parameters below, which leave out part of this "
      "cosmology; make the ICs with T_cmb = 0, no m_nu and a cosmological constant",
      100 * (ratio - 1));
}

/// Entries of the other code's parameter file that must agree with the ICs.
using Parameters = std::vector<std::pair<const char*, double>>;

Parameters gadget_parameters(const SnapshotHeader& header, const Cosmology& theirs) {
  return {{"ICFormat", 3},
          {"TimeBegin", header.a},
          {"BoxSize", 1e3 * header.box},
          {"Omega0", theirs.Omega_cb()},
          {"OmegaLambda", Background(theirs).Omega_de()},
          {"OmegaBaryon", theirs.Omega_b},
          {"HubbleParam", theirs.h},
          {"Hubble", constants::H0 / 1e3},
          {"UnitLength_in_cm", units::length / 1e3},
          {"UnitMass_in_g", units::mass},
          {"UnitVelocity_in_cm_per_s", units::velocity}};
}

Parameters swift_parameters(const SnapshotHeader& header, const Cosmology& theirs) {
  return {{"Cosmology:a_begin", header.a},
          {"Cosmology:h", theirs.h},
          {"Cosmology:Omega_cdm", theirs.Omega_cdm},
          {"Cosmology:Omega_b", theirs.Omega_b},
          {"Cosmology:Omega_lambda", Background(theirs).Omega_de()},
          {"Cosmology:w_0", theirs.w0},
          {"Cosmology:w_a", theirs.wa},
          {"InitialConditions:periodic", 1},
          {"InitialConditions:cleanup_h_factors", 0},
          {"InitialConditions:cleanup_velocity_factors", 0}};
}

void convert(const ConvertOptions& options, cli::Run& run) {
  const SnapshotReader reader = options.input.open(run);
  const SnapshotHeader& header = reader.header();
  const bool for_swift = options.target == "swift";
  const bool for_gadget = options.target == "gadget4";
  for (int type = options.gadget_types; for_gadget && type < type_count; ++type) {
    if (reader.counts()[type] > 0)
      throw InputError("--gadget-types {} leaves no room for the particles of type {}", options.gadget_types,
                       type);
  }
  Particles particles = read_for_copy(reader, {});
  if (for_swift || for_gadget) complete_gas(particles, reader, for_swift);
  using Dialect = SnapshotExtras::Dialect;
  write_snapshot(options.output, header, particles, run.provenance(),
                 {.dialect = for_swift ? Dialect::swift_ics : Dialect::ylem,
                  .listed_types = for_swift    ? type_count + 1
                                  : for_gadget ? options.gadget_types
                                               : type_count});
  run.summary.add("particles", static_cast<std::uint64_t>(reader.count()));
  if (!for_swift && !for_gadget) return;

  const Cosmology& ours = header.cosmology;
  Cosmology theirs =
      header_cosmology(ours.h, ours.Omega_cb(), ours.Omega_b, 1 - ours.Omega_cb() - ours.Omega_k);
  if (for_swift) {
    theirs.w0 = ours.w0;
    theirs.wa = ours.wa;
  }
  warn_of_other_growth(header, theirs);
  for (const auto& [name, value] : (for_swift ? swift_parameters : gadget_parameters)(header, theirs)) {
    run.summary.add(fmt::format("parameters/{}", name), value);
  }
}

}  // namespace

void declare_convert(cli::Command& tool) {
  cli::Command& command =
      tool.subcommand("convert",
                      "Write a snapshot as one file of Ylem's, or as initial conditions for GADGET-4 or "
                      "SWIFT, and list the parameters that go with it.",
                      "snaptool convert ics.hdf5 --to gadget4 --gadget-types 2 -o ics_gadget.hdf5");
  const auto options = std::make_shared<ConvertOptions>();
  command.output(options->output, "Snapshot to write");
  command.option("--to", options->target, "The code that will read it").choices({"ylem", "gadget4", "swift"});
  command.option("--gadget-types", options->gadget_types, "NTYPES of the GADGET-4 build").range(1, 64);
  options->input.declare(command);
  command.action([options](cli::Run& run) { convert(*options, run); });
}

}  // namespace ylem
