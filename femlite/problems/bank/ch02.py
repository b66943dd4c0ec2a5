"""Lesson 02: the energies of members. Its problems on sheets are in ch02_sheets."""

from typing import Any

import numpy as np

from ... import Section
from .. import Choice, Draw, Value, register
from ._common import cantilever, hz, metal, simple_span, tex


@register("energy-free-end", "What to impose", "02", "quick")
def free_end(draw: Draw) -> Choice:
    return Choice(
        "A beam is pinned at one end and free at the other. In an energy method, what must you impose?",
        answer="Zero deflection at the pin, and nothing else.",
        others={
            "Zero deflection and zero moment at the pin.": "A condition on a moment is natural.",
            "Zero deflection and zero slope at the pin.": "That would make it a clamp.",
            "All four conditions, two at each end.": "The differential equation needs all four, but "
            "three of them come out of the energies.",
        },
        hints=["Which of the four conditions are on displacements?"],
        solution="That is the only geometric condition. The three on moment and shear are natural.",
    )


@register("energy-twice-as-deep", "Twice as deep", "02", "quick")
def twice_as_deep(draw: Draw) -> Choice:
    return Choice(
        "A slender rectangular bar is made twice as deep. What happens to its lowest frequency of "
        "stretching, and of bending in the plane of that depth?",
        answer="Stretching is unchanged, and bending doubles.",
        others={
            "Both double.": "In stretching, stiffness and mass both grow with the area.",
            "Stretching is unchanged, and bending rises by √8.": "EI rises by 8, but the mass doubles.",
            "Neither changes.": "Bending stiffness grows faster than the area does.",
        },
        hints=["Compare how U and T grow for a given shape."],
        solution="EA/ρA stays the same, while EI/ρA rises by 8/2 = 4, whose root is 2.",
    )


@register("energy-tapered-rod", "Strain energy of a tapered rod", "02", "easy")
def tapered_rod(draw: Draw) -> Value:
    E, _, made_of = metal(draw)
    L, A0, c = (
        draw.number("L", 1, 3, 0.5),
        draw.number("A0", 200, 800, 50),
        draw.number("c", 0.3, 0.6, 0.1),
    )
    tip = draw.number("tip", 0.4, 1.2, 0.1)
    scale = 2 * E * A0 * 1e-6 * (tip / 1000) ** 2 / L
    return Value(
        rf"""A rod of {made_of}, $L = {L:g}$ m long, has the area $A = {A0:g}\,(1 - {c:g}\,x/L)$ mm². At one
        instant its displacement is $u = {tip:g}\,(x/L)^2$ mm. Find its strain energy.""",
        answer=scale * (1 / 3 - c / 4),
        unit="J",
        slips={
            "The factor of one half is missing.": 2 * scale * (1 / 3 - c / 4),
            "That is for a uniform rod.": scale / 3,
            "The mean area will not do: the strain is greatest where the rod is thinnest.": scale
            / 3
            * (1 - c / 2),
        },
        hints=[
            r"$U = \tfrac12 \int EA\,(u')^2\,dx$.",
            r"With $s = x/L$ and tip displacement $u_L$, $u' = 2 s\,u_L/L$.",
        ],
        solution=rf"""$U = \frac{{2EA_0 u_L^2}}{{L}} \int_0^1 (1 - {c:g}s)\,s^2\,ds
        = {tex(scale)} \times {1 / 3 - c / 4:.5g}$ J.""",
        sketch=lambda pen: cantilever(pen, 0.14, 0.14 * (1 - c)),
    )


@register("energy-sine-beam", "A frequency from two energies", "02", "easy")
def sine_beam(draw: Draw) -> Value:
    E, rho, made_of = metal(draw)
    L, h, n = draw.number("L", 0.8, 1.6, 0.1), draw.number("h", 4, 10), draw.pick("n", [2, 3])
    first = (np.pi / L) ** 4 * E * (h / 1000) ** 2 / (12 * rho)
    return Value(
        rf"""A strip of {made_of}, {h:g} mm deep and $L = {L:g}$ m long, is pinned at both ends. It vibrates
        as $v = \sin({n}\pi x/L)\cos\omega t$. Find its frequency by equating the greatest strain energy to
        the greatest kinetic energy.""",
        answer=hz(n**4 * first),
        unit="Hz",
        slips={
            "That is for one half-wave along the span.": hz(first),
            "Curvature is a second derivative, so the wave number enters U to the fourth power.": hz(
                n**2 * first
            ),
        },
        hints=[
            r"$U_\max = \tfrac12 \int EI\,(v'')^2\,dx$ and $T_\max = \tfrac12 \omega^2 \int \rho "
            r"A\,v^2\,dx$.",
            "Both hold the same integral of a squared sine, and $I/A = h^2/12$.",
        ],
        solution=rf"""With $p = {n}\pi/L$, the curvature is $-p^2 v$. So $EI\,p^4 = \omega^2 \rho A$, and
        $\omega^2 = p^4 E h^2/12\rho = {tex(n**4 * first)}$. The width cancels.""",
        sketch=simple_span,
    )


@register("energy-sliding-end", "A sliding end", "02", "easy")
def sliding_end(draw: Draw) -> Choice:
    return Choice(
        "The end of a slender beam runs in a guide: it can deflect freely, but cannot turn. Which "
        "conditions hold there?",
        answer="$v' = 0$, which is geometric, and $Q = 0$, which is natural.",
        others={
            "$v' = 0$, which is geometric, and $M_z = 0$, which is natural.": "It takes a moment to stop "
            "the end from turning. Slope and moment are a pair, and only one of a pair is known.",
            "$v' = 0$ and $Q = 0$, both natural.": "A condition on a rotation is geometric.",
            "$v = 0$, which is geometric, and $M_z = 0$, which is natural.": "That is a pin.",
        },
        hints=["Take one from each pair: deflection or shear force, slope or moment."],
        solution="The slope is held, and since the deflection is not, its partner the shear force is zero.",
    )


@register("energy-loss-per-cycle", "Heat from a damped mount", "02", "easy")
def loss_per_cycle(draw: Draw) -> Value:
    k, eta = draw.number("k", 200, 600, 50), draw.number("eta", 0.06, 0.2, 0.02)
    u, f = draw.number("u", 0.5, 2, 0.25), draw.number("f", 20, 60, 5)
    loss = np.pi * eta * k * 1e3 * (u / 1000) ** 2
    return Value(
        f"""A rubber mount has a stiffness of {k:g} kN/m and a loss factor of {eta:g}. It is worked at
        {f:g} Hz with an amplitude of {u:g} mm. At what mean rate does it turn work into heat?""",
        answer=loss * f,
        unit="W",
        slips={
            "That is the energy lost in one cycle.": loss,
            "Count cycles per second, not radians.": 2 * np.pi * f * loss,
        },
        hints=[r"One cycle wastes $\pi\eta k |u|^2$."],
        solution=rf"Each cycle wastes $\pi\eta k|u|^2 = {loss:.4g}$ J, and there are {f:g} of them a second.",
    )


@register("energy-flat-bar-twist", "Twisting a flat bar", "02", "medium")
def flat_bar_twist(draw: Draw) -> Value:
    width, depth, L = (
        draw.number("width", 30, 60, 5),
        draw.number("depth", 8, 14),
        draw.number("L", 0.6, 1.4, 0.1),
    )
    section, round_bar = (
        Section.rectangle(width / 1000, depth / 1000),
        np.sqrt(210e9 / 2.6 / 7850) / (4 * L),
    )
    J, Ip = (float(value) for value in section._need(None, "J", "Ip"))
    return Value(
        rf"""A steel bar ($E = 210$ GPa, $\nu = 0.3$, $\rho = 7850$ kg/m³) of section {width:g} × {depth:g} mm
        is $L = {L:g}$ m long, fixed at one end and free at the other. Its first mode of twist is
        $\theta_x = \sin(\pi x/2L)$. Find the frequency. `fl.Section.rectangle` has the section's
        constants.""",
        answer=round_bar * np.sqrt(J / Ip),
        unit="Hz",
        slips={
            "J and the polar moment cancel only for a round section.": round_bar,
            "Twist is resisted by the shear modulus, not by E.": round_bar * np.sqrt(2.6 * J / Ip),
        },
        hints=[
            r"Equate $\tfrac12 \int GJ\,(\theta_x')^2 dx$ to $\tfrac12 \omega^2 \int \rho "
            r"I_p\,\theta_x^2\,dx$."
        ],
        solution=rf"""The energies give $\omega = \frac{{\pi}}{{2L}} \sqrt{{GJ/\rho I_p}}$, with $G = E/2.6$,
        $J = {tex(J)}$ m⁴ and $I_p = {tex(Ip)}$ m⁴. Any round bar would give {round_bar:.4g} Hz.""",
        sketch=cantilever,
    )


@register("energy-which-theory", "Which theory?", "02", "medium")
def which_theory(draw: Draw) -> Choice:
    return Choice(
        "A steel strip is 100 times as long as it is deep, and is pinned at both ends. You need its 40th "
        "bending frequency to 2 %. Will slender beam theory do?",
        answer="No: the wavelength is only five depths.",
        others={
            "Yes: any beam over ten depths long is slender.": "The rule is about the wavelength.",
            "Yes, provided that the amplitude is small.": "Both beam theories are linear. They differ "
            "over shear and rotary inertia, at any amplitude.",
            "No: it would give too low a frequency.": "It leaves out some flexibility and some inertia. "
            "Which way does each omission push the frequency?",
        },
        hints=["Mode 40 has 40 half-waves along the span."],
        solution="At five depths, slender theory is more than 20 % too high. Deep beam theory is needed.",
    )


@register("energy-shear-share", "How much is shear?", "02", "hard")
def shear_share(draw: Draw) -> Value:
    ratio = draw.number("ratio", 2, 6, 0.5)
    relative = 2.6 / (5 / 6) / (4 * ratio**2)
    return Value(
        rf"""A rectangular steel cantilever ($\nu = 0.3$, $\kappa = 5/6$) is {ratio:g} times as long as it is
        deep, and carries a steady force at its tip. What percentage of its strain energy is due to shear?""",
        answer=100 * relative / (1 + relative),
        unit="%",
        slips={
            "That compares the shear with the bending. Compare it with the total.": 100 * relative
        },
        hints=[
            r"The moment is $EI\,\theta_z' = F(L - x)$, and the shear force is $\kappa GA\,(v' - "
            r"\theta_z) = F$.",
            "Put those into the two terms of the deep beam's $U$.",
        ],
        solution=rf"""Bending stores $F^2L^3/6EI$ and shear $F^2L/2\kappa GA$. With $I/A = h^2/12$,
        their ratio is $(E/4\kappa G)(h/L)^2 = {relative:.5f}$. Divide by one plus that for the
        share of the total.""",
        sketch=lambda pen: cantilever(pen, 1 / ratio, force="$F$"),
    )


@register("energy-tip-mass-condition", "A mass at the end", "02", "hard")
def tip_mass_condition(draw: Draw) -> Choice:
    def sketch(pen: Any) -> None:
        cantilever(pen, mass="$m$")

    return Choice(
        "A rod carries a point mass $m$ at its end $x = L$. What condition does Hamilton's "
        "principle give there?",
        answer=r"$EA\,u' = -m\ddot u$",
        others={
            r"$EA\,u' = m\ddot u$": "A rod in tension pulls the mass back towards the root.",
            r"$EA\,u' = 0$": "That is a free end. The mass adds a term to T, and so to the bracket.",
            "$u = 0$": "That is the limit of an infinite mass.",
        },
        hints=[
            r"Add $\tfrac12 m\,\dot u(L)^2$ to $T$, and collect everything that multiplies $\delta u(L)$."
        ],
        solution="The terms at the end are $-(EA\\,u' + m\\ddot u)\\,\\delta u$. It is a natural condition, "
        "so an energy method needs only the extra kinetic energy.",
        sketch=sketch,
    )
