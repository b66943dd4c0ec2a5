from inspect import signature

import matplotlib.pyplot as plt
import numpy as np
import pytest
from members import BEAM, ROD, STEEL, UNIT, member

import femlite as fl
from femlite import response as r


def test_probes_on_a_cantilever():
    model = member(fl.elements.Beam(STEEL, fl.Section.rectangle(0.02, 0.01)), 4)
    f = model.load("v", 10.0, x=1)
    u = model.static(f)
    assert model.probe("Mz")(u) == pytest.approx([10, 7.5, 5, 2.5, 0])
    assert model.probe("stress", fiber=-0.005, x=0)(u) == pytest.approx(10 * 6 / (0.02 * 0.01**2))
    assert model.reaction_probe("v")(u) == pytest.approx(-10)
    drift = (model.probe("v", x=1) - model.probe("v", x=0.5)) / 0.5
    assert model.harmonic(f, 0, keep=drift) == pytest.approx(10 * (1 / 3 - 5 / 48) / 350 / 0.5)


def test_a_probe_at_a_joint_needs_its_member():
    mesh = fl.mesh.frame([(0, 0), (0, 2), (3, 2)], [(0, 1), (1, 2)], 2)
    model = fl.Model(mesh, fl.elements.Frame2D(UNIT, fl.Section(A=1, Iz=1)))
    model.fix(y=0)
    u = model.static(model.load("v", -1.0, x=3))
    with pytest.raises(fl.ModelError, match="members="):
        model.probe("N", x=0, y=2)
    assert [model.probe("N", x=0, y=2, members=m)(u) for m in (0, 1)] == pytest.approx([-1, 0])


def test_stress_probes_of_a_sheet_and_a_plate():
    sheet = fl.Model(fl.mesh.rectangle(2, 1, 2, 2), fl.elements.Membrane(UNIT, 0.5))
    sheet.fix("u", x=0)
    sheet.fix("v", y=0)
    assert sheet.harmonic(
        sheet.boundary_load("u", 3.0, x=2), 0, keep=sheet.probe("sx", x=1, y=1)
    ) == pytest.approx(6)
    plate = fl.Model(fl.mesh.rectangle(1, 1, 8, 8), fl.elements.CR(UNIT, 0.01))
    plate.support("simple")
    moment = plate.harmonic(plate.pressure(1.0), 0, keep=plate.probe("Mx", x=0.5, y=0.5))
    assert abs(moment) == pytest.approx(0.0479, rel=0.01)  # Navier's series


def test_a_rod_with_a_lossy_half_and_a_dashpot_against_waves():
    model = fl.Model(fl.mesh.line(1, 8, cell="line4"), ROD)
    model.add(fl.mesh.line(1, 8, cell="line4").mapped(lambda x: x + 1), ROD)
    model.fix(x=0)
    model.add_dashpot(1.0, "u", x=2)  # it matches the impedance, so the second half sends no echo
    u = model.harmonic(
        model.load("u", 1.0, x=1),
        2,
        model.structural_damping(0.3, part=0),
        keep=model.probe("u", x=1),
    )
    E = 1 + 0.3j
    assert u == pytest.approx(1 / (2 * E**0.5 / np.tan(2 / E**0.5) + 2j), rel=1e-6)


def test_one_moving_support_of_a_beam_against_the_closed_form():
    model, beta = member(BEAM, 16, ("pinned", "pinned")), 2.2
    f, keep = -(beta**4) * model.ground("v", x=1), [model.probe("v", x=0.5), model.probe("v", x=1)]
    middle = (np.sin(beta / 2) / np.sin(beta) + np.sinh(beta / 2) / np.sinh(beta)) / 2
    assert model.harmonic(f, beta**2, keep=keep, total=True)[0] == pytest.approx(
        [middle, 1], rel=1e-5
    )
    assert model.harmonic(f, beta**2, keep=keep, total=False)[0] == pytest.approx(
        [middle - 0.5, 0], rel=1e-4
    )
    with pytest.raises(fl.InputError, match="total="):
        model.harmonic(f, 1)


def test_two_supports_with_springs_and_a_dashpot_in_time():
    model = fl.Model()
    left, bob, right = (model.add_node(x) for x in range(3))
    model.add_spring(30, "u", nodes=left, to=bob)
    model.add_spring(10, "u", nodes=right, to=bob)
    model.add_dashpot(4, "u", nodes=right, to=bob)
    model.add_mass(2, nodes=bob)
    model.fix(nodes=[left, right])
    t = np.linspace(0, 3, 3001)
    f = [(model.ground("u", nodes=left), np.cos(3 * t)), (model.ground("u", nodes=right), t)]
    force = 30 * (1 - np.cos(3 * t)) / 9 + 10 * t**3 / 6 + 4 * t**2 / 2
    expected = r.transient([[40]], [[2]], force, t[1], [[4]], "exact")
    run = model.transient(f, t[1], total=True, method="exact")
    assert np.array([run.u, run.a]) == pytest.approx(np.array([expected.u, expected.a]), abs=1e-5)


def test_a_support_takes_an_inextensible_member_along():
    mesh = fl.mesh.frame([(0, 0), (0, 1), (1, 1), (1, 0)], [(0, 1), (1, 2), (2, 3)], 2)
    found = []
    for area in (1, 1e8):
        model = fl.Model(
            mesh, fl.elements.Frame2D(fl.Material(E=1, rho=1 / area), fl.Section(A=area, Iz=1))
        )
        model.fix(y=0)
        if area == 1:
            model.make_inextensible()
        found.append(
            model.harmonic(
                model.ground("v", x=0, y=0), 2, total=True, keep=model.probe("u", x=0, y=1)
            )
        )
    assert found[0] == pytest.approx(found[1], rel=1e-5)


def test_transmissibility_and_spectrum_of_one_mass():
    model = fl.Model()
    bob = model.add_node(0)
    model.add_spring(800, "u", nodes=bob)
    model.add_dashpot(4, "u", nodes=bob)
    model.add_mass(2, nodes=bob)
    ground, a = model.ground("u"), np.random.default_rng(0).standard_normal(3000)
    passed = model.harmonic(ground, 30, total=True, quantity="acceleration")
    assert passed == pytest.approx((800 + 120j) / (800 - 1800 + 120j))
    unit = model.harmonic([-(w**2) * ground for w in (10, 30)], [10, 30], total=True)
    assert unit[1] == pytest.approx(passed[0])
    peaks = model.modal_peaks(ground, r.spectrum(a, 0.002, np.pi / 10), 1)
    assert peaks.combine() == pytest.approx(
        model.transient((ground, a), 0.002, method="exact").peak
    )


@pytest.mark.parametrize("points", ["nodes", "centers"])
@pytest.mark.parametrize("cell", ["line2", "tri3", "quad4"])
def test_joint_acceptance_of_a_frozen_field(cell, points):
    def error(n):
        if cell == "line2":
            model = member(BEAM, n, ("pinned", "pinned"))
            f, mass = model.distributed("v", 1.0), 1
        else:
            plate = (fl.elements.CR if cell == "quad4" else fl.elements.HCT)(UNIT, 0.1)
            model = fl.Model(fl.mesh.rectangle(1, 1, n, n, cell=cell), plate)
            model.support("simple")
            f, mass = model.pressure(1.0), 0.1 * np.pi**2 / 8
        J = model.joint_acceptance(f, r.Convected(2.0), model.modes(1), 8.0, points=points)
        return J.real.item() / (2 / mass * (2 * np.pi * np.cos(2) / (np.pi**2 - 16)) ** 2) - 1

    assert np.log2(error(5) / error(10)) == pytest.approx(2, abs=0.3) and abs(error(10)) < 0.05


def test_a_frozen_field_is_one_wave_and_a_decaying_one_is_many():
    model, damping = member(BEAM, 40, ("pinned", "pinned")), r.ModalDamping(0.05)
    p, options = (
        r.PSD([12, 13], 1, sides=2, per="rad/s"),
        {"modes": 3, "keep": model.probe("v", x=0.25)},
    )
    k = 4 + 0.5 * np.arange(-40, 41)
    waves = [
        model.distributed("v", lambda x, k=k: np.cos(k * x))
        - 1j * model.distributed("v", lambda x, k=k: np.sin(k * x))
        for k in k
    ]
    frozen = model.random(
        model.distributed("v", 1.0), p, damping, field=r.Convected(3), refine=False, **options
    )
    assert frozen.values[0] == pytest.approx(
        abs(model.harmonic(waves[40], 12, damping, **options)[0]) ** 2, rel=3e-3
    )
    shares = r.PSD([12, 13], [0.5 / np.pi / (1 + (k - 4) ** 2)] * 2, sides=2, per="rad/s")
    decaying = model.random(
        model.distributed("v", 1.0), p, damping, field=r.Convected(3, 0.25), refine=False, **options
    )
    assert decaying.values[0] == pytest.approx(
        model.random(waves, shares, damping, refine=False, **options).values[0], rel=3e-3
    )


def test_response_through_symmetry_and_reductions():
    model = member(BEAM, 8, ("pinned", "pinned"))
    f, damping = model.load("v", 1.0, x=0.25), r.RayleighDamping(0.3, 1e-3)
    whole = model.harmonic(f, 20, damping)
    halves = (model.mirror(kind, x=0.5) for kind in ("symmetric", "antisymmetric"))
    assert sum(model.harmonic(f, 20, damping, basis=half) for half in halves) == pytest.approx(
        whole
    )
    signal, keep = np.sin(np.linspace(0, 9, 200)), model.probe("v", x=0.25)
    run = model.transient((f, signal), 0.01, damping, keep=keep)
    for basis in (model.guyan("v"), model.craig_bampton(modes=3, x=0.25)):
        assert model.harmonic(f, 20, damping, basis=basis) == pytest.approx(
            whole, abs=2e-3 * abs(whole).max()
        )
        reduced = model.transient((f, signal), 0.01, damping, basis=basis, keep=keep)
        assert reduced.u == pytest.approx(run.u, abs=2e-3 * run.peak)


def test_free_interface_parts_with_their_own_damping_and_a_damped_connector():
    Ka, Kb = np.array([[5.0, -2], [-2, 2]]), np.array([[3.0, -3], [-3, 7]])
    parts = [fl.reduction.free_interface(K, np.eye(2), 2) for K in (Ka, Kb)]
    joined = fl.reduction.join(*parts, [(1, 0)], stiffness=4.0)
    link, zero = np.outer([0, 1, -1, 0], [0, 1, -1, 0]), np.zeros((2, 2))
    C, f = np.block([[0.01 * Ka, zero], [zero, 0.2 * Kb]]) + 0.5 * link, np.eye(4)[0]
    q = r.harmonic(joined.K, joined.M, joined.project(f), 1.5, joined.project(C))
    Z = np.block([[Ka, zero], [zero, Kb]]) + 4 * link - 2.25 * np.eye(4) + 1.5j * C
    assert joined.expand(q)[0] == pytest.approx(np.linalg.solve(Z, f))


def test_the_plots_show_what_they_are_given():
    omega = np.linspace(1, 30, 50)
    u = r.harmonic([[400]], [[1]], [1], omega, [[1]], keep=0)
    top, bottom = fl.plot.bode(omega, u, label="one mass").axes
    assert top.lines[0].get_xydata() == pytest.approx(np.c_[omega / 2 / np.pi, abs(u)])
    assert bottom.lines[0].get_ydata() == pytest.approx(np.degrees(np.angle(u)))
    assert fl.plot.nyquist(u).axes[0].lines[-1].get_ydata() == pytest.approx(u.imag)
    label = fl.plot.psd(r.PSD([0, 1], 1, sides=2, per="rad/s"), unit="N").axes[0].get_ylabel()
    assert label == "PSD, two-sided, N² per rad/s"
    assert fl.plot.spectrum(r.Spectrum([np.pi, 0], [4, 1]), "sd").axes[0].lines[
        0
    ].get_ydata() == pytest.approx([0, 1])
    plt.close("all")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda m: m.probe("sx", x=0), "must be one of"),
        (lambda m: m.probe("stress", x=0), "fiber="),
        (lambda m: m.harmonic(np.asarray(m.ground("v")), 1, total=True), "model.ground"),
        (lambda m: m.reaction_probe("v", x=1), "is fixed"),
        (lambda m: m.ground("v", x=1), "Fix the support"),
        (lambda m: m.ground("rz"), "would strain"),
        (lambda m: m.harmonic(m.load("v", 1, x=1), 1, m.C), "twice"),
        (lambda m: m.harmonic(member(BEAM, 2).load("v", 1, x=1), 1), "another model"),
        (lambda m: m.harmonic(m.ground("v"), 0, total=True), "above zero"),
        (lambda m: m.transient(m.load("v", 1, x=1), 0.1), r"\(load, signal\)"),
        (
            lambda m: m.harmonic(m.ground("v"), 1, keep=member(BEAM, 3).probe("v", x=1)),
            "does not fit",
        ),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((fl.InputError, fl.ModelError), match=message):
        call(member(BEAM, 2))


def test_a_probe_of_one_part_where_two_overlap():
    model = member(BEAM, 2)
    model.add(fl.mesh.line(1, 2), fl.elements.Beam(UNIT, fl.Section(A=1, Iz=2)), join=False)
    model.fix(x=0)
    u = model.static(model.load("v", 6.0, x=1))
    assert [model.probe("v", x=1, part=part)(u) for part in (0, 1)] == pytest.approx([2, 1])
    with pytest.raises(fl.ModelError, match="that part"):
        model.probe("v", nodes=2, part=1)


def test_force_probes_converge_and_member_forces_make_up_the_rest():
    b = 2.0  # a pinned beam under a uniform harmonic load, at omega = b^2
    shear = (np.tan(b / 2) + np.tanh(b / 2)) / (2 * b)
    moment = (1 / np.cos(b / 2) - 1 / np.cosh(b / 2)) / (2 * b**2)
    errors = []
    for n in (8, 16):
        model = member(BEAM, n, ("pinned", "pinned"))
        f = model.distributed("v", 1.0)
        found = model.harmonic(f, b**2, keep=[model.probe("Qy", x=0), model.probe("Mz", x=0.5)])
        errors.append(abs(abs(found[0]) / [shear, moment] - 1))
        forces = model.member_forces(model.harmonic(f, b**2)[0], f, omega=b**2)
        assert abs(forces["Qy"][0, 0]) == pytest.approx(shear, rel=1e-4)
        assert abs(forces["Mz"][n // 2, 0]) == pytest.approx(moment, rel=1e-4)
    assert np.log2(np.divide(*errors)) == pytest.approx([1, 2], abs=0.05)


def test_a_mesh_too_fine_for_a_direct_solution_is_sent_to_the_modes():
    model, omega, eta = member(BEAM, 1000), 1.8751040687**2, 0.004
    given = model.load("v", 1.0, x=1), omega, r.StructuralDamping(eta)
    with pytest.raises(fl.ModelError, match=r"too fine.*modes="):
        model.harmonic(*given)
    b = (omega**2 / (1 + 1j * eta)) ** 0.25
    tip = (np.sin(b) * np.cosh(b) - np.cos(b) * np.sinh(b)) / (1 + np.cos(b) * np.cosh(b))
    found = model.harmonic(*given, modes=10, keep=model.probe("v", x=1))
    assert found == pytest.approx(tip * b / omega**2, rel=1e-4)


@pytest.mark.parametrize("name", ["harmonic", "periodic", "transient", "random"])
def test_a_model_offers_every_option_of_the_analysis(name):
    on_model, on_matrices = (signature(getattr(owner, name)).parameters for owner in (fl.Model, r))
    for option in on_matrices.keys() - {"K", "M", "C", "points"}:
        assert on_model[option].default == on_matrices[option].default
