"""Lesson 07: stiffened plates. Its problems on folded plates are in ch07_folds."""

from functools import partial
from typing import Any

import numpy as np

from .. import Choice, Code, Draw, Value, register
from ._common import tex
from ._plates import MADE_OF_STEEL, navier_hz, rectangle, rigidity


def _tee(draw: Draw) -> tuple[str, float, float, float, float]:
    """The words for a strip and its rib; their areas, own second moment and offset, in mm."""
    b, h = draw.number("b", 80, 120, 10), draw.number("h", 3, 5)
    t, d = draw.number("t", 5, 6), draw.number("d", 30, 45, 5)
    words = (
        f"a strip of plate {b:g} mm wide and {h:g} mm thick, "
        f"with a rib {t:g} mm wide and {d:g} mm deep on one face"
    )
    return words, b * h, t * d, (b * h**3 + t * d**3) / 12, (h + d) / 2


def _section(pen: Any) -> None:
    pen.bar(0, 1, 0.05)
    pen.bar(0.47, 0.53, 0.35, y=0.2)
    pen.dimension((0.53, 0), (0.53, 0.2), "$e$", -0.08)


@register("rib-which-is-stiffer", "A finer mesh", "07", "quick")
def which_is_stiffer(draw: Draw) -> Choice:
    return Choice(
        "Deep ribs on one face of a plate are modelled without the plate's stretching. The lowest "
        "frequency is 12 % above that of a solid model. What will mend it?",
        answer="Giving the plate in-plane DOFs.",
        others={
            "A finer mesh.": "The error is in the energy, not in the shape functions.",
            "A conforming plate element.": "That would converge to the same answer.",
            "Putting the offset to zero.": "That drops the whole parallel-axis term: far too soft.",
        },
        hints=["Where is the neutral axis in the model, and where is it really?"],
        solution="Only if the plate can stretch can the neutral axis move towards the rib.",
    )


@register("rib-centroid-motion", "At the end of the arm", "07", "easy")
def centroid_motion(draw: Draw) -> Value:
    e, u = draw.number("e", 20, 40, 5), draw.number("u", 10, 30, 5)
    wx, wy = draw.number("wx", 2, 4), draw.number("wy", 5, 8)
    return Value(
        f"""A rib's centroid is {e:g} mm above a thin plate's middle surface. At a node, $u = {u:g}$ µm
        and $v = 0$, and the slopes are $w_x = {wx:g}$ mrad and $w_y = {wy:g}$ mrad. Find the
        centroid's displacements along $x$ and $y$, in µm.""",
        answer=[u - e * wx, -e * wy],
        slips={"Where the plate slopes upwards, an arm above it leans back.": [u + e * wx, e * wy]},
        hints=[
            "The arm stays normal to the plate. A millimetre times a milliradian is a micrometre."
        ],
        solution="$u_c = u - e\\,w_x$ and $v_c = v - e\\,w_y$.",
        sketch=_section,
    )


@register("rib-neutral-axis", "Where is the neutral axis?", "07", "easy")
def neutral_axis(draw: Draw) -> Value:
    words, plate, rib, _, e = _tee(draw)
    from_face = e - draw.values["h"] / 2
    return Value(
        f"A section is {words}. How far from the plate's middle surface is its neutral axis, in mm?",
        answer=e * rib / (plate + rib),
        slips={
            "That is the centroid of the rib alone.": e,
            "The offset is measured from the plate's middle surface, not from its face.": from_face
            * rib
            / (plate + rib),
        },
        hints=["In pure bending, the axial forces in the rib and the plate must cancel."],
        solution=f"""The offset is $e = {e:g}$ mm, half the thickness plus half the depth. The axis is
        at the centroid of the whole, $eA/(A_s + A)$, with $A = {rib:g}$
        and the strip's $A_s = {plate:g}$ mm².""",
        sketch=_section,
    )


@register("rib-bay-limit", "Ribs that stand still", "07", "easy")
def bay_limit(draw: Draw) -> Value:
    a, ribs, h = draw.number("a", 0.6, 0.9, 0.1), draw.number("ribs", 2, 4), draw.number("h", 2, 4)
    D, mass = rigidity(210e9, h / 1000), 7.85 * h
    return Value(
        f"""A simply supported panel of {MADE_OF_STEEL} measures {a:g} m by 1.2 m and is {h:g} mm
        thick. It is divided into equal bays by {ribs:g} ribs, each {a:g} m long. They are rigid in
        bending, but offer no stiffness or inertia in twist. Find the lowest frequency.""",
        answer=navier_hz(D, mass, a, 1.2 / (ribs + 1)),
        unit="Hz",
        slips={"There is one more bay than there are ribs.": navier_hz(D, mass, a, 1.2 / ribs)},
        hints=[
            "Let neighbouring bays move in opposite directions. What does each rib then act as?"
        ],
        solution=f"""Each rib is a line of antisymmetry, so each bay is a simply supported plate of
        {a:g} m by {1.2 / (ribs + 1):g} m. Navier's formula gives its frequency.""",
    )


@register("rib-tee-frequency", "A rib and its strip of deck", "07", "medium")
def tee_frequency(draw: Draw) -> Value:
    words, plate, rib, own, e = _tee(draw)
    L, share = draw.number("L", 2.5, 3.5, 0.25), plate / (plate + rib)

    def lowest(share: float) -> float:
        return (
            np.pi
            / (2 * L**2)
            * np.sqrt(210e9 * (own + rib * e**2 * share) * 1e-6 / (7850 * (plate + rib)))
        )

    return Value(
        f"""A beam of {MADE_OF_STEEL} is {words}. It is simply supported over {L:g} m. Use slender
        beam theory to find its lowest frequency in vertical bending, first as it really is, and
        then as in a model whose plate cannot stretch.""",
        answer=[lowest(share), lowest(1)],
        unit="Hz",
        tolerance=0.01,
        slips={"The first is for a rib with no offset.": [lowest(0), lowest(1)]},
        hints=[
            r"$f = \frac{\pi}{2L^2} \sqrt{EI/\rho A}$, for the whole section.",
            "Take I about the section's centroid, and then about the plate's middle surface.",
        ],
        solution=rf"""In mm, $e = {e:g}$, $A = {rib:g}$, $A_s = {plate:g}$ and $I_s + I = {tex(own)}$. The
        true second moment adds $Ae^2 A_s/(A_s + A) = {tex(rib * e**2 * share)}$. Without stretching
        it adds the whole $Ae^2 = {tex(rib * e**2)}$.""",
        sketch=_section,
    )


@register("rib-write-stiffness", "A stiffener in code", "07", "medium")
def write_stiffness(draw: Draw) -> Code:
    def stiffness(E: float, A: float, I: float, e: float, l: float, sign: int = -1) -> Any:  # noqa: E741
        signs = np.array([1, sign * l, 1, sign * l])
        beam = [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]
        return E * (I + A * e**2) / l**3 * np.outer(signs, signs) * beam

    return Code(
        r"""Return the 4 × 4 bending stiffness of a rib of length `l` along $x$, on a plate that cannot
        stretch. The DOFs are $(w_1, \theta_{y1}, w_2, \theta_{y2})$. `I` is about the rib's own
        centroid, and `e` is its offset.""",
        signature="rib_stiffness(E, A, I, e, l)",
        answer=stiffness,
        cases=[(200.0, 3.0, 2.0, 1.5, 0.8), (70.0, 2.0, 5.0, -0.5, 2.0)],
        slips={
            "θy is minus the slope, which changes some of the beam's signs.": partial(
                stiffness, sign=1
            ),
            "The offset is missing.": lambda E, A, I, e, length: stiffness(E, A, I, 0, length),
        },
        hints=["Start from the beam of lesson 3c, whose rotation is plus the slope."],
        solution="""```python
        def rib_stiffness(E, A, I, e, l):
            k = [
                [12, -6 * l, -12, -6 * l],
                [-6 * l, 4 * l**2, 6 * l, 2 * l**2],
                [-12, 6 * l, 12, 6 * l],
                [-6 * l, 2 * l**2, 6 * l, 4 * l**2],
            ]
            return E * (I + A * e**2) / l**3 * np.array(k)
        ```""",
    )


@register("rib-smeared-panel", "Ribs through the middle", "07", "hard")
def smeared_panel(draw: Draw) -> Value:
    L, h, d = draw.number("L", 1.0, 1.6, 0.2), draw.number("h", 3, 4), draw.number("d", 14, 20, 2)
    D, s, I = rigidity(210e9, h / 1000), L / 10, 0.004 * (d / 1000) ** 3 / 12
    skin, ribs = 7.85 * h, 7850 * 4e-6 * d / s

    def lowest(mass: float) -> float:
        return np.pi / (2 * L**2) * np.sqrt((4 * D + 210e9 * I / s) / mass)

    def sketch(pen: Any) -> None:
        rectangle(pen, "$L$", "$L$", 1)
        for y in np.arange(0.05, 1, 0.1):
            pen.line((0, y), (1, y), width=1.5, zorder=3)

    return Value(
        f"""A simply supported square panel of {MADE_OF_STEEL} has sides of {L:g} m and is {h:g} mm
        thick. Ten ribs run along $x$, {1000 * s:g} mm apart. Each adds the area and second moment of
        a rectangle 4 mm wide and {d:g} mm deep, with no offset. Ignore their stiffness in twist.
        Smear them, and find the lowest frequency.""",
        answer=lowest(skin + ribs),
        unit="Hz",
        slips={"The ribs add mass as well as stiffness.": lowest(skin)},
        hints=[
            r"With spacing $s$, the ribs add $\tfrac12 (EI/s)\,w_{xx}^2$ to the energy per unit area.",
            r"Use Rayleigh's quotient with $w = \sin(\pi x/L) \sin(\pi y/L)$.",
        ],
        solution=rf"""$\omega^2 = (\pi/L)^4\,(4D + EI/s)/(\rho h + \rho A/s)$, with $D = {tex(D)}$ N m,
        $EI/s = {tex(210e9 * I / s)}$ N m and a mass of ${tex(skin + ribs)}$ kg/m².""",
        sketch=sketch,
    )
