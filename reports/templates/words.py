"""The words of the templates, which have none of their own."""

import re
from collections.abc import Mapping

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
    "approved_by": Message("template.approved-by", "Approved by"),
    "signature_and_date": Message("template.signature-and-date", "Signature and date"),
    "appendix": Message("template.appendix", "Appendix: the full calculation"),
    "verdict_cut": Message(
        "template.verdict-cut", "Not all checks, warnings and findings fit here. Read the appendix's first section too."
    ),
    "part_cut": Message("template.part-cut", "Not all of this fits here. The appendix has the rest."),
    "translated_by_model": Message(
        "template.translated-by-model",
        "This translation was made by a language model. Where it differs from the English note, the English governs.",
    ),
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


def project_line(project: Mapping[str, object]) -> str:
    """The project's number and revision, as far as the scenario's [project] table gives them."""
    parts = []
    if project.get("number"):
        parts.append(phrase("template.project-number", "Project {number}", number=project["number"]))
    if project.get("revision") not in (None, ""):
        parts.append(phrase("template.revision", "Revision {revision}", revision=project["revision"]))
    return " · ".join(parts)


def css_text(text: str) -> Markup:
    """A text as a CSS string, which no character of it can end."""
    for special in '\\"<\n\r\f':
        text = text.replace(special, f"\\{ord(special):06x}")
    # CSS drops one space after an escape.
    text = re.sub(r"(\\[0-9a-f]{6}) ", r"\1  ", text)
    return Markup(f'"{text}"')


def page_number() -> Markup:
    """The CSS `content` of a printed page's footer: quoted words around the browser's two counters."""
    footer = phrase("template.page-number", "Page {page} of {pages}", page="\1", pages="\2")
    quoted = str(css_text(footer))
    return Markup(quoted.replace("\1", '" counter(page) "').replace("\2", '" counter(pages) "'))
