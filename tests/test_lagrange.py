"""The systems are those of Petyt's Example 1.7 and Problems 1.1-1.8, with their answers."""

import numpy as np
import pytest
import sympy as sp
from members import deep

import femlite as fl
from femlite.lagrange import coordinates, equations, field_equations, t

k1, k2, k3, k4, m1, m2, m3, n = sp.symbols("k1:5 m1:4 n", positive=True)
I1, I2, I3, I4, I5, I6 = sp.symbols("I1:7", positive=True)
q = coordinates("q1:7")


def quadratic(*pairs):
    return sum(c * x**2 for c, x in pairs) / 2


def kinetic(*masses):
    return quadratic(*((m, x.diff(t)) for m, x in zip(masses, q)))


def same(A, B):
    return not any(sp.simplify(A - sp.Matrix(B)))


def test_chains_of_springs_and_dashpots():
    U = quadratic((k1, q[0]), (k2, q[1] - q[0]), (k3, q[2] - q[1]))
    D = quadratic((k1, q[0].diff(t)), (k2, (q[1] - q[0]).diff(t)), (k3, (q[2] - q[1]).diff(t)))
    open_end = [[k1 + k2, -k2, 0], [-k2, k2 + k3, -k3], [0, -k3, k3]]
    hammer = equations(kinetic(m1, m2, m3), U, q[:3], D=D, forces=[(n, q[2] - q[0])])
    assert same(hammer.K, open_end) and same(hammer.C, open_end)
    assert same(hammer.M, sp.diag(m1, m2, m3)) and same(hammer.f, [-n, 0, n])
    walls = equations(kinetic(m1, m2, m3), U + quadratic((k4, q[2])), q[:3])
    assert same(walls.K, sp.Matrix(open_end) + sp.diag(0, 0, k4))


def test_package_on_a_moving_platform_is_loaded_by_its_acceleration():
    base = sp.Function("b")(t)
    T = quadratic((m1, (q[0] + base).diff(t)), (m2, (q[1] + base).diff(t)))
    system = equations(T, quadratic((2 * k1, q[0] - q[1]), (2 * k2, q[1])), q[:2])
    assert same(system.M, sp.diag(m1, m2))
    assert same(system.K, [[2 * k1, -2 * k1], [-2 * k1, 2 * k1 + 2 * k2]])
    assert same(system.f, -base.diff(t, 2) * sp.Matrix([m1, m2]))


def test_car_and_block_on_mounts():
    a1, a2, b1, b2 = sp.symbols("a1 a2 b1 b2")
    car = equations(
        kinetic(m1, I1), quadratic((k1, q[0] - a1 * q[1]), (k2, q[0] + a2 * q[1])), q[:2]
    )
    coupling = k2 * a2 - k1 * a1
    assert same(car.K, [[k1 + k2, coupling], [coupling, k1 * a1**2 + k2 * a2**2]])
    U = quadratic(*((1, q[0] + y * q[1] - x * q[2]) for x in (a1, -a2) for y in (b1, -b2)))
    a, b = a1 - a2, b1 - b2
    expected = [
        [4, 2 * b, -2 * a],
        [2 * b, 2 * (b1**2 + b2**2), -a * b],
        [-2 * a, -a * b, 2 * (a1**2 + a2**2)],
    ]
    assert same(equations(kinetic(m1, I1, I2), U, q[:3]).K, expected)


def geared():
    return equations(kinetic(I1, I2, I3), quadratic((k1, q[0]), (k2, q[2] - q[1])), q[:3])


def test_gears_reflect_by_the_square_of_the_ratio():
    system = geared().constrain(sp.Eq(q[0], -n * q[1]), keep=q[1:3])
    assert same(system.T, [[-n, 0], [1, 0], [0, 1]])
    assert same(system.M, sp.diag(n**2 * I1 + I2, I3))
    assert same(system.K, [[n**2 * k1 + k2, -k2], [-k2, k2]])
    assert same(system.full, system.M * system.q.diff(t, 2) + system.K * system.q)
    assert "\\ddot" in system._repr_latex_()


def test_branched_gears_and_a_redundant_constraint():
    U = quadratic((k1, q[0]), (k2, q[1]), (k2, q[2]))
    twins = equations(kinetic(I1, I2, I2), U, q[:3])
    twins = twins.constrain(q[1] + n * q[0], q[2] + n * q[0], q[1] - q[2])
    assert same(twins.M, [I1 + 2 * n**2 * I2]) and same(twins.K, [k1 + 2 * n**2 * k2])
    U = quadratic((k1, q[1] - q[0]), (k2, q[4] - q[2]), (k3, q[5] - q[3]))
    train = equations(kinetic(I1, I2, I3, I4, I5, I6), U, q).constrain(
        q[2] + 2 * q[1], q[3] + 3 * q[1]
    )
    assert list(train.q) == [q[0], q[1], q[4], q[5]]
    assert same(train.M, sp.diag(I1, I2 + 4 * I3 + 9 * I4, I5, I6))
    assert same(train.K[1, :], [[-k1, k1 + 4 * k2 + 9 * k3, 2 * k2, 3 * k3]])


def test_a_pendulum_on_a_cart_is_linearised():
    x, theta = q[:2]
    bob = sp.Matrix([x + n * sp.sin(theta), -n * sp.cos(theta)])
    system = equations(m2 * bob.diff(t).dot(bob.diff(t)) / 2 + kinetic(m1), m2 * k1 * bob[1], q[:2])
    numbers = system.numeric({m1: 3, m2: 2, "n": 0.5, k1: 10})
    np.testing.assert_allclose(numbers.M, [[5, 1], [1, 0.5]])
    np.testing.assert_allclose(numbers.K, [[0, 0], [0, 10]])
    assert system.full.has(sp.sin)


def test_field_equations_of_beams():
    x = sp.Symbol("x")
    v, rz = (sp.Function(name)(x, t) for name in ("v", "rz"))
    slender = field_equations(m1 * v.diff(t) ** 2 / 2, k1 * v.diff(x, 2) ** 2 / 2 - n * v, [v], x)
    assert same(sp.Matrix(slender.motion), [m1 * v.diff(t, 2) + k1 * v.diff(x, 4) - n])
    assert slender.ends == [(v, -k1 * v.diff(x, 3)), (v.diff(x), k1 * v.diff(x, 2))]
    theory = fl.energy.timoshenko(*deep(0.1))
    strains = theory.strains(lambda f, along="": {"v": v, "rz": rz}[f].diff(x, len(along)))
    found = field_equations(
        quadratic((m1, v.diff(t)), (I1, rz.diff(t))), quadratic(*zip((k1, k2), strains)), [v, rz], x
    )
    shear = k2 * (v.diff(x) - rz)
    expected = [m1 * v.diff(t, 2) - shear.diff(x), I1 * rz.diff(t, 2) - k1 * rz.diff(x, 2) - shear]
    assert same(sp.Matrix(found.motion), expected)


@pytest.mark.parametrize(
    "mistake, message",
    [
        (lambda: equations(kinetic(m1), 0, [m1]), "made by coordinates"),
        (lambda: equations(m1 * q[0] ** 2, 0, q[:1]), "no velocity"),
        (lambda: equations(kinetic(m1), sp.Symbol(q[0].name) ** 2, q[:1]), "plain symbol"),
        (lambda: equations(kinetic(m1), 0, q[:1], forces=(k1, q[0])), "list of pairs"),
        (lambda: geared().constrain(q[0] == q[1]), "not with =="),
        (lambda: geared().constrain(q[0] * q[1]), "linear"),
        (lambda: geared().constrain(q[0] - 1), "constant"),
        (lambda: geared().constrain(q[0] + q[1], keep=q[:2]), "not a full independent set"),
        (lambda: geared().numeric({I1: 1, I2: 1, I3: 1}), "k1, k2"),
    ],
)
def test_mistakes_are_named(mistake, message):
    with pytest.raises(fl.InputError, match=message):
        mistake()
