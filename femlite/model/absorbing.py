"""Dashpots that stand for the rest of an unbounded medium (Petyt, section 11.2)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .._types import Array
from ..cells import Cell
from ..elements.element import ROTATIONS, stack
from ..elements.member import in_space
from ..errors import ModelError
from ..mesh.topology import outer_facets
from ..quadrature import exact_to
from ..shapes import lagrange
from .joints import Joints
from .numbering import Block, Rows
from .structure import Attachment


def free_sides(blocks: Sequence[Block]) -> Iterator[tuple[Block, Array, Cell, Array]]:
    """Edges and faces that no other cell shares: the block, which cells, the kind, and the nodes."""
    for dim in (2, 3):
        own = [block for block in blocks if block.cell.dim == dim]
        for block, outer in zip(own, outer_facets((b.cell, b.nodes) for b in own) if own else []):
            for mask, (side, local) in zip(outer.T, block.cell._facets):
                if mask.any():
                    yield block, mask, side, block.nodes[mask][:, local]


class Absorbing(Joints):
    """The layer of Model that lets waves leave a mesh."""

    def absorb(self, **where: Any) -> None:
        """Put dashpots on the chosen boundary that absorb waves which meet it squarely.

        Per unit area they are density times wave speed: that of compression across the boundary,
        and of shear along it. They suit rods, shafts, membranes and solids, and go into C.
        """
        chosen, total = self._choose(**where), defaultdict[tuple[int, tuple[str, ...]], Any](float)
        for block, nodes, points, normals, areas in self._faces(chosen):
            fields, Z = _impedance(block, points, normals, self._coordinates)
            for node, matrix in zip(
                nodes.ravel(), (Z * areas[..., None, None]).reshape(-1, *Z.shape[2:])
            ):
                total[int(node), fields] += matrix
        if not total:
            raise ModelError("No free end, edge or face has all of its nodes among those chosen.")
        for (node, fields), matrix in total.items():
            for value, vector in zip(*(part.T for part in np.linalg.eigh(matrix))):
                at = np.array([node])
                rows: Rows = [(at, name, c) for name, c in zip(fields, vector) if abs(c) > 1e-12]
                self._attach(Attachment("dashpot", at, [rows], max(float(value), 0.0)))

    def _faces(self, chosen: Array) -> Iterator[tuple[Block, Array, Array, Array, Array]]:
        """The chosen boundary: cells, and for each node its place, the normal and its share of area."""
        blocks = self._numbering.blocks
        uses = np.bincount(np.concatenate([np.empty(0, int), *(b.nodes.ravel() for b in blocks)]))
        for block in (block for block in blocks if block.cell.dim == 1):
            for end in block.nodes[:, :2].T:
                if (mask := np.isin(end, chosen) & (uses[end] == 1)).any():
                    nodes, ones = end[mask, None], np.ones((mask.sum(), 1))
                    yield block.subset(mask), nodes, self.nodes[nodes], ones[..., None], ones
        for block, mask, side, nodes in free_sides(blocks):
            if (keep := np.isin(nodes, chosen).all(axis=1)).any():
                X, shapes = self.nodes[nodes[keep]], lagrange(side.name)
                xi, weights = exact_to(4, side.shape)
                J = shapes.gradient(np.vstack([xi, side.nodes])) @ in_space(X)[:, None]
                normals = np.cross(J[:, :, 0], J[:, :, 1] if side.dim == 2 else [0, 0, 1])
                sizes = np.linalg.norm(normals, axis=-1, keepdims=True)
                dA = sizes[:, : len(xi), 0] * weights
                shares = dA @ shapes(xi) ** 2  # as for a diagonal mass, so that none is negative
                shares *= (dA.sum(axis=1) / shares.sum(axis=1))[:, None]
                cells = block.subset(np.flatnonzero(mask)[keep])
                yield cells, nodes[keep], X, (normals / sizes)[:, len(xi) :], shares


def _impedance(
    block: Block, points: Array, normals: Array, axes: str
) -> tuple[tuple[str, ...], Array]:
    """The traction per unit velocity in a plane wave that travels along the normal."""
    theory, name = block.element.theory(points), type(block.element).__name__
    fields, dofs = theory.fields, {dof for _, dof in block.layout}
    bends = len(dofs) > 1 and dofs & set(ROTATIONS)
    if bends or not set(fields) <= dofs or (block.cell.dim == 1 and len(dofs) > 1):
        raise ModelError(
            f"No fixed dashpot absorbs all the waves in a {name}. absorb is for membranes, solids, "
            "and rods or shafts along x. Use add_dashpot."
        )

    def d(field: str, along: str = "", /) -> Array:
        slope = normals[..., axes.index(along), None] if along else np.zeros((*points.shape[:2], 1))
        return slope * (np.array(fields) == field)

    with np.errstate(invalid="ignore"):  # 0 / r on the axis of a ring, where the area is 0 too
        B = np.nan_to_num(stack(theory.strains(d)))
    values, vectors = np.linalg.eigh(B.mT @ theory.D @ B * theory.rho[..., :1, :1])
    Z = (vectors * np.sqrt(values.clip(0))[..., None, :]) @ vectors.mT
    return fields, Z * np.asarray(theory.weight)[..., None, None]
