"""Probes: a motion, a force or a stress at a place, as a row that multiplies the displacements."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from .._types import Array, Sparse
from .._validate import choice, finite
from ..elements.member import Member
from ..elements.recovery import from_equilibrium
from ..errors import InputError, ModelError
from ..response.ports import Probe
from . import recovery
from .forces import MemberForces
from .modal import Modal
from .numbering import Block


class Probes(Modal):
    """The layer of Model that says what an analysis should keep."""

    def probe(
        self,
        name: str,
        *,
        fiber: ArrayLike | None = None,
        members: ArrayLike | None = None,
        part: int | None = None,
        **where: Any,
    ) -> Probe:
        """A quantity at each chosen node, to give as ``keep=`` or to call on a solution.

        ``name`` is a DOF ("v"); a section force of a member ("N", "Qy", "Mz", ...); "stress", the
        direct stress in a member at ``fiber`` = y or (y, z) from its centroid; or one of the names
        of `stresses` ("sx", "Mx", ...). Forces and stresses are averaged over the cells at a node.
        ``part`` and ``members`` narrow the choice of nodes and of cells.

        Section forces come from the displacements alone, without the load and the inertia on the
        cell beside the node. So they converge as l^2, or as l for N and Q at an end. On a coarse
        mesh use `member_forces`, which includes both.
        """
        nodes = self._choose(**where)
        if (fiber is None) == (name == "stress"):
            raise InputError(
                '"stress" and fiber= go together, as in probe("stress", fiber=0.01, x=0).'
            )
        if part is not None or members is not None:
            chosen = zip(self._numbering.blocks, self._cells(part, members, {}))
            nodes = nodes[np.isin(nodes, np.concatenate([b.nodes[m].ravel() for b, m in chosen]))]
            if not len(nodes):
                raise ModelError("None of the chosen nodes is in that part, or on those members.")
        if name in self._has or not self._blocks:
            return self._probe(
                self._numbering.matrix([(self._require(name, nodes, every=False), name, 1.0)])
            )
        masks = self._cells(part, members, {})
        blocks = [
            block.subset(near)
            for block, mask in zip(self._numbering.blocks, masks)
            if (near := mask & np.isin(block.nodes, nodes).any(axis=1)).any()
        ]
        names = [_names(block) for block in blocks]
        choice(
            "A probe's name", name, dict.fromkeys([*self._has, *(n for own in names for n in own)])
        )
        blocks = [block for block, own in zip(blocks, names) if name in own]
        if len({own for own in names if name in own}) > 1:
            raise ModelError(
                f"Parts of different kinds have {name!r} there. Choose one with part=."
            )
        nodes = nodes[np.isin(nodes, np.concatenate([block.nodes.ravel() for block in blocks]))]
        distinct, repeats = np.unique(nodes, return_inverse=True)
        if blocks[0].cell.dim > 1:
            S, aligned = recovery.at_nodes(blocks, distinct, self._numbering.size)
            own = recovery.stress_names(blocks[0])
            rows = S[len(own) * repeats + own.index(name)]
        else:
            S, aligned = self._in_members(blocks, distinct, name, fiber)
            rows = S[repeats]
        if not aligned:
            raise ModelError(
                f"Cells with different axes meet there, so {name!r} has no one value. Choose among "
                "them with members= or part=, or move off the joint."
            )
        return self._probe(rows)

    def reaction_probe(self, name: str, **where: Any) -> Probe:
        """The sum of the elastic forces that the chosen supports (by default all) give in one DOF.

        It leaves out dashpots, and the load and the inertia that rest directly on the supports.
        """
        nodes = self._require(name, self._choose(**where), every=False)
        dofs = np.intersect1d(self._numbering.index[name][nodes], self._fixed)
        if not len(dofs):
            raise ModelError(f"None of the chosen nodes is fixed in {name!r}.")
        if self._ties()[:, dofs].count_nonzero():
            raise ModelError(
                "A constraint or an inextensible member carries part of that reaction, so it does "
                "not follow from the displacements alone. Use model.reactions, or let it stretch."
            )
        return self._probe(sparse.csr_array(self._full_K[dofs].sum(axis=0)[None]))

    def _ties(self) -> Sparse:
        G = [self._rows("inclined", "constraint")[0], self._numbering.stretches()]
        return sparse.csr_array(sparse.vstack(G))

    def _probe(self, full: Sparse) -> Probe:
        return Probe(sparse.csr_array(full @ self.T), full)

    def _in_members(
        self, blocks: list[Block], nodes: Array, name: str, fiber: ArrayLike | None
    ) -> tuple[Sparse, bool]:
        """Rows for a section force at each of some sorted nodes, and whether the axes there agree."""
        place = finite("fiber", 0 if fiber is None else fiber).ravel()
        if not 1 <= len(place) <= 2:
            raise InputError(
                "fiber is y, or (y, z), measured from the centroid in the member's axes."
            )
        total = sparse.csr_array((len(nodes), self._numbering.size))
        counts, axes = np.zeros(len(nodes)), np.zeros((len(nodes), 3, 3))
        for block in blocks:
            if block.inextensible.any() and name in ("N", "stress"):
                raise ModelError("An inextensible member's tension needs member_forces.")
            forces = _unit_forces(block)
            values = np.stack(
                [f.stress(*place) if name == "stress" else f[name] for f in forces], -1
            )
            cell, node = used = np.nonzero(np.isin(block.nodes, nodes))
            target = np.searchsorted(nodes, block.nodes[used])
            at = np.repeat(target, len(forces)), block.dofs[cell].ravel()
            rows = finite("The stress at a sharp tip", values[cell, node]).ravel()
            total = total + sparse.csr_array((rows, at), shape=total.shape)
            np.add.at(counts, target, 1)
            np.add.at(axes, target, forces[0].axes[cell])
        aligned = (np.linalg.norm(axes, axis=2) > 0.96 * counts[:, None]).all()
        return sparse.csr_array(total.multiply(1 / counts[:, None])), bool(aligned)


def _names(block: Block) -> tuple[str, ...]:
    if block.cell.dim > 1:
        return recovery.stress_names(block)
    if not isinstance(block.element, Member):
        return ()
    return (*_unit_forces(block.subset(slice(1)))[0].values, "stress")


def _unit_forces(block: Block) -> list[MemberForces]:
    """The section forces at the nodes of the cells, for a unit value of each of their DOFs."""
    member: Any = block.element
    cell, X, xi = block.cell, block.coords, block.cell.nodes
    k = member._local_stiffness(cell, X) @ member.transformation(cell, X)
    at = member.interpolate(cell, X, xi)
    columns = (
        from_equilibrium(member, cell, X, k[..., i], lambda _: {}, xi[:, 0])
        for i in range(k.shape[-1])
    )
    return [MemberForces(at.points, at.axes, values, member.section) for values in columns]
