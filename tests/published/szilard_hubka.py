"""Szilard and Hubka, "Static and Dynamic Analysis of Plates of Arbitrary Shape and Boundary Condition".

Frequencies are omega L^2 sqrt(rho h / D) / pi^2, with nu = 0.3, unless a case says otherwise.
"""

import warnings
from functools import partial

import numpy as np
from research import SHEET, Omega, circle, square, strips

import femlite as fl
from femlite.elements import MidEdge
from femlite.elements.research import szilard_hubka as paper

from . import case

PAPER = "Szilard and Hubka"
ORDER = "deflection, Rx, Ry, M1y, M2x, M3y, T"
T_SLIP = (
    "The paper's own forces and moments balance only with T of about 0.0875, and its "
    "finite differences give 0.088. The others agree to 0.000002."
)
REBUILT = (
    "The element is reconstructed from the description, since its printed table was not to hand."
)

case(f"{PAPER}, Table 1", f"73 terms: {ORDER}",
     "0.007230 0.249031 0.004118 0.070472 0.061107 0.006606 0.088036",
     printed="0.00723 0.249032 0.004117 0.070471 0.061107 0.006606 0.092353",
     note=T_SLIP, cause="misprint")(partial(paper.series, 73))  # fmt: skip
case(f"{PAPER}, Table 1", f"74 terms: {ORDER}",
     "0.007230 0.246866 0.004118 0.070463 0.061107 0.006606 0.086958",
     printed="0.00723 0.246867 0.004116 0.070464 0.061107 0.006606 0.092344",
     note=T_SLIP, cause="misprint")(partial(paper.series, 74))  # fmt: skip


@case(f"{PAPER}, Table 1", "the limit of the series, as the mean of 800 and 801 terms",
      "0.00723055 0.24794584 0.00410819 0.07046743 0.06110659 0.00660557 0.08749052")  # fmt: skip
def _():
    return np.mean([paper.series(800), paper.series(801)], axis=0)


case(f"{PAPER}, Table 1", f"finite differences: {ORDER}",
     "0.00794032 0.24713222 0.00573556 0.06955436 0.06084948 0.00747419 0.08791961",
     printed="0.00794 0.248 0.004 0.068 0.061 0.007 0.088",
     note="The step, a / 10, is inferred from the deflection. The paper does not say how it summed "
     "the reactions, which agree to 0.002.")(paper.finite_differences)  # fmt: skip


@case(f"{PAPER}, eqs. 12 and 39", "deflections by steps a / 8 and a / 12, and by Galerkin's method "
      "with 1, 5 and 40 terms each way",
      "0.00826509 0.00774992 0.00556799 0.00708514 0.00722785")  # fmt: skip
def _():
    return [paper.finite_differences(n).deflection for n in (8, 12)] + [
        paper.galerkin(n) for n in (1, 5, 40)
    ]


@case(f"{PAPER}, Fig. 10", "the forces for the three unit motions of one node",
      "62.969750 0 8.759642 -31.123708 7.663353 11.072552 -0.722333 0 0.941296 -31.123708 "
      "-7.663353 11.072552 0 4.945016 0 -7.276353 1.162452 2.775841 0 0.006433 0 7.276353 1.162452 "
      "-2.775841 11.233607 0 4.041042 -5.190734 1.149222 0.825998 -0.852138 0 0.349835 -5.190734 "
      "-1.149222 0.825998", note=REBUILT)  # fmt: skip
def _():
    return paper.stiffness().T[:3]


@case(f"{PAPER}, Fig. 10", "the stiffness of the bending rotation for steps a / 20, a / 40 and a / 80; "
      "the matrix's lowest eigenvalue", "2.819170 2.154174 1.741175 -0.613099", note=REBUILT)  # fmt: skip
def _():
    lowest = np.linalg.eigvals(paper.stiffness()).real.min()
    return [paper.unit_motion("wy", n).forces[2] for n in (20, 40, 80)] + [lowest]


def diverging(variant):
    k, R = paper.stiffness(), paper.rigid_motions()
    P, is_w = np.eye(12) - R @ np.linalg.pinv(R), np.arange(12) % 3 == 0
    mixed = np.where(is_w[:, None] & ~is_w, k, np.where(is_w & ~is_w[:, None], k.T, (k + k.T) / 2))
    k = [k, (k + k.T) / 2, mixed, P @ (k + k.T) / 2 @ P][variant]
    roots = np.array([paper.supported_square(k, n)[0].real for n in (2, 3, 4, 5, 8, 16)])
    return np.sign(roots) * np.sqrt(abs(roots))


for variant, (what, row) in enumerate({
    "as it is": "-2.413328 -3.559807 -4.811035 -6.063645 -9.799737 -19.701079",
    "made symmetric": "-2.682185 -4.004113 -5.418051 -6.830195 -11.039095 -22.191793",
    "made symmetric from its rotation columns": "1.705706 2.906468 3.960525 4.990969 8.047385 16.149090",
    "with rigid motions projected out": "0.203368 0.723165 0.803370 0.834530 0.865001 0.878594",
}.items()):  # fmt: skip
    case(f"{PAPER}, section V", f"simply supported square (exact 2), the reconstruction {what}, n = 2, "
         "3, 4, 5, 8, 16; a minus sign marks an imaginary root", row,
         note=f"{REBUILT} The paper's 13.3 cps at n = 4, which is 2.05 here, is not reproduced.",
    )(partial(diverging, variant))  # fmt: skip


@case(f"{PAPER}, eqs. 46 and 47", "the example plate: three deflections in inches, and its Hz",
      "0.122532 0.268415 0.285047 12.977010", printed="0.122531 0.268414 0.285046 13.0",
      note="The plate is inferred: 120 in square, 1 in thick, D = 2.747e6 lb in, 0.3 lb/in^3.")  # fmt: skip
def _():
    steel = fl.Material(E=2.747e6 * 12 * (1 - 0.3**2), nu=0.3, rho=0.3 / 386.4)
    mesh = fl.mesh.rectangle(120, 120, 24, 4)
    model = fl.Model(mesh, fl.elements.HermitePlate(steel, 1.0))
    model.support("simple")
    u = model.static(model.pressure(1.0))
    return [model.value(u, "w", x=x, y=60) for x in (15, 40, 45)] + [model.modes(1).hz]


def ours(n):
    model = square(MidEdge, n, "simple")
    w = model.value(model.static(model.pressure(1.0)), "w", x=0.5 - 0.5 / n, y=0.5)
    i, j = np.meshgrid(*[np.arange(1, 400, 2)] * 2)
    waves = np.sin(i * np.pi * (0.5 - 0.5 / n)) * np.sin(j * np.pi / 2)
    navier = 16 / np.pi**6 * np.sum(waves / (i * j * (i**2 + j**2) ** 2))
    return [
        Omega(model, 2),
        w / navier,
        Omega(square(MidEdge, n, "clamped")),
        Omega(square(MidEdge, n)),
    ]


for n, row in {
    4: "1.994501 5.139685 0.981935 3.765445 1.337636",
    8: "1.998785 5.027285 0.996054 3.684306 1.354752",
    32: "1.999927 5.001201 0.999748 3.648496 1.362939",
}.items():
    case(f"{PAPER}, section V", f"femlite's MidEdge on the same DOFs, n = {n}: supported (exact 2, 5), "
         "deflection over Navier's, clamped (3.6461), free (1.3646)", row)(partial(ours, n))  # fmt: skip


@case(f"{PAPER}, eqs. 41-43", "MidEdge, n = 31, supported, with a central spring (true 2.756757), edge "
      "springs (2.887871), a rib (3.324255), a taper (2.959391) and orthotropy (2.828427)",
      "2.758607 2.888450 3.324427 2.959187 2.828091")  # fmt: skip
def _():
    n = 31
    spring, edges, ribbed = (square(MidEdge, n, "simple") for _ in range(3))
    spring.add_spring(25.0, "w", where=lambda p: np.linalg.norm(p - 0.5, axis=1) < 0.6 / n)
    for axis, name in enumerate(("ry", "rx")):
        p = edges.nodes
        on = np.isin(p[:, axis], (0, 1)) & np.isclose(p[:, 1 - axis] * n % 1, 0.5)
        edges.add_spring(10 / n, name, nodes=np.flatnonzero(on))
    rib = fl.mesh.line(1.0, n).mapped(lambda p: np.c_[p, 0 * p + 0.5])
    bar = fl.Material(E=5.0, nu=0.3, rho=0.0), fl.Section(A=1.0, Iy=1.0, Iz=1.0, J=1e-12)
    nodes = ribbed.add(rib, fl.elements.Stiffener(*bar))
    ribbed.add_mass(0.1 / n, "w", nodes=nodes)
    thickness = np.tile(1 + (np.arange(n) + 0.5) / n, n)
    grained = fl.Orthotropic(E1=45.0, E2=11.25, nu12=0.5, G12=6.0, rho=1.0)
    others = [square(e, n, "simple") for e in (MidEdge(SHEET, thickness), MidEdge(grained, 1.0))]
    return map(Omega, [spring, edges, ribbed, *others])


@case(f"{PAPER}, section III", "a disc as a mosaic of 16, 32 and 64 across, omega R^2 sqrt(rho h / D): "
      "clamped (true 10.2158), then simply supported and with w alone held (true 4.9351)",
      "10.349407 10.348642 10.318948 8.872385 9.480711 9.758632 6.786179 7.419278 8.514616")  # fmt: skip
def _():
    for kind in ("clamped", "simple", "soft"):
        for n in (16, 32, 64):
            model = fl.Model(fl.mesh.mosaic(circle(1440), 2 / n, cell="quad8"), MidEdge(SHEET, 1.0))
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                model.support(kind)
            yield model.modes(1).omega


@case(f"{PAPER}, eqs. 9 and 10", "one mass under a triangular pulse, by 200 sines, at four times "
      "(exact 1.1232, 0.9421, -0.8813, -1.0429)", "1.10963 0.95048 -0.88969 -1.03449")  # fmt: skip
def _():
    model = fl.Model()
    model.add_node(0.0)
    model.add_spring(1.0, "u")
    model.add_mass(1 / (2 * np.pi) ** 2)
    found = fl.dynamic_stiffness.pulse_response(
        model, [1.0], lambda t: np.maximum(1 - t / 0.8, 0), 2.25
    )
    return found([0.3, 0.6, 1.1, 1.9])


@case(f"{PAPER}, eq. 42", "a supported orthotropic square, exactly, and as an isotropic plate of "
      "rigidity D12 + 2 D66", "2.828427 2.449490",
      note="Eq. 42 is partly illegible in our copy, and is read as Huber's rigidity.")  # fmt: skip
def _():
    grained = fl.Orthotropic(E1=45.0, E2=11.25, nu12=0.5, G12=6.0, rho=1.0)
    H = 0.5 + 2 * 0.5  # this material has Dx = 4, Dy = 1 and D12 = D66 = 0.5
    for material in (grained, fl.Material(E=H * SHEET.E, nu=0.3, rho=1.0)):
        yield fl.dynamic_stiffness.plate_modes(strips("SS", material=material), 1).omega / np.pi**2


@case(f"{PAPER}, Fig. 10", "the limit of the stiffness for a translation, from the series", "69.151",
      note=REBUILT)  # fmt: skip
def _():
    return [1 / (2 * paper.series(800).deflection)]
