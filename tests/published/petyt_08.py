"""Petyt, chapter 8: eigenvalue methods and reduction. Eigenvalues are omega squared."""

import numpy as np
from members import BEAM, member
from scipy import special
from scipy.linalg import eigvalsh
from scipy.optimize import brentq

import femlite as fl
from femlite import eigen, reduction

from . import case

HAND = "The print differs in its last digit."


def tri(diagonal, off):
    return np.diag(diagonal) + np.diag(off, 1) + np.diag(off, -1) + 0.0


def bands(B):
    return [B.diagonal(), B.diagonal(1)]


def chain(springs, masses):
    """Figure P1.1: three masses and four springs in a line between two walls."""
    k = np.array(springs)
    return tri(k[:-1] + k[1:], -k[1:-1]), np.diag(masses)


def roots(modes):
    return modes.omega**2


ROD = tri([2, 2, 2, 1], [-1] * 3), tri([4, 4, 4, 2], [1] * 3)
FREE, TWINS = chain([0, 1, 1, 0], [2, 1, 2]), chain([3, 2, 0, 1], [1, 1, 1])
T3 = tri([2, 2, 1], [-1, -1])
G4, G5 = np.diag([5.0, 4, 4, 4]) - 1, np.diag([5.0, 4, 4, 5]) - 1


@case("Petyt, Example 8.1", "three masses: eigenvalues, and modes scaled both ways",
      "1.000000 2.000000 3.000000 0.5000000 1.000000 0.5000000 1.000000 0 -1.000000 -0.5000000 "
      "1.000000 -0.5000000 0.3535534 0.7071068 0.3535534",
      printed="1 2 3 0.5 1 0.5 1 0 -1 - - - - - -")  # fmt: skip
def _():
    modes = eigen.jacobi(*chain([3, 1, 1, 3], [2, 1, 2]))
    return [roots(modes), eigen.normalize(modes.shapes).T, modes.shapes[:, 0]]


@case("Petyt, Example 8.2", "a free chain: eigenvalues, and the third mode",
      "0 0.5000000 2.500000 -0.2500000 1.000000 -0.2500000", printed="0 0.5 2.5 -0.25 1 -0.25")  # fmt: skip
def _():
    modes = eigen.qr(*FREE)
    return [roots(modes), eigen.normalize(modes.shapes[:, 2])]


@case("Petyt, Example 8.3", "a repeated eigenvalue, and the third mode",
      "1.000000 1.000000 6.000000 1.000000 -0.5000000 0", printed="1 1 6 1 -0.5 0")  # fmt: skip
def _():
    modes = eigen.bisection(*TWINS)
    return [roots(modes), eigen.normalize(modes.shapes[:, 2])]


@case("Petyt, Example 8.4", "the free chain shifted by -2: eigenvalues and determinant",
      "2.000000 2.500000 4.500000 90.00000", printed="2 2.5 4.5 70",
      note="The example's own expansion of the determinant gives 90.", cause="misprint")  # fmt: skip
def _():
    shifted = eigen.standard_form(*FREE, shift=-2).A
    return [roots(eigen.jacobi(shifted)), eigen.sturm_sequence(*FREE, -2).minors[-1]]


@case("Petyt, Example 8.5", "two massless DOFs condensed: the eigenvalue and its mode",
      "1.500000 0.2500000 1.000000 0.2500000", printed="1.5 - - -")  # fmt: skip
def _():
    return eigen.standard_form(*chain([3, 1, 1, 3], [0, 1, 0]))


@case("Petyt, Example 8.6", "the Cholesky factor of a rod's mass matrix",
      "2.000000 1.936492 1.932184 1.316109 0.5000000 0.5163978 0.5175492",
      printed="2 1.9365 1.9322 1.3161 0.5 0.5164 0.5175")  # fmt: skip
def _():
    return bands(eigen.cholesky(ROD[1]).T)


@case("Petyt, Example 8.7", "the standard form of a rod of four elements, by rows",
      "0.5000000 -0.3872983 0.1035098 -0.0407044 0.7000000 -0.4543441 0.1786671 0.7285714 "
      "-0.6797467 0.9992636",
      printed="0.5 -0.3873 0.1035 -0.0407 0.7 -0.4543 0.1786 0.7286 -0.6797 0.9992",
      note=HAND)  # fmt: skip
def _():
    return eigen.standard_form(*ROD).A[np.triu_indices(4)]


@case("Petyt, Table 8.1", "Sturm counts from 0 to 5, and the minors at 3.7",
      "0 0 1 1 1 1 2 2 2 3 3 3 1.000000 -0.7000000 0.1900000 0.5670000",
      printed="0 0 1 1 1 1 2 2 2 3 3 3 1.0 -0.7 0.19 0.567")  # fmt: skip
def _():
    K, M = chain([2, 1, 1, 2], [1, 1, 1])
    trials = [0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 3.7, 4, 4.5, 5]
    return [[eigen.count_below(K, M, t**0.5) for t in trials], eigen.sturm_sequence(K, M, 3.7)[0]]


@case("Petyt, Table 8.2", "Sturm counts across a double root; the determinant at 3.5 and 6.5",
      "0 0 2 2 2 2 2 2 2 2 2 2 3 3 15.62500 -15.12500",
      printed="0 0 2 2 2 2 2 2 2 2 2 2 3 3 15.625 -15.125")  # fmt: skip
def _():
    rows = [eigen.sturm_sequence(*TWINS, trial) for trial in np.arange(14) / 2]
    return [[row.changes for row in rows], rows[7].minors[3], rows[13].minors[3]]


@case("Petyt, Table 8.3", "the minors of a full matrix at 0.3, and the count",
      "1.000000 0.2000000 -0.07000000 -0.03914286 0.009254639 2",
      printed="1 0.2 -0.07 -0.03914 0.00922 2", note=HAND)  # fmt: skip
def _():
    return eigen.sturm_sequence(eigen.standard_form(*ROD).A, None, 0.3)


@case("Petyt, Table 8.4", "the minors of K - 0.3 M, and the count",
      "1.000000 0.8000000 -1.050000 -2.192000 0.8977000 2", printed="1 0.8 -1.05 -2.1921 0.8977 2",
      note=HAND)  # fmt: skip
def _():
    return eigen.sturm_sequence(*ROD, 0.3)


@case("Petyt, Table 8.5", "cyclic Jacobi: seven sines, and the diagonal after one sweep",
      "0.3690482 0.5129483 -0.2988425 0.1308914 0.2040079 0.006454582 -0.001076013 "
      "0.06328912 2.457441 0.4792704",
      printed="0.3690 0.5130 -0.2988 0.1309 0.2040 0.0065 -0.0011 0.0633 2.4574 0.4793",
      note=HAND)  # fmt: skip
def _():
    history = eigen.jacobi(*FREE, steps=7).history
    return [np.sin([step.angle for step in history[1:]]), history[3].values]


@case("Petyt, Example 8.12", "the first vector after seven rotations, and its mode shape",
      "0.6324801 0.4472136 0.6324310 0.447231 0.4472136 0.4471962",
      printed="0.6325 0.4076 0.6325 - - -",
      note="With 0.4076 the printed column is not of unit length. The text puts the gap "
      "between these vectors and the modes down to too few rotations, but they are vectors of "
      "the standard form, and multiplying by L^-T closes it.", cause="misprint")  # fmt: skip
def _():
    shape = eigen.jacobi(*FREE, steps=7).shapes[:, 0]
    return [eigen.cholesky(FREE[1]).T @ shape, shape]


@case("Petyt, Table 8.6", "Givens' reduction: the two diagonals, and two sines",
      "4.000000 1.000000 4.000000 4.000000 -1.732051 0 0 0.7071068 0.5773503",
      printed="4 1 4 4 -1.732 0 0 0.7071 0.5774")  # fmt: skip
def _():
    form = eigen.givens(G4)
    return [*bands(form.history[2].matrix), np.sin([step.angle for step in form.history[1:3]])]


@case("Petyt, Table 8.7", "Householder's reduction: the two diagonals, z and mu",
      "4.000000 1.000000 4.000000 4.000000 1.732051 0 0 0 -2.732051 -1.000000 -1.000000 0.1056624",
      printed="4 1 4 4 1.732 0 0 0 -2.732 -1 -1 0.1057")  # fmt: skip
def _():
    step = eigen.householder(G4).history[1]
    return [*bands(step.matrix), step.vectors, 1 / (step.vectors @ step.vectors)]


@case("Petyt, Example 8.15", "Gershgorin's lower and upper bounds",
      "1.000000 0 0 3.000000 4.000000 2.000000", printed="1 0 0 3 4 2")  # fmt: skip
def _():
    return eigen.gershgorin(T3).T


@case("Petyt, Table 8.8", "bisection: eight trial values, and the bounds after twelve",
      "2.000000 1.000000 0.5000000 0.2500000 0.1250000 0.1875000 0.2187500 0.2031250 "
      "0.1972656 0.1982422", printed="2 1 0.5 0.25 0.125 0.1875 0.21875 0.203125 0.1972656 0.1982421",
      note=HAND)  # fmt: skip
def _():
    history = eigen.bisection(T3, k=1).history
    return [[step.shift for step in history[:8]], history[11].bounds]


@case("Petyt, Example 8.17", "inverse iteration at 0.198: two vectors, and the eigenvalue",
      "0.4451121 0.8019773 0.4450419 0.8019377 0.1980623",
      printed="0.445112 0.8019772 0.445042 0.801938 0.198062", note=HAND)  # fmt: skip
def _():
    history = eigen.inverse_iteration(T3, omega=0.198**0.5, start="ones", steps=2).history
    return [*(eigen.normalize(step.vectors)[:2] for step in history), history[1].values]


@case("Petyt, Table 8.9", "five steps of Cholesky LR",
      "3.183206 1.618702 0.198092 -0.3222423 -0.006422852",
      printed="3.1832 1.6187 0.1981 -0.3222 -0.006423")  # fmt: skip
def _():
    return bands(eigen.lr(T3, shift="none", steps=5).history[5].matrix)


@case("Petyt, Example 8.19", "one QR step", "2.800000 1.985714 0.2142857 -0.7483315 -0.1597191",
      printed="2.7998 1.9856 0.2143 -0.7483 -0.1597", note=HAND)  # fmt: skip
def _():
    return bands(eigen.qr(T3, shift="none", steps=1).history[1].matrix)


@case("Petyt, Example 8.20", "one QL step", "0.3333333 2.166667 2.500000 -0.4714045 -0.8660254",
      printed="0.3333 2.1667 2.5 -0.4714 -0.8660")  # fmt: skip
def _():
    return bands(eigen.ql(T3, shift="none", steps=1).history[1].matrix)


def half_beam(elements):
    half = member(BEAM, elements, ("pinned", "free"), length=0.5)
    return [half.mirror(kind, x=0.5) for kind in ("symmetric", "antisymmetric")]


@case("Petyt, section 8.8.1", "half of a simply supported beam: symmetric, then antisymmetric",
      "9.872167 90.44952 278.5928 660.0215 39.63423 175.2712 440.5586 803.1936")  # fmt: skip
def _():
    return [half.modes().omega for half in half_beam(2)]


@case("Petyt, equations 8.113 to 8.116", "the last rows of the half beam's four matrices, at a = 1",
      "0 -3.0000 -3.0000 3.0000 0 27.000 13.000 78.000 0 3.0000 2.0000 4.0000 0 -13.000 -6.0000 8.0000",
      printed="0 -3 -3 3 0 27 13 78 0 3 2 4 0 -13 -6 8")  # fmt: skip
def _():
    half = member(BEAM, 2, ("pinned", "free"), length=4.0)
    both = [half.mirror(kind, x=4) for kind in ("symmetric", "antisymmetric")]
    return [row.toarray()[-1] for each in both for row in (2 * each.K, 105 * each.M)]


def polar_sector(h=0.01, nu=0.3):
    """K and M of four eight-node thick-plate elements in polar axes, with D = rho h = 1.

    Each node has w and the radial and circumferential slopes of the normal.
    """
    mesh = fl.mesh.rectangle(0.7, np.pi / 9, 4, 1, "quad8")
    N, K, M = fl.shapes.lagrange("quad8"), *np.zeros((2, 3 * len(mesh.nodes), 3 * len(mesh.nodes)))
    shear = 5 * (1 - nu) / h**2
    D = np.diag([1, 1, (1 - nu) / 2, shear, shear]) + nu * np.pad([[0, 1], [1, 0]], (0, 3))
    for nodes in mesh.cells["quad8"]:
        X, dofs = mesh.nodes[nodes], np.ix_(*[(3 * nodes[:, None] + np.arange(3)).ravel()] * 2)
        for order, total in ((2, K), (3, M)):
            points, weights = np.polynomial.legendre.leggauss(order)
            for i, j in np.ndindex(order, order):
                n, slopes = N(points[[i, j]]), N.gradient(points[[i, j]])
                r, (dr, dt), o = 0.3 + n @ X[:, 0], np.linalg.solve(slopes @ X, slopes), 0 * n
                B = [
                    [o, dr, o],
                    [o, n / r, dt / r],
                    [o, dt / r, dr - n / r],
                    [dr, -n, o],
                    [dt / r, o, -n],
                ]
                B, motion = np.transpose(B, (0, 2, 1)).reshape(5, -1), np.kron(n, np.eye(3))
                density = (
                    B.T @ D @ B if total is K else motion.T * [1, h**2 / 12, h**2 / 12] @ motion
                )
                total[dofs] += weights[i] * weights[j] * np.linalg.det(slopes @ X) * r * density
    x, angle = np.repeat(mesh.nodes, 3, axis=0).T
    free = np.ix_(x > 0, x > 0)
    sides = [np.flatnonzero(np.isclose(angle[x > 0], at)) for at in (0, np.pi / 9)]
    return (
        K[free],
        M[free],
        *(side[np.argsort(x[x > 0][side].round(9), kind="stable")] for side in sides),
    )


@case("Petyt, Table 8.10", "a clamped-free annulus from one of 18 sectors: 0 to 3 nodal diameters",
      "6.661118 6.566263 8.103574 13.63741 42.76824 44.82369 51.81380 65.37610",
      printed="6.66 6.56 8.10 13.6 42.7 44.8 51.8 65.3",
      note="The thickness is not stated, and is reconstructed as 0.01 of the outer radius. The "
      "print appears to be truncated, not rounded.")  # fmt: skip
def _():
    return reduction.cyclic(*polar_sector(), 18).family_omega(2)[:4].T


def annulus_by_bessel(n, near, nu=0.3):
    def determinant(z):
        def column(f):
            w, slope, curve, third = (z**order * f(n, z, order) for order in range(4))
            moment = curve + nu * (slope - n**2 * w)
            edge = third + curve - (1 + (2 - nu) * n**2) * slope + (3 - nu) * n**2 * w
            return [f(n, 0.3 * z, 0), f(n, 0.3 * z, 1), moment, edge]

        return np.linalg.det(
            [column(f) for f in (special.jvp, special.yvp, special.ivp, special.kvp)]
        )

    return brentq(determinant, 0.97 * near**0.5, 1.03 * near**0.5, xtol=1e-13) ** 2


@case("Petyt, Table 8.10", "the annulus's analytical column, by Bessel functions",
      "6.660367 6.552314 7.956487 13.27573 42.61421 44.63115 50.94727 62.05279",
      printed="6.66 6.33 7.96 13.3 42.6 44.6 50.9 62.1",
      note="6.33 disagrees with thin-plate theory, and with fine meshes of plate elements. The "
      "table's difference of 3.6 % was worked from it; ours is 0.2 %.")  # fmt: skip
def _():
    sector = fl.mesh.annulus(0.3, 1.0, 20, 2, "quad4", degrees=6)
    model = fl.Model(sector, fl.elements.DKQ(fl.Material(E=12 * 0.91, nu=0.3, rho=1.0), 1.0))
    model.fix(group="inner")
    ring = model.cyclic(60, y=0)
    meshed = np.transpose([ring.harmonic(n).modes(4).omega[:: 1 + (n > 0)][:2] for n in range(4)])
    exact = [[annulus_by_bessel(n, near) for n, near in enumerate(row)] for row in meshed]
    np.testing.assert_allclose(meshed, exact, rtol=0.01)
    return exact


@case("Petyt, Example 8.22", "the closed forms for one slave, with springs 1 to 4 and masses 5 to 7",
      "2.200000 5.200000 -1.200000 5.960000 9.160000 1.440000")  # fmt: skip
def _():
    small = reduction.guyan(*chain([1, 2, 3, 4], [5, 6, 7]), [0, 2])
    return bands(small.K) + bands(small.M)


def one_slave(mass):
    K, M = chain([1, 1, 1, 1], [1, mass, 1])
    full, reduced = roots(eigen.ql(K, M)), roots(reduction.guyan(K, M, [0, 2]).modes())
    return [full, reduced, 100 * (reduced[0] / full[0] - 1)]


@case("Petyt, Example 8.23", "a heavy slave: full and reduced eigenvalues, and the error (%)",
      "0.5857864 2.000000 3.414214 0.6666667 2.000000 13.80712",
      printed="0.5858 2.0 3.4142 0.6667 2.0 13.8")  # fmt: skip
def _():
    return one_slave(1)


@case("Petyt, Example 8.24", "a light slave: full and reduced eigenvalues, and the error (%)",
      "0.9501244 2.000000 21.04988 0.9523810 2.000000 0.237503",
      printed="0.950 2.0 21.05 0.9524 2.0 0.25", note=HAND)  # fmt: skip
def _():
    return one_slave(0.1)


@case("Petyt, Example 8.25", "the automatic masters (from 1) for the heavy and the light middle mass",
      "1 2 1 3", printed="- - 1 3")  # fmt: skip
def _():
    return [reduction.choose_masters(*chain([1] * 4, [1, m, 1]), 2) + 1 for m in (1, 0.1)]


@case("Petyt, Problem 8.1", "three frequencies, and the third mode",
      "1.000000 2.000000 3.000000 -0.2000000 1.000000 -0.6000000", printed="1 2 3 -0.333 1 -1.5",
      note="The third mode, as read, is not orthogonal to the other two.", cause="misprint")  # fmt: skip
def _():
    modes = eigen.lr(*chain([9, 3, 9, 3], [3, 2, 3]))
    return [modes.omega, eigen.normalize(modes.shapes[:, 2])]


@case("Petyt, Problem 8.2", "three eigenvalues", "1.000000 4.000000 7.000000")
def _():
    return roots(eigen.bisection(*chain([3, 2, 2, 1], [1, 1, 1]), direct=True))


@case("Petyt, Problem 8.3", "minors with a zero first pivot, and the count",
      "1.000000 0 -2.250000 0 5.062500 2", printed="- - - - - 2")  # fmt: skip
def _():
    return eigen.sturm_sequence(*ROD, 0.5)


@case("Petyt, Problems 8.5 and 8.6", "the diagonals by Givens and by Householder (sizes); eigenvalues",
      "4.000000 1.333333 4.666667 4.000000 1.732051 0.4714045 0 " * 2
      + "0.4384472 4.000000 4.561553 5.000000",
      printed="4 1.333 4.667 4 1.732 0.4714 0" + " -" * 11)  # fmt: skip
def _():
    forms = [abs(method(G5).matrix) for method in (eigen.givens, eigen.householder)]
    return [*bands(forms[0]), *bands(forms[1]), eigvalsh(forms[1])]


@case("Petyt, Problems 8.7 and 8.8", "the second eigenvalue by bisection, and its mode",
      "1.554958 1.000000 0.4450419 -0.8019377", printed="1.5550 1 0.445 -0.802")  # fmt: skip
def _():
    mode = eigen.bisection(T3, band_omega=(1, 1.5))
    return [roots(mode), eigen.normalize(mode.shapes)]


@case("Petyt, Problem 8.9", "four eigenvalues by QR", "0.2087122 4.000000 4.000000 4.791288",
      printed="0.2087 4 4 4.7913")  # fmt: skip
def _():
    return roots(eigen.qr(G4))


@case("Petyt, Problem 8.11", "errors (%) of a two-element beam: by symmetry, and by Guyan reduction",
      "0.3946897 10.99180 0.7234133 27.15708", printed="0.40 11.0 0.72 27.2",
      note="The answers are percentage errors, and the masters are the two DOFs at mid-span. "
      + HAND)  # fmt: skip
def _():
    halves = [half.modes(1).omega[0] for half in half_beam(1)]
    reduced = member(BEAM, 2, ("pinned", "pinned")).guyan(x=0.5).modes().omega
    return 100 * (np.array([halves, reduced]) / [np.pi**2, 4 * np.pi**2] - 1)


@case("Petyt, Problem 8.11", "frequencies with other masters: a rotation and mid-span; both ends",
      "9.926806 61.83099 10.95445 50.19960")  # fmt: skip
def _():
    beam = member(BEAM, 2, ("pinned", "pinned"))
    return [reduction.guyan(beam.K, beam.M, masters).modes().omega for masters in ([0, 1], [0, 3])]


@case("Petyt, section 8.8.2", "a ring of six masses, for 0 to 3 nodal diameters",
      "1.000000 2.000000 4.000000 5.000000")  # fmt: skip
def _():
    return reduction.cyclic([[2, -1], [-1, 1]], np.diag([1, 0]), [0], [1], 6).family_omega() ** 2


@case("Petyt, section 8.8.4.1", "a clamped beam cut at 0.4: whole; 0, 2 and 4 fixed-interface modes",
      "22.37406 61.68890 121.0227 23.05074 87.91500 22.37749 61.70411 121.4390 "
      "22.37425 61.68998 121.0378")  # fmt: skip
def _():
    beam = member(BEAM, 10, ("clamped", "clamped"))
    reduced = [beam.craig_bampton(modes=n, x=0.4).modes().omega[:3] for n in (0, 2, 4)]
    return [eigen.lanczos(beam.K, beam.M, 3).omega, *reduced]


@case("Petyt, section 8.8.4.2", "the same beam with 2, 4 and 6 free-interface modes in each part",
      "26.57495 71.12446 23.92392 65.15034 126.2053 23.26938 63.68823 123.5865")  # fmt: skip
def _():
    beam = member(BEAM, 10, ("clamped", "clamped"))
    return [beam.free_interface(modes=n, x=0.4).modes().omega[:3] for n in (2, 4, 6)]
