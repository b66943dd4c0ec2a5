import tracemalloc

import numpy as np
import pytest
from chains import chain, random_system, state_space
from members import BEAM, ROD, STEEL, member
from scipy import signal
from scipy.integrate import simpson

import femlite as fl
from femlite import response as r
from femlite.response import integrators

ORDERS = [
    ("central", {}, 2), ("houbolt", {}, 2), ("newmark", {}, 2), ("newmark", {"beta": 1 / 6}, 2),
    ("newmark", {"gamma": 0.7, "beta": 0.36}, 1), ("three-level", {"beta": 1 / 3}, 2),
    ("wilson", {}, 2), ("duhamel", {}, 2), ("exact", {}, 2), ("duhamel-simpson", {}, 4),
]  # fmt: skip


@pytest.mark.parametrize(("method", "own", "order"), ORDERS)
def test_order_on_a_damped_problem(method, own, order):
    K, M, C, rng = random_system(0, 3)
    f, u0, v0 = rng.standard_normal((3, 3))
    (A, B), errors = state_space(K, M, C), []
    rates, shapes = np.linalg.eig(A)
    forced = np.linalg.solve(5j * np.eye(6) - A, B @ (50 * f))
    amounts = np.linalg.solve(shapes, np.r_[u0, v0] - forced.real)
    for steps in (800, 1600):
        t = np.linspace(0, 1, steps + 1)
        x = (
            np.outer(np.exp(5j * t), forced) + amounts * np.exp(np.outer(t, rates)) @ shapes.T
        ).real
        run = r.transient(K, M, (50 * f, np.cos(5 * t)), t[1], C, method, u0=u0, v0=v0, **own)
        a = (x @ A.T)[:, 3:] + np.outer(np.cos(5 * t), (B @ (50 * f))[3:])
        errors.append([abs(e).max() for e in (run.u - x[:, :3], run.v - x[:, 3:], run.a - a)])
    assert np.log2(np.divide(*errors)) == pytest.approx([order] * 3, abs=0.06)


@pytest.mark.parametrize("seed", range(6))
def test_modal_direct_and_lsim_agree(seed):
    K, M, C, rng = random_system(seed)
    C = C if seed % 2 else 0.2 * M + 0.003 * K
    t, (u0, v0) = np.linspace(0, 1, 2001), 0.01 * rng.standard_normal((2, 4))
    f = np.column_stack([np.interp(t, t[::100], rng.standard_normal(21)) for _ in range(4)])
    x = signal.lsim((*state_space(K, M, C), np.eye(8), np.zeros((8, 4))), f, t, np.r_[u0, v0])[1]
    exact = r.transient(K, M, f, t[1], C, "exact", u0=u0, v0=v0)
    assert np.hstack([exact.u, exact.v]) == pytest.approx(x, abs=1e-10)
    direct, modal = (r.transient(K, M, f, t[1], C, u0=u0, v0=v0, modes=k) for k in (None, 4))
    assert modal.u == pytest.approx(direct.u, abs=1e-12)
    assert direct.u == pytest.approx(x[:, :4], abs=5e-4 * abs(x[:, :4]).max())


def test_simpsons_rule_on_one_mode_is_the_quadrature_of_duhamels_integral():
    t, Q = np.linspace(0, 1, 11), np.random.default_rng(0).standard_normal(11)
    ringing = np.exp(-3 * (1 - t)) * np.sin(4 * (1 - t)) / 4  # omega = 5, zeta = 0.6
    run = r.transient([[25]], [[1]], Q, 0.1, [[6]], "duhamel-simpson", keep=0)
    assert run.u[-1] == pytest.approx(simpson(Q * ringing, x=t))


def test_the_two_forms_of_newmark_and_central_differences_coincide():
    K, M, C, rng = random_system(3)
    given = K, M, rng.standard_normal((40, 4)), 0.02, C
    for method, own, beta in (("three-level", {"beta": 0.3}, 0.3), ("central", {}, 0)):
        one, other = r.transient(*given, method, **own), r.transient(*given, beta=beta)
        assert np.array([one.u, one.v, one.a]) == pytest.approx(
            np.array([other.u, other.v, other.a])
        )


@pytest.mark.parametrize(
    ("method", "own"), [("central", {}), ("newmark", {"beta": 1 / 6}), ("wilson", {"theta": 1.2})]
)
def test_the_limit_is_where_the_run_starts_to_grow(method, own):
    K, M = chain([1, 2, 3, 4], [1, 2, 1])
    limit, f = r.critical_step(K, M, method, **own), ([1, 1, 1], np.ones(900))
    assert r.transient(K, M, f, 0.99 * limit, None, method, **own).peak.max() < 10
    with pytest.warns(r.UnstableStepWarning, match=f"limit of {limit:.4g}"):
        assert r.transient(K, M, f, 1.03 * limit, None, method, **own).peak.max() > 1e3


def test_the_critical_step_of_a_large_rod():
    model = member(ROD, 1000, ("fixed", "free"), mass="lumped")
    assert r.critical_step(model.K, model.M) == pytest.approx(1e-3, rel=1e-4)


@pytest.mark.parametrize("damping", [None, r.RayleighDamping(0.1, 0.02)])
@pytest.mark.parametrize("method", ["newmark", "three-level", "houbolt", "wilson"])
def test_massless_dofs_behave_as_very_light_ones(method, damping):
    model = member(BEAM, 2, mass="lumped")
    K, M = model.K.toarray(), model.M.toarray()
    f = np.asarray(model.load("v", 1.0, x=1) + model.load("rz", 0.5, x=1))
    C = 0.1 * M + 0.02 * K if damping else 1e-4 * np.diag(M.diagonal() == 0)
    t = np.linspace(0, 1, 1001)
    A, B = state_space(K, M + 1e-11 * np.eye(4), C)
    light = signal.lsim((A, B @ f[:, None], np.eye(4, 8), np.zeros((4, 1))), np.ones_like(t), t)[1]
    run = r.transient(K, M, (f, np.ones_like(t)), t[1], damping, method)
    assert run.u[1:] == pytest.approx(light[1:], abs=2e-3 * abs(light).max())


def test_lumped_mass_on_a_skew_member():
    def tip_motion(end, direction):
        bar = fl.elements.Frame3D(STEEL, fl.Section.circle(0.05))
        model = fl.Model(fl.mesh.frame([(0, 0, 0), end], [(0, 1)], 3), bar, mass="lumped")
        model.fix(nodes=0)
        f = sum(model.load(name, c, nodes=1) for name, c in zip("uvw", direction))
        with pytest.raises(fl.ModelError, match="no mass"):
            model.transient((f, np.ones(9)), 1e-9, method="central")
        return model.transient((f, np.ones(50)), 1e-2).u @ np.asarray(f)

    assert tip_motion((1, 2, 2), np.array([2, 1, -2]) / 3) == pytest.approx(
        tip_motion((3, 0, 0), (0, 1, 0))
    )


def test_houbolt_starts_safely_on_a_stiff_model():
    model = member(BEAM, 10)
    run = model.transient(
        (model.load("v", 3.0, x=1), np.ones(100)),
        0.02,
        method="houbolt",
        keep=model.probe("v", x=1),
    )
    assert run.peak == pytest.approx(2, abs=0.1)


def test_a_free_body_and_heavy_damping():
    t = np.linspace(0, 2, 21)
    assert r.transient([[0]], [[2]], np.ones(21), 0.1, method="exact").u[:, 0] == pytest.approx(
        t**2 / 4
    )
    run = r.transient([[2]], [[1]], 0 * t, 0.1, [[3]], "exact", v0=[1], keep=0)
    assert run.u == pytest.approx(np.exp(-t) - np.exp(-2 * t))


def test_a_long_run_factorises_once_and_stores_only_what_is_kept(monkeypatch):
    calls, factorize = [], integrators.factorize
    monkeypatch.setattr(integrators, "factorize", lambda A: calls.append(1) or factorize(A))
    model = member(ROD, 3000, ("fixed", "free"))
    given = model.K, model.M, (model.load("u", 1.0, x=1), np.linspace(0, 1, 1000)), 1e-3
    tracemalloc.start()
    r.transient(*given, r.RayleighDamping(0.1, 1e-4), keep=2999)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(calls) == 1 and peak < 0.1 * 3 * 8 * 3000 * 1000


def test_mode_acceleration_is_the_static_answer_less_the_inertia():
    K, M, _, rng = random_system(4)
    f, modes = rng.standard_normal((30, 4)), fl.eigen.modes(K, M, 2)
    plain = r.transient(K, M, f, 0.01, modes=modes)
    expected = np.linalg.solve(K, (f - plain.a @ M).T).T
    for keep in ([0, 1, 2, 3], [1]):
        run = r.transient(K, M, f, 0.01, modes=modes, static_correction=True, keep=keep)
        assert run.u == pytest.approx(expected[:, keep])


def test_period_error_of_average_acceleration():
    x = np.array([0.1, 1, 10])
    found = r.accuracy("newmark", x)
    assert found.period_error == pytest.approx(x / (2 * np.arctan(x / 2)) - 1)
    assert found.decay == pytest.approx(0, abs=1e-10)


@pytest.mark.parametrize("shape", ["rectangle", "half-sine", "triangle", "exponential"])
def test_closed_forms_against_integration(shape):
    t = np.linspace(0, 3, 30001)  # omega = pi / duration is the half-sine's own frequency
    run = r.transient([[np.pi**2]], [[1]], np.pi**2 * r.pulse(shape, t, 1.0), t[1], method="exact")
    assert r.pulse_response(shape, t, 1.0, np.pi) == pytest.approx(run.u[:, 0], abs=2e-4)


@pytest.mark.parametrize(
    ("f", "options", "message"),
    [
        (np.ones((5, 2)), {"C": r.StructuralDamping(0.02)}, "only for sinusoids"),
        (np.ones((5, 2)), {"theta": 1.4}, "belongs to the method 'wilson'"),
        (np.ones((5, 2)), {"method": "euler"}, "must be one of"),
        (np.ones((5, 2)), {"u0": [1]}, "2 entries"),
        (np.ones((2, 5)), {}, r"\(steps, 2\)"),
        ([([1, 0], np.ones(4)), ([0, 1], np.ones(5))], {}, "one length"),
    ],
)
def test_bad_input(f, options, message):
    with pytest.raises(fl.InputError, match=message):
        r.transient(*chain([1, 1, 1], [1, 1]), f, 0.1, **options)
