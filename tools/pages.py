"""Bring the generated pages of docs/ up to date: `python tools/pages.py`.

A page is written by hand down to its marker line, and generated below it.
"""

from collections.abc import Iterator
from pathlib import Path

import api
import problem_list
import source_links
import verification

DOCS = Path(__file__).resolve().parent.parent / "docs"
MARKER = "<!-- tools/pages.py writes the rest of this page. -->\n"
BODIES = {
    "api.md": api.text,
    "discrepancies.md": verification.discrepancies,
    "verification.md": verification.verification,
}


def pages() -> Iterator[tuple[Path, str]]:
    """Each page, and the text that it should have."""
    for name, body in BODIES.items():
        head = (DOCS / name).read_text(encoding="utf-8").split(MARKER)[0]
        yield DOCS / name, f"{head}{MARKER}\n{body()}"
    yield DOCS / "problems.md", problem_list.text()
    source_map = DOCS / "source-map.md"
    yield source_map, source_links.relinked(source_map.read_text(encoding="utf-8"))


if __name__ == "__main__":
    for path, text in pages():
        if text != path.read_text(encoding="utf-8"):
            path.write_text(text, encoding="utf-8", newline="\n")
            print(f"Rewrote docs/{path.name}")
