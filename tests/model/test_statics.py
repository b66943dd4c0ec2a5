import numpy as np
import pytest
from members import BEAM, ONE, STEEL, UNIT, deep, member
from numpy.testing import assert_allclose

import femlite as fl
from femlite.elements import Frame2D, Frame3D, Shaft, TimoshenkoBeam

BAR = fl.Section.rectangle(0.02, 0.05)


def test_loads_add_scale_and_survive_a_later_support():
    model = fl.Model(fl.mesh.line(2, 4), BEAM)
    f = sum([np.float64(2) * model.load("v", 1, x=2), model.distributed("v", 6) / 2]) - model.load(
        "rz", 1, x=2
    )
    model.fix(x=0)
    u = model.static(f)
    assert_allclose(model.value(u, "v", x=2), 2 * 8 / 3 + 3 * 16 / 8 - 4 / 2)
    assert_allclose(model.static(np.asarray(f)), u)
    assert_allclose([u @ f, f @ u], u @ model.K @ u)
    reactions = model.reactions(u, f)
    assert_allclose([reactions.total("v"), reactions.total("rz", x=0)], [-8, -9])


def test_a_thousand_elements():
    model = member(BEAM, 1000)
    assert_allclose(model.value(model.static(model.load("v", 3, x=1)), "v", x=1), 1, rtol=1e-3)


@pytest.mark.parametrize("cell", ["line2", "line3"])
@pytest.mark.parametrize("element", [BEAM, TimoshenkoBeam(*deep(0.1))])
def test_equilibrium_recovers_the_exact_diagrams(element, cell):
    model = member(element, 2, ("pinned", "pinned"), cell)
    f = model.distributed("v", lambda x: 6 * x)
    forces = model.member_forces(model.static(f), f)
    x = forces.points[..., 0]
    assert_allclose(forces["Mz"], x**3 - x, atol=1e-11)
    assert_allclose(forces["Qy"], 1 - 3 * x**2, atol=1e-11)


def test_a_load_on_an_inner_node_steps_the_shear():
    model = member(BEAM, 1, ("pinned", "pinned"), "line3")
    f = model.load("v", 2, x=0.5)
    forces = model.member_forces(model.static(f), f, xi=[-0.5, 0.5])
    assert_allclose(forces["Qy"], [[1, -1]])


@pytest.mark.parametrize("method", ["equilibrium", "strain"])
@pytest.mark.parametrize("shear", [False, True])
def test_section_forces_in_a_skew_cantilever(shear, method):
    tip, F, M = np.array([[1.0, 2, 2], [30, -20, 50], [7, 4, -9]])
    model = fl.Model(fl.mesh.frame([(0, 0, 0), tip], [(0, 1)], 2), Frame3D(STEEL, BAR, shear=shear))
    model.fix(nodes=0)
    f = sum(
        model.load(name, value, nodes=1)
        for name, value in zip(["u", "v", "w", "rx", "ry", "rz"], [*F, *M])
    )
    forces = model.member_forces(model.static(f), f, method=method)
    R = forces.axes[0]
    moment = (M + np.cross(tip - forces.points, F)) @ R.T
    assert_allclose(
        np.stack([forces[n] for n in ("Mx", "My", "Mz")], -1), moment, rtol=1e-7, atol=1e-7
    )
    assert_allclose(
        np.stack([forces[n] for n in ("N", "Qy", "Qz")], -1), np.tile(R @ F, (2, 11, 1)), rtol=1e-7
    )
    corner = R[0] @ F / BAR.A - 0.025 * moment[..., 2] / BAR.Iz + 0.01 * moment[..., 1] / BAR.Iy
    assert_allclose(forces.stress(0.025, 0.01), corner, rtol=1e-7)


def test_weight_on_an_inclined_member():
    model = fl.Model(fl.mesh.frame([(0, 0), (3, 4)], [(0, 1)], 2), Frame2D(STEEL, BAR))
    model.fix(nodes=0)
    f = model.distributed("v", -10)
    assert_allclose(
        f,
        model.distributed("u", -8, local=True) + model.distributed("v", -6, local=True),
        atol=1e-12,
    )
    forces = model.member_forces(model.static(f), f)
    beyond = 5 - np.linalg.norm(forces.points, axis=-1)
    assert_allclose([forces["N"], forces["Mz"]], [-8 * beyond, -3 * beyond**2], atol=1e-8)


def test_modal_moments_converge_to_the_exact_ones():
    model, exact = member(BEAM, 8), fl.exact.beam(UNIT, ONE, 1, ("clamped", "free"), 1)
    modes = model.modes(1)
    forces = model.member_forces(modes.shapes[:, 0], omega=modes.omega[0])
    assert_allclose(forces["Mz"].ravel(), exact.shape(forces.points, 2)[:, 0], atol=1e-4)
    reactions = model.reactions(modes.shapes[:, 0], omega=modes.omega[0])
    assert_allclose(reactions.total("v"), exact.shape(0, 3)[0, 0], rtol=1e-4)


def test_equilibrium_is_refused_without_a_load_or_a_frequency():
    model = member(BEAM, 4, ("clamped", "free"))
    with pytest.raises(fl.InputError, match="omega="):
        model.member_forces(model.modes(1).shapes[:, 0])


def test_torsion_stress_is_for_round_sections():
    def forces(section):
        model = fl.Model(fl.mesh.line(1, 2), Shaft(STEEL, section))
        model.fix(x=0)
        f = model.load("rx", 5, x=1)
        return model.member_forces(model.static(f), f)

    assert_allclose(forces(fl.Section.circle(0.1)).torsion_stress(0.05), 16 * 5 / (np.pi * 0.1**3))
    with pytest.raises(fl.ModelError, match="round sections"):
        forces(BAR).torsion_stress(0.01)


def test_inextensible_members_carry_what_very_stiff_ones_do():
    def solve(area, inextensible):
        points = [(0, 0), (0, 2), (3, 2), (3, 0), (5, 1)]
        mesh = fl.mesh.frame(points, [(0, 1), (1, 2), (2, 3), (0, 2), (1, 3), (2, 4)], 2)
        model = fl.Model(mesh, Frame2D(UNIT, fl.Section(A=area * np.arange(1, 7), Iz=1)))
        model.fix(nodes=0)
        model.fix("u", "v", nodes=3)
        model.fix(direction=(1, 2), nodes=4)
        if inextensible:
            model.make_inextensible()
        f = model.load("u", 4, nodes=1) + model.distributed("v", -1, members=[1, 5])
        u = model.static(f)
        reactions, forces = model.reactions(u, f), model.member_forces(u, f)
        return np.r_[
            [reactions.total(n, nodes=i) for n in "uv" for i in (0, 3, 4)], forces["N"].ravel()
        ]

    assert_allclose(solve(1, True), solve(1e8, False), atol=1e-5)


def test_reactions_pass_through_a_rigid_link():
    model = fl.Model(fl.mesh.line(2, 2), Frame2D(STEEL, BAR))
    foot = model.add_node(-1, -0.5)
    model.link(x=0, to=foot)
    model.fix(nodes=foot)
    f = model.load("v", 10, x=2) + model.load("u", 4, x=2)
    reactions = model.reactions(model.static(f), f)
    assert_allclose([reactions.total(name) for name in ("u", "v", "rz")], [-4, -10, -28])
