"""Finding problems, writing one's own, and the documents that describe both."""

import re
import shlex
from pathlib import Path

import pytest
from classwork import OWN, femlite

import femlite as fl

ROOT = Path(__file__).parents[2]
GUIDE = (ROOT / "docs/instructors.md").read_text("utf-8")


def listed(capsys, *arguments):
    femlite("problems", *arguments)
    return [line.split()[0] for line in capsys.readouterr().out.splitlines()[1:]]


def test_listing_and_searching(tmp_path, capsys):
    bank = fl.problems.catalogue()
    assert listed(capsys) == [entry.id for entry in bank]
    assert listed(capsys, "--chapter", 3, "--kind", "value", "--difficulty", "easy") == [
        e.id for e in bank if (e.chapter, e.kind, e.difficulty) == (3, "value", "easy")
    ]
    assert listed(capsys, "--lesson", "03a", "Wind", "nacelle") == ["ritz-mast"]
    assert listed(capsys, "--lesson", "3A") == [e.id for e in bank if e.lesson == "03a"]
    assert femlite("problems", "--chapter", 99) == 1
    (tmp_path / "own.py").write_text(OWN)
    femlite("problems", "--lesson", "01b", "own-spring", "--show", "--from", tmp_path / "own.py")
    assert "Find $f$" in capsys.readouterr().out and fl.problems.catalogue() == bank


def test_the_bare_command_lists_the_others(capsys):
    assert femlite() == 2 and "set homework with individual numbers" in capsys.readouterr().out


def test_a_gradebook_is_not_passed_off_as_a_workbook(tmp_path, capsys):
    (roster := tmp_path / "class.csv").write_text("id,name\n1,Ada Example\n")
    femlite("assign", "harmonic-notch", "--roster", roster, "--out", hw := tmp_path / "hw")
    assert femlite("grade", hw, hw / "students", "--out", tmp_path / "grades.xlsx") == 2
    assert "CSV" in capsys.readouterr().err and not list(tmp_path.glob("grades*"))


def test_sound_problems_pass_their_trial(tmp_path, capsys):
    (tmp_path / "own.py").write_text(OWN)
    page = tmp_path / "preview.html"
    assert femlite("try", "--from", tmp_path / "own.py", "--seeds", 20, "--out", page) == 0
    assert capsys.readouterr().out.count(": sound;") == 5
    assert page.read_text("utf-8").count("Worked solution") == 15


@pytest.mark.parametrize(
    ("old", "new", "status", "message"),
    [
        ('"m", 2, 40', '"m", 0, 1', 1, r"fails for \{'k': .*'m': 0.0\}. own.py, line 12: ZeroDiv"),
        ("np.sqrt(m / k)", "np.sqrt(k / m)", 1, 'upside down." is marked right'),
        ("Find $f$", r"Find $\\nonsense$", 1, "cannot be typeset"),
        ('solution=r"PRIVATE $f = ', r'solution="$\frac12$" r"$', 1, "control character"),
        ('draw.number("m", 2, 40)', "__import__('time').time_ns() % 9973 + 2", 1, "run to run"),
        ("pen.spring", "pen.sprung", 1, "sketch of own-spring fails"),
        ("return Value(", "Value(", 1, "must return a Value"),
        ("import numpy as np", "import numpy as", 2, "SyntaxError.*line 2"),
        ("from femlite.problems", "from ..", 2, "Write `from femlite.problems"),
        ('"own-chain"', '"own-spring"', 2, "Two problems are called"),
        ('"own-chain"', '"ritz-mast"', 2, "The bank already has"),
        ("@register", "# ", 2, "holds no problem"),
    ],
)
def test_faults_are_found_and_placed(tmp_path, capsys, old, new, status, message):
    source = OWN.replace(old, new)
    (tmp_path / "own.py").write_text(source if "pen" in old else source.replace("sketch=", "# "))
    assert femlite("try", "own-spring", "--from", tmp_path / "own.py", "--seeds", 8) == status
    assert re.search(message, "".join(capsys.readouterr()))


def test_the_guides_commands_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, language in (("class.csv", "csv"), ("mine.py", "py")):
        Path(name).write_text(re.search(f"```{language}\n(.*?)```", GUIDE, re.S)[1], "utf-8")
    script = "".join(re.findall(r"```sh\n(.*?)```", GUIDE, re.S))
    commands = [shlex.split(line, comments=True) for line in script.splitlines()]
    for program, *arguments in commands:
        if program == "femlite":
            assert femlite(*(a.replace("submissions.zip", "hw1/students") for a in arguments)) == 0
    assert Path("grades.csv").exists() and Path("course/source/hw3/hw3.ipynb").exists()


def test_the_course_plans_set_problems_that_can_be_graded():
    kinds = {entry.id: entry.kind for entry in fl.problems.catalogue()}
    ids = re.findall(
        r"`([a-z0-9]+(?:-[a-z0-9]+)+)`", (ROOT / "docs/course-plans.md").read_text("utf-8")
    )
    assert ids and [id for id in ids if kinds.get(id, "code") == "code"] == []
