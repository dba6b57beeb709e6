"""The guide's two checks of the adhesive's stress: in closed form at a square end, and layer by layer at steps."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from simulate.assessment.assessment import Assessment
from simulate.assessment.states import State
from simulate.bond.glue_lines import MULTILAYER, chart_data, explain_principal, require_method_holds
from simulate.bond.mechanics.closed_form import Adherend, EndLoading, Joint, principal_stress_mpa
from simulate.bond.mechanics.multilayer import solve
from simulate.bond.mechanics.response import BondResponse
from simulate.inputs import FloatArray
from simulate.members.girder.elastic import ElasticGirder
from simulate.members.girder.inputs import GirderAdhesive
from simulate.members.girder.plate_end import end_action, end_response, later_dead_loading
from simulate.results.member import Chart

_CLOSED_FORM = "Closed form (Schnerch and others, Eq. 1; Smith and Teng)"


@dataclass(frozen=True, eq=False)
class _Case:
    state: State
    # Axes: shear and peel; glue line, from the steel out; station, from the end in
    stresses_mpa: FloatArray

    @property
    def peak_mpa(self) -> float:
        return float(principal_stress_mpa(*self.stresses_mpa).max())


def _worst_of(cases: list[_Case]) -> _Case:
    return max(cases, key=lambda case: case.peak_mpa)


@dataclass(frozen=True, eq=False)
class AdhesiveStress:
    """Near one end of the plate, under the `static` live loads and, for fatigue, the `repeated` ones."""

    elastic: ElasticGirder
    steps: int
    met: list[State]
    static: list[EndLoading]
    repeated: list[EndLoading]

    @cached_property
    def response(self) -> BondResponse:
        return end_response(self.elastic, self.steps)

    @cached_property
    def _joint(self) -> Joint:
        bare, girder, cfrp = self.elastic.bare, self.elastic.girder, self.elastic.girder.plate
        beam = Adherend(bare.axial_n, bare.rigidity_nmm2, bare.centroid_y_mm)
        plate = Adherend.plate(cfrp.width_mm, cfrp.thickness_mm, cfrp.modulus_mpa)
        return Joint(beam, plate, cfrp.width_mm, girder.adhesive)

    @cached_property
    def _x_mm(self) -> FloatArray:
        half_mm = self.elastic.girder.plate_length_mm / 2
        reach_mm = min(self.response.development_length_mm, half_mm)
        if self.steps == 1:
            # Close-set near the end, where peel changes sign within a few millimetres.
            return reach_mm * np.linspace(0, 1, 61) ** 2
        x_mm = half_mm - self.response.profiles[0].x_mm[::-1]
        return x_mm[x_mm <= reach_mm]

    @cached_property
    def _by_layer_mpa(self) -> FloatArray:
        """For a unit moment, shear and mismatch, with the closed form's signs."""
        units = EndLoading(moment_nmm=1), EndLoading(shear_n=1), EndLoading(mismatch_strain=1)
        profiles = solve(self.response.stack, [end_action(self.elastic.girder, unit) for unit in units])
        return np.array([(-each.shear_mpa, each.peel_mpa) for each in profiles])[..., ::-1][..., : self._x_mm.size]

    def _case(self, state: State, live: EndLoading, dead_factor: float) -> _Case:
        girder = self.elastic.girder
        mismatch = EndLoading(mismatch_strain=girder.mismatch_strain(state.change_c))
        loading = later_dead_loading(girder, dead_factor) + mismatch + live
        if self.steps == 1:
            return _Case(state, np.array(self._joint.stresses_mpa(loading, self._x_mm))[:, None])
        sizes = loading.moment_nmm, loading.shear_n, loading.mismatch_strain
        return _Case(state, np.tensordot(sizes, self._by_layer_mpa, 1))

    def _by_state(self, live: list[EndLoading], live_factor: float = 1.0, dead_factor: float = 1.0) -> list[_Case]:
        """Load relieves a cold joint, so the girder without traffic, and without either factor, counts."""
        loads = list(product((EndLoading(), *live), {1.0, live_factor}, {1.0, dead_factor}))
        return [_worst_of([self._case(state, each * times, dead) for each, times, dead in loads]) for state in self.met]

    def check(self, found: Assessment) -> None:
        girder, working = self.elastic.girder, found.working
        glue, source = girder.adhesive, _CLOSED_FORM if self.steps == 1 else MULTILAYER
        factored = _worst_of(self._by_state(self.static, girder.live_load_factor, girder.dead_load_factor))
        where = f"factored load, {factored.state.temperature_name}"
        stress_mpa = explain_principal(working, "factored", where, factored.stresses_mpa, source)
        limit_mpa = glue.strength_mpa / glue.partial_factor
        working.given("f_glue", "Strength of the adhesive", glue.strength_mpa, "MPa")
        working.given("gamma_glue", "Its partial factor", glue.partial_factor)
        working.step("f_factored", "Factored strength", "f_glue / gamma_glue", limit_mpa, "MPa")
        name = "Adhesive principal stress under factored load against its factored strength"
        found.check(name, stress_mpa, limit_mpa, "MPa")

        repeated = _worst_of(self._by_state(self.repeated))
        where = f"repeated load, {repeated.state.temperature_name}"
        stress_mpa = explain_principal(working, "repeated", where, repeated.stresses_mpa, source)
        limit_mpa = glue.strength_mpa * glue.fatigue_threshold_ratio
        working.given("k_glue", "Share of the strength that may repeat", glue.fatigue_threshold_ratio)
        working.step("f_repeated", "Fatigue threshold as a stress", "k_glue * f_glue", limit_mpa, "MPa")
        name = "Adhesive principal stress in service against the fatigue threshold for debonding"
        found.check(name, stress_mpa, limit_mpa, "MPa")

        require_method_holds(found, self.response, girder.plate_length_mm)
        if self.steps == 1:
            advice = (
                "The closed-form peel stress is unreliable for this adhesive and plate, because shear dies "
                "away faster than peel. Check the adhesive's two moduli."
            )
            ratio = self._joint.shear_decay_per_mm / self._joint.peel_decay_per_mm
            found.require("decay of shear over that of peel", ratio, 1, "", advice)

    def describe(self, found: Assessment) -> None:
        """Adds the figures in service, their chart and their basis."""
        service = {case.state.temperature_name: case for case in self._by_state(self.static)}
        worst = _worst_of(list(service.values()))
        (shear_mpa, peel_mpa), when = worst.stresses_mpa[:, 0, 0], f"worst case ({worst.state.temperature_name})"
        figures = [
            ("end_shear", f"shear at the plate end, {when}", shear_mpa),
            ("end_peel", f"peel at the plate end, {when}", peel_mpa),
            ("principal", f"principal stress, {when}", worst.peak_mpa),
        ]
        if len(service) > 1:
            figures += [
                (f"{name.replace(' ', '_')}_principal", f"principal stress, {name}", case.peak_mpa)
                for name, case in service.items()
            ]
        for key, label, value in figures:
            found.add(f"adhesive_{key}_mpa", f"Adhesive {label}", float(value), "MPa")
        found.charts.append(self._chart(list(service.values())))
        self._add_notes(found)

    def _chart(self, cases: list[_Case]) -> Chart:
        shown, lines = cases[1:] or cases, {}
        for case in shown:
            on_steel_mpa = case.stresses_mpa[:, 0]
            kinds = ("Shear", "Peel", "Principal"), (*on_steel_mpa, principal_stress_mpa(*on_steel_mpa))
            for kind, stress_mpa in zip(*kinds, strict=True):
                lines[f"{kind}, {case.state.temperature_name}"] = self._x_mm, stress_mpa
        states = " and ".join(f"{case.state.temperature_name} ({case.state.temperature_c:.0f} °C)" for case in shown)
        return Chart(
            name="bond_stresses",
            title="Stresses in the adhesive",
            caption=f"On the steel, with the girder {states}, in service, and the live load on or off, whichever is "
            "worse. Positive peel pulls the plate off.",
            x_label="Distance from the plate end (mm)",
            y_label="Stress (MPa)",
            data=chart_data(lines),
        )

    def _add_notes(self, found: Assessment) -> None:
        glue, typical = self.elastic.girder.adhesive, GirderAdhesive()
        found.assumptions.append(
            "In the checks of its stress the adhesive is elastic, and temperature and prestress are not factored."
            + " They use the guide's closed form, which gives higher peaks than the bond's multi-layer solution."
            * (self.steps == 1)
        )
        defaults = {
            "strength_mpa": f"a strength of {typical.strength_mpa:g} MPa, typical of an epoxy",
            "partial_factor": f"a partial factor of {typical.partial_factor:g}, recalled from CNR-DT 202 "
            "and not checked against it (factors up to 17 have been proposed)",
        }
        used = [words for key, words in defaults.items() if getattr(glue, key) == getattr(typical, key)]
        if used:
            found.assumptions.append(
                f"The adhesive has the default {'values' if used[1:] else 'value'}: {'; '.join(used)}. "
                "Give your product's in member.adhesive."
            )
