"""`thermofatigue count`: the cycles and damage of a measured history."""

import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from reports.columns import to_right
from reports.language import phrase, say
from scenarios.cli import console
from scenarios.errors import ScenarioError
from simulate.facts.messages import Message
from simulate.facts.refusals import Key, Refusal

if TYPE_CHECKING:
    from scenarios.load_files.count_record import CountSummary
    from simulate.fatigue.counting import Cycles

_CLASS_COUNT = 10
_MOST_RANGES_LISTED = 20


def _flag(key: str) -> str:
    return "--" + key.replace("_", "-")


def _with_flags(cause: Message) -> Message:
    """Return a cause with the command's flags in place of scenario keys, which are its values named `..._key`."""
    values = {name: _flag(str(value)) if name.endswith("_key") else value for name, value in cause.values.items()}
    return Message.of(cause.id, cause.template, cause.plural, values)


@contextmanager
def _keys_as_flags() -> Iterator[None]:
    """Make any refusal inside name this command's flags, where a scenario's would name its keys."""
    try:
        yield
    except Refusal as error:
        refusal = ScenarioError(_with_flags(error.cause))
        for place in reversed(error.places):
            refusal = ScenarioError.within(_flag(place) if isinstance(place, Key) else place, refusal)
        raise refusal from None


@contextmanager
def _progress_bar() -> Iterator[Callable[[float], None]]:
    """Give a function that takes the share done, and shows it as a bar if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield lambda share: None
        return
    from rich.progress import Progress

    with Progress(console=console.err, transient=True) as bar:
        task = bar.add_task(phrase("count.progress", "Counting"), total=1)
        yield lambda share: bar.update(task, completed=share)


def _histogram(kept: Iterable["Cycles"], max_range: float) -> list[tuple[str, float]]:
    """Return a label and the cycles for each range where there are few, and otherwise for ten equal classes."""
    import numpy as np

    cycles_by_class = np.zeros(_CLASS_COUNT)
    cycles_by_range: dict[float, float] = defaultdict(float)
    for cycles in kept:
        batch_by_class, _ = np.histogram(cycles.ranges, _CLASS_COUNT, (0, max_range), weights=cycles.counts)
        cycles_by_class += batch_by_class
        if len(cycles_by_range) <= _MOST_RANGES_LISTED:
            for size, number in zip(cycles.ranges.tolist(), cycles.counts.tolist(), strict=True):
                cycles_by_range[size] += number
    if len(cycles_by_range) <= _MOST_RANGES_LISTED:
        return [(f"{size:.6g}", cycles_by_range[size]) for size in sorted(cycles_by_range)]
    edges = np.linspace(0, max_range, _CLASS_COUNT + 1)
    labels = [phrase("count.class", "{low:.3g} to {high:.3g}", low=low, high=high) for low, high in pairwise(edges)]
    return list(zip(labels, cycles_by_class.tolist(), strict=True))


def _size(value: float, unit: str | None) -> Message:
    """Return a range with its unit, if it has one."""
    if unit is None:
        return Message("count.size", "{value:.4g}", value=value)
    return Message("count.size-with-unit", "{value:.4g} {unit}", value=value, unit=unit)


def _damage_sentence(summary: "CountSummary") -> str:
    """Return the damage on the chosen curve, and how many such records would add up to failure."""
    if not summary.damage:
        return phrase("count.no-damage", "Damage 0 on {curve}, rule {rule}.", curve=summary.curve, rule=summary.rule)
    return phrase(
        "count.damage",
        "Damage {damage:.4g} on {curve}, rule {rule}: the detail can take {repeats:.3g} such records.",
        damage=summary.damage,
        curve=summary.curve,
        rule=summary.rule,
        repeats=1 / summary.damage,
    )


def _summary_lines(summary: "CountSummary") -> list[str]:
    """Return the sentences that say what was counted, how it was read, and what came of it."""
    opening = phrase(
        "count.cycles",
        '{cycles:,.10g} cycles in {samples:,} values of "{column}" ({method}).',
        cycles=summary.cycles,
        samples=summary.samples,
        column=summary.column,
        method=summary.method,
    )
    lines = [opening, *map(say, summary.assumptions)]
    if summary.cycles:
        ranges = phrase(
            "count.ranges",
            "Largest range {largest}, equivalent range {equivalent} (slope {slope:g}).",
            largest=_size(summary.max_range, summary.unit),
            equivalent=_size(summary.equivalent_range, summary.unit),
            slope=summary.slope,
        )
        lines.append(ranges)
    if summary.curve:
        lines.append(_damage_sentence(summary))
    return lines


def _print_summary(summary: "CountSummary", kept: Iterable["Cycles"]) -> None:
    """Print the summary, and a table of the cycles by their range if there are any."""
    console.out.print("\n".join(_summary_lines(summary)))
    if not summary.cycles:
        return
    if summary.unit:
        range_heading = phrase("count.heading-range-in", "Range {unit}", unit=summary.unit)
    else:
        range_heading = phrase("count.heading-range", "Range")
    cycles_heading = phrase("count.heading-cycles", "Cycles")
    console.out.print(f"\n{to_right(range_heading, 22)}{to_right(cycles_heading, 14)}")
    for label, cycles in _histogram(kept, summary.max_range):
        console.out.print(f"{to_right(label, 22)}{cycles:>14,.10g}")


def count(
    file: Annotated[
        list[Path],
        typer.Argument(help="Readings in CSV, xlsx, TDMS or a logger's export. Several files make one record."),
    ],
    column: Annotated[str | None, typer.Option(help="Name or number of the column, if there are several.")] = None,
    method: Annotated[
        Literal["rainflow", "range-pair", "repeating"], typer.Option(help="As in ASTM E1049.")
    ] = "rainflow",
    curve: Annotated[str | None, typer.Option(help="S-N curve for the damage, such as JSSC:G.")] = None,
    rule: Annotated[str | None, typer.Option(help="code (the default), modified-miner, haibach or miner.")] = None,
    unit: Annotated[
        str | None,
        typer.Option(help="Of the readings, if the heading has none: mpa, ksi, microstrain, strain and others."),
    ] = None,
    modulus_mpa: Annotated[
        float | None, typer.Option("--modulus-mpa", "--modulus", help="Turns strain into stress.")
    ] = None,
    gate: Annotated[
        float, typer.Option(help="Leave out smaller ranges as noise; in MPa with a modulus or a curve.")
    ] = 0.0,
    drop_invalid: Annotated[bool, typer.Option("--drop-invalid", help="Skip readings without a number.")] = False,
    counter: Annotated[str, typer.Option(help="compiled, or rainflow for that package as a reference.")] = "compiled",
    out: Annotated[Path | None, typer.Option(help="Write every cycle to this new CSV file.")] = None,
    json: Annotated[bool, typer.Option("--json", help="Print the results as JSON.")] = False,
    duration_hours: Annotated[
        float | None, typer.Option(help="The time that the record covers; only 8760 or more can prove no damage.")
    ] = None,
    remove_drift_minutes: Annotated[
        float | None, typer.Option(help="Remove thermal drift slower than this, such as 10.")
    ] = None,
    sample_rate_hz: Annotated[
        float | None, typer.Option(help="Readings a second, for removing drift from a file without times.")
    ] = None,
    suspect: Annotated[
        Literal["keep", "drop"] | None, typer.Option(help="What becomes of error codes, spikes and dead stretches.")
    ] = None,
) -> None:
    """Count the cycles of a measured history, and their damage."""
    from scenarios.format.validation import validate
    from scenarios.load_files.count_record import CountOptions, count_file, cycles_csv, cycles_json
    from scenarios.load_files.spool import spool

    if out is not None and out.exists():
        raise ScenarioError(Message("count.out-exists", "{path} exists already; give another name", path=out))
    given = {
        "column": column,
        "method": method,
        "curve": curve,
        "rule": rule,
        "unit": None if unit is None else unit.lower(),
        "modulus_mpa": modulus_mpa,
        "gate": gate,
        "drop_invalid": drop_invalid,
        "suspect": suspect,
        "counter": counter,
        "duration_hours": duration_hours,
        "remove_drift_minutes": remove_drift_minutes,
        "sample_rate_hz": sample_rate_hz,
    }
    with spool() as kept:
        with _keys_as_flags(), _progress_bar() as progress:
            options = validate(CountOptions, {key: value for key, value in given.items() if value is not None})
            summary = count_file(file, options, kept, progress)
        if out is not None:
            from reports.files import write_atomically

            write_atomically(out, cycles_csv(summary, kept))
        if json:
            sys.stdout.writelines(cycles_json(summary, kept))
        else:
            _print_summary(summary, kept)
    for warning in summary.warnings:
        console.warn(say(warning))
