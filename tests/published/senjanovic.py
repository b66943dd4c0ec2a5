"""Senjanovic, Tomic, Hadzic and Vladimir, "Static and dynamic rectangular finite elements for plate
vibration analysis". Frequencies are omega L^2 sqrt(rho h / D) / pi^2 of a square, with nu = 0.3.
"""

from functools import partial

import numpy as np
from research import SHEET, Omega, square, strips

from femlite import dynamic_stiffness as ds
from femlite.elements import ACM, CR, FreeModePlate, HermitePlate, KrylovPlate, ZeroTwist
from femlite.elements.research.senjanovic import rayleigh

from . import case

PAPER = "Senjanović et al."
GAMMA = np.array([2.3650, 3.9266])
SHAPES = [
    {(1, 1): 1}, {(2, 0): 1, (0, 2): -1}, {(2, 0): 1, (0, 2): 1}, {(1, 2): 1},
    {(3, 0): 1, (0, 3): -1}, {(2, 2): 1}, {(3, 1): 1, (1, 3): -1}, {(3, 1): 1, (1, 3): 1},
    {(2, 3): 1},
]  # fmt: skip


@case(f"{PAPER}, Table 1", "free plate, Rayleigh's quotients",
      "1.438618 2.018550 2.490586 3.697656 6.248763 6.811642 7.070953 8.103569 11.186507",
      printed="1.4386 2.0186 2.4906 3.6977 6.2488 6.8116 7.0710 8.1036 11.1865")  # fmt: skip
def _():
    return map(rayleigh, SHAPES)


@case(f"{PAPER}, Table 1", "free plate, converged",
      "1.36461 1.98550 2.45909 3.52607 6.19004 6.45275 7.01805 7.81913 10.68537",
      printed="1.3646 1.9856 2.4590 3.5260 6.1900 6.4526 7.0179 7.8190 -",
      note="The print quotes Liew's Ritz values for a thick plate, which agree to 0.0002.")  # fmt: skip
def _():
    return Omega(square(HermitePlate, 7, order=8), 11)[[0, 1, 2, 3, 5, 7, 8, 9, 10]]


def free(kind, n):
    return Omega(square(kind, n), 9)[[0, 1, 2, 3, 8]]


NEAR = "The print differs slightly, by less on finer meshes; the cause is not known."
for n, row, printed in [
    (1, "1.389528 2.274655 3.099832 4.112431 12.084998", "1.3873 2.2710 3.1008 4.1221 10.5612"),
    (2, "1.380876 1.981901 2.443589 3.416745 7.661550", "1.3807 1.9819 2.4436 3.4155 7.6572"),
    (4, "1.369996 1.992197 2.474145 3.515815 7.054305", "1.3699 1.9922 2.4741 3.5156 7.0537"),
    (6, "1.367518 1.989003 2.466763 3.523236 7.046489", "1.3674 1.9889 2.4666 3.5231 7.0462"),
    (8, "1.366408 1.987595 2.463607 3.525124 7.037193", "1.3662 1.9874 2.4634 3.5249 7.0369"),
    (10, "1.365823 1.986882 2.462045 3.525729 7.031449", "1.3654 1.9866 2.4618 3.5254 7.0311"),
]:
    case(f"{PAPER}, Table 2", f"free plate, polynomial element, n = {n}: modes 1-4 and 9", row,
         printed=printed, note=NEAR if n > 1 else "The printed column is not reproduced.",
    )(partial(free, ACM, n))  # fmt: skip

case(f"{PAPER}, Table 2", "one element of free-plate modes: modes 1-4 and 9",
     "1.374964 2.018550 2.490586 3.669000 8.114612", printed="1.3081 2.0190 2.3646 3.3074 7.0672",
     note="One element is a Ritz method, so it cannot fall below the true values, "
     "as three of these printed ones do.")(partial(free, FreeModePlate, 1))  # fmt: skip
case(f"{PAPER}, section 3", "the same element, n = 40: the limit is too high",
     "1.378468 2.507295 2.897122 3.870102 8.185006")(partial(free, FreeModePlate, 40))  # fmt: skip


def clamped(kind, n, gamma=None):
    options = {"gamma": 2 * GAMMA / n if gamma is None else gamma} if kind is KrylovPlate else {}
    return Omega(square(kind, n, "clamped", **options), 2 if n == 2 else 5)[
        [0, 1, 3, 4][: min(n, 4)]
    ]


LAST = "The print differs by one in the last figure of one value."
for table, kind, n, row, printed, note in [
    (3, KrylovPlate, 2, "3.658575 7.471142", "3.6586 7.4711", ""),
    (3, KrylovPlate, 4, "3.727977 7.595048 11.322174 13.595238", "3.7280 7.5951 11.3222 13.5952", LAST),
    (3, KrylovPlate, 10, "3.695683 7.534880 11.236055 13.471880", "3.6957 7.5349 11.2361 13.4719", ""),
    (3, KrylovPlate, 40, "3.685615 7.507890 11.150714 13.415763", "3.6856 7.5079 11.1507 13.4158", ""),
    (4, ZeroTwist, 2, "3.747320 9.442084", "3.7473 9.4421", ""),
    (4, ZeroTwist, 4, "3.723779 7.613027 11.344562 13.632419", "3.7238 7.6130 11.3446 13.6324", ""),
    (4, ZeroTwist, 10, "3.695743 7.535252 11.236406 13.472973", "3.6957 7.5353 11.2364 13.4730", ""),
    (4, ZeroTwist, 40, "3.685615 7.507892 11.150716 13.415766", "3.6856 7.5079 11.1507 13.4158", ""),
]:  # fmt: skip
    case(f"{PAPER}, Table {table}", f"clamped plate, {kind.__name__}, n = {n}", row,
         printed=printed, note=note)(partial(clamped, kind, n))  # fmt: skip


@case(f"{PAPER}, Tables 3 and 4", "clamped plate, converged", "3.64606 7.43635 10.96462 13.33192",
      printed="3.6463 7.4364 10.9647 13.3315",
      note="The print quotes Liew. The paper says that its elements converge to these values, but "
      "they stay about 1 % above, since they have no twist at the nodes.")  # fmt: skip
def _():
    return Omega(square(HermitePlate, 7, "clamped", order=8), 5)[[0, 1, 3, 4]]


@case(f"{PAPER}, Table 4", "n = 10 with the twist restored (CR), and with the polynomial element",
      "3.646310 7.438269 10.968639 3.610618 7.343516 10.652484")  # fmt: skip
def _():
    return [clamped(CR, 10)[:3], clamped(ACM, 10)[:3]]


@case(f"{PAPER}, section 2.3", "ZeroTwist, n = 40: simply supported (exact 2), and free (1.3646)",
      "2.048173 1.449187")  # fmt: skip
def _():
    return [Omega(square(ZeroTwist, 40, support)) for support in ("simple", None)]


@case(f"{PAPER}, section 4", "gamma held fixed, n = 4, 10, 20", "5.977599 19.743180 70.424660")
def _():
    return [clamped(KrylovPlate, n, GAMMA)[0] for n in (4, 10, 20)]


@case(f"{PAPER}, sections 2.3, 3 and 4", "twice the energy of one cell: ZeroTwist for w = xy (true "
      "1.4), FreeModePlate for w = x^2 / 2 (true 1), KrylovPlate for w = 1 (true 0)",
      "1.594286 1.448581 3.389156")  # fmt: skip
def _():
    corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    for element, dofs in (
        (ZeroTwist(SHEET, 1.0), lambda x, y: (x * y, x, -y)),
        (FreeModePlate(SHEET, 1.0), lambda x, y: (x * x / 2, 0, -x)),
        (KrylovPlate(SHEET, 1.0, gamma=GAMMA), lambda x, y: (1, 0, 0)),
    ):
        u = np.ravel([dofs(*corner) for corner in corners])
        yield u @ element.stiffness(corners) @ u


def exact(ends, k=10):
    return ds.plate_modes(strips(ends), k).omega / np.pi**2


PI = "Taking pi as 3.14 gives the printed values to about 1 in 10,000"
for ends, row, printed, note in [
    ("SS", "2.00000 5.00000 5.00000 8.00000 10.0000 10.0000 13.0000 13.0000 17.0000 17.0000",
     "2 5 5 8 10 10 13 13 17 17", ""),
    ("CC", "2.933334 5.546633 7.024295 9.583492 10.356665 13.080113 14.205686 15.682057 17.259705 "
     "20.245040", "2.9354 5.5484 7.0304 9.5893 10.3580 13.0920 14.2109 15.6937 17.2604 20.2561",
     f"{PI}."),
    ("FF", "0.975863 1.634795 3.721086 3.945949 4.735564 7.167471 7.627801 8.914916 9.730938 "
     "11.249223", "0.9781 1.6352 3.7234 3.9456 4.7362 7.1703 7.6340 8.9147 9.7314 11.2557",
     f"{PI}, except the first."),
]:  # fmt: skip
    case(f"{PAPER}, Table 5", f"exact strip, {ends[0]}S{ends[1]}S", row, printed=printed,
         note=note, cause="traced" if note else "")(partial(exact, ends))  # fmt: skip


@case(f"{PAPER}, section 5", "exact strip with unlike ends: CS, CF and SF, four modes each",
      "2.395873 5.235699 5.942119 8.727246 1.285498 3.350194 4.225289 6.384737 "
      "1.183891 2.812306 4.174093 5.984587")  # fmt: skip
def _():
    return [exact(ends, 4) for ends in ("CS", "CF", "SF")]


@case(f"{PAPER}, eq. A1", "k11, k12, k13, k14, k22, k24 where beta is imaginary, zero and real",
      "60.768561 -13.539614 -26.552536 -6.233199 6.533916 1.339921 "
      "35.22920 -10.70588 -35.22920 -7.74499 6.146817 1.598176 "
      "2490.636171 -420.657909 2621.001825 418.628809 73.011084 -66.899067")  # fmt: skip
def _():
    entries = [0, 0, 0, 0, 1, 1], [0, 1, 2, 3, 1, 3]
    return [ds.matrix(strips("FF"), value * np.pi**2)[entries] for value in (0.5, 1, 3)]


@case(f"{PAPER}, section 5.2", "the Wittrick-Williams count at 0.5, 0.99, 2.5, 3, 6, 8 and 14: J0, "
      "and J with free and with supported ends", "0 0 0 1 1 2 3 0 1 2 2 3 4 5 0 0 1 1 2 2 3")  # fmt: skip
def _():
    for count, ends in ((ds.poles_below, "FF"), (ds.count_below, "FF"), (ds.count_below, "SS")):
        yield [count(strips(ends), value * np.pi**2) for value in (0.5, 0.99, 2.5, 3, 6, 8, 14)]


def with_rounded_pi(ends):
    """The wave number 3.14 j is that of a slightly wider plate."""
    return ds.plate_modes(strips(ends, width=np.pi / 3.14), 10).omega / 3.14**2


for ends, row in {
    "CC": "2.935543 5.548476 7.030609 9.589598 10.358240 13.092531 14.211451 15.694362 17.261129 "
    "20.257080",
    "FF": "0.975854 1.635322 3.723546 3.945925 4.736286 7.170382 7.634209 8.914878 9.731716 "
    "11.256021",
}.items():
    case(f"{PAPER}, Table 5", f"exact strip, {ends[0]}S{ends[1]}S, with pi taken as 3.14", row)(
        partial(with_rounded_pi, ends))  # fmt: skip


@case(f"{PAPER}, section 5.2", "the sign of a free strip's determinant on each side of a root (0.97, "
      "0.98) and of a pole (2.93, 2.94)", "1 -1 1 -1")  # fmt: skip
def _():
    for value in (0.97, 0.98, 2.93, 2.94):
        yield np.sign(np.linalg.det(ds.matrix(strips("FF"), value * np.pi**2)))


@case(f"{PAPER}, Table 4", "the limits of ZeroTwist, extrapolated from n = 40 and 80 (true 3.64606, "
      "7.43635, 10.96462, 13.33192)", "3.68495 7.50606 11.14449 13.41229")  # fmt: skip
def _():
    return (4 * clamped(ZeroTwist, 80) - clamped(ZeroTwist, 40)) / 3


@case(f"{PAPER}, Table 4", "n = 40 with the twist restored (CR): mode 1", "3.646063")
def _():
    return Omega(square(CR, 40, "clamped"))


@case(f"{PAPER}, eqs. 82 and 86", "what is left of the frequency equations at our lowest symmetric and "
      "antisymmetric roots: clamped ends, then free", "0 0 0 0")  # fmt: skip
def _():
    def wave_numbers(ends, mode):
        """alpha and beta for half of the plate's length. beta may be imaginary."""
        omega = ds.modes(strips(ends), 2).omega[mode]
        return np.sqrt(omega + np.pi**2) / 2, np.sqrt(omega - np.pi**2 + 0j) / 2

    a, b = wave_numbers("CC", 0)
    yield abs(a * np.tanh(a) + b * np.tan(b))
    a, b = wave_numbers("CC", 1)
    yield abs(b * np.tanh(a) - a * np.tan(b))
    for mode in (0, 1):
        (a, b), q2 = wave_numbers("FF", mode), np.pi**2 / 4
        c1, c2 = a**2 - 0.3 * q2, b**2 + 0.3 * q2
        d1, d2 = a * (a**2 - 1.7 * q2), b * (b**2 + 1.7 * q2)
        symmetric = c2 * d1 * np.tanh(a) + c1 * d2 * np.tan(b)
        yield abs(c1 * d2 * np.tanh(a) - c2 * d1 * np.tan(b) if mode else symmetric)
