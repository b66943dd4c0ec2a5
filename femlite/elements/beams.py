"""Slender and deep beams (Petyt, sections 3.5 and 3.8-3.10)."""

from dataclasses import KW_ONLY, dataclass

import numpy as np

from .. import energy
from .._types import Array
from .._validate import choice, count
from ..cells import Cell
from ..quadrature import Rule, gauss
from ..shapes import monomials
from .member import Fields, Member, nodal


def bending(
    member: Member, cell: Cell, ends: Array, a: Array, xi: Array, shear: bool, plane: str = "xy"
) -> Fields:
    """A polynomial deflection, with the rotation that keeps the moments in static balance.

    With ' for d/dxi and beta = EI / (kappa G A a^2), that balance is a theta = v' + beta a theta'',
    so a theta = v' + beta v''' + beta^2 v''''' + ... A slender beam has beta = 0: theta is the
    slope, and the functions are Hermite's. On a tapered cell, beta is taken at the middle.
    """
    v, axis, sign = energy._PLANES[plane]
    beta = np.zeros((1, 1, 1))
    if shear:
        D = energy.timoshenko(member.material, member.section, ends.mean(1)[:, None], plane).D
        beta = (D[..., 0, 0] / D[..., 1, 1] / a[:, None] ** 2)[..., None]
    nodes = len(cell.nodes)
    powers = np.arange(2 * nodes)

    def deflection(at: Array, n: int = 0) -> Array:
        return monomials(powers, at, n)

    def a_theta(at: Array, n: int = 0) -> Array:
        return sign * np.sum(
            [beta**j * deflection(at, n + 2 * j + 1) for j in range(nodes)], axis=0
        )

    # Row by row, A gives v and a theta at each node from the polynomial's coefficients.
    A = np.stack(np.broadcast_arrays(deflection(cell.nodes), a_theta(cell.nodes)), axis=-2)
    a = a[:, None, None]
    coefficients = np.linalg.inv(A.reshape(-1, 2 * nodes, 2 * nodes)) * a ** (powers % 2)
    dofs = (v, "r" + axis)
    return {
        dofs[0]: (dofs, lambda n: deflection(xi, n) @ coefficients),
        dofs[1]: (dofs, lambda n: a_theta(xi, n) @ coefficients / a),
    }


@dataclass(frozen=True, eq=False)
class Beam(Member):
    """A slender beam along x that bends in the x-y plane: v and rz = dv/dx. It needs A and Iz.

    It is cubic on line2, where frequency errors fall as l^4, and quintic on line3 (l^8).
    ``gauss`` sets the number of points for the stiffness, to show what too few do.

    >>> from femlite import Material, Section
    >>> Beam(Material(E=1.0, rho=1.0), Section(A=1.0, Iz=1.0)).stiffness([0.0, 1.0]).round(9)
    array([[ 12.,   6., -12.,   6.],
           [  6.,   4.,  -6.,   2.],
           [-12.,  -6.,  12.,  -6.],
           [  6.,   2.,  -6.,   4.]])
    """

    _: KW_ONLY
    gauss: int | None = None

    _node_dofs = ("v", "rz")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.gauss is not None:
            count("gauss", self.gauss)

    def theory(self, points: Array) -> energy.Theory:
        return energy.beam(self.material, self.section, points)

    def _fields(self, cell: Cell, ends: Array, a: Array, xi: Array) -> Fields:
        return bending(self, cell, ends, a, xi, shear=False)

    def stiffness_rules(self, cell: Cell) -> list[tuple[Rule, slice]]:
        return [(gauss(self.gauss) if self.gauss else self.rule(cell), slice(None))]


@dataclass(frozen=True, eq=False)
class TimoshenkoBeam(Member):
    """A deep beam along x, with shear strain and rotary inertia: v and the section's rotation rz.

    It needs A, Iz and kappa. There are two ways to interpolate:

    - "linked" ties rz to v by the static equation, and never locks. On line2 it is exact for
      nodal loads; on line3 it is Dawe's element. The link leaves out rotary inertia, so on fine
      meshes the frequency errors of both fall only as l^2.
    - "independent" interpolates v and rz separately: linear on line2, cubic on line4. The linear
      one locks when slender, unless ``reduced`` integrates the shear with one point fewer than
      the cell has nodes. Shear strain is then meaningful only at those points.
    """

    _: KW_ONLY
    interpolation: str = "linked"
    reduced: bool = False

    _node_dofs = ("v", "rz")

    def __post_init__(self) -> None:
        super().__post_init__()
        allowed = ("independent",) if self.reduced else ("linked", "independent")
        choice("With reduced=True, interpolation" if self.reduced else "interpolation",
               self.interpolation, allowed)  # fmt: skip

    def theory(self, points: Array) -> energy.Theory:
        return energy.timoshenko(self.material, self.section, points)

    def _fields(self, cell: Cell, ends: Array, a: Array, xi: Array) -> Fields:
        if self.interpolation == "independent":
            return nodal(cell, xi, "v", "rz")
        return bending(self, cell, ends, a, xi, shear=True)

    def stiffness_rules(self, cell: Cell) -> list[tuple[Rule, slice]]:
        if not self.reduced:
            return super().stiffness_rules(cell)
        return [(self.rule(cell), slice(0, 1)), (gauss(len(cell.nodes) - 1), slice(1, 2))]
