#!/usr/bin/env bats
# A run's folder.

load common

@test "the same run is not repeated, and an unfinished one is completed" {
  small_ics -o ics.hdf5
  nbody-hydro ics.hdf5 --z-out 9,4 -o run
  mv run/snap_001.hdf5 before.hdf5
  nbody-hydro ics.hdf5 --z-out 9,4 -o run
  cmp before.hdf5 run/snap_001.hdf5
  run -0 nbody-hydro ics.hdf5 --z-out 4,9 --threads 1 -o run
  [[ $output == *"holds this run already"* ]]
}

@test "another run is refused by name unless --fresh replaces it" {
  small_ics -o ics.hdf5
  small_ics --seed 2 -o other.hdf5
  nbody-hydro ics.hdf5 --z-out 9,4 --softening 0.1 -o run
  refuses "softening = 0.1, not 0.2" nbody-hydro ics.hdf5 --z-out 9,4 --softening 0.2 -o run
  refuses "input checksum" nbody-hydro other.hdf5 --z-out 9,4 --softening 0.1 -o run
  refuses "is an input" nbody-hydro run/snap_000.hdf5 --fresh -o run
  touch run/notes.txt
  nbody-hydro other.hdf5 --z-out 9 --fresh -o run
  [[ $(ls -A run) == $'notes.txt\nrun.hdf5\nsnap_000.hdf5' ]]
  rm run/run.hdf5
  refuses "unknown run" nbody-hydro ics.hdf5 -o run
}
