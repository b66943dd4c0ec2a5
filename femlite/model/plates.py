"""Pressure and stress in plates and shells, and stiffeners along them."""

from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._properties import checked
from .._types import Array, Property
from .._validate import choice
from ..cells import CELLS
from ..eigen import Modes
from ..elements import Element
from ..elements.member import in_space
from ..elements.plates import Shell, Stiffener
from ..elements.plates.face import Face
from ..elements.plates.plate import Sheet
from ..errors import InputError, ModelError
from ..materials import Material
from ..mesh import Mesh
from ..sections import Section
from .continuum import Continuum
from .edges import is_plate
from .folds import Folds
from .loads import Distributed, Load
from .nodes import TOLERANCE
from .numbering import Block
from .stresses import Stresses


class Plates(Folds, Continuum):
    """The layer of Model for plates and shells."""

    def pressure(self, value: Property, *, part: int | None = None, **where: Any) -> Load:
        """A consistent load per unit area on the chosen plate and shell cells, by default all.

        ``value`` is a number or a function of position. It acts along +z on a plate. On a shell it
        acts towards the side from which a cell's nodes are seen to run anticlockwise.
        """
        given = checked("The pressure", value, "finite")
        if isinstance(given, np.ndarray):
            raise InputError("A pressure is a number or a function of position.")
        terms: list[tuple[Any, Any]] = [
            (1.0, Distributed("w", given, True, i, mask))
            for i, mask in enumerate(self._cells(part, None, where))
            if mask.any() and is_plate(self._blocks[i])
        ]
        if not terms:
            raise ModelError(
                "None of the chosen cells is a plate or a shell. Load others with distributed."
            )
        self._check_facing([(self._blocks[term.block], term.cells) for _, term in terms])
        return Load(self, terms)

    def _check_facing(self, chosen: list[tuple[Block, Array]]) -> None:
        """Two facets face the same way if they run along their common side in opposite senses."""
        sides = [
            block.nodes[mask][:, block.cell.edges].reshape(-1, 2)
            for block, mask in chosen
            if isinstance(block.element, Shell)
        ]
        if sides:
            a, b = np.concatenate(sides).T
            _, first, side, count = np.unique(
                np.minimum(a, b) * len(self._xyz) + np.maximum(a, b), True, True, True
            )
            for i in first[(count == 2) & (np.bincount(side, a < b) != 1)][:1]:
                raise ModelError(
                    f"The two cells on the side from {self._describe(a[i])} to node {b[i]} face "
                    "opposite ways, so a pressure would push one and pull the other. Reverse the "
                    "node order of one, or load each wall by itself."
                )

    def face_stresses(
        self,
        u: ArrayLike | Modes,
        face: str = "top",
        *,
        at: str | ArrayLike = "nodes",
        part: int | None = None,
        **where: Any,
    ) -> Stresses:
        """sx, sy and sxy on the "top" (+z, in a shell's own axes) or "bottom" of plates and shells.

        Places are chosen as for `stresses`, which gives the moments and forces per unit length.
        """
        z = 0.5 if choice("face", face, ("top", "bottom")) == "top" else -0.5
        view = copy(self)
        view._numbering = copy(self._numbering)
        view._numbering.blocks = [
            replace(block, element=Face(block.element, z))
            for block in self._numbering.blocks
            if isinstance(block.element, Sheet) and part in (None, block.part)
        ]
        if not view._numbering.blocks:
            raise ModelError("Only plates and shells have faces. For other parts, use stresses.")
        return replace(view.stresses(u, at=at, **where), _scalar="")

    def add_stiffener(
        self,
        material: Material,
        section: Section,
        *,
        offset: Property = 0.0,
        in_plane: bool | None = None,
        warping: Property = 0.0,
        **where: Any,
    ) -> None:
        """Put a rib along the plate's cell sides through the chosen nodes, or round its boundary.

        It is the `elements.Stiffener` that matches the plate's edge. It follows the plate's
        ``in_plane`` motion if the plate has any, as a Shell does.
        """
        sides, chosen = self._sides(where)
        rows = sides.nodes[chosen]
        has = {name: self._having(name, rows[:, 0]).all() for name in ("u", "wxx", "wxy")}
        partner = "NRCC" if has["wxx"] else "CR" if has["wxy"] else None
        plain = rows[:, 2] < 0
        if not plain.any() and self._having("wn", rows[:, 2]).all():
            partner, cells = "LCCT12", {"line3": rows}
        else:
            halves = rows[~plain][:, [0, 2, 2, 1]].reshape(-1, 2)
            cells = {"line2": np.vstack([rows[plain, :2], halves])}
        sliding = bool(has["u"]) if in_plane is None else in_plane
        rib = Stiffener(
            material, section, offset=offset, in_plane=sliding, partner=partner, warping=warping
        )
        self.add(Mesh(self.nodes, cells), rib)

    def add(self, mesh: Mesh, element: Element, *, join: bool = True) -> Array:
        if isinstance(mesh, Mesh) and isinstance(element, Stiffener):
            self._check_attached(mesh, element, join)
        return super().add(mesh, element, join=join)

    add.__doc__ = Folds.add.__doc__

    def _check_attached(self, mesh: Mesh, rib: Stiffener, join: bool) -> None:
        from scipy.spatial import KDTree  # slow to import

        plates = [block.nodes.ravel() for block in self._blocks if is_plate(block)]
        if not plates or not join:
            raise ModelError("A stiffener needs a plate: add the plate first, and leave join=True.")
        nodes = np.unique(np.concatenate(plates))
        distance, nearest = map(np.asarray, KDTree(self._xyz[nodes]).query(in_space(mesh.nodes)))
        for kind in set(mesh.cells) & set(rib.cells):
            for own, names in zip(mesh.cells[kind].T, rib.dofs(CELLS[kind], mesh.dim)):
                for i in own[distance[own] > TOLERANCE * self._size][:1]:
                    raise ModelError(
                        f"Node {i} of the stiffener touches no plate node; the nearest is "
                        f"{self._describe(int(nodes[nearest[i]]))}. Mesh the plate with a line of nodes "
                        "under the stiffener, keep its nodes in the plate's middle surface, and "
                        "give its height as offset=."
                    )
                if "w" in names and not self._having("w", nodes[nearest[own]]).all():
                    raise ModelError(
                        "The stiffener meets a plate node that has no DOFs, as at the corners of "
                        "MidEdge cells. Run it through the middles of the cells, from one mid-side "
                        "node to the next: model.add(line_mesh, fl.elements.Stiffener(...))."
                    )
                for name in (n for n in names if not self._having(n, nodes[nearest[own]]).all()):
                    cure = "Make the plate a Shell" if name in "uv" else "Change partner="
                    raise ModelError(
                        f"The stiffener has the DOF {name!r}, but the plate under it does not. "
                        f"{cure}, or let add_stiffener choose the stiffener."
                    )
