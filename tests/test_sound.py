import wave

import numpy as np
import pytest

import femlite as fl


def key(length=0.3):
    bar = fl.elements.Beam(fl.Material(E=70e9, rho=2700), fl.Section.rectangle(0.03, 0.008))
    model = fl.Model(fl.mesh.line(length, 12), bar)
    return model, model.modes(5)


def test_the_file_holds_the_tones_of_the_modes(tmp_path):
    model, modes = key()
    sound = fl.sound.strike(model, modes, "v", x=0.15, duration=2)
    sound.save(tmp_path / "key.wav")
    with wave.open(str(tmp_path / "key.wav")) as file:
        samples = np.frombuffer(file.readframes(10**6), "h")
        assert len(samples) == 2 * file.getframerate()
    spectrum = abs(np.fft.rfft(samples))
    assert spectrum.argmax() / 2 == pytest.approx(modes.hz[2], abs=0.5)
    heights = spectrum[np.rint(2 * modes.hz[2:]).astype(int)]
    assert heights[1] < 0.02 * heights[2]  # the middle is a node of the antisymmetric mode
    with pytest.raises(fl.InputError, match="exists already"):
        sound.save(tmp_path / "key.wav")


def test_a_blow_is_the_response_to_a_half_sine_force():
    model, contact, dt = fl.Model(), 0.003, 1e-6
    bob = model.add_node(0.0)
    model.add_mass(2.0, nodes=bob)
    model.add_spring(8e6, "u", nodes=bob)
    t = np.arange(10_000) * dt
    force = np.where(t < contact, np.pi / (2 * contact) * np.sin(np.pi * t / contact), 0)
    run = fl.response.transient(model.K, model.M, force[:, None], dt)
    sound = fl.sound.strike(model, model.modes(), "u", zeta=0, contact=contact)
    assert np.allclose(sound(t - contact / 2)[3000:], run.v[3000:, 0], atol=1e-5)


def test_the_harmonics_of_a_ring_add_up_to_the_solid():
    steel = fl.Material(E=210e9, nu=0.3, rho=7850)
    section = fl.mesh.rectangle(0.02, 0.03, 1, 1, "quad8").mapped(lambda p: p + [0.1, 0])
    solid = fl.Model(fl.mesh.revolve(section, 48), fl.elements.Solid(steel))
    whole = fl.sound.strike(solid, solid.modes(14), "u", x=0.12, y=0, z=0)
    rings = [fl.Model(section, fl.elements.Axisymmetric(steel, n)) for n in (2, 3)]
    summed = sum(fl.sound.strike(ring, ring.modes(2), "u", r=0.12, z=0) for ring in rings)
    order = np.argsort(summed.hz)
    assert whole.hz[::2] == pytest.approx(summed.hz[order], rel=3e-3)
    pairs = whole.amplitudes.reshape(-1, 2).sum(axis=1)
    assert pairs == pytest.approx(summed.amplitudes[order], rel=0.02)


def test_silence_and_bad_input_are_explained(tmp_path):
    silent = fl.sound.strike(*key(30.0), "v", x=0)
    assert "Nothing to hear" in silent._repr_html_()
    with pytest.raises(fl.InputError, match="Nothing to hear"):
        silent.save(tmp_path / "none.wav")
    for options, message in ({"zeta": 2}, "1 %"), ({"duration": 1e6}, "at most 60"):
        with pytest.raises(fl.InputError, match=message):
            fl.sound.strike(*key(), "v", x=0, **options)


def test_a_browser_can_play_it(page):
    page.set_content(fl.sound.strike(*key(), "v", x=0, duration=1.5)._repr_html_())
    page.wait_for_function("document.querySelector('audio').readyState >= 3")
    assert page.evaluate("document.querySelector('audio').duration") == pytest.approx(1.5)
