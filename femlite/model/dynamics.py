"""Forced response of a model. The four analyses are the functions of those names in `fl.response`."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import response
from .._types import Array, Matrix
from .._validate import indices
from ..eigen import Modes
from ..errors import InputError
from ..response import PSD, Damping, FourierSeries, History, ModalPeaks, Spectrum, StructuralDamping
from ..response.damping import added
from ..response.history import Loading, pairs
from ..response.ports import Forcing, Keep, outputs
from ..response.steady import frequencies
from ..response.stochastic import Field, cross_spectrum
from ..response.system import system
from .excitation import Excitation, no_ground
from .loads import Load


class Dynamics(Excitation):
    """The layer of Model for forced response."""

    def harmonic(
        self,
        f: Load | ArrayLike,
        omega: ArrayLike,
        damping: "Damping | Matrix | None" = None,
        *,
        modes: Modes | int | None = None,
        static_correction: bool = False,
        basis: Any = None,
        keep: Keep = None,
        quantity: str = "displacement",
        total: bool | None = None,
    ) -> Array:
        """Complex amplitudes (len(omega), dofs) under the load f exp(i omega t).

        ``damping`` adds to the model's dashpots, which always act. With ``modes`` (a Modes, or how
        many) the answer is a modal sum, to which ``static_correction`` adds the flexibility of the
        omitted modes. ``basis`` is a reduction. ``keep`` is a `probe` or a list of them, to return
        in place of every DOF. ``quantity`` is "displacement", "velocity" or "acceleration".

        Under the load of `ground` the result is relative to the ground, unless ``total`` is True.
        """
        return response.harmonic(
            self.K, self.M, self._forcing(f, keep, total), omega, self._damping(damping),
            modes=self._modes(modes), static_correction=static_correction, basis=basis, keep=keep,
            quantity=quantity,
        )  # fmt: skip

    def periodic(
        self,
        f: Any,
        series: FourierSeries,
        damping: "Damping | Matrix | None" = None,
        *,
        modes: Modes | int | None = None,
        static_correction: bool = False,
        basis: Any = None,
        keep: Keep = None,
        quantity: str = "displacement",
        total: bool | None = None,
    ) -> FourierSeries:
        """The steady response to the load f times a periodic signal, with `harmonic`'s options."""
        return response.periodic(
            self.K, self.M, self._forcing(f, keep, total), series, self._damping(damping),
            modes=self._modes(modes), static_correction=static_correction, basis=basis, keep=keep,
            quantity=quantity,
        )  # fmt: skip

    def transient(
        self,
        f: Any,
        dt: float,
        damping: "Damping | Matrix | None" = None,
        *,
        method: str = "newmark",
        u0: ArrayLike | None = None,
        v0: ArrayLike | None = None,
        modes: Modes | int | None = None,
        static_correction: bool = False,
        basis: Any = None,
        keep: Keep = None,
        total: bool | None = None,
        beta: float | None = None,
        gamma: float | None = None,
        theta: float | None = None,
    ) -> History:
        """The response in time to f = (load, signal), a list of those, or an array (steps, dofs).

        ``method`` is "newmark" (with ``beta`` and ``gamma``), "three-level" (``beta``), "central",
        "houbolt" or "wilson" (``theta``); or, on modes, "exact", "duhamel" or "duhamel-simpson".
        The structure starts from ``u0`` and ``v0``, or from rest, and moving supports from rest.
        The other options are those of `harmonic`.
        """
        if parts := pairs(f):
            f = Loading(self._forcing(parts[0], keep, total), parts[1])
        else:
            no_ground(total)
        return response.transient(
            self.K, self.M, f, dt, self._damping(damping), method, u0=u0, v0=v0,
            modes=self._modes(modes), static_correction=static_correction, basis=basis, keep=keep,
            beta=beta, gamma=gamma, theta=theta,
        )  # fmt: skip

    def random(
        self,
        f: Any,
        psd: PSD,
        damping: "Damping | Matrix | None" = None,
        *,
        field: Field | None = None,
        points: str = "nodes",
        modes: Modes | int | None = None,
        cross_terms: bool | float = True,
        static_correction: bool = False,
        basis: Any = None,
        keep: Keep = None,
        quantity: str = "displacement",
        total: bool | None = None,
        refine: bool = True,
    ) -> PSD:
        """The spectral density of the response to one load, or a list, scaled by random signals.

        For a pressure that differs from place to place, f is a unit pressure and ``field`` a
        `Convected`, or any function like it. Between ``points`` ("nodes" or "centers") the field is
        linear or constant. ``cross_terms`` and ``refine`` are as in `fl.response.random`, and the
        other options as in `harmonic`.
        """
        if field is None:
            load, places = self._forcing(f, keep, total), None
        else:
            no_ground(total)
            patterns, places = self._split(f, points)
            load = Forcing(patterns)
        return response.random(
            self.K, self.M, load, psd, self._damping(damping), field=field, points=places,
            modes=self._modes(modes), cross_terms=cross_terms, static_correction=static_correction,
            basis=basis, keep=keep, quantity=quantity, refine=refine,
        )  # fmt: skip

    def joint_acceptance(
        self, f: Load, field: Field, modes: Modes | int, omega: ArrayLike, *, points: str = "nodes"
    ) -> Array:
        """How well a pressure field drives each pair of modes: (len(omega), modes, modes).

        It is the cross-spectral matrix of the modal forces, per unit of the pressure's density.
        """
        patterns, places = self._split(f, points)
        Q = system(self.K, self.M, None, self._modes(modes)).project(patterns)
        matrices = (cross_spectrum(field, places, w, len(places)) for w in frequencies(omega))
        return np.array([Q.conj() @ S @ Q.T for S in matrices])

    def modal_peaks(
        self, f: Load | ArrayLike, spectrum: Spectrum, modes: Modes | int, *, keep: Keep = None
    ) -> ModalPeaks:
        """Each mode's signed peak, relative to the ground, for f = `ground` and its ``spectrum``.

        Keep the very quantity that is wanted, such as a drift, and ``combine`` the peaks last.
        """
        if not isinstance(spectrum, Spectrum):
            raise InputError(
                "Give a spectrum: fl.response.spectrum(...) or fl.response.Spectrum(...)."
            )
        modal = system(self.K, self.M, None, self._modes(modes))
        omega, (R, pick) = np.sqrt(modal.K.diagonal()), outputs(keep, modal.dofs)
        if not omega.all():
            raise InputError("A rigid-body mode has no period. Fix the structure to its ground.")
        factors = -modal.project(self._forcing(f, None, False).patterns)
        peaks = factors * spectrum.at(2 * np.pi / omega).sd[:, None] * (R @ modal.T).T
        return ModalPeaks(omega, spectrum.zeta, peaks[:, pick])

    def structural_damping(self, eta: float, *, part: int) -> StructuralDamping:
        """A loss factor for the cells of one part. Add those of several parts with ``+``."""
        index = int(indices("part", part, len(self._parts)))
        full = self._numbering.assemble(
            lambda b: (
                b.element.stiffness(b.coords)
                if b.part == index
                else np.zeros((*b.dofs.shape, b.dofs.shape[1]))
            )
        )
        return StructuralDamping(eta, self._reduced(full))

    def _modes(self, modes: Modes | int | None) -> Modes | None:
        return modes if modes is None or isinstance(modes, Modes) else self.modes(modes)

    def _damping(self, damping: Any) -> Damping:
        if damping is self.C:
            raise InputError(
                "A model's dashpots always act, so model.C would count twice. Omit it."
            )
        return added(damping, self.C)
