#include "nbody-hydro/simulation.hpp"

int main(int argc, char** argv) {
  using namespace ylem;
  cli::Command command("nbody-hydro",
                       "Evolve particles under their own gravity in a periodic, expanding box.",
                       "nbody-hydro ics.hdf5 --z-out 1,0 -o run");
  SimulationOptions options;
  command.output_place(options.output, "Folder for the snapshots and the log; a file with --forces-only");
  command.option("--z-out", options.z_out, "Redshifts of the snapshots").range(0, 1e6);
  command.option("--softening", options.softening, "Plummer-equivalent length of the cubic spline")
      .unit("comoving Mpc/h")
      .positive()
      .default_is("the input's, or 1/30 of the mean spacing");
  command.option("--hydro", options.hydro, "How gas moves; none is under gravity alone").choices({"none"});
  command.option("--forces-only", options.forces_only,
                 "Write the input with its accelerations and potentials");
  command.option("--fresh", options.fresh, "Replace the run that the folder holds");
  command.option("--mesh", options.mesh, "Cells a side for the long-range force")
      .range(8, 32768)
      .default_is("about 1.7 for each particle a side");
  command.option("--split", options.gravity.split, "Range of the short-range force")
      .unit("cells")
      .range(2, 32);
  command
      .option("--force-accuracy", options.gravity.accuracy,
              "Bound on a tree node's error over the acceleration")
      .range(0, 1);
  command.option("--step-accuracy", options.steps.accuracy, "eta in dt^2 = 2 eta softening / acceleration")
      .range(1e-6, 10);
  command.option("--max-step", options.steps.longest, "Longest step").unit("ln a").range(1e-6, 1);
  command.option("--max-displacement", options.steps.displacement, "Rms distance moved between mesh forces")
      .unit("ranges of the short-range force")
      .range(1e-4, 10);
  options.input.declare(command, "Initial conditions, or any snapshot");
  command.action([&](cli::Run& run) { (options.forces_only ? write_forces : evolve)(options, run); });
  return command.run(argc, argv);
}
