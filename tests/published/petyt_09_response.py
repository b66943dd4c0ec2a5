"""Petyt, chapter 9: harmonic, periodic and transient response."""

import warnings

import numpy as np
from chains import chain
from members import BEAM, ROD, member

import femlite as fl
from femlite import response as r

from . import case

S3, FORCE = chain([3000, 1000, 1000, 3000], [2, 1, 2]), [1e3, 0, 0]
RESONANCES = np.sqrt([1000, 2000, 3000])
ROUNDED = "The print differs in its last digit."
PAIR = 1000 * np.array([[2, -1], [-1, 2]])


def parts(u):
    return np.column_stack([np.real(u).ravel(), np.imag(u).ravel()])


@case("Petyt, Example 9.1", "three masses: resonances and anti-resonances, in Hz",
      "5.032921 7.117625 8.717275 5.722706 8.280810", printed="5.03 7.12 8.72 5.72 8.28")  # fmt: skip
def _():
    return fl.eigen.modes(*S3).hz, r.antiresonances(*S3, FORCE, 0) / (2 * np.pi)


@case("Petyt, Table 9.1", "damping proportional to stiffness: receptances in mm/kN, five frequencies",
      """3.163901 6.243769 3.114431 0.1153327 0.9860338 0.6922475 2.237379 0.4929519 2.182043
      0.2907834 0.8303714 0.5784941 0.7079324 1.204974 0.5982155""",
      printed="3.17 6.25 3.12 0.115 0.986 0.694 2.24 0.493 2.18 0.291 0.830 0.579 0.708 1.20 0.598",
      note=ROUNDED)  # fmt: skip
def _():
    omega = np.sort(np.r_[RESONANCES, r.antiresonances(*S3, FORCE, 0)])
    return abs(r.harmonic(*S3, FORCE, omega, r.RayleighDamping(beta=0.04 / 1000**0.5), modes=3))


@case("Petyt, Table 9.2", "loss factor 0.04: receptances at the three resonances",
      "3.163901 6.243769 3.114431 3.144779 0.4964384 3.105221 1.107326 2.084582 1.039803",
      printed="3.16 6.24 3.11 3.14 0.496 3.11 1.11 2.08 1.04")  # fmt: skip
def _():
    return abs(r.harmonic(*S3, FORCE, RESONANCES, r.StructuralDamping(0.04), modes=3))


@case("Petyt, Table 9.3", "Rayleigh damping: alpha, beta, the ratio of mode 2, and the receptances",
      """0.2541989 0.001010712 0.02544224 3.161475 6.244767 3.115920 2.481577 0.4944006 2.431514
      0.7900543 1.390182 0.6908098""",
      printed="- - 0.02544 3.16 6.25 3.12 2.48 0.494 2.43 0.790 1.39 0.691", note=ROUNDED)  # fmt: skip
def _():
    C = r.RayleighDamping.fit(RESONANCES[[0, 2]], [0.02, 0.03])
    return C.alpha, C.beta, C.zeta(RESONANCES[1]), abs(r.harmonic(*S3, FORCE, RESONANCES, C))


@case("Petyt, Example 9.5", "a free chain at t = 0.3: its rigid mode from rest, then every mode",
      "5.808900 5.706000 5.632500 5.690939 5.716838 5.745042")  # fmt: skip
def _():
    K, M = chain([0, 1000, 1000, 0], [2, 1, 2])
    steady, t = r.harmonic(K, M, FORCE, 10, modes=3)[0].real, np.linspace(0, 0.3, 30001)
    run = r.transient(K, M, (FORCE, np.sin(10 * t)), t[1], method="exact")
    return steady * np.sin(3) + 1e3 * 0.3 / (5 * 10), run.u[-1]


for way, source in (("inverses", "9.6"), ("doubled", "9.8")):

    @case(f"Petyt, Example {source}", f'two masses with loss factor 0.04, by the route "{way}"',
          "0.2491032 -12.51495 -0.2491032 -12.48505",
          printed="0.2491 -12.515 -0.2491 -12.485")  # fmt: skip
    def _(way=way):
        return parts(r.solve_complex(PAIR * (1 + 0.04j) - 1000 * np.eye(2), [1e3, 0], method=way))


@case("Petyt, Table 9.5", "Crout's method on the doubled system: pivot rows, and the diagonal",
      "1 3 4 2 1.000000 0.04000000 -2.009600 -0.07990446", printed="1 3 4 2 - - - -")  # fmt: skip
def _():
    A, B = PAIR / 1000 - np.eye(2), 0.04 * PAIR / 1000
    factors = r.crout(np.block([[A, -B], [B, A]]))
    return factors.rows + 1, factors.L.diagonal()


@case("Petyt, Example 9.9", "three masses, loss factor 0.04, solved directly",
      "0.3106860 -3.148609 -0.1245516 -6.242527 -0.1861344 -3.108864",
      printed="0.3124 -3.149 -0.1211 -6.243 -0.1844 -3.109",
      note="The print follows from a last pivot whose real part is -0.0031069. We find -0.0031949.",
      cause="traced")  # fmt: skip
def _():
    return parts(r.harmonic(*S3, FORCE, 1000**0.5, r.StructuralDamping(0.04)))


@case("Petyt, Examples 9.10 and 9.11", "a square wave: b1, b3, and the imaginary part of c1",
      "1.273240 0.4244132 -0.6366198", printed="1.273 0.4244 -0.3183",
      note="The complex coefficient is printed as -iP/(r pi). The line before it gives "
      "twice that.", cause="misprint")  # fmt: skip
def _():
    series = r.fourier(lambda t: np.where(t < 1, 1, -1), 2, 3)
    return series.b[[1, 3]], series.c[1].imag


@case("Petyt, Problem 9.1", "resonances, and the zero of a transfer receptance, in Hz",
      "5.032921 10.06584 13.31586 8.717275", printed="5.03 10.07 13.32 8.72")  # fmt: skip
def _():
    K, M = chain([3000, 2000, 2000, 1000], [1, 1, 1])
    return fl.eigen.modes(K, M).hz, r.antiresonances(K, M, FORCE, 1) / (2 * np.pi)


@case("Petyt, Problem 9.2", "Example 9.2 at its third resonance, by Crout's method",
      "-0.3077155 -0.6375574 -0.1248502 1.198488 0.1828653 -0.5695806",
      printed="-0.4290 -0.6630 0.1249 1.198 0.0615 -0.5950",
      note="The printed u1 and u3 follow from the other sign on the real part of u2.",
      cause="traced")  # fmt: skip
def _():
    K, M = S3
    return parts(r.solve_complex(K * (1 + 0.04j * 3**0.5) - 3000 * M, FORCE))


def lossy_rod(n):
    rod = fl.elements.Rod(fl.Material(E=207e9, rho=7850), fl.Section(A=4e-4))
    model = member(rod, n, ("fixed", "free"))
    tip, omega = model.probe("u", x=1), model.modes(1).omega
    u = model.harmonic(model.load("u", 1e3, x=1), omega, r.StructuralDamping(0.04), keep=tip)
    return 1e5 * abs(u), np.angle(u)


@case("Petyt, Problem 9.3", "a rod of two elements at resonance: amplitude (1e-5 m) and phase",
      "25.78063 -1.563338", printed="25.78 -1.5633")  # fmt: skip
def _():
    return lossy_rod(2)


@case("Petyt, Problem 9.3", "the continuous rod, by 400 elements", "24.485 -1.5608",
      printed="24.52 -1.5608", note="The closed form with E (1 + i eta) gives 24.48541.")  # fmt: skip
def _():
    return lossy_rod(400)


@case("Petyt, Problem 9.4", "a half-wave rectified sine: its coefficients times pi",
      "1.000000 1.570796 -0.6666667 -0.1333333 -0.0571429",
      printed="1 1.5708 -0.6667 -0.1333 -0.0571")  # fmt: skip
def _():
    s = r.fourier(lambda t: np.maximum(np.sin(t), 0), 2 * np.pi, 6)
    return np.pi * np.array([s.a[0] / 2, s.b[1], *s.a[2::2]])


@case("Petyt, Table 9.7", "four pulses of 0.6 s (the last decays in 0.5 s), omega = 7, t = 0.4 and 1.1",
      "0.03963719 -0.02224144 0.02851383 -0.02208827 0.02765948 0.003376002 0.02806155 0.004523832",
      note="The shapes of the pulses are inferred from the formulas.")  # fmt: skip
def _():
    pulses = {"rectangle": 0.6, "half-sine": 0.6, "triangle": 0.6, "exponential": 0.5}
    return [r.pulse_response(shape, [0.4, 1.1], t0, 7) / 49 for shape, t0 in pulses.items()]


def step(method, at=(1, 2, 5, 10, 12), zeta=0.0, dt=0.05, **own):
    f, C = np.full(25, 24 * np.pi**2), r.ModalDamping(zeta)
    return r.transient([[16 * np.pi**2]], [[1]], f, dt, C, method, keep=0, **own).u[list(at)]


def free(method, dt, at, **own):
    return r.transient([[1]], [[1]], np.zeros(11), dt, None, method, u0=[1], keep=0, **own).u[at]


STEPS = [
    ("8", "Duhamel's integral", "duhamel", {}, "0.2769873 1.002149 2.900648 0 1.002149",
     "0.2786 0.5011 2.901 0 0.5011", "The table's other rows are 3 % below its analytical column, "
     "which makes 0.5011 half of what it should be. The printed 0.2786 is not explained."),
    ("12", "central differences", "central", {}, "0.2960881 1.067462 2.997804 0.008777336 1.225144",
     "0.2961 1.067 2.998 0.088 1.225", "The table's later rows follow from 0.0088."),
    ("14", "Houbolt", "houbolt", {}, "0.2960881 1.067462 3.072742 0.3189418 0.4342884",
     "0.2961 1.067 3.073 0.3187 0.4320", "The last three rows drift away from ours."),
    ("15", "average acceleration", "newmark", {}, "0.2694905 0.9811285 2.992856 0.02850684 0.7179106",
     "0.2695 0.9810 2.993 0.0288 0.7179", ROUNDED),
    ("16", "three-level Newmark, beta = 1/3", "three-level", {"beta": 1 / 3},
     "0.2616556 0.9553376 2.984560 0.06144393 0.5817312", "0.2617 0.9553 2.985 0.0614 0.5817", ""),
    ("17", "Wilson, theta = 1.4", "wilson", {}, "0.2719292 0.9706708 2.947625 0.1736103 0.5827012",
     "0.2719 0.9707 2.948 0.1736 0.5827", ""),
]  # fmt: skip
for table, name, method, own, expected, printed, note in STEPS:
    what = f"a sudden load at t = 0.05, 0.1, 0.25, 0.5, 0.6: {name}"
    cause = "misprint" if table in ("8", "12") else ""
    case(f"Petyt, Table 9.{table}", what, expected, printed=printed, note=note, cause=cause)(
        lambda method=method, own=own: step(method, **own)
    )


@case("Petyt, Section 9.5.1", "the sudden load with 10 % damping, at t = 0.1, 0.25, 0.6: exact, Duhamel, "
      "central, Houbolt, Newmark 1/4 and 1/3, Wilson",
      """0.9571102 2.593734 1.190130 0.9170108 2.507745 1.146289 1.004356 2.598035 1.290145
      1.004356 2.751177 0.7718769 0.9054314 2.607511 1.024929 0.8754305 2.603966 0.9495539
      0.9104438 2.611823 0.9164147""")  # fmt: skip
def _():
    return [step(m, (2, 5, 12), 0.1, **own) for m, own in (("exact", {}), *(s[2:4] for s in STEPS))]


@case("Petyt, Section 9.5.2", "three masses, one dashpot and a moving start, in mm at t = 0.2: exact, "
      "central, Houbolt, Newmark 1/4 and 1/3, Wilson",
      """-1.000391 7.674316 -0.02685488 -0.8975826 7.203367 0.8633349 -0.4876418 8.113663 -4.081659
      -1.257794 8.638874 -1.708041 -1.319194 8.951513 -2.448661 -1.170201 8.919413 -2.918602""")  # fmt: skip
def _():
    given = *S3, ([0, 10, 0], np.ones(21)), 0.01, np.diag([20, 0, 0])
    for method, own in (("exact", {}), *(s[2:4] for s in STEPS[1:])):
        yield 1e3 * r.transient(*given, method, u0=[0.01, 0, 0], v0=[0.5, 0, 0], **own).u[-1]


@case("Petyt, Problem 9.5", "Duhamel's integral at half the step: the error of the peak, in %",
      "-0.8238231", printed="-0.82")  # fmt: skip
def _():
    return 100 * (step("duhamel", [10], dt=0.025) / 3 - 1)


@case("Petyt, Table 9.9", "free vibration by central differences, with steps of 0.5 and 1",
      "0.8750000 0.5312500 -0.9940186 0.3346334 0.5000 -0.5000 -1.0000 -0.5000 0.5000",
      printed="0.8750 0.5313 -0.9940 0.3346 0.5 -0.5 -1.0 -0.5 0.5")  # fmt: skip
def _():
    return free("central", 0.5, [1, 2, 6, 10]), free("central", 1, [1, 2, 3, 4, 5])


def unstable(*given, **own):
    with warnings.catch_warnings(action="ignore", category=r.UnstableStepWarning):
        return free(*given, **own)


@case("Petyt, Table 9.10", "central differences beyond their limit", "-3.5000 23.500 -161.00 1103.50",
      printed="-3.5 23.5 -161.0 1103.5")  # fmt: skip
def _():
    return unstable("central", 3, [1, 2, 3, 4])


@case("Petyt, Table 9.11", "the frequency of central differences over the true one",
      "1.002623 1.010721 1.025058 1.047198 1.080210 1.130749 1.217641",
      printed="1.0026 1.0106 1.0251 1.0472 1.0802 1.1307 1.2177", note=ROUNDED)  # fmt: skip
def _():
    return 1 / (1 + r.accuracy("central", 0.25 * np.arange(1, 8)).period_error)


@case("Petyt, Example 9.15", "Houbolt's roots at omega dt = 0.5, and the spectral radius",
      "0.4587888 0.8817167 0.4373899 0.9842430", printed="0.4587887 0.8817167 0.4373897 0.9842428",
      note=ROUNDED)  # fmt: skip
def _():
    found = r.accuracy("houbolt", 0.5)
    real, _, root = np.sort_complex(found.roots)
    return real.real, root.real, root.imag, found.spectral_radius


@case("Petyt, Table 9.13", "free vibration by Houbolt's method, at t = 1.5, 3, 4, 5",
      "0.06944444 -0.9868922 -0.7841162 0.006183793", printed="0.0694 -0.9869 -0.7841 0.0062")  # fmt: skip
def _():
    return free("houbolt", 0.5, [3, 6, 8, 10])


@case("Petyt, Problem 9.6", "central differences at 50 % damping: spectral radius at 1.9, 1.99, 2.01",
      "0.7933199 0.9799487 1.019951",
      note="The printed limit, 2 sqrt(1 - zeta^2), is where the roots become real. The method is "
      "stable up to omega dt = 2 at any damping.")  # fmt: skip
def _():
    return r.accuracy("central", [1.9, 1.99, 2.01], zeta=0.5).spectral_radius


@case("Petyt, Problem 9.8", "linear acceleration with steps of 1 and 6, and its limit",
      "0.5714286 -0.3469388 -0.9679300 -1.571429 3.938776 -10.80758 3.464102")  # fmt: skip
def _():
    runs = [unstable("newmark", dt, [1, 2, 3], beta=1 / 6) for dt in (1, 6)]
    return *runs, r.critical_step([[1]], [[1]], "newmark", beta=1 / 6)


@case("Petyt, Section 9.5.1.4", "Wilson's method: spectral radius at huge steps, and its overshoot",
      "0.77844 -14.34653")  # fmt: skip
def _():
    return r.accuracy("wilson", 1e4).spectral_radius, free("wilson", 10, [1])


def bar(element, n, mass):
    model = fl.Model(fl.mesh.line(1, n), element, mass=mass)
    model.fix(x=0)
    return model


@case("Petyt, Table 9.18", "a rod with lumped mass, by one and two elements", "1.414214 1.530734 3.695518",
      printed="1.414 1.531 3.695", note=ROUNDED)  # fmt: skip
def _():
    return [bar(ROD, n, "lumped").modes().omega for n in (1, 2)]


@case("Petyt, Table 9.19", "a cantilever of one element: consistent, lumped and diagonal mass",
      "3.532732 34.80689 2.449490 2.380548 18.17507", printed="3.533 34.81 2.449 2.381 18.18")  # fmt: skip
def _():
    return [bar(BEAM, 1, mass).modes().omega for mass in ("consistent", "lumped", "diagonal")]


@case("Petyt, Section 9.5.3", "the critical step for 4, 8 and 16 elements: rod, lumped rod, cantilever",
      """0.1526637 0.07321137 0.03621479 0.2548978 0.1256048 0.06257537
      0.002098523 0.0005219115 0.0001304743""")  # fmt: skip
def _():
    kinds = (ROD, "consistent"), (ROD, "lumped"), (BEAM, "consistent")
    models = [bar(element, n, mass) for element, mass in kinds for n in (4, 8, 16)]
    return [r.critical_step(model.K, model.M) for model in models]
