"""Membranes and solids, on seeded distorted meshes and against closed forms."""

from itertools import product
from math import factorial, prod

import distorted as tests
import numpy as np
import pytest
from distorted import SIZE, distorted

import femlite as fl
from femlite.cells import CELLS
from femlite.elements import Membrane, Solid
from femlite.mesh.topology import mirror
from femlite.quadrature import exact_to, fourteen_point, tetrahedron, triangle
from femlite.shapes import monomials

UNIT = fl.Material(E=1.0, nu=0.3, rho=2.0)
GRAIN = {"E1": 9, "E2": 2, "E3": 1.5, "nu12": 0.3, "nu13": 0.25, "nu23": 0.4, "rho": 2.0}
WOOD = fl.Orthotropic(**GRAIN, G12=0.8, G13=0.7, G23=0.4, degrees=30)
CASES = [(cell, {}) for cell in Membrane.cells + Solid.cells]
CASES += [("quad4", {"incompatible": True}), ("hex8", {"incompatible": True})]
CASES += [("quad8", {"plane_strain": True}), ("hex20", {"gauss": fourteen_point()})]
EVERY = pytest.mark.parametrize(
    ("cell", "options"), CASES, ids=["-".join([cell, *options]) for cell, options in CASES]
)


def element(cell, material=UNIT, **options):
    return (
        Membrane(material, 1.0, **options) if CELLS[cell].dim == 2 else Solid(material, **options)
    )


def uniform_strain(p):
    return dict(zip("uvw", np.array([[1, 2, -1], [0.5, -3, 2], [1, 1, 4]]) @ p.T + 0.3))


def zero_modes(k):
    values = np.linalg.eigvalsh(k)
    return (values < 1e-11 * values.max()).sum()


@EVERY
def test_rigid_motion_mass_patch_and_rotation(cell, options):
    own, dim = element(cell, **options), CELLS[cell].dim
    # Fourteen points do not integrate the strains of a curved 20-node brick.
    amount = 0 if "gauss" in options else 0.2
    mesh = distorted(cell, 5 - dim, seed=1, amount=amount, curved=True)
    model = fl.Model(mesh, own)
    force, zeros = tests.rigid_body(model)
    assert force < 1e-13 and zeros == 3 * (dim - 1)
    assert tests.total_mass(model, "v", 2 * SIZE[:dim].prod()) < 1e-13
    assert tests.patch(mesh, element(cell, WOOD, **options), uniform_strain) < 1e-12
    assert tests.rotation(mesh, own) < 1e-10
    X = mesh.nodes[mesh.cells[cell][0]]
    assert zero_modes(own.stiffness(X)) == zeros and zero_modes(own.mass(X)) == 0
    for kind in "diagonal", "lumped":
        lumped = fl.Model(mesh, own, kind)
        assert lumped.M.diagonal().min() > 0
        assert tests.total_mass(lumped, "u", 2 * SIZE[:dim].prod()) < 1e-13


@EVERY
def test_frequencies_converge_at_the_expected_rate(cell, options):
    dim, degree = CELLS[cell].dim, CELLS[cell].degree
    size = SIZE[:2] if dim == 2 else SIZE * [3, 1, 1]  # a long wave, which few cells resolve
    exact = fl.exact.sliding_block(UNIT, size, 1, plane_strain="plane_strain" in options)

    def lowest(mesh):
        model = fl.Model(mesh, element(cell, **options))
        for name, axis, length in zip("uvw", "xyz", size):
            model.fix(name, **{axis: 0})
            model.fix(name, **{axis: length})
        return model.modes(1).omega[0]

    n, levels = (2, 3) if dim == 2 else (2, 2) if degree == 1 else (3, 1)
    rate = tests.rate(lowest, distorted(cell, n, seed=2, size=size), exact.omega[0], levels)
    assert rate == pytest.approx(2 * degree, rel=0.03 if dim == 2 else 0.04)


@pytest.mark.parametrize("cell", Membrane.cells + Solid.cells)
def test_clockwise_cells_give_the_same_matrices(cell):
    mesh = distorted(cell, 2, curved=True)
    rows = mesh.cells[cell].copy()
    rows[::2] = rows[::2][:, mirror(CELLS[cell])]
    own = element(cell, incompatible=cell in ("quad4", "hex8"))
    a, b = fl.Model(mesh, own), fl.Model(fl.Mesh(mesh.nodes, {cell: rows}), own)
    assert abs(a.K - b.K).max() < 1e-12 and abs(a.M - b.M).max() < 1e-14
    pulls = [np.asarray(m.boundary_load("normal", 1.0, x=0)) for m in (a, b)]
    assert np.allclose(*pulls)


@pytest.mark.parametrize(
    ("cell", "options"),
    [("quad4", {"incompatible": "uncorrected"}), ("hex8", {"incompatible": "uncorrected"}),
     ("hex8", {"center_shear": True}), ("hex20", {"gauss": fourteen_point()})],
)  # fmt: skip
def test_variants_that_pass_the_patch_test_only_undistorted(cell, options):
    own = element(cell, **options)
    assert tests.patch(distorted(cell, amount=0), own, uniform_strain) < 1e-12
    assert tests.patch(distorted(cell, curved=True), own, uniform_strain) > 1e-5


@pytest.mark.parametrize(
    ("own", "failed"),
    [(Membrane(UNIT, 0.1), []), (Membrane(UNIT, 0.1, incompatible=True), []), (Solid(UNIT), []),
     (Solid(UNIT, incompatible=True), []), *((fl.elements.Axisymmetric(UNIT, n), []) for n in range(3)),
     (Membrane(UNIT, 0.1, incompatible="uncorrected"), ["constant strain", "patch test"])],
)  # fmt: skip
def test_check_element_agrees(own, failed):
    assert fl.check_element(own).failed == failed


def test_center_shear_passes_the_patch_test_but_depends_on_the_axes():
    own, mesh = element("quad4", center_shear=True), distorted("quad4")
    assert tests.patch(mesh, element("quad4", WOOD, center_shear=True), uniform_strain) < 1e-12
    assert tests.rigid_body(fl.Model(mesh, own))[1] == 3
    assert tests.rotation(mesh, own) > 1e-3


@pytest.mark.parametrize(
    ("cell", "options", "spurious"),
    [("quad4", {"gauss": 1}, 2), ("quad8", {"gauss": 2}, 1), ("quad9", {"gauss": 2}, 3),
     ("tri6", {"gauss": triangle(3)}, 0), ("hex8", {"gauss": 1}, 12), ("hex20", {"gauss": 2}, 6),
     ("hex8", {"center_shear": True}, 3), ("hex8", {"center_shear": "directional"}, 0)],
)  # fmt: skip
def test_zero_energy_modes_of_reduced_rules(cell, options, spurious):
    k = element(cell, **options).stiffness(CELLS[cell].nodes)
    assert zero_modes(k) == spurious + 3 * (CELLS[cell].dim - 1)


def test_pure_bending_of_one_rectangle():
    a, b, nu = 3.0, 1.0, 0.3
    X = CELLS["quad4"].nodes * [a, b]
    q, exact = np.c_[X[:, 0] * X[:, 1], np.zeros(4)].ravel(), 4 * a * b**3 / 3
    ratios = [q @ element("quad4", **o).stiffness(X) @ q / exact
              for o in ({}, {"center_shear": True}, {"incompatible": True})]  # fmt: skip
    assert ratios == pytest.approx([1 / (1 - nu**2) + (a / b) ** 2 / 2.6, 1 / (1 - nu**2), 1])


def test_closed_form_masses():
    def scaled(cell, size):
        return element(cell).mass(CELLS[cell].nodes)[:: CELLS[cell].dim, :: CELLS[cell].dim] / (
            2 * size
        )

    def bricks(cell):  # 2/3 for each coordinate that two nodes share, and 1/3 for each other
        return (
            np.prod(3 + CELLS[cell].nodes[:, None] * CELLS[cell].nodes, axis=2)
            / 12 ** CELLS[cell].dim
        )

    three = (1 + np.eye(3)) / 12
    opposite = -4 * np.roll(np.eye(3), 1, axis=1)
    six = np.block([[7 * np.eye(3) - 1, opposite], [opposite.T, 16 + 16 * np.eye(3)]]) / 180
    assert np.allclose(scaled("tri3", 1 / 2), three) and np.allclose(scaled("tri6", 1 / 2), six)
    assert np.allclose(scaled("quad4", 4), bricks("quad4"))
    assert np.allclose(scaled("hex8", 8), bricks("hex8"))
    assert np.allclose(scaled("wedge6", 1), np.kron([[2, 1], [1, 2]], three) / 6)
    assert np.allclose(scaled("tet4", 1 / 6), (1 + np.eye(4)) / 20)
    corners = [scaled(*cell)[0].sum() for cell in (("tri6", 1 / 2), ("quad8", 4), ("hex20", 8))]
    assert corners == pytest.approx([0, -1 / 12, -1 / 8])  # why row sums are no way to lump


def test_center_shear_rectangle_is_petyts_problem_4_3():
    a, b, nu = 1.5, 0.7, 0.3
    p, q, s, t = a / b * (1 - nu), b / a * (1 - nu), 3 * (1 + nu), 3 * (3 * nu - 1)
    A, B = a / b, b / a
    rows = [[8 * B + 3 * p, s, -8 * B + 3 * p, t, -4 * B - 3 * p, -s, 4 * B - 3 * p, -t],
            [s, 8 * A + 3 * q, -t, 4 * A - 3 * q, -s, -4 * A - 3 * q, t, -8 * A + 3 * q]]  # fmt: skip
    k = element("quad4", center_shear=True).stiffness(CELLS["quad4"].nodes * [a, b])
    assert np.allclose(k[:2], np.array(rows) / (24 * (1 - nu**2)))
    for nodes, signs in ([1, 0, 3, 2], [-1, 1]), ([3, 2, 1, 0], [1, -1]):
        flip = np.kron(np.eye(4)[nodes], np.diag(signs))  # two mirrors give the other six rows
        assert np.allclose(flip @ k @ flip.T, k)


def test_center_shear_is_the_mean_over_four_overlapping_triangles():
    mesh, u = fl.mesh.rectangle(3, 1, 1, 1), np.random.default_rng(0).random(8)
    rows = [np.delete(mesh.cells["quad4"][0], i) for i in range(4)]
    triangles = fl.Model(fl.Mesh(mesh.nodes, {"tri3": rows}), element("tri3"))
    shear = fl.Model(mesh, element("quad4", center_shear=True)).stresses(u)["sxy"]
    assert np.allclose(shear, triangles.stresses(u, at="best")["sxy"].mean())


def test_varying_thickness():
    X = np.array([[0.0, 0], [2, 0.3], [0.5, 1]])
    tapered = Membrane(UNIT, lambda p: 1 + 0.3 * p[..., 0] + 0.5 * p[..., 1])
    h, area = tapered.thickness(X), np.linalg.det(X[1:]) / 2
    alpha = h / h.mean()
    table = np.where(np.eye(3), 6 + 4 * alpha, 6 - (3 - alpha - alpha[:, None]))
    assert np.allclose(tapered.mass(X)[::2, ::2], 2 * h.mean() * area / 60 * table)
    assert np.allclose(tapered.stiffness(X), Membrane(UNIT, h.mean()).stiffness(X))
    quad = [[0, 0], [2, 0.2], [1.7, 1.5], [0.1, 1]]
    assert np.allclose(
        tapered.mass(quad), Membrane(UNIT, tapered.thickness, mass_gauss=8).mass(quad)
    )
    stepped = fl.Model(fl.mesh.rectangle(2, 1, 2, 1), Membrane(UNIT, [1.0, 3.0]))
    assert tests.total_mass(stepped, "u", 8) < 1e-14


@pytest.mark.parametrize("cell", ["tri6", "quad8", "wedge6", "hex8"])
def test_default_mass_is_exact_on_a_distorted_cell(cell):
    X = CELLS[cell].nodes + np.random.default_rng(0).uniform(-0.05, 0.05, CELLS[cell].nodes.shape)
    assert np.allclose(
        element(cell).mass(X), element(cell, mass_gauss=7).mass(X), atol=1e-15, rtol=1e-12
    )


def test_materials():
    mesh = distorted("quad8")

    def hz(mesh, material, **options):
        return fl.Model(mesh, Membrane(material, 1.0, **options)).modes(6).hz

    equivalent = fl.Material(E=1 / (1 - 0.09), nu=0.3 / 0.7, rho=2)
    assert np.allclose(hz(mesh, UNIT, plane_strain=True), hz(mesh, equivalent))
    c, s = np.cos(np.pi / 6), np.sin(np.pi / 6)
    along_x, turned = fl.Orthotropic(**GRAIN, G12=0.8), mesh.mapped(lambda p: p @ [[c, -s], [s, c]])
    assert np.allclose(hz(mesh, WOOD), hz(turned, along_x))
    assert np.allclose(hz(mesh, WOOD), hz(mesh, fl.Anisotropic(WOOD.solid(), rho=2)))
    assert np.allclose(hz(mesh.mapped(lambda p: np.c_[p, 0 * p[:, 0] + 4]), UNIT), hz(mesh, UNIT))


@pytest.mark.parametrize(
    ("rule", "degree"),
    [*zip(map(triangle, (1, 3, 4, 6, 7, 12)), range(1, 7)),
     *zip(map(tetrahedron, (1, 4, 14)), (1, 2, 5)), (fourteen_point(), 5)],
)  # fmt: skip
def test_rules_are_exact_to_their_degree_and_no_further(rule, degree):
    dim, cube = rule.points.shape[1], rule.points.min() < 0
    powers = [p for p in product(range(degree + 2), repeat=dim) if sum(p) <= degree + 1]
    exact = [
        prod((n + 1) % 2 * 2 / (n + 1) for n in p)
        if cube
        else prod(map(factorial, p)) / factorial(sum(p) + dim)
        for p in powers
    ]
    errors, within = (
        abs(rule.weights @ monomials(powers, rule.points) - exact),
        np.sum(powers, 1) <= degree,
    )
    assert errors[within].max() < 3e-15 and errors[~within].max() > 1e-7


def test_a_quadrilateral_with_two_nodes_merged_is_the_triangle():
    X = np.array([[0.0, 0], [2, 0], [0.5, 1]])
    quad, tri = (
        fl.Model(fl.Mesh(X, c), element("tri3"))
        for c in ({"quad4": [0, 1, 2, 2]}, {"tri3": [0, 1, 2]})
    )
    assert abs(quad.K - tri.K).max() < 1e-14 and abs(quad.M - tri.M).max() < 1e-14
    assert np.allclose(quad.stresses(np.arange(6))["sx"], tri.stresses(np.arange(6))["sx"])


def moved(cell, node, to):
    mesh = distorted(cell, 2, amount=0, size=(2, 2, 2))
    return mesh.mapped(lambda p: np.where((p == node).all(axis=1, keepdims=True), to, p))


SQUARE = fl.mesh.rectangle(1, 1, 1, 1)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (
            lambda: (moved("quad4", (1, 1), (1.55, 1.55)), Membrane(UNIT, 1)),
            r"Cell 3 \(nodes.*folded",
        ),
        (lambda: (moved("quad8", (0.5, 0), (0.2, 0)), Membrane(UNIT, 1)), "Cell 0 .* mid-side"),
        (lambda: (moved("tri3", (1, 1), (1, 0)), Membrane(UNIT, 1)), "Cell 0 .* flat"),
        (lambda: (moved("tri3", (1, 1), (1.5, 0.2)), Membrane(UNIT, 1)), "Cell [0-3] .* overlaps"),
        (lambda: (fl.Mesh(SQUARE.nodes, {"quad4": [0, 1, 2, 3]}), Membrane(UNIT, 1)), "in order"),
        (lambda: (SQUARE.mapped(lambda p: p[:, [0, 1, 1]]), Membrane(UNIT, 1)), "use Shell"),
        (lambda: (moved("tet4", (1, 1, 1), (1.8, 0.2, 1)), Solid(UNIT)), "overlaps"),
        (lambda: (SQUARE, Solid(UNIT)), "Solid cannot use quad4"),
        (lambda: (distorted("tri3"), Membrane(UNIT, 1, incompatible=True)), "not tri3"),
        (lambda: (distorted("hex8"), Solid(UNIT, center_shear="directional")), "not a brick"),
        (lambda: (SQUARE, Membrane(UNIT, 1, gauss=exact_to(2, "tri"))), "another shape"),
        (lambda: (SQUARE, Membrane(UNIT, 1, gauss=0)), "gauss must be a whole number"),
        (lambda: (SQUARE, Membrane(UNIT, 1, gauss=(2, 2))), "gauss must be a whole number"),
        (lambda: (SQUARE, Membrane(UNIT, 1, incompatible="yes")), "must be one of"),
        (lambda: (SQUARE, Membrane(UNIT, 1, incompatible=True, gauss=1)), "use gauss=2"),
        (lambda: (SQUARE, Membrane(UNIT, 1, incompatible=True, center_shear=True)), "choose one"),
        (lambda: (SQUARE, Membrane(UNIT, -1)), "thickness must be positive"),
        (lambda: (SQUARE, Membrane(1, UNIT)), "takes a material first"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises((fl.InputError, fl.ModelError), match=message):
        fl.Model(*make()).modes(1)
