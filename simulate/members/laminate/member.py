"""The laminate as the engines and the report see it, and the rules that its whole stack must meet."""

from typing import Self

from pydantic import ValidationError, model_validator

from simulate.assessment.assessment import Assessment
from simulate.assessment.response import Exposure, LiveExtremes, Response
from simulate.assessment.step_recorder import Working
from simulate.bond.mechanics.response import BondResponse
from simulate.facts.messages import Message
from simulate.inputs import InputError
from simulate.members.laminate.checks import assess_laminate
from simulate.members.laminate.explanation import explain_face
from simulate.members.laminate.inputs import Laminate, Layer
from simulate.members.laminate.mechanics.plates import face_response, glue_response, plies_of, stack_of
from simulate.members.laminate.mechanics.sizing import aluminium_share_of, compensated_layers, plain_layers

MOST_LAYERS_PER_FACE = 60
# More than this on the bare steel can only be a slip of units.
_MOST_STEADY_MPA = 5000

_BONDED_FACE = Message("laminate.bonded-face", "the steel's bonded face (the one under the layers), at mid-length")
_FREE_FACE = Message(
    "laminate.free-face", "the steel's free face (the back one, if both faces have plates), at mid-length"
)


class LaminateMember(Laminate):
    """A steel plate with a stack of CFRP, aluminium or other plates on one or both faces."""

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        """Refuse layers that cannot be built, a back face described twice, and a step that shortens no plate."""
        if self.both_faces and self.back_layers:
            raise InputError(
                Message(
                    "laminate.back-face-twice", "both_faces and back_layers each describe the back face; remove one"
                )
            )
        self._require_buildable_face("layers", self.layers)
        self._require_buildable_face("back_layers", self.back_layers)
        stack = stack_of(self)
        if self.step_mm and stack == stack_of(self.model_copy(update={"step_mm": 0.0})):
            raise InputError(
                Message(
                    "laminate.step-does-nothing",
                    "step_mm has no plate to shorten, as each is first or gives length_mm; remove it",
                )
            )
        if max(ply.length_mm for ply in stack.plies) < self.bonded_length_mm:
            raise InputError(
                Message(
                    "laminate.plates-all-shorter",
                    "no plate is as long as bonded_length_mm; set it to the longest plate's length",
                )
            )
        axial_mpa = abs(self.axial_force_kn) * 1e3 / stack.beam.area_mm2
        bending_mpa = abs(self.moment_knm) * 1e6 * stack.beam.front_mm / stack.beam.second_moment_mm4
        if axial_mpa + bending_mpa > _MOST_STEADY_MPA:
            raise InputError(
                Message(
                    "laminate.steady-load-too-large",
                    "axial_force_kn and moment_knm put {stress_mpa:.0f} MPa on the bare steel; check that they are in "
                    "kN and kN m",
                    stress_mpa=axial_mpa + bending_mpa,
                )
            )
        return self

    def _require_buildable_face(self, key: str, layers: tuple[Layer, ...]) -> None:
        """Refuse the layers of one face, given under `key`, unless each plate lies on the one under it."""
        if sum(layer.count for layer in layers) > MOST_LAYERS_PER_FACE:
            raise InputError(
                Message(
                    "laminate.too-many-plates",
                    "{key} has over {most} plates; join some into thicker ones",
                    key=key,
                    most=MOST_LAYERS_PER_FACE,
                )
            )
        if self.cfrp is None and any(layer.material == "cfrp" for layer in layers):
            raise InputError(Message("laminate.no-cfrp-modulus", "{key} has CFRP, so give cfrp.modulus_mpa", key=key))
        plies = iter(plies_of(self, layers))
        length_under_mm = self.bonded_length_mm
        for index, layer in enumerate(layers):
            layer_key = f"{key}.{index}"
            layer_plies = [next(plies) for _ in range(layer.count)]
            if layer_plies[0].width_mm > self.width_mm:
                raise InputError(
                    Message(
                        "laminate.plate-too-wide",
                        "{key} is wider than the steel; make it at most {most_mm:g} mm",
                        key=f"{layer_key}.width_mm",
                        most_mm=self.width_mm,
                    )
                )
            if layer_plies[0].length_mm > length_under_mm:
                raise InputError(
                    Message(
                        "laminate.plate-overhangs",
                        "{key} overhangs the bond under it; make it at most {most_mm:g} mm",
                        key=f"{layer_key}.length_mm",
                        most_mm=length_under_mm,
                    )
                )
            length_under_mm = layer_plies[-1].length_mm
            if length_under_mm < 1:
                raise InputError(
                    Message(
                        "laminate.no-length-left",
                        "step_mm leaves no length for {key}; shorten it or raise bonded_length_mm",
                        key=layer_key,
                    )
                )

    @model_validator(mode="after")
    def _gauges_lie_on_plates(self) -> Self:
        """Refuse gauges on a layer that does not exist, or beyond the end of their layer."""
        if not self.gauges:
            return self
        plies = stack_of(self).plies
        for index, row in enumerate(self.gauges):
            if row.layer > len(plies):
                raise InputError(
                    Message(
                        "laminate.no-such-layer",
                        "gauges.{index}.layer does not exist; use 0 to {most}",
                        index=index,
                        most=len(plies),
                    )
                )
            length_mm = plies[row.layer - 1].length_mm if row.layer else self.bonded_length_mm
            if row.positions_mm[-1] > length_mm / 2:
                raise InputError(
                    Message(
                        "laminate.gauge-past-the-end",
                        "gauges.{index}.positions_mm passes the end of the bond; measure from mid-length, up to "
                        "{end_mm:g} mm",
                        index=index,
                        end_mm=length_mm / 2,
                    )
                )
        return self

    @property
    def locations(self) -> dict[str, Message]:
        return {"bonded-face": _BONDED_FACE, "free-face": _FREE_FACE}

    @property
    def usual_location(self) -> str:
        """The face with the most live stress."""
        return max(self.locations, key=lambda face: round(abs(self.response(face).live_stress_factor), 9))

    @property
    def detail_thickness_mm(self) -> float | None:
        return self.steel.thickness_mm

    def response(self, location: str) -> Response:
        return face_response(self, location)

    def bond_response(self) -> BondResponse:
        return glue_response(self)

    def alternative(self) -> tuple[Message, Self] | None:
        """Return the name and the member of the stack of equal axial stiffness to compare with.

        Plain CFRP is compared with aluminium, CFRP and aluminium sized for no thermal stress, and a stack
        that has aluminium with plain CFRP. It is None where other materials or the expansions rule that out.
        """
        if self.cfrp is None or "other" in self.materials:
            return None
        changes: dict[str, object] = {"gauges": ()}
        if "aluminium" in self.materials:
            name = Message("laminate.plain-stack", "plain CFRP of equal stiffness")
            converted = plain_layers
        elif aluminium_share_of(self) is not None:
            name = Message("laminate.compensated-stack", "aluminium, CFRP and aluminium of equal stiffness")
            converted = compensated_layers
            changes["step_mm"] = 0.0  # the sandwich gives its own lengths
        else:
            return None
        try:
            changes["layers"] = converted(self, self.layers)
            changes["back_layers"] = converted(self, self.back_layers)
            return name, self.model_validate(dict(self) | changes)
        except ValidationError:  # a plate would be too thin or too thick to make
            return None

    def explain(self, location: str, working: Working) -> None:
        explain_face(working, self, location)

    def assess(self, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
        return assess_laminate(self, exposure, live)
