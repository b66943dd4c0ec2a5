from functools import cache

import numpy as np
from research import SHEET

import femlite as fl
from femlite.mesh import mosaic, polygon

from . import route


@route("outline-one-point-grid")
def _(a, D, p):
    w = np.pad(np.pad([[1.0]], 1), 1, "reflect")
    for _ in range(2):
        w = np.diff(w, 2, axis=0)[:, 1:-1] + np.diff(w, 2, axis=1)[1:-1]
    return 1000 * p * 1e3 * (a / 2) ** 4 / (D * 1e6 * w[0, 0])


@route("outline-count-squares")
def _(n):
    mesh = mosaic([(0, 0), (2 * n, 0), (0, n)], 1.0)
    ends = mesh.nodes[mesh.groups["outline"]["line2"]]
    return [len(mesh.cells["quad4"]), np.sum(~(ends == 0).all(axis=1).any(axis=1))]


def supported(material, thickness=1.0, L=1.0):
    model = fl.Model(fl.mesh.rectangle(L, L, 6, 6), fl.elements.CR(material, thickness))
    model.support("simple")
    return model


@route("outline-grain")
def _(D1, D2, D12, D66):
    free = 12 * (1 - D12**2 / (D1 * D2))
    wood = fl.Orthotropic(E1=free * D1, E2=free * D2, nu12=D12 / D2, G12=12 * D66, rho=1.0)
    plain = fl.Material(E=12 * (D12 + 2 * D66), nu=0.0, rho=1.0)
    return supported(plain).modes(1).hz / supported(wood).modes(1).hz


@route("outline-spring-prop")
def _(L, D, m, k):
    model = supported(fl.Material(E=12e6 * D, nu=0.0, rho=m), L=L)
    x = model.modes(1).shapes[:, 0]
    model.add_spring(k * 1e6, "w", x=L / 2, y=L / 2)
    return np.sqrt(x @ model.K @ x) / (2 * np.pi)


@route("outline-pulse-terms")
def _(ratio):
    model = fl.Model()
    model.add_node(0.0)
    model.add_spring(1.0, "u")
    model.add_mass(1.0)
    return fl.dynamic_stiffness.pulse_response(model, [1.0], np.ones_like, ratio * np.pi).forced.b[
        1:6:2, 0
    ]


@cache
def unit_omega(name):
    """By higher-order conforming triangles."""
    if name == "bracket":
        hole = [(0.3, 0.2), (0.6, 0.2), (0.3, 0.5)]
        mesh = polygon([(0, 0), (1, 0), (1, 0.3), (0, 1)], 0.05, holes=[hole], cell="tri6")
        model = fl.Model(mesh, fl.elements.LCCT12(SHEET, 1.0))
        model.support("clamped", x=0)
        return model.modes(1).omega
    model = fl.Model(fl.mesh.triangle([(0, 0), (1, 0), (0, 1)], 10), fl.elements.NRCC(SHEET, 1.0))
    if name == "pane":
        model.support("simple")
    for x, y in [(0.1, 0.1), (0.7, 0.1), (0.1, 0.7)] * (name == "table"):
        model.fix("w", x=x, y=y)
    return model.modes(1).omega


def hz(name, E, nu, rho, a, h):
    return unit_omega(name) * np.sqrt(E / (12 * (1 - nu**2) * rho)) * h / 1000 / a**2 / (2 * np.pi)


@route("outline-bracket")
def _(metal, a, h):
    return hz("bracket", metal[1] * 1e9, 0.3, metal[2], a, h)


@route("outline-three-legs")
def _(metal, a, h):
    return hz("table", metal[1] * 1e9, 0.3, metal[2], a, h)


@route("outline-triangular-pane")
def _(a, h):
    return hz("pane", 70e9, 0.22, 2500, a, h)
