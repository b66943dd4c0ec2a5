"""Values from the five works, as data: one module for each chapter or paper.

A case holds what the work prints, the value that an independent recomputation gives, and a function
that computes it with femlite. Numbers are written as text, so their digits set the tolerance.

docs/verification.md and docs/discrepancies.md are written from these cases, so ``what`` and ``note``
must make sense alone. A note says "reconstructed", "inferred" or "assumed" if the work does not give
all the data. Where the print differs by more than rounding, ``cause`` may be:

- "misprint", only if the work's own numbers show it;
- "traced", if we can say where the printed value comes from, such as another element or mode;
- "unknown", if data are reconstructed but are not likely to be the reason.
"""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

import numpy as np


@dataclass(frozen=True)
class Case:
    source: str  # author, and section, table or problem
    what: str
    expected: str
    printed: str  # one entry for each expected value, "-" where there is none; or empty
    note: str  # why the print differs, or what had to be reconstructed
    cause: str
    compute: Callable


_CASES = []


def case(source, what, expected, *, printed="", note="", cause=""):
    assert not cause or (cause in ("misprint", "traced", "unknown") and note), (source, cause)

    def register(compute):
        _CASES.append(Case(source, what, expected, printed, note, cause, compute))
        return compute

    return register


def all_cases():
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    return list(_CASES)


def disagreements(text, values):
    """The entries of ``text`` that are not ``values`` rounded. A bare 0 means zero to round-off."""
    entries, values = text.split(), np.hstack([np.ravel(v) for v in values])
    assert len(entries) == len(values), f"{len(values)} values for {len(entries)} entries"
    wrong = []
    for entry, value in zip(entries, values):
        if entry != "-":
            unit = 1e-9 if entry == "0" else 10.0 ** Decimal(entry).as_tuple().exponent
            if not abs(value - float(entry)) <= 0.51 * unit:
                wrong.append((entry, float(value)))
    return wrong
