"""One box as other codes write it, damaged copies of it, and our files in other people's readers."""
import struct
from pathlib import Path

import h5py
import numpy as np
import pytest
import yt
from numpy.testing import assert_allclose
from support import KPC, MASS_UNIT, RHO_CRIT, load, refusal, run, save_cosmology, wrapped

BOX, A, H, COUNT = 25.0, 0.25, 0.62, 60
RANDOM = np.random.default_rng(1)
# Gas, then dark matter, in Mpc/h, peculiar km/s and 1e10 Msun/h.
X, V = RANDOM.uniform(0, BOX, (2, COUNT, 3)), RANDOM.normal(0, 200, (2, COUNT, 3))
M = RHO_CRIT * BOX**3 / COUNT * np.array([0.06 * np.linspace(0.5, 1.5, COUNT), np.full(COUNT, 0.3)])
U, RHO, HSML = RANDOM.uniform(1, 2, (3, COUNT))
IDS = np.arange(2 * COUNT).reshape(2, COUNT) + 7
GADGET_COSMOLOGY = {"Omega0": 0.36, "OmegaLambda": 0.64, "HubbleParam": H}


def gadget_units(length):
    return {"UnitLength_in_cm": KPC * 1e3 / length, "UnitMass_in_g": MASS_UNIT, "UnitVelocity_in_cm_per_s": 1e5}


def write_hdf5(path, groups, length=1.0, mass=1.0, velocity=A**-0.5, gas=None, rows=slice(None), types=6):
    """`groups` adds attributes; the factors take our units to the file's."""
    pad = [0] * (types - 2)
    with h5py.File(path, "w") as file:
        here = len(X[0][rows])
        file.create_group("Header").attrs.update(
            BoxSize=BOX * length, Time=A, Redshift=1 / A - 1, NumPart_ThisFile=[here, here, *pad],
            NumPart_Total=[COUNT, COUNT, *pad], MassTable=[0, M[1, 0] * mass, *pad], NumFilesPerSnapshot=COUNT // here)
        for name, attributes in groups.items():
            file.require_group(name).attrs.update(attributes)
        for kind in (0, 1):
            fields = {"Coordinates": X[kind] * length, "Velocities": V[kind] * velocity, "ParticleIDs": IDS[kind]}
            if kind == 0:
                fields.update(gas or {"InternalEnergy": U, "Density": RHO * mass / length**3,
                                      "SmoothingLength": HSML * length}, Masses=M[0] * mass)
            for name, values in fields.items():
                file[f"PartType{kind}/{name}"] = values[rows]
    return path


def write_binary(path, labelled, order="<", real="f4", whole="u4", classic=True, length=1.0):
    def record(data):
        return struct.pack(order + "I", len(data)) + data + struct.pack(order + "I", len(data))

    counts, table = [COUNT, COUNT, 0, 0, 0, 0], [0, M[1, 0], 0, 0, 0, 0]
    header = (struct.pack(order + "6i8d2i6I2i4d", *counts, *table, A, 1 / A - 1, 0, 0, *counts, 0, 1, BOX * length,
                          0.36, 0.64, H).ljust(256, b"\0") if classic else
              struct.pack(order + "4q5di4x2q", *counts[:2], *counts[:2], *table[:2], A, 1 / A - 1, BOX, 1, 0, 0))
    blocks = {"POS ": X * length, "VEL ": V / np.sqrt(A), "ID  ": IDS, "MASS": M[0], "U   ": U,
              "RHO ": RHO / length**3, "HSML": HSML * length}
    data = {"HEAD": header, **{label: values.astype(order + (whole if label == "ID  " else real)).tobytes()
                               for label, values in blocks.items()}}
    Path(path).write_bytes(b"".join(
        (record(label.encode() + struct.pack(order + "I", len(block) + 8)) if labelled else b"") + record(block)
        for label, block in data.items()))
    return path


SWIFT_UNITS = {"Unit length in cgs (U_L)": [3.08567758e24], "Unit mass in cgs (U_M)": [1.98841e43],
               "Unit time in cgs (U_t)": [3.08567758e19]}
SWIFT_SCALES = {"length": 1 / H, "mass": MASS_UNIT / 1.98841e43 / H, "velocity": 1}


def swift():
    groups = {"Header": {"Code": "SWIFT", "Time": [0.002], "Scale-factor": [A], "BoxSize": [BOX / H] * 3},
              "Units": SWIFT_UNITS,
              "Cosmology": {"h": [H], "Omega_cdm": [0.3], "Omega_b": [0.06], "Omega_lambda": [0.64]}}
    gas = {"InternalEnergies": U * A**2, "Densities": RHO * SWIFT_SCALES["mass"] * H**3,
           "SmoothingLengths": HSML / H / 1.825742}
    return [write_hdf5("swift.hdf5", groups, **SWIFT_SCALES, gas=gas, types=7)]


def monofonic_for_swift():
    gas = {"InternalEnergy": U, "Density": RHO * SWIFT_SCALES["mass"] * H**3, "SmoothingLength": HSML / H / 1.825742}
    write_hdf5("ics.hdf5", {"Units": SWIFT_UNITS, "ICs_parameters": {}}, **SWIFT_SCALES, gas=gas, types=7)
    return ["ics.hdf5", "--cosmology", save_cosmology()]


def split_gadget4():
    for number in range(3):
        write_hdf5(f"snap_z3.0.{number}.hdf5", {"Config": {}, "Parameters": {**GADGET_COSMOLOGY, **gadget_units(1)}},
                   rows=slice(20 * number, 20 * number + 20), types=2)
    return ["snap_z3.0.2.hdf5"]


DIALECTS = {
    "SWIFT": swift,
    "monofonIC, for SWIFT": monofonic_for_swift,
    "GADGET-4": split_gadget4,
    "Arepo": lambda: [write_hdf5("a.hdf5", {"Config": {}, "Header": {**GADGET_COSMOLOGY, **gadget_units(1e3)}}, 1e3)],
    "monofonIC": lambda: [write_hdf5("m.hdf5", {"ICs_parameters": {}, "Header": GADGET_COSMOLOGY})],
    "MUSIC": lambda: [write_hdf5("m.hdf5", {"Header": {"Music_levelmin": 5, **GADGET_COSMOLOGY}}, 1e3)],
    "Gadget binary, format 1": lambda: [write_binary("snap", False, ">", "f8", length=1e3)],
    "Gadget binary, format 2": lambda: [write_binary("snap", True, whole="u8")],
    "Gadget binary, format 1 of GADGET-4": lambda: [write_binary("snap", False, classic=False), "--cosmology",
                                                    save_cosmology()],
}


def assert_is_the_box(path):
    for kind in (0, 1):
        found = load(path, kind)
        assert np.array_equal(found["ParticleIDs"], IDS[kind])
        assert np.abs(wrapped(found["x"] - X[kind], BOX)).max() < 1e-5
        assert_allclose(found["v"], V[kind], rtol=1e-6)
        assert_allclose(found["m"], M[kind], rtol=1e-6)
    gas = load(path, 0)
    assert_allclose([gas["InternalEnergy"], gas["Density"] * 1e9, gas["SmoothingLength"] / 1e3], [U, RHO, HSML], 1e-5)
    assert (gas["header"]["BoxSize"], gas["header"]["Time"], gas["header"]["Omega0"]) == pytest.approx((25e3, A, 0.36))


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("name", DIALECTS)
def test_every_dialect_gives_the_same_box(name, ranks):
    arguments = DIALECTS[name]()
    assert run("snaptool", "info", *arguments)["producer"] == name.split(" of ")[0]
    run("snaptool", "convert", *arguments, "-o", "ours.hdf5", ranks=ranks)
    assert_is_the_box("ours.hdf5")


def test_ics_for_swift_have_its_units():
    run("snaptool", "convert", *split_gadget4(), "--to", "swift", "-o", "swift.hdf5")
    with h5py.File("swift.hdf5") as file:
        assert_allclose(file["PartType1/Coordinates"][...], X[1] / H)
        assert_allclose(file["PartType1/Velocities"][...], V[1], rtol=1e-6)
        assert_allclose(file["PartType1/Masses"][...], M[1] / H, rtol=1e-6)
    run("snaptool", "convert", "swift.hdf5", "-o", "back.hdf5")
    assert_is_the_box("back.hdf5")


def test_ics_for_gadget4_list_as_many_types_as_its_build():
    summary = run("snaptool", "convert", *swift(), "--to", "gadget4", "--gadget-types", 2, "-o", "ics.hdf5")
    assert list(load("ics.hdf5")["header"]["NumPart_Total"]) == [COUNT, COUNT]
    assert summary["parameters"]["BoxSize"] * summary["parameters"]["UnitLength_in_cm"] == pytest.approx(25e3 * KPC)
    assert_is_the_box("ics.hdf5")


def test_cuts():
    run("snaptool", "cut", *swift(), "--centre", "1,24,12", "--radius", 11, "-o", "ball.hdf5", ranks=2)
    inside = np.linalg.norm(wrapped(X[0] - [1, 24, 12], BOX), axis=1) < 11
    assert_allclose(load("ball.hdf5", 0)["InternalEnergy"], U[inside], rtol=1e-6)
    run("snaptool", "cut", "swift.hdf5", "--centre", "0,0,0", "--size", "25,10,20", "--sample", 0.5, "-o", "some.hdf5")
    some, inside = load("some.hdf5"), np.all(np.abs(wrapped(X[1], BOX)) < [12.5, 5, 10], axis=1)
    assert set(some["ParticleIDs"]) < set(IDS[1][inside])
    assert_allclose(some["m"], 2 * M[1, 0], rtol=1e-6)


@pytest.mark.parametrize("model", ["planck18", "no Lambda"])
def test_yt_needs_no_arguments(model):
    cosmology = model if model == "planck18" else save_cosmology(Omega_b=0.25, Omega_cdm=0.75, T_cmb=0)
    run("ic-gen", cosmology, "--box", 30, "--n", 8, "--z", 19, "--gas", "-o", "ics.hdf5")
    data, ours = yt.load("ics.hdf5"), load("ics.hdf5")
    assert (*data.domain_width.to_value("Mpccm/h"), data.current_redshift) == pytest.approx((30, 30, 30, 19))
    everything = data.all_data()
    mass = everything["PartType1", "particle_mass"].to_value("Msun/h")
    speed = everything["PartType1", "particle_velocity_y"].to_value("km/s")
    assert mass.sum() == pytest.approx(1e10 * ours["m"].sum(), 1e-3)
    assert speed.std() == pytest.approx(ours["v"][:, 1].std(), 1e-5)


def test_yt_opens_a_catalogue_named_as_it_expects():
    run("halofind", *swift(), "--link", 0.45, "--min-particles", 2, "-o", "halos.0.hdf5")
    data = yt.load("halos.0.hdf5")
    assert_allclose(data.domain_width.to_value("Mpccm/h"), BOX)
    with h5py.File("halos.0.hdf5") as file:
        assert_allclose(data.all_data()["Group", "particle_mass"].to_value("Msun/h").sum(),
                        1e10 * file["Group/GroupMass"][...].sum(), rtol=1e-3)


def test_energies_state_their_units_as_pynbody_reads_them():
    run("snaptool", "convert", *swift(), "-o", "ours.hdf5")
    with h5py.File("ours.hdf5") as file:
        stated = file["PartType0/InternalEnergy"].attrs
        assert b"U_V^2 " in stated["VarDescription"]
        assert [stated[name] for name in ("CGSConversionFactor", "aexp-scale-exponent")] == [1e10, 0]


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("name, value", [("PartType1/Velocities", np.inf), ("PartType0/Masses", -1)])
def test_a_bad_value_is_named_once(name, value, ranks):
    with h5py.File(swift()[0], "r+") as file:
        file[name][COUNT - 1] = value
    message = refusal("powerspec", "swift.hdf5", ranks=ranks)
    assert f"{name} is {value} for the particle with ID {IDS[int(name[8]), -1]}" in message


@pytest.mark.parametrize("attributes, cause", [
    ({"BoxSize": 0}, "BoxSize"), ({"Time": 13.7}, "Time = 13.7"), ({"HubbleParam": 62}, "h = 62"),
    ({"NumPart_ThisFile": [COUNT, 10**12]}, "rows"), ({"NumPart_Total": [COUNT, 61]}, "61"),
    ({"BoxSize": BOX / H}, "--length-unit"), ({"Omega0": 0}, "--cosmology"), ({"NumFilesPerSnapshot": 2}, "pieces")])
def test_bad_headers(attributes, cause):
    assert cause in refusal("halofind", write_hdf5("box.hdf5", {"Header": {**GADGET_COSMOLOGY, **attributes}}))


def test_damaged_files():
    split_gadget4()
    Path("snap_z3.0.1.hdf5").unlink()
    assert "snap_z3.0.1.hdf5 is missing" in refusal("powerspec", "snap_z3.0")
    for path in (write_binary("one", False), write_binary("two", True), swift()[0]):
        whole = Path(path).read_bytes()
        for size in (0, 3, 200, 2000, len(whole) - 3):
            Path(path).write_bytes(whole[:size])
            assert path in refusal("density-maps", path)
