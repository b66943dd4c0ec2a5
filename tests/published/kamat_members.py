"""Kamat, chapters II and III: columns and beams, in units in which L = EI = rho A = 1."""

import numpy as np

from femlite.optimize import beam, column

from . import case

C, P, F, RIGID = "clamped", "pinned", "free", np.inf
UNEQUAL = [6] * 3 + [7] * 2 + [6] * 6 + [7] * 2 + [6] * 3
FITTED = (
    "The text does not give the element lengths. They are reconstructed from the printed energy "
    "densities: 0.07 for elements 4, 5, 12 and 13, and 0.06 for the rest."
)
FIGURE = "The thesis gives these values only in a figure."


def by_both(find, *ends, inertias, exponent=2, **options):
    """The optimum by each method, the uniform value, and the second eigenvalue.

    Kamat stops at a spread of 0.5 % in R, so his second moments are checked to 0.003.
    """
    bound, rule = (
        find(ends, exponent=exponent, method=method, tolerance=2e-4, **options)
        for method in ("bound", "resize")
    )
    printed = np.array(inertias.split(), float)
    for design in (bound, rule):
        assert design.converged
        assert abs(design.areas[: len(printed)] ** exponent - printed).max() < 0.003
    return bound.eigenvalue, rule.eigenvalue, bound.uniform, bound.second


BOTH = "the optimum by the bound method and by resizing, the uniform value, the second eigenvalue"


@case("Kamat, Table 2.1", f"cantilever on a spring, n = 1: {BOTH}",
      "22.5014 22.5014 18.9923 39.66", printed="22.501 22.501 - -", note=FITTED)  # fmt: skip
def _():
    return by_both(column, C, (50, 0), exponent=1, elements=UNEQUAL, inertias="""
        1.3847 1.1429 .8217 .3982 .2486 .6649 .9999 1.2563 1.4322 1.5272 1.5412 1.4638 1.2756
        1.0031 .6692 .2729""")  # fmt: skip


@case("Kamat, Table 2.2", f"pinned, with an end spring and I >= 0.25, n = 3: {BOTH}",
      "24.7990 24.7990 18.7343 46.54", printed="24.799 24.799 - -", note=FITTED)  # fmt: skip
def _():
    return by_both(column, P, (RIGID, 25), exponent=3, elements=UNEQUAL, minimum=0.25 ** (1 / 3),
                   inertias=""".25 .5992 1.0672 1.4951 1.8170 1.9652 1.9617 1.8254 1.5630 1.1899
                   .7355 .25 .25 .6761 1.1637 1.5823""")  # fmt: skip


@case("Kamat, Table 2.3", f"clamped, and pinned with a spring, n = 3: {BOTH}",
      "50.0071 50.0071 37.9537 51.93", printed="50.007 50.007 - -", note=FITTED)  # fmt: skip
def _():
    return by_both(column, C, (RIGID, 50), exponent=3, elements=UNEQUAL, inertias="""
        2.3248 2.0114 1.4622 .6878 .1406 .6892 1.2762 1.6686 1.8080 1.6786 1.2949 .6582 .1278
        .6134 1.1693 1.5281""")  # fmt: skip


@case("Kamat, Figures 2.4 (i) and 2.5 (ii)", "a softer spring; no minimum size",
      "18.8936 25.1741", note=f"{FIGURE} {FITTED}")  # fmt: skip
def _():
    return [
        column((C, (25, 0)), exponent=1, elements=UNEQUAL).eigenvalue,
        column((P, (RIGID, 25)), exponent=3, elements=UNEQUAL).eigenvalue,
    ]


@case("Kamat, Figure 2.7", f"cantilever under a force that falls linearly: {BOTH}",
      "14.7969 14.7969 7.8374 47.06", note='The text says "nearly twice" the uniform load.')  # fmt: skip
def _():
    return by_both(column, C, F, elements=10, compression=lambda x: 1 - x, inertias="""
        2.7090 2.5357 2.2298 1.8378 1.4059 .9786 .5968 .2950 .0980 .0119""")  # fmt: skip


@case("Kamat, Table 2.5", "pinned on a foundation: the printed design's first and second loads, "
      "the uniform load, and the two loads of the true optimum",
      "54.30 61.92 52.1449 59.9831 59.9831", printed="61.92 - - - -",
      note="The printed value is the design's second buckling load, with two half-waves. The "
      "modulus, 500, is inferred from the printed ratio.", cause="traced")  # fmt: skip
def _():
    best = column((P, P), elements=16, foundation=500)
    quarter = np.sqrt([0.3251, 0.9392, 1.3987, 1.6335])
    printed = best.with_sizes(np.tile(np.r_[quarter, quarter[::-1]], 2))
    half = [0.3040, 0.8726, 1.2855, 1.4843, 1.4733, 1.2800, 0.9694, 0.6932]
    assert abs(best.areas[:8] ** 2 - half).max() < 2e-4
    return printed.eigenvalue, printed.second, best.uniform, best.eigenvalue, best.second


def classical(ends, meshes):
    return [column(ends, exponent=n, elements=m).eigenvalue for m in meshes for n in (1, 2, 3)]


for ends, values in {
    (C, F): "2.9934 3.2698 3.4370 2.9994 3.2875 3.4671",
    (P, P): "11.9149 12.9389 13.5364 11.9921 13.1314 13.8347",
    (C, P): "24.4099 26.5517 27.8194 24.6996 27.1221 28.6173",
}.items():
    what = f"strongest {'-'.join(ends)} column for n = 1, 2, 3, on 20 and then 80 elements"
    case("Kamat, chapter II", what, values)(lambda ends=ends: classical(ends, (20, 80)))


@case("Kamat, chapter II", "strongest clamped column for n = 1, 2, 3, on 80 elements",
      "47.8945 52.2381 54.6889")  # fmt: skip
def _():
    return classical((C, C), [80])


@case("Kamat, chapter II", "clamped column, n = 2: two loads on 16, 20, 40, 80 and 160 elements",
      "49.582 62.7134 50.3492 60.2030 51.7555 53.2691 52.2381 52.2381 52.3267 52.3267",
      note="The thesis takes the optimum to have one mode. On a fine mesh it has two.")  # fmt: skip
def _():
    found = [column((C, C), elements=m, minimum=0.01) for m in (16, 20, 40, 80, 160)]
    return [(design.eigenvalue, design.second) for design in found]


@case("Kamat, chapter II", "clamped column on 80 elements: both loads when only the symmetric "
      "mode is raised, and with minimum areas of 0.28 and 0.26",
      "47.806 52.317 52.1931 52.5074 52.2283 52.2283")  # fmt: skip
def _():
    half = column((C, "sliding"), elements=40).areas
    bounded = [column((C, C), elements=80, minimum=least) for least in (0.28, 0.26)]
    return [
        (d.eigenvalue, d.second) for d in (bounded[0].with_sizes([*half, *half[::-1]]), *bounded)
    ]


BEAM = "omega^2 by the bound method and by resizing, and of the uniform beam"


@case("Kamat, Table 3.1", f"pinned beam: {BEAM}", "109.6221 109.6221 97.4092",
      printed="109.622 109.622 -")  # fmt: skip
def _():
    return by_both(beam, P, P, elements=20, inertias="""
        .1176 .4008 .6976 .9553 1.1641 1.3270 1.4498 1.5377 1.5944 1.6222""")[:3]  # fmt: skip


@case("Kamat, Table 3.2", f"pinned beam on a foundation: {BEAM}", "118.1216 118.1216 107.4092",
      printed="118.122 118.122 -")  # fmt: skip
def _():
    return by_both(beam, P, P, elements=20, foundation=10, inertias="""
        .1230 .4157 .7147 .9675 1.1676 1.3213 1.4358 1.5171 1.5693 1.5948""")[:3]  # fmt: skip


@case("Kamat, Table 3.3", f"cantilever with a tip mass: {BEAM}", "8.0112 8.0112 4.0655",
      printed="8.011 8.011 -")  # fmt: skip
def _():
    return by_both(beam, C, F, elements=20, masses={1: 0.5}, inertias="""
        3.0108 2.7862 2.5660 2.3504 2.1395 1.9355 1.7328 1.5379 1.3495 1.1683 .9953 .8318 .6789
        .5381 .4107 .2979 .2008 .1203 .0574 .0144""")[:3]  # fmt: skip


@case("Kamat, Table 3.4", f"cantilever with a preload and dead mass: {BEAM}",
      "42.7757 42.7757 6.9293", printed="42.776 42.776 -",
      note="The dead mass, 0.5 (1 - x), is reconstructed from its total and the result.")  # fmt: skip
def _():
    return by_both(beam, C, F, elements=10, compression=1, dead_mass=lambda x: (1 - x) / 2, inertias="""
        3.7171 3.0386 2.3841 1.7668 1.2118 .7524 .4142 .1972 .0755 .0156""")[:3]  # fmt: skip


@case("Kamat, Table 3.5", f"pinned, with an end spring and dead mass, n = 3: {BEAM}",
      "181.2632 181.2632 138.3614", printed="181.263 181.263 -")  # fmt: skip
def _():
    return by_both(beam, P, (RIGID, 25), exponent=3, elements=16, dead_mass=0.5, inertias="""
        .1397 .5432 .9811 1.3355 1.5641 1.6550 1.6090 1.4333 1.1417 .7594 .3399 .0586 .4554 1.3674
        2.6581 4.2439""")[:3]  # fmt: skip


@case("Kamat, Figure 3.2", "pinned beam: gain in frequency (%) for n = 1, 2, 3 on 20 elements, and "
      "for n = 2 on 80", "0.00 6.08 11.06 6.52", printed="0 6 11.15 -",
      note="The gain for n = 3 is not reproduced on this mesh.")  # fmt: skip
def _():
    cases = [(1, 20), (2, 20), (3, 20), (2, 80)]
    return [100 * (beam((P, P), exponent=n, elements=m).gain ** 0.5 - 1) for n, m in cases]


@case("Kamat, Figures 3.3-3.6, 3.8 and 3.10", "omega^2 of the best beams for n = 2, then of the uniform ones",
      "116.5534 152.2006 7.8870 73.1304 74.2694 1067.48 1110.84 345.1207 "
      "107.4104 146.7572 4.0655 12.3624 12.3624 376.7451 376.7428 219.2542", note=FIGURE)  # fmt: skip
def _():
    found = [
        beam((P, P), elements=10, foundation=10),
        beam((P, P), elements=20, compression=-5),
        beam((C, F), elements=10, masses={1: 0.5}),
        *(beam((C, F), elements=m, minimum=0.2725) for m in (10, 20)),
        *(beam((C, C), elements=m, compression=10) for m in (20, 40)),
        beam((C, (RIGID, 25)), elements=16, dead_mass=1),
    ]
    return [design.eigenvalue for design in found], [design.uniform for design in found]


@case("Kamat, chapter III", "bare cantilever: gain in frequency on 10 to 160 elements, for n = 2 "
      "and 3; and for n = 1 with minimum areas of 1e-1, 1e-2, 1e-4 and 1e-8",
      "4.712 5.624 6.197 6.521 6.694 3.307 3.736 3.990 4.129 4.201 3.29 6.30 14.78 41.00",
      note="The thesis expects no finite optimum. For n = 2 and 3 each step is about half the one "
      "before, so there is one.")  # fmt: skip
def _():
    cases = [(n, m, 1e-12) for n in (2, 3) for m in (10, 20, 40, 80, 160)]
    cases += [(1, 40, least) for least in (1e-1, 1e-2, 1e-4, 1e-8)]
    return [
        beam((C, F), exponent=n, elements=m, minimum=least, method="resize").gain ** 0.5
        for n, m, least in cases
    ]


@case("Kamat, Figures 3.3 and 3.4", "omega^2 with the material heaped on the supports: in tension "
      "on 20 elements, and on the foundation on 80 and 320", "666.9 127.5 905.0",
      note="These beat the optima of the figures, 152.2 and 118.1, which are only local.")  # fmt: skip
def _():
    return [
        beam((P, P), elements=m, steps=0, **held)
        .with_sizes(np.pad(np.full(m - 2, 0.01), 1, constant_values=(m - 0.01 * (m - 2)) / 2))
        .eigenvalue
        for m, held in [
            (20, {"compression": -5}),
            (80, {"foundation": 10}),
            (320, {"foundation": 10}),
        ]
    ]


@case("Kamat, Tables 2.1-2.3", "the same optima on equal elements", "22.5246 24.8212 50.2784")
def _():
    return [
        column((C, (50, 0)), exponent=1, elements=16).eigenvalue,
        column((P, (RIGID, 25)), exponent=3, elements=16, minimum=0.25 ** (1 / 3)).eigenvalue,
        column((C, (RIGID, 50)), exponent=3, elements=16).eigenvalue,
    ]


@case("Kamat, Figure 2.8", "pinned column: both loads on foundations of modulus 300 and 800",
      "42.49 47.09 69.33 75.78")  # fmt: skip
def _():
    found = [column((P, P), elements=16, foundation=modulus) for modulus in (300, 800)]
    return [(design.eigenvalue, design.second) for design in found]


@case("Kamat, Figure 3.5", "cantilever: gain in frequency with tip masses of 1, 0.1, 0.01 and 0.001",
      "1.327 1.805 2.885 4.008")  # fmt: skip
def _():
    return [beam((C, F), elements=20, masses={1: m}).gain ** 0.5 for m in (1, 0.1, 0.01, 0.001)]


@case("Kamat, chapter II", "clamped column, n = 2: the smallest area on 16, 20 and 40 elements",
      "0.559 0.494 0.328")  # fmt: skip
def _():
    return [column((C, C), elements=m, minimum=0.01).areas.min() for m in (16, 20, 40)]


@case("Kamat, chapter II", "clamped column, n = 2, on 20 elements: the symmetric optimum, and a "
      "better one from a lopsided start", "50.3492 50.5892")  # fmt: skip
def _():
    lopsided = 1 + np.cos(4 * np.pi * (np.arange(20) + 0.5) / 20 + 0.3) / 2
    return [column((C, C), elements=20, start=start).eigenvalue for start in (None, lopsided)]
