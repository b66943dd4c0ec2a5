"""A model's nodes, the DOFs that each has, and the ways to choose among them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._types import Array
from .._validate import indices, number
from ..elements.element import ROTATIONS, TRANSLATIONS
from ..errors import InputError, ModelError

#: Two places are the same if they are closer than this share of the model's size.
TOLERANCE = 1e-7
STANDARD = TRANSLATIONS + ROTATIONS


class Nodes:
    """The layer of Model that knows where the nodes are."""

    def __init__(self) -> None:
        self._xyz = np.empty((0, 3))
        self._corners = np.empty((0, 3))  # of the box round the nodes
        self._dim = 1
        self._coordinates = "xyz"
        self._has: dict[str, Array] = {}  # for each DOF name, which nodes have it
        self._loose = np.empty(0, bool)  # which nodes came from add_node
        self._groups: dict[str, Array] = {}

    @property
    def nodes(self) -> Array:
        """The coordinates of the nodes, (n, dim)."""
        view = self._xyz[:, : self._dim]
        view.flags.writeable = False
        return view

    def node(self, **where: Any) -> int:
        """The index of the one node at a place."""
        chosen = self._choose(**where)
        if len(chosen) > 1:
            raise ModelError(
                f"{len(chosen)} nodes fit that choice, but one is needed: for example "
                f"{self._describe(chosen[0])} and {self._describe(chosen[1])}. "
                "Give more coordinates, or nodes=."
            )
        return int(chosen[0])

    def add_node(self, *position: float) -> int:
        """Add a free-standing point, for an absorber or a chain of masses, and return its index.

        It gains each DOF that a spring, dashpot, mass or constraint names on it. Coordinates choose
        it only when they fit no node of a mesh, so it may sit right on one.
        """
        if not 1 <= len(position) <= 3:
            raise InputError("add_node takes 1, 2 or 3 coordinates, as in add_node(0.5, 0.0).")
        point = [number("A coordinate", value) for value in position]
        return int(self._append(np.array([point]), loose=True)[0])

    def _changed(self) -> None:
        """Forget whatever was computed from the model."""

    @property
    def _size(self) -> float:
        return float(np.ptp(self._corners, axis=0).max(initial=0)) or 1.0

    @property
    def _in_use(self) -> Array:
        return np.any([self._loose, *self._has.values()], axis=0)

    def _append(self, points: Array, loose: bool = False) -> Array:
        first, n = len(self._xyz), len(points)
        self._dim = max(self._dim, points.shape[1])
        self._xyz = np.vstack([self._xyz, np.pad(points, [(0, 0), (0, 3 - points.shape[1])])])
        if len(ends := np.vstack([self._corners, self._xyz[first:]])):
            self._corners = np.array([ends.min(axis=0), ends.max(axis=0)])
        self._loose = np.r_[self._loose, np.full(n, loose)]
        self._has = {name: np.r_[has, np.zeros(n, bool)] for name, has in self._has.items()}
        self._changed()
        return first + np.arange(n)

    def _give(self, name: str, nodes: Array) -> None:
        if nodes.size:
            self._has.setdefault(name, np.zeros(len(self._xyz), bool))[nodes] = True
            self._changed()

    def _having(self, name: str, nodes: Array) -> Array:
        return self._has[name][nodes] if name in self._has else np.zeros(len(nodes), bool)

    def _require(self, name: str, nodes: Array, *, every: bool = True, give: bool = False) -> Array:
        """The nodes that have a DOF. It is an error if none does or, with ``every``, if one lacks it."""
        if not isinstance(name, str):
            raise InputError(f'Name a DOF by a string such as "v", not by {name!r}.')
        gains = self._loose[nodes] & give & (name in STANDARD)
        has = self._having(name, nodes) | gains
        if not (has.all() if every else has.any()):
            node = nodes[~has][0]
            own = [other for other, flags in self._has.items() if flags[node]]
            raise ModelError(
                f"There is no DOF {name!r} at {self._describe(node)}. "
                f"Its DOFs are: {', '.join(sorted(own, key=dof_order)) or 'none'}."
            )
        self._give(name, nodes[gains])
        return nodes[has]

    def _describe(self, node: int) -> str:
        place = np.where(abs(self._xyz[node]) > 1e-12 * self._size, self._xyz[node], 0)
        pairs = zip(self._coordinates, place[: self._dim])
        return f"node {node} ({', '.join(f'{axis}={value:.9g}' for axis, value in pairs)})"

    def _choose(
        self, *, nodes: Any = None, group: str | None = None, where: Any = None, **place: Any
    ) -> Array:
        """The indices of the chosen nodes: ascending, or in the order of ``nodes`` if given."""
        for key in set(place) - set(self._coordinates):
            ways = ", ".join(f"{way}=" for way in (*self._coordinates, "nodes", "group", "where"))
            raise InputError(f"{key}= is not an option here. Choose nodes with {ways}.")
        if not len(self._xyz):
            raise ModelError("The model has no nodes yet. Give it a mesh, or call add_node.")
        if nodes is None:
            chosen = np.flatnonzero(self._in_use)
        else:
            chosen = indices("nodes", nodes, len(self._xyz)).ravel()
        if group is not None:
            if (group := str(group)) not in self._groups:
                known = ", ".join(self._groups) or "none"
                raise ModelError(f"The model has no group {group!r}. Its groups: {known}.")
            chosen = chosen[np.isin(chosen, self._groups[group])]
        if where is not None:
            mask = np.asarray(where(self.nodes)) if callable(where) else np.empty(0, bool)
            if mask.dtype != bool or mask.size != len(self._xyz):
                raise InputError(
                    "where must be a function that gives True or False for each row of the node "
                    "array, such as lambda p: p[:, 0] > 0.5."
                )
            chosen = chosen[mask.ravel()[chosen]]
        if not len(chosen):
            raise ModelError("No node fits that choice. Check nodes=, group= and where=.")
        return self._at(chosen, place) if place else chosen

    def _at(self, candidates: Array, place: dict[str, Any]) -> Array:
        axes: Sequence[int] = [self._coordinates.index(key) for key in place]
        target = [number(key, value) for key, value in place.items()]
        distance = np.linalg.norm(self._xyz[candidates][:, axes] - target, axis=1)
        chosen = candidates[distance <= TOLERANCE * self._size]
        if not len(chosen):
            asked = ", ".join(f"{key}={value:.9g}" for key, value in zip(place, target))
            raise ModelError(
                f"There is no node at {asked}. The nearest is "
                f"{self._describe(candidates[distance.argmin()])}: use that, or change the mesh."
            )
        meshed = chosen[~self._loose[chosen]]
        return meshed if len(meshed) else chosen


def dof_order(name: str) -> tuple[int, str]:
    """The sort key for the DOFs of a node: u v w rx ry rz, then any others."""
    return (STANDARD.index(name) if name in STANDARD else len(STANDARD), name)
