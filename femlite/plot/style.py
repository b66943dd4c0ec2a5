"""The look of every picture: Okabe and Ito's colours, which colour-blind readers can tell apart."""

from base64 import b64encode
from io import BytesIO
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

BLUE, ORANGE, GREEN, RED, PURPLE, SKY = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
)
INK, GREY, PALE = "#222222", "#AAAAAA", "#CFE3F0"
SIGNED = "RdBu_r"  # for a field of either sign; centre it on zero

STYLE: Any = {
    "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, RED, PURPLE, SKY, INK]),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": "medium",
    "figure.constrained_layout.use": True,
    "figure.dpi": 90,
    "figure.figsize": (7.5, 3.4),
    "legend.fontsize": "small",
    "legend.frameon": False,
    "lines.linewidth": 1.8,
    "lines.markersize": 5,
}


def use_style() -> None:
    """Give your own matplotlib plots the look of femlite's."""
    plt.switch_backend(plt.get_backend())  # a notebook's backend resets the size when it loads
    mpl.rcParams.update(STYLE)


class _ShownOnce(Figure):
    """A figure that a notebook shows once, whether or not it is the value of its cell."""

    def _ipython_display_(self) -> None:
        from IPython.display import display

        plt.close(self)
        display(still(self, "<Figure>"), raw=True)


def subplots(rows: int = 1, columns: int = 1, size: tuple[float, float] = (7.5, 3.4)) -> list[Axes]:
    with mpl.rc_context(STYLE):
        figure = plt.figure(figsize=size, FigureClass=_ShownOnce)
        return list(figure.subplots(rows, columns, squeeze=False).flat)


def figure_of(ax: Axes) -> Figure | None:
    """What a plot returns: its own figure, or None for the caller's, which would be shown twice."""
    return ax.figure if isinstance(ax.figure, _ShownOnce) else None


def offscreen(size: tuple[float, float]) -> Figure:
    """A figure that pyplot does not know of, so that it is never shown or leaked."""
    figure = Figure(figsize=size, dpi=STYLE["figure.dpi"], layout="constrained")
    FigureCanvasAgg(figure)
    return figure


def still(figure: Figure, text: str) -> dict[str, Any]:
    """What a notebook needs to show a figure."""
    buffer = BytesIO()
    figure.savefig(buffer, format="png", bbox_inches="tight", pil_kwargs={"compress_level": 1})
    return {"image/png": b64encode(buffer.getvalue()).decode(), "text/plain": text}
