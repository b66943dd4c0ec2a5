"""The tables of docs/verification.md and docs/discrepancies.md, from tests/published.

Nothing is solved here. "Ours" is a case's expected value, to which the tests hold femlite.
"""

import re
import sys
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from importlib import import_module
from itertools import groupby
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
published = import_module("published")

WORKS = ["Petyt", "Pestel", "Senjanović et al.", "Szilard and Hubka", "Kamat"]
LAST_DIGIT, CLOSE = 5, Decimal("0.005")
VERDICTS = {
    "agrees": "every printed value is ours, rounded",
    "last digit": f"no value differs by as much as {LAST_DIGIT} units in its last printed digit",
    "close": f"each value is either that near, or within {100 * CLOSE:.1f} %",
    "misprint": "the work's own numbers contradict the value, as our copy has it",
    "traced": "we can say where the printed value comes from, such as another element or mode",
    "reconstructed": "we had to reconstruct the geometry or other data, which may be the cause",
    "unexplained": "we do not know why they differ",
}
DISCREPANCIES = {
    "misprint": "Misprints",
    "traced": "Traced to their cause",
    "reconstructed": "With reconstructed data",
    "unexplained": "Unexplained",
}


@dataclass(frozen=True)
class Value:
    printed: Decimal
    ours: Decimal

    @property
    def units(self) -> Decimal:
        """The difference, in units of the last printed digit."""
        return abs(self.ours - self.printed).scaleb(-int(self.printed.as_tuple().exponent))

    @property
    def relative(self) -> Decimal:
        return abs(self.ours - self.printed) / (abs(self.printed) or abs(self.ours) or 1)

    @property
    def far(self) -> bool:
        return self.units >= LAST_DIGIT and self.relative > CLOSE

    def __str__(self) -> str:
        """Ours, to one digit more than the print."""
        step = max(int(self.printed.as_tuple().exponent) - 1, int(self.ours.as_tuple().exponent))
        return f"{self.printed if self.units == 0 else round(self.ours, -step):f}"


def values(case: Any) -> list[Value]:
    pairs = zip(case.printed.split(), case.expected.split())
    return [Value(Decimal(printed), Decimal(ours)) for printed, ours in pairs if printed != "-"]


def reconstructed(case: Any) -> bool:
    return bool(re.search("reconstruct|inferred|assumed", case.note, re.I))


def verdict(case: Any) -> str:
    if max(value.units for value in values(case)) <= 0.5:
        return "agrees"
    if case.cause:
        return case.cause.replace("unknown", "unexplained")
    if all(value.units < LAST_DIGIT for value in values(case)):
        return "last digit"
    if not any(value.far for value in values(case)):
        return "close"
    return "reconstructed" if reconstructed(case) else "unexplained"


def _difference(case: Any) -> str:
    if verdict(case) == "agrees":
        return ""
    if verdict(case) == "last digit":
        return f"{max(value.units for value in values(case)):.1f} units"
    found = [value for value in values(case) if value.units >= LAST_DIGIT] or values(case)
    return f"{float(f'{100 * max(value.relative for value in found):.2g}'):g} %"


def _place(case: Any) -> tuple[int, int, str]:
    """The work, its chapter if it is Petyt's, and the rest of the citation."""
    work, where = case.source.split(", ", 1)
    chapter = int(re.findall(r"\d+", where)[0]) if work == "Petyt" else 0
    return WORKS.index(work), chapter, where


def _cases() -> list[Any]:
    """Those with a printed value: by work and chapter, then examples, problems, tables and so on."""

    def order(case: Any) -> tuple[Any, ...]:
        work, chapter, where = _place(case)
        return work, chapter, where[:2].lower(), [int(n) for n in re.findall(r"\d+", where)]

    return sorted(filter(values, published.all_cases()), key=order)


def _table(head: list[str], rows: list[list[str]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "".join("| " + " | ".join(c.replace("|", r"\|") for c in row) + " |\n" for row in lines)


def _link(name: str) -> str:
    if name not in DISCREPANCIES:
        return name
    return f"[{name}](discrepancies.md#{DISCREPANCIES[name].lower().replace(' ', '-')})"


def tally() -> Counter[str]:
    return Counter(map(verdict, _cases()))


def _summary() -> str:
    cases, total = _cases(), tally()
    rebuilt = Counter(map(verdict, filter(reconstructed, cases)))
    rows = [[_link(v), text, str(total[v]), str(rebuilt[v])] for v, text in VERDICTS.items()]
    return (
        f"The works print values for {len(cases)} of the {len(published.all_cases())} cases. The "
        "others are results that a work shows only as a graph, or does not give.\n\n"
        + _table(["verdict", "meaning", "cases", "of which †"], rows)
    )


def _row(case: Any, notes: list[str]) -> list[str]:
    """A case's line. Its note joins ``notes``, unless it belongs with the discrepancies."""
    found = iter(values(case))
    ours = []
    for printed, expected in zip(case.printed.split(), case.expected.split()):
        if printed == "-":
            ours.append(f"{float(expected):.5g}")
        else:
            value = next(found)
            ours.append(f"**{value}**" if value.far else str(value))
    mark = " †" * reconstructed(case)
    if verdict(case) not in DISCREPANCIES and case.note and "last digit" not in case.note:
        notes += [case.note] * (case.note not in notes)
        mark += f" (note {notes.index(case.note) + 1})"
    printed = ", ".join("–" if text == "-" else text for text in case.printed.split())
    outcome = ", ".join(filter(None, [_link(verdict(case)), _difference(case)]))
    return [f"**{_place(case)[2]}**: {case.what}{mark}", printed, ", ".join(ours), outcome]


def verification() -> str:
    parts = [_summary()]
    for (work, chapter), group in groupby(_cases(), lambda case: _place(case)[:2]):
        notes: list[str] = []
        rows = [_row(case, notes) for case in group]
        parts.append(f"## {WORKS[work]}{f', chapter {chapter}' * bool(chapter)}\n")
        parts.append(_table(["case", "printed", "ours", "difference"], rows))
        parts += ["".join(f"{i}. {note.strip()}\n" for i, note in enumerate(notes, 1))] * bool(
            notes
        )
    return "\n".join(parts)


def discrepancies() -> str:
    parts = []
    for name, title in DISCREPANCIES.items():
        rows = []
        for case in (case for case in _cases() if verdict(case) == name):
            shown = [v for v in values(case) if v.far or (case.cause and v.units >= LAST_DIGIT)]
            shown = shown or [max(values(case), key=lambda value: value.units)]
            rows.append(
                [
                    f"**{case.source}**: {case.what}{' †' * reconstructed(case)}",
                    ", ".join(f"{value.printed:f}" for value in shown),
                    ", ".join(map(str, shown)),
                    case.note.strip(),
                ]
            )
        meaning = VERDICTS[name]
        parts.append(f"## {title}\n\n{meaning[0].upper()}{meaning[1:]}.\n")
        parts.append(_table(["case", "printed", "ours", "evidence"], rows))
    return "\n".join(parts)
