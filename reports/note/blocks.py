"""What a section is made of. A plain string is a paragraph. The templates word and escape all text."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from reports.figures.drawing import Drawing
from simulate.results.worked import Step


@dataclass(frozen=True)
class Flagged:
    """A cell that must catch the eye, such as a failed check."""

    text: str


@dataclass(frozen=True)
class Described:
    """A cell with smaller text beneath."""

    text: str
    description: str


Cell = str | Flagged | Described


@dataclass(frozen=True)
class Grid:
    """A table."""

    kind: ClassVar[str] = "grid"

    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    # The first columns hold words; the others hold numbers, and are set to the right.
    text_columns: int = 1
    note: str = ""
    heading: str = ""
    # A class in report.css
    style: str = ""


@dataclass(frozen=True)
class Facts:
    """Pairs of name and value. A pair whose value is None is left out."""

    kind: ClassVar[str] = "facts"

    pairs: Sequence[tuple[str, str | None]]
    heading: str = ""
    # A class in report.css
    style: str = ""


@dataclass(frozen=True)
class Steps:
    """The steps of the worked calculation under one heading."""

    kind: ClassVar[str] = "steps"

    heading: str
    steps: Sequence[Step]


@dataclass(frozen=True)
class Items:
    """A list."""

    kind: ClassVar[str] = "items"

    texts: Sequence[str]
    heading: str = ""
    # bullets, numbered or checklist
    style: str = "bullets"


class Figures:
    """Figures side by side. One that has nothing to show is None, and is left out."""

    kind: ClassVar[str] = "figures"

    def __init__(self, *plots: Drawing | None) -> None:
        self.plots = [plot for plot in plots if plot is not None]


Block = str | Grid | Facts | Steps | Items | Figures
