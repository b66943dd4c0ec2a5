"""The text of docs/problems.md, from the bank."""

from itertools import groupby

from femlite.problems import Entry, catalogue

INTRO = """# The problem bank

These {count} problems are what `femlite problems` lists. A student opens one with
`fl.problem("ID")`, and an instructor sets it by its id: see [the instructor's guide](instructors.md).

- **Kind.** The answer is a `value` (a number, list or matrix), a `choice`, or `code`. Code can be
  set as homework only through nbgrader.
- **Difficulty.** A `quick` problem is a check inside a lesson. The rest make up the problem sets.

<!-- tools/pages.py writes this page. -->
"""


def bank() -> list[Entry]:
    return [entry for entry in catalogue() if entry._in_bank]


def text() -> str:
    entries = bank()
    lines = [INTRO.format(count=len(entries))]
    for chapter, group in groupby(entries, lambda entry: entry.chapter):
        lines += [f"## Chapter {chapter}\n", "| id | lesson | kind | difficulty | title |"]
        lines.append("|---|---|---|---|---|")
        for e in group:
            cells = (f"`{e.id}`", e.lesson, e.kind, e.difficulty, e.title.replace("|", r"\|"))
            lines.append(f"| {' | '.join(cells)} |")
        lines.append("")
    return "\n".join(lines)
