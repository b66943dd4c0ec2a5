"""Buckling, preload, foundations and dead mass of members, against closed forms."""

import numpy as np
import pytest
from members import BEAM, ONE, UNIT, deep, member
from numpy.testing import assert_allclose
from scipy.linalg import eigh
from scipy.optimize import brentq
from scipy.special import jv

import femlite as fl
from femlite.eigen import buckling
from femlite.elements import Frame2D, Frame3D, Rod, TimoshenkoBeam

PINNED, PI = ("pinned", "pinned"), np.pi
STIFF = fl.Section(A=1e6, Iz=1.0, Iy=2.0, J=1.0)


def factors(model, k=1, N=-1.0):
    return model.buckling(model.prestress(N=N), k).factors


def test_the_element_matrix_for_a_linear_force():
    P1, P2, l = 2.0, 5.0, 0.7
    model = member(BEAM, 1, ("free", "free"), length=l)
    G = model.geometric_stiffness(model.prestress(N=lambda x: P1 + (P2 - P1) * x / l)).toarray()
    s = 3 * (P1 + P2) / (5 * l)
    upper = [s, P2 / 10, -s, P1 / 10, l * (3 * P1 + P2) / 30, -P2 / 10, -l * (P1 + P2) / 60]
    assert_allclose(G[np.triu_indices(4)], [*upper, s, -P1 / 10, l * (P1 + 3 * P2) / 30])


def test_the_element_matrix_for_a_linear_dead_mass():  # Kamat, appendix B
    l = 0.7
    model = member(BEAM, 1, ("free", "free"), length=l)
    bare = model.M.toarray()
    model.add_distributed_mass(lambda x: x / l)
    upper = [72, 14 * l, 54, -12 * l, 3 * l**2, 14 * l, -3 * l**2, 240, -30 * l, 5 * l**2]
    assert_allclose(840 / l * (model.M.toarray() - bare)[np.triu_indices(4)], upper)


@pytest.mark.parametrize(
    "ends, exact",
    [
        (PINNED, PI**2),
        (("clamped", "free"), PI**2 / 4),
        (("clamped", "clamped"), 4 * PI**2),
        (("clamped", "pinned"), brentq(lambda z: np.tan(z) - z, 4, 4.6) ** 2),
    ],
)
def test_euler_loads_are_approached_from_above_as_the_fourth_power(ends, exact):
    coarse, fine = (factors(member(BEAM, n, ends))[0] / exact - 1 for n in (8, 16))
    assert fine > 0 and coarse / fine == pytest.approx(16, rel=0.03)


@pytest.mark.parametrize("length, n", [(1e-6, 20), (1.0, 300), (1e4, 20)])
def test_any_units_and_a_large_model(length, n):
    model = member(BEAM, n, PINNED, length=length)
    f = model.prestress(N=-1.0)
    found = model.buckling(f, 3)
    assert_allclose(found.factors, (PI * np.arange(1, 4) / length) ** 2, rtol=1e-4)
    work = -found.shapes.T @ model.geometric_stiffness(f) @ found.shapes
    assert_allclose(work, np.eye(3), atol=1e-8)


def test_forces_of_both_signs_give_the_positive_factors():
    model = member(BEAM, 120, PINNED)
    f = model.prestress(N=lambda x: 10 * x - 1)
    inverse = eigh(-model.geometric_stiffness(f).toarray(), model.K.toarray())[0]
    assert_allclose(model.buckling(f, 2).factors, 1 / inverse[:-3:-1], rtol=1e-6)


def test_a_mast_under_its_own_weight():
    exact = 9 / 4 * brentq(lambda z: jv(-1 / 3, z), 1, 3) ** 2
    mast = fl.Model(fl.mesh.frame([(0, 0), (0, 1)], [(0, 1)], 16), Frame2D(UNIT, STIFF))
    mast.fix(y=0)
    assert mast.buckling(mast.distributed("v", -1.0)).factors == pytest.approx(exact, rel=1e-5)
    assert factors(member(BEAM, 16), N=lambda x: x - 1) == pytest.approx(exact, rel=1e-5)


@pytest.mark.parametrize("inextensible", [False, True])
def test_a_portal_sways(inextensible):
    mesh = fl.mesh.frame([(0, 0), (0, 1), (1, 1), (1, 0)], [(0, 1), (1, 2), (2, 3)], 8)
    model = fl.Model(mesh, Frame2D(UNIT, ONE if inextensible else STIFF))
    model.fix("u", "v", y=0)
    if inextensible:
        model.make_inextensible()
    f = model.load("v", -1.0, nodes=[1, 2])
    exact = brentq(lambda z: z * np.tan(z) - 6, 1, 1.5) ** 2
    assert model.buckling(f).factors == pytest.approx(exact, rel=3e-5)


def test_a_leaning_space_column_buckles_in_each_plane():
    axis = np.array([2, 3, 6]) / 7
    model = fl.Model(fl.mesh.frame([0 * axis, axis], [(0, 1)], 8), Frame3D(UNIT, STIFF))
    model.fix(nodes=0)
    f = sum(model.load(name, -c, nodes=1) for name, c in zip("uvw", axis))
    assert_allclose(model.buckling(f, 2).factors, [PI**2 / 4, PI**2 / 2], rtol=1e-5)


def test_shear_lowers_the_load_as_engesser_says():
    material, section = deep(0.1)
    shear = 2 / 3 * material.G
    model = member(TimoshenkoBeam(material, section), 16, PINNED, cell="line3")
    assert factors(model) == pytest.approx(PI**2 / (1 + PI**2 / shear), rel=1e-5)


def test_a_truss_bar_on_a_spring_and_a_taut_string():
    bar = fl.Model(fl.mesh.frame([(0, 0), (0, 2)], [(0, 1)]), Rod(UNIT, STIFF))
    bar.fix(y=0)
    bar.add_spring(5.0, "u", y=2)
    assert bar.buckling(bar.load("v", -1.0, y=2)).factors == pytest.approx(10)
    with pytest.raises(fl.ModelError, match="only 1"):
        bar.buckling(bar.load("v", -1.0, y=2), 2)
    string = fl.Model(fl.mesh.frame([(0, 0), (1, 0)], [(0, 1)], 60), Rod(UNIT, ONE))
    string.fix(nodes=[0, 1])
    string.preload(string.prestress(N=0.01))
    assert string.modes(1).omega == pytest.approx(0.1 * PI, rel=2e-4)


@pytest.mark.parametrize("beta", [0, 300, 4 * PI**4, 5000])
def test_a_foundation_shortens_the_waves(beta):
    model = member(BEAM, 120, PINNED)
    model.add_foundation(beta, "v")
    waves = (PI * np.arange(1, 9)) ** 2
    assert_allclose(factors(model, 3), np.sort(waves + beta / waves)[:3], rtol=1e-6)


@pytest.mark.parametrize("mass", ["consistent", "diagonal", "lumped"])
@pytest.mark.parametrize("N", [-12.0, 30.0])
def test_frequency_with_preload_foundation_and_dead_mass(mass, N):
    model = member(BEAM, 40, PINNED, mass=mass)
    model.preload(model.prestress(N=N))
    model.add_foundation(50.0, "v")
    model.add_distributed_mass(0.25)
    model.add_distributed_mass(lambda x: 0.25 + 0 * x)
    exact = (PI**4 + N * PI**2 + 50) / 1.5
    assert model.modes(1).omega ** 2 == pytest.approx(exact, rel=2e-4)
    assert mass == "consistent" or model.M.nnz <= model.M.shape[0]


def test_a_foundation_alone_holds_a_free_beam_and_may_cover_part_of_it():
    model = member(BEAM, 10, ("free", "free"))
    model.add_foundation(4.0, "v", where=lambda p: p[:, 0] <= 0.5)
    model.add_foundation(4.0, "v", where=lambda p: p[:, 0] >= 0.5)
    assert_allclose(model.modes(2).omega, 2)


def test_a_preload_follows_later_changes_and_can_be_taken_off():
    model = fl.Model(fl.mesh.line(1.0, 16), Frame2D(UNIT, fl.Section(A=1e4, Iz=1.0)))
    push = model.load("u", -1.0, x=1)
    model.preload(0.75 * PI**2 * push)
    model.fix("u", "v", x=0)
    model.fix("v", x=1)
    assert model.modes(1).omega == pytest.approx(PI**2 / 200, rel=1e-5)
    assert model.buckling(push).factors == pytest.approx(PI**2 / 4, rel=1e-5)
    model.preload(None)
    assert model.modes(1).omega == pytest.approx(PI**2 / 100, rel=1e-5)


def test_a_free_beam_in_tension_keeps_one_rigid_mode():
    model = member(BEAM, 10, ("free", "free"))
    model.preload(model.prestress(N=1e-3))
    assert_allclose(model.modes(2).omega ** 2, [0, 12e-3], rtol=1e-4)


def test_prestresses_add_and_scale():
    model = member(BEAM, 8, PINNED)
    halves = [
        model.prestress(N=1.0, where=lambda p, s=s: s * (p[:, 0] - 0.5) >= 0) for s in (1, -1)
    ]
    f = np.float64(2) * (sum(halves) / 2 - 3 * model.prestress(N=1.0))
    assert model.buckling(f).factors == pytest.approx(factors(model) / 5)


@pytest.mark.parametrize("angle", [0, 0.7])
@pytest.mark.parametrize("element", [Frame2D, Frame3D])
def test_section_forces_include_foundation_dead_mass_and_preload(angle, element):
    """A sine load on a pinned beam gives a sine, whatever else is spread along it."""
    axis = np.array([np.cos(angle), np.sin(angle), 0])[: 2 + (element is Frame3D)]
    section = fl.Section(A=1.0, Iy=1.0, Iz=1.0, J=1.0)
    model = fl.Model(fl.mesh.frame([0 * axis, axis], [(0, 1)], 8), element(UNIT, section))
    name, moment, sign = ("w", "My", 1) if element is Frame3D else ("v", "Mz", -1)
    model.fix(*"uvw"[: len(axis)], nodes=[0, 1])
    if element is Frame3D:
        model.add_spring(1e-9, "rx", "ry", nodes=0)
    model.add_foundation(30.0, name, local=True)
    model.add_foundation(20.0, *"uvw"[: len(axis)])
    model.add_distributed_mass(2.0)
    model.preload(model.prestress(N=-6.0))
    f = model.distributed(name, lambda p: np.sin(PI * p @ axis), local=True)
    u = np.linalg.solve((model.K - 1.5**2 * model.M).toarray(), f)
    forces = model.member_forces(u, f, omega=1.5)
    peak = PI**2 / (PI**4 - 6 * PI**2 + 50 - 3 * 1.5**2)
    assert_allclose(forces[moment], sign * peak * np.sin(PI * forces.points @ axis), atol=1e-5)


def test_bad_input_is_named():
    model, loose = member(BEAM, 8, PINNED), member(BEAM, 8, ("pinned", "free"))
    leaning = fl.Model(fl.mesh.frame([(0, 0), (3, 4)], [(0, 1)], 8), Frame2D(UNIT, ONE))
    leaning.fix(y=0)
    for call, message in [
        (lambda: factors(model, N=1.0), "cannot buckle"),
        (lambda: factors(model, N=0.0), "cannot buckle"),
        (lambda: leaning.buckling(leaning.distributed("v", 1.0, local=True)), "cannot buckle"),
        (lambda: factors(loose), "mechanism"),
        (lambda: model.buckling(model.load("v", 1.0, x=0.5)), "model.prestress"),
        (lambda: model.buckling(loose.prestress(N=-1.0)), "another model"),
        (lambda: model.prestress(), "Give N="),
        (lambda: model.prestress(Nx=-1.0), "are for plates"),
        (lambda: model.prestress(N=[1.0, 2.0]), "function of position"),
        (lambda: model.preload(-3.0), "model.prestress"),
        (lambda: model.add_foundation(1.0), "name a DOF"),
        (lambda: model.add_foundation(1.0, "w"), "does not move in w"),
        (lambda: model.add_foundation(-1.0, "v"), "zero or positive"),
        (lambda: buckling([[1, -1], [-1, 1]], -np.eye(2)), "mechanism"),
        (lambda: buckling([[1]], -np.eye(2)), "one size"),
    ]:
        with pytest.raises((fl.InputError, fl.ModelError), match=message):
            call()
    model.preload(model.prestress(N=-1.25 * PI**2))
    loose.preload(loose.prestress(N=-0.1))
    for _ in range(2):  # a failed attempt must leave nothing half-built
        with pytest.raises(fl.ModelError, match="1.25 times the buckling load"):
            model.modes(1)
    with pytest.raises(fl.ModelError, match="topples"):
        loose.modes(1)
