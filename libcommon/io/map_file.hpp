// Maps on disk: HDF5, or FITS for a name that ends in .fits.
#pragma once

#include <filesystem>

#include "io/provenance.hpp"
#include "io/snapshot.hpp"
#include "sky/projection.hpp"

namespace ylem {

struct Map {
  std::string name;
  h5::Meaning meaning;
  std::string fits_unit;
  Image image;
  int h_power = 0;  ///< FITS has no h in its units, so there the values are multiplied by this power of it
};

struct MapSet {
  const SnapshotHeader& header;
  View view;
  /// Where the box is placed to give it an angular size; at 0 it has none.
  double z_observe;
  std::vector<Map> maps;

  /// Of the whole image.
  [[nodiscard]] std::optional<double> degrees() const;
};

/// Collective.
void write_maps(const std::filesystem::path& path, const MapSet& maps, const Provenance& provenance);

}  // namespace ylem
