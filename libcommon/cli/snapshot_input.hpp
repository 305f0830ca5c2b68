// The arguments of every tool that reads a snapshot.
#pragma once

#include "cli/command.hpp"
#include "io/snapshot_reader.hpp"

namespace ylem::cli {

struct SnapshotInput {
  std::filesystem::path path;
  ReadHints hints;

  /// Adds the positional argument, --length-unit and --cosmology.
  void declare(Command& command, std::string help = "Snapshot, from Ylem or another code");

  /// Opens the snapshot, or with the same hints `other`, and records its files in the run.
  [[nodiscard]] SnapshotReader open(Run& run) const { return open(run, path); }
  [[nodiscard]] SnapshotReader open(Run& run, const std::filesystem::path& other) const;
};

/// Adds an option that lists particle types; an empty list means all.
void declare_types(Command& command, std::string name, std::vector<int>& types, std::string help);

/// Reads the particles of `types`. Refuses a type that the file lacks.
[[nodiscard]] Particles read_types(const SnapshotReader& reader, const std::vector<int>& types,
                                   SnapshotReader::GasFields gas_fields = SnapshotReader::GasFields::skip);

/// 0, 1 or 2 for one of `axis_names`.
inline const std::vector<std::string> axis_names{"x", "y", "z"};
[[nodiscard]] inline int axis_index(const std::string& name) { return name[0] - 'x'; }

}  // namespace ylem::cli
