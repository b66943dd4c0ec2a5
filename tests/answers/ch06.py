import numpy as np
from plating import plate, quarter
from scipy.optimize import brentq

import femlite as fl
from femlite import elements as el
from femlite.cells import CELLS

from . import route

STEEL = fl.Material(E=210e9, nu=0.3, rho=7850)
SQUARE = CELLS["quad4"].nodes


@route("plate-window-pane")
def _(a, b, h):
    return plate(el.CR(fl.Material(E=70e9, nu=0.22, rho=2500), h / 1000), 4, a=a, b=b).modes(1).hz


@route("plate-acm-load")
def _(a, b, p):
    return el.ACM(STEEL, 1.0).load(SQUARE * [a, b], "w", p)[:3]


@route("plate-one-dof")
def _(metal, L, h):
    element = el.ACM(fl.Material(E=metal[1] * 1e9, nu=0.3, rho=metal[2]), h / 1000)
    return plate(element, 2, a=L, b=L, support="clamped").modes(1).hz


@route("plate-soundboard")
def _(a, b, h):
    spruce = fl.Anisotropic(1e9 * np.array([[12, 0.3, 0], [0.3, 0.8, 0], [0, 0, 0.7]]), rho=420)
    return [plate(el.CR(spruce, h / 1000), 4, a=x, b=y).modes(1).hz[0] for x, y in ((a, b), (b, a))]


@route("plate-circuit-board")
def _(grams):
    ritz = fl.ritz.plate(fl.Material(E=20e9, nu=0.15, rho=1900), 1.6e-3, 0.08, 0.05, "FFGG")
    ritz.add_spring(1e12, x=0, y=0)
    ritz.add_mass(grams / 4000, x=0.08, y=0.05)
    return ritz.modes(1).hz


@route("triangle-count-dofs")
def _(nx, ny):
    kinds = el.DKT, el.LCCT12, el.NRCC
    return [len(plate(kind(STEEL, 1.0), int(nx), int(ny), support=None).labels) for kind in kinds]


@route("triangle-mid-side-slope")
def _(length, w2, first, second):
    corners = np.array([[[0, 0], [length / 1000, 0], [0.03, 0.1]]])
    at = el.DKT(STEEL, 1.0).interpolate(CELLS["tri3"], corners, np.array([[0.5, 0]]))
    return at.d("ry")[0, 0] @ [0, 0, first, w2, 0, second, 0, 0, 0]


@route("triangle-singular-corner")
def _(base, side):
    powers = [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2), (3, 0), (2, 1), (0, 3), (1, 2)]

    def determinant(angle):
        nodes = [(0, 0), (1, 0), side / base * np.array([np.cos(angle), np.sin(angle)])]
        A = np.array(
            [fl.shapes.monomials(powers, p, d) for p in nodes for d in ((0, 0), (1, 0), (0, 1))]
        )
        A[:, 7] += A[:, 9]
        return np.linalg.det(A[:, :9])

    return np.degrees(brentq(determinant, 0.1, 3))


@route("triangle-oblique-edge")
def _(angle, rx):
    t = np.tan(np.radians(angle))
    model = fl.Model(fl.mesh.triangle([(0, 0), (1, t), (0, 1)], 4), el.DKT(STEEL, 0.01))
    model.support("simple")
    turn = [model.value(model.modes(1), name, x=0.5, y=t / 2) for name in ("rx", "ry")]
    return rx * turn[1] / turn[0]


@route("triangle-gusset")
def _(L, h):
    model = fl.Model(fl.mesh.triangle([(0, 0), (L, 0), (0, L)], 5), el.NRCC(STEEL, h / 1000))
    model.support("simple")
    return model.modes(1).hz


@route("triangle-hatch")
def _(R, h):
    model = fl.Model(fl.mesh.disk(R, 4, "tri3"), el.NRCC(STEEL, h / 1000))
    model.support("simple")
    return model.modes(2).hz


@route("thick-false-energy")
def _(length, h):
    corners = SQUARE * length / 2
    q = np.ravel([(x**2 / 2, 0, -x) for x, _ in corners])
    full, bending = (q @ el.HTK(STEEL, h, reduced=r).stiffness(corners) @ q for r in (False, True))
    return full / bending - 1


@route("thick-centre-shear")
def _(w, rx, ry):
    model = fl.Model(fl.Mesh(SQUARE * [0.05, 0.025], {"quad4": [range(4)]}), el.HTK(STEEL, 1.0))
    forces = model.stresses(np.r_[np.zeros(6), w, rx, ry, np.zeros(3)], nodes=0)
    return np.array([forces["Qx"], forces["Qy"]]) / (5 / 6 * STEEL.G)


def extrapolated(h, L, **options):
    coarse, fine = (
        quarter(el.MITC4(STEEL, h), n, a=L, b=L, **options).modes(1).hz for n in (6, 12)
    )
    return (4 * fine - coarse) / 3


@route("thick-slab-shear")
def _(L, h):
    return extrapolated(h / 1000, L, mass="lumped")  # which has no rotary inertia


@route("thick-clamped-lid")
def _(L, span):
    return extrapolated(L / span, L, edges="clamped")
