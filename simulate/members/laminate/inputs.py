"""The tables of a laminate member."""

from typing import Literal, Self

from pydantic import Field, model_validator

from simulate.inputs import InputModel
from simulate.inputs.materials import Cfrp, Expansion, PlateModulus, Steel, YieldStress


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
        properties = (self.modulus_mpa, self.expansion_per_c)
        if self.material == "other" and None in properties:
            raise ValueError('a layer of material "other" needs its own modulus_mpa and expansion_per_c')
        if self.material != "other" and properties != (None, None):
            raise ValueError(
                f"modulus_mpa and expansion_per_c of this layer come from member.{self.material}; "
                'give them there, or use material = "other"'
            )
        return self
