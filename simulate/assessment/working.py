"""The worked calculation: steps that a checker can repeat with a calculator.

A step only records a value that the calculation used. Its formula is never evaluated here, so a test that
evaluates it is a real check of the code against the printed arithmetic.
"""

import ast
import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from simulate.facts.messages import Message
from simulate.results.base import finite
from simulate.results.worked import Step, StepColumn, StepTable

# What a formula may use besides numbers, symbols and + - * / **
FUNCTIONS = {name: getattr(math, name) for name in ("sqrt", "exp", "log", "log10", "sin", "cos", "tan", "tanh", "pi")}
FUNCTIONS |= {"abs": abs, "min": min, "max": max}


def column(symbol: str, label: Message, values: ArrayLike, unit: str = "", formula: str = "") -> StepColumn:
    return StepColumn(symbol=symbol, label=label, formula=formula, unit=unit, values=np.asarray(values, float).tolist())


def _symbols(formulas: Iterable[str]) -> list[str]:
    nodes = (node for formula in formulas for node in ast.walk(ast.parse(formula)))
    return [node.id for node in nodes if isinstance(node, ast.Name) and node.id not in FUNCTIONS]


class Working:
    """Collects steps, and puts the numbers of earlier ones into each formula."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.heading: Message | None = None
        self._known: dict[str, float] = {}

    def __contains__(self, symbol: str) -> bool:
        return symbol in self._known

    def value(self, symbol: str) -> float:
        return self._known[symbol]

    def given(self, symbol: str, label: Message, value: float, unit: str = "", source: Message | None = None) -> None:
        """An input, or the outcome of an analysis that `source` names. A repeat of a known value adds nothing."""
        if self._known.get(symbol) != value:
            self.step(symbol, label, "", value, unit, source)

    def step(
        self, symbol: str, label: Message, formula: str, result: float, unit: str = "", source: Message | None = None
    ) -> None:
        self.steps.append(
            Step(
                heading=self.heading or "",
                label=label,
                symbol=symbol,
                formula=formula,
                values={name: self._known[name] for name in _symbols([formula])},
                result=finite(result),
                unit=unit,
                source=source or "",
            )
        )
        self._known[symbol] = float(result)

    def total(
        self,
        symbol: str,
        label: Message,
        result: float,
        rows: tuple[Message, Sequence[str]],
        columns: Sequence[StepColumn],
        source: Message | None = None,
    ) -> None:
        """A step that is the sum of a table's last column. `rows` has the heading and the names of its rows."""
        own = {each.symbol for each in columns}
        values = {name: self._known[name] for name in _symbols(each.formula for each in columns) if name not in own}
        self.step(symbol, label, "", result, columns[-1].unit, source)
        table = StepTable(rows_label=rows[0], rows=list(rows[1]), columns=list(columns))
        self.steps[-1] = self.steps[-1].model_copy(update={"table": table, "values": values})


def round_step(span: float, most: int) -> float:
    """The least of 1, 2 and 5 times a power of ten that cuts `span` into at most so many parts."""
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(power * each for each in (1, 2, 5, 10) if power * each * most >= span)
