"""Materials that the member types share. The bounds catch unit slips such as GPa for MPa."""

from typing import Annotated

from pydantic import Field

from simulate.inputs import InputModel

SquareMillimetres = Annotated[float, Field(gt=0, le=1e8)]
Stress = Annotated[float, Field(ge=-2000, le=2000)]
YieldStress = Annotated[float, Field(ge=100, le=1500)]
PlateModulus = Annotated[float, Field(ge=5000, le=1_000_000)]
Expansion = Annotated[float, Field(ge=-5e-6, le=50e-6)]


class Steel(InputModel):
    """Structural steel."""

    modulus_mpa: float = Field(200_000, ge=150_000, le=250_000, description="Young's modulus")
    expansion_per_c: float = Field(12e-6, ge=5e-6, le=20e-6, description="Thermal expansion")


class Cfrp(InputModel):
    """Carbon-fibre laminate, along its fibres."""

    expansion_per_c: Expansion = Field(0, description="Thermal expansion along the fibres")
    compressive_strength_mpa: float | None = Field(
        None,
        ge=10,
        le=5000,
        description="Design strength in compression; when given, the plates are checked against it",
    )


class Adhesive(InputModel):
    """The glue line. The defaults are those of a typical ambient-cure epoxy."""

    thickness_mm: float = Field(1, ge=0.01, le=20, description="Thickness of one glue line")
    modulus_mpa: float = Field(3000, ge=20, le=30_000, description="Young's modulus")
    shear_modulus_mpa: float = Field(1100, ge=7, le=12_000, description="Shear modulus")
    glass_transition_c: float | None = Field(
        None, ge=20, le=250, description="Glass transition; when given, the hot extreme is checked against it"
    )
    fatigue_threshold_ratio: float = Field(
        0.3, ge=0.01, le=1, description="Share of the strength below which repeated load does not debond"
    )


class CheckedAdhesive(Adhesive):
    design_strength_mpa: float | None = Field(
        None, ge=0.5, le=200, description="Factored strength; when given, peak principal stress is checked"
    )
