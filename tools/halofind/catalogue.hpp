// The halo catalogue, in the layout of GADGET-4's, with the members' IDs and the mass function.
#pragma once

#include <filesystem>

#include "halofind/halos.hpp"
#include "io/provenance.hpp"
#include "io/snapshot.hpp"

namespace ylem {

class Catalogue {
 public:
  /// Orders all ranks' halos from the largest down. `type` is that of their members. Collective.
  Catalogue(const Halos& halos, const SnapshotHeader& header, int type);

  /// On the first rank; empty on the others.
  [[nodiscard]] const std::vector<Halo>& all() const { return all_; }

  /// Collective.
  void write(const std::filesystem::path& path, const Provenance& provenance) const;

 private:
  void write_groups(const h5::Group& file) const;
  void write_members(const h5::Group& file) const;

  const Halos& halos_;
  const SnapshotHeader& header_;
  int type_;
  std::vector<Halo> all_;
  std::vector<std::uint64_t> own_offsets_;  ///< where the members of this rank's halos go
};

}  // namespace ylem
