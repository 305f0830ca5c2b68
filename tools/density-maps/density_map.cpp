#include "density-maps/density_map.hpp"

#include "core/constants.hpp"
#include "particles/domain.hpp"
#include "particles/neighbours.hpp"

namespace ylem {

Map density_map(Particles& particles, const View& view, int neighbours) {
  share_out(particles);
  const Tree tree = sort_into_tree(particles, 16);
  const Array<float> radii = neighbours > 0 ? neighbour_distances(particles, tree, neighbours)
                                            : Array<float>(particles.size(), 0.0F);
  Map map = view.depth > 0 ? Map{"surface_density",
                                 {"Msun/h per comoving (Mpc/h)^2", "Mass per area"},
                                 "solMass Mpc-2",
                                 project(particles, particles.mass, radii, view)}
                           : Map{"density",
                                 {"Msun/h per comoving (Mpc/h)^3", "Mass per volume in a plane"},
                                 "solMass Mpc-3",
                                 slice(particles, particles.mass, radii, view)};
  map.h_power = view.depth > 0 ? 1 : 2;
  for (double& value : map.image.pixels) value *= units::solar_masses;
  return map;
}

}  // namespace ylem
