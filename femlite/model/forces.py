"""Forces, moments and stresses along the members of a model."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._properties import sample
from .._types import Array
from .._validate import choice, finite, indices, positive
from ..elements import Interpolation
from ..elements.element import ROTATIONS, TRANSLATIONS, stack
from ..elements.member import Member
from ..elements.recovery import from_equilibrium, from_strains
from ..errors import InputError, ModelError
from ..sections import Section
from .loads import Distributed, Load
from .numbering import Block
from .statics import Statics


@dataclass(frozen=True, eq=False, repr=False)
class MemberForces:
    """Section forces at ``points`` (cells, q, dim). Index it by name for an array (cells, q).

    The names are N (tension), Qy and Qz (shear), Mx (torque), My and Mz (bending). They act on the
    face whose normal is the member's +x, in local axes, so that Mz = E Iz v''.
    """

    points: Array
    axes: Array  # (cells, 3, 3): each cell's local axes, as rows
    values: dict[str, Array]
    _section: Section

    def __getitem__(self, name: str) -> Array:
        return self.values[choice("The force", name, self.values)]

    def stress(self, y: ArrayLike = 0.0, z: ArrayLike = 0.0) -> Array:
        """The direct stress at (y, z) from the centroid: N/A - y Mz/Iz + z My/Iy."""
        total = np.zeros(self.points.shape[:2])
        for name, size, lever in (
            ("N", "A", 1),
            ("Mz", "Iz", -finite("y", y)),
            ("My", "Iy", finite("z", z)),
        ):
            if name in self.values:
                total = total + lever * self._per(name, size)
        return total

    def torsion_stress(self, radius: ArrayLike) -> Array:
        """The shear stress Mx radius / J in a round section. For a rectangle, see `fl.torsion`."""
        if not np.allclose(np.divide(*self._section._need(self.points, "J", "Ip")), 1, rtol=1e-3):
            raise ModelError(
                "Mx r / J holds only for round sections, where J = Ip. For a rectangle, multiply "
                "the torque by the stresses of fl.torsion.rectangle."
            )
        return finite("radius", radius) * self._per("Mx", "J")

    def _per(self, name: str, size: str) -> Array:
        value = self._section._need(self.points, size)[0]
        return self[name] / np.where(value > 0, value, np.nan)  # a sharp tip has no stress to give

    def __repr__(self) -> str:
        cells, q = self.points.shape[:2]
        return f"<MemberForces: {', '.join(self.values)} at {q} points in each of {cells} cells>"


class Forces(Statics):
    """The layer of Model that recovers what happens inside members."""

    def member_forces(
        self,
        u: ArrayLike,
        f: Load | ArrayLike | None = None,
        *,
        omega: float = 0.0,
        acceleration: ArrayLike | None = None,
        method: str = "equilibrium",
        xi: ArrayLike | None = None,
        part: int = 0,
    ) -> MemberForces:
        """Section forces in one part, at the points ``xi`` (-1 to 1; by default 11) of each cell.

        "equilibrium" starts from each cell's end forces and balances the load and the inertia along
        it. So it needs the load f and, in motion, ``omega`` (for a mode) or the ``acceleration``.
        "strain" differentiates the displacements: simpler, but less accurate, and it jumps at nodes.
        """
        choice("method", method, ("equilibrium", "strain"))
        if method == "equilibrium" and f is None and not omega and acceleration is None:
            raise InputError(
                "Equilibrium needs what the forces balance. Give the load, member_forces(u, f), or "
                'a mode\'s frequency, omega=modes.omega[0]. Or use method="strain".'
            )
        points = np.linspace(-1, 1, 11) if xi is None else finite("xi", xi).ravel()
        if (abs(points) > 1).any():
            raise InputError("xi must lie between -1 and 1, the two ends of a cell.")
        U = self.T @ self._solution(u)
        A = -(positive("omega", omega, zero_ok=True) ** 2) * U
        if acceleration is not None:
            A = self.T @ self._solution(acceleration, name="The acceleration")
        index = indices("part", part, len(self._parts))
        block, *others = (b for b in self._numbering.blocks if b.part == index)
        member = block.element
        if others or not isinstance(member, Member):
            raise ModelError(
                "member_forces needs a part of rods, shafts or beams, in one kind of cell."
            )
        if method == "strain":
            values = from_strains(member, block.cell, block.coords, block.local(U), points)
            if block.inextensible.any():  # no strain, but a force: only equilibrium can find it
                values["N"] = np.where(block.inextensible[:, None], np.nan, values["N"])
        else:
            values = self._balance(block, member, U, A, f, points)
        at: Any = member.interpolate(block.cell, block.coords, points[:, None])
        return MemberForces(at.points, at.axes, values, member.section)

    def _balance(
        self,
        block: Block,
        member: Member,
        U: Array,
        A: Array,
        f: Load | ArrayLike | None,
        xi: Array,
    ) -> dict[str, Array]:
        cell, X, position = block.cell, block.coords, self._numbering.blocks.index(block)
        terms = [
            (factor * term.cells[:, None], term)
            for factor, term in (self._own(f)._terms if isinstance(f, Load) else [])
            if isinstance(term, Distributed) and term.block == position
        ]
        # Diagonal and lumped masses sit on the nodes, so they put no inertia inside a cell.
        a = block.local(A) * (self._mass == "consistent")

        def loads(at: Any) -> dict[str, Array]:
            """The load per unit length, applied and inertial, in local axes."""
            theory = member.theory(at.points)
            inertia = theory.rho @ stack([at.d(n) for n in theory.fields]) @ a[:, None, :, None]
            total = dict(zip(theory.fields, np.moveaxis(-inertia[..., 0], -1, 0)))
            for factor, term in terms:
                triple = TRANSLATIONS if term.name in TRANSLATIONS else ROTATIONS
                p = factor * sample(term.value, at.points) * np.ones_like(at.jacobian)
                cosines = (np.eye(3)[None] if term.local else at.axes)[
                    :, :, triple.index(term.name)
                ]
                for name, cosine in zip(triple, cosines.T):
                    total[name] = total.get(name, 0) + cosine[:, None] * p
            return total

        points, weights = member.rule(cell)
        at: Interpolation = member.interpolate(cell, X, points)
        nodal = np.einsum("cij,cj->ci", member._local_stiffness(cell, X), block.local(U))
        for name, p in loads(at).items():
            if (0, name) in block.layout:
                nodal = nodal - np.einsum("cq,cqi->ci", p * weights * at.jacobian, at.d(name))
        if block.inextensible.any():
            rows = block.stretches()
            earlier = self._numbering.blocks[:position]
            start = sum(b.inextensible.sum() * (b.nodes.shape[1] - 1) for b in earlier)
            multipliers = self._constraint_forces(U, A, f)[0][start:]
            own = np.zeros(rows.shape[:2], multipliers.dtype)
            own[block.inextensible] = np.resize(multipliers, own[block.inextensible].shape)
            nodal = nodal - np.einsum("cr,cri->ci", own, rows)
        return from_equilibrium(member, cell, X, nodal, loads, xi)
