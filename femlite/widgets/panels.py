"""A figure that is drawn on again and again, as quickly as matplotlib allows."""

from collections.abc import Sequence
from io import BytesIO
from typing import Any

import numpy as np
from matplotlib.image import imsave

from ..plot.style import offscreen


class Panels:
    """A grid of ``axes``. Making and placing them costs more than drawing, so they are used again.

    Use it within the style's ``rc_context``.
    """

    def __init__(self, size: tuple[float, float], rows: int, widths: Sequence[float]) -> None:
        self.figure: Any = offscreen(size)
        self._shape, self._widths = (rows, len(widths)), list(widths)
        self._build()

    def _build(self) -> None:
        self.figure.clear()
        grid = self.figure.subplots(*self._shape, width_ratios=self._widths, squeeze=False)
        self.axes: list[Any] = list(grid.flat)
        self._children, self._plain = self.figure.get_children(), _style(self.axes[0])
        self._room: list[int] = []  # what the layout was made for

    def clear(self, *, sliding: bool) -> None:
        """Empty the axes. While ``sliding``, what ``Axes.clear`` leaves may stay."""
        plain = [_style(ax) == self._plain for ax in self.axes]
        if self.figure.get_children() != self._children or not (sliding or all(plain)):
            self._build()
            return
        for ax, keep_ticks in zip(self.axes, plain):
            _wipe(ax, keep_ticks)

    def png(self, *, sliding: bool) -> bytes:
        """The picture. While ``sliding``, the axes stay still unless their labels need more room."""
        room = [n for ax in self.figure.axes for n in _room(ax)]
        roomy = len(room) == len(self._room) and all(np.less_equal(room, self._room))
        if room and not (sliding and roomy):
            for ax in self.axes:  # or the layout would depend on the one before
                ax.set_subplotspec(ax.get_subplotspec())
            self.figure.set_layout_engine("constrained")
            self._room = room
        self.figure.canvas.draw()  # savefig would draw it twice
        self.figure.set_layout_engine("none")
        buffer, pixels = BytesIO(), np.asarray(self.figure.canvas.buffer_rgba())
        imsave(buffer, pixels, format="png", pil_kwargs={"compress_level": 1})
        return buffer.getvalue()


def _wipe(ax: Any, keep_ticks: bool) -> None:
    """Clear an axes. Its ticks can stay, since each drawing moves and relabels them."""
    both = (ax.xaxis, ax.yaxis) if keep_ticks else ()
    for axis in both:
        axis.reset_ticks = lambda: None
    ax.clear()
    ax.set_aspect("auto", adjustable="box", anchor="C")
    for side, spine in ax.spines.items():
        spine.set_position(("outward", 0.0))  # or its next use would, and drop the ticks
        spine.set_visible(side in ("left", "bottom"))
    for axis in both:
        del axis.reset_ticks


def _style(ax: Any) -> list[Any]:
    """What a drawing may have set that `_wipe` would not put back."""
    found = [ax.get_facecolor(), ax.get_frame_on(), ax.get_visible(), ax.get_box_aspect()]
    found += [spine.get_position() for spine in ax.spines.values()]
    for axis in (ax.xaxis, ax.yaxis):
        found += [axis.get_visible(), axis.get_label_position()]
        found += [axis.get_tick_params(which) | {"gridOn": False} for which in ("major", "minor")]
        labels = [tick.label1 for tick in axis.majorTicks + axis.minorTicks]
        found.append({_look(label) for label in labels})
    return found


def _look(label: Any) -> tuple[Any, ...]:
    font = hash(label.get_fontproperties())
    return str(label.get_color()), label.get_rotation(), label.get_ha(), label.get_visible(), font


def _room(ax: Any) -> list[int]:
    """What stands round an axes: lines of text on each side, letters in a tick label, insets."""
    texts = ax.get_title(), ax.get_xlabel(), ax.get_ylabel()
    letters = 0
    if ax.axison:
        low, high = sorted(ax.get_ylim())
        ticks = ax.get_yticks()
        labels = map(str, ax.yaxis.get_major_formatter().format_ticks(ticks))
        letters = max((len(s) for y, s in zip(ticks, labels) if low <= y <= high), default=0)
    return [*(len(text.splitlines()) for text in texts), letters, len(ax.child_axes)]
