"""Where plate elements mislead, and what it takes to integrate them."""

import numpy as np
import pytest
from plating import STEEL, angle, facet, plate, quarter, unit

import femlite as fl
from femlite import elements as el
from femlite.elements.plates.space import by_sector
from femlite.quadrature import exact_to, gauss


def test_a_linear_taper_needs_four_gauss_points():
    """Petyt's problem 6.4."""

    def matrices(n):
        ruled = type("Ruled", (el.ACM,), {"rule": lambda self, cell: gauss(n, 2)}) if n else el.ACM
        element = ruled(STEEL, lambda p: 0.01 + 0.02 * p[..., 0] + 0.01 * p[..., 1])
        corners = [[0, 0], [1, 0], [1, 0.6], [0, 0.6]]
        return element.stiffness(corners), element.mass(corners)

    for exact, *others in zip(*map(matrices, (8, None, 4, 3))):
        own, four, three = (abs(other - exact).max() / abs(exact).max() for other in others)
        assert max(own, four) < 1e-12 and three > 1e-4


@pytest.mark.parametrize("kind", [el.CR, el.WB, el.UM6, el.DP, el.BCIZ, el.HCT, el.NRCC])
def test_a_linear_taper_is_integrated_exactly(kind):
    def finer(self, cell):
        if self._space.pieces > 1:
            return by_sector(cell, exact_to(17, "tri"))
        return exact_to(17, cell.shape)

    given = STEEL, lambda p: 0.01 + 0.02 * p[..., 0] + 0.01 * p[..., 1]
    own, exact = kind(*given), type("Finer", (kind,), {"rule": finer})(*given)
    corners = fl.cells.CELLS[kind.cells[0]].nodes * [0.3, 0.2]
    for name in "stiffness", "mass":
        found, expected = (getattr(element, name)(corners) for element in (own, exact))
        assert abs(found - expected).max() < 1e-11 * abs(expected).max()


@pytest.mark.parametrize(("kind", "false"), [(el.HTK, 1), (el.MITC4, 0)])
def test_a_false_motion_survives_assembly_and_corner_supports(kind, false):
    model = plate(kind(*unit(0.1)), 8, support=None)
    assert (model.modes(6).omega == 0).sum() == 3 + false
    model.fix("w", where=lambda p: (p % 1 == 0).all(axis=1))
    assert (model.modes(6).omega == 0).sum() == false


@pytest.mark.parametrize(
    "singular", [[[0, 0], [1, 0], [0, 1]], [[0, 1], [(1 + 5**0.5) / 2, 0], [0, 0]]]
)
def test_t_is_singular_until_it_is_renumbered(singular):
    element = el.T(*unit())
    with pytest.raises(fl.ModelError, match="singular"):
        element.stiffness(singular)
    k = element.stiffness(np.array(singular)[[1, 0, 2]])
    assert (np.linalg.eigvalsh(k) < 1e-10 * k.max()).sum() == 3


def test_the_determinant_of_t():
    for x2, x3, y3 in np.random.default_rng(0).uniform(0.5, 2, (5, 3)):
        corners = np.array([[0, 0], [x2, 0], [x3, y3]])
        A = np.vstack([el.T._space(corners, np.zeros(3), d) for d in ((0, 0), (0, 1), (1, 0))])
        assert abs(np.linalg.det(A)) == pytest.approx((x2 * y3) ** 5 * abs(x2 - 2 * x3 - y3))


def test_what_soft_supports_and_locking_cost_at_a_span_of_ten_thicknesses():
    given = unit(0.1)
    hard, soft = (plate(el.HTK(*given), 8, support=s).modes(1).omega[0] for s in ("simple", "soft"))
    locked = quarter(el.THT(*given), 4).modes(1).omega[0]
    assert round(100 * (soft / hard - 1)) == -4
    assert round(100 * (locked / fl.exact.thick_plate(*given, 1, 1, 1).omega[0] - 1)) == 23


def test_acm_mass_has_the_corrected_entries():
    """Petyt's equations (6.27) to (6.29)."""
    a, b = 0.5, 0.3
    m = el.ACM(*unit()).mass([[0, 0], [2 * a, 0], [2 * a, 2 * b], [0, 2 * b]]) * 6300 / (a * b)
    assert [m[11, 3], m[7, 6]] == pytest.approx([-232 * a, -922 * b])


def test_the_modes_of_an_angle_have_the_printed_symmetries():
    """Petyt's problem 7.6: each mode is Symmetric or Antisymmetric about the bisecting plane."""
    model = fl.Model(angle(8, 4), facet(STEEL, 0.004))
    model.support("clamped", x=0)
    modes = model.modes(8)
    one, other = model.value(modes, "w", x=0.2, y=0, z=0), model.value(modes, "v", x=0.2, z=0.1)
    signs = [1 if letter == "S" else -1 for letter in "ASASSAAS"]
    assert -one / other == pytest.approx(signs, rel=1e-4)
