"""The laminate's keys in a scenario. The rules that need its whole stack are in member.py."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from simulate.facts.messages import Message
from simulate.inputs import InputError, InputModel
from simulate.inputs.materials import Cfrp, CheckedAdhesive, Expansion, PlateModulus, Steel, Stress, YieldStress
from simulate.members.base import BondedMember

Microstrain = Annotated[float, Field(ge=-20_000, le=20_000)]


class LaminateSteel(Steel):
    thickness_mm: float = Field(ge=0.5, le=2000, description="Thickness of the plate")
    yield_mpa: YieldStress | None = Field(None, description="Yield stress; when given, peak stress is checked")


class LaminateCfrp(Cfrp):
    modulus_mpa: PlateModulus = Field(description="Young's modulus along the fibres")


class Aluminium(InputModel):
    """Aluminium alloy plate. The defaults are typical of structural alloys."""

    modulus_mpa: float = Field(70_000, ge=50_000, le=100_000, description="Young's modulus")
    expansion_per_c: float = Field(23e-6, ge=15e-6, le=30e-6, description="Thermal expansion")
    yield_mpa: float | None = Field(None, ge=20, le=700, description="Proof stress; when given, peak stress is checked")


class Layer(InputModel):
    """One bonded plate, or several alike, centred on the steel."""

    material: Literal["cfrp", "aluminium", "other"] = Field(description="What the plate is made of")
    thickness_mm: float = Field(ge=0.01, le=200, description="Thickness of one plate")
    count: int = Field(1, ge=1, le=60, description="Number of such plates, each on its own glue line")
    width_mm: float | None = Field(None, ge=1, le=10_000, description="Width; left out, the steel's")
    length_mm: float | None = Field(
        None, ge=1, le=100_000, description="Length; left out, that of the plate under it less two steps"
    )
    adhesive_thickness_mm: float | None = Field(
        None, ge=0.01, le=20, description="Glue line under the plate; left out, adhesive.thickness_mm"
    )
    modulus_mpa: PlateModulus | None = Field(None, description='Young\'s modulus of an "other" material')
    expansion_per_c: Expansion | None = Field(None, description='Thermal expansion of an "other" material')

    @model_validator(mode="after")
    def _properties_have_one_source(self) -> Self:
        """Require a modulus and an expansion of a layer of material "other", and refuse them of any other layer."""
        properties = (self.modulus_mpa, self.expansion_per_c)
        if self.material == "other" and None in properties:
            raise InputError(
                Message(
                    "laminate.other-needs-properties",
                    'a layer of material "other" needs its own modulus_mpa and expansion_per_c',
                )
            )
        if self.material != "other" and properties != (None, None):
            raise InputError(
                Message(
                    "laminate.properties-twice",
                    "modulus_mpa and expansion_per_c of this layer come from {table}; give them there, or use "
                    'material = "other"',
                    table=f"member.{self.material}",
                )
            )
        return self


class GaugeRow(InputModel):
    """Gauges along one plate, at its mid-thickness."""

    layer: int = Field(ge=0, le=120, description="0 for the steel, 1 for the layer next to it, and so on")
    positions_mm: tuple[Annotated[float, Field(ge=0, le=50_000)], ...] = Field(
        min_length=1, description="Distance of each gauge from mid-length, rising"
    )
    readings_microstrain: tuple[Microstrain, ...] = Field(description="Reading of each gauge, in millionths")
    free_microstrain: Microstrain = Field(
        description="Reading on a loose piece of the same material at the same temperature, in millionths"
    )

    @model_validator(mode="after")
    def _one_reading_at_each_position(self) -> Self:
        """Require one reading for each gauge, and positions that rise from mid-length outward."""
        if len(self.readings_microstrain) != len(self.positions_mm):
            raise InputError(
                Message(
                    "laminate.readings-do-not-match", "readings_microstrain needs one value for each of positions_mm"
                )
            )
        if any(after - before < 0.01 for before, after in pairwise(self.positions_mm)):
            raise InputError(
                Message(
                    "laminate.positions-must-rise", "positions_mm must rise; list the gauges from mid-length outward"
                )
            )
        return self


class Laminate(BondedMember):
    """What the user says of a laminate."""

    type: Literal["laminate"] = Field(description="The member type")
    width_mm: float = Field(ge=1, le=10_000, description="Width of the steel, and of layers that give none")
    bonded_length_mm: float = Field(ge=5, le=100_000, description="Whole length of the plate on the steel")
    layers: tuple[Layer, ...] = Field(min_length=1, description="Plates on the bonded face, from the steel out")
    both_faces: bool = Field(False, description="Whether the back face carries the same plates")
    back_layers: tuple[Layer, ...] = Field((), description="Different plates on the back face")
    step_mm: float = Field(
        0, ge=0, le=10_000, description="How far each end of a plate stops short of the one under it"
    )
    temperature_change_c: float | None = Field(
        None, ge=-150, le=150, description="Warming since bonding; with a climate, its extremes serve instead"
    )
    live_stress: Literal["axial", "bending"] = Field(
        "axial", description="What the loads' stress is in the bare plate; bending is that of the bonded face"
    )
    dead_stress_mpa: Stress = Field(0, description="Axial stress from permanent load, locked in before bonding")
    axial_force_kn: float = Field(0, ge=-1e5, le=1e5, description="Steady tension added after bonding")
    moment_knm: float = Field(
        0, ge=-1e5, le=1e5, description="Steady moment added after bonding; positive stretches the bonded face"
    )
    steel: LaminateSteel = Field(description="The steel")
    cfrp: LaminateCfrp | None = Field(None, description="The CFRP")
    aluminium: Aluminium = Field(Aluminium(), description="The aluminium, also for the compensated stack")
    adhesive: CheckedAdhesive = Field(CheckedAdhesive(), description="The glue lines")
    gauges: tuple[GaugeRow, ...] = Field((), description="Strain readings to turn into stresses")

    @property
    def materials(self) -> list[Literal["cfrp", "aluminium", "other"]]:
        """The material of each plate: those on the bonded face from the steel out, then those on the back."""
        back_layers = self.layers if self.both_faces else self.back_layers
        return [layer.material for layer in self.layers + back_layers for _ in range(layer.count)]
