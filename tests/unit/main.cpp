// Suites whose names end in OnRanks hold for any number of ranks, and are also run under mpirun.
#include <gtest/gtest.h>

#include "core/mpi.hpp"
#include "core/threads.hpp"

int main(int argc, char** argv) {
  ylem::mpi::start();
  ylem::set_thread_count(ylem::mpi::size() > 1 ? 1 : 3);
  testing::InitGoogleTest(&argc, argv);
  const int status = RUN_ALL_TESTS();
  ylem::mpi::finish();
  return status;
}
