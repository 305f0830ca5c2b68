// The record, in every output, of what made it.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "io/hdf5.hpp"

namespace ylem {

/// Raised only when a file's layout changes in a way that older releases would misread.
inline constexpr int format_version = 1;

[[nodiscard]] std::string_view version();

struct Provenance {
  std::string tool;
  std::string command;
  std::map<std::string, std::string> options;  ///< all of them, with defaults resolved
  std::vector<std::filesystem::path> inputs;
};

/// The group /Provenance, with a copy of each input's own. `kind` says what sort of file this is.
void write_provenance(const h5::Group& file, const Provenance& provenance, std::string_view kind);

/// The kind of one of Ylem's files, or nothing for another code's. Refuses a format newer than ours.
[[nodiscard]] std::optional<std::string> kind_of(const h5::Group& file, const std::filesystem::path& path);

}  // namespace ylem
