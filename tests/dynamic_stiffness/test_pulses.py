import matplotlib.pyplot as plt
import numpy as np
import pytest
from members import BEAM, ROD, member
from numpy.testing import assert_allclose
from research import square

import femlite as fl
from femlite import dynamic_stiffness as ds


def blast(t):
    return np.maximum(1 - t / 0.2, 0)


@pytest.mark.parametrize(("extension", "tolerance"), [("odd", 1e-2), ("even", 1e-4)])
def test_a_plate_agrees_with_time_stepping(extension, tolerance):
    model, t = square(fl.elements.CR, 2, "simple"), np.linspace(0, 0.5, 101)
    f = model.pressure(1.0)
    true = model.transient((f, blast(t)), t[1], method="exact").u
    found = ds.pulse_response(model, f, blast, 0.5, harmonics=600, extension=extension)(t)
    assert_allclose(found, true, atol=tolerance * abs(true).max())


def test_a_free_mass_accelerates():
    model = member(ROD, 1, ("free", "free"))
    u = ds.pulse_response(model, model.load("u", 0.5), lambda t: t, 2.0)(1.0)
    assert_allclose(u, 1 / 6, rtol=1e-4)


def test_refusals():
    model = member(ROD, 1, ("fixed", "free"))
    with pytest.raises(fl.ModelError, match="Harmonic 2 falls"):
        ds.pulse_response(model, [1.0], blast, 2 * np.pi / 3**0.5)
    with pytest.raises(fl.InputError, match="longer duration"):
        ds.pulse_response(model, [1.0], blast, 1.0)(1.5)
    model.add_dashpot(1.0, "u", x=1)
    with pytest.raises(fl.ModelError, match="dashpots"):
        ds.pulse_response(model, [1.0], blast, 1.0)


def test_the_pictures_show_the_shapes():
    _, (left, right) = plt.subplots(2)
    fl.plot.exact_mode(ds.modes(member(BEAM, 1, ("pinned", "pinned")), 3), 2, ax=left)
    x, v = left.collections[1].get_segments()[0].T
    assert_allclose(v / v[5], np.sin(3 * np.pi * x) / np.sin(3 * np.pi * x[5]), atol=1e-9)
    model = square(fl.elements.HermitePlate, 2, "simple", order=8)
    for y in (0.5, 1.0, 0.2):
        fl.plot.profile(model, model.modes(1).shapes[:, 0], "wxy", y=y, ax=right)
        x, twist = np.vstack(right.collections[-1].get_segments()).T
        assert len(x) == 30
        assert_allclose(
            abs(twist), abs(2 * np.pi**2 * np.cos(np.pi * x) * np.cos(np.pi * y)), atol=1e-3
        )
    with pytest.raises(fl.ModelError, match="No plate cell"):
        fl.plot.profile(model, model.modes(1).shapes[:, 0], y=1.5)
    plt.close("all")
