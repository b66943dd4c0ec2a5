"""Petyt, chapter 3: frameworks, in Hz. Their dimensions are in figures, so all are reconstructed."""

import numpy as np

import femlite as fl
from femlite.elements import Frame2D, Frame3D

from . import case

FITTED = "The dimensions are reconstructed, by fitting to the printed frequencies."


def half_portal(n=3, symmetric=False, inextensible=True):
    s = 0.2286
    mesh = fl.mesh.frame(
        [(0, 0), (0, s), (0, 2 * s), (s, s), (s, 2 * s)], [(0, 1), (1, 2), (1, 3), (2, 4)], n
    )
    strip = Frame2D(fl.Material(E=206.84e9, rho=7830), fl.Section.rectangle(0.01, 3.175e-3))
    model = fl.Model(mesh, strip)
    model.fix(y=0)
    model.fix(*(["u", "rz"] if symmetric else ["v"]), x=s)
    if inextensible:
        model.make_inextensible()
    return model.modes(5).hz


@case("Petyt, Table 3.5", "two-storey frame, antisymmetric modes",
      "15.14254 53.32189 155.4681 186.5058 270.8350", printed="15.14 53.32 155.48 186.51 270.85",
      note=FITTED)  # fmt: skip
def _():
    return half_portal()


@case("Petyt, Table 3.5", "the analytical column, by 16 elements a member",
      "15.14249 53.31973 155.3227 186.2494 270.0900", printed="15.14 53.32 155.31 186.23 270.07",
      note=FITTED)  # fmt: skip
def _():
    return half_portal(16)


@case("Petyt, Example 3.8", "with axial strain; the symmetric modes",
      "15.14215 53.32044 155.4474 186.3599 270.8040 56.13776 67.25073 212.9859 292.8618 384.5266",
      note=FITTED)  # fmt: skip
def _():
    return [half_portal(inextensible=False), half_portal(symmetric=True)]


def tower(J=(None, None), flat=True, quarter=None, rotary=False):
    """Two stacked cubes, whole or a quarter. J is for the columns and the beams; None is true J."""
    corners = [(0.5, 0.5)] if quarter else [(0.5, 0.5), (-0.5, 0.5), (-0.5, -0.5), (0.5, -0.5)]
    n = len(corners)
    points = [(*corner, z) for z in (0, 1, 2) for corner in corners]
    columns = fl.mesh.frame(points, [(i, i + n) for i in range(2 * n)], 2)
    if quarter:
        points += [(x, y, z) for z in (1, 2) for x, y in ((0, 0.5), (0.5, 0))]
        beams = fl.mesh.frame(points, [(1, 3), (1, 4), (2, 5), (2, 6)])
    else:
        beams = fl.mesh.frame(points, [(i, i // 4 * 4 + (i + 1) % 4) for i in range(4, 12)], 2)
    shapes = (
        fl.Section.rectangle(0.05, 0.05),
        fl.Section.rectangle(*(0.05, 0.15)[:: 1 if flat else -1]),
    )
    steel, model = fl.Material(E=219.9e9, nu=0.3, rho=7900), fl.Model()
    for mesh, s, j in zip((columns, beams), shapes, J):
        # A huge shear factor leaves rotary inertia as the only addition.
        section = fl.Section(A=s.A, Iy=s.Iy, Iz=s.Iz, J=j(s) if j else s.J, kappa=1e9)
        model.add(mesh, Frame3D(steel, section, shear=rotary))
    model.fix(z=0)
    if quarter:
        model.fix(*(["v", "rx", "rz"] if quarter == "sway" else ["u", "w", "ry"]), y=0)
        model.fix("v", "w", "rx", x=0)
    return model.modes(2 if quarter else 7).hz


def sway_and_twist(**options):
    return [tower(quarter=kind, **options) for kind in ("sway", "twist")]


POLAR, ESTIMATE = [lambda s: s.Ip] * 2, [lambda s: 0.025 * s.A**4 / s.Ip] * 2
SECOND_HAND = (
    "The geometry and the sway values are in figures. We take them from an example in AeroBeams.jl, "
    "which cites the second edition, and nu = 0.3 is assumed."
)


@case("Petyt, Example 3.9 and Problem 3.15", "space frame, sway and twist, with J = Ip",
      "11.80866 34.11400 16.09358 44.37113", printed="11.8 34.1 16.06 44.26",
      note=SECOND_HAND + " Only the polar moment, in place of J, comes near the printed twist.")  # fmt: skip
def _():
    return sway_and_twist(J=POLAR)


@case("Petyt, Problem 3.15", "the same with rotary inertia; estimated J; true J",
      "11.80851 34.11088 16.05846 44.26594 11.80866 34.11398 15.48266 43.51091 "
      "11.80866 34.11398 15.41247 43.34924", note=SECOND_HAND)  # fmt: skip
def _():
    return [sway_and_twist(J=POLAR, rotary=True), sway_and_twist(J=ESTIMATE), sway_and_twist()]


@case("Petyt, Example 3.9", "the whole frame with J = Ip; sway with the beams on edge",
      "11.80866 11.80866 16.09358 34.11400 34.11400 44.37113 122.1769 13.36106 35.67179",
      note=SECOND_HAND)  # fmt: skip
def _():
    return [tower(J=POLAR), tower(J=POLAR, flat=False, quarter="sway")]


@case("Petyt, Example 3.9", "true J of the columns and the beams", "8.78606e-7 4.937192e-6")
def _():
    return [fl.Section.rectangle(0.05, depth).J for depth in (0.05, 0.15)]


@case("Petyt, Problem 3.12", "five spans, 20 and 80 elements",
      "102.2126 113.4065 141.8393 178.7093 214.6304 102.1862 113.3704 141.7689 178.5688 214.3876",
      printed="- - - - - 102.2 113.4 141.8 178.6 214.4", note=FITTED)  # fmt: skip
def _():
    beam = fl.elements.Beam(fl.Material(E=68.9e9, rho=2720), fl.Section(A=2.438e-5, Iz=3.019e-12))
    for n in (20, 80):
        model = fl.Model(fl.mesh.line(5 * 0.165, n), beam)
        model.fix("v", nodes=range(0, n + 1, n // 5))
        yield model.modes(5).hz


def clamped_frame(points, members, n, E, rho, A, I):
    element = Frame2D(fl.Material(E=E, rho=rho), fl.Section(A=A, Iz=I))
    model = fl.Model(fl.mesh.frame(points, members, n), element)
    model.fix(y=0)
    return model.modes(4).hz


@case("Petyt, Problem 3.13", "inverted V, 8 and 32 elements",
      "88.92549 128.7483 288.6018 353.9774 88.86971 128.5798 286.8340 350.8332",
      printed="- - - - 88.9 128.6 286.9 350.9", note=FITTED)  # fmt: skip
def _():
    vee = [(-1, 0), (0, 1), (1, 0)], [(0, 1), (1, 2)]
    return [clamped_frame(*vee, n, 206e9, 7830, 24e-4, 48e-8) for n in (4, 16)]


@case("Petyt, Problem 3.14", "three bays, members of 0.1524 m and of 0.1536 m",
      "140.4138 586.1168 674.3662 825.2849 138.2286 577.0004 663.8979 812.5036",
      printed="138.3 575 663 812 138.3 575 663 812",
      note="The length is reconstructed. No round value of it reproduces the print.")  # fmt: skip
def _():
    grid = np.array([(i, j) for j in (0, 1) for i in range(4)])
    members = [(i, i + 4) for i in range(4)] + [(4, 5), (5, 6), (6, 7)]
    return [
        clamped_frame(l * grid, members, 3, 207e9, 7786, 6.048e-5, 1.143e-10)
        for l in (0.1524, 0.1536)
    ]


@case("Petyt, Figure 3.37", "errors for a quarter ring of 4 and of 8 straight elements",
      "1.949 2.227 3.485 0.4823 0.5003 0.5934",
      note="The book shows this only in a figure; thickness / radius = 0.01 is assumed.")  # fmt: skip
def _():
    section, waves = fl.Section.rectangle(1, 0.01), np.array([2, 4, 6])
    exact = waves * (waves**2 - 1) / np.sqrt(waves**2 + 1) * np.sqrt(section.Iz / section.A)
    for n in (4, 8):
        arc = fl.mesh.line(np.pi / 2, n).mapped(lambda s: np.hstack([np.cos(s), np.sin(s)]))
        model = fl.Model(arc, Frame2D(fl.Material(E=1, rho=1), section))
        model.fix("v", "rz", y=0)
        model.fix("u", "rz", x=0)
        yield 100 * (model.modes(3).omega / exact - 1)
