"""ic-gen: what a seed means, and the spectra that it takes."""
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import simpson
from support import RHO_CRIT, cell_centres, datasets, launch, load, refusal, run, save_cosmology, wrapped

BOX = 300


def make(*options, side=16, ranks=1, **cosmology):
    run("ic-gen", save_cosmology(**cosmology), "--box", BOX, "--n", side, "--z", 24, "--seed", 5, *options,
        "-o", "ics.hdf5", ranks=ranks)
    return load("ics.hdf5")


def density_modes(ics, side, highest=5):
    """The linear density's modes, from the divergence of a Zel'dovich displacement."""
    q = cell_centres(side, BOX)
    k = 2 * np.pi / BOX * (np.indices((2 * highest + 1, 3, 2)).reshape(3, -1).T - [highest, 1, -1])
    waves = np.exp(-1j * q @ k.T) / len(q)
    return np.linalg.norm(k, axis=1), -1j * np.einsum("pa,ka,pk->k", wrapped(ics["x"] - q, BOX), k, waves)


def test_one_seed_is_one_universe_at_any_resolution():
    coarse, fine = (density_modes(make("--lpt", 1, side=side), side)[1] for side in (12, 21))
    assert_allclose(fine, coarse, rtol=1e-4)


@pytest.mark.parametrize("side, ranks", [(14, 3), (2, 3)])
def test_ranks_change_no_bit(side, ranks):
    one, many = (make("--gas", side=side, ranks=count) for count in (1, ranks))
    assert np.array_equal(one["x"], many["x"]) and np.array_equal(one["v"], many["v"])


def test_a_pair_has_opposite_modes():
    first, second = (density_modes(make("--lpt", 1, *flag), 16)[1] for flag in ([], ["--paired"]))
    assert_allclose(second, -first, rtol=1e-4)


def test_fixed_amplitudes_follow_a_table():
    k = np.geomspace(1e-3, 2, 9)
    np.savetxt("power.txt", np.c_[40 * k**-1.2, k][::-1], header="P,k", delimiter=",", comments="")
    ics = make("--lpt", 1, "--fixed", "--spectrum", "power.txt", Omega_b=0.1, Omega_cdm=0.9, T_cmb=0)
    wavenumber, modes = density_modes(ics, 16)
    assert_allclose(np.abs(modes) ** 2 * BOX**3, 40 * wavenumber**-1.2 / 25**2, rtol=1e-4)


@pytest.mark.parametrize("name", ["eisenstein-hu", "bbks", "bbks-hot", "bbks-warm", "power-law"])
def test_named_spectra_have_the_sigma8_asked_for(name):
    make("--spectrum", name, side=4)
    table, x = datasets("ics.hdf5", "LinearPower"), np.geomspace(1e-4, 1e3, 40001)
    power = np.exp(np.interp(np.log(x / 8), np.log(table["k"]), np.log(table["P"] + 1e-300)))
    window = 3 * (np.sin(x) - x * np.cos(x)) / x**3
    assert np.sqrt(simpson((x / 8) ** 3 * power * window**2, x=np.log(x)) / (2 * np.pi**2)) == pytest.approx(0.85, 1e-3)


def test_gas_shares_the_mass_and_the_flow():
    dark = make("--gas", "--gas-temperature", 100)
    gas = load("ics.hdf5", 0)
    assert (gas["m"].sum(), dark["m"].sum()) == pytest.approx(np.array([0.06, 0.3]) * RHO_CRIT * BOX**3, 1e-6)
    assert len(np.union1d(gas["ParticleIDs"], dark["ParticleIDs"])) == 2 * 16**3
    assert_allclose(gas["InternalEnergy"], 1.5 * 100 * 0.0082544 / 1.2195, rtol=1e-4)
    assert gas["v"].std() == pytest.approx(dark["v"].std(), 1e-3)


@pytest.fixture
def transfer():
    """k and the density per unit curvature of cold matter and of baryons, which mix to the built-in fit."""
    make(side=4, sigma8=None, A_s=2e-9)
    k, power = (datasets("ics.hdf5", "LinearPower")[name][::8] for name in ("k", "P"))
    mixed = np.sqrt(power * k**3 / (2 * np.pi**2 * 2e-9 * (k * 0.62 / 0.05) ** -0.05))
    return k, power, 1.1 * mixed, 0.5 * mixed


def power_from(table, *options, **amplitude):
    make("--spectrum", table, *options, side=4, **amplitude)
    return datasets("ics.hdf5", "LinearPower")["P"]


def test_transfer_files_of_class_and_camb(transfer):
    k, power, cold, baryons = transfer
    np.savetxt("class.dat", np.c_[k, 0 * k, -baryons, -cold], header="at redshift z=0\n1:k (h/Mpc) 2:d_g 3:d_b 4:d_cdm")
    np.savetxt("camb.dat", np.c_[k, np.c_[cold, baryons, np.zeros((len(k), 10))] / (0.62 * k[:, None]) ** 2])
    for table in ("class.dat", "camb.dat"):
        assert_allclose(power_from(table, sigma8=None, A_s=2e-9), power, rtol=1e-9)
        assert_allclose(power_from(table, sigma8=0.4) * 4, power_from(table, sigma8=0.8), rtol=1e-9)


def test_a_transfer_file_of_another_redshift_is_not_taken_for_today(transfer):
    k, power, cold, baryons = transfer
    growth = run("ic-gen", "cosmology.toml", "--n", 4, "--z", 9, "-o", "a.hdf5")["rms_density"]
    growth /= run("ic-gen", "cosmology.toml", "--n", 4, "--z", 0, "-o", "a.hdf5")["rms_density"]
    np.savetxt("camb.dat", np.c_[k, growth * np.c_[cold, baryons, np.zeros((len(k), 4))] / (0.62 * k[:, None]) ** 2])
    assert "--spectrum-z" in refusal("ic-gen", "cosmology.toml", "--spectrum", "camb.dat")
    assert_allclose(power_from("camb.dat", "--spectrum-z", 9, sigma8=None, A_s=2e-9), power, rtol=1e-6)


@pytest.mark.parametrize("text, cause", [("0.01 5\n0.1 4\n", "needs"), ("-3 2\n1 1\n", "logarithm"),
                                         ("0.001 1\n9 -1\n", "negative"), ("0.001 1\n9 1\n5 1\n", "line 3"),
                                         ("1 2 3\n4 5 6\n", "3 columns")])
def test_bad_tables(text, cause):
    Path("table.txt").write_text(text)
    assert cause in refusal("ic-gen", "lcdm", "--spectrum", "table.txt")


@pytest.mark.parametrize("name, warns", [("chdm", True), ("planck18", False)])
def test_heavy_neutrinos_are_pointed_out(name, warns):
    for words in (("ic-gen", name, "--n", 4, "-o", "ics.hdf5"),
                  ("nbody-hydro", "ics.hdf5", "--z-out", 40, "-o", "run")):
        done = launch(*words)
        assert done.returncode == 0 and ("neutrinos are 20%" in done.stderr) == warns
