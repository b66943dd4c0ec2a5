"""The structural theories of Petyt's chapter 2, each stated by its two energies:

    U = 1/2 integral of  weight * strains^T D strains
    T = 1/2 integral of  weight * velocities^T rho velocities

The strains are written with a function ``d``: ``d("v", "xx")`` is the second derivative of the
field v along x. An element passes a ``d`` that returns rows of shape functions, and gets its matrix
B. The Rayleigh-Ritz method passes trial functions, and a derivation can pass SymPy expressions.

``points`` says where to evaluate properties that vary; uniform ones do not need it.

>>> from femlite import Material, Section
>>> theory = beam(Material(E=200.0, rho=8.0), Section(A=2.0, Iz=0.5))
>>> theory.strains(lambda field, along="": f"{field}_{along}"), theory.D, theory.rho
(['v_xx'], array([[100.]]), array([[16.]]))
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from ._properties import block_diagonal, checked, diagonal, sample
from ._types import Array, Property
from ._validate import choice
from .errors import ModelError
from .materials import Elastic, Material
from .sections import Section

__all__ = [
    "Derivative",
    "Theory",
    "axisymmetric",
    "beam",
    "combine",
    "membrane",
    "rod",
    "shaft",
    "solid",
    "thick_plate",
    "thin_plate",
    "timoshenko",
]


class Derivative(Protocol):
    """``d(field)`` is the field itself; ``d(field, "xy")`` is its derivative along x and y."""

    def __call__(self, field: str, along: str = "", /) -> Any: ...


@dataclass(frozen=True, eq=False)
class Theory:
    """What moves, how it strains, and what that costs in energy."""

    fields: tuple[str, ...]  # the displacements that carry kinetic energy
    strains: Callable[[Derivative], list[Any]]
    stresses: tuple[str, ...]  # the names of D @ strains
    D: Array
    rho: Array
    weight: Any = 1.0  # a thickness, or the length of a ring


def rod(material: Material, section: Section, points: Array | None = None, dim: int = 1) -> Theory:
    """Stretching (section 2.1). With dim 2 or 3 it is a truss bar, whose mass also moves sideways."""
    (E, rho), (A,) = _constants(material, points, "E", "rho"), _sizes(section, points, "A")
    return Theory(
        fields=("u", "v", "w")[:dim],
        strains=lambda d: [d("u", "x")],
        stresses=("N",),
        D=diagonal(E * A),
        rho=diagonal(*[rho * A] * dim),
    )


def shaft(material: Material, section: Section, points: Array | None = None) -> Theory:
    """Saint-Venant torsion (section 2.2): J resists, and the polar moment Ip is the inertia."""
    (G, rho), (J, Ip) = _constants(material, points, "G", "rho"), _sizes(section, points, "J", "Ip")
    return Theory(
        fields=("rx",),
        strains=lambda d: [d("rx", "x")],
        stresses=("Mx",),
        D=diagonal(G * J),
        rho=diagonal(rho * Ip),
    )


# Bending in each plane: the deflection, the axis of rotation, and the sign in rotation = +-slope.
_PLANES = {"xy": ("v", "z", 1), "xz": ("w", "y", -1)}


def beam(
    material: Material, section: Section, points: Array | None = None, plane: str = "xy"
) -> Theory:
    """Slender (Euler-Bernoulli) bending (section 2.3): the strain is the curvature."""
    v, z, sign = _PLANES[choice("plane", plane, _PLANES)]
    (E, rho), (A, I) = (
        _constants(material, points, "E", "rho"),
        _sizes(section, points, "A", "I" + z),
    )
    return Theory(
        fields=(v,),
        strains=lambda d: [sign * d(v, "xx")],
        stresses=("M" + z,),
        D=diagonal(E * I),
        rho=diagonal(rho * A),
    )


def timoshenko(
    material: Material, section: Section, points: Array | None = None, plane: str = "xy"
) -> Theory:
    """Deep bending (section 2.4): sections turn by less than the slope, and have rotary inertia."""
    v, z, sign = _PLANES[choice("plane", plane, _PLANES)]
    E, G, rho = _constants(material, points, "E", "G", "rho")
    A, I, kappa = _sizes(section, points, "A", "I" + z, "kappa " + plane[1])
    return Theory(
        fields=(v, "r" + z),
        strains=lambda d: [d("r" + z, "x"), d(v, "x") - sign * d("r" + z)],
        stresses=("M" + z, "Q" + plane[1]),
        D=diagonal(E * I, kappa * G * A),
        rho=diagonal(rho * A, rho * I),
    )


def membrane(
    material: Elastic, thickness: Property, points: Array | None = None, plane_strain: bool = False
) -> Theory:
    """A sheet loaded in its own plane (section 2.5)."""
    return Theory(
        fields=("u", "v"),
        strains=lambda d: [d("u", "x"), d("v", "y"), d("u", "y") + d("v", "x")],
        stresses=("sx", "sy", "sxy"),
        D=material.plane_strain(points) if plane_strain else material.plane_stress(points),
        rho=diagonal(*[sample(material.rho, points)] * 2),
        weight=sample(checked("thickness", thickness), points),
    )


def thin_plate(material: Elastic, thickness: Property, points: Array | None = None) -> Theory:
    """Kirchhoff bending (section 2.6). As on a beam, a moment has the sign of its curvature."""
    h, rho = sample(checked("thickness", thickness), points), sample(material.rho, points)
    return Theory(
        fields=("w",),
        strains=lambda d: [d("w", "xx"), d("w", "yy"), 2 * d("w", "xy")],
        stresses=("Mx", "My", "Mxy"),
        D=(h**3 / 12)[..., None, None] * material.plane_stress(points),
        rho=diagonal(rho * h),
    )


def thick_plate(
    material: Elastic, thickness: Property, points: Array | None = None, kappa: float = 5 / 6
) -> Theory:
    """Mindlin bending (section 2.7). Without shear strain, rx = dw/dy and ry = -dw/dx."""
    h, rho = sample(checked("thickness", thickness), points), sample(material.rho, points)
    return Theory(
        fields=("w", "rx", "ry"),
        strains=lambda d: [
            -d("ry", "x"),
            d("rx", "y"),
            d("rx", "x") - d("ry", "y"),
            d("w", "x") + d("ry"),
            d("w", "y") - d("rx"),
        ],
        stresses=("Mx", "My", "Mxy", "Qx", "Qy"),
        D=block_diagonal(
            thin_plate(material, thickness, points).D,
            (kappa * h)[..., None, None] * material.transverse_shear(points),
        ),
        rho=diagonal(rho * h, rho * h**3 / 12, rho * h**3 / 12),
    )


def solid(material: Elastic, points: Array | None = None) -> Theory:
    """Three-dimensional elasticity (section 2.8)."""
    return Theory(
        fields=("u", "v", "w"),
        strains=lambda d: [
            d("u", "x"),
            d("v", "y"),
            d("w", "z"),
            d("u", "y") + d("v", "x"),
            d("u", "z") + d("w", "x"),
            d("v", "z") + d("w", "y"),
        ],
        stresses=("sx", "sy", "sz", "sxy", "sxz", "syz"),
        D=material.solid(points),
        rho=diagonal(*[sample(material.rho, points)] * 3),
    )


def axisymmetric(material: Elastic, points: Array, harmonic: int = 0) -> Theory:
    """A solid of revolution (section 2.9) at points (r, z), already integrated round the axis.

    u (radial) and w (axial) vary as cos(n theta), and v (circumferential) as sin(n theta). For
    n = 0, v is constant round the axis: it is the twist. The material's x, y, z are r, theta, z.
    """
    n, r = harmonic, points[..., :1]
    # A solid's strains, as (r, theta, z, zr, r theta, theta z).
    order = np.array([0, 1, 2, 4, 3, 5])
    return Theory(
        fields=("u", "v", "w"),
        strains=lambda d: [
            d("u", "r"),
            (d("u") + n * d("v")) / r,
            d("w", "z"),
            d("u", "z") + d("w", "r"),
            d("v", "r") - (n * d("u") + d("v")) / r,
            d("v", "z") - n * d("w") / r,
        ],
        stresses=("sr", "st", "sz", "szr", "srt", "stz"),
        D=material.solid(points)[..., order[:, None], order],
        rho=diagonal(*[sample(material.rho, points)] * 3),
        weight=(np.pi if n else 2 * np.pi) * r[..., 0],
    )


def combine(*theories: Theory) -> Theory:
    """Theories that act side by side, as stretching and bending do in a frame: energies add."""
    weights = [np.asarray(theory.weight)[..., None, None] for theory in theories]
    return Theory(
        fields=tuple(field for theory in theories for field in theory.fields),
        strains=lambda d: [strain for theory in theories for strain in theory.strains(d)],
        stresses=tuple(name for theory in theories for name in theory.stresses),
        D=block_diagonal(*(weight * theory.D for weight, theory in zip(weights, theories))),
        rho=block_diagonal(*(weight * theory.rho for weight, theory in zip(weights, theories))),
    )


def _constants(material: Material, points: Array | None, *names: str) -> list[Array]:
    if not isinstance(material, Material):
        raise ModelError("Rods, shafts and beams take an isotropic Material(E=..., rho=...) first.")
    return [sample(getattr(material, name), points) for name in names]


def _sizes(section: Section, points: Array | None, *names: str) -> list[Array]:
    if not isinstance(section, Section):
        raise ModelError("Rods, shafts and beams take a Material and then a Section.")
    return section._need(points, *names)
