"""What a member type is given and what it must answer."""

from abc import abstractmethod
from typing import ClassVar

from pydantic import Field

from simulate.assessment.assessment import DETAIL, Assessment
from simulate.assessment.response import Exposure, LiveExtremes, Response
from simulate.assessment.working import Working
from simulate.bond.mechanics.response import BondResponse
from simulate.fatigue.crack_growth import CrackPath
from simulate.inputs import InputModel
from simulate.inputs.materials import Adhesive, Cfrp, Steel


class Member(InputModel):
    """A steel member."""

    # Whether the default is the location with the shortest life, in place of the first.
    default_to_shortest_life: ClassVar[bool] = False

    type: str

    @property
    @abstractmethod
    def locations(self) -> dict[str, str]:
        """Name -> wording for the report."""

    @property
    def first_location(self) -> str:
        return next(iter(self.locations))

    @property
    def is_repaired(self) -> bool:
        return False

    @property
    def glass_transition_c(self) -> float | None:
        """The adhesive's, if there is one and it is given."""
        return None

    @abstractmethod
    def response(self, location: str) -> Response:
        """Linear response at one of `locations`. Called once for every simulated life, so keep it cheap."""

    @abstractmethod
    def explain(self, location: str, working: Working) -> None:
        """Writes the steps to `k_live`, `k_T` and `sigma_dead` at `location`, but for those that `working` has."""

    @abstractmethod
    def assess(self, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
        """Design figures and checks; each argument is None when the scenario has no climate or no loads."""

    def crack_path(self) -> CrackPath | None:
        """The crack whose growth ends the life, for a member that has no S-N curve."""
        return None

    def alternative(self) -> "tuple[str, Member] | None":
        """Another repair whose life is worth comparing, and its wording."""
        return None


class BondedMember(Member):
    """A member that can have plates bonded to it."""

    bonding_temperature_c: float = Field(
        20, ge=-30, le=150, description="Member temperature at which the adhesive cured"
    )
    adhesive: Adhesive = Field(Adhesive(), description="The glue line")

    @property
    def is_repaired(self) -> bool:
        return True

    @property
    def glass_transition_c(self) -> float | None:
        return self.adhesive.glass_transition_c if self.is_repaired else None

    @abstractmethod
    def bond_response(self) -> BondResponse | str:
        """Of the glue lines of a repaired member, to live stress at its first location; or why there is none."""


def explain_response(working: Working, response: Response, live: str, thermal: str, dead: str, source: str) -> None:
    """The three steps that end `Member.explain`, from their formulas. An empty one states the value alone."""
    working.heading = DETAIL
    working.step("k_live", "Live stress factor", live, response.live_stress_factor, "", source)
    per_c = response.thermal_stress_mpa_per_c + 0.0
    working.step("k_T", "Stress for each degree of warming", thermal, per_c, "MPa/°C", source)
    working.step("sigma_dead", "Permanent stress", dead, response.dead_stress_mpa + 0.0, "MPa")


def explain_expansion(working: Working, steel: Steel, cfrp: Cfrp) -> None:
    working.given("alpha_s", "Expansion of the steel", steel.expansion_per_c, "/°C")
    working.given("alpha_f", "Expansion of the CFRP", cfrp.expansion_per_c, "/°C")
