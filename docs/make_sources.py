"""Writes sources.md from sources.toml: `python docs/make_sources.py`."""

import tomllib
from pathlib import Path
from typing import Any

PAGE = Path(__file__).with_name("sources.md")
OPENING = """# Sources of the codes' values

**No value was checked against the standard itself.** Check those that you use against your own copy, and any national
annex. The numbers of clauses, tables and equations are recalled. The note cites
only the sources that its calculation used.

- **Confirmed** means that the value was read in a second source, such as another program.
- **Recalled** means that it was written from memory.

The last column gives the keys that change a value. Other constants of [the bond](bond.md) come from published tests,
and not from a code. [References](references.md) lists the papers.

| Subject | Values | Code | Edition | Status | Keys |
|---|---|---|---|---|---|"""


def rows() -> list[dict[str, Any]]:
    """Return the rows of sources.toml."""
    return list(tomllib.loads(PAGE.with_suffix(".toml").read_text(encoding="utf-8"))["rows"])


def _line(row: dict[str, Any]) -> str:
    status = f"Confirmed. {row['seen_in']}" if "seen_in" in row else "**Recalled**"
    keys = ", ".join(f"`{key}`" for key in row["override"])
    return f"| {row['group']} | {row['values']} | {row['code']} | {row['edition']} | {status} | {keys} |"


def page() -> str:
    """Return the whole page as Markdown."""
    return "\n".join([OPENING, *map(_line, rows())]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
