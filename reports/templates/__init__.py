"""The HTML templates. Every value is escaped unless a template marks it safe."""

import re
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup


def render(template: str, **values: object) -> str:
    return _environment().get_template(template).render(values)


def _breakable(text: str) -> Markup:
    """Let a dotted key or a path wrap at its joints, so that it fits a phone."""
    return Markup("<wbr>").join(re.split(r"(?<=[a-z][._/\\])(?=\w)", text))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["breakable"] = _breakable
    return environment
