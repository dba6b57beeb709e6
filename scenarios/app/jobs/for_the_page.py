"""Describes the jobs and their pictures for the page, in the reader's language."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from reports.figures.details import detail_pictures
from reports.figures.job_pictures import job_picture
from reports.figures.labelled import labelled_drawings
from reports.language import say
from scenarios.app.jobs.catalogue import JOBS, PRESENT_YEAR_KEY
from scenarios.app.jobs.parts import Ask, Choice, Job, Part, Picture, When

Json = dict[str, Any]


def _ask(ask: Ask) -> Json:
    """Return one question of a job as JSON for the page, with its hint and label in the user's language."""
    described: Json = {"key": ask.key, "need": ask.need, "shown": ask.shown}
    if ask.hint:
        described["hint"] = say(ask.hint)
    if ask.label:
        described["label"] = say(ask.label)
    if ask.key == PRESENT_YEAR_KEY:
        described["starts_as"] = date.today().year
    return described


def _part(part: Part) -> Json:
    """Return a picture, a condition, a choice or a question of a job as JSON for the page."""
    if isinstance(part, Picture):
        return {"picture": part.name}
    if isinstance(part, When):
        return {"when": part.key, "value": part.value, "parts": _parts(part.parts)}
    if isinstance(part, Choice):
        options = [
            {"label": say(option.label), "sets": option.sets, "parts": _parts(option.parts)} for option in part.options
        ]
        return {"choice": part.label.id, "label": say(part.label), "options": options}
    return _ask(Ask(part) if isinstance(part, str) else part)


def _parts(parts: Sequence[Part]) -> list[Json]:
    return [_part(part) for part in parts]


def _job(job: Job) -> Json:
    """Return a job and its steps as JSON for the page, in the user's language."""
    steps = [
        {
            "title": say(step.title),
            "about": say(step.about or ""),
            "gives_columns": step.gives_columns,
            "parts": _parts(step.parts),
        }
        for step in job.steps
    ]
    picture = job_picture(job.name).inline_svg("")
    return {"title": say(job.title), "about": say(job.about), "picture": picture, "sets": job.sets, "steps": steps}


def jobs() -> dict[str, Json]:
    """Describe each job, by its name."""
    return {job.name: _job(job) for job in JOBS}


def drawings() -> dict[str, Json]:
    """Return each labelled drawing by its name, with the dotted key that each of its lines of text names."""
    return {
        name: {"svg": labelled.drawing.inline_svg(""), "title": say(labelled.drawing.title), "keys": labelled.keys}
        for name, labelled in labelled_drawings().items()
    }


def pictures_of_choices() -> dict[str, dict[str, str]]:
    """Return the SVG of each value of the keys that are picked from pictures."""
    return {"detail.kind": {picture.name: picture.drawing.inline_svg("") for picture in detail_pictures()}}
