"""The words of the templates, which have none of their own."""

from markupsafe import Markup

from reports import wording
from reports.language import phrase
from simulate.facts.messages import Message

WORDS = {
    # The language's own tag, by which a browser chooses its fonts: a translation gives "ja", for example.
    "language": Message("template.language-tag", "en"),
    "calculation_note": Message("template.calculation-note", "Calculation note"),
    "prepared_by": Message("template.prepared-by", "Prepared by"),
    "checked_by": Message("template.checked-by", "Checked by"),
    "date": Message("template.date", "Date"),
    "contents": Message("template.contents", "Contents"),
    "design_checks": Message("template.design-checks", "Design checks"),
    "checks_as_written": Message(
        "template.checks-as-written", "Checks of the scenario as written, not of the cases compared"
    ),
    "open_questions": Message("template.open-questions", "Open questions"),
    "failed_checks": Message("template.failed-checks", "Failed design checks"),
    "passes": Message("template.passes", "passes"),
    "fails": Message("template.fails", "FAILS"),
    "warnings": Message("template.warnings", "Warnings"),
    "unlimited": wording.UNLIMITED,
}


def figure_title(number: int, title: str) -> str:
    """The bold start of a figure's caption."""
    return phrase("template.figure", "Figure {number}. {title}.", number=number, title=title)


def page_number() -> Markup:
    """The CSS `content` of a printed page's footer: quoted words around the browser's two counters."""
    footer = phrase("template.page-number", "Page {page} of {pages}", page="\1", pages="\2")
    for special in '\\"<\n':
        footer = footer.replace(special, f"\\{ord(special):06x}")
    footer = footer.replace("\1", '" counter(page) "').replace("\2", '" counter(pages) "')
    return Markup(f'"{footer}"')
