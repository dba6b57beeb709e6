"""The label of a field that stands without its table around it: in a job's steps, a question or a drawing."""

from reports.key_words import capital, label, name_in_sentence
from simulate.facts.messages import Message

# By the dotted key, without the places in lists
_LABELS = {
    "bond.epoxy": Message("alone.epoxy", "Kind of epoxy"),
    "bond.exposure": Message("alone.exposure", "Exposure of the bond"),
    "bond.flaw_mm": Message("alone.flaw", "Unbonded length"),
    "bond.opening_energy_n_per_mm": Message("alone.opening-energy", "Fracture energy in opening"),
    "climate.site": Message("alone.site", "Site"),
    "climate.warming.preset": Message("alone.warming", "Warming"),
    "design.covered_mm": Message("alone.covered", "Length to cover"),
    "design.length_mm": Message("alone.room-length", "Length free for bonding"),
    "design.plies": Message("alone.own-plies", "Your own plies"),
    "design.width_mm": Message("alone.room-width", "Width free for bonding"),
    "detail.kind": Message("alone.detail-kind", "Kind of detail"),
    "detail.location": Message("alone.detail-location", "Place of the detail"),
    "detail.new_steel": Message("alone.new-steel", "New steel"),
    "detail.partial_factor": Message("alone.partial-factor", "Partial factor on fatigue strength"),
    "detail.prior_damage": Message("alone.prior-damage", "Damage so far"),
    "detail.scatter_log10": Message("alone.scatter", "Scatter of log₁₀ life"),
    "detail.standard": Message("alone.standard", "Standard for its class"),
    "detail.thickness_mm": Message("alone.detail-thickness", "Plate thickness at the detail"),
    "history.repaired": Message("alone.counted-from", "Life counted from"),
    "history.stress": Message("alone.past-stress", "Stress in the past"),
    "history.traffic": Message("alone.past-traffic", "Traffic in the past"),
    "inspection_plan.annual_probability": Message("alone.annual-probability", "Target annual probability of failure"),
    "inspection_plan.detection": Message("alone.detection", "Method of inspection"),
    "loads.influence_line.area_mm2": Message("alone.line-area", "Area of the member"),
    "loads.influence_line.forces": Message("alone.line-forces", "Axial force for 1 kN"),
    "loads.influence_line.moments": Message("alone.line-moments", "Moment for 1 kN"),
    "loads.influence_line.points": Message("alone.line-points", "Stress for 1 kN"),
    "loads.influence_line.position_m": Message("alone.position", "Position of the detail"),
    "loads.ranges_mpa": Message("alone.ranges", "Ranges and counts"),
    "member.adhesive.glass_transition_c": Message("alone.glass-transition", "Glass transition of the adhesive"),
    "member.cfrp.end_distance_mm": Message("alone.end-distance", "End distance"),
    "member.cfrp.gap_mm": Message("alone.gap", "Gap between the strips"),
    "member.cfrp.layer_thickness_mm": Message("alone.layer-thickness", "Thickness of a layer"),
    "member.cfrp.layers": Message("alone.layers", "Layers on each face"),
    "member.cfrp.step_mm": Message("alone.step", "Length of a step"),
    "member.cfrp.steps": Message("alone.steps", "Steps at each end"),
    "member.cfrp.width_per_face_mm": Message("alone.width-per-face", "CFRP width on a face"),
    "member.corrosion.original_stress_mpa": Message("alone.original-stress", "Design stress before corrosion"),
    "member.corrosion.section_loss": Message("alone.section-loss", "Section loss"),
    "member.growth.toughness": Message("alone.toughness", "Fracture toughness"),
    "member.steel.area_mm2": Message("alone.steel-area", "Area of steel that remains"),
    "member.steel.depth_mm": Message("alone.depth", "Depth"),
    "member.steel.flange_loss": Message("alone.flange-loss", "Flange loss"),
    "member.steel.flange_thickness_mm": Message("alone.flange-thickness", "Flange thickness"),
    "member.steel.flange_width_mm": Message("alone.flange-width", "Flange width"),
    "member.steel.thickness_mm": Message("alone.plate-thickness", "Plate thickness"),
    "member.steel.web_loss": Message("alone.web-loss", "Web loss"),
    "member.steel.web_thickness_mm": Message("alone.web-thickness", "Web thickness"),
    "member.steel.width_mm": Message("alone.plate-width", "Plate width"),
    "member.steel.yield_mpa": Message("alone.yield", "Yield stress"),
    "member.taper.anchor_length_mm": Message("alone.anchor-length", "Anchor length"),
    "sweep.file": Message("alone.sheet", "Sheet of members"),
}
# Tables whose keys are clear without them
_UNNAMED_TABLES = ("loads", "member_temperature", "monte_carlo")


def label_alone(key: str) -> str:
    """The label of a dotted key's field, such as "Deck thickness" where a form has "Thickness" under "Deck"."""
    parts = [part for part in key.split(".") if not part.isdecimal()]
    plain_key = ".".join(parts)
    if plain_key in _LABELS:
        return _LABELS[plain_key]
    if len(parts) == 1 or parts[0] in _UNNAMED_TABLES:
        return label(plain_key)
    return capital(name_in_sentence(plain_key))
