"""Supports of plates and shells in an engineer's words."""

import warnings
from collections import defaultdict
from collections.abc import Iterable
from math import hypot
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array
from .._validate import choice, positive
from ..elements import Element
from ..elements.element import ROTATIONS, TRANSLATIONS
from ..elements.plates.space import agreed_normal, twist_sign, unit
from ..errors import InputError, ModelError
from ..mesh import Mesh
from .boundaries import hanging
from .connections import _unit
from .edges import SLIGHT, Sides, Station, is_plate, stations
from .nodes import STANDARD, TOLERANCE
from .numbering import Rows
from .statics import Statics
from .structure import Attachment

SUPPORTS = ("clamped", "simple", "soft", "symmetry", "antisymmetry")

#: A combination of the DOFs of one node, by name.
Row = dict[str, float]
_Z = np.array([0.0, 0.0, 1.0])


class Supports(Statics):
    """The layer of Model that holds the edges of plates and shells."""

    def __init__(
        self, mesh: Mesh | None = None, element: Element | None = None, mass: str = "consistent"
    ) -> None:
        self._edge_rows: list[tuple[int, Row]] = []  # all that were asked for
        self._held_rows: dict[int, list[Row]] = defaultdict(list)  # at each node, orthonormal
        super().__init__(mesh, element, mass)

    def support(
        self,
        kind: str,
        *,
        normal: ArrayLike | None = None,
        corner_degrees: float = 35.0,
        **where: Any,
    ) -> None:
        """Support the edge through the chosen nodes, or with no choice the whole boundary.

        - "clamped": nothing moves or turns;
        - "simple": the edge stays where it is, and is free only to turn about itself (the hard
          support). On a shell it may also slide across itself, in the shell's plane;
        - "soft": only the deflection is held;
        - "symmetry" and "antisymmetry": the edge is a cut, and the other half mirrors this one.

        The edge may be oblique, curved, or inside the plate. Where it bends by less than
        ``corner_degrees`` at each node, it is taken for a smooth curve. A mirror plane through a
        curved or folded shell is given by one of x=, y=, z=, or else by its ``normal``.
        """
        choice("A support's kind", kind, SUPPORTS)
        corner = np.radians(positive("corner_degrees", corner_degrees, zero_ok=True))
        sides, chosen = self._sides(where)
        nodes = self._choose(**where) if where else np.setdiff1d(sides.nodes[chosen], -1)
        steps = np.isin(sides.nodes[chosen, :2], self._groups.get("staircase", [])).all(axis=1)
        if kind in ("simple", "soft") and steps.any():
            warnings.warn(
                "A simple support on a staircase acts as a clamp, however fine the mosaic. Fit "
                "the outline with fl.mesh.polygon instead.",
                stacklevel=2,
            )
        mirror = self._mirror(kind, normal, sides, nodes, where)
        rows = [
            (at.node, row)
            for at in stations(sides, chosen, self._xyz, corner)
            for row in self._held_at(kind, at, mirror)
        ]
        # Beams and other parts at the chosen nodes are held too.
        if kind == "clamped":
            rows += [(node, {name: 1.0}) for node in nodes.tolist() for name in STANDARD]
        elif mirror is not None:
            rows += [(node, row) for node in nodes.tolist() for row in _mirrored(kind, mirror)]
        else:
            lone = np.setdiff1d(nodes, sides.nodes[chosen])
            for node in lone[self._having("w", lone)][:1]:
                raise ModelError(
                    f"{self._describe(node).capitalize()} is chosen, but is on no edge through the "
                    'chosen nodes. Leave it out, or hold it with fix("w", ...).'
                )
        self._edge_rows += rows
        self._hold(rows)

    def add(self, mesh: Mesh, element: Element, *, join: bool = True) -> Array:
        before = {name: has.copy() for name, has in self._has.items()}
        index = super().add(mesh, element, join=join)
        # A supported node may gain DOFs from the new part.
        self._hold(
            (node, row)
            for node, row in self._edge_rows
            if not any(name in before and before[name][node] for name in row if row[name])
        )
        return index

    add.__doc__ = Statics.add.__doc__

    def _sides(self, where: dict[str, Any]) -> tuple[Sides, Array]:
        """The sides of the plates, and which are chosen."""
        blocks = [block for block in self._blocks if is_plate(block)]
        if not blocks:
            raise ModelError("The model has no plates or shells. Hold other elements with fix.")
        sides = Sides.of(blocks, self._xyz)
        chosen = sides.among(self._choose(**where)) if where else sides.outer.copy()
        # Where a fine mesh meets a coarse one, each side has one cell, and yet is no boundary.
        for found in () if where else hanging(blocks, self._xyz):
            ends, hosts = np.sort(sides.nodes[:, :2]), np.sort(found.hosts[:, :2])
            key = [len(self._xyz), 1]
            chosen &= ~np.isin(ends, found.nodes).any(axis=1) & ~np.isin(ends @ key, hosts @ key)
        if not chosen.any():
            raise ModelError(
                "No side of a plate or shell cell joins the chosen nodes. Choose a line of nodes, "
                'or hold single points with fix("w", ...).'
            )
        return sides, chosen

    def _mirror(
        self, kind: str, normal: ArrayLike | None, sides: Sides, nodes: Array, where: dict[str, Any]
    ) -> Array | None:
        """The normal of the mirror plane, if the support has one that is known."""
        if not kind.endswith("symmetry"):
            if normal is not None:
                raise InputError('normal= is for "symmetry" and "antisymmetry" only.')
            return None
        axes = [axis for axis in "xyz" if axis in where]
        if normal is None and len(axes) == 1:
            normal = np.eye(3)["xyz".index(axes[0])]
        flat = abs(np.cross(sides.normal, sides.normal[0])).max() < 1e-6
        if normal is None:
            if not flat:
                raise ModelError("The shell is not flat, so give the mirror plane's normal=.")
            return None
        n = _unit("normal", normal)
        if np.ptp(self._xyz[nodes] @ n) > 10 * TOLERANCE * self._size or (
            flat and abs(n @ sides.normal[0]) > 1 - 1e-6
        ):
            raise ModelError(
                "The chosen nodes must lie in the mirror plane, and the plate cross it."
            )
        return n

    def _held_at(self, kind: str, at: Station, mirror: Array | None) -> list[Row]:
        """The combinations of DOFs that a support holds at one node."""
        t, (kx, ky, _) = at.tangent, at.curvature
        if kind == "soft":
            return [dict(zip(TRANSLATIONS, at.normal))]
        rows = []
        if mirror is None and kind != "clamped":
            rows += _mirrored(kind, unit(np.cross(at.normal, t)))
        for block in self._blocks:  # an element with derivatives of its own says which are held
            if hasattr(block.element, "_held_on_edge") and at.node in block.nodes:
                names = block.element._held_on_edge(kind, t, block.coords)
                return rows + [{name: 1.0} for name in names]
        if abs(t[2]) > 1e-6:  # a shell in space has no higher derivatives
            return rows
        if kind != "symmetry":  # w is zero along the edge, and so is its second derivative
            bent = {"wxx": t[0] ** 2, "wxy": 2 * t[0] * t[1], "wyy": t[1] ** 2, "rx": ky, "ry": -kx}
            rows += [bent] * int(self._having("wxx", np.array([at.node]))[0])
        if kind in ("clamped", "symmetry"):
            rows += self._across(at.node, t, at.curvature)[1:]
        return rows

    def _across(self, node: int, t: Array, curvature: Array) -> list[Row]:
        """The slope across an edge, at a corner and at a mid-side, and its rate of change."""
        n = np.cross(_Z, t)
        twist = {"wxy": float(twist_sign(t[:2]))}
        if self._having("wxx", np.array([node]))[0]:
            twist = {"wxx": t[0] * n[0], "wxy": t[0] * n[1] + t[1] * n[0], "wyy": t[1] * n[1]}
            twist |= {"rx": -(curvature @ n) * t[1], "ry": (curvature @ n) * t[0]}
        return [{"rx": t[0], "ry": t[1]}, {"wn": agreed_normal(t[:2]) @ n[:2]}, twist]

    def _present(self, node: int, row: Row, length: float) -> Row:
        """A row without the DOFs that the node lacks, and without round-off."""
        sizes = {name: abs(value) / length ** (len(name) - 1) for name, value in row.items()}
        own = {
            name: size
            for name, size in sizes.items()
            if name in self._has and self._has[name][node]
        }
        largest = max(own.values(), default=0)
        if largest <= 1e-4 * max(sizes.values()):
            return {}
        return {name: row[name] for name, size in own.items() if size > 1e-7 * largest}

    def _is_new(self, node: int, row: Row, length: float) -> bool:
        """Record a row, unless it all but follows from those that the node already has.

        Rounded coordinates must not turn one condition into two, which would clamp the node.
        """
        rest = {name: value / length ** (len(name) - 1) for name, value in row.items()}
        size = hypot(*rest.values())
        for known in self._held_rows[node]:
            share = sum(value * rest.get(name, 0) for name, value in known.items())
            rest |= {name: rest.get(name, 0) - share * value for name, value in known.items()}
        if (left := hypot(*rest.values())) < SLIGHT * size:
            return False
        self._held_rows[node].append({name: value / left for name, value in rest.items()})
        return True

    def _hold(self, rows: Iterable[tuple[int, Row]]) -> None:
        sets: dict[tuple[str, ...], list[tuple[float, ...]]] = defaultdict(list)
        length = self._size
        for node, given in rows:
            if (row := self._present(node, given, length)) and self._is_new(node, row, length):
                sets[tuple(row)].append((node, *unit(np.array(list(row.values())))))
        for kind in ("fix", "inclined"):
            held: list[Rows] = []
            for names, found in sets.items():
                if (len(names) == 1) == (kind == "fix"):
                    nodes, *columns = np.transpose(found)
                    held.append([(nodes.astype(int), name, c) for name, c in zip(names, columns)])
            if held:
                self._attach(Attachment(kind, np.unique(np.hstack([r[0][0] for r in held])), held))


def _mirrored(kind: str, n: Array) -> list[Row]:
    """What is held on a plane with normal n. A simple support holds the same as antisymmetry."""
    first = unit(np.cross(n, np.eye(3)[2 - np.argmin(abs(n[::-1]))]))
    along, within = (TRANSLATIONS, ROTATIONS) if kind == "symmetry" else (ROTATIONS, TRANSLATIONS)
    return [dict(zip(along, n)), dict(zip(within, first)), dict(zip(within, np.cross(n, first)))]
