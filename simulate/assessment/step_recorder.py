"""Records the worked calculation: steps that a checker can repeat with a calculator.

A step only records a value that the calculation used. Its formula is never evaluated here, so a test that
evaluates it is a real check of the code against the printed arithmetic.
"""

import ast
import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from simulate.facts.messages import Message
from simulate.results.base import finite
from simulate.results.worked import Step, StepColumn, StepTable

# What a formula may use besides numbers, symbols and + - * / **
FUNCTIONS = {name: getattr(math, name) for name in ("sqrt", "exp", "log", "log10", "sin", "cos", "tan", "tanh", "pi")}
FUNCTIONS |= {"abs": abs, "min": min, "max": max}


def column(symbol: str, label: Message, values: ArrayLike, unit: str = "", formula: str = "") -> StepColumn:
    """One column of a step's table. Its `formula` may use earlier steps' symbols and those of earlier columns."""
    numbers = np.asarray(values, float).tolist()
    return StepColumn(symbol=symbol, label=label, formula=formula, unit=unit, values=numbers)


@lru_cache(maxsize=4096)
def _symbols(formula: str) -> tuple[str, ...]:
    """The symbols that a formula uses, without the names of functions and constants."""
    nodes = ast.walk(ast.parse(formula))
    return tuple(node.id for node in nodes if isinstance(node, ast.Name) and node.id not in FUNCTIONS)


class Working:
    """Collects steps, and puts the numbers of earlier ones into each formula."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.heading: Message | None = None
        self._known: dict[str, float] = {}

    def __contains__(self, symbol: str) -> bool:
        """Whether a step has given this symbol a value."""
        return symbol in self._known

    def value(self, symbol: str) -> float:
        """The result of the latest step with this symbol."""
        return self._known[symbol]

    def given(self, symbol: str, label: Message, value: float, unit: str = "", source: Message | None = None) -> None:
        """Record an input, or the outcome of an analysis that `source` names. Repeating a known value adds nothing."""
        if self._known.get(symbol) != value:
            self.step(symbol, label, "", value, unit, source)

    def step(
        self, symbol: str, label: Message, formula: str, result: float, unit: str = "", source: Message | None = None
    ) -> None:
        """Record one step under the current heading, with the values that its formula's symbols have now.

        `formula` is a Python expression in earlier symbols, or is empty. `result` is what the calculation used.
        """
        self.steps.append(
            Step(
                heading=self.heading or "",
                label=label,
                symbol=symbol,
                formula=formula,
                values={name: self._known[name] for name in _symbols(formula)},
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
        """Record a step whose result is the sum of a table's last column.

        `rows` holds the heading of the rows' names, and then those names.
        """
        rows_label, row_names = rows
        table = StepTable(rows_label=rows_label, rows=list(row_names), columns=list(columns))
        column_symbols = {table_column.symbol for table_column in columns}
        used_symbols = [name for table_column in columns for name in _symbols(table_column.formula)]
        earlier_values = {name: self._known[name] for name in used_symbols if name not in column_symbols}
        self.step(symbol, label, "", result, columns[-1].unit, source)
        self.steps[-1] = self.steps[-1].model_copy(update={"table": table, "values": earlier_values})
