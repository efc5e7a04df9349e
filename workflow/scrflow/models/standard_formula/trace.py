"""A record of every step, written by the formulas themselves so that it cannot drift from them.

The formulas take plain numbers or arrays. Given a `Trace`, their inputs become `_Traced` numbers,
which spell out whatever arithmetic is done with them.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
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


@dataclass(frozen=True)
class Step:
    item: str
    value: float
    formula: str
    source: str


@dataclass(frozen=True, eq=False)
class _Traced(NDArrayOperatorsMixin):
    value: Any
    formula: str
    binding: int = TIGHTEST

    def __array_ufunc__(self, function: np.ufunc, method: str, *operands: Any) -> "_Traced":
        if function.__name__ not in OPERATORS:
            return self.__array_function__(function, (), operands, {})
        sign, binding = OPERATORS[function.__name__]
        left, right = map(_traced, operands)
        # Nothing is gained by writing "0 + x" or "1 * x".
        for plain, other in ((operands[0], right), (operands[1], left)):
            if not isinstance(plain, _Traced) and (sign, plain) in (("+", 0), ("*", 1)):
                return other
        # Operators group from the left, but (a ^ b) ^ c is clearer with its brackets.
        left_text = left.within(binding + 1 if sign == "^" else binding)
        formula = f"{left_text} {sign} {right.within(binding + 1)}"
        return _Traced(function(left.value, right.value), formula, binding)

    def __array_function__(
        self, function: Any, types: Any, operands: Any, options: Any
    ) -> "_Traced":
        traced = list(map(_traced, operands))
        name = FUNCTIONS.get(function.__name__, function.__name__)
        formula = f"{name}({', '.join(each.formula for each in traced)})"
        return _Traced(function(*(each.value for each in traced)), formula)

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


def share(part: Amount, whole: Amount) -> Amount:
    """part / whole, and zero where there is no whole."""
    return part / np.maximum(whole, 1e-300)


class Untraced:
    def __call__(self, item: str, amount: Amount, source: str = "input") -> Amount:
        return amount


@dataclass
class Trace(Untraced):
    """Calling it records a step, and returns the amount under the step's name."""

    steps: dict[str, Step] = field(default_factory=dict)

    def __call__(self, item: str, amount: Amount, source: str = "input") -> Amount:
        name = base = item.replace("[", "(").replace("]", ")")
        repeats = 1
        while name in self.steps:
            repeats += 1
            name = f"{base} #{repeats}"
        formula = "" if source == "input" else _traced(amount).formula
        self.steps[name] = Step(name, float(plain(amount)), formula, source)
        return cast(Amount, _Traced(self.steps[name].value, f"[{name}]"))


UNTRACED = Untraced()
