"""Rods, truss bars and shafts (Petyt, sections 3.3, 3.4 and 3.8)."""

from dataclasses import dataclass

import numpy as np

from .. import energy
from .._types import Array
from ..cells import Cell
from ..errors import ModelError
from ..shapes import hermite
from .element import TRANSLATIONS, Layout
from .member import Fields, Member, nodal


@dataclass(frozen=True, eq=False)
class Rod(Member):
    """A rod that stretches: DOF u. It needs the section's A.

    The cell sets the order: on line2, line3 and line4, frequency errors fall as l^2, l^4 and l^6.
    On a 2-D or 3-D mesh of line2 cells it is a pin-ended truss bar, with u v or u v w.

    >>> from femlite import Material, Section
    >>> Rod(Material(E=6.0, rho=1.0), Section(A=1.0)).stiffness([[0.0], [2.0]])
    array([[ 3., -3.],
           [-3.,  3.]])
    """

    def dofs(self, cell: Cell, dim: int) -> Layout:
        if dim > 1 and cell.name != "line2":
            raise ModelError(
                f"Nothing would hold the inner nodes of a {cell.name} truss bar sideways. "
                "Use line2 cells, or Frame2D or Frame3D."
            )
        return [TRANSLATIONS[:dim]] * len(cell.nodes)

    def theory(self, points: Array) -> energy.Theory:
        return energy.rod(self.material, self.section, points, dim=points.shape[-1])

    def _fields(self, cell: Cell, ends: Array, a: Array, xi: Array) -> Fields:
        return nodal(cell, xi, *TRANSLATIONS[: ends.shape[-1]])


@dataclass(frozen=True, eq=False)
class HermiteRod(Member):
    """A cubic rod with the strain as a second DOF: u and ux = du/dx.

    Hold an end with ``fix("u", ...)``: a bare ``fix`` would also forbid strain there. Do not use
    it across a step in section or a point load, where the true strain jumps and ux cannot.
    """

    cells = ("line2",)
    _node_dofs = ("u", "ux")

    def theory(self, points: Array) -> energy.Theory:
        return energy.rod(self.material, self.section, points)

    def _fields(self, cell: Cell, ends: Array, a: Array, xi: Array) -> Fields:
        scale = a[:, None, None] ** np.array([0, 1, 0, 1])  # du/dxi = a du/dx
        return {"u": (("u", "ux"), lambda n: hermite()(xi, n) * scale)}


@dataclass(frozen=True, eq=False)
class Shaft(Member):
    """A shaft along x that twists: DOF rx. It needs the section's J and Ip.

    It is the rod with GJ in place of EA, and rho Ip in place of rho A.
    """

    _node_dofs = ("rx",)

    def theory(self, points: Array) -> energy.Theory:
        return energy.shaft(self.material, self.section, points)

    def _fields(self, cell: Cell, ends: Array, a: Array, xi: Array) -> Fields:
        return nodal(cell, xi, "rx")
