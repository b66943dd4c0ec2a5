"""Petyt, chapter 5: solids of revolution and solids, in Hz."""

import numpy as np
from scipy.linalg import eigvalsh

import femlite as fl
from femlite.cells import CELLS
from femlite.elements import Axisymmetric, Solid

from . import case


@case("Petyt, Example 5.1", "harmonics 0 to 6 of a cosine pressure on half the circumference",
      "-0.3183099 -0.5000000 -0.2122066 0.0000000 0.0424413 0.0000000 -0.0181891")  # fmt: skip
def _():
    return fl.revolution.series(lambda theta: -np.maximum(np.cos(theta), 0), 6).amplitudes.real


@case("Petyt, Table 5.1", "two coordinates of the 6-point and 7-point triangle rules",
      "0.10810302 0.47014206", printed="0.10830302 0.40714206",
      note="The three area coordinates of a point must add up to 1.", cause="misprint")  # fmt: skip
def _():
    six, seven = (np.unique(fl.quadrature.triangle(n).points.round(12)) for n in (6, 7))
    return six[1], seven[3]


@case("Petyt, section 5.9", "the 14-point rule: b, its weight, c, its weight",
      "0.795822426 0.886426593 0.758786911 0.335180055",
      printed="0.795822426 0.886426593 0.758786911 0.335180055")  # fmt: skip
def _():
    points, weights = fl.quadrature.fourteen_point()
    return [(abs(points[i]).max(), weights[i]) for i in (weights.argmax(), weights.argmin())]


DISC = fl.Material(E=18.96e6, nu=0.31, rho=1)


def free_disc(mesh, n=0, k=5):
    model = fl.Model(mesh, Axisymmetric(DISC, n))
    if n == 0:
        model.fix("v")
    return model.modes(k + (n == 0)).hz[-k:]


def crossed_disc():
    """12 x 2 cells cut by both diagonals, with the two triangles on the rim halved."""
    mesh = fl.mesh.rectangle(1.27, 0.254, 12, 2, "tri3", pattern="crossed")
    nodes, cells = list(mesh.nodes), []
    for a, b, c in mesh.cells["tri3"]:
        if mesh.nodes[[a, b], 0].min() > 1.269:
            cells += [(a, len(nodes), c), (len(nodes), b, c)]
            nodes.append(mesh.nodes[[a, b]].mean(axis=0))
        else:
            cells.append((a, b, c))
    return fl.Mesh(nodes, {"tri3": cells})


RATIO = "E / rho = 18.96e6 m²/s² is inferred: our copy has 18.96. "


@case("Petyt, Table 5.2", "free thick disc, 98 ring triangles",
      "289.9164 1103.633 1177.416 2165.162 3067.220", printed="282.2 1085.5 1170.3 2118.1 3007.7",
      note=RATIO + "The mesh is reconstructed from its counts. Three printed values lie below the "
      "converged ones, which these elements cannot do with a consistent mass.")  # fmt: skip
def _():
    return free_disc(crossed_disc())


@case("Petyt, Table 5.2", "those 98 triangles with each row of the mass matrix added into its diagonal",
      "286.6368 1073.689 1176.476 2069.774 3038.799")  # fmt: skip
def _():
    # mass="lumped" scales the diagonal instead, which is not the same for a ring. The rows are
    # summed before the axis is held, so they come from the loads of a unit acceleration.
    model = fl.Model(crossed_disc(), Axisymmetric(DISC))
    model.fix("v")
    masses = np.asarray(model.distributed("u", DISC.rho) + model.distributed("w", DISC.rho))
    return np.sqrt(eigvalsh(model.K.toarray(), np.diag(masses))[1:6]) / (2 * np.pi)


@case("Petyt, section 5.6", "those 98 triangles in harmonic 1", "0 0 623.5573")
def _():
    return free_disc(crossed_disc(), 1, k=3)


@case("Petyt, section 5.6", "the same without the conditions on the axis", "623.5550")
def _():
    # A Model always applies them, so the matrices are assembled here.
    mesh, ring = crossed_disc(), Axisymmetric(DISC, 1)
    K, M = np.zeros((2, 3 * len(mesh.nodes), 3 * len(mesh.nodes)))
    for cell in mesh.cells["tri3"]:
        dofs = (3 * cell[:, None] + np.arange(3)).ravel()
        K[np.ix_(dofs, dofs)] += ring.stiffness(mesh.nodes[cell])
        M[np.ix_(dofs, dofs)] += ring.mass(mesh.nodes[cell])
    return [np.sqrt(eigvalsh(K, M)[2]) / (2 * np.pi)]


@case("Petyt, Table 5.2", "the free disc's exact column, against a converged mesh",
      "282.8849 1037.821 1177.102 1998.733 3029.64 3059.340",
      printed="272.7 1043.2 1165.0 1964.6 - 3018.3",
      note=RATIO + "A fourth flexural mode, at 3030 Hz, comes before the last printed one.",
      cause="unknown")  # fmt: skip
def _():
    return free_disc(fl.mesh.rectangle(1.27, 0.254, 40, 8, "quad8"), k=6)


@case("Petyt, section 5.6", "the disc of Example 5.2 in harmonics 1 and 2",
      "0 0 598.2580 923.8146 1485.463 168.5634 790.8002 955.3586 1433.845 1933.432")  # fmt: skip
def _():
    return [free_disc(fl.mesh.rectangle(1.27, 0.254, 40, 8, "quad8"), n) for n in (1, 2)]


def annular_disc(cell, radii=(0.3, 0.4, 0.6, 0.8, 1.0), layers=1, **options):
    """The lowest frequency of harmonics 0 (without torsion), 1 and 2."""
    steps = np.arange(len(radii))
    mesh = fl.mesh.rectangle(steps[-1], 0.2, int(steps[-1]), layers, cell)
    mesh = mesh.mapped(lambda p: np.c_[np.interp(p[:, 0], steps, radii), p[:, 1]])
    for n in range(3):
        model = fl.Model(mesh, Axisymmetric(fl.Material(E=196e9, nu=0.3, rho=7800), n, **options))
        model.fix(r=0.3)
        if n == 0:
            model.fix("v")
        yield model.modes(1).hz


ANNULUS = "The disc's size and the mesh are reconstructed."


@case("Petyt, Table 5.6", "disc fixed at its bore, four 4-node rings", "348.7666 323.7480 359.8834",
      printed="349 342 360",
      note=ANNULUS + " The table's other five finite element values agree, so 342 may be 324 "
      "with two digits exchanged.")  # fmt: skip
def _():
    return annular_disc("quad4")


@case("Petyt, Table 5.6", "disc fixed at its bore, four 8-node rings", "305.1738 289.5730 340.8612",
      printed="305 290 341", note=ANNULUS)  # fmt: skip
def _():
    return annular_disc("quad8")


@case("Petyt, Problem 5.7", "the bored disc's analytical values, against a fine mesh",
      "298.6101 282.3515 334.8642", printed="312.2 276.3 322.5",
      note=ANNULUS + " 312.2 is above the upper bound of 305 in Table 5.6, so it cannot be exact "
      "for this body.")  # fmt: skip
def _():
    graded = fl.mesh.rectangle(1, 1, 40, 16).mapped(
        lambda p: np.c_[0.3 + 0.7 * p[:, 0] ** 2.5, 0.1 * (1 - np.cos(np.pi * p[:, 1]))]
    )
    mesh = fl.mesh.raise_order(graded)
    for n in range(3):
        model = fl.Model(mesh, Axisymmetric(fl.Material(E=196e9, nu=0.3, rho=7800), n))
        model.fix(r=0.3)
        yield model.modes(1).hz


@case("Petyt, Problem 5.7", "the bored disc's analytical values, against a Mindlin plate",
      "296.3393 279.7179 332.6465", printed="312.2 276.3 322.5",
      note=ANNULUS + " Thick plate theory, with kappa = pi² / 12, does not give them either.")  # fmt: skip
def _():
    quarter = fl.mesh.annulus(0.3, 1, 40, 40, "quad8", degrees=90)
    plate = fl.elements.RH(fl.Material(E=196e9, nu=0.3, rho=7800), 0.2, kappa=np.pi**2 / 12)
    hz = []
    for on_y in ["rx"], ["w", "ry"]:  # the even harmonics, then the odd ones
        model = fl.Model(quarter, plate)
        model.fix(group="inner")
        model.fix("ry", x=0)
        model.fix(*on_y, y=0)
        hz.append(model.modes(2).hz)
    return hz[0][0], hz[1][0], hz[0][1]


@case("Petyt, Problems 5.5 and 5.7", "that disc with the shear at the centre; in 28 ring triangles",
      "340.9392 315.4027 349.5036 369.3453 357.4874 409.4498")  # fmt: skip
def _():
    triangles = annular_disc("tri3", np.linspace(0.3, 1, 8), 2)
    return [*annular_disc("quad4", center_shear=True), *triangles]


def cylinder(cell, nr, nz, torsion=False):
    mesh = fl.mesh.rectangle(0.1, 0.5, nr, nz, cell).mapped(lambda p: p + [0.05, 0])
    model = fl.Model(mesh, Axisymmetric(fl.Material(E=207e9, nu=0.3, rho=7850)))
    model.fix(*"uw" if torsion else "v")
    model.fix("u", "v", z=0)
    model.fix("u", "v", z=0.5)
    return model.modes(2).hz if torsion else model.modes(5).hz[1:]


@case("Petyt, Problem 5.8", "thick cylinder with shear diaphragms, converged",
      "4985.066 8095.082 9538.579 9609.288", printed="4985 8095 9538 9609",
      note="The three dimensions are reconstructed by fitting. Torsional modes are left out.")  # fmt: skip
def _():
    return cylinder("quad8", 16, 80)


@case("Petyt, Problem 5.8", "that cylinder's torsional modes, 1 and 2 times sqrt(G / rho) / (2 L)",
      "3184.664 6369.329")  # fmt: skip
def _():
    return cylinder("quad8", 1, 80, torsion=True)


@case("Petyt, Problem 5.8", "that cylinder in 5 quad8, 20 quad4 and 40 tri3 rings",
      "4986.618 8127.211 9598.181 9758.371 5014.318 8278.056 9609.740 10233.78 "
      "5018.064 8573.729 9688.923 10926.94")  # fmt: skip
def _():
    return cylinder("quad8", 1, 5), cylinder("quad4", 2, 10), cylinder("tri3", 2, 10)


def cube(cell="hex8", mesh=None, **options):
    """Sway, torsion, longitudinal and second sway, from a quarter with each pair of symmetries."""
    mesh = mesh or fl.mesh.box(0.127, 0.127, 0.254, 1, 1, 2, cell)
    hz = []
    for on_x, on_y in ("vw", "v"), ("vw", "uw"), ("u", "v"):
        model = fl.Model(mesh, Solid(fl.Material(E=68.95e9, nu=0.3, rho=2560), **options))
        model.fix(z=0)
        model.fix(*on_x, x=0)
        model.fix(*on_y, y=0)
        hz.append(model.modes(2).hz)
    return hz[0][0], hz[1][0], hz[2][0], hz[0][1]


CUBE = "The side, 0.254 m, is reconstructed."


@case("Petyt, Table 5.4", "cube on a fixed base, a quarter in two 8-node bricks",
      "2399.224 3249.784 5511.314 6829.923", printed="2399 3250 5511 6830", note=CUBE)  # fmt: skip
def _():
    return cube()


@case("Petyt, Table 5.7", "the cube with extra functions", "2315.654 3249.784 5468.424 6629.896",
      printed="2316 3250 5468 6630", note=CUBE)  # fmt: skip
def _():
    return cube(incompatible="uncorrected")


@case("Petyt, sections 5.8 and 5.13",
      "that cube with all shears at the centre; with each on its own centre line; in 20-node bricks",
      "2341.784 2814.395 5494.271 6656.492 2344.184 3249.784 5494.336 6671.046 "
      "2230.079 3024.129 5240.734 5895.305")  # fmt: skip
def _():
    return cube(center_shear=True), cube(center_shear="directional"), cube("hex20")


@case("Petyt, Tables 5.4 and 5.7", "the cube's exact column, against a fine mesh",
      "2170.800 2952.230 5188.696 5746.039", printed="2212 3020 5239 5915",
      note=CUBE + " The printed values are 1 to 3 % above these upper bounds.")  # fmt: skip
def _():
    unit = fl.mesh.box(1, 1, 1, 5, 5, 10)
    graded = unit.mapped(lambda p: 0.127 * np.c_[1 - (1 - p[:, :2]) ** 2, 2 * p[:, 2] ** 2.5])
    return cube(mesh=fl.mesh.raise_order(graded))


def cantilever(cell, counts, x=0.1524, clamped=False, **options):
    mesh = fl.mesh.box(0.3048, 0.6096, 3.6576, *counts, cell)
    model = fl.Model(mesh, Solid(fl.Material(E=2.068e11, nu=0.3, rho=8058), **options))
    model.fix(*"uvw" if clamped else "w", z=0)
    model.fix("v", y=0.3048, z=0)
    model.fix("u", x=x, z=0)
    return *model.modes(3).hz, model.K.shape[0]


BEAM = (
    "The beam's size and the meshes are reconstructed. Both counts of degrees of freedom match, and "
    "the frequencies agree to 0.3 %."
)


@case("Petyt, Table 5.8", "cantilever in 216 8-node bricks, and its number of DOFs",
      "22.01245 38.24943 135.2303 1053", printed="22.0 38.3 135.3 1053", note=BEAM)  # fmt: skip
def _():
    return cantilever("hex8", (3, 6, 12), x=0)


@case("Petyt, Table 5.8", "cantilever in 36 20-node bricks, and its number of DOFs",
      "18.62331 36.45379 113.9959 786", printed="18.6 36.5 114.3 786", note=BEAM)  # fmt: skip
def _():
    return cantilever("hex20", (2, 3, 6))


@case("Petyt, Table 5.8", "the cantilever's exact column, by slender beam theory",
      "18.64509 37.29018 116.8468", printed="18.6 37.3 116.8",
      note="The beam's size is reconstructed.")  # fmt: skip
def _():
    steel, ends = fl.Material(E=2.068e11, rho=8058), ("clamped", "free")
    x, y = (
        fl.exact.beam(steel, fl.Section.rectangle(1, d), 3.6576, ends, 2).hz
        for d in (0.3048, 0.6096)
    )
    return x[0], y[0], x[1]


@case("Petyt, section 5.13",
      "that cantilever with extra functions; in 20-node bricks with a clamped root; refined",
      "18.62555 36.50193 115.3802 18.88138 37.00019 115.4526 18.57662 36.40986 112.7502")  # fmt: skip
def _():
    yield cantilever("hex8", (3, 6, 12), x=0, incompatible=True)[:3]
    yield cantilever("hex20", (2, 3, 6), clamped=True)[:3]
    yield cantilever("hex20", (2, 4, 24))[:3]


ANVIL_STEEL = Solid(fl.Material(E=2.07e11, nu=0.3, rho=7860))
ANVIL = "The anvil is reconstructed as a block, with two sizes fitted to the printed FEM column."


@case("Petyt, Table 5.9", "free anvil in four 20-node bricks",
      "1899.359 2820.595 3508.922 4369.104 4369.104 4406.442", printed="1900 2820 3510 4370 - -",
      note=ANVIL + " In this block the fourth mode is a flexural pair; in-plane shear comes next.",
      )  # fmt: skip
def _():
    mesh = fl.mesh.box(0.4572, 0.4572, 0.1484, 2, 2, 1, "hex20")
    return fl.Model(mesh, ANVIL_STEEL).modes(12).hz[6:]


@case("Petyt, Table 5.9", "the anvil's measured frequencies, against a fine mesh",
      "1824.263 2672.275 3222.409 3989.119", printed="1820 2670 3180 4000",
      note=ANVIL + " The measurements were not used in the fit.")  # fmt: skip
def _():
    mesh = fl.mesh.box(0.2286, 0.2286, 0.0742, 6, 6, 3, "hex20")  # an eighth
    for on_x, on_y, wanted in ("vw", "uw", [0]), ("u", "v", [1, 2]), ("vw", "v", [1]):
        model = fl.Model(mesh, ANVIL_STEEL)
        model.fix("u", "v", z=0)
        model.fix(*on_x, x=0)
        model.fix(*on_y, y=0)
        yield model.modes(wanted[-1] + 1).hz[wanted]


@case(
    "Petyt, Table 5.9", "the anvil's in-plane shear mode on that fine mesh", "4345.294", note=ANVIL
)
def _():
    model = fl.Model(fl.mesh.box(0.2286, 0.2286, 0.0742, 6, 6, 3, "hex20"), ANVIL_STEEL)
    model.fix("w", z=0)
    model.fix("v", "w", x=0)
    model.fix("u", "w", y=0)
    return model.modes(2).hz[1:]  # after the rigid turn about z


@case("Petyt, section 5.13",
      "20-node brick of side 2: a corner's mass by 3 x 3 x 3 points and by 14, and the two ranks",
      "0.207407 0.234435 60 42",
      note="The text says that the 14-point rule gives this mass matrix exactly. It gives a "
      "singular one.")  # fmt: skip
def _():
    unit = fl.Material(E=1, nu=0, rho=1)
    rules = None, fl.quadrature.fourteen_point()
    masses = [Solid(unit, mass_gauss=rule).mass(CELLS["hex20"].nodes) for rule in rules]
    return [m[0, 0] for m in masses], [np.linalg.matrix_rank(m) for m in masses]
