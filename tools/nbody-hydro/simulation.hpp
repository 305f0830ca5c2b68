// The two jobs of nbody-hydro, from the opened input to the outputs and the summary.
#pragma once

#include "cli/snapshot_input.hpp"
#include "nbody-hydro/integrator.hpp"

namespace ylem {

struct SimulationOptions {
  cli::SnapshotInput input;
  std::filesystem::path output;
  std::vector<double> z_out{0};
  std::optional<double> softening;
  std::optional<int> mesh;
  std::optional<std::string> hydro;
  GravitySettings gravity;
  StepSettings steps;
  bool forces_only = false;
  bool fresh = false;
};

/// Both fill in the options that were left to the tool.
void write_forces(SimulationOptions& options, cli::Run& run);
void evolve(SimulationOptions& options, cli::Run& run);

}  // namespace ylem
