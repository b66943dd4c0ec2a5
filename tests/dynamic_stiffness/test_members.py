"""Exact members against closed forms, and against very fine ordinary meshes."""

import numpy as np
import pytest
import sympy as sp
from members import BEAM, ONE, ROD, STEEL, UNIT, deep, member
from scipy.sparse.linalg import spsolve

import femlite as fl
from femlite import dynamic_stiffness as ds
from femlite.elements import Beam, Frame2D, Frame3D, Rod, Shaft, TimoshenkoBeam

FREE = ("free", "free")


def close(found, expected, rtol, atol=0):
    np.testing.assert_allclose(found, expected, rtol=rtol, atol=atol)


@pytest.mark.parametrize(
    "ends",
    [FREE, ("clamped", "free"), ("clamped", "clamped"), ("pinned", "pinned"), ("pinned", "free")],
)
def test_one_cell_gives_every_mode_of_a_beam(ends):
    found = ds.modes(member(BEAM, 1, ends), 14)
    exact = fl.exact.beam(UNIT, ONE, 1.0, ends, 14)
    close(found.omega, exact.omega, 1e-12)
    xi = np.linspace(-1, 1, 23)
    for i in range(14):
        for name, n in (("v", 0), ("rz", 1)):
            shape, true = found.along(i, name, xi)[0], exact.shape((1 + xi) / 2, n)[:, i]
            close(shape * np.sign(shape @ true), true, 0, 1e-8 * max(abs(true).max(), 1))


def test_the_500th_mode_keeps_its_digits():
    # Every root of a free beam lies on a pole, and cosh(1565) overflows.
    found, exact = ds.modes(member(BEAM, 1, FREE), 500), fl.exact.beam(UNIT, ONE, 1.0, FREE, 500)
    close(found.omega, exact.omega, 1e-12)
    xi = np.linspace(-1, 1, 101)
    close(abs(found.along(499, "v", xi)[0]), abs(exact.shape((1 + xi) / 2)[:, 499]), 0, 1e-7)


@pytest.mark.parametrize("b", [1e-6, 1e-3, 0.5, 3, 41 * np.pi, 1570.3])
def test_the_matrix_equals_the_closed_form_in_60_digits(b):
    x = sp.Float(b, 60)
    c, s, C, S = sp.cos(x), sp.sin(x), sp.cosh(x), sp.sinh(x)
    row = x**3 * (c * S + s * C), x**2 * s * S, -(x**3) * (s + S), x**2 * (C - c)
    true = np.array([float(entry / (1 - c * C)) for entry in row])
    size = max(b, 1) ** np.array([3, 2, 3, 2])
    close(ds.matrix(member(BEAM, 1, FREE), b**2)[0] / size, true / size, 1e-11, 1e-11)


def test_counts_near_zero_and_at_poles():
    free = member(BEAM, 1, FREE)
    assert [ds.count_below(free, omega) for omega in (0, 1e-200, 1e-9, 22.37, 22.38)] == [
        0,
        2,
        2,
        2,
        3,
    ]
    assert [ds.poles_below(free, omega) for omega in (0, 22.37, 22.38, 62)] == [0, 0, 1, 2]
    assert ds.count_below(member(BEAM, 1, ("pinned", "pinned")), (9000.5 * np.pi) ** 2) == 9000


def test_a_beam_on_very_soft_springs_keeps_its_digits():
    model = member(BEAM, 1, FREE)
    model.add_spring(1e-9, "v")
    close(ds.modes(model, 2).omega, np.sqrt([2e-9, 6e-9]), 1e-9)


@pytest.mark.parametrize("length", [1e-6, 1e4])
def test_any_units(length):
    section, ends = fl.Section.rectangle(length / 30, length / 100), ("clamped", "free")
    found = ds.modes(member(Beam(STEEL, section), 2, ends, length=length), 6)
    close(found.omega, fl.exact.beam(STEEL, section, length, ends, 6).omega, 1e-12)


def test_rods_shafts_and_deep_beams():
    close(ds.modes(member(ROD, 1, FREE), 9).omega, np.pi * np.arange(9), 1e-12)
    section = fl.Section.rectangle(0.1, 0.2)
    shaft = fl.Model(fl.mesh.line(2.0, 3), Shaft(STEEL, section))
    shaft.fix(x=0)
    close(
        ds.modes(shaft, 7).omega,
        fl.exact.shaft(STEEL, section, 2, ("fixed", "free"), 7).omega,
        1e-12,
    )
    # Pinned ends give a quadratic in omega^2 for each sine, and one mode of pure shear.
    r, q = 0.08, np.pi * np.arange(1, 20)
    kGA = 2 / 3 * 3 / 8 / r**2
    pairs = [np.roots([r**2, -(kGA * (1 + r**2 * k**2) + k**2), kGA * k**4]) for k in q]
    true = np.sqrt(np.sort([kGA / r**2, *np.ravel(pairs)]))[:12]
    close(
        ds.modes(member(TimoshenkoBeam(*deep(r)), 1, ("pinned", "pinned")), 12).omega, true, 1e-11
    )


def test_repeated_roots_have_orthonormal_shapes():
    arms = [(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)]
    mesh = fl.mesh.frame(arms, [(0, 1), (0, 2), (0, 3), (0, 4)])
    model = fl.Model(mesh, Frame2D(UNIT, fl.Section(A=1.0, Iz=1e-4)))
    model.fix(nodes=0)
    found = ds.modes(model, 8)
    close(found.omega, np.repeat([0.03516015, 0.22034492], 4), 1e-7)
    xi, weights = fl.quadrature.gauss(20)
    X = np.array([[found.along(i, name, xi) for name in "uv"] for i in range(8)])
    close(np.einsum("incq,jncq,q->ij", X, X, weights / 2), np.eye(8), 0, 1e-10)


def random_frame(seed, dim, divisions=1, cell="line2"):
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, 3, (5, dim))
    members = [(int(rng.integers(i)), i) for i in range(1, 5)] + [(4, 0)]
    section = fl.Section.rectangle(rng.uniform(0.05, 0.1, 5), rng.uniform(0.05, 0.15, 5))
    mesh = fl.mesh.frame(points, members, divisions, cell=cell)
    model = fl.Model(mesh, (Frame2D if dim == 2 else Frame3D)(STEEL, section))
    if seed % 3:
        model.fix(*([] if seed % 3 == 1 else "uvw"[:dim]), nodes=0)
    model.add_mass(rng.uniform(5, 50), nodes=2)
    model.add_spring(rng.uniform(1e4, 1e6), "u", nodes=3, to=1)
    if seed % 4 == 1:
        model.add_hinge(members=[4], nodes=4)
    if seed % 4 == 2:
        model.make_inextensible(members=[1])
    return model


@pytest.mark.parametrize("dim", [2, 3])
@pytest.mark.parametrize("seed", range(6))
def test_random_frames_agree_with_very_fine_meshes(seed, dim):
    model, fine = random_frame(seed, dim), random_frame(seed, dim, 10, "line4")
    found, true = ds.modes(model, 14), fine.modes(14)
    close(found.omega, true.omega, 1e-8)
    for name in "uv":
        nodal, other = (
            m.value(x.shapes[:, -1], name, nodes=range(5))
            for m, x in ((model, found), (fine, true))
        )
        close(abs(nodal), abs(other), 0, 1e-6)


@pytest.mark.parametrize(("seed", "dim"), [(1, 2), (2, 2), (2, 3), (3, 3)])
def test_harmonic_response_agrees_with_very_fine_meshes(seed, dim):
    omega, answers = np.array([35.0, 900.0]), []
    for model in (random_frame(seed, dim), random_frame(seed, dim, 10, "line4")):
        model.add_dashpot(300.0, "v", nodes=3)
        f = model.load("u", 50.0, nodes=3) + 2j * model.distributed(
            "v", 30.0, local=True, members=[0]
        )
        f += model.distributed("u", lambda p: 20 * p[..., 1] ** 2)
        f += model.distributed("rz", 7.0, members=[2])
        if not answers:
            U = ds.harmonic(model, f, omega, eta=0.02)
        else:
            D = [(1 + 0.02j) * model.K + 1j * w * model.C - w**2 * model.M for w in omega]
            U = [spsolve(A.tocsc(), np.asarray(f)) for A in D]
        answers.append([model.value(u, "v", nodes=range(1, 5)) for u in U])
    close(*answers, 2e-6)


def test_a_truss_bar_stays_straight():
    # The bar along x is a rod with a spring at its tip; the other, massless, is that spring.
    mesh = fl.mesh.frame([(0, 0), (1, 0), (1, 1)], [(0, 1), (1, 2)])
    model = fl.Model(mesh, Rod(fl.Material(E=1.0, rho=[1.0, 0.0]), ONE))
    model.fix(nodes=[0, 2])
    found = ds.modes(model, 3)
    close(found.omega, [np.pi / 2, 3**0.5, 3 * np.pi / 2], 1e-12)
    close(found.along(1, "v", [-1, 0, 1])[0], 3**0.5 * np.array([0, 0.5, 1]), 0, 1e-12)


def test_offsets_and_shear():
    def portal(n):
        mesh = fl.mesh.frame([(0, 0), (0, 1), (1, 1.2)], [(0, 1), (1, 2)], n)
        offsets = [(0.03, 0.01), (0.03, 0.01)]
        element = Frame2D(STEEL, fl.Section.rectangle(0.1, 0.2), shear=True, offsets=offsets)
        model = fl.Model(mesh, element)
        model.fix(y=0)
        return model

    coarse, fine = (portal(n).modes(5).omega for n in (100, 200))
    close(ds.modes(portal(1), 5).omega, (4 * fine - coarse) / 3, 1e-7)


def test_flexibility_is_the_inverse_and_is_finite_at_a_pole():
    model = member(BEAM, 1)
    close(ds.flexibility(model, 30.0) @ ds.matrix(model, 30.0), np.eye(2), 0, 1e-11)
    rod = member(ROD, 1, ("fixed", "free"))
    close(ds.flexibility(rod, np.pi), 0, 0, 1e-14)  # tan(omega) / omega
    with pytest.raises(fl.ModelError, match="pole"):
        ds.matrix(rod, np.pi)
    with pytest.raises(fl.ModelError, match="natural frequency"):
        ds.harmonic(rod, [1.0], np.pi / 2)


def test_massless_members_have_few_modes():
    model = member(Beam(fl.Material(E=1.0, rho=0.0), ONE), 1)
    model.add_mass(2.0, x=1)
    close(ds.modes(model, 1).omega, 1.5**0.5, 1e-12)
    with pytest.raises(fl.ModelError, match="only 1"):
        ds.modes(model, 2)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (member(Beam(UNIT, fl.Section(A=1.0, Iz=lambda x: 1 + x)), 2), "tapered"),
        (member(BEAM, 1, cell="line3"), "no exact solution"),
        (member(fl.elements.HermiteBeam(UNIT, ONE), 1), "no exact solution"),
        (member(BEAM, 1, mass="lumped"), "leave out"),
        (member(BEAM, 2000), "at most"),
        (np.eye(2), "Give a Model"),
    ],
)
def test_refusals(model, message):
    with pytest.raises((fl.ModelError, fl.InputError), match=message):
        ds.modes(model, 1)
