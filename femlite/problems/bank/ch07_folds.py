"""Lesson 07: folded plates."""

from functools import cache
from typing import Any

import numpy as np

from ... import Model, elements, mesh
from .. import Choice, Draw, Value, register
from ._common import tex
from ._plates import MADE_OF_STEEL, STEEL, STEEL_CODE, navier_hz, rigidity


@register("fold-drilling", "The sixth DOF", "07", "quick")
def drilling(draw: Draw) -> Choice:
    return Choice(
        "A box is modelled with facets that have no drilling stiffness. Where is K singular?",
        answer="At the nodes in the middle of each wall.",
        others={
            "At the nodes along the folds.": "There, one wall's drilling is the other's bending.",
            "At the corners.": "Three walls meet there, and between them resist every rotation.",
            "Nowhere, once the box is supported.": "Supports stop rigid motions, not this one.",
        },
        hints=["A facet resists rotation about any axis that lies in its own plane."],
        solution="Where all the facets at a node lie in one plane, none resists a turn about its normal.",
    )


@register("fold-symmetry-dofs", "Half of a channel", "07", "easy")
def symmetry_dofs(draw: Draw) -> Choice:
    return Choice(
        "A channel of shells is cut along its plane of symmetry, $y = 0$. Which DOFs are held on "
        "the cut, to find the symmetric modes?",
        answer=r"$v$, $\theta_x$ and $\theta_z$",
        others={
            r"$u$, $w$ and $\theta_y$": "That gives the antisymmetric modes.",
            r"$v$ and $\theta_y$": "A turn about $y$ is its own mirror image, so it stays free.",
            "$v$ only": "Then the two halves could meet at a kink.",
        },
        hints=["Which motions would take a small piece of the cut out of the plane $y = 0$?"],
        solution="Hold the displacement normal to the plane, and the turns about axes that lie in it.",
    )


@register("fold-facet-axes", "Through a sloping facet", "07", "medium")
def facet_axes(draw: Draw) -> Value:
    a, b, c = draw.number("a", 1, 2), draw.number("b", 3, 4), draw.number("c", 5, 6)
    normal, U = np.array([b * c, a * c, a * b]), np.array([3.0, -1.0, 2.0])
    z = normal / np.linalg.norm(normal)
    return Value(
        f"""A triangular facet has its nodes, in order, at ({a:g}, 0, 0), (0, {b:g}, 0) and
        (0, 0, {c:g}). One node moves by (3, −1, 2) mm in global axes. How much of that is the
        facet's own $w$, in mm? Local $z$ points to the side from which the nodes run anticlockwise.""",
        answer=z @ U,
        slips={"The normal must have unit length.": normal @ U},
        hints=["The cross product of the sides from node 1 to 2 and from 1 to 3 is along local z."],
        solution=rf"""The unit normal is $\mathbf z = {tex(z, 4)}$, which is the third row of direction
        cosines. Its dot product with the motion is $w$. The rest works the membrane.""",
    )


@register("fold-duct", "A drumming duct", "07", "medium")
def duct(draw: Draw) -> Value:
    b, L, h = (
        draw.number("b", 0.3, 0.6, 0.05),
        draw.number("L", 0.9, 1.5, 0.1),
        draw.number("h", 0.8, 1.4, 0.2),
    )
    D, mass = rigidity(210e9, h / 1000), 7.85 * h

    def sketch(pen: Any) -> None:
        pen.line((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))
        pen.dimension((0, 0), (1, 0), "$b$", -0.12)

    return Value(
        f"""An air duct of {MADE_OF_STEEL} has a square section of side $b = {b:g}$ m and walls {h:g} mm
        thick. Flanges {L:g} m apart act as simple supports. The folds stay straight and keep their
        right angles. Find the lowest frequency of the walls between two flanges.""",
        answer=navier_hz(D, mass, L, b),
        unit="Hz",
        slips={
            "That is for an endless duct. The walls bend along it too.": navier_hz(
                D, mass, np.inf, b
            )
        },
        hints=[
            "Let two opposite walls move in while the other two move out. Is there a moment at the folds?"
        ],
        solution="""In that mode each fold turns freely, with no moment, so each wall is a simply
        supported plate and Navier's formula applies. If all four moved out together, the folds
        would act as clamps, and the frequency would be higher.""",
        sketch=sketch,
    )


@cache
def _bracket(h: float) -> float:
    flat = mesh.rectangle(0.15, 0.1, 9, 6)
    bent = flat.mapped(
        lambda p: np.c_[p[:, 0], np.minimum(p[:, 1], 0.05), np.maximum(p[:, 1] - 0.05, 0)]
    )
    model = Model(bent, elements.Shell(STEEL, h))
    model.fix(x=0)
    return model.modes(1).hz[0]


@register("fold-angle-bracket", "An angle bracket", "07", "hard")
def angle_bracket(draw: Draw) -> Value:
    h = draw.number("h", 1.5, 3, 0.5)

    def sketch(pen: Any) -> None:
        pen.line((0, 0), (1, 0), (1, 1))
        pen.dimension((0, 0), (1, 0), "50 mm", -0.12)
        pen.dimension((1, 0), (1, 1), "50 mm", -0.12)

    return Value(
        f"""An angle of {MADE_OF_STEEL} has two leaves at a right angle, each 50 mm wide and {h:g} mm
        thick. It is 150 mm long and clamped at one end. Find its lowest frequency with thin shell
        elements. Before you look: does it bend or twist?""",
        answer=_bracket(h / 1000),
        unit="Hz",
        tolerance=0.02,
        hints=[
            "Mesh a flat rectangle with a line of nodes on the fold, and fold it with `mapped`."
        ],
        solution=f"""```python
        {STEEL_CODE}
        mesh = fl.mesh.rectangle(0.15, 0.1, 18, 12).mapped(
            lambda p: np.c_[p[:, 0], np.minimum(p[:, 1], 0.05), np.maximum(p[:, 1] - 0.05, 0)]
        )
        model = fl.Model(mesh, fl.elements.Shell(steel, {h / 1000:g}))
        model.support("clamped", x=0)
        model.modes(1).hz[0]
        ```
        It twists about the fold, which needs no stretching.""",
        sketch=sketch,
    )
