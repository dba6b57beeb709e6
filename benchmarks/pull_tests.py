"""The bond's energy criterion against 97 single-lap pull tests of CFRP plates on steel.

The tests were gathered by Li and co-authors (Engineering Structures, doi 10.1016/j.engstruct.2022.114573). Run with
`python benchmarks/pull_tests.py [FIGURE.png]` and THERMOFATIGUE_DATA set; the exit status is 1 if a long bond failed
below its design load.
"""

import os
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from simulate.bond.inputs import Bond
from simulate.bond.mechanics.strength import LONG_BOND_MM, BondStrength, pull_off_load_n
from simulate.inputs.materials import Adhesive

STIFF_ADHESIVE_MPA = 3000
DEFAULTS = BondStrength(Bond(), Adhesive())


def predicted_tests(folder: Path) -> pd.DataFrame:
    tests = pd.read_csv(folder / "tests" / "cfrp_steel_pull_tests.csv")
    plates = tests[["plate_width_mm", "plate_thickness_mm", "plate_modulus_mpa"]].to_numpy()
    tests["predicted_kn"] = [pull_off_load_n(*plate, DEFAULTS.bond.fracture_energy_n_per_mm) / 1000 for plate in plates]
    tests["ratio"] = tests["failure_load_kn"] / tests["predicted_kn"]
    is_stiff = tests["adhesive_modulus_mpa"] > STIFF_ADHESIVE_MPA
    long_kind = np.where(is_stiff, "Long bond, stiff epoxy", "Long bond, soft adhesive")
    tests["group"] = np.where(tests["bond_length_mm"] >= LONG_BOND_MM, long_kind, "Short bond")
    return tests


def draw(tests: pd.DataFrame, path: str) -> None:
    figure = Figure(figsize=(5, 4.2), layout="constrained")
    axes, ends_kn = figure.add_subplot(), np.array([0, 1.1 * tests["predicted_kn"].max()])
    for (name, group), marker in zip(tests.groupby("group"), "so^", strict=True):
        axes.plot(group["predicted_kn"], group["failure_load_kn"], marker, fillstyle="none", label=name)
    axes.plot(ends_kn, ends_kn, "k-", linewidth=1, label="As predicted")
    axes.plot(ends_kn, DEFAULTS.design_strength * ends_kn, "k--", linewidth=1, label="Design load")
    axes.set(xlabel="Predicted load (kN)", ylabel="Measured load (kN)", xlim=ends_kn, ylim=(0, None))
    figure.legend(frameon=False, fontsize=8, loc="outside upper center", ncols=2)
    figure.savefig(path, dpi=100)


def main() -> int:
    if "THERMOFATIGUE_DATA" not in os.environ:
        sys.exit("Set THERMOFATIGUE_DATA to the folder that holds tests/cfrp_steel_pull_tests.csv.")
    tests = predicted_tests(Path(os.environ["THERMOFATIGUE_DATA"]))
    tests["unsafe"] = tests["ratio"] < DEFAULTS.design_strength
    print("| Group | Tests | Measured over predicted: median | Least | Most | Cov | Below the design load |")
    for name, group in tests.groupby("group"):
        ratio = group["ratio"]
        figures = " | ".join(
            f"{each:.2f}" for each in (ratio.median(), ratio.min(), ratio.max(), ratio.std() / ratio.mean())
        )
        print(f"| {name} | {len(group)} | {figures} | {group['unsafe'].sum()} |")
    if len(sys.argv) > 1:
        draw(tests, sys.argv[1])
    return int(tests.loc[tests["bond_length_mm"] >= LONG_BOND_MM, "unsafe"].any())


if __name__ == "__main__":
    sys.exit(main())
