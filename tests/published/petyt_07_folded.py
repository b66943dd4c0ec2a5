"""Petyt, chapter 7: stiffened and folded plates, in Hz."""

from itertools import product

import numpy as np
from plating import STEEL, angle, facet, renumbered, unfolded_box

import femlite as fl
from femlite.elements import ACM, CR, Shell, T

from . import case

# fmt: off

EIGHTH = 0.1219, 0.1524, 0.1829


@case("Petyt, Table 7.1", "a closed box, unfolded: symmetric modes by CR in 2, CR in 8 and ACM in 2",
      "179.6938 272.9088 334.0687 179.3464 272.4040 333.3035 172.4844 259.8746 316.8238",
      printed="179.7 272.9 334.0 179 272 333 - - -",
      note="The print agrees to 0.02 % once constraint (8) has a minus sign. Its second three values "
      "are analytical.")
def _():
    pairs = (CR, 2), (CR, 8), (ACM, 2)
    return [unfolded_box(kind(STEEL, 3.175e-3), n, *EIGHTH).modes(3).hz for kind, n in pairs]


@case("Petyt, section 7.3", "that box by CR in 2, with the plus sign printed in constraint (8)",
      "181.5655 273.0456 330.4453")
def _():
    (a, b, c), model = EIGHTH, unfolded_box(CR(STEEL, 3.175e-3), 2, *EIGHTH, joined=False)
    model.support("simple", x=a)
    model.support("simple", y=b)
    model.fix("wxy", x=a, y=b)
    one = [model.node(x=a + s, y=b) for s in (c / 2, c)]
    other = [model.node(x=a, y=b + s) for s in (c / 2, c)]
    model.constrain((1, "rx", one), (-1, "ry", other))
    model.constrain((1, "wxy", one[0]), (-1, "wxy", other[0]))
    return model.modes(3).hz


@case("Petyt, Table 7.2", "a cantilever tube: a quarter in 40 x 1, then 160 x 4, facets a wall",
      "2.960946 17.86731 47.06218 84.02205 2.917986 17.58384 46.23134 82.42692",
      printed="2.961 17.868 47.077 84.106 - - - -", note="The print agrees to 0.1 %.")
def _():
    for nx, ny in ((40, 1), (160, 4)):
        mesh = angle(nx, ny).mapped(lambda p: p * [100, 5, -5] + [0, 0, 0.5])
        model = fl.Model(mesh, facet(STEEL, 0.05))
        model.support("clamped", x=0)
        model.support("symmetry", z=0)
        model.support("antisymmetry", y=0)
        yield model.modes(4).hz


@case("Petyt, Table 7.2", "the analytical column: the tube as a Timoshenko beam",
      "2.911206 17.56029 46.53811 85.06177", printed="2.912 17.565 46.558 85.081",
      note="Reconstructed: a thin wall, and kappa = 20 (1 + nu) / (48 + 39 nu). The print agrees "
      "to 0.05 %.")
def _():
    section = fl.Section(A=0.2, Iz=0.2 / 6, kappa=20 * 1.3 / (48 + 39 * 0.3))
    return fl.exact.timoshenko(STEEL, section, 20, ("clamped", "free"), 4).hz


def panel(n, order=None):
    """In quadrilaterals, or in triangles whose corners are listed in the given order."""
    given = fl.Material(E=68.95e9, nu=0.33, rho=2657), 0.33e-3
    flat, element = fl.mesh.rectangle(0.0762, 0.1016, n, n, "tri3" if order else "quad4"), facet(*given)
    if order:
        flat, element = renumbered(flat, order), Shell(*given, bending=T, drilling=1e-9)
    mesh = flat.mapped(lambda p: np.c_[p[:, 0], 0.762 * np.sin(t := p[:, 1] / 0.762), 0.762 * np.cos(t)])
    model = fl.Model(mesh, element)
    model.support("clamped")
    return model.modes(4).hz


@case("Petyt, Table 7.3", "a clamped cylindrical panel in 8 and 16 facets a side",
      "858.4318 946.5797 1267.797 1335.058 866.0425 954.2472 1280.905 1355.388")
def _():
    return panel(8), panel(16)


@case("Petyt, Table 7.3", "a clamped cylindrical panel: the analytical column, by extrapolation",
      "869.240 957.455 1286.93 1363.36", printed="870 958 1288 1364",
      note="The print agrees to 0.1 %. Its finite element column needs a mesh that is only in a "
      "figure, and is not reproduced.")
def _():
    return (4 * panel(48) - panel(24)) / 3


@case("Petyt, Table 7.3", "its lowest mode by T, x along the hypotenuse: least and most, in 6 and 8",
      "803 840", note="The printed 830 Hz lies between them. Its mesh and axes are only in a figure.")
def _():
    found = [panel(n, order)[0] for n in (6, 8) for order in ([0, 1, 2], [1, 0, 2])]
    return min(found), max(found)


@case("Petyt, Problem 7.4",
      "a clamped plate with two ribs, in 12 and then 24: by section 7.2, by 7.1, and with e = 0",
      "956.6906 1237.719 1285.278 1313.340 966.7342 1271.372 1314.767 1365.086 "
      "790.9298 973.1127 1080.739 1326.001 961.2988 1241.002 1284.946 1335.024 "
      "972.2976 1277.115 1336.724 1369.445 792.3770 975.2534 1086.525 1348.058",
      note="The sizes are only in a figure. This plate, 203.2 mm square and 1.27 mm thick with ribs "
      "of 2.29 by 12.7 mm, is a substitute; the book's measured values are 859, 1044, 1292, 1223 Hz.")
def _():
    alloy, L, h, b, d = fl.Material(E=69e9, nu=0.33, rho=2600), 0.2032, 1.27e-3, 2.29e-3, 12.7e-3
    J = d * b**3 * (1 / 3 - 0.21 * b / d * (1 - b**4 / d**4 / 12))
    rib = fl.Section(A=b * d, Iz=b * d**3 / 12, Iy=d * b**3 / 12, J=J)
    ways = (facet(alloy, h), 6.985e-3), (ACM(alloy, h), 6.985e-3), (ACM(alloy, h), 0)
    for n, (element, e) in product((12, 24), ways):
        model = fl.Model(fl.mesh.rectangle(L, L, n, n), element)
        model.support("clamped")
        for y in (L / 3, 2 * L / 3):
            model.add_stiffener(alloy, rib, offset=e, y=y)
        yield model.modes(4).hz


@case("Petyt, Problem 7.6", "a cantilever angle in 8 x 4, then 32 x 16, facets a leaf",
      """210.0573 415.9204 764.4837 893.0693 1505.216 1544.147 1747.418 1816.506
      209.9492 416.3382 764.1646 894.6923 1480.514 1541.763 1746.375 1817.593""",
      printed="- - - - - - - - 211 418 768 899 1529 1553 1757 2306",
      note="The size is reconstructed. Six printed values agree to 0.8 %; the fifth and eighth are "
      "3 % and 27 % higher.")
def _():
    for n in (4, 16):
        model = fl.Model(angle(2 * n, n), facet(STEEL, 0.004))
        model.support("clamped", x=0)
        yield model.modes(8).hz
