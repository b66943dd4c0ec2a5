"""What the problems on plates share."""

from typing import Any

import numpy as np

from ... import Material

STEEL = Material(E=210e9, nu=0.3, rho=7850)
MADE_OF_STEEL = r"steel ($E = 210$ GPa, $\nu = 0.3$, $\rho = 7850$ kg/m³)"
STEEL_CODE = "steel = fl.Material(E=210e9, nu=0.3, rho=7850)"


def rigidity(E: float, h: float, nu: float = 0.3) -> float:
    return E * h**3 / (12 * (1 - nu**2))


def navier_hz(D: float, mass: float, a: float, b: float) -> float:
    """The lowest frequency of a simply supported rectangle."""
    return np.pi / 2 * (1 / a**2 + 1 / b**2) * np.sqrt(D / mass)


def rectangle(pen: Any, along_x: str, along_y: str, height: float = 0.6) -> None:
    """A plate seen from above, drawn 1 wide."""
    pen.body((0, 0), (1, 0), (1, height), (0, height))
    pen.dimension((0, 0), (1, 0), along_x, -0.08)
    pen.dimension((0, 0), (0, height), along_y, 0.08)


def numbered_cell(pen: Any) -> None:
    """A rectangular cell with its axes and node numbers."""
    rectangle(pen, "$2a$", "$2b$")
    for label, corner in zip("1234", [(0, 0), (1, 0), (1, 0.6), (0, 0.6)]):
        pen.disk(corner, 0.05, label, color="white")
    pen.arrow((0.5, 0.3), (0.75, 0.3), "$x$")
    pen.arrow((0.5, 0.3), (0.5, 0.47), "$y$")
