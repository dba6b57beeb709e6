"""The states in which every member is checked: as bonded, hot and cold, each with traffic off and on."""

from dataclasses import dataclass
from typing import Literal

from simulate.assessment.assessment import Assessment
from simulate.assessment.response import Exposure, LiveExtremes, Response
from simulate.assessment.working import Working

Temperature = Literal["bonded", "hot", "cold"]
Loading = Literal["off", "max", "min"]

_TEMPERATURES = {"bonded": "as bonded", "hot": "hot", "cold": "cold"}
_LOADINGS = {"off": "no live load", "max": "highest live stress", "min": "lowest live stress"}
_NOTABLE_COMPRESSION_MPA = 20


@dataclass(frozen=True)
class State:
    """A temperature of the member, and a live stress in its bare steel."""

    temperature: Temperature
    temperature_c: float
    change_c: float  # warming since bonding
    loading: Loading = "off"
    live_mpa: float = 0.0
    how_often: str = ""

    @property
    def temperature_name(self) -> str:
        return _TEMPERATURES[self.temperature]

    @property
    def name(self) -> str:
        return f"{self.temperature_name}, {_LOADINGS[self.loading]}"

    def stress_mpa(self, response: Response) -> float:
        return (
            response.dead_stress_mpa
            + response.live_stress_factor * self.live_mpa
            + response.thermal_stress_mpa_per_c * self.change_c
        )

    def change_symbol(self, working: Working) -> str:
        """The symbol of `change_c`, whose steps are written when it is first asked for."""
        at = self.temperature
        if f"Delta_T_{at}" not in working:
            working.given("T_bonded", "Temperature at bonding", self.temperature_c - self.change_c, "°C")
            if at != "bonded":
                working.given(f"T_{at}", f"Temperature, {at}", self.temperature_c, "°C")
            label = f"Warming since bonding, {self.temperature_name}"
            working.step(f"Delta_T_{at}", label, f"T_{at} - T_bonded", self.change_c, "°C")
        return f"Delta_T_{at}"

    def live_symbol(self, working: Working) -> str:
        """The same for `live_mpa`."""
        source = "" if self.loading == "off" else f"The loads on the steel alone, {self.how_often}"
        working.given(f"sigma_L_{self.loading}", _LOADINGS[self.loading].capitalize(), self.live_mpa, "MPa", source)
        return f"sigma_L_{self.loading}"

    def stress_formula(self, working: Working) -> str:
        """`stress_mpa` in the symbols of `Member.explain`."""
        return f"sigma_dead + k_live * {self.live_symbol(working)} + k_T * {self.change_symbol(working)}"


def states(
    bonding_c: float, exposure: Exposure | None, live: LiveExtremes | None = None, change_c: float | None = None
) -> list[State]:
    """Every pair of a temperature and a live stress, "as bonded" and unloaded first.

    `change_c` is a change of temperature that the user states. It serves where there is no climate.
    """
    temperatures_c: dict[Temperature, float] = {"bonded": bonding_c}
    if exposure is not None:
        temperatures_c |= {"cold": exposure.cold_c, "hot": exposure.hot_c}
    elif change_c:
        temperatures_c["hot" if change_c > 0 else "cold"] = bonding_c + change_c
    stresses_mpa: dict[Loading, float] = {"off": 0.0}
    if live is not None:
        stresses_mpa |= {"max": live.highest_mpa, "min": live.lowest_mpa}
    return [
        State(temperature, at_c, at_c - bonding_c, loading, live_mpa, live.how_often if live else "")
        for temperature, at_c in temperatures_c.items()
        for loading, live_mpa in stresses_mpa.items()
    ]


def add_thermal_stresses(found: Assessment, met: list[State], mpa_per_c: float) -> None:
    for state in met:
        if state.temperature != "bonded" and state.loading == "off":
            label = f"Thermal stress at the {state.temperature} extreme"
            found.add(f"{state.temperature}_thermal_stress_mpa", label, mpa_per_c * state.change_c, "MPa")


def check_yield(found: Assessment, name: str, stress_mpa: float, yield_mpa: float) -> None:
    found.working.given("f_y", "Yield stress", yield_mpa, "MPa")
    found.check(name, stress_mpa, yield_mpa, "MPa")


def warn_of_buckling(found: Assessment, least_mpa: float) -> None:
    if least_mpa < -_NOTABLE_COMPRESSION_MPA:
        found.warnings.append(
            f"The member carries {-least_mpa:.0f} MPa of compression, and its buckling is not checked. "
            "Check that separately."
        )


NO_YIELD_CHECK = "Yield is not checked. Give member.steel.yield_mpa for that."
