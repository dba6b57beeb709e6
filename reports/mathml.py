"""Symbols, numbers and formulas as MathML, which a browser sets with no script or network."""

import ast
from collections.abc import Mapping
from typing import NamedTuple

from markupsafe import Markup, escape

# Enough for a difference of near values to be repeated
DIGITS = 5
_GREEK_NAMES = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθκλμνξπρστφχψω", strict=True))
_GREEK |= {"eps": "ε", "lam": "λ", "Delta": "Δ", "Lambda": "Λ", "Phi": "Φ", "Omega": "Ω"}
_SUM, _PRODUCT, _FRACTION, _POWER, _ATOM = range(5)
_OPERATORS: dict[type, tuple[str, int]] = {ast.Add: ("+", _SUM), ast.Sub: ("−", _SUM), ast.Mult: ("×", _PRODUCT)}
_FUNCTION_NAMES = {"log": "ln", "log10": "log₁₀"}


class Row(NamedTuple):
    """MathML elements side by side."""

    elements: list[str]
    # How tightly they hold together, from `_SUM` to `_ATOM`
    binding: int


def _operator(text: str) -> str:
    return f'<mo form="infix">{text}</mo>'


def _together(elements: list[str]) -> str:
    return f"<mrow>{''.join(elements)}</mrow>"


def _fenced(elements: list[str], left: str = "(", right: str = ")") -> list[str]:
    """The elements in brackets. Brackets that must grow hold them together; others let them break across lines."""
    is_tall = any("<mfrac>" in element for element in elements)
    tight = f'stretchy="{str(is_tall).lower()}" lspace="0" rspace="0"'
    fenced = [f'<mo form="prefix" {tight}>{left}</mo>', *elements, f'<mo form="postfix" {tight}>{right}</mo>']
    return [_together(fenced)] if is_tall else fenced


def symbol_parts(symbol: str) -> tuple[str, str]:
    """The letter and its subscript: `Delta_sigma_max_1` is Δσ and "max,1"."""
    first, *rest = (_GREEK.get(part, part) for part in symbol.split("_"))
    if first == "Δ" and rest:
        first += rest.pop(0)
    return first, ",".join(rest)


def _symbol(symbol: str) -> str:
    letter, subscript = map(escape, symbol_parts(symbol))
    return f"<msub><mi>{letter}</mi><mtext>{subscript}</mtext></msub>" if subscript else f"<mi>{letter}</mi>"


def _number(value: float) -> Row:
    """A number to `DIGITS` significant digits, with a power of ten if it is very large or small."""
    mantissa, exponent_text = f"{abs(value):.{DIGITS - 1}e}".split("e")
    exponent = int(exponent_text)
    if -4 <= exponent < 6:
        # A comma would be taken for the one between two arguments.
        separator = "\u202f" if exponent > 3 else ""
        digits = f"{float(f'{mantissa}e{exponent}'):,.10g}".replace(",", separator)
        size = Row([f"<mn>{digits}</mn>"], _ATOM)
    else:
        factors = [f"<msup><mn>10</mn><mn>{str(exponent).replace('-', '−')}</mn></msup>"]
        if float(mantissa) != 1:
            factors.insert(0, f'<mn>{float(mantissa):g}</mn><mo lspace="0.05em" rspace="0.05em">×</mo>')
        size = Row([_together(factors)], _PRODUCT)
    return _negated(size.elements) if value < 0 else size


def _negated(elements: list[str]) -> Row:
    return Row(['<mo form="prefix">−</mo>', *elements], _SUM)


def _bound(row: Row, least: int) -> list[str]:
    """A row's elements, in brackets unless it binds at least as tightly as `least`."""
    return row.elements if row.binding >= least else _fenced(row.elements)


def _call(name: str, arguments: list[Row]) -> Row:
    """A function of its arguments. A root and an absolute value get their signs."""
    inside: list[str] = []
    for argument in arguments:
        if inside:
            inside.append(_operator(","))
        inside += argument.elements
    if name == "sqrt":
        return Row([f"<msqrt>{''.join(inside)}</msqrt>"], _POWER)
    if name == "abs":
        return Row([_together(_fenced(inside, "|", "|"))], _ATOM)
    return Row([f"<mtext>{_FUNCTION_NAMES.get(name, name)}</mtext>", *_fenced(inside)], _POWER)


def _operation(first: Row, operator: ast.operator, second: Row) -> Row:
    """A sum, difference, product, fraction or power of two rows."""
    if isinstance(operator, ast.Div):
        return Row([f"<mfrac>{_together(first.elements)}{_together(second.elements)}</mfrac>"], _FRACTION)
    if isinstance(operator, ast.Pow):
        return Row([f"<msup>{_together(_bound(first, _ATOM))}{_together(second.elements)}</msup>"], _POWER)
    sign, binding = _OPERATORS[type(operator)]
    return Row([*_bound(first, binding), _operator(sign), *_bound(second, _PRODUCT)], binding)


def _row(node: ast.expr, values: Mapping[str, float]) -> Row:
    """A Python expression as MathML. A symbol that `values` has is replaced by its number."""
    match node:
        case ast.Constant(value=int() | float() as value):
            return _number(value)
        case ast.Name(id=name):
            return _number(values[name]) if name in values else Row([_symbol(name)], _ATOM)
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return _negated(_bound(_row(operand, values), _PRODUCT))
        case ast.Call(func=ast.Name(id=name), args=arguments):
            return _call(name, [_row(argument, values) for argument in arguments])
        case ast.BinOp(left=left, op=operator, right=right):
            return _operation(_row(left, values), operator, _row(right, values))
    raise ValueError(f"{ast.unparse(node)} is no formula that the note can print")


def _math(elements: list[str]) -> Markup:
    """The elements as <math> pieces that each end with an operator, since a browser breaks no line within one."""
    pieces = [""]
    for element in elements:
        pieces[-1] += element
        if element.startswith('<mo form="infix">'):
            pieces.append("")
    return Markup("<wbr>".join(f'<math displaystyle="true">{piece}</math>' for piece in pieces))


def formula(text: str, values: Mapping[str, float] | None = None) -> Markup:
    """A step's formula or its symbol. With `values`, the numbers are put in."""
    # A symbol may be a word that Python keeps for itself.
    if text.isidentifier() and text not in (values or {}):
        return _math([_symbol(text)])
    return _math(_row(ast.parse(text, mode="eval").body, values or {}).elements)


def number(value: float) -> Markup:
    return _math(_number(value).elements)
