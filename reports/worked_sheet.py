"""The worked calculation as a sheet of live formulas: change a value there, and the life follows."""

import ast
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from openpyxl.utils import get_column_letter

from reports.mathml import symbol_parts
from simulate.results.worked import Step, StepTable

HEADINGS = ("Step", "Symbol", "Value", "Unit", "As calculated", "Source")
_VALUE_COLUMN = "C"
_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}


@dataclass(frozen=True)
class Formula:
    """A cell that the spreadsheet evaluates. Any other text stays text."""

    text: str


Row = list[str | float | Formula | None]


def _spelt(node: ast.expr, cells: Mapping[str, str]) -> str:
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
            return f"{'LN' if name == 'log' else name.upper()}({','.join(_spelt(each, cells) for each in arguments)})"
    return ast.unparse(node).upper()


def _formula(text: str, cells: Mapping[str, str]) -> Formula:
    return Formula("=" + _spelt(ast.parse(text, mode="eval").body, cells))


def _name(symbol: str) -> str:
    return "_".join(filter(None, symbol_parts(symbol)))


def _table_rows(table: StepTable, first_row: int, cells: Mapping[str, str]) -> Iterator[Row]:
    yield [table.rows_label, *(f"{each.label}, {_name(each.symbol)} {each.unit}".strip() for each in table.columns)]
    for index, name in enumerate(table.rows):
        own = {each.symbol: f"{get_column_letter(n)}{first_row + index}" for n, each in enumerate(table.columns, 2)}
        known = {**cells, **own}
        yield [name, *(_formula(each.formula, known) if each.formula else each.values[index] for each in table.columns)]


def _row_numbers(steps: Sequence[Step]) -> Iterator[int]:
    """Of each step's own line, which follows its heading if that is new, and its table."""
    row, heading = 1, None
    for step in steps:
        row += 1 + 2 * (step.heading != heading) + (len(step.table.rows) + 1 if step.table else 0)
        heading = step.heading
        yield row


def rows(steps: Sequence[Step]) -> list[Row]:
    """From the sheet's first row on. A row of one cell is a heading."""
    numbers = list(_row_numbers(steps))
    # By value too, as a symbol recurs where a second place is worked.
    places = {(step.symbol, step.result): f"${_VALUE_COLUMN}${row}" for step, row in zip(steps, numbers, strict=True)}
    sheet: list[Row] = [list(HEADINGS)]
    for index, (step, row) in enumerate(zip(steps, numbers, strict=True)):
        if index == 0 or step.heading != steps[index - 1].heading:
            sheet += [[], [step.heading]]
        cells = {name: places.get((name, value), f"({value!r})") for name, value in step.values.items()}
        calculated = "unlimited" if step.result is None else step.result
        value = _formula(step.formula, cells) if step.formula and step.result is not None else calculated
        if table := step.table:
            first, last_column = row - len(table.rows), get_column_letter(len(table.columns) + 1)
            sheet += _table_rows(table, first, cells)
            value = Formula(f"=SUM({last_column}{first}:{last_column}{row - 1})")
        sheet.append([step.label, _name(step.symbol), value, step.unit or None, calculated, step.source or None])
    return sheet
