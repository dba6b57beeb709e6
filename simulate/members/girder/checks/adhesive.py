"""The guide's two checks of the adhesive's stress at the plate's end, and its figures in service."""

from functools import partial

from simulate.assessment.assessment import Assessment, BondBrief
from simulate.assessment.states import State
from simulate.bond.glue_lines import require_method_holds
from simulate.facts.messages import Message
from simulate.members.girder.checks.live_load import EndLoads
from simulate.members.girder.explanation import explain_factored_adhesive, explain_repeated_adhesive
from simulate.members.girder.figures import adhesive_chart
from simulate.members.girder.findings import note_adhesive
from simulate.members.girder.mechanics.adhesive import AdhesiveStress, worst_of
from simulate.members.girder.mechanics.elastic import ElasticGirder
from simulate.members.girder.mechanics.plate_end import equivalent_stress_mpa


def add_adhesive(assessment: Assessment, elastic: ElasticGirder, all_states: list[State], loads: EndLoads) -> None:
    """Record the adhesive's stresses and checks, and what the bond's own assessment needs of the girder."""
    girder = elastic.girder
    cfrp = girder.plate
    as_designed = AdhesiveStress(elastic, cfrp.steps, all_states, loads.static, loads.repeated)
    _add_service_stresses(assessment, as_designed)
    note_adhesive(assessment, girder.adhesive, cfrp.steps)
    _check_adhesive(assessment, as_designed)

    assessment.bond = BondBrief(
        design_mpa=tuple(equivalent_stress_mpa(elastic, loading) for loading in loads.design),
        design_repeats=True,
    )


def _add_service_stresses(assessment: Assessment, stress: AdhesiveStress) -> None:
    """Record the adhesive's stresses under unfactored load, at the worst temperature and at each, and their chart."""
    cases = stress.worst_by_state(stress.static)
    worst = worst_of(cases)
    state = worst.state.temperature_name
    end_shear_mpa, end_peel_mpa = worst.stresses_mpa[:, 0, 0].tolist()
    label = Message("girder.end-shear", "Adhesive shear at the plate end, worst case ({state})", state=state)
    assessment.add("adhesive_end_shear_mpa", label, end_shear_mpa, "MPa")
    label = Message("girder.end-peel", "Adhesive peel at the plate end, worst case ({state})", state=state)
    assessment.add("adhesive_end_peel_mpa", label, end_peel_mpa, "MPa")
    label = Message("girder.worst-principal", "Adhesive principal stress, worst case ({state})", state=state)
    assessment.add("adhesive_principal_mpa", label, worst.peak_mpa, "MPa")
    if len(cases) > 1:
        for case in cases:
            temperature = "as_bonded" if case.state.temperature == "bonded" else case.state.temperature
            label = Message("girder.principal", "Adhesive principal stress, {state}", state=case.state.temperature_name)
            assessment.add(f"adhesive_{temperature}_principal_mpa", label, case.peak_mpa, "MPa")
    assessment.draw(partial(adhesive_chart, stress.stations_mm, cases))


def _check_adhesive(assessment: Assessment, stress: AdhesiveStress) -> None:
    """Check the adhesive under factored load and under repeated load, and require that the method holds."""
    girder = stress.elastic.girder
    adhesive = girder.adhesive
    factored = worst_of(stress.worst_by_state(stress.static, girder.live_load_factor, girder.dead_load_factor))
    strength_mpa = adhesive.strength_mpa / adhesive.partial_factor
    factored_mpa = explain_factored_adhesive(assessment.working, stress, factored, strength_mpa)
    name = Message(
        "girder.adhesive-factored", "Adhesive principal stress under factored load against its factored strength"
    )
    assessment.check(name, factored_mpa, strength_mpa, "MPa")

    repeated = worst_of(stress.worst_by_state(stress.repeated))
    threshold_mpa = adhesive.strength_mpa * adhesive.fatigue_threshold_ratio
    repeated_mpa = explain_repeated_adhesive(assessment.working, stress, repeated, threshold_mpa)
    name = Message(
        "girder.adhesive-repeated", "Adhesive principal stress in service against the fatigue threshold for debonding"
    )
    assessment.check(name, repeated_mpa, threshold_mpa, "MPa")

    require_method_holds(assessment, stress.response, girder.plate_length_mm)
    if stress.steps == 1:
        decay_ratio = stress.joint.shear_decay_per_mm / stress.joint.peel_decay_per_mm
        subject = Message("girder.decay-ratio", "decay of shear over that of peel")
        advice = Message(
            "girder.peel-unreliable",
            "The closed-form peel stress is unreliable for this adhesive and plate, because shear dies away faster "
            "than peel. Check the adhesive's two moduli.",
        )
        assessment.require(subject, decay_ratio, 1, "", advice)
