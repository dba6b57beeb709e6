"""What a member type is given and what it must answer."""

from abc import abstractmethod
from typing import ClassVar

from pydantic import Field

from simulate.assessment.assessment import Assessment
from simulate.assessment.response import Exposure, LiveExtremes, Response
from simulate.assessment.step_recorder import Working
from simulate.bond.mechanics.response import BondResponse
from simulate.facts.messages import Message
from simulate.fatigue.crack_growth import CrackPath
from simulate.inputs import InputModel
from simulate.inputs.materials import Adhesive, Cfrp
from simulate.members.places import Place

# A member has at most one of each. Their default of 0 is favourable, so leaving one out is said under the verdict.
PERMANENT_LOAD_KEYS = ("dead_stress_mpa", "dead_moment_knm", "dead_load_kn")
RETURNING_LOAD_KEYS = ("added_dead_stress_mpa", "added_dead_load_kn")


class Member(InputModel):
    """A steel member."""

    QUESTIONED_KEYS: ClassVar[tuple[str, ...]] = PERMANENT_LOAD_KEYS
    type: str

    @property
    @abstractmethod
    def locations(self) -> dict[str, Message]:
        """The places where a detail can lie: the name of each, by its stable key."""

    @property
    def first_location(self) -> str:
        return next(iter(self.locations))

    @property
    def usual_location(self) -> str:
        """The location that the loads describe, unless `detail.location` names another."""
        return self.first_location

    @property
    def places(self) -> list[Place]:
        """Every place at which the steel's life is assessed."""
        return [Place(location, is_covered=self.is_repaired) for location in self.locations]

    def under_axles(self) -> "Member":
        """Return the member as its checks and its bond take it where the loads list vehicles."""
        return self

    @property
    def is_repaired(self) -> bool:
        return False

    @property
    def takes_climate(self) -> bool:
        """Whether temperature can stress the member: through a bonded plate, or through a restraint."""
        return self.is_repaired or self.is_restrained

    @property
    def is_restrained(self) -> bool:
        """Whether temperature stresses the steel even with no plate on it."""
        return False

    @property
    def detail_thickness_mm(self) -> float | None:
        """The thickness of the steel at the fatigue detail, or None if the member's keys do not give it."""
        return None

    @property
    def glass_transition_c(self) -> float | None:
        """The adhesive's glass transition, or None if there is no adhesive or it is not given."""
        return None

    @abstractmethod
    def response(self, location: str) -> Response:
        """Return the linear response at one of `locations`. It is called for every trial, so keep it cheap."""

    @abstractmethod
    def explain(self, location: str, working: Working) -> None:
        """Write the steps to `k_live`, `k_T` and `sigma_dead` at `location`, unless `working` has them."""

    @abstractmethod
    def assess(self, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
        """Return the design figures and checks. `exposure` is None with no climate, and `live` with no loads."""

    def crack_path(self) -> CrackPath | None:
        """Return the crack whose growth ends the life, or None for a member that has an S-N curve."""
        return None

    def alternative(self) -> "tuple[Message, Member] | None":
        """Return the name and the member of another repair whose life is worth comparing, if there is one."""
        return None


class BondedMember(Member):
    """A member that can have plates bonded to it."""

    QUESTIONED_KEYS = (*Member.QUESTIONED_KEYS, "bonding_temperature_c", *RETURNING_LOAD_KEYS)

    bonding_temperature_c: float = Field(
        20, ge=-30, le=150, description="Member temperature at which the adhesive cured"
    )
    adhesive: Adhesive = Field(Adhesive(), description="The glue line")

    @property
    def is_repaired(self) -> bool:
        return True

    @property
    def has_joint(self) -> bool:
        """Whether anything is bonded on, so that the questions on a repair apply."""
        return self.is_repaired

    @property
    def glass_transition_c(self) -> float | None:
        return self.adhesive.glass_transition_c if self.is_repaired else None

    @property
    def why_bond_is_not_assessed(self) -> Message | None:
        """What the scenario lacks for the bond of a repaired member to be assessed, or None if it lacks nothing."""
        return None

    @abstractmethod
    def bond_response(self) -> BondResponse:
        """Return the response of the glue lines to live stress at the first location.

        The member must be repaired, and `why_bond_is_not_assessed` must be None.
        """

    def plate_responses(self) -> tuple[BondResponse, ...]:
        """Return the responses that between them hold the plates' largest stresses. The bond must be assessed."""
        return (self.bond_response(),)

    @property
    def length_on_steel_mm(self) -> float:
        """The whole length of the plate that lies on the steel. The bond must be assessed."""
        return self.bond_response().stack.length_on_beam_mm

    @property
    def compressive_strength_mpa(self) -> float | None:
        """The CFRP's design strength in compression, or None if it is not given."""
        # Each type of member has its own kind of [member.cfrp], and some may have none.
        cfrp: Cfrp | None = getattr(self, "cfrp", None)
        return None if cfrp is None else cfrp.compressive_strength_mpa
