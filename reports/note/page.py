"""The order of the calculation note, and its HTML."""

from collections.abc import Callable, Iterator, Sequence

from reports import study, wording
from reports.figures.inventory import ranking
from reports.figures.site_map import site_maps
from reports.language import is_english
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
from reports.note.short_form import Part, short_form
from reports.result import Result
from reports.templates import render
from simulate.facts.messages import Message

# A title, and what yields the blocks under it. A section that yields none is left out.
Section = tuple[str, Callable[[Result], Iterator[Block]]]
_WHOLE_VERDICT = Message("section.whole-verdict", "The verdict in full")
_ASSUMPTIONS = Message("section.assumptions", "Assumptions and limits")
_LAST_SECTIONS: tuple[Section, ...] = (
    (Message("section.references", "References"), basis.references),
    (Message("section.provenance", "To repeat this calculation"), basis.provenance),
    (Message("section.appendix", "Every input by its key"), inputs.by_key),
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
    """The note of one result, in the language that is spoken while it is made and written.

    It is a short form, and the full calculation as its appendix. `remarks` are sentences to put above the title.
    """

    def __init__(self, result: Result, remarks: Sequence[str] = ()) -> None:
        self._result = result
        self._remarks = remarks
        if study.is_inventory(result):
            self._opening = Figures(ranking(result)).plots
            outline = _SECTIONS_OF_INVENTORY
        else:
            self._opening = [*site_maps(result), *first_page.figures(result)]
            outline = _SECTIONS
        sections = [Part(title, list(blocks_of(result))) for title, blocks_of in outline]
        self._short_form = short_form(result, self._opening, sections)
        # In the order of their figure numbers
        self.plots = [*self._opening, *self._short_form.plots]
        self._sections = []
        for section in [Part(_WHOLE_VERDICT, self._short_form.overflow), *sections]:
            blocks = [self._without_shown_figures(block) for block in section.blocks]
            if blocks:
                self._sections.append(Part(section.title, blocks))
            self.plots += [plot for block in blocks if isinstance(block, Figures) for plot in block.plots]

    def _without_shown_figures(self, block: Block) -> Block:
        """A block of the appendix, less the figures that the short form has."""
        if not isinstance(block, Figures):
            return block
        return Figures(*(plot for plot in block.plots if plot not in self._short_form.plots))

    def html(self) -> str:
        """The whole note as one page that needs no other file."""
        return self._page(self._sections)

    def short_html(self) -> str:
        """The short form alone, as one page that needs no other file."""
        return self._page([])

    def _page(self, sections: Sequence[Part]) -> str:
        """The HTML of the short form, with these sections as its appendix."""
        result = self._result
        page = render(
            "report.html",
            title=result.title,
            remarks=self._remarks,
            project=result.scenario.get("project", {}),
            provenance=result.provenance,
            verdict=self._short_form.verdict,
            bars=self._short_form.bars,
            is_verdict_cut=bool(self._short_form.overflow),
            parts=self._short_form.parts,
            is_sweep=bool(result.study),
            headline=None if result.study else fatigue.headline(result),
            opening=self._opening,
            is_translated=not is_english(),
            sections=sections,
            plots=self.plots,
        )
        return wording.printable(page)
