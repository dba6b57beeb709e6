"""Vehicle classes: the user's own, and those of the standards as data."""

from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from simulate.facts.messages import Message
from simulate.inputs import InputError, InputModel, suggestion
from simulate.sampling.distributions import Mixture, Normal, Varying, typically_within

MAX_AXLES = 30
MAX_AXLE_KN = 1000
MAX_SPACING_M = 50
# The load factors of AASHTO's two fatigue limit states
AASHTO_FATIGUE_1 = 1.75
AASHTO_FATIGUE_2 = 0.8


def with_load_on_each_axle(table: dict[str, Any], axles: int) -> dict[str, Any]:
    """A vehicle's table in which a single axle load, alone or as a list of one, is repeated for each axle."""
    load_kn = table.get("axle_loads_kn")
    if isinstance(load_kn, list | tuple) and len(load_kn) == 1:
        (load_kn,) = load_kn
    if not isinstance(load_kn, int | float):
        return table
    return table | {"axle_loads_kn": [load_kn] * max(axles, 1)}


class Vehicle(InputModel):
    """One class of vehicle."""

    axle_loads_kn: tuple[Annotated[float, Field(ge=1, le=MAX_AXLE_KN)], ...] = Field(
        min_length=1, max_length=MAX_AXLES, description="From the front, or one number for all axles"
    )
    spacings_m: tuple[Annotated[float, Field(ge=0.1, le=MAX_SPACING_M)], ...] = Field(
        (), description="Between the axles, from the front"
    )
    share: float = Field(1, gt=0, le=1e9, description="Relative number of this class")
    gross_weight_kn: Annotated[Varying, typically_within(5, 10_000)] | None = Field(
        None, description="A number or a distribution; the axle loads then give only the proportions"
    )

    @model_validator(mode="before")
    @classmethod
    def _one_load_for_all(cls, table: Any) -> Any:
        """The table with a single axle load repeated for each axle that the spacings imply."""
        if not isinstance(table, dict):
            return table
        spacings = table.get("spacings_m")
        axles = len(spacings) + 1 if isinstance(spacings, list | tuple) else 1
        return with_load_on_each_axle(table, axles)

    @model_validator(mode="after")
    def _axles_are_spaced(self) -> Self:
        """Require one spacing between each axle and the next."""
        axles = len(self.axle_loads_kn)
        if len(self.spacings_m) != axles - 1:
            raise InputError(
                Message(
                    "trucks.number-of-spacings",
                    "{axles} axles need {needed} spacings_m, not {given}",
                    axles=axles,
                    needed=axles - 1,
                    given=len(self.spacings_m),
                )
            )
        return self


@dataclass(frozen=True)
class StandardFleet:
    """The vehicles of a standard or of a published survey, and what the note says about them."""

    classes: tuple[Vehicle, ...]
    source: Message
    # What the report must tell a checker about these numbers
    caveat: Message
    dynamic_factor: float = 1.0
    # In the test for unlimited life: see `Traffic`
    hides_extremes: Message | None = None
    design_vehicle_factor: float | None = None
    # Whether its code uses the vehicle only with factors, which a `trucks` load does not apply
    needs_factors: bool = False


# Axle loads in kN, spacings in m, and the percentage in long-distance, medium-distance and local traffic
_FLM4 = (
    ((70, 130), (4.5,), (20, 40, 80)),
    ((70, 120, 120), (4.2, 1.3), (5, 10, 5)),
    ((70, 150, 90, 90, 90), (3.2, 5.2, 1.3, 1.3), (50, 30, 5)),
    ((70, 140, 90, 90), (3.4, 6.0, 1.8), (15, 15, 5)),
    ((70, 130, 90, 80, 80), (4.8, 3.6, 4.4, 1.3), (10, 5, 5)),
)
# By direction, for two to five axles: percentage of trucks, then (weight, mean, deviation) in units of 100 kg
_AUXERRE = {
    "Auxerre": (
        (23.0, ((0.064, 43.8, 2.3), (0.642, 81.3, 67.3), (0.294, 163.0, 26.2))),
        (2.8, ((0.060, 85.2, 23.2), (0.368, 223.0, 23.6), (0.572, 220.7, 51.2))),
        (31.7, ((0.476, 261.6, 53.6), (0.524, 386.6, 45.2))),
        (42.5, ((0.160, 296.2, 55.1), (0.834, 412.2, 55.1), (0.006, 604.3, 56.4))),
    ),
    "Auxerre:2": (
        (21.9, ((0.177, 41.5, 5.5), (0.456, 104.8, 45.0), (0.367, 188.0, 31.4))),
        (2.3, ((0.094, 99.1, 28.1), (0.711, 241.0, 57.5), (0.195, 252.7, 16.4))),
        (31.0, ((0.037, 265.4, 140.2), (0.450, 284.3, 57.0), (0.513, 425.4, 48.9))),
        (44.8, ((0.149, 293.8, 59.6), (0.839, 456.8, 60.8), (0.012, 583.1, 25.2))),
    ),
}
_KN_PER_100_KG = 0.981
_AUXERRE_LIMITS_100_KG = (35, 1000)
# The FLM4 lorry that lends its axles to each Auxerre class
_AUXERRE_LAYOUTS = (0, 1, 3, 2)


def _auxerre_class(layout: int, share: float, modes: tuple[tuple[float, float, float], ...]) -> Vehicle:
    """One Auxerre class: the axles of FLM4's lorry `layout`, and a gross weight that mixes normal `modes`."""
    low_kn, high_kn = (_KN_PER_100_KG * limit for limit in _AUXERRE_LIMITS_100_KG)
    gross_kn = Mixture(
        distribution="mixture",
        components=tuple(
            Normal(distribution="normal", mean=_KN_PER_100_KG * mean, sd=_KN_PER_100_KG * sd, low=low_kn, high=high_kn)
            for _, mean, sd in modes
        ),
        weights=tuple(weight for weight, _, _ in modes),
    )
    axles_kn, spacings_m, _ = _FLM4[layout]
    return Vehicle(axle_loads_kn=axles_kn, spacings_m=spacings_m, share=share, gross_weight_kn=gross_kn)


@cache
def standard_fleets() -> dict[str, StandardFleet]:
    """Every fleet that a scenario can name, by that name."""
    fleets = {
        "FLM3": StandardFleet(
            classes=(Vehicle(axle_loads_kn=(120, 120, 120, 120), spacings_m=(1.2, 6.0, 1.2)),),
            source=Message("fleet.flm3-source", "EN 1991-2:2003, 4.6.4, fatigue load model 3."),
            caveat=Message(
                "fleet.flm3-caveat",
                "FLM3's axles are confirmed by a second source, but were not checked against the standard; give your "
                "own classes to override them. They already include the dynamic effect of a good road surface. "
                "The optional second vehicle is left out.",
            ),
            hides_extremes=_stands_for_damage("FLM3"),
            needs_factors=True,
        ),
        "AASHTO": StandardFleet(
            classes=(Vehicle(axle_loads_kn=(35.6, 142.3, 142.3), spacings_m=(4.27, 9.14)),),
            source=Message("fleet.aashto-source", "AASHTO LRFD Bridge Design Specifications, 3.6.1.4, fatigue truck."),
            caveat=Message(
                "fleet.aashto-caveat",
                "The AASHTO truck as scaled is taken as Fatigue II, whose load factor is 0.80: put that in the load's "
                "scale. The test for unlimited life uses Fatigue I, 1.75 / 0.80 times one such truck.",
            ),
            dynamic_factor=1.15,
            design_vehicle_factor=AASHTO_FATIGUE_1 / AASHTO_FATIGUE_2,
            needs_factors=True,
        ),
        "JRA": StandardFleet(
            classes=(Vehicle(axle_loads_kn=(200,)),),
            source=Message("fleet.jra-source", "Japan Road Association, Specifications for Highway Bridges, T load."),
            caveat=Message(
                "fleet.jra-caveat",
                "The JRA vehicle is the bare T load of 200 kN. Its fatigue factors are not applied for you: put the "
                "correction factors in scale, the impact in dynamic_factor and the reduced number in per_day.",
            ),
            design_vehicle_factor=1.0,
            needs_factors=True,
        ),
    }
    for column, traffic in enumerate(("long-distance", "medium-distance", "local")):
        fleets[f"FLM4:{traffic}"] = _flm4_fleet(column)
    for name, rows in _AUXERRE.items():
        classes = [_auxerre_class(layout, *row) for layout, row in zip(_AUXERRE_LAYOUTS, rows, strict=True)]
        fleets[name] = StandardFleet(
            classes=tuple(classes),
            source=Message(
                "fleet.auxerre-source",
                "Weigh-in-motion at Auxerre, France: gross weights fitted by S. Grave, "
                "as tabulated with the BTLS program.",
            ),
            caveat=Message(
                "fleet.auxerre-caveat",
                "The Auxerre weights are static. Each class has the axle layout of the FLM4 truck with as many "
                "axles, which is confirmed by a second source but was not checked against the standard.",
            ),
        )
    return fleets


def _flm4_fleet(column: int) -> StandardFleet:
    """The five lorries of FLM4, with the shares in one column of its table."""
    classes = [
        Vehicle(axle_loads_kn=loads_kn, spacings_m=spacings_m, share=shares[column])
        for loads_kn, spacings_m, shares in _FLM4
    ]
    return StandardFleet(
        classes=tuple(classes),
        source=Message("fleet.flm4-source", "EN 1991-2:2003, 4.6.5, fatigue load model 4."),
        caveat=Message(
            "fleet.flm4-caveat",
            "FLM4's axles and shares are confirmed by a second source, but were not checked against the standard; "
            "give your own classes to override them. They already include the dynamic effect of a good road surface.",
        ),
        hides_extremes=_stands_for_damage("FLM4"),
    )


def _stands_for_damage(fleet: str) -> Message:
    """The reason why a fatigue load model of EN 1991-2 cannot prove an unlimited life."""
    return Message(
        "fleet.hides-extremes",
        "{fleet} gives the typical damage, but does not hold the heaviest vehicles (EN 1991-2, 4.6.1, recalled)",
        fleet=fleet,
    )


def _known_fleet(name: str) -> str:
    """The name of a standard fleet, in its usual capitals. An unknown name is refused."""
    by_folded = {known.casefold(): known for known in standard_fleets()}
    if name.casefold() in by_folded:
        return by_folded[name.casefold()]
    family = [known for known in standard_fleets() if known.casefold().startswith(name.casefold() + ":")]
    if family:
        raise InputError(
            Message("fleet.incomplete-name", 'unknown vehicles "{name}"; use one of {fleets}', name=name, fleets=family)
        )
    remedy = suggestion(name, standard_fleets())
    raise InputError(Message("fleet.unknown", 'unknown vehicles "{name}"; {remedy}', name=name, remedy=remedy))


FleetName = Annotated[str, AfterValidator(_known_fleet)]
