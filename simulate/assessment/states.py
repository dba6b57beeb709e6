"""The states in which every member is checked: as bonded, hot and cold, each with traffic off and on."""

from dataclasses import dataclass
from typing import Literal

from simulate.assessment.response import ONCE_A_YEAR, Exposure, LiveExtremes, Response
from simulate.assessment.step_recorder import Working
from simulate.facts.messages import Message

Temperature = Literal["bonded", "hot", "cold"]
Loading = Literal["off", "max", "min"]

_TEMPERATURE_NAMES = {
    "bonded": Message("state.bonded", "as bonded"),
    "hot": Message("state.hot", "hot"),
    "cold": Message("state.cold", "cold"),
}
_LOADING_NAMES = {
    "off": Message("state.unloaded", "no live load"),
    "max": Message("state.highest-live", "highest live stress"),
    "min": Message("state.lowest-live", "lowest live stress"),
}
_LOADING_LABELS = {
    "off": Message("state.unloaded-label", "No live load"),
    "max": Message("state.highest-live-label", "Highest live stress"),
    "min": Message("state.lowest-live-label", "Lowest live stress"),
}


@dataclass(frozen=True)
class State:
    """A temperature of the member, and a live stress in its bare steel."""

    temperature: Temperature
    temperature_c: float
    change_c: float  # warming since bonding
    loading: Loading = "off"
    live_mpa: float = 0.0
    how_often: Message = ONCE_A_YEAR

    @property
    def temperature_name(self) -> Message:
        return _TEMPERATURE_NAMES[self.temperature]

    @property
    def loading_name(self) -> Message:
        return _LOADING_NAMES[self.loading]

    @property
    def name(self) -> Message:
        return Message(
            "state.name", "{temperature}, {loading}", temperature=self.temperature_name, loading=self.loading_name
        )

    @property
    def is_unloaded_extreme(self) -> bool:
        """Whether the member is hot or cold, with no live load on it."""
        return self.temperature != "bonded" and self.loading == "off"

    def stress_mpa(self, response: Response) -> float:
        """Return the stress at a detail in this state: dead, live and thermal together, tension positive."""
        return (
            response.dead_stress_mpa
            + response.live_stress_factor * self.live_mpa
            + response.thermal_stress_mpa_per_c * self.change_c
        )

    def change_symbol(self, working: Working) -> str:
        """Return the symbol of the warming since bonding, and write its worked steps if they are not there yet."""
        symbol = f"Delta_T_{self.temperature}"
        if symbol in working:
            return symbol
        bonding_c = self.temperature_c - self.change_c
        working.given("T_bonded", Message("state.bonding-temperature", "Temperature at bonding"), bonding_c, "°C")
        if self.temperature != "bonded":
            label = Message("state.temperature", "Temperature, {state}", state=self.temperature_name)
            working.given(f"T_{self.temperature}", label, self.temperature_c, "°C")
        label = Message("state.warming", "Warming since bonding, {state}", state=self.temperature_name)
        working.step(symbol, label, f"T_{self.temperature} - T_bonded", self.change_c, "°C")
        return symbol

    def live_symbol(self, working: Working) -> str:
        """Return the symbol of the live stress, and write its worked step if it is not there yet."""
        symbol = f"sigma_L_{self.loading}"
        source = None
        if self.loading != "off":
            source = Message("state.live-source", "The loads on the steel alone, {how_often}", how_often=self.how_often)
        working.given(symbol, _LOADING_LABELS[self.loading], self.live_mpa, "MPa", source)
        return symbol

    def stress_formula(self, working: Working) -> str:
        """Return the formula of the stress in this state, and write the steps to its live stress and warming."""
        return f"sigma_dead + k_live * {self.live_symbol(working)} + k_T * {self.change_symbol(working)}"


def states(
    bonding_c: float, exposure: Exposure | None, live: LiveExtremes | None = None, change_c: float | None = None
) -> list[State]:
    """Return every pair of a temperature and a live stress. The first is as bonded, with no live load.

    `change_c` is a warming since bonding that the user states. It serves where there is no climate.
    """
    temperatures_c: dict[Temperature, float] = {"bonded": bonding_c}
    if exposure is not None:
        temperatures_c["cold"] = exposure.cold_c
        temperatures_c["hot"] = exposure.hot_c
    elif change_c:
        extreme: Temperature = "hot" if change_c > 0 else "cold"
        temperatures_c[extreme] = bonding_c + change_c
    stresses_mpa: dict[Loading, float] = {"off": 0.0}
    how_often = ONCE_A_YEAR
    if live is not None:
        stresses_mpa["max"] = live.highest_mpa
        stresses_mpa["min"] = live.lowest_mpa
        how_often = live.how_often
    return [
        State(temperature, temperature_c, temperature_c - bonding_c, loading, live_mpa, how_often)
        for temperature, temperature_c in temperatures_c.items()
        for loading, live_mpa in stresses_mpa.items()
    ]
