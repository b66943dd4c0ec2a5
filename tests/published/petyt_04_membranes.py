"""Petyt, chapter 4: membranes, in Hz."""

from dataclasses import replace

import numpy as np

import femlite as fl
from femlite.elements import Membrane

from . import case

WALL = (
    "The wall's size (15.24 m by 60.96 m) and the mesh are reconstructed. A density of 568.2 "
    "kg/m³ is inferred: with the printed 568.7, every frequency in Tables 4.1-4.4 is 0.044 % low."
)
MATERIAL = fl.Material(E=34.474e9, nu=0.11, rho=568.2)


def wall(cell, n, pattern="rising", shifted=False, mass="consistent", rho=568.2, **options):
    """Three flexural and two longitudinal modes, in ascending order."""
    mesh = fl.mesh.rectangle(
        15.24 * (1 + shifted / n), 60.96, n + shifted, 4 * n, cell, pattern=pattern
    )
    if shifted:  # without its first column, a chequerboard is the other chequerboard
        rows = mesh.cells[cell]
        mesh = fl.Mesh(mesh.nodes, {cell: rows[mesh.nodes[rows, 0].min(axis=1) > 0]})
    model = fl.Model(mesh, Membrane(replace(MATERIAL, rho=rho), 0.2286, **options), mass)
    model.fix(y=0)
    return model.modes(5).hz


@case("Petyt, Table 4.1", "shear wall, 32 linear triangles",
      "6.391896 32.01043 32.20709 74.84301 96.89998", printed="6.392 32.010 32.207 74.843 96.900",
      note=WALL + " The table lists the second and third frequencies the other way round.")  # fmt: skip
def _():
    return wall("tri3", 2, "alternating")


@case("Petyt, Table 4.2", "shear wall, 16 linear rectangles",
      "5.250067 27.99079 32.01621 67.51790 97.24992", printed="5.250 27.991 32.016 67.518 97.250",
      note=WALL)  # fmt: skip
def _():
    return wall("quad4", 2)


@case("Petyt, Example 4.1", "the first frequency of Table 4.2 with the printed density, 568.7 kg/m³",
      "5.247759", printed="5.250", note=WALL)  # fmt: skip
def _():
    return wall("quad4", 2, rho=568.7)[:1]


@case("Petyt, Table 4.3", "shear wall, 16 rectangles with extra functions",
      "4.984390 26.88203 32.01363 65.37603 97.23398", printed="4.984 26.882 32.014 65.376 97.234",
      note=WALL)  # fmt: skip
def _():
    return wall("quad4", 2, incompatible="uncorrected")


@case("Petyt, Table 4.4", "shear wall, four 8-node rectangles",
      "4.985989 26.32740 31.96353 62.64841 95.95527", printed="4.986 26.327 31.964 62.648 95.955",
      note=WALL)  # fmt: skip
def _():
    return wall("quad8", 1)


@case("Petyt, Problem 4.11", "shear wall, 16 rectangles with the shear taken at the centre",
      "4.991647 26.91284 32.01370 65.43619 97.23444")  # fmt: skip
def _():
    return wall("quad4", 2, center_shear=True)


@case("Petyt, Tables 4.1-4.4", "the wall's analytical column, against converged plane stress",
      "4.951751 25.58063 31.95584 59.34982 95.80552", printed="4.973 26.391 31.944 62.066 95.832",
      note="The printed values are a deep beam's, and the wall's size is reconstructed. The flexural "
      "ones lie above plane stress, so the tables understate the errors of the elements.",
      cause="traced")  # fmt: skip
def _():
    return wall("quad8", 32)


@case("Petyt, Tables 4.1-4.4", "the wall's analytical column, against a Timoshenko beam (kappa = 5/6)",
      "4.948220 25.49235 58.99634", printed="4.973 26.391 62.066",
      note="The size is reconstructed. No one shear factor gives all three printed values.",
      cause="unknown")  # fmt: skip
def _():
    section = fl.Section.rectangle(0.2286, 15.24)
    return fl.exact.timoshenko(MATERIAL, section, 60.96, ("clamped", "free"), 3).hz


@case("Petyt, Tables 4.1-4.4", "that Timoshenko beam with kappa = 1, and with kappa = 1.1",
      "4.972502 26.10254 61.13342 4.983644 26.39414 62.18651")  # fmt: skip
def _():
    for kappa in 1.0, 1.1:
        section = replace(fl.Section.rectangle(0.2286, 15.24), kappa=kappa)
        yield fl.exact.timoshenko(MATERIAL, section, 60.96, ("clamped", "free"), 3).hz


@case("Petyt, Table 4.2", "the wall's longitudinal modes, as a rod", "31.94407 95.83222",
      printed="31.994 95.832",
      note="Tables 4.1, 4.3 and 4.4 have 31.944. The height is reconstructed.", cause="misprint")  # fmt: skip
def _():
    return fl.exact.rod(MATERIAL, fl.Section(A=1), 60.96, ("fixed", "free"), 2).hz


@case("Petyt, Example 4.1", "the wall with parallel diagonals, and with the other chequerboard",
      "6.630311 31.95204 33.09125 76.20524 97.19455 6.443844 32.01277 32.26098 74.69161 96.87850",
      )  # fmt: skip
def _():
    return wall("tri3", 2), wall("tri3", 2, "alternating", shifted=True)


@case("Petyt, section 4.6", "the wall in eight 6-node triangles; in 8-node rectangles, 2 x 2 rule",
      "5.000762 26.78644 31.96571 64.40543 95.94528 4.981196 26.20277 31.96097 62.16310 95.93877",
      )  # fmt: skip
def _():
    return wall("tri6", 1), wall("quad8", 1, gauss=2)


@case("Petyt, Example 4.2", "the wall with lumped mass; with one Gauss point (one mode is spurious)",
      "5.192652 26.37547 31.91223 60.33341 94.43327 4.340816 12.45800 24.03463 31.99750 57.68880",
      )  # fmt: skip
def _():
    return wall("quad4", 2, mass="lumped"), wall("quad4", 2, gauss=1)


def dam(mesh, mass="consistent"):
    earth = fl.Material(E=5.605e8, nu=0.45, rho=2082)
    model = fl.Model(mesh, Membrane(earth, 1.0, plane_strain=True), mass)
    model.fix(y=0)
    return model.modes(4).hz


DAM = [(-137.16, 0), (137.16, 0), (0, 91.44)]


def upright_diagonals(n=10):
    """Lines parallel to the faces leave rhombi, each cut from top to bottom, and n triangles."""
    square = fl.mesh.rectangle(1, 1, n, n, "tri3")
    s, cells = square.nodes.sum(axis=1), square.cells["tri3"]
    base = fl.mesh.rectangle(1, 1, n, n, "tri3", pattern="falling").cells["tri3"]
    rhombi = np.repeat(s[cells].reshape(-1, 6).max(axis=1) < 1.01, 2)
    rows = np.vstack([cells[rhombi], base[np.isclose(s[base].sum(axis=1), 3 - 1 / n)]])
    return fl.Mesh(DAM[2] + square.nodes @ np.subtract(DAM[:2], DAM[2]), {"tri3": rows})


@case("Petyt, Problem 4.12", "earth dam in plane strain, 100 triangles, lumped mass",
      "1.227356 1.992357 2.322578 3.072321", printed="1.227 1.993 2.324 3.073",
      note="The dam's size, the mesh and the use of lumped mass are reconstructed. They agree with "
      "the print to 0.07 %.")  # fmt: skip
def _():
    return dam(upright_diagonals(), "lumped")


@case("Petyt, Problem 4.12", "the dam with consistent mass; with level diagonals, lumped; converged",
      "1.241986 2.039804 2.459482 3.239915 1.233810 2.085599 2.492733 3.057625 "
      "1.235985 1.987169 2.295676 2.918486")  # fmt: skip
def _():
    level = dam(fl.mesh.triangle(DAM, 10), "lumped")
    return dam(upright_diagonals()), level, dam(fl.mesh.raise_order(upright_diagonals(40)))
