"""Symmetry of models with hinges and higher derivatives, and about other axes, against the whole."""

import numpy as np
import pytest
from members import STEEL
from numpy.testing import assert_allclose
from scipy.linalg import eigh

import femlite as fl

E = fl.elements
TUBE = fl.Section.tube(0.05, 0.004)


def lapack(model):
    return np.sqrt(eigh(model.K.toarray(), model.M.toarray(), eigvals_only=True))


def both_kinds(model, **plane):
    kinds = "symmetric", "antisymmetric"
    return np.sort(np.concatenate([model.mirror(kind, **plane).modes().omega for kind in kinds]))


def gable(element, half=False):
    points = [(0, 0, 0), (0, 3, 0), (2, 4, 0), (4, 3, 0), (4, 0, 0)][: 3 if half else 5]
    points = np.array(points)[:, : 3 if isinstance(element, E.Frame3D) else 2]
    mesh = fl.mesh.frame(points, [(i, i + 1) for i in range(len(points) - 1)], 2)
    model = fl.Model(mesh, element)
    model.fix(y=0)
    return model


@pytest.mark.parametrize("nodes", [[2], [1, 3]])
@pytest.mark.parametrize(
    ("kind", "axis"), [(E.Frame2D, None), (E.Frame3D, None), (E.Frame3D, (0, 0, 1))]
)
def test_a_whole_frame_with_hinges(kind, axis, nodes):
    model = gable(kind(STEEL, TUBE))
    model.add_hinge(
        nodes=nodes, axis=axis
    )  # frees the rafter at one eave and the post at the other
    if kind is E.Frame3D and axis is None:
        model.add_spring(1e4, "w", nodes=2)  # or the roof would swing about the eaves
    assert_allclose(both_kinds(model, x=2), lapack(model), rtol=1e-7)


def test_hinges_that_spoil_the_symmetry():
    model = gable(E.Frame2D(STEEL, TUBE))
    model.add_hinge(nodes=1)
    with pytest.raises(fl.ModelError, match="hinge at node 1 .* no mirror image"):
        model.mirror("symmetric", x=2)
    model.add_hinge(nodes=3)
    model.fix("rz", nodes=[1, 3])  # the post on one side, and the rafter on the other
    with pytest.raises(fl.ModelError, match="not symmetric"):
        model.mirror("symmetric", x=2)
    half = gable(E.Frame2D(STEEL, TUBE), half=True)
    half.add_hinge(nodes=2, members=[1])
    with pytest.raises(fl.ModelError, match="Half a model cannot say"):
        half.mirror("symmetric", x=2)


def plate_ring(element, cell, sectors):
    """One sector, held at its inner edge, and the whole ring made of copies of it."""
    if sectors == 4:  # a square pinwheel round a hole
        mesh = fl.mesh.rectangle(2, 1, 2, 1, cell).mapped(lambda p: p + [-0.5, 0.5])
        edge = np.flatnonzero(mesh.nodes[:, 0] == -0.5)
    else:
        mesh = fl.mesh.annulus(0.5, 1.5, 1, 2, "tri3", degrees=360 / sectors)
        mesh = fl.mesh.raise_order(mesh) if cell == "tri6" else mesh
        edge = np.flatnonzero(abs(mesh.nodes[:, 1]) < 1e-9)
    sector, whole = fl.Model(mesh, element), fl.Model()
    for angle in 2 * np.pi * np.arange(sectors) / sectors:
        c, s = np.cos(angle), np.sin(angle)
        whole.add(mesh.mapped(lambda p, c=c, s=s: p @ [[c, s], [-s, c]]), element)
    for model in (sector, whole):
        model.fix("w", where=lambda p: np.hypot(*p.T) < 0.71)
    return sector.cyclic(sectors, nodes=edge), whole


@pytest.mark.parametrize(
    ("kind", "cell", "sectors"), [(E.CR, "quad4", 4), (E.NRCC, "tri3", 5), (E.LCCT12, "tri6", 5)]
)
def test_rings_of_plates_with_twists_curvatures_and_mid_side_slopes(kind, cell, sectors):
    ring, whole = plate_ring(kind(STEEL, 0.01), cell, sectors)
    modes = ring.onto(whole, ring.modes(12))
    assert_allclose(modes.omega, lapack(whole)[:12], rtol=1e-6)
    assert_allclose(modes.shapes.T @ whole.K @ modes.shapes / modes.omega**2, np.eye(12), atol=1e-6)


def test_a_twist_alone_cannot_be_turned_by_a_sixth_of_a_circle():
    sector = fl.Model(fl.mesh.annulus(0.5, 1.5, 1, 1, degrees=60), E.CR(STEEL, 0.01))
    with pytest.raises(fl.ModelError, match="to give wxy"):
        sector.cyclic(6, y=0)


@pytest.mark.parametrize(("kind", "cell"), [(E.CR, "quad4"), (E.NRCC, "tri3"), (E.LCCT12, "tri6")])
def test_mirrored_plates_with_those_dofs(kind, cell):
    mesh, element = fl.mesh.rectangle(1, 0.7, 2, 1, cell), kind(STEEL, 0.01)
    half, whole = fl.Model(mesh, element), fl.Model(mesh, element)
    whole.add(mesh.mapped(lambda p: p * [-1, 1]), element)
    for model in (half, whole):
        model.fix(y=0)
    for model in (half, whole):
        assert_allclose(both_kinds(model, x=0), lapack(whole), rtol=1e-6)


@pytest.mark.parametrize("axis", "xy")
def test_a_ring_about_another_axis_through_another_point(axis):
    angle, center = 2 * np.pi * np.arange(5) / 5, np.array([1.0, 2, 3])
    rim = np.c_[np.cos(angle), np.sin(angle), 0.3 + 0 * angle]
    points = np.roll([(0, 0, 0), *rim], "zxy".index(axis), axis=1) + center
    members = [pair for i in range(1, 6) for pair in ((0, i), (i, i % 5 + 1))]
    sector, whole = (
        fl.Model(fl.mesh.frame(*parts), E.Frame3D(STEEL, TUBE))
        for parts in ((points[:3], members[:2]), (points, members))
    )
    for model in (sector, whole):
        model.fix(nodes=0)
    ring = sector.cyclic(5, axis=axis, center=center, nodes=[0, 1])
    modes = ring.onto(whole, ring.modes())
    assert_allclose(modes.omega, lapack(whole), rtol=1e-7)
    assert_allclose(modes.shapes.T @ whole.K @ modes.shapes / modes.omega**2, np.eye(30), atol=1e-6)
    assert fl.plot.ring_shape(ring, ring.modes(1).shapes[:, 0]).axes
