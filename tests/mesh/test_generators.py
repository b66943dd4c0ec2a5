import numpy as np
import pytest
from distorted import distorted

import femlite as fl
from femlite.cells import CELLS
from femlite.elements.isoparametric import jacobian
from femlite.quadrature import exact_to

PLANE = [name for name, cell in CELLS.items() if cell.dim == 2]
SOLID = [name for name, cell in CELLS.items() if cell.dim == 3]


def size(mesh):
    """The length, area or volume, with a check that every cell runs anticlockwise."""
    total = 0.0
    for kind, rows in mesh.cells.items():
        xi, weights = exact_to(6, CELLS[kind].shape)
        J = jacobian(CELLS[kind], mesh.nodes[rows], xi)
        det = np.linalg.det(J) if J.shape[-2] == mesh.dim else np.linalg.det(J @ J.mT) ** 0.5
        assert det.min() > 0
        total += (det @ weights).sum()
    return total


def sizes(mesh):
    """Its size and its boundary's, which would be too large if neighbours were not joined."""
    assert len(np.unique(mesh.nodes.round(9), axis=0)) == len(mesh.nodes)
    assert len(np.unique(np.concatenate([c.ravel() for c in mesh.cells.values()]))) == len(
        mesh.nodes
    )
    return size(mesh), size(fl.mesh.boundary(mesh))


@pytest.mark.parametrize("cell", ["tri3", "tri6"])
@pytest.mark.parametrize("pattern", ["rising", "falling", "alternating", "crossed"])
def test_triangle_patterns_fill_the_rectangle(cell, pattern):
    mesh = fl.mesh.rectangle(3, 2, 3, 2, cell, pattern=pattern)
    assert sizes(mesh) == pytest.approx((6, 10))
    meeting = (mesh.nodes[mesh.cells[cell]] == [1, 1]).all(axis=2).sum()
    assert meeting == (8 if pattern in ("alternating", "crossed") else 6)


@pytest.mark.parametrize("cell", PLANE)
def test_regions(cell):
    trapezium = fl.mesh.quadrilateral([(0, 0), (5, 0), (2, 4), (0, 4)], 3, 2, cell)
    assert sizes(trapezium) == pytest.approx((14, 16))
    assert sizes(fl.mesh.triangle([(0, 0), (3, 0), (0, 4)], 3, cell)) == pytest.approx((6, 12))
    close = 1e-4 if CELLS[cell].degree == 2 else 1.2e-2
    disc, ring = fl.mesh.disk(2, 3, cell), fl.mesh.annulus(1, 2, 2, 24, cell)
    assert sizes(disc) == pytest.approx((4 * np.pi, 4 * np.pi), rel=close)
    assert sizes(ring) == pytest.approx((3 * np.pi, 6 * np.pi), rel=close)
    for mesh, group, radius in (disc, "rim", 2), (ring, "inner", 1), (ring, "outer", 2):
        on = np.isclose(np.hypot(*mesh.nodes.T), radius)
        assert mesh.group_nodes(group).tolist() == np.flatnonzero(on).tolist()
    sector = fl.mesh.annulus(1, 2, 1, 6, cell, degrees=90)
    assert sizes(sector) == pytest.approx((0.75 * np.pi, 2 + 1.5 * np.pi), rel=close)


def test_curved_sides_are_parabolas():
    points = [(0, 0), (2, 0), (2, 1), (0, 1), (1, 0), (2, 0.5), (1, 1.3), (0, 0.5)]
    assert size(fl.mesh.quadrilateral(points, 2, 2, "quad8")) == pytest.approx(2 + 2 / 3 * 2 * 0.3)


@pytest.mark.parametrize("cell", PLANE)
def test_sweeps(cell):
    square = fl.mesh.rectangle(1, 2, 2, 2, cell)
    assert sizes(fl.mesh.extrude(square, -3, 2)) == pytest.approx((6, 22))
    close = 1e-4 if CELLS[cell].degree == 2 else 1.2e-2
    cylinder = fl.mesh.revolve(square, 24)
    assert sizes(cylinder) == pytest.approx((2 * np.pi, 6 * np.pi), rel=close)
    half = fl.mesh.revolve(square.mapped(lambda p: p + [1, 0]), 12, degrees=180)
    assert sizes(half) == pytest.approx((3 * np.pi, 9 * np.pi + 4), rel=close)


def test_lines_sweep_into_surfaces_and_groups_follow():
    assert sizes(fl.mesh.extrude(fl.mesh.line(2, 3, "line3"), 1, 2)) == pytest.approx((2, 6))
    cone = fl.mesh.revolve(fl.mesh.frame([(0, 4), (3, 0)], [(0, 1)], 3), 90)
    assert {kind: len(rows) for kind, rows in cone.cells.items()} == {"quad4": 180, "tri3": 90}
    assert sizes(cone) == pytest.approx((15 * np.pi, 6 * np.pi), rel=1e-3)
    bar = fl.mesh.extrude(fl.mesh.disk(1, 2, "quad8"), 3, 2)
    assert size(bar.part("rim")) == pytest.approx(6 * np.pi, rel=1e-4)


@pytest.mark.parametrize("cell", PLANE + SOLID)
def test_refining_keeps_the_body(cell):
    mesh = distorted(cell, 2, curved=True)
    fine = fl.mesh.refine(mesh)
    assert len(fine.cells[cell]) == 2**mesh.dim * len(mesh.cells[cell])
    assert sizes(fine) == pytest.approx(sizes(mesh))
    assert (fine.nodes[: len(mesh.nodes)] == mesh.nodes).all()


@pytest.mark.parametrize(("low", "high"), [("tri3", "tri6"), ("quad4", "quad8"), ("tet4", "tet10"),
                                           ("wedge6", "wedge15"), ("hex8", "hex20")])  # fmt: skip
def test_raising_the_order_gives_the_quadratic_grid(low, high):
    raised, direct = fl.mesh.raise_order(distorted(low, amount=0)), distorted(high, amount=0)
    assert len(raised.nodes) == len(direct.nodes)
    assert np.allclose(raised.nodes[raised.cells[high]], direct.nodes[direct.cells[high]])


def test_groups_members_and_cracks_survive_editing():
    grid = fl.mesh.rectangle(1, 1, 2, 2)
    marked = fl.Mesh(grid.nodes, grid.cells, groups={"base": [0, 1, 2], "corner": [8]})
    fine = fl.mesh.raise_order(fl.mesh.refine(marked), center=True)
    assert fine.group_nodes("base").tolist() == np.flatnonzero(fine.nodes[:, 1] == 0).tolist()
    assert fine.group_nodes("corner").tolist() == [8] and len(fine.nodes) == 81
    assert size(fl.mesh.refine(fl.mesh.disk(1, 1), 2).part("rim")) == pytest.approx(
        16 * np.sin(np.pi / 8)
    )
    frame = fl.mesh.frame([(0, 0), (0, 1), (1, 1)], [(0, 1), (1, 2)], 1, "line4")
    assert fl.mesh.refine(frame).members.tolist() == [0, 0, 1, 1]
    assert fl.mesh.join(frame, frame.mapped(lambda p: p + 1)).members.tolist() == [0, 1, 2, 3]
    cracked = fl.Mesh([(0, 0), (1, 0), (0, 1), (1, 0), (0, -1)], {"tri3": [[0, 1, 2], [0, 4, 3]]})
    assert len(fl.mesh.refine(cracked).nodes) == 11


def test_joining_mixed_cells():
    right = fl.mesh.rectangle(1, 1, 2, 2, "tri3").mapped(lambda p: p + [1, 0])
    left = fl.mesh.rectangle(1, 1, 2, 2)
    both = fl.mesh.join(left, right)
    assert sizes(both) == pytest.approx((2, 6)) and (both.nodes[:9] == left.nodes).all()
    assert sizes(fl.mesh.refine(both)) == pytest.approx((2, 6))


@pytest.mark.parametrize("cell", SOLID)
@pytest.mark.parametrize("sign", [1, -1])
def test_boundary_faces_look_outwards(cell, sign):
    mesh = fl.mesh.box(1, 1, 1, 2, 2, 2, cell).mapped(lambda p: sign * (p - 0.5))
    for rows in fl.mesh.boundary(mesh).cells.values():
        a, b, c = mesh.nodes[rows[:, :3]].transpose(1, 0, 2)
        assert (np.sum(np.cross(b - a, c - a) * a, axis=1) > 0).all()


SQUARE = fl.mesh.rectangle(1, 1, 1, 1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fl.mesh.rectangle(1, 1, 1, 1, pattern="crossed"), "for triangles"),
        (lambda: fl.mesh.quadrilateral([(0, 0), (1, 0), (0, 1), (1, 1)], 2, 2), "flat or folded"),
        (lambda: fl.mesh.triangle([(0, 0), (1, 1), (2, 2)], 2), "flat or folded"),
        (lambda: fl.mesh.triangle([(0, 0), (1, 1)], 2), "3 corners"),
        (lambda: fl.mesh.annulus(2, 1, 1, 8), "inner radius"),
        (lambda: fl.mesh.annulus(1, 2, 1, 2), "3 or more"),
        (lambda: fl.mesh.revolve(SQUARE.mapped(lambda p: p - 0.5), 8), "Node 0 has a negative"),
        (lambda: fl.mesh.extrude(fl.mesh.box(1, 1, 1, 1, 1, 1), 1, 1), "adds a coordinate"),
        (lambda: fl.mesh.extrude(SQUARE, 1, 10**8), "at most 5,000,000"),
        (lambda: fl.mesh.refine(SQUARE, 12), "at most 5,000,000"),
        (lambda: fl.mesh.join([SQUARE, SQUARE]), "not a list"),
        (lambda: fl.mesh.boundary(fl.mesh.line(1, 2)), "no outer edges"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(fl.InputError, match=message):
        call()
