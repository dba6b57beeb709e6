"""Reads the files that a load names."""

from dataclasses import dataclass
from pathlib import Path

from climate_data.results import SourceFile
from climate_data.tables.files import sha256_of
from climate_data.tables.layout import find_layout
from climate_data.tables.numeric import FindLayout, NumericTable, read_numeric_table
from scenarios.load_files.classes import histogram_layout
from scenarios.load_files.gauge_records import read_gauge_record
from scenarios.load_files.headings import Remarks
from scenarios.load_files.histograms import read_histogram
from scenarios.load_files.lines import read_line
from scenarios.load_files.weighings import read_weighings
from simulate.traffic.axles.axle_loads import AxleLoad
from simulate.traffic.loads import AnyLoad, LoadFiles
from simulate.traffic.measured.drift import drift_in_words
from simulate.traffic.measured.records import GaugeRecord, Histogram
from simulate.traffic.measured.units import conversion_in_words
from simulate.traffic.road.trucks import Trucks


@dataclass(frozen=True, eq=False)
class ReadLoad:
    files: LoadFiles
    sources: list[SourceFile]
    warnings: list[str]
    # Which columns, units and conversions were used
    assumptions: list[str]


def read_load_files(load: AnyLoad, folder: Path) -> ReadLoad:
    sources: list[SourceFile] = []
    remarks = Remarks()

    def source(name: str, kind: str) -> Path:
        sources.append(SourceFile(name=Path(name).name, sha256=sha256_of(folder / name), format=kind))
        return folder / name

    def table(name: str, kind: str, find: FindLayout = find_layout) -> NumericTable:
        found = read_numeric_table(source(name, kind), find)
        remarks.warnings += found.notes
        return found

    bins = readings = fleet = line = None
    if isinstance(load, Histogram) and load.file is not None:
        bins = read_histogram(table(load.file, "histogram", histogram_layout), load.file, load, remarks)
    elif isinstance(load, GaugeRecord) and load.file is not None:
        readings = read_gauge_record(source(load.file, "measured history"), load.file, load, remarks)
    elif isinstance(load, GaugeRecord):
        remarks.assumptions.append(f"The history's values are {conversion_in_words(load.unit, load.modulus_mpa)}.")
        if load.remove_drift_minutes and load.sample_rate_hz:
            remarks.assumptions.append(drift_in_words(load.remove_drift_minutes, load.sample_rate_hz))
    elif isinstance(load, AxleLoad):
        if isinstance(load, Trucks) and load.file is not None:
            fleet = read_weighings(table(load.file, "weigh-in-motion table"), load.file, remarks)
        if (given := load.influence_line) and given.file is not None:
            line = read_line(table(given.file, "influence line"), given.file, given, remarks)
    files = LoadFiles(bins=bins, readings=readings, fleet=fleet, line=line)
    return ReadLoad(files, sources, remarks.warnings, remarks.assumptions)
