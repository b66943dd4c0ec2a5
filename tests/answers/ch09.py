import numpy as np
from members import member

import femlite as fl
from femlite import response as r

from . import route


def simple_beam(L, m, EI, n=16):
    beam = fl.elements.Beam(fl.Material(E=EI * 1e6, rho=m), fl.Section(A=1, Iz=1))
    return member(beam, n, ("pinned", "pinned"), length=L)


@route("harmonic-rayleigh-fit")
def _(f1, f2, f3, percent):
    return r.RayleighDamping.fit([f1, f2], percent / 100).zeta(f3)


@route("harmonic-fan")
def _(m, k, rpm, percent, me):
    w = 2 * np.pi * rpm / 60
    return abs(r.harmonic([[k * 1e3]], [[m]], [1e3 * me * w**2], w, r.ModalDamping(percent / 100)))


@route("harmonic-notch")
def _(f1, f2, a, b):
    return r.antiresonances(np.diag([f1, f2]) ** 2, np.eye(2), [a, -b], [[a, -b]])


@route("harmonic-square-wave")
def _(n, f, P, k, percent):
    series = r.fourier(lambda t: np.where(t * f < 0.5, P, -P), 1 / f)
    m = k * 1e3 / (2 * np.pi * n * f) ** 2
    return abs(
        r.periodic([[k * 1e3]], [[m]], [1e3], series, r.ModalDamping(percent / 100)).amplitudes
    ).max()


@route("harmonic-floor-absorber")
def _(L, m, EI, mass):
    model = simple_beam(L, m, EI, 32)
    w, bob = model.modes(1).omega[0], model.add_node(L / 2)
    model.add_spring(float(f"{0.9 * mass * w**2:.3g}"), "v", x=L / 2, to=bob)
    model.add_dashpot(float(f"{0.25 * mass * w:.3g}"), "v", x=L / 2, to=bob)
    model.add_mass(mass, nodes=bob)
    omega = 2 * np.pi * round(0.96 * w / (2 * np.pi), 2)
    return abs(model.harmonic(model.load("v", 5e5, x=L / 2), omega, keep=model.probe("v", x=L / 2)))


@route("transient-central-by-hand")
def _(m, k, F, dt):
    return r.transient([[k]], [[m]], np.full(4, 1e3 * F), dt, beta=0, keep=0).u[1:]


@route("transient-critical-step")
def _(metal, L, n):
    rod = fl.elements.Rod(fl.Material(E=metal[1] * 1e9, rho=metal[2]), fl.Section(A=1))
    model = fl.Model(fl.mesh.line(L, int(n)), rod)
    return 1e6 * r.critical_step(model.K, model.M)


@route("transient-phase-drift")
def _(hz, n):
    stretch = r.accuracy("newmark", 2 * np.pi * hz * float(f"{1 / (hz * n):.2g}")).period_error
    return 0.5 / (hz - hz / (1 + stretch))


@route("transient-short-push")
def _(m, k, F, ms):
    f = 1e6 * F * r.pulse("rectangle", 1e-5 * np.arange(40_000), ms / 1e3)
    return r.transient([[k * 1e3]], [[m]], f, 1e-5, method="exact").peak


@route("transient-blast-beam")
def _(L, m, EI, p, ms):
    model, signal = simple_beam(L, m, EI), r.pulse("triangle", 1e-4 * np.arange(1500), ms / 1e3)
    load = model.distributed("v", 1e6 * p), signal
    return model.transient(load, 1e-4, r.ModalDamping(0.02), keep=model.probe("v", x=L / 2)).peak
