"""Static deflection, and the forces in supports and constraints."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.linalg import lsqr

from .._types import Array, Sparse
from .._validate import positive
from ..constraints import eliminate
from ..eigen.factor import Solve, factorize
from ..eigen.solver import TOO_FINE, round_off, solve_modes
from ..errors import ModelError
from ..table import Table, Tabular
from .loads import Load, Loads


class Reactions(Tabular):
    """The forces and moments that the supports put on a model. Springs are not counted."""

    def __init__(self, model: "Statics", forces: Array, supported: Array) -> None:
        self._model, self._numbering = model, model._numbering
        self._forces, self._supported = forces, supported

    def total(self, name: str, **where: Any) -> Any:
        """The sum, over the chosen nodes (by default all), of the reaction on one DOF."""
        nodes = self._model._require(name, self._model._choose(**where), every=False)
        return self._forces[self._numbering.index[name][nodes]].sum()

    def _table(self) -> Table:
        at = self._supported
        nodes, names = self._numbering.node[at], self._numbering.name[at]
        return Table({"node": nodes, "DOF": names, "reaction": self._forces[at]})


class Statics(Loads):
    """The layer of Model that solves K u = f."""

    def static(self, f: Load | ArrayLike) -> Array:
        """The deflection under a steady load, as a vector over K's DOFs."""
        vector = self.T.T @ self._full_load(f)
        u = self._solve(vector.real)
        work = u @ vector.real
        blurred = work < 1e4 * round_off(self._bound, u)
        if blurred and abs(self._strain_energy(self.T @ u[:, None])[0, 0] - work) > 1e-3 * work:
            raise ModelError(TOO_FINE)
        return u + 1j * self.static(vector.imag) if np.iscomplexobj(vector) else u

    def reactions(
        self, u: ArrayLike, f: Load | ArrayLike | None = None, *, omega: float = 0.0
    ) -> Reactions:
        """The reactions for displacements u under a load f, at rest or vibrating at ``omega``."""
        U = self.T @ self._solution(u)
        inertia = -(positive("omega", omega, zero_ok=True) ** 2) * U
        forces = self._constraint_forces(U, inertia, f)[1]
        supported = np.union1d(self._fixed, self._rows("inclined")[0].indices)
        result = np.zeros_like(forces)
        result[supported] = forces[supported]
        result[abs(result / self._lengths) < 1e-11 * abs(result / self._lengths).max()] = 0
        return Reactions(self, result, supported)

    def _constraint_forces(
        self, U: Array, acceleration: Array, f: Load | ArrayLike | None
    ) -> tuple[Array, Array]:
        """The multipliers of the inextensible cells, and the forces left for the supports."""
        r = self._full_K @ U + self._full_M @ acceleration - self._full_load(f)
        stretches, multipliers = self._numbering.stretches(), np.empty(0)
        sizes = 1 / self._lengths
        if stretches.shape[0]:
            others = self._rows("inclined", "constraint")[0]
            T = eliminate(others, fixed=self._fixed, sizes=sizes).T
            T = T.multiply(
                1 / abs(T).multiply(self._lengths[:, None]).max(axis=0).toarray()
            ).tocsr()
            multipliers = _smallest(stretches @ T, T.T @ r)
            r = r - stretches.T @ multipliers
        if (ties := self._rows("constraint")[0]).shape[0]:
            T = eliminate(self._rows("inclined")[0], fixed=self._fixed, sizes=sizes).T
            T = T.multiply(sizes[:, None]).tocsr()
            ties = ties.multiply(1 / np.maximum(abs(ties) @ sizes, 1e-300)[:, None]).tocsr()
            r = r - ties.T @ _smallest(ties @ T, T.T @ r)
        return multipliers, r

    @cached_property
    def _bound(self) -> Sparse:
        """The size of the terms that each entry of K was summed from."""
        if self.T.nnz == self.T.shape[1]:
            return abs(self.K)
        return sparse.csr_array(abs(self.T).T @ abs(self._full_K) @ abs(self.T))

    @cached_property
    def _solve(self) -> Solve:
        self._require_room()
        return self._held(
            np.arange(self.K.shape[0]),
            "The model is a mechanism, so it cannot carry a static load: it can move without "
            "straining, most of all in {}. Add a support or a member to stop that motion.",
        )

    def _held(self, dofs: Array, message: str) -> Solve:
        """Factorise K over some of its DOFs, or name the motion that they are free to make."""
        K, bound, T = self.K[dofs][:, dofs], self._bound[dofs][:, dofs], self.T[:, dofs]
        d = K.diagonal()
        x = (d <= 0) * 1.0
        if not x.any():
            try:
                solve, x = (
                    factorize(K),
                    np.random.default_rng(0).standard_normal(len(d)) / np.sqrt(d),
                )
                for _ in range(3):  # inverse iteration finds the softest motion
                    x = solve(d * x)
                    x /= abs(x).max()
                if x @ (K @ x) > 10 * round_off(bound, x):
                    return solve
            except np.linalg.LinAlgError:
                pass
            weights = sparse.csr_array(sparse.diags_array(d))
            softest = solve_modes(K, weights, 1, lambda X: self._strain_energy(T @ X), bound)
            if softest.omega[0] > 0:
                raise ModelError(TOO_FINE)
            x = softest.shapes[:, 0]
        # Displacements say more than rotations, so rotations count for a tenth.
        motion = (
            abs(T @ x) * self._lengths * np.where(np.char.str_len(self._numbering.name) > 1, 0.1, 1)
        )
        raise ModelError(
            message.format(self._describe_dof(int(np.argmax(motion > 0.999 * motion.max()))))
        )


def _smallest(G: Sparse, r: Array) -> Array:
    """The smallest multipliers for which G^T multipliers = r."""
    if np.iscomplexobj(r):
        return _smallest(G, r.real) + 1j * _smallest(G, r.imag)
    return lsqr(G.T, r, atol=1e-14, btol=1e-14, conlim=1e10, iter_lim=50 * G.shape[0] + 50)[0]
