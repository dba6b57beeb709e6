"""The design S-N curves against 1,024 fatigue tests of welded joints.

The tests are chosen from Deng and others, "A Dataset of Fatigue Properties for Welded Joints" (Scientific Data, 2025,
doi 10.1038/s41597-025-06067-5; CC BY 4.0). Run with `python benchmarks/weld_tests.py [FIGURE.png]` and
THERMOFATIGUE_DATA set.
"""

import os
import sys
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from simulate.fatigue.detail import Detail
from simulate.fatigue.detail_kinds import curve_name

# By the name of the detail in the file: its title, and the kind that a scenario would name
DETAILS = {
    "transverse_butt": ("Transverse butt weld", "butt-weld"),
    "transverse_attachment": ("Transverse attachment", "stiffener"),
    "longitudinal_attachment": ("Gusset", "long-gusset"),
    "cover_plate": ("Cover plate", "cover-plate-end"),
}
STANDARDS = ("JSSC", "EN1993", "AASHTO")
# The classes for small specimens like these, in the order of DETAILS. A named kind takes the lowest class instead.
SPECIMEN_CLASSES = {"JSSC": ("D", "E", "G", "F"), "EN1993": ("80", "71", "56", "56"), "AASHTO": ("C", "C'", "E", "E")}
FEWEST_CYCLES = 1e4
MOST_CYCLES = 1e7
LINES = {"JSSC": "k-", "EN1993": "k--", "AASHTO": "k:"}


def read_tests(folder: Path) -> pd.DataFrame:
    return pd.read_csv(folder / "tests" / "welded_joints.csv")


def failures(tests: pd.DataFrame, *, with_suspect: bool) -> pd.DataFrame:
    """The specimens that failed within the cycles for which the curves are meant."""
    is_counted = (tests["runout"] == 0) & tests["cycles"].between(FEWEST_CYCLES, MOST_CYCLES)
    if not with_suspect:
        is_counted &= tests["suspect"] == 0
    return tests[is_counted]


def specimen_curves(standard: str) -> dict[str, str]:
    """The curve of each detail in the file, with the class that suits the specimens."""
    return {detail: f"{standard}:{name}" for detail, name in zip(DETAILS, SPECIMEN_CLASSES[standard], strict=True)}


def named_curves(standard: str) -> dict[str, str]:
    """The curve of each detail in the file, with the class that `detail.kind` gives."""
    return {detail: curve_name(kind, standard) for detail, (_, kind) in DETAILS.items()}


def design_cycles(curve: str, ranges_mpa: np.ndarray, thickness_mm: float | None = None) -> np.ndarray:
    """The cycles to failure on a curve's first slope, with its size effect but no fatigue limit or partial factor."""
    detail = Detail(curve=curve, rule="modified-miner", thickness_mm=thickness_mm)
    return detail.design_curve().cycles_to_failure(ranges_mpa)


def life_ratios(tests: pd.DataFrame, curves: Mapping[str, str]) -> pd.Series:
    """Each test's measured life over its design life."""
    ratios = []
    for (detail, thickness_mm), group in tests.groupby(["detail", "thickness_mm"]):
        ranges_mpa = group["stress_range_mpa"].to_numpy()
        ratios.append(group["cycles"] / design_cycles(curves[detail], ranges_mpa, thickness_mm))
    return pd.concat(ratios)


def deviation_within_series(tests: pd.DataFrame, ratios: pd.Series) -> float:
    """The pooled standard deviation of log10 of life about each series' own mean, at the curves' slope."""
    logs = np.log10(ratios)
    by_series = logs.groupby(tests["series"])
    squares = ((logs - by_series.transform("mean")) ** 2).sum()
    return float(np.sqrt(squares / (len(logs) - by_series.ngroups)))


def _draw_detail(axes: Axes, tests: pd.DataFrame, detail: str) -> None:
    """Draw one detail's tests, with the design curve of each standard."""
    is_suspect = tests["suspect"] == 1
    is_runout = tests["runout"] == 1
    groups = {
        "Failed": (tests[~is_suspect & ~is_runout], "o", "#0072b2"),
        "Failed, suspect series": (tests[is_suspect & ~is_runout], "x", "#d55e00"),
        "Did not fail": (tests[is_runout], ">", "#909090"),
    }
    for label, (group, marker, colour) in groups.items():
        axes.loglog(
            group["cycles"],
            group["stress_range_mpa"],
            marker,
            color=colour,
            fillstyle="none",
            markersize=4,
            label=label,
        )
    curves = [specimen_curves(standard)[detail] for standard in STANDARDS]
    ranges_mpa = np.array([10.0, 2000.0])
    for standard, curve in zip(STANDARDS, curves, strict=True):
        axes.loglog(design_cycles(curve, ranges_mpa), ranges_mpa, LINES[standard], linewidth=1, label=standard)
    title, _ = DETAILS[detail]
    axes.set_title(f"{title}, {len(tests)} tests\n{', '.join(curves)}", fontsize=9)


def draw(tests: pd.DataFrame, path: str) -> None:
    """Save a figure with a panel for each detail."""
    figure = Figure(figsize=(8, 7), layout="constrained")
    panels = figure.subplots(2, 2, sharex=True, sharey=True).ravel()
    for axes, detail in zip(panels, DETAILS, strict=True):
        _draw_detail(axes, tests[tests["detail"] == detail], detail)
    panels[0].set(xlim=(tests["cycles"].min() / 1.5, 1.5 * tests["cycles"].max()), ylim=(15, 1700))
    figure.supxlabel("Cycles. Tests from Deng and others (2025), CC BY 4.0", fontsize=10)
    figure.supylabel("Stress range (MPa)", fontsize=10)
    figure.legend(
        *panels[0].get_legend_handles_labels(), frameon=False, fontsize=9, loc="outside upper center", ncols=6
    )
    figure.savefig(path, dpi=100)


def _row(tests: pd.DataFrame, standard: str, curves: Mapping[str, str]) -> str:
    """One line of the table, for these curves."""
    trusted = failures(tests, with_suspect=False)
    ratios = life_ratios(trusted, curves)
    with_suspect = life_ratios(failures(tests, with_suspect=True), curves)
    classes = ", ".join(curve.partition(":")[2] for curve in curves.values())
    cells = [
        f"{standard} {classes}",
        f"{ratios.median():.2f}",
        f"{(ratios < 1).sum()} of {len(ratios)}",
        f"{(with_suspect < 1).sum()} of {len(with_suspect)}",
        f"{np.log10(ratios).std():.2f}",
        f"{deviation_within_series(trusted, ratios):.2f}",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    if "THERMOFATIGUE_DATA" not in os.environ:
        sys.exit("Set THERMOFATIGUE_DATA to the folder that holds tests/welded_joints.csv.")
    tests = read_tests(Path(os.environ["THERMOFATIGUE_DATA"]))
    print(
        "| Curves | Measured over design life, median | Below | With the suspect series | Deviation | Within a series |"
    )
    for curves_of in (specimen_curves, named_curves):
        for standard in STANDARDS:
            print(_row(tests, standard, curves_of(standard)))
    if len(sys.argv) > 1:
        draw(tests, sys.argv[1])


if __name__ == "__main__":
    main()
