// Each function declares a subcommand's options and its action.
#pragma once

#include "cli/snapshot_input.hpp"

namespace ylem {

void declare_info(cli::Command& tool);
void declare_convert(cli::Command& tool);
void declare_cut(cli::Command& tool);

/// Loads all that a copy keeps, and warns of the datasets that it does not.
[[nodiscard]] Particles read_for_copy(const SnapshotReader& reader, const std::vector<int>& types);

}  // namespace ylem
