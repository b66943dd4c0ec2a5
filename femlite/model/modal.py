"""Natural modes of a model, and how strongly a moving base drives each one."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array
from ..eigen import Modes
from ..eigen.bands import band, proven
from ..eigen.result import aligned
from ..eigen.solver import solve_modes
from ..eigen.sturm import band_limits
from ..elements.element import TRANSLATIONS
from ..elements.frames import rigid_arm
from ..errors import InputError, ModelError
from ..table import Table, Tabular
from .nodes import STANDARD
from .statics import Statics


@dataclass(frozen=True, eq=False, repr=False)
class Participation(Tabular):
    """For each direction ("u", "v", "w"): each mode's factor and effective mass, and the total mass.

    With r the unit translation of the whole structure, a mass-normalised mode x has the factor
    x^T M r and the effective mass (x^T M r)^2. Over all modes these add up to the total mass, less
    a share that rests directly on the supports and vanishes as the mesh is refined.
    """

    hz: Array
    factor: dict[str, Array]
    total_mass: dict[str, float]
    _numbers: range

    @property
    def effective_mass(self) -> dict[str, Array]:
        return {name: factor**2 for name, factor in self.factor.items()}

    def _table(self) -> Table:
        shares = {
            f"{name} (% of mass)": [f"{100 * m / self.total_mass[name]:.1f}" for m in masses]
            for name, masses in self.effective_mass.items()
        }
        return Table({"mode": self._numbers, "Hz": self.hz, **shares})


class Modal(Statics):
    """The layer of Model that solves for free vibration."""

    def modes(
        self, k: int | None = None, *, band_hz: ArrayLike | None = None, verify: bool = False
    ) -> Modes:
        """The k lowest natural modes, or all of them. Rigid-body modes come first, at exactly 0.

        ``verify`` proves by Sturm counts that none was missed, or else raises. ``band_hz=(low,
        high)`` gives every mode in that band instead, and is always verified.
        """
        self._require_room()
        mass = self.M.diagonal()
        if mass.any() and not mass.all():
            self._held(
                np.flatnonzero(mass == 0),
                "A motion has neither stiffness nor mass, so it has no frequency: mostly {}. "
                "Fix that DOF, or give it a spring or a mass.",
            )
        if band_hz is None:
            return proven(self.K, self.M, self._lowest(k)) if verify else self._lowest(k)
        if k is not None:
            raise InputError("Give the number of modes or band_hz, not both.")
        low, high = band_limits("band_hz", band_hz)
        return band(self.K, self.M, 2 * np.pi * low, 2 * np.pi * high, self._lowest)

    def _lowest(self, k: int | None) -> Modes:
        mass, found = self.M.diagonal(), solve_modes(self.K, self.M, k, self._energy, self._bound)
        shapes, rigid = found.shapes.copy(), found.omega == 0
        if rigid.any():  # plain translations first, then rotations, then any mechanisms
            R, X = self._rigid_motions(), shapes[:, rigid]
            norms = np.sqrt(np.sum(R * (self._full_M @ R), axis=0))
            overlap = (R[:, norms > 0] / norms[norms > 0]).T @ (self._full_M @ (self.T @ X))
            shapes[:, rigid] = aligned(X, np.vstack([overlap, np.sqrt(mass)[:, None] * X]), 1e-2)
        return Modes(found.omega[:k], shapes[:, :k])

    def participation(self, modes: Modes) -> Participation:
        """Participation factors and effective masses for translation of the supports.

        A model of shafts alone has the one direction "rx", and inertias in place of masses. A solid
        of revolution has "w" (along its axis) at harmonic 0, and "u" (sideways) at harmonic 1.
        """
        U = self.T @ self._solution(modes.shapes, ndim=(2,), name="The mode shapes")
        names = [name for name in TRANSLATIONS if name in self._has] or list(self._has)[:1]
        R = {name: (np.char.rstrip(self._numbering.name, "'") == name) * 1.0 for name in names}
        if (n := getattr(self, "_harmonic", None)) is not None:  # from a later layer
            if n > 1:
                raise ModelError(f"No translation drives harmonic {n}. Use harmonic 0 or 1.")
            R = {"u": R["u"] - R["v"]} if n else {"w": R["w"]}
        total = {name: float(r @ (self._full_M @ r)) for name, r in R.items()}
        factor = {name: U.T @ (self._full_M @ r) for name, r in R.items() if total[name] > 0}
        return Participation(modes.hz, factor, total, modes.numbers)

    def _energy(self, X: Array) -> Array:
        return self._strain_energy(self.T @ X)

    def _rigid_motions(self) -> Array:
        """Unit translations, and rotations about the middle of the nodes: (all DOFs, 6)."""
        numbering = self._numbering
        points = self._xyz[numbering.node]
        arms = rigid_arm(points - points.mean(axis=0))
        own = np.char.rstrip(numbering.name, "'")[:, None] == np.array(STANDARD)
        return np.einsum("di,dij->dj", own, arms)
