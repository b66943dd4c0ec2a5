"""Kamat, chapter IV: plates with D = rho h = 1 and nu = 0.3, across a span of 1.

Most are quarters. Thicknesses are listed from the plate's centre outwards, with y changing fastest.
"""

from functools import partial

import numpy as np

import femlite as fl
from femlite.optimize import plate_buckling, plate_frequency

from . import case

FREE_HAND = {"minimum": 0.1, "maximum": None, "smoothing": 0, "method": "resize"}
vibrating = partial(plate_frequency, edges="GGSS", a=0.5, b=0.5, **FREE_HAND)
pressed = partial(plate_buckling, edges="GGSS", a=0.5, b=0.5, extensional=False, **FREE_HAND)
centre_mass = partial(vibrating, masses={(0, 0): 0.25})
dead_mass = partial(vibrating, dead_mass=0.5)
LINES = [(0, 0), (1 / 6, 0), (1 / 3, 0), (0, 1 / 6), (0, 1 / 3)]
line_masses = partial(vibrating, masses=dict.fromkeys(LINES, 0.05))
uniaxial, biaxial = (partial(pressed, compression=c) for c in [(1, 0), (1, 1)])
long = partial(vibrating, a=1.5, b=0.5)
wide = partial(pressed, a=3, b=0.5, compression=(0, 1))
sheared = partial(pressed, edges="SSSS", a=1, b=1, shear=-1)  # pulls the thick diagonal

ROUNDED = "The print differs by less than 0.2 %."
SWAPPED = "The thicknesses of each of Tables 4.2 and 4.3 give the value at the head of the other."
CENTRE = "The centre mass, equal to the plate's, is inferred from the printed ratio. "
K4_12 = "1.5943 1.2723 .1 1.2723 1.3649 .1 .1 .1 3.0962"
LINE_MASSES = (
    "The masses are only in a figure. They are inferred from the printed ratio, 2.32: each centre "
    "line carries 0.6 of the plate's mass, lumped at its nodes. Thickness 9 is printed as 3.1962; "
    "the volume needs 3.0962."
)
K4_17 = "1.4171 1.1924 .7026 1.1224 1.1512 .1 .8140 .1 2.4004"
K4_21 = "1.4055 1.1571 .7770 1.1571 1.1392 .1 .7770 .1 2.3872"
K4_23 = ".1 1.5423 .1 2.5014 1.5423 .1 2.0140 .1 .1 2.0140 .1 1.5423 2.5014 .1 1.5423 .1"
K4_6 = ".4107 0 .297 .0663 0 1.8976 .661 0 .297 .661 4.96 .0899 .0663 0 .0899 6.5022"
K4_20 = "1.4667 1.3382 1.0747 .7459 1.3382 1.14 .9067 0 1.0747 .9067 0 1.7026 .7459 0 1.7026 1.8584"

# Table, what, model, thicknesses, printed; then the uniform, the design and the design cut 4 x 4.
TABLES = [
    ("4.1", "vibrating strip", partial(vibrating, edges="GGGS"), "1.2250 1.1824 1.0874 .9128 .5924",
     "117.25", "97.410 116.925 116.924", "Ours is also the optimum of the matching beam."),
    ("4.2", "vibrating 1 x 3 plate, short edges free", partial(long, edges="GGFS"),
     "1.7223 1.5458 1.0694 .1 .1 .1 1.7398 1.5557 1.0671", "408", "95.607 211.457 88.2", SWAPPED),
    ("4.3", "vibrating 1 x 3 plate", long, "2.3968 2.1484 1.4877 .1 .1 .1 .2405 .7470 1.6798",
     "212", "120.268 407.892 84.6", SWAPPED),
    ("4.4", "vibrating square", vibrating, ".9672 .1194 .1194 2.7940",
     "1369", "389.740 1370.42 1057.4", ROUNDED),
    ("4.5", "vibrating square", vibrating, ".5622 .3231 .0856 .3231 2.7048 0 .0856 0 4.9156",
     "2055", "389.657 2052.40", ROUNDED),
    ("4.6", "vibrating square", vibrating, K4_6, "3645", "389.643 3649.31",
     f"{ROUNDED} Thickness 11 is printed as 5.96; the volume needs 4.96."),
    ("4.7", "square with a centre mass", centre_mass, "1.7407 .1 .1 2.0592",
     "252", "72.347 252.043 246.1", CENTRE),
    ("4.8", "square with a centre mass", centre_mass, "2.8098 .1 .1 .1 1.9559 .1 .1 .1 3.6344",
     "368.5", "72.047 333.684 238.2", f"{CENTRE}The table's own ratio, 4.625, gives "
     "333. Thickness 1 is printed as 2.8189; the volume needs 2.8098."),
    ("4.9", "square with a centre mass", centre_mass,
     "2.388 1.3853 .1 .1 1.3853 1.3656 .1 .1 .1 .1 3.483 .1 .1 .1 .1 4.9928", "377",
     "71.941 377.550 312.5", f"{CENTRE}Thickness 11 is printed as 0.1741; the volume needs 3.483."),
    ("4.10", "square with dead mass", dead_mass, "1.0403 .1947 .1947 2.5702",
     "735", "259.827 735.186 612.0", ""),
    ("4.11", "square with dead mass", dead_mass,
     "1.1073 .8584 .0986 .8584 .001 1.7054 .0986 1.7054 2.5668", "639", "259.771 637.976", ROUNDED),
    ("4.12", "square with masses along its centre lines", line_masses, K4_12, "262.5",
     "113.2 262.8", f"{ROUNDED} {LINE_MASSES}"),
    ("4.13", "strip in compression", partial(wide, edges="GGGS"), "1.2235 1.1786 1.0819 .9117 .6043",
     "13.05", "9.870 13.053 13.053", "Thickness 2 is printed as 1.1179; the volume needs 1.1786."),
    ("4.14", "1 x 3 plate in compression, short edges free", partial(wide, edges="FGFS"),
     "1.2016 1.0846 .7537 1.1539 1.0345 .7147 1.2016 1.0846 .7537", "12.12", "9.700 12.065 12.05",
     "The printed thicknesses have 99.8 % of the volume."),
    ("4.15", "1 x 3 plate in compression", partial(wide, edges="SGSS"),
     ".8825 .8835 .6817 1.7220 1.4450 .9321 .8825 .8835 .6817", "16.82", "12.186 16.803 16.30", ROUNDED),
    ("4.16", "square in uniaxial compression", uniaxial, "1.5599 .5176 .1 2.0226",
     "41.65", "39.489 0.62 0.46", "The thin element buckles by itself. The printed ratio implies "
     "83.3, more than any design reaches, so it is probably a higher mode."),
    ("4.17", "square in uniaxial compression", uniaxial, K4_17, "36.7", "39.480 71.374 2.87",
     "The table's own ratio, 1.81, gives 71.4."),
    ("4.18", "square in biaxial compression", biaxial, "1.1493 .4828 .4828 1.8852", "31.15",
     "19.744 31.160 29.16", f"{ROUNDED} Thickness 4 is printed as 1.9852; the volume needs 1.8852."),
    ("4.19", "square in biaxial compression", biaxial,
     "1.4397 1.1840 .7951 1.1840 1.1636 0 .7951 0 2.4386", "38.05", "19.740 38.104", ROUNDED),
    ("4.20", "square in biaxial compression", biaxial, K4_20, "36.60", "19.740 36.641",
     f"{ROUNDED} Thicknesses 3 and 9 are printed as 1.1747; the volume needs 1.0747."),
    ("4.21", "biaxial square, h >= 0.1", biaxial, K4_21, "35.65", "19.740 35.663 1.53", ROUNDED),
    ("4.22", "biaxial square, true membrane forces", partial(biaxial, extensional=True),
     "1.4911 1.2502 .7625 1.2502 1.1512 .1 .7625 .1 2.1324", "30.90", "19.740 30.929 2.29", ROUNDED),
    ("4.23", "square in shear", sheared, K4_23, "29.45", "92.954 27.187 1.88",
     "The printed ratio, 3.17, implies 294.5, which is the design's fourth buckling load."),
]  # fmt: skip
CAUSES = dict.fromkeys(["4.2", "4.3", "4.23"], "traced") | {"4.8": "misprint", "4.17": "misprint"}


def grid(text):
    h = np.maximum(np.array(text.split(), float), 1e-4)
    return h.reshape(1, 5) if len(h) == 5 else h.reshape(2 * [round(len(h) ** 0.5)])


def as_printed(make, h, split=1):
    """The lowest eigenvalue of thicknesses h, not scaled to unit volume."""
    design = make(elements=h.shape, steps=0).with_sizes(h).refined(split)
    return design._space.sizing.solve(np.kron(h, np.ones((split, split))).ravel()).values.min()


def analysed(make, h, values):
    uniform = make(elements=h.shape, steps=0).uniform
    return [uniform, *(as_printed(make, h, split) for split in (1, 4)[: values - 1])]


for table, what, make, text, printed, expected, note in TABLES:
    n = len(expected.split())
    what += ": the uniform plate and the printed design" + ", then that cut 4 x 4" * (n == 3)
    case(f"Kamat, Table {table}", what, expected, printed=f"- {printed}" + " -" * (n - 2), note=note,
         cause=CAUSES.get(table, ""))(partial(analysed, make, grid(text), n))  # fmt: skip


@case("Kamat, Tables 4.4, 4.7, 4.14, 4.15, 4.21 and 4.22", "optima reached from the uniform plate",
      "1370.4 252 12.141 16.842 35.66 30.93", printed="1369 252 12.12 16.82 35.65 30.90",
      note=ROUNDED)  # fmt: skip
def _():
    makers = [vibrating, centre_mass, partial(wide, edges="FGFS"), partial(wide, edges="SGSS")]
    makers += [biaxial, partial(biaxial, extensional="quasi")]
    return [
        make(elements=n, tolerance=1e-3).eigenvalue for make, n in zip(makers, (2, 2, 3, 3, 3, 3))
    ]


@case("Kamat, Table 4.12", "the gain of the printed design; the energy densities of its elements 1 "
      "and 5, with that of element 2 taken as printed", "2.32 0.994 0.993", printed="2.32 0.9938 0.9935",
      note=LINE_MASSES)  # fmt: skip
def _():
    design = line_masses(elements=3, steps=0).with_sizes(grid(K4_12))
    densities = design.sensitivities.ravel()
    return design.gain, 1.0107 * densities[[0, 4]] / densities[1]


@case("Kamat, Tables 4.6, 4.9 and 4.20", "resizing continued from the printed design (4.6, 4.20), "
      "or begun from the uniform plate (4.9)", "3693 216.0 40.5", printed="3645 377 36.60",
      note="The designs of Tables 4.6 and 4.20 improve with more steps. That of Table 4.9 is a "
      "better local optimum than ours.", cause="traced")  # fmt: skip
def _():
    on = {"elements": 4, "tolerance": 1e-3, "steps": 2000}
    return [
        vibrating(start=grid(K4_6), minimum=1e-4, **on).eigenvalue,
        centre_mass(**on).eigenvalue,
        biaxial(start=grid(K4_20), minimum=1e-4, **on).eigenvalue,
    ]


@case("Kamat, Tables 4.16, 4.17 and 4.23", "the best that the bound method finds: 4.16 for symmetric "
      "modes, then all three over every mode", "62.01 56.805 71.376 172.158",
      note="The last three are double eigenvalues.")  # fmt: skip
def _():
    whole = partial(uniaxial, edges="SSSS", a=1, b=1)
    cases = [(uniaxial, 2), (whole, 4), (whole, 6), (sheared, 4)]
    return [make(elements=n, method="bound").eigenvalue for make, n in cases]


@case("Kamat, Tables 4.17, 4.21 and 4.23", "the printed designs under other conditions: 4.17 in an "
      "antisymmetric mode, 4.21 with true membrane forces, 4.23 in reversed shear",
      "70.586 30.526 21.995")  # fmt: skip
def _():
    return [
        as_printed(partial(uniaxial, edges="SGSS"), grid(K4_17)),
        as_printed(partial(biaxial, extensional=True), grid(K4_21)),
        as_printed(partial(sheared, shear=1), grid(K4_23)),
    ]


def square(n, thickness):
    material = fl.Material(E=10.92, nu=0.3, rho=1.0)
    model = fl.Model(fl.mesh.rectangle(1.0, 1.0, n, n), fl.elements.CR(material, thickness))
    model.support("simple")
    return model, material


@case("Kamat, Table 4.23", "the first four loads of the printed design",
      "27.187 28.768 145.168 295.103", printed="- - - 294.5",
      note="294.5 is not printed: it is the printed ratio times the uniform plate's load.")  # fmt: skip
def _():
    model, _ = square(4, grid(K4_23).ravel())
    return model.buckling(model.prestress(Nxy=-1.0), 4).factors


@case("Kamat, Figure 4.5", "omega^2 of the vibrating square on quarters of 2, 4, 6 and 8 elements "
      "a side, with h >= 0.1 and with h >= 0.5", "1370 2954 5886 9141 919 1315 2112 3017",
      note="The optimum grows with the mesh, whatever the minimum thickness.")  # fmt: skip
def _():
    return [
        vibrating(elements=n, minimum=least, tolerance=1e-3, steps=1000).eigenvalue
        for least in (0.1, 0.5)
        for n in (2, 4, 6, 8)
    ]


@case("Kamat, Figure 4.17", "stiffened plate: the buckling coefficient with the rib stiffness "
      "rounded to 10, and as it is; the gain, and the gain with the ribs' load counted",
      "25.4 32.0 4.63 5.55", printed="25.6 - 3.56 -",
      note="The thesis takes 25.6 from a handbook. Its product with (5/6)^3 is 14.815, not 14.248, "
      "which makes that gain 3.70. Our 4.63 has the rib stiffness unrounded.", cause="traced")  # fmt: skip
def _():
    def coefficient(gamma):
        model, material = square(12, 1.0)
        for y in (1 / 3, 2 / 3):
            rib = fl.Section(A=0.1, Iz=gamma / material.E, Iy=1e-9, J=1e-12)
            model.add_stiffener(material, rib, y=y)
        return model.buckling(model.prestress(Nx=-1.0, N=-0.1)).factors[0] / np.pi**2

    k = coefficient(100 / 12 * 0.91 / (5 / 6) ** 3)
    return coefficient(10), k, k / 4 * (5 / 6) ** 3, k / 4 * (5 / 6) ** 2


@case("Kamat, Figure 4.5", "the same with 0.5 <= h <= 1.5, on quarters of 2, 4 and 6 elements a side",
      "543 608 618", note="These are local optima. Bounds alone do not settle the design.")  # fmt: skip
def _():
    bounded = partial(vibrating, minimum=0.5, maximum=1.5, method="bound")
    return [bounded(elements=n).eigenvalue for n in (2, 4, 6)]
