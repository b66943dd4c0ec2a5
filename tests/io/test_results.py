"""Results written for ParaView and for spreadsheets, read back by other means."""

import csv
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest

import femlite as fl

STEEL = fl.Material(E=210e9, nu=0.3, rho=7850)


@pytest.fixture
def beam():
    model = fl.Model(fl.mesh.line(1.0, 4), fl.elements.Beam(STEEL, fl.Section.circle(0.01)))
    model.fix(x=0)
    return model


def test_modes_become_vectors_at_the_nodes(tmp_path, beam, capfd):
    modes = beam.modes(2)
    path = fl.io.write_vtu(tmp_path / "bâti.vtu", beam, modes)
    assert capfd.readouterr() == ("", "")
    data, name = meshio.read(path).point_data, f"mode 2 ({modes.hz[1]:.6g} Hz)"
    assert len(data) == 4 and not data[name][:, [0, 2]].any()
    assert data[name][:, 1] == pytest.approx(beam.value(modes, "v")[:, 1])
    assert data[f"{name} rotation"][:, 2] == pytest.approx(beam.value(modes, "rz")[:, 1])


def test_a_complex_response_with_an_awkward_name(tmp_path, beam):
    u, name = beam.static(beam.load("v", 1.0, x=1)), 'at "5 Hz" <é> &'
    data = meshio.read(fl.io.write_vtu(tmp_path / "a.vtu", beam, {name: (1 + 2j) * u})).point_data
    tip = 1 / (3 * 210e9 * np.pi * 0.01**4 / 64)
    assert [data[f"{name} {part}"][-1, 1] for part in ("real", "imaginary")] == pytest.approx(
        [tip, 2 * tip]
    )


@pytest.mark.parametrize("cell", ["tet4", "tet10", "wedge6", "wedge15", "hex8", "hex20"])
def test_solids_come_back_whole(tmp_path, cell):
    box = fl.mesh.box(1, 2, 3, 2, 1, 1, cell)
    mesh = fl.io.read_mesh(
        fl.io.write_vtu(tmp_path / "a.vtu", fl.Model(box, fl.elements.Solid(STEEL)))
    )
    assert np.array_equal(mesh.nodes, box.nodes) and list(mesh.groups) == ["part 0"]
    assert np.array_equal(mesh.cells[cell], box.cells[cell])


def test_a_ring_moves_in_the_plane_of_its_section(tmp_path):
    ring = fl.mesh.rectangle(1, 1, 1, 1).mapped(lambda p: p + [1, 0])
    model = fl.Model(ring, fl.elements.Axisymmetric(STEEL))
    axial = np.array([name == "w" for _, name in model.labels], float)
    data = meshio.read(fl.io.write_vtu(tmp_path / "a.vtu", model, axial)).point_data
    assert data["displacement"].tolist() == [[0, 1, 0]] * 4


def test_a_history_is_a_file_for_each_step(tmp_path, beam):
    t = np.array([0, 0.5, 1.25])
    path = fl.io.write_pvd(tmp_path / "run.pvd", beam, t, np.outer(t, np.ones(8)))
    steps = ElementTree.parse(path).findall(".//DataSet")
    tips = [meshio.read(tmp_path / s.get("file")).point_data["displacement"][-1, 1] for s in steps]
    assert tips == [float(step.get("timestep")) for step in steps] == t.tolist()
    with pytest.raises(fl.InputError, match="one row for each time"):
        fl.io.write_pvd(tmp_path / "other.pvd", beam, t, np.ones((8, 3)))


@pytest.mark.parametrize("ending", ["vtu", "pvd", "csv"])
def test_nothing_is_overwritten_unless_asked(tmp_path, beam, ending):
    path = tmp_path / f"mine.{ending}"
    path.write_text("my work")
    given = {"vtu": [beam], "pvd": [beam, [0], np.ones((1, 8))], "csv": [{"a": [1]}]}[ending]
    write = getattr(fl.io, f"write_{ending}")
    with pytest.raises(fl.InputError, match="exists already"):
        write(path, *given)
    assert path.read_text() == "my work" and list(tmp_path.iterdir()) == [path]
    assert write(path, *given, overwrite=True).read_bytes() != b"my work"


def test_a_stale_result_and_a_missing_folder_are_explained(tmp_path, beam):
    with pytest.raises(fl.InputError, match="8 free DOFs"):
        fl.io.write_vtu(tmp_path / "a.vtu", beam, np.ones(10))
    with pytest.raises(fl.InputError, match="cannot be written"):
        fl.io.write_vtu(tmp_path / "absent" / "a.vtu", beam)


def rows(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_a_table_keeps_all_its_digits(tmp_path, beam):
    modes = beam.modes(3)
    head, *body = rows(fl.io.write_csv(tmp_path / "modes.csv", modes))
    assert head == ["mode", "Hz", "rad/s"] and [float(row[1]) for row in body] == modes.hz.tolist()


def test_text_in_a_table_stays_text(tmp_path):
    table = {"=name": ["=1+1", 'côté, "A"', "-1.5", "@x"], "value": [-1, None, 2.5, 0]}
    assert rows(fl.io.write_csv(tmp_path / "a.csv", table)) == [
        ["'=name", "value"], ["'=1+1", "-1"], ['côté, "A"', ""], ["-1.5", "2.5"], ["'@x", "0"]
    ]  # fmt: skip


def test_the_modes_of_a_band_keep_their_numbers(tmp_path):
    rod = fl.elements.Rod(fl.Material(E=1, rho=1), fl.Section(A=1))
    model = fl.Model(fl.mesh.line(1.0, 20), rod)
    model.fix(x=0)  # 0.25, 0.75, 1.25 and 1.75 Hz
    text = fl.io.write_vtu(tmp_path / "band.vtu", model, model.modes(band_hz=(1, 2))).read_text()
    assert "mode 3 (1.2" in text and "mode 4 (1.7" in text and "mode 1" not in text
