"""What the page shows of a preview: the first page of the note, and what was read from each input."""

from collections.abc import Sequence
from typing import Any

from climate_data.results import ClimateSummary
from reports.figures.charts import chart
from reports.key_words.alone import label_alone
from reports.language import counted_phrase, phrase, say
from reports.note import first_page
from reports.result import Result
from reports.status import shown_status
from reports.summary.first_screen import first_screen
from scenarios.app.words import for_the_form, html_with_labels, with_labels
from scenarios.format.named_files import named_files
from scenarios.format.scenario import Scenario, resolved
from scenarios.study.inventory.rows import row_values
from simulate.facts.messages import Message
from simulate.results.life import Verdict


def _in_a_row(sentences: Sequence[str]) -> str:
    """Return some sentences as one text, in the reader's language."""
    return phrase("page.sentences", "{sentences:sentences}", sentences=sentences)


def _generated_weather(air: ClimateSummary) -> Message:
    """Say for which site the weather is generated."""
    site = air.display_name or air.name
    if air.distance_km is None:
        return Message("page.generated-weather", "Weather generated for {site}.", site=site)
    return Message(
        "page.generated-weather-nearby",
        "Weather generated for {site}, {distance_km:.0f} km away.",
        site=site,
        distance_km=air.distance_km,
    )


def _recorded_weather(air: ClimateSummary) -> Message:
    """Say in what format a record of temperatures was read, and which days it covers."""
    daily = Message("page.daily-temperatures", "daily temperatures")
    hourly = Message("page.hourly-temperatures", "hourly temperatures")
    return Message.counted(
        "page.recorded-weather",
        "Read as {formats}: {readings} of {name} from {start} to {end}, "
        "with {count} usable day and {missing:,} missing.",
        "Read as {formats}: {readings} of {name} from {start} to {end}, "
        "with {count:,} usable days and {missing:,} missing.",
        count=air.days,
        formats=list(dict.fromkeys(source.format for source in air.sources)),
        readings=daily if air.resolution == "daily" else hourly,
        name=air.name,
        start=air.start,
        end=air.end,
        missing=air.missing_days,
    )


def _weather(air: ClimateSummary) -> str:
    """Say where the weather comes from, and give its extremes."""
    origin = _generated_weather(air) if air.start is None else _recorded_weather(air)
    if air.min_c is None:
        return say(origin)
    extremes = Message(
        "page.extremes", "It runs from {min_c:z.1f} to {max_c:z.1f} °C.", min_c=air.min_c, max_c=air.max_c
    )
    return _in_a_row([origin, extremes])


def _is_about(assumption: str, file_name: str) -> bool:
    """Say whether an assumption was made in reading this file."""
    return isinstance(assumption, Message) and assumption.id == "about" and assumption.values["subject"] == file_name


def _what_was_read(scenario: Scenario, result: Result) -> dict[str, str]:
    """Return how each load, each file and the weather were understood, by the key that the text stands beside."""
    read = {f"loads.{index}": say(load.description) for index, load in enumerate(result.loads)}
    for key, name in named_files(resolved(scenario), scenario._folder):
        about_file = [assumption for assumption in result.assumptions if _is_about(assumption, name)]
        # A list of files has one box on the form, and its first name stands for them all.
        read[key.removesuffix(".0")] = with_labels(_in_a_row(about_file))
    if scenario.climate and result.climate:
        key = "climate"
        if scenario.climate.file:
            key = "climate.file"
        elif scenario.climate.site:
            key = "climate.site"
        read[key] = _weather(result.climate)
    return read


def _plots(result: Result) -> dict[str, dict[str, str]]:
    """Return the drawing of each load's file as it was read, by the key of the file."""
    plots = {}
    for number, as_read in enumerate(result.load_charts):
        if drawing := chart(as_read):
            plots[f"{as_read.name}.file"] = {
                "svg": drawing.inline_svg(f"read{number}-"),
                "title": say(as_read.title),
                "caption": say(as_read.caption),
            }
    return plots


def _left_to_the_run(scenario: Scenario) -> str:
    """Say what the full run will add to the preview."""
    if scenario.design:
        return phrase(
            "page.scope-of-design", "This is the member without a repair. “Find the repair” searches for one."
        )
    if scenario.solve:
        return phrase(
            "page.scope-of-search",
            "This is for the inputs as written. Run makes the search, and gives the verdict at the value found.",
        )
    if scenario.sweep:
        return phrase(
            "page.scope-of-sweep", "This is for the inputs as written. Run also works out each case of the comparison."
        )
    if scenario.inspection_plan:
        return phrase("page.scope-of-plan", "Run gives the same verdict, and adds the years in which to inspect.")
    if scenario.monte_carlo:
        return phrase(
            "page.scope-of-simulation", "Run gives the same verdict, and adds the probabilities and the note."
        )
    return phrase("page.scope-of-checks", "Run gives the same figures, in a calculation note.")


def questions_of(verdict: Verdict | None) -> list[dict[str, Any]]:
    """Return the questions that the verdict puts, each with the dotted keys of the fields that answer it."""
    if verdict is None or shown_status(verdict) is None:
        return []
    return [
        {"id": question.id, "text": for_the_form(question.text), "keys": question.keys}
        for question in verdict.questions
    ]


def shown(scenario: Scenario, result: Result) -> dict[str, Any]:
    """Return what the page shows of a preview, in the reader's language. `showAnswer` in static/panel.js draws it."""
    screen = first_screen(result)
    return {
        "html": html_with_labels(first_page.html(result)),
        "questions": questions_of(result.verdict),
        "is_open": screen.is_open,
        "answer": with_labels(screen.answer),
        "fails": screen.is_failure,
        "scope": _left_to_the_run(scenario),
        "assumptions": [with_labels(assumption) for assumption in result.assumptions],
        "read": _what_was_read(scenario, result),
        "plots": _plots(result),
        "locations": {key: say(place) for key, place in scenario.member.locations.items()},
    }


def of_inventory(scenario: Scenario) -> dict[str, Any]:
    """Return what the page shows for an inventory, which has no verdict until it is run: what its sheet holds."""
    rows = row_values(scenario)
    keys = list(dict.fromkeys(key for row in rows for key in row))
    scope = counted_phrase(
        "page.scope-of-inventory",
        "The inputs here are those of {count} member. Run checks its row and gives its verdict.",
        "The inputs here are what {count:,} members share. Run checks each row and gives its verdict.",
        count=len(rows),
    )
    sheet = counted_phrase(
        "page.rows-read",
        "Read {count} row, with {keys}.",
        "Read {count:,} rows, with {keys}.",
        count=len(rows),
        keys=[label_alone(key) for key in keys],
    )
    return {"answer": scope, "scope": scope, "fails": False, "read": {"sweep.file": sheet}}
