"""Studies as whole commands: the map of Japan, and 500 members against 50."""

import csv
import shutil
import sys
import tempfile
from pathlib import Path

from measuring import FROZEN_EXAMPLES, Scoreboard, measured

from climate_data.sites.stations import stations


def run(example: str, *settings: str, rows: int = 0) -> tuple[float, float]:
    """In an empty folder, so that no point is resumed."""
    with tempfile.TemporaryDirectory() as name:
        folder, sites = Path(name), stations()
        shutil.copy(FROZEN_EXAMPLES / f"{example}.toml", folder / "study.toml")
        with (folder / "inventory-members.csv").open("w", newline="", encoding="utf-8") as file:
            members = ([f"{row:03}", sites[row % len(sites)].name, 1 + row / 1000] for row in range(rows))
            csv.writer(file).writerows([["name", "climate.site", "loads.0.scale"], *members])
        return measured(["-m", "scenarios", "run", "study.toml", *(f"--set={each}" for each in settings)], folder)


def main() -> int:
    board = Scoreboard()
    run("inventory", rows=1)  # Compiles the kernels.
    board.show("The map of Japan, in seconds", run("japan")[0], "155 sites", most=60)
    few, many = (run("inventory", "monte_carlo.lives=2", rows=rows) for rows in (50, 500))
    board.show("500 members over 50, in time", many[0] / few[0], f"{many[0]:.0f} s and {few[0]:.0f} s", most=11)
    board.show("500 members over 50, in memory", many[1] / few[1], f"{many[1]:.0f} MB and {few[1]:.0f} MB", most=1.25)
    return board.missed


if __name__ == "__main__":
    sys.exit(bool(main()))
