"""Arrays in, damage and life out. Reads no file and prints nothing."""

from simulate.fatigue.counting import CycleCounter, Cycles, count_cycles
from simulate.inputs import InputError

__all__ = ["CycleCounter", "Cycles", "InputError", "count_cycles"]
