"""The section on the loads: each as it was given, in figures and in a drawing."""

from collections.abc import Iterator
from itertools import groupby

from reports import wording
from reports.figures import loads as figures
from reports.note import inputs
from reports.note.blocks import Block, Described, Facts, Figures, Grid
from reports.result import Result
from reports.wording import number, plain
from simulate.results.worked import AxleSheet, LoadSheet

_MOST_LISTED, _MOST_SPACINGS = 12, 120
# Inputs that the tables and figures show
_DRAWN = ("name", "ranges_mpa", "values", "vehicles.", "trains.", "influence_line.points")


def _listed(values: list[float]) -> str:
    runs = [(value, len(list(same))) for value, same in groupby(values)]
    if len(runs) > _MOST_SPACINGS:
        return f"{len(values):,} in all, from {plain(min(values))} to {plain(max(values))}"
    if len(values) <= _MOST_LISTED or len(runs) > len(values) / 2:
        return ", ".join(map(plain, values)) or wording.MISSING
    return ", ".join(f"{count} × {plain(value)}" for value, count in runs)


def _axles(name: str, sheet: AxleSheet) -> Iterator[Block]:
    rows = [[v.name, _listed(v.axle_loads_kn), _listed(v.spacings_m), plain(v.per_day)] for v in sheet.vehicles]
    points = [f"({plain(x)}, {plain(y)})" for x, y in zip(sheet.positions_m, sheet.ordinates, strict=True)]
    note = f"Of {sheet.kinds:,} kinds. " * (sheet.kinds > len(rows))
    if len(points) <= _MOST_LISTED:
        note += f"The influence line, in m and {sheet.unit} for 1 kN, is straight between {', '.join(points)}."
    yield Grid(
        ["Vehicle", "Axle loads (kN)", "Spacings (m)", "Number a day"], rows, text_columns=3, note=note, style="small"
    )
    yield Figures(figures.vehicles(name, sheet), figures.influence_line(sheet))


def _counted(sheet: LoadSheet) -> Facts:
    pairs = [
        (f"{' to '.join(dict.fromkeys(map(plain, ends)))} MPa", f"{plain(per_day, 5)} a day")
        for *ends, per_day in sheet.classes
    ]
    return Facts(pairs, style="classes")


def section(result: Result) -> Iterator[Block]:
    if not result.loads:
        return
    sheets, drawn = result.worked.loads if result.worked else [], []
    for index, load in enumerate(result.loads):
        start, sheet = f"loads.{index}", sheets[index] if sheets else None
        hidden = tuple(f"{start}.{key}" for key in _DRAWN) if sheet else ()
        items = [item for item in result.inputs if item.key.startswith(f"{start}.") and not item.key.startswith(hidden)]
        yield Facts(inputs.described(result, items, start), load.name)
        if sheet is not None and sheet.axles is not None:
            yield from _axles(load.name, sheet.axles)
        elif sheet is not None:
            drawn.append(figures.sizes(load.name, sheet))
            if sheet.is_counted:
                yield _counted(sheet)
    yield Figures(*drawn)
    rows: list[list[str | Described]] = [
        [
            Described(load.name, load.description),
            plain(load.per_day),
            plain(load.cycles_per_day, 3),
            number(load.equivalent_range_mpa),
            wording.MISSING if load.damage_share is None else f"{100 * load.damage_share:.1f} %",
        ]
        for load in result.loads
    ]
    note = f"Stress at the detail{', with the repair,' * result.is_repaired} in the first year."
    note += " The shares take each load as acting alone." * (len(rows) > 1)
    yield Grid(["Load", "Events a day", "Cycles a day", "Cube-mean range (MPa)", "Share of damage"], rows, note=note)
