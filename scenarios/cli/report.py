"""The command that writes a report again from stored results."""

import re
import webbrowser
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import reports
from reports.language import phrase
from scenarios.cli import console
from scenarios.cli.language import Language

if TYPE_CHECKING:
    from reports.result import Result

_LONGEST_FOLDER_NAME = 40

HELP = phrase("help.report", "Rebuild the report and tables from stored results.")
_RESULTS_HELP = phrase("help.report-results", "Folder of an earlier run.")
_OUT_HELP = phrase("help.report-out", "Folder to write to; the same one if left out.")
_MEMBER_HELP = phrase("help.report-member", "Write the note of this member of an inventory.")
_ALL_MEMBERS_HELP = phrase("help.report-all-members", "Write the note of every member.")

FigureFormat = Annotated[
    Literal["svg", "png"] | None, typer.Option(help=phrase("help.report-figures", "Also save each figure as a file."))
]
Open = Annotated[bool, typer.Option("--open", help=phrase("help.report-open", "Open the report in the browser."))]


def report_line(report_path: Path) -> str:
    """Return the line that tells the user where a report was written."""
    return phrase("cli.report", "Report: {path}", path=report_path)


def short_form_line(result: "Result", folder: Path, language: str | None) -> str:
    """Return the line that tells the user where the short form of a result's note was written."""
    from reports.writer import short_form_name

    return phrase("cli.short-form", "Short form: {path}", path=folder / short_form_name(result, language))


def open_in_browser(report_path: Path) -> None:
    """Show a report in the user's browser, or warn that there is none."""
    if not webbrowser.open(report_path.absolute().as_uri()):
        console.warn(phrase("cli.no-browser-for-report", "No browser could be started; open the report yourself."))


def _member_folder_name(row_number: int, member_name: str) -> str:
    """Return a name that any file system takes, such as "row-3-North-girder". The row keeps two from clashing."""
    hyphenated = re.sub(r"\W+", "-", member_name)
    shortened = hyphenated[:_LONGEST_FOLDER_NAME].strip("-")
    return f"row-{row_number}-{shortened}".rstrip("-")


def _write_members(
    result: "Result", names: list[str], folder: Path, figures: Literal["svg", "png"] | None, language: str | None
) -> Path:
    """Write the note of each named member of an inventory in a folder of its own. Return the path of the last note."""
    from reports import study

    points = [study.member_named(result, name) for name in names]
    sheet = study.sheet_of(result)
    assert sheet is not None
    all_names = [point.name for point in study.points_of(result)]
    row_numbers = dict(zip(all_names, sheet.row_numbers, strict=True))
    for name, point in zip(names, points, strict=True):
        member_folder = folder / "members" / _member_folder_name(row_numbers[point.name], name)
        report_path = reports.write(result.member_result(name), member_folder, figures=figures, language=language)
        console.out.print(report_line(report_path))
    return report_path


def report(
    results: Annotated[Path, typer.Argument(help=_RESULTS_HELP)],
    out: Annotated[Path | None, typer.Option(help=_OUT_HELP)] = None,
    figures: FigureFormat = None,
    open_report: Open = False,
    members: Annotated[list[str] | None, typer.Option("--member", metavar="NAME", help=_MEMBER_HELP)] = None,
    all_members: Annotated[bool, typer.Option("--all-members", help=_ALL_MEMBERS_HELP)] = False,
    language: Language = None,
) -> None:
    """Write the report and tables again from stored results, or the notes of an inventory's members."""
    from reports.reader import ONLY_IN_ENGLISH, stays_in_english

    result = reports.load(results)
    if stays_in_english(result, language):
        console.warn(ONLY_IN_ENGLISH)
    folder = out or results
    if all_members:
        # Results without members are asked for a nameless one, and so are refused with the reason.
        members = [point.name or "" for point in result.study] if result.study else [""]
    if members:
        report_path = _write_members(result, members, folder, figures, language)
    else:
        report_path = reports.write(result, folder, figures=figures, language=language)
        console.out.print(report_line(report_path))
    if open_report:
        open_in_browser(report_path)
