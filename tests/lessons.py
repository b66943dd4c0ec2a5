"""The course's notebooks, run in this process, for their tests and for benchmarks/widgets.py."""

import json
import os
from pathlib import Path

import matplotlib.pyplot as plt

import femlite as fl

COURSE = Path(__file__).parent.parent / "notebooks"
LESSONS = sorted(COURSE.glob("*.ipynb"))


def cells(path, kind):
    found = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return ["".join(cell["source"]) for cell in found if cell["cell_type"] == kind]


def run(path):
    """Run a lesson from its folder, where it stays. Returns its widgets, as (name, Explorer)."""
    os.chdir(path.parent)
    names, found = {}, {}
    for source in cells(path, "code"):
        exec(source, names)
        plt.close("all")
        for name, value in names.items():
            if isinstance(value, fl.widgets.Explorer):
                found.setdefault(value, name)
    return [(name, explorer) for explorer, name in found.items()]
