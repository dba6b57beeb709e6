"""Where a key reads otherwise than in `names.py`: in a form, as one entry of a list, or within a sentence."""

from simulate.facts.messages import Message

# Of a field that stands alone in a form
LABELS = {
    "per_day": Message("label.per-day", "Number a day"),
    "years": Message("label.years", "Years simulated"),
}
# Lists of pairs, whose units are in these names
PAIRS = {
    "bond.curve": Message("pairs.bond-curve", "fatigue curve (utilisation, cycles)"),
    "bond.retention": Message("pairs.bond-retention", "strength kept (°C, share)"),
    "climate.ranges_c": Message("pairs.climate-ranges-c", "ranges of the air (°C, cycles a year)"),
    "history.stress": Message("pairs.history-stress", "stress (year, share of today's)"),
    "history.traffic": Message("pairs.history-traffic", "vehicles (year, share of today's)"),
}
# One entry of a list
ENTRIES = {
    "back_layers": Message("entry.back-layers", "back layer"),
    "bars": Message("entry.bars", "bar layer"),
    "components": Message("entry.components", "component"),
    "gauges": Message("entry.gauges", "gauge"),
    "inspections": Message("entry.inspections", "inspection"),
    "lanes": Message("entry.lanes", "lane"),
    "layers": Message("entry.layers", "layer"),
    "loads": Message("entry.loads", "load"),
    "trains": Message("entry.trains", "train"),
    "vehicles": Message("entry.vehicles", "vehicle"),
}
# One part of a dotted key within a sentence
PARTS_IN_A_SENTENCE = {
    "member_temperature": Message("in-sentence.member-temperature", "temperature model's"),
    "monte_carlo": Message("in-sentence.monte-carlo", "simulation's"),
    "superposition": Message("in-sentence.superposition", "hand method's"),
    "steps": Message("in-sentence.steps", "step count"),
    "plies": Message("in-sentence.plies", "ply count"),
}
# A whole dotted key within a sentence
KEYS_IN_A_SENTENCE = {
    "member": Message("whole-key.member", "member"),
    "member.type": Message("whole-key.member-type", "member type"),
    "climate": Message("whole-key.climate", "climate"),
    "climate.file": Message("whole-key.climate-file", "weather file"),
    "climate.model": Message("whole-key.climate-model", "weather model"),
    "climate.series": Message("whole-key.climate-series", "weather"),
    "member_temperature": Message("whole-key.member-temperature", "temperature model"),
    "member_temperature.model": Message("whole-key.member-temperature-model", "temperature model"),
    "member_temperature.factor": Message("whole-key.member-temperature-factor", "steel's temperature factor"),
    "detail.curve": Message("whole-key.detail-curve", "S-N curve"),
    "history.opened": Message("whole-key.history-opened", "year of opening"),
    "history.repaired": Message("whole-key.history-repaired", "year of repair"),
}
# Of the note's groups of inputs, by the start of their keys and in the order shown.
# Loads have their own section, and other tables are in the appendix only.
HEADINGS = {
    "member": Message("heading.member", "The member"),
    "member.steel": Message("heading.member-steel", "The steel"),
    "member.deck": Message("heading.member-deck", "The deck"),
    "member.cfrp": Message("heading.member-cfrp", "The CFRP"),
    "member.aluminium": Message("heading.member-aluminium", "The aluminium"),
    "member.adhesive": Message("heading.member-adhesive", "The adhesive"),
    "bond": Message("heading.bond", "The bond"),
    "member.growth": Message("heading.member-growth", "Crack growth"),
    "detail": Message("heading.detail", "The fatigue detail"),
    "history": Message("heading.history", "The past"),
    "inspections": Message("heading.inspections", "Inspections that found nothing"),
    "inspection_plan": Message("heading.inspection-plan", "The inspection plan"),
    "climate": Message("heading.climate", "The site"),
    "member_temperature": Message("heading.member-temperature", "The steel's temperature"),
    "uncertainty": Message("heading.uncertainty", "Uncertain inputs"),
    "superposition": Message("heading.superposition", "The hand method"),
    "monte_carlo": Message("heading.monte-carlo", "The simulation"),
}
