"""The global matrices: over all DOFs, and over the independent free ones."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from .._types import Array, Sparse
from .._validate import choice
from ..constraints import Elimination, eliminate
from ..elements import Element
from ..elements.element import MASSES, TRANSLATIONS
from ..errors import ModelError
from ..mesh import Mesh
from .capacity import require_room
from .numbering import Block, Numbering, Rows
from .parts import Parts


@dataclass(frozen=True, eq=False)
class Attachment:
    """A mass, spring, dashpot, support or constraint. Where rows is empty, names are found later."""

    kind: str
    nodes: Array
    rows: list[Rows]
    value: float = 0.0
    to: int | None = None


class Structure(Parts):
    """The layer of Model that assembles K, M and C."""

    def __init__(
        self, mesh: Mesh | None = None, element: Element | None = None, mass: str = "consistent"
    ) -> None:
        super().__init__()
        self._mass = choice("mass", mass, MASSES)
        self._attachments: list[Attachment] = []
        if mesh is not None or element is not None:
            self.add(mesh, element)  # type: ignore[arg-type]  # add names whichever is missing

    def _attach(self, attachment: Attachment) -> None:
        self._attachments.append(attachment)
        self._changed(keep=("_numbering", "_element_K", "_element_M"))

    def _changed(self, keep: tuple[str, ...] = ()) -> None:
        for name in list(vars(self)):
            if isinstance(getattr(type(self), name, None), cached_property) and name not in keep:
                delattr(self, name)

    # Matrices over all DOFs, held or not.

    @cached_property
    def _numbering(self) -> Numbering:
        return Numbering(self._has, self._blocks)

    @cached_property
    def _element_K(self) -> Sparse:
        return self._from_cells(lambda b: b.element.stiffness(b.coords))

    @cached_property
    def _element_M(self) -> Sparse:
        return self._from_cells(lambda b: b.element.mass(b.coords, self._mass))

    def _from_cells(self, matrices: Callable[[Block], Array]) -> Sparse:
        return self._numbering.assemble(lambda block: block.shared(matrices))

    @cached_property
    def _full_K(self) -> Sparse:
        return self._plus(self._element_K, "spring")

    @cached_property
    def _full_M(self) -> Sparse:
        return self._plus(self._element_M, "mass")

    def _plus(self, A: Sparse, kind: str) -> Sparse:
        attached = self._attached(kind)
        return A + attached if attached.nnz else A  # a large model is spared a copy

    def _rows(self, *kinds: str) -> tuple[Sparse, Array]:
        """The combinations of DOFs that attachments of these kinds act on, and their values."""
        sets, values = [], [np.empty(0)]
        for item in self._attachments:
            if item.kind in kinds:
                for rows in item.rows or self._default_rows(item):
                    sets.append(rows)
                    values.append(np.full(len(rows[0][0]), item.value))
        return self._numbering.matrix(*sets), np.concatenate(values)

    def _default_rows(self, item: Attachment) -> list[Rows]:
        """With no DOF named, a mass takes the translations and a support all but the hinges."""
        names = TRANSLATIONS if item.kind == "mass" else [n for n in self._has if "'" not in n]
        having = {name: self._having(name, item.nodes) for name in names}
        if item.kind == "mass":
            for node in item.nodes[~np.any(list(having.values()), axis=0)][:1]:
                raise ModelError(
                    f"The mass at {self._describe(node)} has no translation to move with. Attach a "
                    'spring there, or name a DOF, as in add_mass(inertia, "rx", ...).'
                )
        return [[(item.nodes[has], name, 1.0)] for name, has in having.items() if has.any()]

    def _attached(self, kind: str) -> Sparse:
        G, values = self._rows(kind)
        return (G.T @ G.multiply(values[:, None])).tocsr()

    def _strain_energy(self, U: Array) -> Array:
        """U^T K U for displacements (all DOFs, n), summed from strains rather than through K."""
        G, stiffness = self._rows("spring")
        total = (G @ U).T @ (stiffness[:, None] * (G @ U))
        for block in self._numbering.blocks:
            for b in block.batches():
                shapes, which = b.shapes()
                total += b.element._strain_energy(b.cell, shapes.coords, U[b.dofs], which)
        return total

    # Matrices over the independent free DOFs.

    @cached_property
    def _lengths(self) -> Array:
        """What turns each DOF into a length: 1 for a displacement, the model's size for an angle."""
        names, inverse = np.unique(self._numbering.name, return_inverse=True)
        return self._size ** np.array([len(name.rstrip("'")) - 1.0 for name in names])[inverse]

    @cached_property
    def _fixed(self) -> Array:
        return np.unique(self._rows("fix")[0].indices)

    @cached_property
    def _elimination(self) -> Elimination:
        G = sparse.vstack([self._rows("inclined", "constraint")[0], self._numbering.stretches()])
        result = eliminate(G, fixed=self._fixed, sizes=1 / self._lengths)
        if not len(result.independent):
            raise ModelError("Every DOF is held, so nothing can move. Use more cells, or free one.")
        return result

    def _require_room(self) -> None:
        if "K" not in vars(self):  # once K is there, the factorisation makes its own estimate
            require_room(self._numbering, self.T.shape[1])

    @property
    def T(self) -> Sparse:
        """The matrix that maps a vector over K's DOFs to all DOFs."""
        return self._elimination.T

    def _reduced(self, full: Sparse) -> Sparse:
        """T^T A T, made exactly symmetric."""
        free = self._elimination.independent
        if self.T.nnz == len(free):
            A = full[free][:, free]
        else:
            A, bound = self.T.T @ full @ self.T, abs(self.T).T @ abs(full) @ abs(self.T)
            A = A.multiply(abs(A) > 1e-15 * bound)  # what constraints cancel must not linger
        A = sparse.csr_array(A + A.T)
        A.data /= 2
        return A

    @cached_property
    def K(self) -> Sparse:
        """The stiffness matrix, over the independent free DOFs."""
        return self._reduced(self._full_K)

    @cached_property
    def M(self) -> Sparse:
        """The mass matrix, over the independent free DOFs."""
        return self._reduced(self._full_M)

    @cached_property
    def C(self) -> Sparse:
        """The damping matrix of the dashpots, over the independent free DOFs."""
        return self._reduced(self._attached("dashpot"))
