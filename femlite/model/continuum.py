"""Loads and stresses of membranes and solids."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._properties import checked
from .._types import Array, Property
from .._validate import choice, finite, indices
from ..cells import CELLS
from ..eigen import Modes
from ..elements import Axisymmetric, Element
from ..elements.continuum.base import Isoparametric
from ..errors import InputError, ModelError
from ..mesh import Mesh
from ..mesh.topology import outer_facets, turned_over
from . import recovery
from .facets import OnFacets, Ring
from .loads import Load, Term
from .nodes import STANDARD, TOLERANCE
from .numbering import Block, Rows
from .statics import Statics
from .stresses import Stresses, no_von_mises
from .structure import Attachment


class Continuum(Statics):
    """The layer of Model for membranes and solids."""

    def add(self, mesh: Mesh, element: Element, *, join: bool = True) -> Array:
        """Add a part, and return the model's index of each of its nodes.

        With ``join``, a node at the same place as an existing one becomes that node.
        """
        if isinstance(element, Isoparametric) and isinstance(mesh, Mesh):
            _refuse_overlap(mesh, element)
        if not (isinstance(element, Axisymmetric) and isinstance(mesh, Mesh)):
            return super().add(mesh, element, join=join)
        if self._harmonic not in (None, element.harmonic):
            raise ModelError(
                f"The model has harmonic {self._harmonic}, and this part has {element.harmonic}. "
                "Harmonics do not couple: make one model for each."
            )
        used = np.unique(np.concatenate([rows.ravel() for rows in mesh.cells.values()]))
        r, reach = mesh.nodes[used, 0], TOLERANCE * np.ptp(mesh.nodes, axis=0).max()
        for node in used[r < -reach][:1]:
            raise ModelError(
                f"Node {node} has a negative radius, r = {mesh.nodes[node, 0]:.6g}. Mesh only the "
                "half of the section with r >= 0."
            )
        index = super().add(mesh, element, join=join)
        if len(axis := index[used[r <= reach]]):
            sums: list[Rows] = [
                [(axis, name, c) for name, c in terms.items()] for terms in element._on_axis()
            ]
            self._attach(Attachment("constraint", axis, sums))
        return index

    @property
    def _harmonic(self) -> int | None:
        rings = [b.element for b in self._blocks if isinstance(b.element, Axisymmetric)]
        return rings[0].harmonic if rings else None

    def boundary_load(self, name: str, value: Property, **where: Any) -> Load:
        """A consistent load on the outer edges or faces whose nodes are all chosen.

        It is a force per unit length on the edge of a sheet or plate, and per unit area on a
        solid or a solid of revolution. ``name`` is the DOF that it works on, or "normal" for a
        pull outwards. ``value`` is a number or a function of position.
        """
        choice("The load's direction", name, (*STANDARD, "normal"))
        given, nodes = checked("The load", value, "finite"), self._choose(**where)
        if isinstance(given, np.ndarray):
            raise InputError("A boundary load is a number or a function of position.")
        blocks = {i: b for i, b in enumerate(self._numbering.blocks) if b.cell.dim > 1}
        if not blocks:
            raise ModelError("boundary_load is for 2-D and 3-D cells. On members, use distributed.")
        terms: list[tuple[Any, Term]] = []
        works: Any = False
        for (i, block), outer in zip(
            blocks.items(), outer_facets((b.cell, b.nodes) for b in blocks.values())
        ):
            chosen = np.isin(block.nodes, nodes)
            for facet, (_, local) in enumerate(block.cell._facets):
                if (cells := outer[:, facet] & chosen[:, local].all(axis=1)).any():
                    terms.append((1.0, OnFacets(name, given, i, facet, cells)))
                    works = (
                        works or OnFacets(name, 1.0, i, facet, cells).vector(self._numbering).any()
                    )
        if not terms:
            raise ModelError(
                "No edge or face of the boundary fits that choice: one is chosen when all its "
                "nodes are."
            )
        if not works:
            own = ", ".join(self._has)
            raise ModelError(f"A load in {name!r} does no work there. The DOFs are {own}.")
        return Load(self, terms)

    def ring_load(self, name: str, value: Property, **where: Any) -> Load:
        """On a solid of revolution, a force per unit length of the circle through each chosen node.

        The value is the amplitude of the model's harmonic. (`load` is a force at one point.)
        """
        ring: Any = self._blocks[0].element if self._blocks else None
        if not isinstance(ring, Axisymmetric):
            raise ModelError("ring_load is for a model of Axisymmetric elements.")
        point: Any = self.load(name, value, **where)._terms[0][1]
        if not (lengths := ring._ring(self._xyz[point.nodes])).max() > TOLERANCE * self._size:
            raise ModelError("A circle on the axis has no length. For a force there, use load.")
        return Load(self, [(1.0, Ring(name, point.nodes, point.values * lengths))])

    def stresses(
        self,
        u: ArrayLike | Modes,
        *,
        at: str | ArrayLike = "nodes",
        part: int | None = None,
        **where: Any,
    ) -> Stresses:
        """The stresses (for a plate, moments) of a solution: a vector, columns (dofs, k) or modes.

        ``at`` is "nodes", for averages at the chosen nodes; "best", for the points of each cell
        where they are most accurate; or one or several places. The names are those of the element's
        theory, such as sx, sy, sxy. Where materials meet, take one ``part`` at a time.
        """
        given = self._solution(u.shapes if isinstance(u, Modes) else u, ndim=(1, 2))
        U, blocks = self.T @ given.reshape(len(given), -1), self._stressed(part)
        names, single = recovery.stress_names(blocks[0]), False
        if isinstance(at, str) and choice("at", at, ("nodes", "best")) == "nodes":
            own = np.concatenate([block.nodes.ravel() for block in blocks])
            chosen = self._choose(**where)
            chosen = chosen[np.isin(chosen, own)]
            if not len(chosen):
                raise ModelError("None of the chosen nodes is on a 2-D or 3-D cell of that part.")
            nodes, repeats = np.unique(chosen, return_inverse=True)
            S, aligned = recovery.at_nodes(blocks, nodes, len(U))
            if not aligned:
                raise ModelError(
                    "Cells with different axes meet at these nodes, so their stresses cannot be "
                    'averaged. Choose other nodes or one part=, or use at="best".'
                )
            points, single = self.nodes[chosen], len(chosen) == 1
            values = (S @ U).reshape(len(nodes), len(names), -1)[repeats]
        elif where:
            raise InputError(f'{next(iter(where))}= chooses nodes, so it goes with at="nodes".')
        elif isinstance(at, str):
            points, values = recovery.at_best(blocks, U)
        else:
            places = finite("at", at)
            points, single = np.atleast_2d(places), places.ndim == 1
            if points.shape[1:] != (self._dim,) or not len(points):
                raise InputError(f"Each place in at= needs {self._dim} coordinates.")
            values = np.array([recovery.at_place(blocks, place, U) for place in points])
        values = values.reshape(len(points), len(names), *given.shape[1:])
        by_name = {name: values[0, i] if single else values[:, i] for i, name in enumerate(names)}
        return Stresses(points, by_name, no_von_mises(blocks, names))

    def _stressed(self, part: int | None) -> list[Block]:
        """The blocks of 2-D or 3-D cells in a part, or in all parts if they have the same stresses."""
        index = None if part is None else int(indices("part", part, len(self._parts)))
        blocks = [b for b in self._numbering.blocks if b.cell.dim > 1 and index in (None, b.part)]
        if not blocks:
            raise ModelError("Stresses need 2-D or 3-D cells. For members, use member_forces.")
        if len({recovery.stress_names(block) for block in blocks}) > 1:
            raise ModelError("The parts have different kinds of stress. Choose one with part=.")
        return blocks


def _refuse_overlap(mesh: Mesh, element: Element) -> None:
    blocks = [(CELLS[kind], rows) for kind, rows in mesh.cells.items()]
    if not all(cell.name in element.cells and cell.dim <= mesh.dim for cell, _ in blocks):
        return  # add has a message for that
    if pair := turned_over(blocks, mesh.nodes):
        nodes = ", ".join(map(str, [row for _, rows in blocks for row in rows][pair[0]]))
        raise ModelError(
            f"Cell {pair[0]} (nodes {nodes}) is folded over, so that it overlaps cell {pair[1]}. "
            'Move its nodes back; fl.plot.mesh(mesh, numbers="cells") shows where it is.'
        )
