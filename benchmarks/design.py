"""The design of a repair, for the tie and the girder of the examples with the typical plies, on two cores."""

import sys
import tempfile
from pathlib import Path

from measuring import Scoreboard, measured

from scenarios.examples import example_text

# The search alone, in a new process, so that nothing is kept from an earlier one
_DESIGN = """
import scenarios
from scenarios.assessment.read_inputs import Preparer
from scenarios.study.designing import design_repair

design = design_repair(scenarios.load("design.toml"), Preparer(), workers=2)
raise SystemExit(not (design.found and design.plies))
"""


def design_seconds(example: str) -> float:
    """The seconds from the start of Python to the designed repair. It fails unless a repair is needed and found."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "design.toml").write_text(example_text(example), encoding="utf-8")
        seconds, _ = measured(["-c", _DESIGN], folder)
        return seconds


def main() -> int:
    board = Scoreboard()
    for member in ("tie", "girder"):
        # The first round may compile the kernels.
        seconds = min(design_seconds(f"design-{member}") for _ in range(2))
        board.show(f"The design of the {member}'s repair, in seconds", seconds, "typical plies, two cores", most=20)
    return board.missed


if __name__ == "__main__":
    sys.exit(bool(main()))
