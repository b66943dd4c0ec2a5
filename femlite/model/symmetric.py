"""Mirror and cyclic symmetry of a model."""

from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from .._types import Array, Sparse
from .._validate import choice, count, finite, number
from ..eigen import Modes
from ..eigen.sturm import diagonal
from ..elements.member import in_space
from ..errors import InputError, ModelError
from ..reduction import Reduction, Ring
from ..reduction.basis import projected, tied
from ..reduction.symmetry import PARITY, require_symmetry
from .images import find, hinged_ends, turned
from .modal import Modal
from .nodes import TOLERANCE

AnyModes = TypeVar("AnyModes", bound=Modes)


@dataclass(frozen=True, eq=False, repr=False)
class SectorRing(Ring):
    """A Ring that knows where its sectors are. Made by ``model.cyclic``."""

    _model: "Symmetric"
    _turn: Array  # the rotation from one sector to the next
    _center: Array

    def onto(self, whole: "Symmetric", modes: AnyModes) -> AnyModes:
        """Modes of the ring over the DOFs of a model of the whole, to plot, animate or compare."""
        sector, U = self._model, np.zeros((whole._numbering.size, len(modes)))
        if modes.shapes.shape[0] != self.sectors * sector.T.shape[1]:
            raise InputError("These are not modes of this ring, or its sector has since changed.")
        nodes, reached = np.flatnonzero(sector._in_use), np.zeros(len(U), bool)
        for j, shapes in enumerate(np.split(modes.shapes, self.sectors)):
            turn = np.linalg.matrix_power(self._turn, j)
            images = find(whole, (sector._xyz[nodes] - self._center) @ turn.T + self._center)
            for node in nodes[images < 0][:1]:
                raise ModelError(
                    f"The whole model has no node for {sector._describe(node)} of sector {j}. "
                    "Mesh it as copies of the sector."
                )
            dofs, motion = turned(sector, nodes, turn, whole, images)
            U[dofs], reached[dofs] = motion @ (sector.T @ shapes), True
        for dof in np.flatnonzero(~reached)[:1]:
            raise ModelError(f"No sector gives {whole._describe_dof(dof)} of the whole model.")
        return replace(modes, shapes=U[whole._elimination.independent])


class Symmetric(Modal):
    """The layer of Model that makes use of symmetry."""

    def mirror(self, *kinds: str, **planes: float) -> Reduction:
        """Keep the motions of one kind about each plane: ``mirror("antisymmetric", x=0.5)``.

        Give "symmetric" or "antisymmetric" for each plane, in order. A model that ends at a plane
        is taken as half of the structure, so a mass, spring or member on the plane must be halved.
        One that spans the plane is checked for symmetry, and its modes come back whole.
        """
        if not planes or len(kinds) != len(planes) or not {*planes} <= {*self._coordinates} - {"r"}:
            raise InputError('Give one kind for each plane, as in mirror("symmetric", x=0.5).')
        own, other = [], []
        for kind, (axis, at) in zip(kinds, planes.items()):
            dofs, image = self._reflection(axis, number(axis, at))
            own.append(self.T[dofs])
            other.append(PARITY[choice("The kind", kind, PARITY)] * image)
        left, right = (sparse.csr_array(sparse.vstack(side)) for side in (own, other))
        return Reduction(**projected(self.K, self.M, tied(left, right, self.K.diagonal())))

    def _reflection(self, axis: str, at: float) -> tuple[Array, Sparse]:
        """The DOFs that have a mirror image, and the rows that give its motion from K's DOFs."""
        normal = np.eye(3)[self._coordinates.index(axis)]
        Q, offset = np.eye(3) - 2 * np.outer(normal, normal), self._xyz @ normal - at
        nodes, numbering = np.flatnonzero(self._in_use), self._numbering
        hinged = np.flatnonzero(np.char.endswith(numbering.name, "'"))
        if min(offset[nodes].max(), -offset[nodes].min()) <= TOLERANCE * self._size:  # a half
            nodes = self._choose(**{axis: at})  # type: ignore[arg-type]
            for node in np.intersect1d(nodes, numbering.node[hinged])[:1]:
                raise ModelError(
                    f"Half a model cannot say how the hinge at {self._describe(node)} joins the "
                    "other half. Mirror the whole model, or hold the DOFs on the plane with fix."
                )
            dofs, motion = turned(self, nodes, Q, self, nodes)
            return dofs, motion @ self.T

        image = np.arange(len(self._xyz))
        image[nodes] = find(self, self._xyz[nodes] - 2 * np.outer(offset[nodes], normal))
        for node in nodes[image[nodes] < 0][:1]:
            raise ModelError(
                f"The model's {self._describe(node)} has no mirror image in {axis} = {at:g}. Mesh "
                "the two sides alike, or model one half."
            )
        dofs, motion = turned(self, nodes, Q, self, image[nodes])
        if len(dofs) + len(hinged) < numbering.size:
            raise ModelError("DOFs inside cells cannot be mirrored. Model one half instead.")
        # A mirror takes each DOF to just one other, with a sign.
        source, sign = hinged_ends(self, image), np.zeros(numbering.size)
        source[dofs] = np.where(source[dofs] < 0, motion.indices, source[dofs])
        sign[dofs] = motion.data
        sign[hinged] = np.where(np.char.startswith(numbering.name[hinged], f"r{axis}"), 1, -1)
        reflected = diagonal(sign) @ self.T[source]
        self._require_symmetry(reflected)
        return np.arange(numbering.size), reflected

    def _require_symmetry(self, reflected: Sparse) -> None:
        P = reflected[(free := self._elimination.independent)]
        gap = (diagonal(self._lengths) @ (self.T @ P - reflected)).tocoo()
        for dof in gap.row[abs(gap.data) > 1e-6 * self._lengths[free][gap.col]][:1]:
            raise ModelError(
                f"The supports are not symmetric: {self._describe_dof(dof)} is not held or hinged "
                "as its mirror image is."
            )
        require_symmetry(self.K, self.M, P, lambda i: self._describe_dof(free[i]))

    def cyclic(
        self, sectors: int, *, axis: str = "z", center: ArrayLike = (0, 0, 0), **where: Any
    ) -> SectorRing:
        """Take this model as one of the like ``sectors`` of a ring round an axis through ``center``.

        Choose the nodes where it joins one of its neighbours, as in ``cyclic(12, y=0)``. Turned by
        one sector, they must land on the nodes of its other boundary. Support both boundaries
        alike, but put a mass, spring or member that lies on a boundary on one of them only.
        """
        angle = 2 * np.pi / count("sectors", sectors, least=2)
        if not where or self._coordinates != "xyz":
            raise InputError(
                "Choose the nodes of one boundary of a sector in x, y and z, as in cyclic(12, y=0)."
            )
        if (origin := finite("center", center)).shape not in ((2,), (3,)):
            raise InputError("center must be a point on the axis, such as (0, 0).")
        left, origin = np.unique(self._choose(**where)), in_space(origin)
        W = np.cross(np.eye(3), np.eye(3)["xyz".index(choice("axis", axis, ("x", "y", "z")))])
        turn = np.eye(3) + np.sin(angle) * W + (1 - np.cos(angle)) * W @ W
        ways = [(find(self, (self._xyz[left] - origin) @ R.T + origin), R) for R in (turn, turn.T)]
        right, turn = max(ways, key=lambda way: (way[0] >= 0).sum())
        for node in left[right < 0][:1]:
            raise ModelError(
                f"The sector's boundaries do not match: {self._describe(node)}, turned by "
                f"{360 / sectors:g} degrees about {axis}, meets no node. Check the number of "
                "sectors and the axis, and mesh both boundaries alike."
            )
        dofs, motion = turned(self, left, turn, self, right)
        own, next_ = motion @ self.T, self.T[dofs]
        self._require_match(
            left, right, dofs[_moves(own, motion, self.T) != (abs(next_).sum(1) > 0)]
        )
        return SectorRing(sectors, self.K, self.M, own, next_, self, turn, origin)

    def _require_match(self, left: Array, right: Array, held_once: Array) -> None:
        for dof in held_once[:1]:
            raise ModelError(
                f"The sector's boundaries do not match: {self._describe_dof(dof)} is not "
                "supported as its partner on the other boundary is. Support both alike."
            )
        for block in self._blocks:  # extra nodes on the right would part its neighbours
            if block.cell.dim > 1:
                cell = np.repeat(np.arange(len(block.nodes)), block.nodes.shape[1])
                shape = len(self._xyz), len(block.nodes)
                has = sparse.csr_array((np.ones(len(cell)), (block.nodes.ravel(), cell)), shape)
                a, b = ((has[side] @ has[side].T).toarray() > 0 for side in (left, right))
                for i in np.flatnonzero((a.sum(axis=1) > 1) & (b.sum(axis=1) == 1))[:1]:
                    raise ModelError(
                        "The sector's boundaries do not match: the mesh is finer beside "
                        f"{self._describe(right[i])} than on the chosen side. Mesh both alike."
                    )


def _moves(product: Sparse, A: Sparse, B: Sparse) -> Array:
    """Which rows of the product A B hold more than round-off."""
    return abs(product).sum(axis=1) > 1e-9 * (abs(A) @ abs(B)).sum(axis=1)
