"""Petyt, chapter 3: single rods and beams. Frequencies are dimensionless; errors are in per cent."""

import numpy as np
from members import BEAM, ONE, ROD, UNIT, deep, member, rod

import femlite as fl
from femlite.elements import HermiteRod, Rod, TimoshenkoBeam

from . import case

FIXED_FREE, CANTILEVER, PINNED = ("fixed", "free"), ("clamped", "free"), ("pinned", "pinned")
ROUNDED = "The print differs in its last digit."
UNPRINTED = "The book shows this only in a figure."


def powers(*exponents):
    return [lambda x, n=n: x**n for n in exponents]


def with_errors(omega, exact):
    return [omega, 100 * (omega / exact - 1)]


def exact_rod(k):
    return fl.exact.rod(UNIT, ONE, 1, FIXED_FREE, k)


def exact_beam(k, ends=CANTILEVER, length=1):
    return fl.exact.beam(UNIT, ONE, length, ends, k).omega


@case("Petyt, Example 3.1", "rod by Ritz: one term; two terms; their squares; A2 L / A1",
      "1.732051 1.576693 5.672804 2.485962 32.18070 -0.4526863 -1.380647",
      printed="1.732 1.577 5.673 2.486 32.18 -0.4527 -1.3806")  # fmt: skip
def _():
    one, two = (fl.ritz.rod(UNIT, ONE, 1, FIXED_FREE, t).modes() for t in (powers(1), powers(1, 2)))
    return [one.omega, two.omega, two.omega**2, two.shapes[1] / two.shapes[0]]


@case("Petyt, section 3.1", "exact fixed-free rod", "1.570796 4.712389 7.853982")
def _():
    return exact_rod(3).omega


@case("Petyt, Table 3.2", "exact cantilever", "3.516015 22.03449 61.69721 120.9019",
      printed="3.516 22.035 - -", note=ROUNDED)  # fmt: skip
def _():
    return exact_beam(4)


@case("Petyt, Example 3.2", "cantilever by Ritz: one term; two terms", "4.472136 3.532732 34.80689",
      printed="4.472 3.533 34.807")  # fmt: skip
def _():
    return [
        fl.ritz.beam(UNIT, ONE, 1, CANTILEVER, t).modes().omega for t in (powers(2), powers(2, 3))
    ]


@case("Petyt, Example 3.3", "rod: one element; two elements; middle / tip",
      "1.732051 1.611416 5.629303 0.7071068 -0.7071068", printed="1.732 1.610 5.628 0.707 -0.707",
      note="The print follows from eigenvalues rounded before their roots are taken.")  # fmt: skip
def _():
    modes = rod(2).modes()
    return [rod(1).modes().omega, modes.omega, modes.shapes[0] / modes.shapes[1]]


@case("Petyt, Example 3.4", "stepped rod with a tip mass of 5: K, M",
      "3.000000 -1.000000 -1.000000 1.000000 1.000000 0.1666667 0.1666667 5.333333")  # fmt: skip
def _():
    model = member(Rod(UNIT, fl.Section(A=[2, 1])), 2, FIXED_FREE, length=2)
    model.add_mass(5, x=2)
    return [model.K.toarray(), model.M.toarray()]


def first_mode_stress(model, method, xi):
    modes = model.modes(1)
    u = modes.shapes[:, 0] / model.value(modes.shapes[:, 0], "u", x=1)
    return model.member_forces(u, omega=modes.omega[0], method=method, xi=xi).stress()


@case("Petyt, Example 3.5", "rod stress from strains", "1.414214 0.5857864", printed="1.414 0.586")
def _():
    return first_mode_stress(rod(2), "strain", [0])


@case("Petyt, Table 3.4", "rod stress from equilibrium at five points; exact",
      "1.567223 1.452466 1.108194 0.6016311 0 1.570796 1.451227 1.110721 0.6011177 0",
      printed="1.567 1.452 1.108 0.605 0 1.571 1.451 1.111 0.601 0",
      note="The book's own rounded inputs give 0.602.", cause="misprint")  # fmt: skip
def _():
    stress, exact = first_mode_stress(rod(2), "equilibrium", [-1, 0, 1]), exact_rod(1)
    return [stress[0], stress[1, 1:], exact.shape(np.linspace(0, 1, 5), 1) / exact.shape(1)]


@case("Petyt, section 3.8", "rod errors: one quadratic, five linear, six linear elements",
      "0.375412 0.411725 0.285818")  # fmt: skip
def _():
    return [100 * (m.modes(1).omega / (np.pi / 2) - 1) for m in (rod(1, "line3"), rod(5), rod(6))]


@case(
    "Petyt, Table 3.7", "four-point Gauss rule", "0.339981044 0.861136312 0.652145155 0.347854845"
)
def _():
    return [values[2:] for values in fl.quadrature.gauss(4)]


@case("Petyt, Problem 3.16", "quadratic rod: middle / tip; stress at ends and Gauss points; errors",
      "0.7067764 1.827106 0.1728943 1.477530 0.5224703 -0.506085 2.06493",
      printed="0.7068 1.827 0.173 - - -0.50 2.07", note=ROUNDED)  # fmt: skip
def _():
    model, xi = rod(1, "line3"), np.array([-1, 1, -(3**-0.5), 3**-0.5])
    shape, stress = model.modes(1).shapes[:, 0], first_mode_stress(model, "strain", xi)[0]
    exact = np.pi / 2 * np.cos(np.pi / 4 * (xi[2:] + 1))
    return [shape[0] / shape[1], stress, 100 * (stress[2:] / exact - 1)]


@case("Petyt, Example 3.7", "cantilever, one element: eigenvalues / 210; frequencies; errors",
      "0.05942949 5.769142 3.532732 34.80689 0.475432 57.9655",
      printed="0.0594295 5.76914 3.533 34.807 0.48 58")  # fmt: skip
def _():
    omega = member(BEAM, 1).modes().omega
    return [omega**2 / 210, *with_errors(omega, exact_beam(2))]


@case("Petyt, section 3.8", "cantilever: one quintic element, then two cubic, each with errors",
      "3.516021 22.15783 63.34658 0.0002 0.560 2.673 3.517715 22.22147 75.15708 0.048 0.849 21.816",
      printed="- - - 0.0 0.56 2.68 - - - 0.04 0.85 21.82", note=ROUNDED)  # fmt: skip
def _():
    models = member(BEAM, 1, cell="line3"), member(BEAM, 2)
    return [with_errors(model.modes(3).omega, exact_beam(3)) for model in models]


@case("Petyt, equation 3.270", "eigenvalues of a beam's k with one Gauss point", "0 0 0 2.000000")
def _():
    return np.linalg.eigvalsh(fl.elements.Beam(UNIT, ONE, gauss=1).stiffness([0, 1]))


@case("Petyt, Problem 3.11", "beam element with a = 1: mass, inertia, rigid energies",
      "2.000000 0.6666667 0 0")  # fmt: skip
def _():
    R = np.array([[1, 0, 1, 0], [-1, 1, 1, 1]])
    return [(R @ A @ R.T).diagonal() for A in (BEAM.mass([-1, 1]), BEAM.stiffness([-1, 1]))]


@case("Petyt, section 3.5", "end forces of the root element of two, mode 1 with tip 1",
      "-4.839356 -3.515902 4.088864 1.193807", note="Not printed: a check on the signs.")  # fmt: skip
def _():
    model = member(BEAM, 2)
    modes = model.modes(1)
    forces = model.member_forces(modes.shapes[:, 0] / modes.shapes[2, 0], omega=modes.omega[0])
    return [
        sign * forces[name][0, end] for end, sign in ((0, -1), (-1, 1)) for name in ("Qy", "Mz")
    ]


def bubbles(power):
    return [lambda x: (x * (2 - x)) ** power, lambda x: (x * (2 - x)) ** power * (x - 1)]


TAPERED = fl.Section(A=lambda x: 1 - 0.2 * x)
CHIMNEY = fl.Section(
    A=lambda x: (1 - 0.8 * x) * (1 - 0.6 * x), Iz=lambda x: (1 - 0.8 * x) * (1 - 0.6 * x) ** 3
)
HELD, CLAMPED, FREE = ("fixed", "fixed"), ("clamped", "clamped"), ("free", "free")
WRONG_EXACT = (
    "The printed errors follow from Problem 3.4's second exact value, 15.482. It is 15.418."
)


def problem(number, what, expected, printed, approximate, exact, note="", cause=""):
    @case(f"Petyt, Problem {number}", f"{what}: frequencies, exact, errors", expected,
          printed=printed, note=note, cause=cause)  # fmt: skip
    def _():
        omega, truth = approximate().modes(2).omega, exact()
        return [omega, truth, 100 * (omega[truth > 0] / truth[truth > 0] - 1)]


def tapered_exact():
    return fl.ritz.rod(UNIT, TAPERED, 1, FIXED_FREE, terms=12).modes(2).omega


# fmt: off
problem("3.1", "fixed rod by Ritz", "1.581139 3.240370 1.570796 3.141593 0.658 3.144",
        "- - - - 0.64 3.12", lambda: fl.ritz.rod(UNIT, ONE, 2, HELD, bubbles(1)),
        lambda: fl.exact.rod(UNIT, ONE, 2, HELD, 2).omega, ROUNDED)
problem("3.2", "tapered rod by Ritz", "1.651415 5.619509 1.642433 4.737427 0.547 18.62",
        "- - 1.642 4.737 0.55 18.6", lambda: fl.ritz.rod(UNIT, TAPERED, 1, FIXED_FREE, powers(1, 2)),
        tapered_exact)
problem("3.3", "pinned beam by Ritz", "2.738613 12.54990 2.467401 9.869604 10.99 27.16",
        "- - - - 11.0 27.2", lambda: fl.ritz.beam(UNIT, ONE, 2, PINNED, bubbles(1)),
        lambda: exact_beam(2, PINNED, 2))
problem("3.4", "clamped beam by Ritz", "5.612486 15.73213 5.593321 15.41821 0.343 2.036",
        "- - 5.593 15.482 0.34 1.61", lambda: fl.ritz.beam(UNIT, ONE, 2, CLAMPED, bubbles(2)),
        lambda: exact_beam(2, CLAMPED, 2), WRONG_EXACT, "traced")
problem("3.5", "chimney by Ritz", "5.879383 21.51375 5.828823 20.39522 0.867 5.484",
        "- - 5.828 20.393 0.88 5.76", lambda: fl.ritz.beam(UNIT, CHIMNEY, 1, CANTILEVER, powers(2, 3)),
        lambda: member(fl.elements.Beam(UNIT, CHIMNEY), 16, cell="line3").modes(2).omega,
        "Probably rounding: a mass matrix cut to four figures moves the second error to 5.73.")
problem("3.6", "fixed rod, three elements", "1.643168 3.674235 1.570796 3.141593 4.607 16.95",
        "- - - - 4.58 16.9", lambda: member(ROD, 3, HELD, length=2),
        lambda: fl.exact.rod(UNIT, ONE, 2, HELD, 2).omega, ROUNDED)
problem("3.7", "free rod, one element", "0 1.732051 0 1.570796 10.27", "- - - - 10.2",
        lambda: member(ROD, 1, FREE, length=2), lambda: fl.exact.rod(UNIT, ONE, 2, FREE, 2).omega,
        ROUNDED)
problem("3.8", "pinned beam, one element", "2.738613 12.54990 2.467401 9.869604 10.99 27.16",
        "- - - - 11.0 27.2", lambda: member(BEAM, 1, PINNED, length=2),
        lambda: exact_beam(2, PINNED, 2))
problem("3.9", "clamped beam, two elements", "5.683986 20.49390 5.593321 15.41821 1.621 32.92",
        "- - - - 1.63 32.4", lambda: member(BEAM, 2, CLAMPED, length=2),
        lambda: exact_beam(2, CLAMPED, 2), WRONG_EXACT, "traced")
problem("3.20", "tapered rod, two elements", "1.680682 5.617792 1.642433 4.737427 2.329 18.58",
        "- - - - 2.4 18.6", lambda: rod(2, element=Rod(UNIT, TAPERED)), tapered_exact,
        "The printed 2.4 is against the exact value rounded to 1.642.")
# fmt: on


def deep_cantilever(r, n, k, cell="line2", **options):
    exact = fl.exact.timoshenko(*deep(r), 1, CANTILEVER, k).omega
    omega = member(TimoshenkoBeam(*deep(r), **options), n, cell=cell).modes(k).omega
    return [exact, *with_errors(omega, exact)]


@case("Petyt, Example 3.10", "deep cantilever, one element: frequencies; errors; scaled mass",
      "3.322300 26.56894 1.17541 71.5416 262.75446 -35.33463 7.0612842",
      printed="3.322 26.569 1.16 71.54 262.7545 -35.3346 -7.0613",
      note="The next equation in the book has the plus sign.", cause="misprint")  # fmt: skip
def _():
    M = member(TimoshenkoBeam(*deep(0.08)), 1).M.toarray() * 420 * (1 + 3 * 0.1024) ** 2
    return [*deep_cantilever(0.08, 1, 2)[1:], M[np.triu_indices(2)]]


@case("Petyt, Table 3.6", "deep cantilever, r/L = 0.08: exact; three elements; errors",
      "3.283703 15.48834 34.30052 3.287981 15.87087 37.32014 0.130 2.470 8.803",
      printed="3.284 15.488 34.301 - - - 0.12 2.47 8.80", note=ROUNDED)  # fmt: skip
def _():
    return deep_cantilever(0.08, 3, 3)


@case("Petyt, Table 3.6", "deep cantilever, r/L = 0.02: exact; three elements; errors",
      "3.499804 21.35465 57.47046 3.500460 21.47985 58.83858 0.019 0.586 2.381",
      printed="3.500 21.353 57.474 - - - 0.02 0.59 2.37", note=ROUNDED)  # fmt: skip
def _():
    return deep_cantilever(0.02, 3, 3)


@case("Petyt, section 3.9", "one three-node deep element; errors", "3.283781 15.78019 0.0024 1.884")
def _():
    return deep_cantilever(0.08, 1, 2, "line3")[1:]


@case("Petyt, section 3.9", "one four-node deep element: exact; element; errors",
      "3.418720 18.61357 3.425318 21.99110 0.193 18.146", printed="- - - - 0.17 18.15",
      note="kappa and E/G are not given; those of Example 3.10 are assumed.")  # fmt: skip
def _():
    return deep_cantilever(0.05, 1, 2, "line4", interpolation="independent")


def tip_deflection(E_over_G, n, **options):
    model = member(TimoshenkoBeam(*deep(1 / (8 * 3**0.5), 5 / 6, E_over_G), **options), n)
    return model.value(model.static(model.load("v", 1, x=1)), "v", x=1)


def linear_over_exact(E_over_G, sizes):
    return [
        tip_deflection(E_over_G, n, interpolation="independent", reduced=reduced)
        / tip_deflection(E_over_G, 1)
        for reduced in (False, True)
        for n in sizes
    ]


@case("Petyt, Example 3.12", "tip deflection, deep then slender: exact; two points and one / exact",
      "0.350000 0.166667 0.761905 0.3333335 2.00000e-6 0.750000",
      printed="- 0.1667 0.7619 - 0.2e-5 0.750")  # fmt: skip
def _():
    return [[tip_deflection(e, 1), *linear_over_exact(e, [1])] for e in (8 / 3, 8e-5 / 3)]


@case("Petyt, Figure 3.34", "the same for 2, 4, 8 elements",
      "0.444444 0.761905 0.927536 0.940476 0.985119 0.996280 "
      "7.99994e-6 3.19990e-5 1.27984e-4 0.937500 0.984375 0.996094", note=UNPRINTED)  # fmt: skip
def _():
    return [linear_over_exact(e, [2, 4, 8]) for e in (8 / 3, 8e-5 / 3)]


def hinged(r, n, k, **options):
    if n is None:
        return fl.exact.timoshenko(*deep(r, 0.85, 2.6), 1, PINNED, k).omega
    return member(TimoshenkoBeam(*deep(r, 0.85, 2.6), **options), n, PINNED).modes(k).omega


@case("Petyt, Example 3.13", "hinged deep beam in ascending order: exact; 7, 8, 9 linear elements",
      "8.839718 28.46132 51.49791 75.36447 89.33936 "
      "9.036964 30.55141 58.75330 89.33936 91.78776 99.21933 "
      "8.990175 30.04609 56.98609 87.91992 89.33936 99.34543 "
      "8.958296 29.70510 55.79507 85.23125 89.33936 99.43110 99.74799", note=UNPRINTED)  # fmt: skip
def _():
    exact = hinged(0.08, None, 7)  # its sixth mode is the fifth in bending
    linear = [hinged(0.08, n, 6, interpolation="independent", reduced=True) for n in (7, 8, 9)]
    return [exact[:5], *linear, exact[6]]


@case("Petyt, section 3.10", "locking at r/L = 0.02 and 0.005: exact, two points, one, linked",
      "9.791695 14.24867 9.981299 9.792597 9.864667 42.42467 10.05762 9.864877",
      note="Not printed: the beam of Example 3.13, thinned.")  # fmt: skip
def _():
    linear = {"interpolation": "independent"}
    runs = (None, {}), (8, linear), (8, linear | {"reduced": True}), (8, {})
    return [hinged(r, n, 1, **options) for r in (0.02, 0.005) for n, options in runs]


@case("Petyt, section 3.9", "error of the two-node deep element with 8, 16, 32 cells",
      "0.01776 0.004421 0.001104", note="Not printed: it shows the rate 2.")  # fmt: skip
def _():
    return [deep_cantilever(0.08, n, 1)[2] for n in (8, 16, 32)]


@case("Petyt, Figure 3.9", "rod, 3 and 4 linear elements",
      "1.588796 5.196152 9.426576 1.580908 4.987196 9.059401", note=UNPRINTED)  # fmt: skip
def _():
    return [rod(n).modes(3).omega for n in (3, 4)]


@case("Petyt, Figure 3.15", "cantilever, 3 and 4 elements",
      "3.516372 22.10686 62.46598 3.516130 22.06017 62.17489", note=UNPRINTED)  # fmt: skip
def _():
    return [member(BEAM, n).modes(3).omega for n in (3, 4)]


@case("Petyt, Figure 3.29", "rod, 1, 2 and 3 quadratic elements",
      "1.576693 5.672804 1.571199 4.790216 1.570877 4.730080", note=UNPRINTED)  # fmt: skip
def _():
    return [rod(n, "line3").modes(2).omega for n in (1, 2, 3)]


@case("Petyt, Figure 3.31", "deep cantilever, 2 and 4 elements",
      "3.293680 16.14704 54.49377 3.286073 15.71173 36.51517", note=UNPRINTED)  # fmt: skip
def _():
    return [deep_cantilever(0.08, n, 3)[1] for n in (2, 4)]


@case("Petyt, section 3.8", "one Hermite rod element; with the free end's strain held too",
      "1.570904 4.836451 1.571001 4.854145",
      note="The book expects the extra condition to help; it raises both frequencies.")  # fmt: skip
def _():
    model = rod(1, element=HermiteRod(UNIT, ONE))
    free = model.modes(2).omega
    model.fix("ux", x=1)
    return [free, model.modes(2).omega]
