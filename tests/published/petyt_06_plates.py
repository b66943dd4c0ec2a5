"""Petyt, chapter 6: plates. Omega is omega L^2 sqrt(rho h / D), and an error is in per cent."""

from itertools import product

import numpy as np
from plating import gridded, mixed, plate, quarter, renumbered, unit, wedge

import femlite as fl
from femlite import elements as el

from . import case

# fmt: off

MESH = "The mesh is reconstructed: every diagonal points from the plate's corner to its centre."
SQUARE = np.pi**2 * np.array([2, 5, 8, 10, 13])


def five(element, n):
    """Modes (1,1), (1,2), (2,2), (1,3) and (2,3) of a simply supported square."""
    ss, sa, aa = (quarter(element, n, cuts).modes(2).omega for cuts in ("SS", "SA", "AA"))
    return np.array([ss[0], sa[0], aa[0], ss[1], sa[1]])


def percent(values, exact):
    return 100 * (np.asarray(values) / exact - 1)


def two(kind, sizes, **options):
    return [quarter(kind(*unit()), n, **options).modes(2).omega for n in sizes]


@case("Petyt, Example 6.1", "ACM, simply supported square: Omega of five modes, quarter in 2 to 5",
      """19.14983 47.40472 72.08508 96.21815 116.5042 19.46056 48.32714 75.10425 96.86816 120.6600
      19.57898 48.73827 76.59932 97.48529 123.3733 19.63560 48.94667 77.38665 97.86167 124.9357""")
def _():
    return [five(el.ACM(*unit()), n) for n in (2, 3, 4, 5)]


@case("Petyt, Table 6.3", "CR, simply supported square: errors of five modes, quarter in 2 to 5",
      "0.013 0.260 0.216 1.510 0.986 0.003 0.053 0.042 0.323 0.206 "
      "0.001 0.017 0.013 0.105 0.066 0.000 0.007 0.005 0.043 0.027",
      printed="0.02 0.26 0.22 1.51 0.99 0.01 0.05 0.04 0.32 0.21 "
      "0.0 0.02 0.01 0.11 0.07 0.0 0.01 0.01 0.04 0.03",
      note="The print is within 0.01 of a percentage point.")
def _():
    return [percent(five(el.CR(*unit()), n), SQUARE) for n in (2, 3, 4, 5)]


@case("Petyt, section 6.2", "Omega of that square: CR in 2 and 5; the zero-twist element in 16",
      "19.74184 49.47626 79.12705 100.1864 129.5699 19.73928 49.35143 78.96114 98.73896 128.3396 "
      "20.21564")
def _():
    return [*(five(el.CR(*unit()), n) for n in (2, 5)), two(el.ZeroTwist, [16])[0][0]]


@case("Petyt, Table 6.9", "HCT then LCCT-12: errors of modes (1,1) and (1,3), quarter in 2, 3, 4",
      "2.837 15.52 1.237 5.952 0.691 3.120 0.197 1.698 0.059 0.547 0.024 0.213",
      printed="2.84 15.5 1.24 5.95 0.69 3.12 0.20 1.70 0.06 0.55 0.02 0.21", note=MESH)
def _():
    return percent(two(el.HCT, (2, 3, 4)) + two(el.LCCT12, (2, 3, 4)), SQUARE[[0, 3]])


@case("Petyt, Table 6.10", "CQ then Q19: errors of modes (1,1) and (1,3), quarter in 2 and 4",
      "0.026 1.279 0.002 0.098 1.573 3.905 0.383 0.784",
      printed="0.03 1.3 0.00 0.10 1.5 3.9 0.35 0.78",
      note="The print is within 0.08 of a percentage point.")
def _():
    return percent(two(el.CQ, (2, 4)) + two(el.Q19, (2, 4)), SQUARE[[0, 3]])


@case("Petyt, Table 6.10", "DP: errors of modes (1,1) and (1,3), quarter in 2 and 4",
      "2.589 5.180 0.645 1.222", printed="2.6 4.2 0.61 0.72",
      note="The printed errors of mode (1,3) are not reproduced.")
def _():
    return percent(two(el.DP, (2, 4)), SQUARE[[0, 3]])


@case("Petyt, Table 6.12", "DKT then DKQ2: errors of modes (1,1) and (1,3), quarter in 2 and 4",
      "-5.953 -16.03 -1.608 -3.244 -1.127 5.584 -0.323 -0.044",
      printed="-6.0 -16.0 -1.6 -3.2 -1.1 5.6 -0.3 -0.05",
      note=f"{MESH} So is DKQ2's mass: its own w, at 2 x 2 points. DKT's is lumped.")
def _():
    return percent(two(el.DKT, (2, 4), mass="lumped") + two(el.DKQ2, (2, 4)), SQUARE[[0, 3]])


def nrcc(n, held=True):
    found = {}
    for cuts in ("SS", "SA", "AA"):
        model = quarter(el.NRCC(*unit()), n, cuts)
        for cut, name, where in zip(cuts, ("wxx", "wyy"), ({"x": 0.5}, {"y": 0.5})):
            if held and cut == "A":
                model.fix(name, **where)
        found[cuts] = model.modes(3).omega
    return np.r_[found["SS"][0], found["SA"][0], found["AA"][0], found["SS"][1:], found["SA"][1]]


@case("Petyt, Table 6.14", "NRCC: errors of six modes of the square, quarter in 1, 2 and 3",
      "0.025 1.756 2.439 1.742 2.089 11.30 0.0004 0.024 0.036 0.160 0.256 0.276 "
      "0.0000 0.002 0.003 0.014 0.023 0.024",
      printed="0.025 1.76 2.44 1.74 2.09 11.3 0.0005 0.024 0.036 0.16 0.26 0.28 "
      "0.0 0.002 0.003 0.014 0.023 0.024",
      note=f"{MESH} The table needs the curvature across a line of antisymmetry held too.")
def _():
    return percent([nrcc(n) for n in (1, 2, 3)], SQUARE[[0, 1, 2, 3, 3, 4]])


@case("Petyt, Table 6.14", "NRCC with only the geometric conditions: Omega of (1,2) and (2,3)",
      "50.03295 140.4311")
def _():
    return nrcc(1, held=False)[[1, 5]]


@case("Petyt, Example 6.6", "WB: Hz of modes (1,1), (1,2) and (2,2), whole plate in 2 to 5",
      "25.47639 71.93375 146.8285 25.49259 64.17954 102.6978 25.55758 63.92074 101.8138 "
      "25.59910 63.93328 101.8088")
def _():
    element = el.WB(fl.Material(E=210e9, nu=0.3, rho=7800), 0.03)
    return [plate(element, n, a=2.4, b=2.4).modes(4).hz[[0, 1, 3]] for n in (2, 3, 4, 5)]


@case("Petyt, Figure 6.5", "two edges simply supported and two free: Omega by ACM in 8, CR in 24",
      "9.653183 16.13552 36.44938 39.14080 46.78873 9.631387 16.13478 36.72570 38.94510 46.73829")
def _():
    for kind, n in ((el.ACM, 8), (el.CR, 24)):
        model = plate(kind(*unit()), n, support=None)
        model.support("simple", where=lambda p: p[:, 0] % 1 == 0)
        yield model.modes(5).omega


def on_corners(kind, n, untwisted=False):
    element, L, found = kind(fl.Material(E=73.084e9, nu=0.3, rho=2821), 3.2766e-3), 0.3048, []
    for cuts in ("SS", "SA", "AA"):
        model = quarter(element, n, cuts, L, L, edges=None)
        model.fix("w", x=0, y=0)
        if untwisted:
            model.fix("wxy", where=lambda p: p.min(axis=1) == 0)
        found += list(model.modes(3).hz)
    return np.sort(found)[:5]


ZERO_TWIST = "The zero-twist element of equation (6.50) gives nine of the ten values to 0.15 %."
HELD_TWIST = "CR with the twist held along the free edges gives nine of the ten values to 0.1 %."


@case("Petyt, Table 6.1", "a square on four corners: Hz by ACM, quarter in 2 and 4",
      "63.08240 137.4547 169.9981 341.1505 375.1546 61.90486 136.6923 169.6053 335.4312 381.1651",
      printed="62.15 141.0 169.7 343.7 397.4 62.09 138.5 169.7 340.0 396.0",
      note=ZERO_TWIST, cause="traced")
def _():
    return [on_corners(el.ACM, n) for n in (2, 4)]


@case("Petyt, Table 6.1", "a square on four corners: Hz by the zero-twist element",
      "62.11359 140.9350 169.6336 343.5133 397.2188 62.09143 141.2083 169.4621 339.7960 395.7949",
      printed="62.15 141.0 169.7 343.7 397.4 62.09 138.5 169.7 340.0 396.0",
      note="Nine entries agree to 0.15 %. The printed 138.5 is not explained.")
def _():
    return [on_corners(el.ZeroTwist, n) for n in (2, 4)]


@case("Petyt, Table 6.4", "a square on four corners: Hz by CR, quarter in 2, 4 and 16",
      "61.50531 136.4512 169.5758 333.7826 385.0546 61.48193 136.3553 169.4381 332.3735 383.7188 "
      "61.48024 136.3485 169.4270 332.2770 383.6171",
      printed="62.03 138.9 169.7 338.9 391.5 61.79 134.9 169.6 335.1 387.5 - - - - -",
      note=HELD_TWIST, cause="traced")
def _():
    return [on_corners(el.CR, n) for n in (2, 4, 16)]


@case("Petyt, Table 6.4", "a square on four corners: Hz by CR, twist held along the free edges",
      "61.99432 138.8393 169.6336 338.7239 391.2238 61.76553 137.7757 169.4598 334.8782 387.2657",
      printed="62.03 138.9 169.7 338.9 391.5 61.79 134.9 169.6 335.1 387.5",
      note="Nine entries agree to 0.1 %. The printed 134.9 is below the converged value, which a "
      "conforming element cannot be.")
def _():
    return [on_corners(el.CR, n, untwisted=True) for n in (2, 4)]


RIBBED = fl.Orthotropic(
    E1=493.313e9, E2=145.266e9, nu12=0.1628 * 493.313 / 145.266, G12=42.072e9, rho=7833
), 28.575e-3


@case("Petyt, Example 6.3", "a ribbed plate as orthotropic: Dx / Dy and H / Dy", "3.396 1.080",
      note="The book's nu_xy is the minor Poisson's ratio.")
def _():
    D = np.reshape(el.ACM(*RIBBED).theory(np.zeros((1, 1, 2))).D, (3, 3))
    return D[0, 0] / D[1, 1], (D[0, 1] + 2 * D[2, 2]) / D[1, 1]


@case("Petyt, Table 6.2", "a ribbed plate as orthotropic: Hz by ACM in 8, then Navier's solution",
      "8.138619 16.71369 25.36170 31.61175 8.225128 17.00917 25.69400 32.73410 32.90051",
      printed="8.142 16.721 25.373 31.631 - - - - -",
      note="The side, 4.2672 m, is reconstructed. The print agrees to 0.06 %.")
def _():
    L = 4.2672
    return plate(el.ACM(*RIBBED), 8, a=L, b=L).modes(4).hz, fl.exact.plate(*RIBBED, L, L, "SSSS", 5).hz


CLAMPED = fl.Material(E=207e9, nu=0.3, rho=7850), 0.002


@case("Petyt, Problem 6.2", "a clamped square: Hz by ACM in 4, then CR in 32",
      "16.97072 34.64184 34.64184 48.50679 63.10512 64.11476 "
      "17.79972 36.30362 36.30362 53.52842 65.08570 65.39437",
      printed="- - - - - - 17.800 36.304 36.304 53.528 65.085 65.391",
      note="The printed values are analytical, and agree to 0.005 %.")
def _():
    return [plate(k(*CLAMPED), n, support="clamped").modes(6).hz for k, n in ((el.ACM, 4), (el.CR, 32))]


@case("Petyt, Problems 6.5 and 6.6",
      "a wedge cantilever: Hz by ACM in 6 x 3, tapered and stepped; tapered in 24 x 12",
      "151.0420 709.6725 940.3119 1808.843 2180.819 146.8743 634.6747 885.2749 1348.802 1658.588 "
      "150.9874 707.6022 930.8356 1800.384 2165.035",
      note="The size is only in a figure. This plate, 127 by 63.5 mm with a wedge of 3.7 degrees, "
      "is a substitute; the book's measured values are 155.8, 668.4, 914.3, 1809.7 and 2169.2 Hz.")
def _():
    def taper(p):
        return np.tan(np.radians(3.7)) * p[..., 1]

    coarse, fine = (fl.mesh.rectangle(0.127, 0.0635, 2 * n, n) for n in (3, 12))
    steps = taper(coarse.nodes[coarse.cells["quad4"]]).mean(axis=1)
    for mesh, h in ((coarse, taper), (coarse, steps), (fine, taper)):
        model = fl.Model(mesh, el.ACM(fl.Material(E=206.84e9, nu=0.3, rho=7861), h))
        model.support("clamped", x=0)
        yield model.modes(5).hz


THICK = fl.Material(E=2.6, nu=0.3, rho=0.01), 0.1  # so that omega h sqrt(rho / G) = omega / 100
SIX = [0, 1, 3, 4, 6, 10]
HARD = "Reconstructed: kappa = 5/6, and hard supports, though the text mentions only w = 0."


def thick(kind, n, support="simple", modes=SIX):
    return plate(kind(*THICK), n, support=support).modes(12).omega[modes] / 100


@case("Petyt, Table 6.5", "HTK in 8, span 10 h: omega h sqrt(rho / G) of six modes",
      "0.0945428 0.2347200 0.3597281 0.4729381 0.5746448 0.7519613",
      printed="0.0945 0.2347 0.3597 0.4729 0.5746 0.7520", note=HARD)
def _():
    return thick(el.HTK, 8, modes=[0, 1, 3, 4, 6, 8])


@case("Petyt, Example 6.7 and Problem 6.12", "the same by HTK on soft supports, then by MITC4",
      "0.0906656 0.2288424 0.3450231 0.4674081 0.5555838 0.7213089 "
      "0.0945758 0.2350288 0.3615772 0.4742109 0.5809138 0.7703760")
def _():
    return thick(el.HTK, 8, "soft", [0, 1, 3, 5, 6, 8]), thick(el.MITC4, 8, modes=[0, 1, 3, 4, 6, 8])


@case("Petyt, Table 6.11", "RH in 4, span 10 h: omega h sqrt(rho / G) of six modes",
      "0.0930795 0.2237110 0.3452416 0.4312130 0.5470075 0.7661261",
      printed="0.0931 0.2237 0.3384 0.4312 0.5379 0.7661",
      note="A quarter with only w held on a line of antisymmetry gives the two that differ. "
      "Hard supports and kappa = 5/6 are inferred.", cause="traced")
def _():
    return thick(el.RH, 4)


@case("Petyt, Table 6.11", "RH's modes (2,2) and (3,2), with only w held on one line of antisymmetry",
      "0.3383855 0.5379370", printed="0.3384 0.5379")
def _():
    for cut, mode in (("A", 0), ("S", 1)):
        model = quarter(el.RH(*THICK), 2, cut)
        model.support("soft", y=0.5)
        yield model.modes(2).omega[mode] / 100


@case("Petyt, section 6.6", "the same by THT, quarter in 4",
      "0.1146292 0.2948606 0.4787444 0.5849439 0.7416434 0.9949321",
      note=f"{MESH} It splits the pair (3,1) and (1,3), and the higher is given.")
def _():
    ss, sa, aa = (quarter(el.THT(*THICK), 4, cuts).modes(4).omega / 100 for cuts in ("SS", "SA", "AA"))
    return ss[0], sa[0], aa[0], ss[2], sa[1], ss[3]


@case("Petyt, Table 6.5", "the analytical column: Mindlin's solution with kappa = pi^2/12, then 5/6",
      "0.0929957 0.2217628 0.3401826 0.4143983 0.5197421 0.6820804 "
      "0.0930275 0.2219328 0.3405616 0.4149430 0.5205628 0.6834087",
      printed="0.0930 0.2218 0.3402 0.4144 0.5197 0.6821 - - - - - -")
def _():
    return [fl.exact.thick_plate(*THICK, 1, 1, 11, kappa=k).omega[SIX] / 100 for k in (np.pi**2 / 12, 5 / 6)]


@case("Petyt, Figure 6.10", "HTK's lowest mode, whole plate in 2, 4, 6, 8 and 10",
      "0.1216069 0.0992929 0.0957446 0.0945428 0.0939935", note=HARD)
def _():
    return [plate(el.HTK(*THICK), n).modes(1).omega / 100 for n in (2, 4, 6, 8, 10)]


@case("Petyt, Figure 6.11", "Omega at spans of 5, 10, 100, 1000 h: HTK, MITC4, HTK with full shear, THT",
      "17.68983 19.37551 20.07541 20.08289 17.70982 19.38226 20.07548 20.08289 "
      "18.12065 21.35691 97.46985 954.6296 19.36706 25.03382 152.3058 1506.923")
def _():
    kinds = el.HTK, el.MITC4, lambda *given: el.HTK(*given, reduced=False), el.THT
    return [plate(k(*unit(1 / s)), 8).modes(1).omega for k in kinds for s in (5, 10, 100, 1000)]


def oblong(n, cuts, k, key=(0, 1, 2)):
    mesh = renumbered(fl.mesh.rectangle(20 / 27, 0.5, n, n, "tri3"), key)
    return quarter(el.T(*unit(nu=0.33)), n, cuts, 40 / 27, mesh=mesh).modes(k).omega


AXES = (
    "Reconstructed: nu = 0.33, sides of 40 to 27, and each triangle listed from its sharpest corner "
    "along its hypotenuse."
)


@case("Petyt, Table 6.6(a)", "T on a simply supported oblong, quarter in 5: errors of five modes",
      "-3.78 -2.23 -3.31 -4.42 -1.74", printed="-3.77 - -3.31 -4.42 -1.74", note=AXES)
def _():
    found = np.hstack([oblong(5, cuts, 2) for cuts in ("SS", "SA", "AS", "AA")])
    return percent(np.sort(found)[:5], fl.exact.plate(*unit(), 40 / 27, 1, "SSSS", 5).omega)


@case("Petyt, Table 6.8", "T then HCT on the oblong: errors of two modes, quarter in 2, 3, 4",
      "-8.49 -9.98 -6.14 -6.76 -4.70 -5.45 4.66 16.07 1.94 6.59 1.07 3.52",
      printed="-8.5 -10.0 -6.1 -6.6 -4.7 -5.4 4.7 16.1 1.9 6.6 1.1 3.5",
      note=f"{AXES} HCT has nu = 0.3 and sides of 1.48 to 1. The printed -6.6 is not reproduced.")
def _():
    exact = [fl.exact.plate(*unit(), a, 1, "SSSS", 4).omega[[0, 3]] for a in (40 / 27, 1.48)]
    yield percent([oblong(n, "SS", 2) for n in (2, 3, 4)], exact[0])
    yield percent(two(el.HCT, (2, 3, 4), a=1.48), exact[1])


def um6(n):
    found = []
    for cuts in ("SS", "SA", "AS", "AA"):
        model = quarter(el.UM6(*unit()), n, cuts, 1.48)
        for cut, name, axis, middle in zip(cuts, ("wxx", "wyy"), "xy", (0.74, 0.5)):
            for place in (0, middle) if cut == "A" else (0,):
                model.fix(name, **{axis: place})
        found += list(model.modes(2 if cuts == "SS" else 1).omega)
    return np.sort(found)


@case("Petyt, Table 6.15", "UM6 on a simply supported oblong: errors of five modes, quarter in 1, 2, 3",
      "0.014 0.476 0.608 1.763 6.937 0.0002 0.004 0.003 0.024 0.014 0.0000 0.0005 0.0002 0.003 0.001",
      printed="0.014 0.48 0.61 1.76 6.94 0.0001 0.004 0.002 0.024 0.014 0.0 0.0005 0.0002 0.003 0.001",
      note="The polynomial is reconstructed. Curvature across supports and antisymmetry is held.")
def _():
    return percent([um6(n) for n in (1, 2, 3)], fl.exact.plate(*unit(), 1.48, 1, "SSSS", 5).omega)


@case("Petyt, Table 6.13", "BCIZ1 on a cantilever of 2 to 1: Omega in 2 x 1, 4 x 2 and 8 x 4",
      """3.390607 15.29811 21.16225 49.46931 67.46503
      3.437827 14.76419 21.61341 48.28593 60.56500 88.86319 92.23466 117.7192 118.9675
      3.440700 14.76526 21.50213 48.19361 60.54233 91.78783 92.77568 119.3367 124.2284""",
      printed="""3.39 15.30 21.16 49.47 67.46 3.44 14.76 21.60 48.28 60.56 88.84 92.24 117.72 118.96
      3.44 14.77 21.50 48.19 60.54 91.79 92.78 119.34 124.23""",
      note="The diagonals are reconstructed, as a V and herringbones. The print agrees to 0.07 %.")
def _():
    for n in (1, 2, 4):
        cells = []
        for i, j in product(range(2 * n), range(n)):
            A, B, C, D = (i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)
            cells += [[A, B, C], [A, C, D]] if (i if n == 1 else j >= n / 2) else [[A, B, D], [B, C, D]]
        model = fl.Model(gridded(cells, 0.5 / n), el.BCIZ(*unit()))
        model.support("clamped", x=0)
        yield model.modes(5 if n == 1 else 9).omega


def clamped(model):
    model.support("clamped", x=0)
    return model.modes(6).hz


NARROW = fl.Material(E=200e9, nu=0.3, rho=7870), 1.55e-3


@case("Petyt, Table 6.7", "T on a triangular cantilever: errors against experiment, in 5 and 10",
      "-2.53 -0.93 8.85 6.80 5.66 18.87 -3.00 -3.38 1.02 -1.58 -0.68 0.75",
      printed="-2.43 -0.82 8.65 9.43 5.76 18.98 -2.88 -3.26 0.75 -1.48 -0.76 0.79",
      note="The plate and the order of nodes are reconstructed. The print agrees to 0.3 of a point, "
      "but for 9.43, which would be 429 Hz in place of 419 Hz.")
def _():
    meshes = (renumbered(wedge(n, 0.254, 0.1524), [1, 0, 2]) for n in (5, 10))
    return percent([clamped(fl.Model(m, el.T(*NARROW))) for m in meshes], [37.5, 161, 243, 392, 592, 744])


@case("Petyt, Example 6.10", "that cantilever in Hz: T in 5 listed from the sharp corner; NRCC in 12",
      "38.15965 161.4672 242.7468 397.6767 577.7315 758.7594 "
      "38.08920 161.9885 251.3669 396.9425 602.5689 750.2942")
def _():
    yield clamped(fl.Model(renumbered(wedge(5, 0.254, 0.1524), [0, 1, 2]), el.T(*NARROW)))
    yield clamped(fl.Model(wedge(12, 0.254, 0.1524), el.NRCC(*NARROW)))


def fin(*kinds, **options):
    elements = [kind(fl.Material(E=206.7e9, nu=0.3, rho=7890), 1.55e-3) for kind in kinds]
    mesh = wedge(4, 0.254, 0.254, squares=len(kinds) > 1, quadratic=el.LCCT12 in kinds)
    return clamped(mixed(mesh, *elements, **options))


@case("Petyt, Table 6.16", "a triangular cantilever of 1 to 1: Hz by DKT, LCCT-12 and NRCC",
      """34.36778 117.1568 155.0167 270.1214 330.0673 402.2348
      36.60037 140.6417 195.9348 343.8730 475.5992 629.4520
      36.53997 138.9587 193.5942 332.7031 453.2038 589.2225""",
      printed="""34.5 117.6 155.6 271.1 331.2 403.7 36.6 140.7 196.0 344.0 475.8 629.7
      36.6 139.3 194.0 333.4 454.2 590.5""",
      note="The size and mesh are reconstructed. The DKT and NRCC columns are all 0.4 % and 0.2 % "
      "higher, as if their sources had slightly different constants.")
def _():
    return fin(el.DKT, mass="lumped"), fin(el.LCCT12), fin(el.NRCC)


@case("Petyt, Table 6.17", "a triangular cantilever: Hz by LCCT-12 with CQ, and NRCC with UM6",
      "36.54014 139.6794 194.6062 339.5966 463.1025 607.3750 "
      "36.53767 138.9479 193.5631 332.6124 452.8892 588.6676",
      printed="36.6 139.7 194.7 339.7 463.3 607.6 36.5 139.0 193.6 332.6 452.9 588.7",
      note="The size and mesh are reconstructed. The print agrees to 0.1 %, or 0.1 Hz.")
def _():
    return fin(el.LCCT12, el.CQ), fin(el.NRCC, el.UM6)
