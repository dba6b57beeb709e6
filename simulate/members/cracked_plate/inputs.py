"""The tables of a cracked-plate member."""

from pydantic import Field

from simulate.inputs import InputModel
from simulate.inputs.materials import Cfrp, PlateModulus, Steel, YieldStress

MOST_LAYERS = 200


class CrackedSteel(Steel):
    width_mm: float = Field(ge=5, le=10_000, description="Width of the plate, along the crack")
    thickness_mm: float = Field(ge=0.5, le=200, description="Thickness of the plate")
    yield_mpa: YieldStress | None = Field(None, description="Yield stress; when given, the net section is checked")


class Sheets(Cfrp):
    """Two strips on each face of the plate, one over each tip of the crack."""

    layers: int = Field(ge=0, le=MOST_LAYERS, description="Layers on each face")
    layer_thickness_mm: float = Field(ge=0.02, le=10, description="Thickness of one layer, resin included")
    width_per_face_mm: float = Field(ge=1, le=10_000, description="Width of the strips on one face together")
    modulus_mpa: PlateModulus = Field(description="Young's modulus of a layer, resin included")
    gap_mm: float | None = Field(
        None, ge=0, le=10_000, description="Clear gap between the two strips; left out, they centre on the tips"
    )
    fibre_volume_fraction: float = Field(
        0.5, ge=0.2, le=0.8, description="Share of a layer that is fibre; the rest shears between layers"
    )


class Taper(InputModel):
    """The stepped end of the sheets. The lengths default to those of Thay and others."""

    anchor_length_mm: float = Field(
        150, ge=5, le=10_000, description="Length at full thickness, on each side of the crack"
    )
    length_mm: float = Field(115, ge=0, le=10_000, description="From the first drop to the end; 0 is square")
    steps: int | None = Field(
        None, ge=2, le=60, description="Number of drops in thickness; left out, one a layer, up to ten"
    )


class Growth(InputModel):
    """The growth law. The defaults are JSSC's safest curve, recalled and not checked against the standard."""

    coefficient: float = Field(
        2.7e-11, ge=1e-16, le=1e-9, description="Paris constant C, in m a cycle with ΔK in MPa √m"
    )
    exponent: float = Field(2.75, ge=1.5, le=6, description="Paris exponent n")
    base_threshold: float = Field(2.0, ge=0.1, le=15, description="Threshold of ΔK at high stress ratios, in MPa √m")
    toughness: float | None = Field(
        None, ge=10, le=400, description="Fracture toughness in MPa √m; when given, reaching it ends the life"
    )
