"""Which row of the global matrices each DOF has, and how element matrices get there."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy import sparse

from .._progress import progress
from .._properties import take, uniform
from .._types import Array, Sparse
from ..cells import Cell
from ..elements import Element
from ..elements.element import BadCell
from ..errors import ModelError
from ..mesh.topology import distinct
from .nodes import dof_order

#: One linear combination of DOFs for each of some nodes, as terms (nodes, DOF name, coefficients).
#: Springs, point masses, constraints and point loads are all made of these.
Rows = list[tuple[Array, str, Array | float]]

_BATCH = 2_000_000  # matrix entries formed at a time, which bounds the memory of assembly
_FEW = 100  # cells, among which it is not worth looking for copies


@dataclass(frozen=True, eq=False)
class Block:
    """The cells of one kind in one part of a model."""

    part: int
    element: Element
    cell: Cell
    nodes: Array  # (cells, nodes), by the model's node indices
    coords: Array  # (cells, nodes, dim)
    numbers: Array  # each cell's index in its mesh
    members: Array
    inextensible: Array  # which cells may not stretch
    hinges: dict[tuple[int, int], str] = field(default_factory=dict)  # (cell, local DOF): own DOF
    dofs: Array = field(default_factory=lambda: np.empty((0, 0), int))  # filled in by Numbering

    @property
    def layout(self) -> list[tuple[int, str]]:
        """The local node and the name of each DOF of a cell."""
        names = self.element.dofs(self.cell, self.coords.shape[-1])
        return [(node, name) for node, own in enumerate(names) for name in own]

    def subset(self, cells: Array | slice) -> "Block":
        """Some of the cells of a numbered block."""
        arrays: Any = {
            name: v[cells] for name, v in vars(self).items() if isinstance(v, np.ndarray)
        }
        return replace(self, element=take(self.element, lambda array: array[cells]), **arrays)

    def batches(self) -> Iterator["Block"]:
        step = max(1, _BATCH // self.dofs.shape[1] ** 2)
        return (self.subset(slice(i, i + step)) for i in range(0, len(self.nodes), step))

    def shapes(self) -> tuple["Block", Array | slice]:
        """One cell of each shape, and which of those each cell is a shifted copy of, to the last bit.

        Copies share their matrices. A ring's depend on where it is, and so may a user's element's.
        """
        element = self.element
        ours = type(element).__module__.startswith("femlite.elements")
        if len(self.nodes) > _FEW and ours and element.coordinates == "xyz" and uniform(element):
            arms = (self.coords - self.coords[:, :1]).reshape(len(self.nodes), -1)
            if 2 * len(np.unique(arms.sum(axis=1))) < len(arms):  # a quick look for many copies
                first, which = distinct(arms)
                return self.subset(first), which
        return self, slice(None)

    def shared(self, matrices: Callable[["Block"], Array]) -> Array:
        """``matrices(self)``, worked out once for each shape of cell."""
        shapes, which = self.shapes()
        return shapes.compute(matrices)[which]

    def stretches(self) -> Array:
        """Rows (cells, nodes - 1, local DOFs): a member's stretch from its first node to the others.

        They are scaled by the root of the axial stiffness. Where constraints on them are redundant,
        the smallest constraint forces are then those that very stiff members would carry.
        """
        axial = np.flatnonzero([name == "u" for _, name in self.layout])
        k = self.element._local_stiffness(self.cell, self.coords)[:, axial[0], axial[0]]
        rows = np.eye(len(self.layout))[axial]
        return np.sqrt(k)[:, None, None] * (rows[1:] - rows[0])

    def local(self, U: Array) -> Array:
        """Each cell's DOFs in its own axes, from a vector over all DOFs."""
        R = self.element.transformation(self.cell, self.coords)
        return U[self.dofs] if R is None else np.einsum("cij,cj->ci", R, U[self.dofs])

    def compute(self, function: Callable[["Block"], Array]) -> Array:
        """``function(self)``, with a bad cell reported by its number in the mesh."""
        try:
            return function(self)
        except BadCell as bad:
            part = f" of part {self.part}" if self.part else ""
            nodes = ", ".join(map(str, self.nodes[bad.index]))
            raise ModelError(
                f"Cell {self.numbers[bad.index]}{part} (nodes {nodes}) {bad.fault}"
            ) from None


class Numbering:
    """All DOFs, held or not: node by node, and then those private to cells."""

    def __init__(self, has: dict[str, Array], blocks: Sequence[Block]) -> None:
        if not has:
            raise ModelError("The model has no DOFs yet. Give it a mesh, or add a spring.")
        names = sorted(has, key=dof_order)
        table = np.column_stack([has[name] for name in names])
        numbers = np.where(table, np.cumsum(table).reshape(table.shape) - 1, -1)
        self.index = dict(zip(names, numbers.T))  # name -> the DOF at each node, or -1
        self.node, column = np.nonzero(table)
        self.name = np.array(names)[column]
        self.blocks = [self._numbered(block) for block in blocks]

    def _numbered(self, block: Block) -> Block:
        columns = []
        for node, name in block.layout:
            if node < block.nodes.shape[1]:
                columns.append(self.index[name][block.nodes[:, node]])
            else:  # private to the cell, and described by the cell's first node
                columns.append(self.size + np.arange(len(block.nodes)))
                self.node = np.r_[self.node, block.nodes[:, 0]]
                self.name = np.r_[self.name, [name] * len(block.nodes)]
        dofs = np.column_stack(columns)
        for (cell, local), name in block.hinges.items():
            dofs[cell, local] = self.index[name][self.node[dofs[cell, local]]]
        return replace(block, dofs=dofs)

    @property
    def size(self) -> int:
        return len(self.node)

    def matrix(self, *sets: Rows) -> Sparse:
        """Sets of combinations, one after another, as the rows of a matrix."""
        i, j, values, start = [np.empty(0, int)], [np.empty(0, int)], [np.empty(0)], 0
        for rows in sets:
            n = len(rows[0][0])
            for nodes, name, coefficients in rows:
                i.append(start + np.arange(n))
                j.append(np.broadcast_to(self.index[name][nodes], n))
                values.append(np.broadcast_to(coefficients, n))
            start += n
        entries = np.concatenate(values), (np.concatenate(i), np.concatenate(j))
        return sparse.csr_array(entries, shape=(start, self.size))

    def stretches(self) -> Sparse:
        """The stretches of all inextensible cells, as rows over all DOFs."""
        sets = [sparse.csr_array((0, self.size))]
        for block in self.blocks:
            if block.inextensible.any():
                rigid = block.subset(block.inextensible)
                G = rigid.compute(
                    lambda b: b.stretches() @ b.element.transformation(b.cell, b.coords)
                )
                i, j = (
                    np.arange(G.size) // G.shape[-1],
                    np.broadcast_to(rigid.dofs[:, None], G.shape),
                )
                sets.append(
                    sparse.csr_array((G.ravel(), (i, j.ravel())), shape=(i[-1] + 1, self.size))
                )
        return sparse.csr_array(sparse.vstack(sets))

    def assemble(self, matrices: Callable[[Block], Array]) -> Sparse:
        """Add each cell's matrix into the rows and columns of its DOFs."""
        sums, shape = [], (self.size, self.size)
        for block in self.blocks:
            for batch in progress(block.batches(), "Assembling batches of cells"):
                k, dofs = batch.compute(matrices), batch.dofs.astype(np.int32)
                i, j = np.broadcast_arrays(dofs[:, :, None], dofs[:, None, :])
                used = k != 0
                sums.append(sparse.csr_array((k[used], (i[used], j[used])), shape=shape))
        while len(sums) > 1:  # in pairs, so that the work does not grow as the square
            sums = [*sums[2:], sums[0] + sums[1]]
        return sums[0] if sums else sparse.csr_array(shape)
