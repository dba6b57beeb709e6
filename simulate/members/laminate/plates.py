"""The laminate: its geometry, its response and the stack it is compared with."""

from typing import ClassVar, Literal, Self

from pydantic import Field, ValidationError, model_validator

from simulate.assessment.response import Response
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.stack import Action, Beam, Glue, Ply, Stack, composite_stresses
from simulate.inputs.materials import CheckedAdhesive, Stress
from simulate.members.base import BondedMember
from simulate.members.laminate.gauges import GaugeRow
from simulate.members.laminate.inputs import Aluminium, LaminateCfrp, LaminateSteel, Layer
from simulate.members.laminate.sizing import compensating_aluminium_share
from simulate.results.base import finite

MOST_LAYERS_PER_FACE = 60


class Laminate(BondedMember):
    """What the user says of a laminate."""

    default_to_shortest_life: ClassVar[bool] = True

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

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if self.both_faces and self.back_layers:
            raise ValueError("both_faces and back_layers each describe the back face; remove one")
        for key, layers in (("layers", self.layers), ("back_layers", self.back_layers)):
            self._check_face(key, layers)
        stack = self.stack()
        if self.step_mm and stack == self.model_copy(update={"step_mm": 0.0}).stack():
            raise ValueError("step_mm has no plate to shorten, as each is first or gives length_mm; remove it")
        if max(ply.length_mm for ply in stack.plies) < self.bonded_length_mm:
            raise ValueError("no plate is as long as bonded_length_mm; set it to the longest plate's length")
        beam = stack.beam
        bare_mpa = abs(self.axial_force_kn) * 1e3 / beam.area_mm2
        bare_mpa += abs(self.moment_knm) * 1e6 * beam.front_mm / beam.second_moment_mm4
        if bare_mpa > 5000:
            raise ValueError(
                f"axial_force_kn and moment_knm put {bare_mpa:.0f} MPa on the bare steel; "
                "check that they are in kN and kN m"
            )
        return self

    def _check_face(self, key: str, layers: tuple[Layer, ...]) -> None:
        if sum(layer.count for layer in layers) > MOST_LAYERS_PER_FACE:
            raise ValueError(f"{key} has over {MOST_LAYERS_PER_FACE} plates; join some into thicker ones")
        if self.cfrp is None and any(layer.material == "cfrp" for layer in layers):
            raise ValueError(f"{key} has CFRP, so give cfrp.modulus_mpa")
        plies = iter(self._plies(layers))
        under_mm = self.bonded_length_mm
        for index, layer in enumerate(layers):
            alike = [next(plies) for _ in range(layer.count)]
            if alike[0].width_mm > self.width_mm:
                raise ValueError(
                    f"{key}.{index}.width_mm is wider than the steel; make it at most {self.width_mm:g} mm"
                )
            if alike[0].length_mm > under_mm:
                raise ValueError(
                    f"{key}.{index}.length_mm overhangs the bond under it; make it at most {under_mm:g} mm"
                )
            under_mm = alike[-1].length_mm
            if under_mm < 1:
                raise ValueError(f"step_mm leaves no length for {key}.{index}; shorten it or raise bonded_length_mm")

    @model_validator(mode="after")
    def _gauges_lie_on_plates(self) -> Self:
        plies = self.stack().plies if self.gauges else ()
        for index, row in enumerate(self.gauges):
            if row.layer > len(plies):
                raise ValueError(f"gauges.{index}.layer does not exist; use 0 to {len(plies)}")
            end_mm = plies[row.layer - 1].length_mm / 2 if row.layer else self.bonded_length_mm / 2
            if row.positions_mm[-1] > end_mm:
                raise ValueError(
                    f"gauges.{index}.positions_mm passes the end of the bond; measure from mid-length, "
                    f"up to {end_mm:g} mm"
                )
        return self

    def _plies(self, layers: tuple[Layer, ...]) -> tuple[Ply, ...]:
        plies: list[Ply] = []
        for layer in layers:
            material = {"cfrp": self.cfrp, "aluminium": self.aluminium, "other": layer}[layer.material]
            assert isinstance(material, LaminateCfrp | Aluminium | Layer)
            assert material.modulus_mpa is not None
            assert material.expansion_per_c is not None
            width_mm = layer.width_mm or self.width_mm
            for repeat in range(layer.count):
                length_mm = plies[-1].length_mm - 2 * self.step_mm if plies else self.bonded_length_mm
                if layer.length_mm is not None and repeat == 0:
                    length_mm = layer.length_mm
                under_mm = plies[-1].width_mm if plies else self.width_mm
                glue = Glue.of(self.adhesive, min(width_mm, under_mm), layer.adhesive_thickness_mm)
                plies.append(
                    Ply(width_mm, layer.thickness_mm, length_mm, material.modulus_mpa, material.expansion_per_c, glue)
                )
        return tuple(plies)

    def stack(self) -> Stack:
        """The steel and its plates; the bonded face is the front."""
        steel = self.steel
        front = self._plies(self.layers)
        return Stack(
            Beam.plate(self.width_mm, steel.thickness_mm, steel.modulus_mpa, steel.expansion_per_c),
            front,
            front if self.both_faces else self._plies(self.back_layers),
        )

    @property
    def materials(self) -> list[Literal["cfrp", "aluminium", "other"]]:
        """The material of each ply of the stack."""
        back = self.layers if self.both_faces else self.back_layers
        return [layer.material for layer in self.layers + back for _ in range(layer.count)]

    def action(self, temperature_change_c: float = 0.0, live_mpa: float = 0.0) -> Action:
        """The steady force and moment, with a change of temperature and a live stress in the bare plate."""
        live = self.live_action(live_mpa)
        return Action(
            temperature_change_c, self.axial_force_kn * 1e3 + live.force_n, self.moment_knm * 1e6 + live.moment_nmm
        )

    def live_action(self, stress_mpa: float) -> Action:
        """What puts a live stress into the bare plate."""
        force_n = stress_mpa * self.width_mm * self.steel.thickness_mm
        if self.live_stress == "axial":
            return Action(force_n=force_n)
        return Action(moment_nmm=force_n * self.steel.thickness_mm / 6)

    def bond_response(self) -> BondResponse:
        return BondResponse.of(self.stack(), self.bonding_temperature_c, self.live_action(1.0), self.action())

    def response(self, location: str) -> Response:
        stack = self.stack()
        front = {"bonded-face": True, "free-face": False}[location]

        def stress_mpa(of: Stack, action: Action) -> float:
            stresses = composite_stresses(of, action)
            return float((stresses.front_mpa if front else stresses.back_mpa)[0])

        return Response(
            live_stress_factor=stress_mpa(stack, self.live_action(1.0)),
            thermal_stress_mpa_per_c=stress_mpa(stack, Action(temperature_change_c=1.0)),
            bonding_temperature_c=self.bonding_temperature_c,
            dead_stress_mpa=self.dead_stress_mpa + stress_mpa(stack, self.action()),
            bare_dead_stress_mpa=self.dead_stress_mpa + stress_mpa(Stack(stack.beam, ()), self.action()),
            bare_live_sign=-1.0 if self.live_stress == "bending" and not front else 1.0,
        )

    @property
    def locations(self) -> dict[str, str]:
        return {
            "bonded-face": "the steel's bonded face (the one under the layers), at mid-length",
            "free-face": "the steel's free face (the back one, if both faces have plates), at mid-length",
        }

    @property
    def aluminium_share(self) -> float | None:
        """Aluminium's share of the stiffness of a stack that expands as the steel does, if one can."""
        if self.cfrp is None:
            return None
        parts = self.steel, self.cfrp, self.aluminium
        return finite(compensating_aluminium_share(*(part.expansion_per_c for part in parts)))

    def alternative(self) -> tuple[str, Self] | None:
        """The stack of equal axial stiffness to compare with, and its wording.

        Plain CFRP is compared with aluminium, CFRP and aluminium sized for no thermal stress, and a stack
        that has aluminium with plain CFRP. None where other materials or the expansions rule that out.
        """
        materials = set(self.materials)
        if self.cfrp is None or "other" in materials:
            return None
        changes: dict[str, object] = {"gauges": ()}
        if "aluminium" in materials:
            wording, convert = "plain CFRP of equal stiffness", self._plain
        elif self.aluminium_share is not None:
            wording, convert = "aluminium, CFRP and aluminium of equal stiffness", self._compensated
            changes["step_mm"] = 0.0  # the sandwich gives its own lengths
        else:
            return None
        try:
            changes |= {"layers": convert(self.layers), "back_layers": convert(self.back_layers)}
            return wording, self.model_validate(dict(self) | changes)
        except ValidationError:  # a plate would be too thin or too thick to make
            return None

    def _plain(self, layers: tuple[Layer, ...]) -> tuple[Layer, ...]:
        assert self.cfrp
        scale = self.aluminium.modulus_mpa / self.cfrp.modulus_mpa
        return tuple(
            Layer.model_validate(dict(layer) | {"material": "cfrp", "thickness_mm": layer.thickness_mm * scale})
            if layer.material == "aluminium"
            else layer
            for layer in layers
        )

    def _compensated(self, layers: tuple[Layer, ...]) -> tuple[Layer, ...]:
        """A symmetric sandwich, which has no thermal moment either (Eq. 11), with the same taper."""
        plies, share = self._plies(layers), self.aluminium_share
        if not plies:
            return ()
        assert share is not None
        width_mm = max(ply.width_mm for ply in plies)
        stiffness_n_per_mm = sum(ply.stiffness_n for ply in plies) / width_mm
        aluminium_mm = share / 2 * stiffness_n_per_mm / self.aluminium.modulus_mpa
        cfrp_mm = (1 - share) * stiffness_n_per_mm / plies[0].modulus_mpa
        longest_mm, shortest_mm = plies[0].length_mm, plies[-1].length_mm
        first_glue_mm = layers[0].adhesive_thickness_mm
        sandwich: tuple[tuple[Literal["aluminium", "cfrp"], float, float, float | None], ...] = (
            ("aluminium", aluminium_mm, longest_mm, first_glue_mm),
            ("cfrp", cfrp_mm, (longest_mm + shortest_mm) / 2, None),
            ("aluminium", aluminium_mm, shortest_mm, None),
        )
        return tuple(
            Layer(
                material=material,
                thickness_mm=thickness_mm,
                width_mm=width_mm,
                length_mm=length_mm,
                adhesive_thickness_mm=glue_mm,
            )
            for material, thickness_mm, length_mm, glue_mm in sandwich
        )
