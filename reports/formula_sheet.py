"""The worked calculation as a sheet of live formulas: change a value there, and the life follows."""

import ast
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from openpyxl.utils import get_column_letter

from reports.key_words import label, unit_words
from reports.mathml import symbol_parts
from reports.wording import UNLIMITED, with_unit
from simulate.facts.messages import Message
from simulate.results.worked import Step, StepColumn, StepTable

HEADINGS = (
    Message("workbook.step", "Step"),
    Message("workbook.symbol", "Symbol"),
    label("value"),
    label("unit"),
    Message("workbook.as-calculated", "As calculated"),
    Message("workbook.source", "Source"),
)
_VALUE_COLUMN = "C"
_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}


@dataclass(frozen=True)
class Formula:
    """A cell that the spreadsheet evaluates. Any other text stays text."""

    text: str


Row = list[str | float | Formula | None]


def _spelt(node: ast.expr, cells: Mapping[str, str]) -> str:
    """A Python expression as a spreadsheet spells it. `cells` has the address or number for each symbol."""

    def operand(part: ast.expr) -> str:
        # A spreadsheet binds a minus sign and a power otherwise than Python does.
        return f"({_spelt(part, cells)})" if isinstance(part, ast.BinOp | ast.UnaryOp) else _spelt(part, cells)

    match node:
        case ast.Name(id=name):
            return "PI()" if name == "pi" else cells[name]
        case ast.UnaryOp(operand=part):
            return f"-{operand(part)}"
        case ast.BinOp(left=left, op=operator, right=right):
            return f"{operand(left)}{_OPERATORS[type(operator)]}{operand(right)}"
        case ast.Call(func=ast.Name(id=name), args=arguments):
            function = "LN" if name == "log" else name.upper()
            spelt_arguments = ",".join(_spelt(argument, cells) for argument in arguments)
            return f"{function}({spelt_arguments})"
    return ast.unparse(node).upper()


def _formula(text: str, cells: Mapping[str, str]) -> Formula:
    return Formula("=" + _spelt(ast.parse(text, mode="eval").body, cells))


def _name(symbol: str) -> str:
    """A symbol as plain text, such as "Δσ_max"."""
    return "_".join(filter(None, symbol_parts(symbol)))


def _table_rows(table: StepTable, first_row: int, cells: Mapping[str, str]) -> Iterator[Row]:
    """The headings and rows of a step's table, whose first row of values is `first_row` of the sheet."""
    yield [table.rows_label, *map(_column_heading, table.columns)]
    for index, name in enumerate(table.rows):
        addresses = dict(cells)
        for number, column in enumerate(table.columns, start=2):
            addresses[column.symbol] = f"{get_column_letter(number)}{first_row + index}"
        row: Row = [name]
        for column in table.columns:
            row.append(_formula(column.formula, addresses) if column.formula else column.values[index])
        yield row


def _column_heading(column: StepColumn) -> Message:
    symbol = with_unit(_name(column.symbol), column.unit)
    return Message("workbook.column", "{name}, {symbol}", name=column.label, symbol=symbol)


def _row_numbers(steps: Sequence[Step]) -> Iterator[int]:
    """The sheet's row for each step's own line, which follows its heading if that is new, and its table."""
    row = 1
    heading = None
    for step in steps:
        if step.heading != heading:
            row += 2  # An empty row, and the heading
        if step.table:
            row += 1 + len(step.table.rows)
        row += 1
        heading = step.heading
        yield row


def rows(steps: Sequence[Step]) -> list[Row]:
    """The rows of the sheet, from its first. A row of one cell is a heading."""
    numbers = list(_row_numbers(steps))
    # By value too, as a symbol recurs where a second place is worked.
    addresses = {
        (step.symbol, step.result): f"${_VALUE_COLUMN}${row}" for step, row in zip(steps, numbers, strict=True)
    }
    sheet: list[Row] = [list(HEADINGS)]
    heading = None
    for step, row in zip(steps, numbers, strict=True):
        if step.heading != heading:
            heading = step.heading
            sheet += [[], [heading]]
        cells = {symbol: addresses.get((symbol, value), f"({value!r})") for symbol, value in step.values.items()}
        calculated = UNLIMITED if step.result is None else step.result
        value: str | float | Formula = calculated
        if step.table:
            first_row = row - len(step.table.rows)
            last_column = get_column_letter(len(step.table.columns) + 1)
            sheet += _table_rows(step.table, first_row, cells)
            value = Formula(f"=SUM({last_column}{first_row}:{last_column}{row - 1})")
        elif step.formula and step.result is not None:
            value = _formula(step.formula, cells)
        unit = unit_words(step.unit)
        sheet.append([step.label, _name(step.symbol), value, unit or None, calculated, step.source or None])
    return sheet
