"""How fast the lessons answer: `python benchmarks/widgets.py [LESSON ...]`, such as `03 06a`.

Each control is moved to the three nearest values that it has not had, so no cache can help, and
timed from the change to the finished PNG. A control's time is the median of those, and a widget's
is that of its slowest control. The peer is a bare matplotlib redraw: clear one axes, plot one curve
and save it at a widget's size. Times are of the processor, on one thread.
With no lesson named it runs them all, and also times `import femlite` in fresh processes.

`--browser` runs the lessons (or three) in JupyterLab and Chromium instead, and takes the time on the
clock from an arrow key on each widget's first slider to the frame that shows the new picture.
"""

import argparse
import gc
import os
import shutil
import subprocess
import sys
import warnings
from contextlib import redirect_stdout
from io import BytesIO, StringIO
from math import log
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import process_time

ROOT = Path(__file__).resolve().parent.parent
sys.path[:0] = [str(ROOT), str(ROOT / "tests")]
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", FEMLITE_QUIET="1")

import lab  # noqa: E402
import lessons  # noqa: E402
import matplotlib  # noqa: E402
import numpy as np  # noqa: E402
from matplotlib.figure import Figure  # noqa: E402

WATCH = """widget => {
    window.taken = new Promise(done => widget.addEventListener("keydown", key =>
        widget.querySelector("img").addEventListener("load", () =>
            requestAnimationFrame(() => done(performance.now() - key.timeStamp)), {once: true}),
        {once: true, capture: true}))
}"""


def milliseconds(action, *arguments):
    start = process_time()
    action(*arguments)
    return 1000 * (process_time() - start)


def neighbours(control):
    """Up to three other values of a control, the nearest first."""
    steps = (1, -1, 2, -2, 3, -3)
    if hasattr(control, "options"):
        at, options = control.index, control.options
        return [options[at + s][1] for s in steps if 0 <= at + s < len(options)][:3]
    if not hasattr(control, "min"):
        return [not control.value]
    base = getattr(control, "base", None)
    at = log(control.value, base) if base else control.value
    near = [at + s * control.step for s in steps]
    near = [x for x in near if control.min - 1e-12 <= x <= control.max + 1e-12]
    return [base**x if base else x for x in near[:3]]


def time_control(control):
    start = control.value
    times = [milliseconds(setattr, control, "value", value) for value in neighbours(control)]
    control.value = start
    return median(times)


def time_bare_redraw():
    figure, x = Figure(figsize=(8, 3.3), dpi=90), np.linspace(0, 1, 200)
    ax = figure.add_subplot()

    def redraw(n):
        ax.clear()
        ax.plot(x, np.sin(n * x))
        ax.set(xlabel="position", ylabel="deflection")
        figure.savefig(BytesIO(), format="png")

    return median(milliseconds(redraw, n) for n in range(5, 10))


def time_imports(*modules):
    """The least of five fresh processes for each module, taken in turn."""
    code = "import time; t = time.process_time(); import {}; print(time.process_time() - t)"

    def once(module):
        command = [sys.executable, "-c", code.format(module)]
        return 1000 * float(subprocess.check_output(command, cwd=ROOT))

    return np.min([[once(module) for module in modules] for _ in range(5)], axis=0)


def in_process(paths):
    matplotlib.use("agg")
    warnings.filterwarnings("ignore", ".*non-interactive")
    widgets, runs, bare = {}, {}, []
    for path in paths:
        gc.collect()
        gc.freeze()  # a kernel holds one lesson, so its collector has no earlier ones to search
        start = process_time()
        with redirect_stdout(StringIO()):
            explorers = lessons.run(path)
        runs[path.stem] = process_time() - start
        print(f"{path.stem}: runs in {runs[path.stem]:.1f} s")
        bare.append(time_bare_redraw())
        for name, explorer in explorers:
            times = {key: time_control(control) for key, control in explorer.controls.items()}
            widgets[f"{path.stem.split('-')[0]} {name}"] = slowest = max(times.values())
            each = ", ".join(f"{key} {time:.0f}" for key, time in times.items())
            print(
                f"  {name:24}{slowest:5.0f} ms {slowest / bare[-1]:5.1f} x   ({each})", flush=True
            )
    peer, middle = median(bare), median(widgets.values())
    worst, longest = max(widgets, key=widgets.get), max(runs, key=runs.get)
    print(f"\nbare matplotlib redraw  {peer:5.0f} ms")
    print(f"median of {len(widgets):3} widgets   {middle:5.0f} ms {middle / peer:5.1f} x")
    print(
        f"slowest widget          {widgets[worst]:5.0f} ms {widgets[worst] / peer:5.1f} x   {worst}"
    )
    print(f"longest lesson          {runs[longest]:5.1f} s            {longest}")


def time_key_presses(page, widget):
    """The median of up to three presses towards the slider's far end."""
    handle, times = widget.locator(".noUi-handle").first, []

    def place():
        return [float(handle.get_attribute(f"aria-value{x}")) for x in ("min", "now", "max")]

    low, now, high = place()
    key, end = ("ArrowRight", high) if high - now >= now - low else ("ArrowLeft", low)
    while len(times) < 3 and place()[1] != end:
        widget.evaluate(WATCH)
        handle.press(key)
        times.append(page.evaluate("Promise.race([taken, new Promise(f => setTimeout(f, 2e4))])"))
    return median(time for time in times if time)  # a step may leave the picture as it was


def in_browser(paths):
    from playwright.sync_api import sync_playwright

    from tests.conftest import QUIET

    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    chromium, times = next(found, None) or sys.exit("--browser needs Chromium: install it."), []
    with TemporaryDirectory() as home, lab.running(Path(home)) as server, sync_playwright() as p:
        page = p.chromium.launch(executable_path=chromium, args=QUIET).new_page()
        page.set_default_timeout(300_000)
        for path in paths:
            lab.run_notebook(page, server, path.name)
            print(path.stem)
            for n, widget in enumerate(page.locator(".femlite-explorer:visible").all(), 1):
                if widget.locator(".noUi-handle").count():
                    times.append(time_key_presses(page, widget))
                    label = widget.locator(".widget-slider label").first.inner_text()
                    print(f"  widget {n}, {label:24}{times[-1]:5.0f} ms", flush=True)
            page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
    if times:
        print(f"\nkey press to picture: median {median(times):.0f} ms, slowest {max(times):.0f} ms")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lessons", nargs="*", metavar="LESSON", help="the start of a file's name")
    parser.add_argument("--browser", action="store_true", help="time key presses in JupyterLab")
    options = parser.parse_args()
    starts = tuple(Path(name).name for name in options.lessons)
    for start in starts:
        if not any(path.name.startswith(start) for path in lessons.LESSONS):
            parser.error(f"No lesson's name starts with {start!r}. Give one such as 03a.")
    starts = starts or (("03a", "04a", "09a") if options.browser else ())
    paths = [path for path in lessons.LESSONS if path.name.startswith(starts or "")]
    (in_browser if options.browser else in_process)(paths)
    if not starts:
        ours, theirs = time_imports("femlite", "scipy.sparse.linalg")
        print(f"import scipy.sparse.linalg {theirs:4.0f} ms")
        print(f"import femlite          {ours:5.0f} ms {ours / theirs:5.1f} x")


if __name__ == "__main__":
    main()
