"""Petyt, chapter 6: the frequencies behind its tables of errors, finer meshes, and other choices."""

import numpy as np
from plating import plate, quarter, renumbered, unit, wedge

import femlite as fl
from femlite import elements as el

from . import case
from .petyt_06_plates import (
    AXES,
    MESH,
    NARROW,
    SQUARE,
    THICK,
    clamped,
    five,
    nrcc,
    oblong,
    percent,
    two,
    um6,
)

# fmt: off

CUTS = "SS", "SA", "AS", "AA"


def navier(a):
    return fl.exact.plate(*unit(), a, 1, "SSSS", 5).omega


@case("Petyt, chapter 6", "Navier's Omega of five modes: a square, then sides of 40 to 27 and 1.48 to 1",
      """19.73921 49.34802 78.95684 98.69604 128.3049 14.36644 27.85696 43.97526 50.34115 57.46577
      14.37545 27.89299 43.98426 50.42222 57.50180""")
def _():
    return fl.exact.plate(*unit(), 1, 1, "SSSS", 7).omega[[0, 1, 3, 4, 6]], navier(40 / 27), navier(1.48)


@case("Petyt, Example 6.6", "Navier's Hz of modes (1,1), (1,2) and (2,2)", "25.69210 64.23026 102.7684")
def _():
    return fl.exact.plate(fl.Material(E=210e9, nu=0.3, rho=7800), 0.03, 2.4, 2.4, "SSSS", 4).hz[[0, 1, 3]]


@case("Petyt, section 6.2", "WB is not symmetric: the square's lowest Omega from a quarter in 2",
      "19.50825")
def _():
    return quarter(el.WB(*unit()), 2).modes(1).omega


@case("Petyt, Table 6.3", "as Omega: CR, quarter in 3 and 4",
      "19.73973 49.37401 78.99031 99.01506 128.5687 19.73937 49.35631 78.96737 98.79960 128.3894")
def _():
    return [five(el.CR(*unit()), n) for n in (3, 4)]


@case("Petyt, Table 6.9", "as Omega: HCT then LCCT-12, quarter in 2, 3, 4",
      """20.29922 114.0181 19.98328 104.5702 19.87555 101.7752
      19.77810 100.3723 19.75092 99.23607 19.74386 98.90581""", note=MESH)
def _():
    return two(el.HCT, (2, 3, 4)), two(el.LCCT12, (2, 3, 4))


@case("Petyt, Table 6.10", "as Omega: CQ, Q19 and DP, quarter in 2 and 4",
      """19.74431 99.95815 19.73953 98.79244 20.04980 102.5499 19.81490 99.47005
      20.25024 103.8088 19.86653 99.90208""")
def _():
    return [two(kind, (2, 4)) for kind in (el.CQ, el.Q19, el.DP)]


@case("Petyt, Table 6.12", "as Omega: DKT then DKQ2, quarter in 2 and 4",
      "18.56413 82.87089 19.42171 95.49424 19.51666 104.2074 19.67542 98.65297", note=MESH)
def _():
    return two(el.DKT, (2, 4), mass="lumped"), two(el.DKQ2, (2, 4))


@case("Petyt, Tables 6.9 and 6.12", "with the other diagonal: error of mode (1,1) by HCT and DKT, in 2",
      "2.10 1.51")
def _():
    mesh = fl.mesh.rectangle(0.5, 0.5, 2, 2, "tri3").mapped(lambda p: p * [-1, 1] + [0.5, 0])
    for kind, mass in ((el.HCT, "consistent"), (el.DKT, "lumped")):
        yield percent(quarter(kind(*unit()), 2, mesh=mesh, mass=mass).modes(1).omega, SQUARE[0])


@case("Petyt, Table 6.14", "as Omega: NRCC, quarter in 1, 2 and 3",
      """19.74413 50.21479 80.88223 100.4151 100.7577 142.7985
      19.73929 49.35963 78.98527 98.85373 98.94841 128.6594
      19.73922 49.34908 78.95901 98.70989 98.71830 128.3363""", note=MESH)
def _():
    return [nrcc(n) for n in (1, 2, 3)]


@case("Petyt, Table 6.5", "span 10 h, by three-dimensional elasticity: omega h sqrt(rho / G)",
      "0.0931499 0.2225993 0.3420729 0.4171365 0.5239112 0.6889293",
      note="Mode (m, n) has the frequency of a wave in plane strain, of wavenumber "
      "pi sqrt(m^2 + n^2). A quarter of its length is meshed twice, and the results extrapolated.")
def _():
    def wave(length, n):
        mesh = fl.mesh.rectangle(length, THICK[1] / 2, 3 * n, n, "quad9")
        model = fl.Model(mesh, el.Membrane(THICK[0], 1.0, plane_strain=True))
        model.fix("v", x=0)
        model.fix("u", x=length)
        model.fix("u", y=0)  # the middle surface
        return model.modes(1).omega / 100

    for length in 0.5 / np.sqrt([2, 5, 8, 10, 13, 18]):
        yield (16 * wave(length, 8) - wave(length, 4)) / 15


@case("Petyt, Tables 6.6(a) and 6.8", "as Omega: T in 5; T in 2, 3, 4; HCT in 2, 3, 4",
      """13.82390 27.23663 42.52110 48.11582 56.46808
      13.14627 45.31818 13.48479 46.93702 13.69182 47.59545
      15.04474 58.52470 14.65455 53.74409 14.52864 52.19548""", note=AXES)
def _():
    yield np.sort(np.hstack([oblong(5, cuts, 2) for cuts in CUTS]))[:5]
    yield [oblong(n, "SS", 2) for n in (2, 3, 4)]
    yield two(el.HCT, (2, 3, 4), a=1.48)


@case("Petyt, Table 6.6(a)",
      "T's error in mode (1,1): in 5, 10, 20; then in 5 with its nodes in the worst order",
      "-3.78 -1.88 -0.93 -24.6", note=AXES)
def _():
    found = [oblong(n, "SS", 1) for n in (5, 10, 20)] + [oblong(5, "SS", 1, (1, 0, 2))]
    return percent(found, navier(40 / 27)[0])


@case("Petyt, Table 6.6(b)", "T with its x along a leg of each triangle: errors of four modes",
      "-15.42 -12.03 -8.97 6.30", printed="-15.22 -12.35 -9.15 6.05",
      note="The plate and the axes are reconstructed. The nearest choice has x along the long leg "
      "below each diagonal, and along the short leg above it.")
def _():
    mesh = fl.mesh.rectangle(20 / 27, 0.5, 5, 5, "tri3")
    cells = renumbered(mesh, (0, 1, 2)).cells["tri3"]  # the sharp, blunt and right angles
    below = mesh.nodes[cells[:, 2], 1] < mesh.nodes[cells[:, 1], 1]
    mesh = fl.Mesh(mesh.nodes, {"tri3": np.where(below[:, None], cells[:, [0, 2, 1]], cells[:, ::-1])})
    element = el.T(*unit(nu=0.33))
    ss, sa, aa = (quarter(element, 5, cuts, 40 / 27, mesh=mesh).modes(2).omega for cuts in ("SS", "SA", "AA"))
    return percent([ss[0], sa[0], ss[1], aa[0]], navier(40 / 27)[[0, 2, 3, 4]])


@case("Petyt, Table 6.15", "as Omega: UM6, quarter in 1, 2 and 3",
      """14.37742 28.02575 44.25151 51.31104 61.49065 14.37548 27.89414 43.98540 50.43408 57.50969
      14.37545 27.89312 43.98436 50.42357 57.50238""")
def _():
    return [um6(n) for n in (1, 2, 3)]


@case("Petyt, Table 6.13",
      "a cantilever of 2 to 1: Omega by CR in 32 x 16; then BCIZ1's mode 2 in 4 x 2, all diagonals alike",
      "3.439331 14.80220 21.43400 48.17883 60.15033 92.52187 93.10293 118.4501 126.9324 14.93")
def _():
    for kind, n, modes in ((el.CR, 16, slice(9)), (el.BCIZ, 2, 1)):
        model = plate(kind(*unit()), 2 * n, n, b=0.5, support=None)
        model.support("clamped", x=0)
        yield model.modes(9).omega[modes]


@case("Petyt, Table 6.7", "as Hz: T in 5 and 10",
      """36.55001 159.5003 264.4996 418.6394 625.4934 884.3816
      36.37683 155.5556 245.4726 385.7976 587.9986 749.5661""")
def _():
    meshes = (renumbered(wedge(n, 0.254, 0.1524), [1, 0, 2]) for n in (5, 10))
    return [clamped(fl.Model(mesh, el.T(*NARROW))) for mesh in meshes]


@case("Petyt, Table 6.16", "a triangular cantilever of 1 to 1, converged: Hz by NRCC in 16",
      "36.50224 138.9208 193.4139 332.5343 452.5821 588.1095",
      note="The size is reconstructed. The measured values are 34.5, 136, 190, 325, 441 and 578 Hz.")
def _():
    element = el.NRCC(fl.Material(E=206.7e9, nu=0.3, rho=7890), 1.55e-3)
    return clamped(fl.Model(wedge(16, 0.254, 0.254), element))
