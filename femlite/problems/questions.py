"""The three kinds of question, and how each judges an answer."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import KW_ONLY, dataclass, field
from inspect import cleandoc
from string import ascii_uppercase
from typing import Any, ClassVar

import numpy as np

from ..errors import InputError
from .compare import as_numbers, describe, general_slips, is_blank, matches, partial_diagnosis
from .feedback import UNANSWERED, Feedback, right, unreadable, wrong


@dataclass
class Question:
    """Text is Markdown with $mathematics$. ``sketch`` draws with the `fl.plot.Sketch` it is given."""

    statement: str
    _: KW_ONLY
    hints: Sequence[str] = ()  # from a nudge to nearly the method
    solution: str = ""
    sketch: Callable[[Any], None] | None = None

    kind: ClassVar[str]

    def __post_init__(self) -> None:
        self.statement, self.solution = cleandoc(self.statement), cleandoc(self.solution)
        self.hints = [cleandoc(hint) for hint in self.hints]

    def prompt(self) -> str:
        """The statement, and the form that the answer should take."""
        return self.statement

    def judge(self, answer: Any) -> Feedback:
        """The verdict on an answer. Use it to try out a question that you are writing."""
        raise NotImplementedError


@dataclass(kw_only=True)
class Value(Question):
    """A number, list or matrix, right to a relative ``tolerance``, which is 0 for a count.

    ``slips`` maps the diagnosis of a likely mistake to the value that it leads to. With
    ``up_to_scale`` the answer is a mode shape (or several, as columns) of any size and sign.
    """

    answer: Any
    unit: str = ""
    tolerance: float = 0.005
    slips: Mapping[str, Any] = field(default_factory=dict)
    up_to_scale: bool = False

    kind = "value"

    def __post_init__(self) -> None:
        super().__post_init__()
        numbers = as_numbers(self.answer)
        self.answer = numbers if numbers.ndim else numbers.item()

    def prompt(self) -> str:
        unit = f" in {self.unit}" if self.unit else ""
        scale = ", at any scale" * self.up_to_scale
        form = describe(np.shape(self.answer))
        within = f"to within {100 * self.tolerance:g} %" + " of its value" * (self.unit == "%")
        return f"{self.statement}\n\n*Give {form}{unit}{scale}, {within if self.tolerance else 'exactly'}.*"

    def judge(self, answer: Any) -> Feedback:
        if isinstance(answer, str):
            answer = answer.strip().removesuffix(self.unit)  # typed as "12.5 Hz"
        try:
            given, expected = as_numbers(answer), np.asarray(self.answer)
        except InputError as error:
            return unreadable(str(error))

        def near(value: Any, tolerance: float = self.tolerance) -> bool:
            return matches(given, as_numbers(value), tolerance, self.up_to_scale)

        if near(expected):
            return right()
        for diagnosis, value in (*self.slips.items(), *general_slips(expected, self.unit)):
            if near(value):
                return wrong(diagnosis)
        if near(expected, 4 * self.tolerance):
            return wrong(
                "That is close. Keep more figures in the working, and check each small term."
            )
        said = partial_diagnosis(given, expected, self.tolerance)
        if said and not (self.up_to_scale and given.shape == expected.shape):
            return wrong(said)
        return wrong(
            "That matches no slip that is known here. Check the working, or take a hint.", False
        )


@dataclass(kw_only=True)
class Choice(Question):
    """A choice between the right ``answer`` and some ``others``, shown in an order set by the seed.

    ``others`` maps each wrong option to the reason why it is wrong, and the ``solution`` says why
    the answer is right. Leave out ``order``: it is how a grading key records the shuffle.
    """

    answer: str
    others: Mapping[str, str]
    order: Sequence[str] = ()

    kind = "choice"

    def __post_init__(self) -> None:
        super().__post_init__()
        self.order = self.order or [self.answer, *self.others]

    @property
    def letters(self) -> dict[str, str]:
        """The options by their letters, as the student sees them."""
        return dict(zip(ascii_uppercase, self.order))

    def prompt(self) -> str:
        return "\n\n".join(
            [self.statement, *(f"**{a}.** {text}" for a, text in self.letters.items())]
        )

    def judge(self, answer: Any) -> Feedback:
        letter = answer.strip(" .()").upper() if isinstance(answer, str) else ""
        if letter not in self.letters:
            return unreadable(
                f'Answer with one letter in quotes, from "A" to "{max(self.letters)}".'
            )
        chosen = self.letters[letter]
        return right(self.solution) if chosen == self.answer else wrong(self.others[chosen])


@dataclass(kw_only=True)
class Code(Question):
    """A function, which must agree with ``answer`` on each tuple of arguments in ``cases``.

    ``signature`` is how it is called, such as "mass(rho, A, length)". ``slips`` maps a diagnosis to
    a function that makes the mistake.
    """

    signature: str
    answer: Callable[..., Any]
    cases: Sequence[tuple[Any, ...]]
    unit: str = ""
    tolerance: float = 1e-6
    slips: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    up_to_scale: bool = False

    kind = "code"

    def prompt(self) -> str:
        return f"{self.statement}\n\n*Write `{self.signature}`. It is tried on several inputs.*"

    def judge(self, answer: Any) -> Feedback:
        name = self.signature.partition("(")[0]
        if not callable(answer):
            return unreadable(f"Hand in the function itself, without calling it: check({name}).")
        for case in self.cases:
            shown = ", ".join(map(_shown, case))
            try:
                result = answer(*deepcopy(case))
            except (Exception, SystemExit) as error:  # it is the student's code: report it
                return wrong(f"`{name}({shown})` raised {type(error).__name__}: {error}", False)
            if is_blank(result):
                return UNANSWERED
            verdict = Value(
                "",
                answer=self.answer(*deepcopy(case)),
                unit=self.unit,
                tolerance=self.tolerance,
                slips={why: slip(*deepcopy(case)) for why, slip in self.slips.items()},
                up_to_scale=self.up_to_scale,
            ).judge(result)
            if not verdict:
                return Feedback(f"{verdict.text} (Tried `{name}({shown})`.)", "wrong", verdict.slip)
        return right(f"It passed all {len(self.cases)} trials.")


def _shown(argument: Any) -> str:
    """An argument of a trial: in full if it is short, so that the student can repeat the call."""
    if isinstance(argument, float):
        return f"{argument:g}"
    if isinstance(argument, np.ndarray):
        if argument.size > 9:
            return f"<{describe(argument.shape)}>"
        text = np.array2string(argument, separator=", ", formatter={"all": "{:g}".format})
        return f"np.array({' '.join(text.split())})"
    short = not callable(argument) and len(repr(argument)) < 60
    return repr(argument) if short else f"<{type(argument).__name__}>"
