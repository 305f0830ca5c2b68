# From a cosmology to halos, spectra and pictures:
#   cosmology -> initial conditions -> run -> spectra, halos and maps at each redshift -> one page
#
#   make -f pipelines/structure.mk COSMOLOGY=lcdm BOX=200 N=128 OUT=out/lcdm

OUT ?= out/structure
COSMOLOGY ?= planck18
SPECTRUM ?= eisenstein-hu
BOX ?= 100
N ?= 64
SEED ?= 1
Z_START ?= 49
Z_OUT ?= 3,1,0
LINK ?= 0.2
PIXELS ?= 768
DEPTH ?= $(shell awk 'BEGIN { print $(BOX) / 5 }')

# Each stage's options. Add to them with IC_FLAGS, RUN_FLAGS, POWER_FLAGS, HALO_FLAGS and MAP_FLAGS.
ics_OPTIONS = $(COSMOLOGY) --spectrum $(SPECTRUM) --box $(BOX) --n $(N) --z $(Z_START) --seed $(SEED) $(IC_FLAGS)
run_OPTIONS = --z-out $(Z_OUT) $(RUN_FLAGS)
power_OPTIONS = $(POWER_FLAGS)
halos_OPTIONS = --link $(LINK) $(HALO_FLAGS)
map_OPTIONS = --pixels $(PIXELS) --depth $(DEPTH) $(MAP_FLAGS)
page_OPTIONS = --title "$(notdir $(COSMOLOGY)): $(N)³ particles in $(BOX) Mpc/h"

.PHONY: all
all: $(OUT)/index.html
	@echo "Open $(abspath $<)"

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

numbers := $(shell seq -f %03g 0 $$(($(words $(subst $(comma), ,$(Z_OUT))) - 1)))
snapshots := $(numbers:%=$(OUT)/run/snap_%.hdf5)
results := $(foreach stage,power halos map,$(numbers:%=$(OUT)/$(stage)_%.hdf5))

# COSMOLOGY and SPECTRUM may be names or files.
$(OUT)/ics.hdf5: $(wildcard $(COSMOLOGY) $(SPECTRUM)) $(OUT)/options/ics
	$(LAUNCH) $(BIN)/ic-gen $(ics_OPTIONS) -o $@

$(snapshots) &: $(OUT)/ics.hdf5 $(OUT)/options/run
	$(LAUNCH) $(BIN)/nbody-hydro $< $(run_OPTIONS) --fresh -o $(OUT)/run

$(OUT)/power_%.hdf5: $(OUT)/run/snap_%.hdf5 $(OUT)/options/power
	$(LAUNCH) $(BIN)/powerspec $< $(power_OPTIONS) -o $@

$(OUT)/halos_%.hdf5: $(OUT)/run/snap_%.hdf5 $(OUT)/options/halos
	$(LAUNCH) $(BIN)/halofind $< $(halos_OPTIONS) -o $@

$(OUT)/map_%.hdf5: $(OUT)/run/snap_%.hdf5 $(OUT)/options/map
	$(LAUNCH) $(BIN)/density-maps $< $(map_OPTIONS) -o $@

$(OUT)/index.html: $(results) $(OUT)/options/page
	$(BIN)/quicklook $(results) $(OUT)/run/run.hdf5 $(page_OPTIONS) -o $@
