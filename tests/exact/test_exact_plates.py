"""The exact plates and the Ritz plate, against each other and against finite elements."""

import numpy as np
import pytest
from plating import plate, unit

import femlite as fl


@pytest.mark.parametrize("edges", ["SSSS", "SFSF", "SCSF", "SSSF", "SCSC", "CSSS", "FSCS"])
def test_levy_and_ritz_agree(edges):
    a = 0.7 if edges[1] == "C" else 2.3
    exact, ritz = (
        fl.exact.plate(*unit(), a, 1, edges, 8),
        fl.ritz.plate(*unit(), a, 1, edges, terms=14),
    )
    modes = ritz.modes(8)
    assert modes.omega == pytest.approx(exact.omega, rel=2e-5)
    assert (modes.omega > exact.omega * (1 - 1e-10)).all()
    assert abs(ritz.shape(modes, 0.2, 0.3)) == pytest.approx(abs(exact.shape(0.2, 0.3)), abs=5e-3)


def test_the_twin_edge_waves_of_a_wide_plate_are_both_found():
    first = fl.exact.plate(*unit(), 1, 40, "SFSF", 3)
    edge_wave = np.pi**2 * np.sqrt(0.7 * (3 * 0.3 - 1 + 2 * np.sqrt(1 - 2 * 0.3 + 2 * 0.3**2)))
    assert first.omega[:2] == pytest.approx([edge_wave] * 2, rel=1e-4)
    assert first.waves.tolist() == [[1, 1], [1, 2], [1, 3]]


def test_the_free_disc_and_its_shapes():
    exact = fl.exact.circular_plate(*unit(), 1.0, "free", 8)
    model = fl.Model(fl.mesh.disk(1.0, 8), fl.elements.DKQ(*unit()))
    modes = model.modes(8)
    assert modes.omega == pytest.approx(exact.omega, rel=5e-3)
    assert exact.waves[[3, 5]].tolist() == [[2, 0], [0, 1]] and "(0, 1)" in repr(exact)
    assert abs(model.value(modes, "w", x=1, y=0)[5]) == pytest.approx(
        abs(exact.shape(1, 0)[5]), rel=5e-3
    )


def test_mindlin_shapes_are_mass_normalised():
    model, exact = plate(fl.elements.RH(*unit(0.3)), 6), fl.exact.thick_plate(*unit(0.3), 1, 1, 1)
    assert abs(model.value(model.modes(1), "w", x=0.5, y=0.5)) == pytest.approx(
        exact.shape(0.5, 0.5), rel=2e-3
    )


@pytest.mark.parametrize(("edges", "rigid"), [("FFFF", 3), ("SFFF", 1), ("GFGF", 2), ("CFFF", 0)])
def test_ritz_with_rigid_modes_and_attachments(edges, rigid):
    ritz, model = (
        fl.ritz.plate(*unit(), 1, 1, edges, terms=12),
        plate(fl.elements.CR(*unit()), 12, support=None),
    )
    for letter, where in zip(edges, ({"x": 0}, {"y": 0}, {"x": 1}, {"y": 1})):
        if letter != "F":
            model.support({"C": "clamped", "S": "simple", "G": "symmetry"}[letter], **where)
    assert (ritz.modes(4).omega == 0).sum() == rigid
    ritz.add_mass(0.05, x=1, y=1)
    ritz.add_spring(5.0, x=0.5, y=1)
    model.add_mass(0.05, x=1, y=1)
    model.add_spring(5.0, "w", x=0.5, y=1)
    assert ritz.modes(5).omega == pytest.approx(model.modes(5).omega, rel=1e-3)


def test_a_long_ritz_cantilever_is_a_beam():
    omega = fl.ritz.plate(*unit(nu=0), 100, 1, "CFFF", terms=16).modes(1).omega[0]
    assert omega == pytest.approx(3.516015e-4, rel=1e-6)


def test_refusals():
    ply = fl.Orthotropic(E1=9, E2=1, nu12=0.3, G12=0.5, rho=1, degrees=30)
    for call, message in [
        (lambda: fl.exact.plate(*unit(), 1, 1, "CCCC", 1), "fl.ritz.plate"),
        (lambda: fl.exact.plate(*unit(), 1, 1, "simple", 1), "four of the letters"),
        (lambda: fl.exact.plate(ply, 1, 1, 1, "SSSS", 1), "grain along x or y"),
        (lambda: fl.exact.plate(ply, 1, 1, 1, "SCSC", 1), "isotropic"),
        (lambda: fl.exact.circular_plate(*unit(), 1, "pinned", 1), "'simple'"),
        (lambda: fl.exact.plate(*unit(), 1, 1, "SSSS", 10**6), "at most"),
        (lambda: fl.ritz.plate(ply, [1, 2], 1, 1, "SSSS"), "no cells"),
        (lambda: fl.ritz.plate(*unit(), 1, 1, "SSSS").add_mass(1, x=2, y=0), "between 0 and 1"),
    ]:
        with pytest.raises(fl.InputError, match=message):
            call()
