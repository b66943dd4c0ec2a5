"""What the problems share: materials, and ways to write numbers and sketch members."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..draw import Draw

#: Name, E in GPa, and density in kg/m^3.
METALS = [
    ("steel", 210, 7850),
    ("aluminium", 70, 2700),
    ("titanium", 114, 4430),
    ("brass", 100, 8500),
]


def metal(draw: Draw) -> tuple[float, float, str]:
    """E and rho in SI, and the words for them."""
    name, E, rho = draw.pick("metal", METALS)
    return E * 1e9, float(rho), rf"{name} ($E = {E}$ GPa, $\rho = {rho}$ kg/m³)"


def hz(eigenvalue: Any) -> Any:
    """The frequency in hertz, from omega squared."""
    return np.sqrt(eigenvalue) / (2 * np.pi)


def tex(value: ArrayLike, digits: int = 5) -> str:
    """A number, a column or a matrix in LaTeX."""
    array = np.asarray(value)
    if array.ndim:
        rows = (" & ".join(tex(entry, digits) for entry in np.atleast_1d(row)) for row in array)
        return r"\begin{bmatrix}" + r" \\ ".join(rows) + r"\end{bmatrix}"
    mantissa, _, power = f"{array.item() + 0:.{digits}g}".partition("e")
    return rf"{mantissa} \times 10^{{{int(power)}}}" if power else mantissa


def cantilever(
    pen: Any, depth: float = 0.05, tip: float | None = None, mass: str = "", force: str = ""
) -> None:
    """A member of length L (drawn as 1) built in at the left, perhaps tapered, or loaded at its tip."""
    pen.wall((0, 0), length=max(0.2, 1.5 * depth))
    pen.bar(0, 1, depth, tip)
    pen.dimension((0, 0), (1, 0), "$L$", -max(0.13, depth))
    if mass:
        pen.mass((1.06, 0), mass)
    if force:
        pen.force((1, depth / 2), (0, -1), force)


def simple_span(pen: Any) -> None:
    """A beam of length L (drawn as 1) on a pin and a roller."""
    pen.line((0, 0), (1, 0))
    pen.pin((0, 0))
    pen.pin((1, 0), roller=True)
    pen.dimension((0, 0), (1, 0), "$L$", -0.16)


def chain(pen: Any, n: int, grounded: bool = True) -> None:
    """Masses m_1 ... m_n in a row, joined by springs, the first perhaps to a wall."""
    if grounded:
        pen.wall((0.07, 0))
    for i in range(1, n + 1):
        if grounded or i > 1:
            label = f"$k_{i - (not grounded)}$" if n + grounded > 2 else "$k$"
            pen.spring((0.4 * i - 0.33, 0), (0.4 * i - 0.07, 0), label)
        pen.mass((0.4 * i, 0), f"$m_{i}$" if n > 1 else "$m$", 0.14)
