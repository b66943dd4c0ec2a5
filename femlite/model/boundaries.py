"""Where a mesh meets a finer one: hanging nodes, and their ties (Petyt, section 11.2)."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from .._types import Array
from ..elements.element import ROTATIONS, TRANSLATIONS
from ..errors import ModelError
from ..shapes import lagrange
from .absorbing import Absorbing, free_sides
from .nodes import STANDARD
from .numbering import Block, Rows
from .structure import Attachment

#: A node is on a side if it is within this share of the side's size.
_NEAR = 1e-3


class Hanging(NamedTuple):
    """Nodes (n,) that lie on sides to which they do not belong."""

    nodes: Array
    hosts: Array  # (n, nodes of a side)
    N: Array  # the shape functions of those sides, at the hanging nodes


def hanging(blocks: Sequence[Block], xyz: Array) -> list[Hanging]:
    """Nodes that lie on a member, or on another cell's edge or face, between that one's nodes."""
    from scipy.spatial import KDTree  # slow to import, and seldom needed

    sides = [(side, nodes, block.nodes[mask]) for block, mask, side, nodes in free_sides(blocks)]
    sides += [(block.cell, block.nodes, block.nodes) for block in blocks if block.cell.dim == 1]
    # A side that two cells share can still have a mid-side node in only one of them.
    for block in blocks if len({b.cell.degree for b in blocks}) > 1 else ():
        if block.cell.degree == 1:
            sides += [(s, block.nodes[:, local], block.nodes) for s, local in block.cell._facets]
    every = np.unique(np.concatenate([np.empty(0, int), *(b.nodes.ravel() for b in blocks)]))
    tree, found, seen = KDTree(xyz[every]), [], np.empty(0, int)
    for side, hosts, cells in sides:
        X = xyz[hosts]
        middle = X.mean(axis=1)
        radius = np.linalg.norm(X - middle[:, None], axis=2).max(axis=1)
        near = tree.query_ball_point(middle, 1.001 * radius)
        host = np.repeat(np.arange(len(X)), list(map(len, near)))
        node = every[np.fromiter(chain.from_iterable(near), int)]
        other = ~(cells[host] == node[:, None]).any(axis=1) & (radius[host] > 0)
        host, node = host[other], node[other]
        arms = (X[host] - xyz[node, None]) / radius[host, None, None]
        shapes, xi = lagrange(side.name), np.repeat(side._center, len(node), axis=0)
        for _ in range(5):  # Newton's method for the nearest point of each side
            J, miss = shapes.gradient(xi) @ arms, shapes(xi)[:, None] @ arms
            step = np.linalg.solve(J @ J.mT + 1e-14 * np.eye(side.dim), J @ miss.mT)
            xi = np.clip(xi - step[..., 0], -2, 2)
        N = shapes(xi)
        on = np.linalg.norm((N[:, None] @ arms)[:, 0], axis=1) < _NEAR
        on &= (lagrange(side._linear.name)(xi) > -_NEAR).all(axis=1)
        on &= (np.linalg.norm(arms, axis=2) > 20 * _NEAR).all(axis=1) & ~np.isin(node, seen)
        first = np.flatnonzero(on)[np.unique(node[on], return_index=True)[1]]
        if len(first):
            found.append(Hanging(node[first], hosts[host[first]], N[first]))
            seen = np.r_[seen, node[first]]
    return found


class Boundaries(Absorbing):
    """The layer of Model that grades a mesh."""

    def tie(self, **where: Any) -> Array:
        """Make each hanging node (of those chosen) follow the side that it lies on, and list them.

        This joins a fine mesh to a coarse one, or a cell with mid-side nodes to one without. The
        fine mesh must have a node at every corner of the coarse one along the join.
        """
        chosen = self._choose(**where)
        found = [
            Hanging(*(array[mask] for array in own))
            for own in hanging(self._blocks, self._xyz)
            if (mask := np.isin(own.nodes, chosen)).any()
        ]
        if not found:
            raise ModelError(
                "None of the chosen nodes lies on another cell's side, between its nodes."
            )
        nodes, hosts = np.concatenate([own.nodes for own in found]), [own.hosts for own in found]
        for node in nodes[np.isin(nodes, np.concatenate(hosts, axis=None))][:1]:
            raise ModelError(
                f"The meshes do not nest: {self._describe(node)} hangs, and others hang from it. "
                "Give the finer mesh a node at each node of the coarser one."
            )
        for name in set(self._has) - set(STANDARD):
            if self._having(name, nodes).any():
                raise ModelError(f"tie cannot interpolate {name}. Grade this mesh with triangles.")
        sets = [
            rows
            for own in found
            for node, host, N in zip(*own)
            for rows in self._following(np.array([node]), host, N)
        ]
        self._attach(Attachment("constraint", nodes, sets))
        return np.sort(nodes)

    def _following(self, node: Array, host: Array, N: Array) -> Iterator[Rows]:
        # A straight side whose ends turn by different angles bows out between them.
        bow = np.cross(np.eye(3), self._xyz[host[1]] - self._xyz[host[0]]) * N[0] * N[1] / 2
        for name in STANDARD:
            if self._having(name, np.r_[node, host]).all():
                rows: Rows = [(node, name, 1.0)]
                rows += [(host[[i]], name, -n) for i, n in enumerate(N) if abs(n) > 1e-12]
                if len(host) == 2 and name in TRANSLATIONS:
                    for turn, c in zip(ROTATIONS, bow[:, TRANSLATIONS.index(name)]):
                        if c and self._having(turn, host).all():
                            rows += [(host[:1], turn, -c), (host[1:], turn, c)]
                yield rows
