"""What nbval does not see: the other settings of each widget, and how the notebooks fit together."""

import re
from collections import Counter

import matplotlib.pyplot as plt
import pytest
from lessons import COURSE, LESSONS, cells, run

import femlite as fl

SETS = sorted(COURSE.glob("problems/*.ipynb"))


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


def extremes(control):
    if hasattr(control, "options"):
        return [value for _, value in control.options]
    if hasattr(control, "base"):
        return [control.base**control.min, control.base**control.max]
    return [control.min, control.max] if hasattr(control, "min") else [False, True]


def settings(controls):
    """Each control at each extreme in turn; then all of them low, all high, and alternating."""
    for name, control in controls.items():
        yield from ({name: value} for value in extremes(control) if value != control.value)
    for pattern in ((0, 0), (-1, -1), (0, -1), (-1, 0)) if len(controls) > 1 else ():
        yield {name: extremes(c)[pattern[i % 2]] for i, (name, c) in enumerate(controls.items())}


@each(LESSONS)
@pytest.mark.filterwarnings("error::UserWarning", "ignore:.*non-interactive:UserWarning")
def test_every_setting_of_every_widget_gives_a_picture(path, monkeypatch):
    monkeypatch.chdir(COURSE)
    explorers = [explorer for _, explorer in run(path)]
    assert explorers
    for explorer in explorers:  # after the last cell, since a reader may go back to any of them
        start = {name: control.value for name, control in explorer.controls.items()}
        caption, first = explorer.caption, explorer._image.value
        pictures = {first}
        for control in explorer.controls.values():
            control.unobserve(explorer._changed, "value")
        for setting in [*settings(explorer.controls), {}]:
            for name, value in (start | setting).items():
                explorer.controls[name].value = value
            moved = [hasattr(explorer.controls[name], "min") for name in setting]
            explorer._redraw(sliding=bool(moved) and all(moved))
            pictures.add(explorer._image.value)
            assert not re.search(r"\b(nan|inf)\b", explorer.caption), setting
        assert len(pictures) > 1, "the controls change nothing"
        assert explorer.caption == caption, "a later cell has changed a name that the widget uses"
        assert explorer._image.value == first, "an earlier drawing has left something behind"
    assert not plt.get_fignums()


@each(LESSONS + SETS)
def test_stored_form(path):
    text = path.read_text(encoding="utf-8")
    assert "widget-view+json" not in text and "srcdoc" not in text, "run tools/refresh.py"
    assert '"execution_count": null' not in text and len(text) < 900_000


@each(LESSONS + SETS)
def test_links_lead_somewhere(path):
    for target in re.findall(r"\]\(([^)#:]+\.(?:ipynb|md))", "\n".join(cells(path, "markdown"))):
        assert (path.parent / target).exists(), target


def test_the_start_page_lists_every_lesson():
    text = "\n".join(cells(LESSONS[0], "markdown"))
    assert [path.name for path in LESSONS[1:] if path.name not in text] == []


@each(SETS)
def test_a_problem_set_holds_its_whole_chapter(path):
    entries = [
        e
        for e in fl.problems.catalogue()
        if e.chapter == int(path.stem) and e.difficulty != "quick"
    ]
    assert re.findall(r'fl\.problem\("(.+?)"', "\n".join(cells(path, "code"))) == [
        e.id for e in entries
    ]
    counts = Counter(entry.lesson for entry in entries)
    assert set(counts) == {p.name.split("-")[0] for p in LESSONS if p.name.startswith(path.stem)}
    assert len(entries) >= 10 and min(counts.values()) >= 5
