"""Sections on what the calculation rests on: member, assumptions and sources."""

from collections.abc import Iterator

from reports import wording
from reports.figures.charts import chart
from reports.key_words import choice_words, label
from reports.measures import KNOWN
from reports.note.blocks import Block, Cell, Described, Facts, Figures, Grid, Items
from reports.result import Result
from reports.wording import plain
from simulate.facts.messages import Message


def member(result: Result) -> Iterator[Block]:
    """The member's own figures, its charts and its checklist."""
    response = result.member
    sheet = result.member_sheet
    simulated_years = result.monte_carlo.years if result.monte_carlo else 0
    pairs = []
    if result.is_repaired:
        pairs.append((KNOWN["live_stress_factor"].title, plain(response.live_stress_factor)))
    if result.feels_temperature:
        per_degree = Message("note.stress-per-degree", "Stress for each degree of warming")
        pairs.append((per_degree, f"{plain(response.thermal_stress_mpa_per_c)} MPa/°C"))
    pairs += [(item.label, wording.quantity(item, simulated_years)) for item in sheet.quantities]
    yield Facts(pairs)
    yield Figures(*map(chart, sheet.charts))
    if sheet.checklist:
        yield Items(sheet.checklist, Message("note.checklist", "Detailing and installation"), "checklist")


def assumptions(result: Result) -> Iterator[Block]:
    """The run's assumptions, and the limits of any simulation."""
    texts = list(result.assumptions)
    if run := result.monte_carlo:
        sampling = Message(
            "note.limit-of-sampling",
            "A value after ± is one standard error of the sampling, which more trials would reduce. It says "
            "nothing of error in the inputs or in the model, which is usually far larger.",
        )
        horizon = Message(
            "note.limit-of-horizon",
            "A life beyond the {period} simulated is extrapolated. No forecast reaches beyond "
            "{horizon:,.0f} years, so a longer life is not quoted.",
            period=wording.whole_years(run.years),
            horizon=wording.horizon_years(run.years),
        )
        texts += [sampling, horizon]
    if texts:
        yield Items(texts)


def references(result: Result) -> Iterator[Block]:
    if result.references:
        yield Items(result.references, style="numbered")


def provenance(result: Result) -> Iterator[Block]:
    """The versions, the seed and the data files that it takes to repeat the run."""
    source = result.provenance
    yield Message(
        "note.how-to-repeat",
        "The file scenario.toml beside this report holds every input, defaults included. With the versions "
        "and data files below, the command “thermofatigue run scenario.toml” gives the same numbers.",
    )
    program = Message(
        "note.program-versions",
        "thermofatigue {version}, on Python {python}",
        version=source.version,
        python=source.python,
    )
    libraries = ", ".join(f"{name} {version}" for name, version in source.libraries.items())
    pairs: list[tuple[str, str]] = [
        (Message("note.program", "Program"), program),
        (Message("note.libraries", "Libraries"), libraries),
        (Message("note.run-at", "Run at"), source.created),
    ]
    if run := result.monte_carlo:
        pairs.append((Message("note.seed", "Random seed"), str(run.seed)))
        pairs.append((label("monte_carlo.engine"), choice_words("monte_carlo.engine", run.engine)))
    yield Facts(pairs)
    if source.files:
        rows: list[list[Cell]] = [[Described(file.name, file.format), file.sha256] for file in source.files]
        yield Grid([label("file"), Message("note.digest", "SHA-256")], rows, text_columns=2)
