"""The section on the loads: each as it was given, in figures and in a drawing."""

from collections.abc import Iterator
from itertools import groupby

from reports import wording
from reports.figures import loads as figures
from reports.figures.charts import chart
from reports.key_words import label, unit_words
from reports.note import inputs
from reports.note.blocks import Block, Cell, Described, Facts, Figures, Grid
from reports.result import Result
from reports.run_data import InputValue
from reports.wording import number, plain
from simulate.facts.messages import Message
from simulate.results.worked import AxleSheet, LoadSheet

_MOST_LISTED = 12
_MOST_SPACINGS = 120
# Inputs that the tables and figures show
_DRAWN = (
    "name",
    "ranges_mpa",
    "values",
    "vehicles.",
    "trains.",
    *(f"influence_line.{table}" for table in ("points", "moments", "forces")),
)


def section(result: Result) -> Iterator[Block]:
    """Each load's inputs and drawings, and then a table of what the loads do at the detail."""
    if not result.loads:
        return
    sheets = result.worked.loads if result.worked else []
    histograms = []
    for index, load in enumerate(result.loads):
        table = f"loads.{index}"
        items = [item for item in result.inputs if item.key.startswith(f"{table}.")]
        if sheets:
            items = _not_drawn(items, table)
        yield Facts(inputs.described(result, items, table), load.name)
        as_read = [chart(drawn) for drawn in result.load_charts if drawn.name == table]
        if as_read:
            yield Figures(*as_read)
        if not sheets:
            continue
        sheet = sheets[index]
        if sheet.axles is not None:
            yield from _axles(load.name, sheet.axles)
            continue
        histograms.append(figures.sizes(load.name, sheet))
        if sheet.is_counted:
            yield _classes(sheet)
    yield Figures(*histograms)
    yield _at_the_detail(result)


def _not_drawn(items: list[InputValue], table: str) -> list[InputValue]:
    """The inputs of one load's table that its tables and figures do not show."""
    drawn = tuple(f"{table}.{key}" for key in _DRAWN)
    return [item for item in items if not item.key.startswith(drawn)]


def _listed(values: list[float]) -> str:
    """Axle loads or spacings in one cell: one by one, as runs such as "4 × 225", or only their number and range."""
    runs = [(value, len(list(same))) for value, same in groupby(values)]
    if len(runs) > _MOST_SPACINGS:
        return Message(
            "note.many-values",
            "{total:,} in all, from {least} to {most}",
            total=len(values),
            least=plain(min(values)),
            most=plain(max(values)),
        )
    if len(values) <= _MOST_LISTED or len(runs) > len(values) / 2:
        return ", ".join(map(plain, values)) or wording.MISSING
    return ", ".join(f"{count} × {plain(value)}" for value, count in runs)


def _axles(name: str, sheet: AxleSheet) -> Iterator[Block]:
    """The table of a load's vehicles, and the drawings of them and of their influence line."""
    header = [
        Message("note.vehicle", "Vehicle"),
        Message("note.axle-loads", "Axle loads (kN)"),
        Message("note.spacings", "Spacings (m)"),
        label("per_day"),
    ]
    rows = [
        [vehicle.name, _listed(vehicle.axle_loads_kn), _listed(vehicle.spacings_m), plain(vehicle.per_day)]
        for vehicle in sheet.vehicles
    ]
    notes = []
    if sheet.kinds > len(rows):
        notes.append(Message("note.kinds-of-vehicle", "Of {kinds:,} kinds.", kinds=sheet.kinds))
    if len(sheet.positions_m) <= _MOST_LISTED:
        points = [f"({plain(x)}, {plain(y)})" for x, y in zip(sheet.positions_m, sheet.ordinates, strict=True)]
        notes.append(
            Message(
                "note.influence-points",
                "The influence line, in m and {unit} for 1 kN, is straight between {points}.",
                unit=unit_words(sheet.unit),
                points=points,
            )
        )
    yield Grid(header, rows, text_columns=3, note=wording.sentences(*notes), style="small")
    yield Figures(figures.vehicles(name, sheet), figures.influence_line(sheet))


def _classes(sheet: LoadSheet) -> Facts:
    """Each class of stress range that was counted, with its cycles a day."""
    pairs = []
    for low_mpa, high_mpa, per_day in sheet.classes:
        ranges = wording.span(plain(low_mpa), plain(high_mpa))
        pairs.append((wording.with_unit(ranges, "MPa"), wording.with_unit(plain(per_day, 5), "a day")))
    return Facts(pairs, style="classes")


def _at_the_detail(result: Result) -> Grid:
    """A row for each load: its events, cycles, stress range and share of the damage."""
    header = [
        Message("note.load", "Load"),
        Message("note.events-a-day", "Events a day"),
        Message("note.cycles-a-day", "Cycles a day"),
        Message("note.cube-mean-range", "Cube-mean range (MPa)"),
        Message("note.share-of-damage", "Share of damage"),
    ]
    rows: list[list[Cell]] = []
    for load in result.loads:
        share = wording.MISSING if load.damage_share is None else f"{100 * load.damage_share:.1f} %"
        name = Described(load.name, load.description)
        rows.append(
            [name, plain(load.per_day), plain(load.cycles_per_day, 3), number(load.equivalent_range_mpa), share]
        )
    if result.is_repaired:
        notes = [Message("note.stress-with-repair", "Stress at the detail, with the repair, in the first year.")]
    else:
        notes = [Message("note.stress-of-plain-steel", "Stress at the detail in the first year.")]
    if len(rows) > 1:
        notes.append(Message("note.loads-alone", "The shares take each load as acting alone."))
    return Grid(header, rows, note=wording.sentences(*notes))
