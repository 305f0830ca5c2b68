"""powerspec, halofind and density-maps on boxes whose answers are known."""
import h5py
import numpy as np
import pytest
from astropy.io import fits
from astropy.wcs import WCS
from numpy.testing import assert_allclose
from scipy.spatial import cKDTree
from support import RHO_CRIT, cell_centres, datasets, load, run, save_cosmology, save_snapshot, wrapped

RANKS = pytest.mark.parametrize("ranks", [1, 3])


@RANKS
def test_kaiser_multipoles(ranks):
    cosmology = save_cosmology(Omega_b=0.1, Omega_cdm=0.9, T_cmb=0, sigma8=0.05)
    run("ic-gen", cosmology, "--box", 500, "--n", 32, "--z", 3, "--fixed", "--spectrum", "power-law", "--index", 0,
        "-o", "ics.hdf5")
    run("powerspec", "ics.hdf5", "--redshift-space", "y", "-o", "power.hdf5", ranks=ranks)
    power, chosen = datasets("power.hdf5", "Power"), slice(3, 13)
    found = [np.average((power[name] / power["linear"])[chosen], weights=power["modes"][chosen])
             for name in ("P", "P2", "P4")]
    assert_allclose(found, [1 + 2 / 3 + 1 / 5, 4 / 3 + 4 / 7, 8 / 35], atol=0.02)


def test_cross_spectra_add_up_and_shot_noise_is_stated(rng):
    save_snapshot("box.hdf5", 50, 0.5, {kind: (rng.uniform(0, 50, (count, 3)), 0, mass)
                                        for kind, count, mass in ((0, 3000, 1.0), (1, 2000, 6.0))})
    noise = run("powerspec", "box.hdf5", "--grid", 48, "-o", "all.hdf5")["shot_noise"]
    run("powerspec", "box.hdf5", "--grid", 48, "--types", 0, "--cross-types", 1, "-o", "parts.hdf5")
    gas, dark, cross = (datasets("parts.hdf5", group)["P"] for group in ("Power", "OtherPower", "CrossPower"))
    whole = datasets("all.hdf5", "Power")
    assert_allclose(0.04 * gas + 0.64 * dark + 0.32 * cross, whole["P"], rtol=1e-4)
    assert noise == pytest.approx(50**3 * 75000 / 15000**2)
    assert np.average(whole["P"], weights=whole["modes"]) == pytest.approx(noise, 0.03)


def test_correlation_function_against_pair_counts(rng):
    position = (rng.uniform(0, 60, (30, 1, 3)) + rng.normal(0, 2.5, (30, 200, 3))).reshape(-1, 3) % 60
    run("powerspec", save_snapshot("box.hdf5", 60, 0.5, {1: (position, 0, 1.0)}), "--grid", 96, "-o", "power.hdf5")
    found, tree = datasets("power.hdf5", "Correlation"), cKDTree(position, boxsize=60)
    r = found["r"][2:11]
    pairs = tree.count_neighbors(tree, r + 0.3) - tree.count_neighbors(tree, r - 0.3)
    expected = pairs / (len(position) ** 2 / 60**3 * 4 * np.pi / 3 * ((r + 0.3) ** 3 - (r - 0.3) ** 3)) - 1
    assert_allclose(found["xi"][2:11], expected, rtol=0.03)


def isothermal_sphere(rng, count, radius):
    direction = rng.normal(size=(count, 3))
    return direction / np.linalg.norm(direction, axis=1, keepdims=True) * np.linspace(0, radius, count)[:, None]


@RANKS
def test_spheres_of_isothermal_halos(rng, ranks):
    box, a, mass, centres = 40, 0.5, 15.0, np.array([[39.9, 0.05, 20], [10, 20, 30]])
    dark = np.vstack([centres[0] + isothermal_sphere(rng, 8000, 4), centres[1] + isothermal_sphere(rng, 3000, 3),
                      cell_centres(30, box)])
    gas = centres[0] + isothermal_sphere(rng, 2000, 4)
    save_snapshot("box.hdf5", box, a, {0: (gas, 0, mass), 1: (dark, [10, -200, 30], mass)})
    run("halofind", "box.hdf5", "--link", 0.12, "--min-particles", 200, "-o", "halos.hdf5", ranks=ranks)
    groups = datasets("halos.hdf5", "Group")
    assert np.abs(wrapped(groups["GroupPos"] - centres, box)).max() < 0.02
    assert_allclose(groups["GroupVel"], [[5, -100, 15]] * 2, rtol=1e-6)

    critical = RHO_CRIT * (0.4 + 0.6 * a**3)
    x = 0.4 * RHO_CRIT / critical - 1
    for name, density in {"Crit200": 200 * critical, "Crit500": 500 * critical, "Mean200": 80 * RHO_CRIT,
                          "TopHat200": (18 * np.pi**2 + 82 * x - 39 * x**2) * critical}.items():
        per_radius = mass * np.array([10000 / 4, 3000 / 3])
        radius = np.sqrt(3 * per_radius / (4 * np.pi * (density - mass * 30**3 / box**3)))
        assert_allclose(groups[f"Group_R_{name}"], radius, rtol=0.004)
        assert_allclose(groups[f"Group_M_{name}"], 4 * np.pi / 3 * density * radius**3, rtol=0.01)

    members = np.split(datasets("halos.hdf5", "IDs")["ID"] - (1 << 40), groups["GroupOffset"][1:])
    assert [len(ids) for ids in members] == list(groups["GroupLen"])
    assert set(range(200)) <= set(members[0]) and set(range(8000, 8100)) <= set(members[1])


def test_halos_of_a_run_follow_tinker():
    run("ic-gen", "planck18", "--box", 100, "--n", 48, "--fixed", "-o", "ics.hdf5")
    run("nbody-hydro", "ics.hdf5", "-o", "run")
    for ranks in (1, 2):
        run("halofind", "run/snap_000.hdf5", "-o", f"{ranks}.hdf5", ranks=ranks)
    one, two = (datasets(f"{ranks}.hdf5", "Group") for ranks in (1, 2))
    assert all(np.array_equal(one[name], two[name]) for name in one)
    complete = datasets("1.hdf5", "MassFunction")["edges"][:-1] > 100 * load("ics.hdf5")["m"][0]
    for name in ("Mean200", "Crit200"):
        found = datasets("1.hdf5", f"MassFunction/{name}")
        error = np.linalg.norm(found["error"][complete])
        measured, expected = found["dn_dlnM"][complete].sum(), found["tinker"][complete].sum()
        assert abs(measured - expected) < 3 * error < 0.7 * expected


@RANKS
def test_maps_of_a_sheet(ranks):
    """A lattice with a wave of density 1 / (1 + cos(k q) / 4) along x."""
    box, side = 30, 30
    position = cell_centres(side, box)
    position[:, 0] += np.sin(2 * np.pi * position[:, 0] / box) * box / (8 * np.pi)
    save_snapshot("box.hdf5", box, 0.5, {1: (position, 0, 2.0)})
    q = np.linspace(0, box, 1000)
    expected = np.interp((np.arange(60) + 0.5) / 2, q + np.sin(2 * np.pi * q / box) * box / (8 * np.pi),
                         2e10 / (1 + np.cos(2 * np.pi * q / box) / 4))
    common = ("density-maps", "box.hdf5", "--pixels", 60, "--neighbours", 64, "-o", "map.hdf5")
    run(*common, "--depth", 10, ranks=ranks)
    image = datasets("map.hdf5", "Maps")["surface_density"]
    assert image.mean() == pytest.approx(2e11, 1e-6)
    assert_allclose(image.mean(axis=0), 10 * expected, rtol=0.02)
    run(*common, "--axis", "y", "--slice", 3.3, ranks=ranks)
    assert_allclose(datasets("map.hdf5", "Maps")["density"].mean(axis=1), expected, rtol=0.02)


def test_fits_holds_the_same_map_with_its_coordinates(rng):
    save_snapshot("box.hdf5", 30, 0.25, {1: (rng.uniform(0, 30, (500, 3)), 0, 2.0)}, 1, 0)
    for options in (["-o", "map.hdf5"], ["-o", "sky.fits"], ["--z-observe", 0, "-o", "flat.fits"]):
        run("density-maps", "box.hdf5", "--pixels", 20, *options)
    with fits.open("sky.fits") as sky, fits.open("flat.fits") as flat, h5py.File("map.hdf5") as file:
        sky.verify("exception")
        assert_allclose(sky[0].data, 0.62 * file["Maps/surface_density"][...], rtol=1e-12)
        assert_allclose(np.diag(WCS(sky[0].header).pixel_scale_matrix), np.degrees([-1.5, 1.5]) / 2997.92458)
        assert_allclose(WCS(flat[0].header).wcs_pix2world(0, 19, 0), np.array([0.75, 29.25]) / 0.62)
