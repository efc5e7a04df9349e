"""A record of every step, written by the formulas themselves so that it cannot drift from them.

The formulas take plain numbers or arrays. Given a `Trace`, their inputs become `_Traced` numbers,
which spell out whatever arithmetic is done with them.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, cast

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

# An amount, or an array of one amount for each simulated path.
Amount = float | np.ndarray
# Each operator's sign, and how tightly it binds.
OPERATORS = {
    "greater": (">", 0),
    "less_equal": ("<=", 0),
    "add": ("+", 1),
    "subtract": ("-", 1),
    "multiply": ("*", 2),
    "divide": ("/", 2),
    "power": ("^", 3),
}
FUNCTIONS = {"maximum": "max", "minimum": "min", "absolute": "abs", "where": "if", "log": "ln"}
TIGHTEST = 4
# A sum whose formula passes this many characters becomes a subtotal, and a longer name loses its
# middle. Every formula then stays far below the 32,767 characters of a cell in Excel.
LONGEST_SUM = 4000
LONGEST_NAME = 300
TERMS_PER_STEP = 50


@dataclass(frozen=True, slots=True)
class Step:
    item: str
    value: float
    formula: str
    source: str


@dataclass(eq=False)
class _Traced(NDArrayOperatorsMixin):
    value: Any
    formula: str
    binding: int = TIGHTEST
    trace: "Trace | None" = None

    def __array_ufunc__(self, function: np.ufunc, method: str, *operands: Any) -> "_Traced":
        if function.__name__ not in OPERATORS:
            return self.__array_function__(function, (), operands, {})
        sign, binding = OPERATORS[function.__name__]
        left, right = _traced(operands[0]), _traced(operands[1])
        # Nothing is gained by writing "0 + x" or "1 * x".
        for number, other in ((operands[0], right), (operands[1], left)):
            if not isinstance(number, _Traced) and (sign, number) in (("+", 0), ("*", 1)):
                return other
        # Operators group from the left, but (a ^ b) ^ c is clearer with its brackets.
        left_text = left.within(binding + 1 if sign == "^" else binding)
        formula = f"{left_text} {sign} {right.within(binding + 1)}"
        trace = left.trace or right.trace
        result = _Traced(function(left.value, right.value), formula, binding, trace)
        if trace and sign == "+" and len(formula) > LONGEST_SUM:
            return trace.record("subtotal", result.value, formula, "part of a long sum")
        return result

    def __array_function__(
        self, function: Any, types: Any, operands: Any, options: Any
    ) -> "_Traced":
        traced = list(map(_traced, operands))
        name = FUNCTIONS.get(function.__name__, function.__name__)
        formula = f"{name}({', '.join(each.formula for each in traced)})"
        trace = next((each.trace for each in traced if each.trace), None)
        return _Traced(function(*(each.value for each in traced)), formula, TIGHTEST, trace)

    def within(self, binding: int) -> str:
        """The formula as an operand, in brackets if it binds less tightly."""
        return self.formula if self.binding >= binding else f"({self.formula})"


def _traced(operand: Any) -> _Traced:
    if isinstance(operand, _Traced):
        return operand
    if isinstance(operand, list):
        return _Traced(operand, f"({', '.join(f'{number:.15g}' for number in operand)})")
    return _Traced(operand, f"{operand:.15g}", TIGHTEST if operand >= 0 else 0)


def plain(amount: Amount) -> Amount:
    return amount.value if isinstance(amount, _Traced) else amount


def total(amounts: Iterable[Amount]) -> Amount:
    """A sum that leaves its terms alone, which `+=` on arrays would not."""
    return sum(amounts, start=0.0)


def has_paths(amounts: Iterable[Amount]) -> bool:
    return any(isinstance(amount, np.ndarray) for amount in amounts)


def share(part: Amount, whole: Amount) -> Amount:
    """part / whole, and zero where there is no whole."""
    return part / np.maximum(whole, 1e-300)


class Untraced:
    def __call__(self, item: str, amount: Amount, source: str = "input") -> Amount:
        return amount

    def long_sum(
        self, item: str, terms: np.ndarray, formulas: Iterator[str], source: str
    ) -> Amount:
        """The sum of terms that are too many for a step each. `formulas` spells each one out."""
        return terms.sum()


@dataclass
class Trace(Untraced):
    """Calling it records a step, and returns the amount under the step's name."""

    steps: dict[str, Step] = field(default_factory=dict)
    repeats: Counter[str] = field(default_factory=Counter)

    def __call__(self, item: str, amount: Amount, source: str = "input") -> Amount:
        formula = "" if source == "input" else _traced(amount).formula
        return cast(Amount, self.record(item, plain(amount), formula, source))

    def long_sum(
        self, item: str, terms: np.ndarray, formulas: Iterator[str], source: str
    ) -> Amount:
        parts = []
        for start in range(0, len(terms), TERMS_PER_STEP):
            batch = terms[start : start + TERMS_PER_STEP]
            name = f"{item}, terms {start + 1} to {start + len(batch)}"
            formula = " + ".join(islice(formulas, len(batch)))
            parts.append(cast(Amount, self.record(name, batch.sum(), formula, source)))
        return total(parts)

    def record(self, item: str, value: Amount, formula: str, source: str) -> _Traced:
        """A name that is taken gets a number: `#2`, `#3` and so on."""
        if len(item) > LONGEST_NAME:
            item = f"{item[: LONGEST_NAME // 2]}…{item[-LONGEST_NAME // 2 :]}"
        name = base = item.replace("[", "(").replace("]", ")")
        while name in self.steps:
            self.repeats[base] += 1
            name = f"{base} #{self.repeats[base] + 1}"
        self.steps[name] = Step(name, float(value), formula, source)
        return _Traced(float(value), f"[{name}]", TIGHTEST, self)


@dataclass
class Relabelled(Untraced):
    """Records in another trace under longer names, for formulas that are applied a second time."""

    trace: Untraced
    prefix: str = ""
    suffix: str = ""

    def __call__(self, item: str, amount: Amount, source: str = "input") -> Amount:
        return self.trace(f"{self.prefix}{item}{self.suffix}", amount, source)


UNTRACED = Untraced()
