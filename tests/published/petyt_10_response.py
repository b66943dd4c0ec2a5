"""Petyt, chapter 10: random response, truncation, support motion and spectra."""

import numpy as np
from chains import chain

import femlite as fl
from femlite import response as r

from . import case

S3, BETA = chain([3000, 1000, 1000, 3000], [2, 1, 2]), r.RayleighDamping(beta=0.04 / 1000**0.5)
P3, PULSE = chain([3000, 4000, 8000, 6000], [1, 4, 2]), np.array([1000 * 6**0.5, 0, 0])
SCALED = (
    "The system is reconstructed from the printed modes. The third of those is sqrt(2) too large "
    "to be mass-normalised, and the print carries that through."
)


def white(top):
    return r.PSD([0, top], 1.0, sides=2, per="rad/s")


@case("Petyt, Equation 10.16", "a Gaussian signal within 1, 2 and 3 standard deviations",
      "0.6826895 0.9544997 0.9973002", printed="0.683 0.954 0.997")  # fmt: skip
def _():
    return 1 - 2 * r.NarrowBand(1, 1).fraction_above([1, 2, 3])


@case("Petyt, Equation 10.93", "variance under white noise for m = 2, c = 3, k = 800", "0.001309")
def _():
    return [r.random([[800]], [[2]], [1], white(4000), [[3]], keep=0).variance]


@case(
    "Petyt, Equation 10.94", "the share of the variance below twice the natural frequency", "0.993"
)
def _():
    return [r.random([[1]], [[1]], [1], white(2), [[0.2]], keep=0).variance / (np.pi / 0.2)]


@case("Petyt, Section 10.1.4", "Example 9.2 under white noise: variances (1e-4 m^2), with and without "
      "the modal cross terms", "0.8590008 1.714915 0.7844364 0.8192586 1.724755 0.8192586")  # fmt: skip
def _():
    omega = np.r_[np.linspace(0, 100, 20001), np.geomspace(100.01, 3e4, 20000)]
    force = r.PSD(omega, 1.0, sides=2, per="rad/s")
    for cross in (True, False):
        yield r.random(
            *S3, [100, 0, 0], force, BETA, modes=3, cross_terms=cross, refine=False
        ).variance


@case("Petyt, Equations 10.117 and 10.136", "two forces in the ratio 1 : 2, at 32 rad/s: the density "
      "of u1 (1e-6), with and without cross terms", "175.7381 176.5032")  # fmt: skip
def _():
    forces = r.PSD([32, 33], [[[1, 2], [2, 4]]] * 2, sides=2, per="rad/s")
    for cross in (True, False):
        yield r.random(*S3, 1e3 * np.eye(3)[:2], forces, BETA, modes=3, cross_terms=cross).values[
            0, 0
        ]


@case("Petyt, Section 10.1.5", "10 Hz and rms 20: life for N = 1e12 / S^3, crossings of 80, and the "
      "time to a risk of 1 %", "3324519 0.003354626 2.995963")  # fmt: skip
def _():
    stress, curve = r.NarrowBand(20, 10), r.SNCurve(amplitude=1, cycles=1e12, exponent=3)
    return stress.fatigue_life(curve), stress.crossing_rate(80), stress.safe_duration(80, 0.01)


def modal_forces():
    modes = fl.eigen.modes(*P3)
    return modes.omega, modes.shapes.T @ PULSE


@case("Petyt, Equations 10.152-10.154", "three masses: omega^2 and the modal forces",
      "1000.000 7000.000 9000.000 707.1068 2000.000 1224.745", printed="1000 7000 9000 707.1 2000 1732",
      note=SCALED, cause="traced")  # fmt: skip
def _():
    return modal_forces()[0] ** 2, modal_forces()[1]


@case("Petyt, Equations 10.161-10.165", "modal amplitudes after half-sine pulses of 0.12 s and 0.07 s",
      "1.193822 -0.06000805 -0.06750486 0.8856483 0.4206052 0.1632342",
      printed="1.1938 -0.060007 -0.095467 0.88565 0.42060 0.23085",
      note=SCALED, cause="traced")  # fmt: skip
def _():
    for t0 in (0.12, 0.07):
        for w, Q in zip(*modal_forces()):
            yield Q / w**2 * r.pulse_response("half-sine", t0 / 2 + 8.5 * np.pi / w, t0, w)


@case("Petyt, Equation 10.167", "half-sine pulses: the size of the transform at three frequencies",
      "0.05338934 0.002510317 0.005228904 0.0396074 0.01759518 0.01264406",
      printed="0.05 0.003 0.005 0.04 0.02 0.01")  # fmt: skip
def _():
    w, shape = modal_forces()[0], np.sin(np.linspace(0, np.pi, 20001))
    return [r.shock_spectrum(shape, t0 / 20000, 2 * np.pi / w).residual / w for t0 in (0.12, 0.07)]


@case("Petyt, Equations 10.182-10.184", "the forced term of u3: all modes, one, and one with mode "
      "acceleration", "0.5931622 0.6488148 0.6002138",
      printed="0.66681 0.64881 0.66825", note=SCALED, cause="traced")  # fmt: skip
def _():
    for k, correct in ((3, False), (1, False), (1, True)):
        yield r.harmonic(*P3, PULSE, np.pi / 0.12, modes=k, static_correction=correct, keep=2).real


@case("Petyt, Section 10.2.1", "u3 at t = 0.06, 0.12 and 0.2", "0.05717354 0.3218730 -0.3712948")
def _():
    signal = r.pulse("half-sine", 2e-6 * np.arange(100_001), 0.12)
    return r.transient(*P3, (PULSE, signal), 2e-6, method="exact", keep=2).u[[30000, 60000, -1]]


@case("Petyt, Section 10.3", "two masses on a base that moves by 1 at omega^2 = 400: total, relative, "
      "and total from one mode", "1.785714 1.428571 0.7857143 0.4285714 1.800000 1.400000")  # fmt: skip
def _():
    model = fl.Model()
    top, middle, base = (model.add_node(x) for x in (2, 1, 0))
    model.add_spring(2000, "u", nodes=top, to=middle)
    model.add_spring(3000, "u", nodes=middle, to=base)
    model.add_mass(1, nodes=[top, middle])
    model.fix(nodes=base)
    f = -400 * model.ground("u", nodes=base)
    for total, modes in ((True, None), (False, None), (True, 1)):
        yield model.harmonic(f, 20, total=total, modes=modes).real


@case("Petyt, Equation 10.213", "the two masses on a moving base, with the total motion expanded in one "
      "mode", "2.000000 1.000000")  # fmt: skip
def _():
    return r.harmonic([[2000, -2000], [-2000, 5000]], np.eye(2), [0, 3000], 20, modes=1).real


@case("Petyt, Section 10.4.1", "a half-sine lasting 0.25, 0.5, 1 and 1.5 periods: primary, then residual",
      "0.6666667 1.570796 1.732051 1.500000 0.9428090 1.570796 1.333333 0.000000")  # fmt: skip
def _():
    found = r.shock_spectrum(np.sin(np.linspace(0, np.pi, 30001)), 1 / 30000, [4, 2, 1, 2 / 3])
    return found.primary, found.residual


@case("Petyt, Equations 10.255 and 10.259", "correlation of two modes: CQC for 10 and 12 rad/s; CQC and "
      "double sum for the first two modes of Table 10.2, and of Table 10.1",
      "0.1198306 0.8617127 0.9491415 0.007046979 0.01945114")  # fmt: skip
def _():
    yield r.modal_correlation([10, 12], [0.02, 0.05])[0, 1]
    for hz in ([0.857, 0.892], [0.898, 2.59]):
        for duration in (None, 10):
            yield r.modal_correlation(2 * np.pi * np.array(hz), duration=duration)[0, 1]


@case("Petyt, Section 10.5.2", "a ring of six masses with a force on one, as a sum of waves",
      "0.6878307 0.3597884 0.2116402 0.1693122 0.2116402 0.3597884")  # fmt: skip
def _():
    ring = fl.reduction.cyclic([[2, -1], [-1, 1]], [[1, 0], [0, 0]], [0], [1], 6)
    waves, f = map(ring.harmonic, ring.diameters), np.eye(12)[0]
    return sum(w.expand(r.harmonic(w.K, w.M, w.project(f), 0.5**0.5)) for w in waves).real[0, ::2]
