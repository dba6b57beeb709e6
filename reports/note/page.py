"""The order of the calculation note, and its HTML."""

from collections.abc import Callable, Iterator

from reports import study, wording
from reports.figures.inventory import ranking
from reports.figures.site_map import site_maps
from reports.note import (
    basis,
    bond,
    climate,
    code,
    design,
    fatigue,
    first_page,
    hand_method,
    inputs,
    inventory,
    loads,
    reliability,
    search,
    studies,
    worked,
)
from reports.note.blocks import Block, Figures
from reports.result import Result
from reports.summary.first_screen import first_screen
from reports.templates import render
from simulate.facts.messages import Message

# A title, and what yields the blocks under it. A section that yields none is left out.
Section = tuple[str, Callable[[Result], Iterator[Block]]]
_ASSUMPTIONS = Message("section.assumptions", "Assumptions and limits")
_LAST_SECTIONS: tuple[Section, ...] = (
    (Message("section.references", "References"), basis.references),
    (Message("section.provenance", "To repeat this calculation"), basis.provenance),
    (Message("section.appendix", "Appendix: every input by its key"), inputs.by_key),
)
_SECTIONS: tuple[Section, ...] = (
    (Message("section.comparison", "Comparison"), studies.section),
    (Message("section.search", "Search for the target"), search.section),
    (Message("section.design", "Design of the repair"), design.section),
    (Message("section.inputs", "Inputs"), inputs.grouped),
    (Message("section.loads", "Loads"), loads.section),
    (Message("section.code", "The code's fatigue check"), code.section),
    (Message("section.climate", "Climate"), climate.section),
    (Message("section.worked", "Worked calculation"), worked.calculation),
    (Message("section.member", "More on the member"), basis.member),
    (Message("section.bond", "The bond"), bond.section),
    (Message("section.cycles", "Which cycles do the damage"), fatigue.cycles),
    (Message("section.lives", "Simulated life"), fatigue.lives),
    (Message("section.hand-method", "Hand method"), hand_method.section),
    (Message("section.reliability", "Reliability by year"), reliability.by_year),
    (Message("section.inspection-plan", "Inspection plan"), reliability.inspection_plan),
    (Message("section.sensitivity", "Sensitivity"), reliability.sensitivity),
    (_ASSUMPTIONS, basis.assumptions),
    *_LAST_SECTIONS,
)
_SECTIONS_OF_INVENTORY: tuple[Section, ...] = (
    (Message("section.members", "Members, worst first"), inventory.ranking),
    (Message("section.shared-inputs", "Inputs that all members share"), inputs.grouped),
    (_ASSUMPTIONS, inventory.shared_assumptions),
    *_LAST_SECTIONS,
)


class CalculationNote:
    """The note of one result, in the language that is spoken while it is made and written."""

    def __init__(self, result: Result) -> None:
        self._result = result
        if study.is_inventory(result):
            self._opening = Figures(ranking(result)).plots
            sections = _SECTIONS_OF_INVENTORY
        else:
            self._opening = [*site_maps(result), *first_page.figures(result)]
            sections = _SECTIONS
        self._sections = []
        # In the order of their figure numbers
        self.plots = list(self._opening)
        for title, blocks_of in sections:
            blocks = list(blocks_of(result))
            if blocks:
                self._sections.append((title, blocks))
            self.plots += [plot for block in blocks if isinstance(block, Figures) for plot in block.plots]

    def html(self) -> str:
        """The whole note as one page that needs no other file."""
        result = self._result
        page = render(
            "report.html",
            title=result.title,
            provenance=result.provenance,
            verdict=first_screen(result),
            bars=[] if study.is_inventory(result) else list(map(first_page.bar, result.checks)),
            is_sweep=bool(result.study),
            headline=None if result.study else fatigue.headline(result),
            opening=self._opening,
            sections=self._sections,
            plots=self.plots,
        )
        return wording.printable(page)
