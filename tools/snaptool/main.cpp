#include "snaptool/subcommands.hpp"

int main(int argc, char** argv) {
  using namespace ylem;
  cli::Command tool("snaptool", "Inspect, convert and cut snapshots.", "snaptool info snapshot_042.0.hdf5");
  declare_info(tool);
  declare_convert(tool);
  declare_cut(tool);
  return tool.run(argc, argv);
}
