import json
import shutil
from pathlib import Path

import pytest

import femlite as fl
from femlite import course
from femlite.cli import lab, main


def write(path, *sources, outputs=()):
    path.parent.mkdir(parents=True, exist_ok=True)
    cells = [{"cell_type": "code", "source": [s], "outputs": list(outputs)} for s in sources]
    path.write_text(json.dumps({"cells": cells}))


def names(folder):
    return sorted(path.name for path in folder.glob("*.ipynb"))


@pytest.fixture
def folders(tmp_path, monkeypatch):
    shipped, own = tmp_path / "shipped", tmp_path / "my course é"
    for name in ("03a-ritz", "03b-rods", "problems/03", ".ipynb_checkpoints/03a-ritz"):
        write(shipped / f"{name}.ipynb", "first")
    monkeypatch.setattr(course, "source", lambda: shipped)
    assert course.update(own) == [f"Copied 3 files to {own}."]
    return shipped, own


def test_running_a_lesson_is_no_edit_but_changing_it_is(folders):
    shipped, own = folders
    write(own / "03a-ritz.ipynb", "first", "", outputs=["ran"])
    write(own / "03b-rods.ipynb", "my work")
    assert course.update(own) == [] and "ran" in (own / "03a-ritz.ipynb").read_text()
    for name in ("03a-ritz", "03b-rods", "04a-new"):
        write(shipped / f"{name}.ipynb", "second")
    assert len(course.update(own)) == 3 and course.update(own) == []
    assert "second" in (own / "03a-ritz.ipynb").read_text()
    assert "my work" in (own / "03b-rods.ipynb").read_text()
    write(own / "03b-rods-new.ipynb", "more work")
    write(shipped / "03b-rods.ipynb", "third")
    course.update(own)
    assert "more work" in (own / "03b-rods-new.ipynb").read_text()
    assert "third" in (own / "03b-rods-new-2.ipynb").read_text()


def test_a_lost_record_or_a_damaged_lesson_costs_no_work(folders):
    _, own = folders
    (own / ".femlite" / "course.json").write_text("{")
    (own / "03a-ritz.ipynb").write_text('{"cells": [')
    course.update(own)
    assert (own / "03a-ritz.ipynb").read_text() == '{"cells": ['
    assert names(own) == ["03a-ritz-new.ipynb", "03a-ritz.ipynb", "03b-rods.ipynb"]


def test_fresh_copies_go_beside(folders, capsys):
    _, own = folders
    for lesson in ("03a", "3A", "problems/3"):
        assert main(["lab", str(own), "--fresh", lesson, "--copy-only"]) == 0
    assert names(own)[:2] == ["03a-ritz-fresh-2.ipynb", "03a-ritz-fresh.ipynb"]
    assert (own / "problems" / "03-fresh.ipynb").exists()
    assert main(["lab", str(own), "--fresh", "99", "--copy-only"]) == 2
    assert "Choose from 03a, 03b, problems/03" in capsys.readouterr().err


def test_folders_that_cannot_be_used(folders):
    shipped, own = folders
    (own / ".femlite" / "course.json").write_text('{"version": 99, "files": {}}')
    for folder, message in (
        (shipped, "own copy"),
        (own / "03a-ritz.ipynb", "is a file"),
        (own, "newer"),
    ):
        with pytest.raises(fl.InputError, match=message):
            course.update(folder)


def test_other_options_go_to_jupyter():
    words = ["lab", "--port", "9000", "--no-browser", "mine", "--fresh", "03a", "--ip=::1"]
    ours, theirs = lab.split(words)
    assert ours == ["lab", "mine", "--fresh", "03a"]
    command = lab.command(Path("c"), Path("c/a b.ipynb"), theirs)
    assert command[-4:] == theirs and "--ip=127.0.0.1" not in command
    assert "--LabApp.default_url=/lab/tree/a%20b.ipynb" in command


def test_a_version_1_folder_opens(tmp_path, monkeypatch):
    own = shutil.copytree(Path(__file__).parent / "stored" / "course-1", tmp_path / "own")
    write(tmp_path / "shipped" / "lesson.ipynb", "corrected")
    monkeypatch.setattr(course, "source", lambda: tmp_path / "shipped")
    (own / "lesson.json").rename(own / "lesson.ipynb")
    assert course.update(own) == ["Updated lesson.ipynb."]
    monkeypatch.chdir(own)
    table = fl.progress()
    row = table.columns["chapter"].index(3)
    assert (table.columns["solved"][row], table.columns["tried"][row]) == (1, 1)


def test_progress_is_kept_in_the_course_folder(folders, monkeypatch):
    _, own = folders
    monkeypatch.chdir(own / "problems")
    (own / ".femlite" / "progress.jsonl").write_text('{"version": 1, "prob')
    p = fl.problem("ritz-tip-mass")
    p.check(...)
    assert sum(fl.progress().columns["tried"]) == 0
    p.check(1e-3)
    assert sum(fl.progress().columns["tried"]) == 1
    p.check(p._question.answer)
    assert "solved 1 of" in fl.progress().title and "damaged" in fl.progress().title
