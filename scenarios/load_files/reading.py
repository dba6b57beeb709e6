"""Reads the files that a load names."""

from dataclasses import dataclass
from pathlib import Path

from climate_data.results import SourceFile
from climate_data.tables.files import sha256_of
from climate_data.tables.layout import find_layout
from climate_data.tables.numeric import FindLayout, NumericTable, read_numeric_table
from scenarios.errors import ScenarioError
from scenarios.load_files.classes import histogram_layout
from scenarios.load_files.gauge_records import read_gauge_record
from scenarios.load_files.headings import sentences
from scenarios.load_files.histogram_chart import histogram_chart
from scenarios.load_files.histograms import read_histogram
from scenarios.load_files.lines import read_line
from scenarios.load_files.patterns import file_names
from scenarios.load_files.weighings import read_weighings, weighings_layout
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.traffic.axles.axle_loads import AxleLoad
from simulate.traffic.loads import AnyLoad, LoadFiles
from simulate.traffic.measured.drift import drift_assumption
from simulate.traffic.measured.histogram import PERIOD, Histogram
from simulate.traffic.measured.records import GaugeRecord
from simulate.traffic.measured.units import conversion_assumption
from simulate.traffic.road.trucks import Trucks

_HISTOGRAM = Message("load-file.format-histogram", "histogram")
_HISTORY = Message("load-file.format-history", "gauge record")
_WEIGHINGS = Message("load-file.format-weighings", "weigh-in-motion table")
_LINE = Message("load-file.format-line", "influence line")


@dataclass(kw_only=True)
class ReadLoad(Findings):
    """What a load's files hold. The assumptions say which columns, units and conversions were used."""

    files: LoadFiles
    sources: list[SourceFile]


def read_load_files(load: AnyLoad, folder: Path) -> ReadLoad:
    """Return what the files that a load names hold, with their checksums. Their paths start from `folder`."""
    sources: list[SourceFile] = []
    findings = Findings()

    def recorded_path(name: str, file_format: Message) -> Path:
        path = folder / name
        sources.append(SourceFile(name=Path(name).name, sha256=sha256_of(path), format=file_format))
        return path

    def recorded_table(name: str, file_format: Message, find: FindLayout = find_layout) -> NumericTable:
        return read_numeric_table(recorded_path(name, file_format), find)

    bins = chart = fleet = line = None
    if isinstance(load, Histogram) and load.file is not None:
        table = recorded_table(load.file, _HISTOGRAM, histogram_layout)
        bins = read_histogram(table, load.file, load, findings)
        chart = histogram_chart(bins, load, load.file)
    elif isinstance(load, Histogram) and not load.has_period:
        findings.ask(PERIOD)
    elif isinstance(load, GaugeRecord) and load.file is not None:
        return _read_record(load, load.file, folder)
    elif isinstance(load, GaugeRecord):
        findings.assume(*_inline_history_assumptions(load))
    elif isinstance(load, AxleLoad):
        if isinstance(load, Trucks) and load.file is not None:
            fleet = read_weighings(recorded_table(load.file, _WEIGHINGS, weighings_layout), load.file, load, findings)
        given_line = load.influence_line
        if given_line and given_line.file is not None:
            line = read_line(recorded_table(given_line.file, _LINE), given_line.file, given_line, findings)
    read = ReadLoad(files=LoadFiles(bins=bins, fleet=fleet, line=line, chart=chart), sources=sources)
    read.extend(findings)
    return read


def _read_record(load: GaugeRecord, written: str | tuple[str, ...], folder: Path) -> ReadLoad:
    """Return what the files of a gauge record hold. A file that is named twice, or a copy of one, is refused."""
    names = file_names(written, folder)
    name_by_digest: dict[str, str] = {}
    for name in names:
        digest = sha256_of(folder / name)
        if digest in name_by_digest:
            cause = Message(
                "gauge.file-twice",
                "{name} is the same as {other}; name each part of the record once",
                name=name,
                other=name_by_digest[digest],
            )
            raise ScenarioError(cause)
        name_by_digest[digest] = name
    sources = [
        SourceFile(name=Path(name).name, sha256=digest, format=_HISTORY) for digest, name in name_by_digest.items()
    ]
    findings = Findings()
    read = ReadLoad(files=read_gauge_record(names, folder, load, findings), sources=sources)
    read.extend(findings)
    return read


def _inline_history_assumptions(load: GaugeRecord) -> list[Message]:
    """Return how the values of a history that has no file became stress."""
    source = Message("history.in-scenario", "The readings are written in the scenario.")
    assumptions = [sentences(source, conversion_assumption(load.unit, load.modulus_mpa))]
    if load.remove_drift_minutes and load.sample_rate_hz:
        assumptions.append(drift_assumption(load.remove_drift_minutes, load.sample_rate_hz))
    return assumptions
