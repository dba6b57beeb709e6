"""Whole runs of the cases in `cases`, beside pyLife only counting one century. Exits with 1 if a target is missed.

Names of rows may be given; otherwise all are measured, in about five minutes. The rows for two cores are by the
clock, so they need a machine that does nothing else.
"""

import csv
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import psutil
from measuring import CASES, CENTURY, FROZEN_EXAMPLES, Scoreboard, best_seconds, pylife_century_seconds

import scenarios
from climate_data.sites.stations import stations

# The least times pyLife's speed
TARGETS = {"century": 600, "sun": 400, "warming": 300, "trucks": 200, "dynamic": 200}
# Tail trials grow in number up to 1,024 lives, so the step between these two runs brings its full share of them.
FEWER_LIVES, MORE_LIVES = 256, 768
SHORT_RUN_LIVES = 1500
MEMBERS = 64
MEMORY_LOOK_SECONDS = 1.0
# The scatter between two timings of the same work
TIMING_NOISE = 0.1


def run_of(case: str, lives: int) -> Callable[[], object]:
    """A whole run on one core, with its checks, design life, bond, tail trials, later years and statistics."""
    scenario = scenarios.load(CASES / f"{case}.toml", {"monte_carlo.lives": lives})
    return partial(scenarios.run, scenario, workers=1)


def one_more_life(board: Scoreboard, case: str) -> None:
    """Show pyLife's time to count one century, over the cost of one more requested life."""
    run_of(case, 32)()
    peer_before = pylife_century_seconds()
    fewer, more = best_seconds(run_of(case, FEWER_LIVES), run_of(case, MORE_LIVES), rounds=2)
    peer = min(peer_before, pylife_century_seconds())
    seconds = (more - fewer) / (MORE_LIVES - FEWER_LIVES)
    detail = f"{1e3 * seconds:.1f} ms against {peer:.2f} s; a run of {FEWER_LIVES} lives takes {fewer:.1f} s"
    board.show(f"{case}, times pyLife's speed", peer / seconds, detail, TARGETS[case])


def sixteen_lives(board: Scoreboard) -> None:
    """Show that an uncertain dynamic factor costs no more than an uncertain scale, even in a short run."""
    dynamic, trucks = best_seconds(run_of("dynamic", 16), run_of("trucks", 16), rounds=2)
    detail = f"{dynamic:.1f} s and {trucks:.1f} s"
    board.show("16 lives of dynamic, over those of trucks", dynamic / trucks, detail, most=1 + TIMING_NOISE)


def show_two_cores(board: Scoreboard, name: str, scenario: scenarios.Scenario) -> None:
    """Show what a second core gains in a run, with the start of its process, and how much memory that takes."""
    own_mb = [0.0]
    resident_mb = [0.0]
    looked = time.monotonic()

    def look_at_memory(done: int, total: int) -> None:
        nonlocal looked
        if time.monotonic() - looked < MEMORY_LOOK_SECONDS:
            return
        looked = time.monotonic()
        with suppress(psutil.Error):
            workers = [child.memory_full_info() for child in psutil.Process().children(recursive=True)]
            own_mb.append(sum(worker.uss for worker in workers) / 1e6)
            resident_mb.append(sum(worker.rss for worker in workers) / 1e6)

    runs = [partial(scenarios.run, scenario, workers=count, progress=look_at_memory) for count in (1, 2)]
    one, two = best_seconds(*runs, rounds=1, clock=time.perf_counter)
    board.show(f"{name}, two cores over one", one / two, f"{one:.1f} s and {two:.1f} s", 1.8)
    detail = f"{max(resident_mb):.0f} MB with the libraries that it shares; 0 if threads did all the work"
    board.show(f"{name}, MB that the further worker adds", max(own_mb), detail, most=250)


def two_cores(board: Scoreboard, lives: int | None = None) -> None:
    """Run the century on one core and on two, as it is written or with so many lives."""
    run_of("century", 32)()
    scenario = scenarios.load(CENTURY, {"monte_carlo.lives": lives} if lives else {})
    show_two_cores(board, f"century with {scenario.monte_carlo.lives:,} lives", scenario)


def inventory(board: Scoreboard) -> None:
    """Run the inventory example on one core and on two, with each member at another site."""
    with tempfile.TemporaryDirectory() as name:
        path = Path(name, "inventory.toml")
        path.write_bytes((FROZEN_EXAMPLES / "inventory.toml").read_bytes())

        def with_members(count: int) -> scenarios.Scenario:
            members = ([f"{row:03}", stations()[row].name, 1 + row / 1000] for row in range(count))
            with path.with_name("inventory-members.csv").open("w", newline="", encoding="utf-8") as file:
                csv.writer(file).writerows([["name", "climate.site", "loads.0.scale"], *members])
            return scenarios.load(path)

        scenarios.run(with_members(1), workers=1)
        show_two_cores(board, f"An inventory of {MEMBERS} members", with_members(MEMBERS))


ROWS = {case: partial(one_more_life, case=case) for case in TARGETS} | {
    "sixteen": sixteen_lives,
    "two-cores": two_cores,
    "two-cores-short": partial(two_cores, lives=SHORT_RUN_LIVES),
    "inventory": inventory,
}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(ROWS):
        sys.exit(f"The rows are: {', '.join(ROWS)}")
    scoreboard = Scoreboard()
    for row in sys.argv[1:] or ROWS:
        ROWS[row](scoreboard)
    sys.exit(bool(scoreboard.missed))
