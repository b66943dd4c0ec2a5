"""Loads that only dynamics needs: moving supports, and pressures that differ from point to point."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import lsqr

from .._properties import sample
from .._types import Array, Property
from .._validate import choice
from ..errors import InputError, ModelError
from ..response.ports import Forcing, Keep, forcing, outputs, probes
from .loads import Distributed, Load
from .numbering import Block, Numbering
from .probes import Probes


@dataclass(frozen=True, eq=False)
class Ground:
    """The inertia forces -M r of a unit acceleration of some supports, or of all the ground."""

    model: "Excitation"
    name: str
    nodes: Array | None

    def shape(self) -> Array:
        """r over all DOFs: how the structure would follow, were the motion very slow."""
        model, numbering = self.model, self.model._numbering
        if self.nodes is None:
            r = (np.char.rstrip(numbering.name, "'") == self.name) * 1.0
            if abs(model._element_K @ r).max() > 1e-8 * (abs(model._element_K) @ r).max():
                raise ModelError(
                    f"Moving every node alike in {self.name!r} would strain this model. Choose a "
                    "translation, or the supports that move."
                )
            return r
        r = np.zeros(numbering.size)
        r[np.intersect1d(numbering.index[self.name][self.nodes], model._fixed)] = 1
        G, free = model._ties(), np.setdiff1d(np.arange(numbering.size), model._fixed)
        if (gap := G @ r).any():  # whatever is tied to those supports must come along
            G = G.multiply(1 / np.maximum(abs(G).sum(axis=1), 1e-300)[:, None]).tocsr()
            gap = G @ r
            r[free] = lsqr(G[:, free], -gap, atol=1e-14, btol=1e-14, iter_lim=50 * len(r))[0]
            if abs(G @ r).max() > 1e-8 * abs(gap).max():
                raise ModelError("Those supports are tied rigidly to others, so cannot move alone.")
        return r - model.T @ model._solve(model.T.T @ (model._full_K @ r))

    def vector(self, numbering: Numbering) -> Array:
        return -(self.model._full_M @ self.shape())


class Excitation(Probes):
    """The layer of Model that shakes the supports."""

    def ground(self, name: str, **where: Any) -> Load:
        """The load of a unit acceleration of the supports, in the direction of the DOF ``name``.

        With no nodes chosen, all the ground moves as one, with the springs and dashpots that stand
        on it. Otherwise only the chosen supports move, so that each can have a signal of its own.
        """
        nodes = self._require(name, self._choose(**where), every=False)
        if where and not np.isin(self._numbering.index[name][nodes], self._fixed).any():
            raise ModelError(
                f"None of the chosen nodes is fixed in {name!r}. Fix the support first."
            )
        term = Ground(self, name, nodes if where else None)
        term.shape()  # so that any fault is reported here
        return Load(self, [(1.0, term)])

    def _forcing(self, f: Any, keep: Keep, total: bool | None) -> Any:
        """The loads as columns, with what any moving supports add through dashpots and outputs."""
        loads = list(f) if isinstance(f, list | tuple) else [f]
        grounds = [
            [(c, term) for c, term in self._own(load)._terms if isinstance(term, Ground)]
            if isinstance(load, Load)
            else []
            for load in loads
        ]
        plain = forcing(f, self.K.shape[0])
        if not any(grounds):
            no_ground(total)
            return plain
        if total is None and any(term.nodes is not None for own in grounds for _, term in own):
            raise InputError(
                "When only some supports move, even a slow motion can strain the structure. Say "
                "total=True for the whole response, or total=False for the dynamic part alone."
            )
        zero = np.zeros(self._numbering.size)
        shapes = [
            [(c * term.shape(), term.nodes is not None) for c, term in own] for own in grounds
        ]
        every = np.transpose([sum((r for r, _ in own), zero) for own in shapes])
        # Ground that moves as one carries both ends of every dashpot, so it drags on none.
        some = np.transpose([sum((r for r, alone in own if alone), zero) for own in shapes])
        drag = -(self.T.T @ (self._attached("dashpot") @ some))
        carry = None
        if total and (chosen := probes(keep)):
            outputs(keep, self.K.shape[0])  # checks that they fit
            carry = sparse.vstack([probe._full for probe in chosen]) @ every
        elif total:
            carry = outputs(keep, self.K.shape[0])[0] @ every[self._elimination.independent]
        return Forcing(plain.patterns, drag if drag.any() else None, carry)

    def _split(self, f: Any, points: str) -> tuple[Array, Array]:
        """A distributed load as the sum of loads (dofs, p) that belong to points (p, dim).

        "centers" takes the pressure as constant over each cell, and "nodes" as (bi)linear.
        """
        choice("points", points, ("nodes", "centers"))
        terms = self._own(f)._terms if isinstance(f, Load) else []
        if not terms or not all(isinstance(term, Distributed) for _, term in terms):
            raise InputError("A field acts through model.pressure(1.0) or model.distributed(...).")
        places, columns = [], []
        for factor, term in terms:
            spread: Any = term
            block = self._numbering.blocks[spread.block].subset(spread.cells)
            corners = block.coords[:, : len(block.cell.corners)]
            if points == "centers":
                shares = [(corners.mean(axis=1), spread)]
            else:
                hats = (partial(_hat, block, i, spread.value) for i in range(corners.shape[1]))
                shares = [(corners[:, i], replace(spread, value=hat)) for i, hat in enumerate(hats)]
            for place, share in shares:
                places.append(np.pad(place, [(0, 0), (0, 3 - place.shape[1])]))
                columns.append((block.dofs, factor * block.compute(share.on_cells)))
        at = np.concatenate(places)
        _, first, owner = np.unique(np.round(at / self._size, 7) + 0.0, True, True, axis=0)
        if len(first) > 3000:
            raise ModelError(
                f"A field takes at most 3,000 points, not {len(first):,}. Coarsen the mesh."
            )
        full = np.zeros((self._numbering.size, len(first)), columns[0][1].dtype)
        starts = np.cumsum([len(place) for place in places])
        for (dofs, values), own in zip(columns, np.split(owner.ravel(), starts)):
            np.add.at(full, (dofs, own[:, None]), values)
        return self.T.T @ full, at[first]


def no_ground(total: bool | None) -> None:
    if total:
        raise InputError(
            "total=True adds the motion of the supports, so the load must come from model.ground, "
            "and not be turned into an array."
        )


def _hat(block: Block, corner: int, value: Property, points: Array) -> Array:
    """``value`` times the function that is 1 at one corner of each cell and 0 at the others."""
    reference = block.cell.nodes[: len(block.cell.corners)]
    corners = block.coords[:, : len(reference), : points.shape[-1]]
    middle = corners.mean(axis=1, keepdims=True)
    inverse = np.linalg.pinv(
        np.linalg.pinv(reference - reference.mean(axis=0)) @ (corners - middle)
    )

    def basis(x: Array) -> Array:
        s = (x.reshape(len(corners), -1, corners.shape[-1]) - middle) @ inverse
        product = s.prod(axis=-1, keepdims=True)[..., : int(len(reference) == 4)]
        return np.concatenate([np.ones_like(s[..., :1]), s, product], axis=-1)

    given = points if points.ndim == 3 else points[..., None]
    weights = basis(given) @ np.linalg.inv(basis(corners))
    return weights[..., corner] * sample(value, given)
