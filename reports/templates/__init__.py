"""The HTML templates. Every value is put into the reader's language, and is escaped unless it is marked safe."""

import re
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from reports import mathml
from reports.key_words import unit_words
from reports.language import say
from reports.templates.words import WORDS, css_text, figure_title, page_number, project_line


def render(template: str, **values: object) -> str:
    """The text of one of this folder's templates, filled with `values`."""
    return _environment().get_template(template).render(values)


def _breakable(text: str) -> Markup:
    """Let a dotted key or a path wrap at its joints, so that it fits a phone, and keep a number whole."""
    text = say(text).replace(" %", "\u00a0%").replace("± ", "±\u00a0")
    return Markup("<wbr>").join(re.split(r"(?<=[a-z][._/\\])(?=\w)", text))


@cache
def _environment() -> Environment:
    """Return the Jinja environment of the note. It translates and escapes each value that a template prints."""
    environment = Environment(
        loader=PackageLoader("reports"),
        autoescape=True,
        finalize=say,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(breakable=_breakable, math=mathml.formula, math_number=mathml.number, unit=unit_words)
    environment.globals.update(
        words=WORDS, figure_title=figure_title, page_number=page_number, project_line=project_line, css_text=css_text
    )
    return environment
