"""Writing a result's files."""

import os
from pathlib import Path
from typing import Literal

import tomli_w

from climate_data.results import ClimateSummary
from reports import member_archive
from reports.errors import ReportError
from reports.figures.climate import history
from reports.figures.drawing import Drawing
from reports.files import named_after, write_atomically
from reports.folder import FIGURES, SHORT_FORM, Content, check_folder, publish
from reports.language import say
from reports.note.page import CalculationNote
from reports.reader import ONLY_IN_ENGLISH, stays_in_english, wording_for
from reports.result import Result
from reports.storage import result_files
from reports.study import is_inventory
from reports.tables import table_files
from simulate.facts.messages import Message
from simulate.facts.questions import UNANSWERED, without_keys

_FIGURE_FORMATS = ("svg", "png")


def _image(drawing: Drawing, file_format: str) -> bytes:
    """The bytes of a drawing's file, as "svg" or "png"."""
    if file_format == "svg":
        return drawing.svg_file()
    from reports.figures.png import png  # Only now is matplotlib loaded.

    return png(drawing)


def short_form_name(result: Result, language: str | None = None) -> str:
    """The name of the file that holds the short form alone. It starts with the title."""
    with wording_for(result, language):
        return named_after(say(result.title), SHORT_FORM)


def write(
    result: Result,
    folder: str | os.PathLike[str],
    *,
    figures: Literal["svg", "png"] | None = None,
    language: str | None = None,
) -> Path:
    """Write the report, results and tables into `folder`, and return the path of report.html.

    `figures` also saves each figure under figures/. The files of an earlier run are replaced together or
    not at all. A file that thermofatigue did not write, or that was edited since, is never replaced.
    `language` is a code such as "ja", for the note, its figures and the workbook. Results of releases up to 0.2
    stay in English, and say so.
    """
    if figures not in (None, *_FIGURE_FORMATS):
        raise ReportError(
            Message(
                "results.figure-format", "Figures cannot be saved as {given}; choose svg or png", given=repr(figures)
            )
        )
    check_folder(folder, figures=figures)
    remarks = [ONLY_IN_ENGLISH] if stays_in_english(result, language) else []
    with wording_for(result, language):
        files = _files(result, CalculationNote(result, remarks), figures)
    publish(Path(folder), files)
    return Path(folder, "report.html")


def _files(result: Result, note: CalculationNote, figures: str | None) -> dict[str, Content]:
    """The content of each file by its name, in the language that is being spoken."""
    files: dict[str, Content] = {
        "report.html": note.html().encode(),
        short_form_name(result): note.short_html().encode(),
        "scenario.toml": _scenario_toml(result).encode(),
        **result_files(result),
        **table_files(result),
    }
    if result.member_archive:
        files[member_archive.FILE_NAME] = result.member_archive.copy_to
    if figures:
        for number, plot in enumerate(note.plots, start=1):
            files[f"{FIGURES}/figure-{number:02}-{plot.name}.{figures}"] = _image(plot, figures)
    return files


def save_climate_figure(summary: ClimateSummary, path: str | os.PathLike[str]) -> None:
    """Draw the temperature history, with its gaps, as PNG or SVG according to the suffix of `path`."""
    path = Path(path)
    suffix = path.suffix.lower().removeprefix(".")
    if suffix not in _FIGURE_FORMATS:
        raise ReportError(
            Message("results.figure-name", "{path} is not a name for a figure; end it with .png or .svg", path=path)
        )
    image = _image(history(summary, alone=True), suffix)
    try:
        write_atomically(path, image)
    except OSError as error:
        cause = Message(
            "results.cannot-write-figure",
            "Cannot write {path} ({reason}); close it, or choose another name",
            path=path,
            reason=error.strerror,
        )
        raise ReportError(cause) from error


def _scenario_toml(result: Result) -> str:
    """The text of scenario.toml. Like the other files that programs read, it is in English."""
    scenario = result.model_dump(mode="json", include={"scenario"})["scenario"]
    unanswered = scenario.get(UNANSWERED, [])
    scenario = without_keys(scenario, [UNANSWERED, *unanswered])
    version = result.provenance.version
    if unanswered:
        heading = (
            f"# The scenario as thermofatigue {version} ran it, with its defaults filled in.\n"
            f"# These stay unanswered, so they are left out: {', '.join(unanswered)}."
        )
    elif is_inventory(result):
        # An inventory's is as written, since its members' defaults differ with their types.
        heading = f"# The scenario as thermofatigue {version} ran it."
    else:
        heading = f"# The scenario as thermofatigue {version} ran it, with every default filled in."
    return f"{heading}\n# To change it, edit a copy.\n\n{tomli_w.dumps(scenario)}"
