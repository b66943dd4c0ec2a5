import gc
import weakref

import matplotlib.pyplot as plt
import numpy as np
import pytest
from members import BEAM, member

import femlite as fl
from femlite.widgets import explore, menu, quiz, slider


def test_a_widget_explains_an_impossible_setting_and_recovers():
    @explore("modes", k=slider("modes", 1, 3))
    def picture(ax, k):
        ax.plot(member(BEAM, 1).modes(k).hz)
        return "<b>fine</b>"

    picture.controls["k"].value = 3
    assert "only 2" in picture.caption
    picture.controls["k"].value = 2
    assert len(picture.figure.axes[0].lines) == 1 and "&lt;b&gt;" in picture._text.value


def test_a_quiz_gives_feedback():
    check = quiz("ritz-tip-mass")
    check._box.children[0].children[0].value = "<i>"
    assert "cannot be read" in check._feedback.value


def test_a_mistake_in_the_drawing_is_shown():
    picture = explore("a ratio", n=slider("n", 0, 2, 1))(lambda ax, n: f"{1 / n}")
    with pytest.raises(ZeroDivisionError):
        picture.controls["n"].value = 0
    assert "out of date" in picture.caption and "ZeroDivisionError" in picture._text.value


MARKS = {
    "scale": lambda ax: ax.set(yscale="log", aspect="equal", title="one\ntwo"),
    "grid": lambda ax: ax.grid(which="both"),
    "ticks": lambda ax: ax.set_xticks([0, 1], ["a", "b"], color="red", rotation=90),
    "spine": lambda ax: ax.spines["left"].set_position("center"),
    "twin": lambda ax: ax.twinx(),
}


@pytest.mark.parametrize("name", MARKS)
def test_a_drawing_leaves_nothing_for_the_next(name):
    @explore("a line", size=(2, 1.5), mark=menu("mark", [False, True]))
    def picture(ax, mark):
        ax.plot([1, 2])
        if mark:
            MARKS[name](ax)

    first = picture._image.value
    picture.controls["mark"].value = True
    assert picture._image.value != first
    picture.controls["mark"].value = False
    assert picture._image.value == first


def test_a_slider_keeps_the_axes_still_until_the_labels_need_room():
    picture = explore("a line", top=slider("top", 1, 90000, 4))(lambda ax, top: ax.plot([0, top]))
    (ax,), slide = picture.figure.axes, picture.controls["top"]
    left = ax.get_position().x0
    slide.value = 8
    assert ax.get_position().x0 == left
    slide.value = 90000
    assert min(label.get_window_extent().x0 for label in ax.get_yticklabels()[1:-1]) > 0


def test_dragging_leaks_nothing():
    drawn, counts = [], []

    @explore("a map", size=(2, 1.5), n=slider("n", 0, 9))
    def picture(ax, n):
        bar = ax.figure.colorbar(ax.imshow(np.eye(2)), ax.inset_axes((1, 0, 0.1, 1)))
        drawn.append([weakref.ref(thing) for thing in (bar.ax, bar.mappable, *ax.plot([0, 1]))])

    for value in (1, 2, 3):
        picture.controls["n"].value = value
        counts.append(len(picture.figure.findobj()))
    gc.collect()
    assert not any(thing() for things in drawn[:-1] for thing in things)
    assert len(set(counts)) == 1 and not plt.get_fignums()


def test_controls_refuse_what_they_cannot_show():
    assert slider("gap", 0.0, 1e-6, step=2.5e-8).readout_format == ".9f"
    for bad in (
        lambda: menu("m", []),
        lambda: menu("m", "ab", "c"),
        lambda: slider("s", 0, 1, step=-1),
    ):
        with pytest.raises(fl.InputError):
            bad()
