"""The [bond] table: what the joint can carry, hot and under repeated load."""

from itertools import pairwise
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import Discriminator, Field, Tag, model_validator

from simulate.facts.messages import Message
from simulate.inputs import InputError, InputModel

_TemperatureAndShare = tuple[Annotated[float, Field(ge=-80, le=250)], Annotated[float, Field(ge=0, le=1.5)]]
_UtilisationAndCycles = tuple[Annotated[float, Field(ge=0.01, le=1e12)], Annotated[float, Field(gt=0, le=1e12)]]


class Toughness(NamedTuple):
    """The energy in N/mm that it takes to break a joint: GIc in opening, and Gf in shear."""

    opening_n_per_mm: float
    shear_n_per_mm: float


# Neither GIc was measured on CFRP and steel.
EPOXIES = {
    # GIc of Araldite AV138 (Viana and others, 2019); Gf from pull tests of CFRP on steel (Li and others, 2022)
    "stiff": Toughness(0.20, 1.5),
    # Both of Araldite 2015 (Viana and others, 2019). This Gf is below all of Li's pull tests with soft epoxy.
    "toughened": Toughness(0.43, 4.7),
}
# The share of its strength that a joint keeps after wetting and drying (Heshmati, Haghani and Al-Emrani, 2017)
EXPOSURES = {"dry": 1.0, "wet": 0.89, "salt": 0.53}
LONGEST_FLAW_MM = 10_000


def _name_or_number(exposure: Any) -> str:
    return "<name>" if isinstance(exposure, str) else "<value>"


_Exposure = Annotated[
    Annotated[Literal["dry", "wet", "salt"], Tag("<name>")] | Annotated[float, Field(ge=0.01, le=1), Tag("<value>")],
    Discriminator(_name_or_number),
]


class Bond(InputModel):
    """What the bond between plate and steel can carry. The defaults are those of a stiff epoxy."""

    # Its default follows the epoxy, so a stored scenario must not fix it.
    QUESTIONED_KEYS = ("fracture_energy_n_per_mm",)

    epoxy: Literal["stiff", "toughened"] | None = Field(
        None, description="Kind of epoxy; it is toughened if its maker shows at least 0.43 N/mm in opening"
    )
    fracture_energy_n_per_mm: float = Field(
        EPOXIES["stiff"].shear_n_per_mm,
        ge=0.02,
        le=30,
        description="Median fracture energy in shear, from pull tests; left out, 4.7 for a toughened epoxy",
    )
    opening_energy_n_per_mm: float | None = Field(
        None, ge=0.01, le=30, description="Fracture energy in opening, GIc; left out, that of the kind of epoxy"
    )
    exposure: _Exposure | None = Field(
        None, description="What reaches the plate: dry, wet or salt; or the share of the strength that is left"
    )
    flaw_mm: float | None = Field(
        None, ge=0, le=LONGEST_FLAW_MM, description="Length at each end of the plate that may be unbonded"
    )
    strength_cov: float = Field(
        0.22, ge=0, le=0.6, description="Scatter of the bond's strength: standard deviation divided by mean"
    )
    retention: tuple[_TemperatureAndShare, ...] | None = Field(
        None,
        min_length=2,
        max_length=50,
        description="Pairs of temperature in °C and share of the strength left; left out, from the glass transition",
    )
    curve: tuple[_UtilisationAndCycles, ...] | None = Field(
        None,
        min_length=2,
        max_length=50,
        description="From your tests: pairs of utilisation and cycles to a first crack",
    )

    @model_validator(mode="after")
    def _toughness_is_possible(self) -> Self:
        """Take the toughness in shear from the kind of epoxy if it is left out, and refuse a higher one in opening."""
        if self.epoxy is not None and "fracture_energy_n_per_mm" not in self.model_fields_set:
            # It is written past pydantic, so that the key still counts as left out.
            self.__dict__["fracture_energy_n_per_mm"] = EPOXIES[self.epoxy].shear_n_per_mm
        if self.opening_energy_n_per_mm is not None and self.opening_energy_n_per_mm > self.fracture_energy_n_per_mm:
            raise InputError(
                Message(
                    "bond.tougher-in-opening",
                    "opening_energy_n_per_mm ({opening:g}) is over fracture_energy_n_per_mm ({shear:g}), but a joint "
                    "is weaker in opening than in shear; give both in N/mm, where 1 N/mm is 1,000 J/m²",
                    opening=self.opening_energy_n_per_mm,
                    shear=self.fracture_energy_n_per_mm,
                )
            )
        return self

    @property
    def toughness(self) -> Toughness:
        """The toughness that is used. With neither an epoxy nor a number, opening is taken to be as tough as shear."""
        shear_n_per_mm = self.fracture_energy_n_per_mm
        if self.opening_energy_n_per_mm is not None:
            return Toughness(self.opening_energy_n_per_mm, shear_n_per_mm)
        if self.epoxy is None:
            return Toughness(shear_n_per_mm, shear_n_per_mm)
        return Toughness(min(EPOXIES[self.epoxy].opening_n_per_mm, shear_n_per_mm), shear_n_per_mm)

    @property
    def exposure_share(self) -> float:
        """The share of the strength that water and salt leave."""
        if isinstance(self.exposure, str):
            return EXPOSURES[self.exposure]
        return 1.0 if self.exposure is None else self.exposure

    def require_flaw_fits(self, plate_length_mm: float) -> None:
        """Refuse a flaw that would leave nothing of a plate of this length bonded."""
        if self.flaw_mm and 2 * self.flaw_mm >= plate_length_mm:
            cause = Message(
                "bond.flaw-too-long",
                "{flaw_mm:g} mm unbonded at each end leaves no bond on a plate {length_mm:g} mm long; "
                "give a length below {half_mm:g} mm",
                flaw_mm=self.flaw_mm,
                length_mm=plate_length_mm,
                half_mm=plate_length_mm / 2,
            )
            raise InputError(cause, key="bond.flaw_mm")

    @model_validator(mode="after")
    def _one_share_at_each_temperature(self) -> Self:
        for (low_c, _), (high_c, _) in pairwise(sorted(self.retention or ())):
            if low_c == high_c:
                raise InputError(
                    Message("bond.retention-twice", "retention has two shares at {at_c:g} °C; keep one", at_c=low_c)
                )
        return self

    @model_validator(mode="after")
    def _curve_falls(self) -> Self:
        """Refuse a curve with a pair in the wrong order, or whose cycles do not fall as the utilisation rises."""
        for utilisation, cycles in self.curve or ():
            if utilisation > 1 or cycles < 1:
                raise InputError(
                    Message(
                        "bond.curve-pair-reversed",
                        "curve has the pair [{utilisation:g}, {cycles:g}]; "
                        "give a utilisation of at most 1 first, then one cycle or more",
                        utilisation=utilisation,
                        cycles=cycles,
                    )
                )
        for (low, cycles_at_low), (high, cycles_at_high) in pairwise(sorted(self.curve or ())):
            if low == high:
                raise InputError(
                    Message(
                        "bond.curve-twice",
                        "curve has two lives at a utilisation of {utilisation:g}; keep one",
                        utilisation=low,
                    )
                )
            if cycles_at_high >= cycles_at_low:
                raise InputError(
                    Message(
                        "bond.curve-rises",
                        "curve rises with utilisation, or stays level: {cycles_at_low:g} cycles at {low:g} and "
                        "{cycles_at_high:g} at {high:g}; give fewer cycles at each higher utilisation",
                        cycles_at_low=cycles_at_low,
                        low=low,
                        cycles_at_high=cycles_at_high,
                        high=high,
                    )
                )
        return self
