"""Parts: meshes with their elements, joined at shared nodes."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._properties import per_cell, take
from .._types import Array
from .._validate import indices
from ..cells import CELLS
from ..elements import Element
from ..errors import InputError, ModelError
from ..mesh import Mesh
from .nodes import TOLERANCE, Nodes
from .numbering import Block


class Parts(Nodes):
    """The layer of Model that holds the cells."""

    def __init__(self) -> None:
        super().__init__()
        self._parts: list[tuple[Mesh, Array]] = []  # each mesh, and the model's index of its nodes
        self._blocks: list[Block] = []

    @property
    def _in_use(self) -> Array:
        used = super()._in_use
        for block in self._blocks:  # a cell's corners count even where they carry no DOF
            used[block.nodes] = True
        return used

    def add(self, mesh: Mesh, element: Element, *, join: bool = True) -> Array:
        """Add a part, and return the model's index of each of its nodes.

        With ``join``, a node at the same place as an existing one becomes that node.
        """
        if not isinstance(mesh, Mesh) or not isinstance(element, Element):
            raise InputError(
                "A part is a Mesh and then an element, such as Beam(material, section)."
            )
        name = type(element).__name__
        for kind in set(mesh.cells) - set(element.cells):
            raise ModelError(
                f"{name} cannot use {kind} cells. It takes {', '.join(element.cells)}."
            )
        if self._parts and element.coordinates != self._coordinates:
            raise ModelError(f"{name} uses other coordinates than the parts already in the model.")
        element = _by_cell(element, mesh)
        blocks, start = [], 0
        for kind, cells in mesh.cells.items():
            own = np.arange(start, start := start + len(cells))
            part = take(element, lambda array: array[own])  # noqa: B023  (used at once)
            geometry = CELLS[kind], cells, mesh.nodes[cells], own, mesh.members[own]
            block = Block(len(self._parts), part, *geometry, np.zeros(len(own), bool))
            blocks.append((block, block.layout))

        self._coordinates = element.coordinates
        index = self._merge(mesh, join)
        self._parts.append((mesh, index))
        for block, layout in blocks:
            nodes = index[block.nodes]
            self._blocks.append(replace(block, nodes=nodes))
            for node, dof in layout:
                self._give(dof, nodes[:, node : node + 1])
        for group in mesh.groups:
            known = self._groups.get(group, np.empty(0, int))
            self._groups[group] = np.union1d(known, index[mesh.group_nodes(group)])
        return index.copy()

    def _merge(self, mesh: Mesh, join: bool) -> Array:
        index = np.full(len(mesh.nodes), -1)
        if join and self._parts:
            for other, known in self._parts:
                if np.array_equal(other.nodes, mesh.nodes):  # keeps a mesh's own twin nodes apart
                    return known
            from scipy.spatial import KDTree  # slow to import, and seldom needed

            points = np.pad(mesh.nodes, [(0, 0), (0, 3 - mesh.dim)])
            reach = TOLERANCE * np.ptp(np.vstack([self._corners, points]), axis=0).max()
            low, high = points.min(axis=0) - reach, points.max(axis=0) + reach
            inside = [(a <= x) & (x <= b) for x, a, b in zip(self._xyz.T, low, high)]
            near = np.flatnonzero(np.all(inside, axis=0))
            nearest = KDTree(self._xyz[near]).query(points, distance_upper_bound=reach)[1]
            index = np.r_[near, -1][nearest]
        index[index < 0] = self._append(mesh.nodes[index < 0])
        return index

    def _cells(
        self, part: int | None, members: ArrayLike | None, where: dict[str, Any]
    ) -> list[Array]:
        """For each block, which cells are chosen: those with all of their nodes chosen."""
        if members is not None and part is None and len(self._parts) > 1:
            raise InputError("The model has several parts: say with part= whose members are meant.")
        if not self._parts:
            raise ModelError("The model has no cells. Give it a mesh first.")
        index = int(indices("part", part or 0, len(self._parts)))
        mesh, nodes = self._parts[index][0], self._choose(**where)
        masks: list[Any] = [
            np.isin(b.nodes, nodes).all(axis=1) & (part in (None, b.part)) for b in self._blocks
        ]
        if members is not None:
            wanted = indices("members", members, mesh.members.max() + 1)
            masks = [mask & np.isin(b.members, wanted) for mask, b in zip(masks, self._blocks)]
        if "group" in where:  # a cell that merely spans two of the group's nodes is not in it
            masks = [
                mask & self._in_group(b, str(where["group"]))
                for mask, b in zip(masks, self._blocks)
            ]
        if not any(mask.any() for mask in masks):
            raise ModelError("No cell fits that choice: a cell is chosen when all its nodes are.")
        return masks

    def _in_group(self, block: Block, group: str) -> Array:
        mesh, index = self._parts[block.part]
        kinds = mesh.groups.get(group, {})
        listed = {
            tuple(row) for row in index[kinds.get(block.cell.name, np.empty(0, int))].tolist()
        }
        return np.array(["point" in kinds or tuple(row) in listed for row in block.nodes.tolist()])

    def __repr__(self) -> str:
        cells = ", ".join(f"{len(b.nodes)} {type(b.element).__name__}" for b in self._blocks)
        return f"<Model: {self._in_use.sum()} nodes, {cells or 'no cells'}>"


def _by_cell(element: Element, mesh: Mesh) -> Element:
    """The element with every listed property given cell by cell, not member by member."""
    cells, members = len(mesh.members), mesh.members.max() + 1
    for name, values in per_cell(element):
        # Offsets differ between a member's ends and its inside, so they cannot be repeated.
        allowed = [cells] if name == "offsets" else [cells, members]
        if len(values) not in allowed:
            by_member = f" or for each of its {members} members" if allowed[-1] != cells else ""
            raise ModelError(
                f"{name} has {len(values)} values. Give one for each of the mesh's {cells} "
                f"cells{by_member}."
            )
    return take(element, lambda values: values if len(values) == cells else values[mesh.members])
