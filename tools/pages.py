"""Bring the generated pages of docs/, and the README's counts, up to date: `python tools/pages.py`.

A page is written by hand down to its marker line, and generated below it.
"""

import inspect
import re
from collections.abc import Iterator
from pathlib import Path

import api
import problem_list
import source_links
import verification

import femlite

DOCS = Path(__file__).resolve().parent.parent / "docs"
MARKER = "<!-- tools/pages.py writes the rest of this page. -->\n"
BODIES = {
    "api.md": api.text,
    "discrepancies.md": verification.discrepancies,
    "verification.md": verification.verification,
}


def _readme(text: str) -> str:
    """The README with its counts renewed. Each is found by the words that follow it."""
    base, verdicts = femlite.elements.Element, verification.tally()
    kinds = [kind for _, kind in inspect.getmembers(femlite.elements, inspect.isclass)]
    counts = {
        "Jupyter lessons": len(list(DOCS.parent.glob("notebooks/*.ipynb"))) - 1,  # the start page
        "problems that": sum(entry.difficulty != "quick" for entry in problem_list.bank()),
        "elements, from": sum(issubclass(kind, base) and kind is not base for kind in kinds),
        "sets of published": verdicts.total(),
        "agree to": verdicts["agrees"] + verdicts["last digit"] + verdicts["close"],
        "are unexplained": verdicts["unexplained"],
    }
    for words, count in counts.items():
        text, found = re.subn(rf"\d+(?= {words})", str(count), text)
        assert found == 1, f"The README should have one count before {words!r}."
    return text


def pages() -> Iterator[tuple[Path, str]]:
    """Each page, and the text that it should have."""
    for name, body in BODIES.items():
        head = (DOCS / name).read_text(encoding="utf-8").split(MARKER)[0]
        yield DOCS / name, f"{head}{MARKER}\n{body()}"
    yield DOCS / "problems.md", problem_list.text()
    source_map = DOCS / "source-map.md"
    yield source_map, source_links.relinked(source_map.read_text(encoding="utf-8"))
    readme = DOCS.parent / "README.md"
    yield readme, _readme(readme.read_text(encoding="utf-8"))


if __name__ == "__main__":
    for path, text in pages():
        if text != path.read_text(encoding="utf-8"):
            path.write_text(text, encoding="utf-8", newline="\n")
            print(f"Rewrote {path.name}")
