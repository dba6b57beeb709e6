"""The words for each value that a key can be chosen to have, and for each unit that is a word."""

from simulate.facts.messages import Message

# By the last part of the key, and then by the value
CHOICES = {
    "date_order": {
        "day-first": Message("choice.date-order-day-first", "day first"),
        "month-first": Message("choice.date-order-month-first", "month first"),
        "year-first": Message("choice.date-order-year-first", "year first"),
    },
    "model": {
        "replay": Message("choice.model-replay", "years in order"),
        "resample": Message("choice.model-resample", "years drawn at random"),
        "synthetic": Message("choice.model-synthetic", "synthetic weather"),
        "factor": Message("choice.model-factor", "the air's swings times a factor"),
        "heat-balance": Message("choice.model-heat-balance", "heat balance in sun and wind"),
        "measured": Message("choice.model-measured", "measured"),
    },
    "preset": {
        "jma-2c": Message("choice.preset-jma-2c", "JMA 2 °C scenario"),
        "jma-4c": Message("choice.preset-jma-4c", "JMA 4 °C scenario"),
    },
    "type": {
        "axial": Message("choice.type-axial", "tie"),
        "laminate": Message("choice.type-laminate", "laminate"),
        "girder": Message("choice.type-girder", "girder"),
        "strut": Message("choice.type-strut", "strut"),
        "cracked-plate": Message("choice.type-cracked-plate", "cracked plate"),
        "plain": Message("choice.type-plain", "plain steel"),
        "pulses": Message("choice.type-pulses", "stress pulses"),
        "histogram": Message("choice.type-histogram", "histogram"),
        "history": Message("choice.type-history", "gauge record"),
        "trucks": Message("choice.type-trucks", "trucks"),
        "trains": Message("choice.type-trains", "trains"),
        "code": Message("choice.type-code", "a code's fatigue load"),
    },
    "code": {
        "JRA": Message("choice.code-jra", "JRA"),
        "AASHTO": Message("choice.code-aashto", "AASHTO"),
        "EN1991": Message("choice.code-en1991", "EN 1991-2"),
    },
    "mix": {
        "long-distance": Message("choice.mix-long-distance", "long-distance"),
        "medium-distance": Message("choice.mix-medium-distance", "medium-distance"),
        "local": Message("choice.mix-local", "local"),
    },
    "epoxy": {
        "stiff": Message("choice.epoxy-stiff", "stiff"),
        "toughened": Message("choice.epoxy-toughened", "toughened"),
    },
    "exposure": {
        "dry": Message("choice.exposure-dry", "dry"),
        "wet": Message("choice.exposure-wet", "wet with rain or leaks"),
        "salt": Message("choice.exposure-salt", "wet with salt"),
    },
    "kind": {
        "web-to-flange-weld": Message("choice.kind-web-to-flange-weld", "continuous weld of web to flange"),
        "butt-weld": Message("choice.kind-butt-weld", "transverse butt weld, from both sides and tested"),
        "one-sided-butt-weld": Message(
            "choice.kind-one-sided-butt-weld", "transverse butt weld, from one side and untested"
        ),
        "stiffener": Message("choice.kind-stiffener", "transverse stiffener"),
        "stud": Message("choice.kind-stud", "stud on a flange"),
        "short-gusset": Message("choice.kind-short-gusset", "gusset on a plate's face, up to 100 mm long"),
        "long-gusset": Message("choice.kind-long-gusset", "gusset on a plate's face, over 100 mm long"),
        "edge-gusset": Message("choice.kind-edge-gusset", "gusset on a flange's edge"),
        "cover-plate-end": Message("choice.kind-cover-plate-end", "end of a cover plate"),
        "fillet-weld-root": Message("choice.kind-fillet-weld-root", "load-carrying fillet weld, at its root"),
        "bolted-joint": Message("choice.kind-bolted-joint", "joint with preloaded bolts, up to 15 in a row"),
        "riveted-joint": Message("choice.kind-riveted-joint", "riveted joint"),
    },
    "standard": {
        "JSSC": Message("choice.standard-jssc", "JSSC"),
        "EN1993": Message("choice.standard-en1993", "EN 1993"),
        "AASHTO": Message("choice.standard-aashto", "AASHTO"),
    },
    "crack": {
        "central": Message("choice.crack-central", "in the middle"),
        "edge": Message("choice.crack-edge", "at an edge"),
    },
    "live_stress": {
        "axial": Message("choice.live-stress-axial", "axial"),
        "bending": Message("choice.live-stress-bending", "bending"),
    },
    "material": {
        "cfrp": Message("choice.material-cfrp", "CFRP"),
        "aluminium": Message("choice.material-aluminium", "aluminium"),
        "other": Message("choice.material-other", "other"),
    },
    "live_pattern": {
        "vehicles": Message("choice.live-pattern-vehicles", "vehicles"),
        "uniform": Message("choice.live-pattern-uniform", "uniform"),
    },
    "load_duration": {
        "long-term": Message("choice.load-duration-long-term", "long-term"),
        "short-term": Message("choice.load-duration-short-term", "short-term"),
    },
    "rule": {
        "code": Message("choice.rule-code", "the standard's"),
        "modified-miner": Message("choice.rule-modified-miner", "modified Miner"),
        "haibach": Message("choice.rule-haibach", "Haibach"),
        "miner": Message("choice.rule-miner", "Miner"),
    },
    "mean_stress": {
        "none": Message("choice.mean-stress-none", "none"),
        "JSSC": Message("choice.mean-stress-jssc", "JSSC"),
        "EN1993": Message("choice.mean-stress-en1993", "EN 1993"),
    },
    "stress_in": {
        "bare": Message("choice.stress-in-bare", "bare"),
        "strengthened": Message("choice.stress-in-strengthened", "strengthened"),
    },
    "suspect": {
        "keep": Message("choice.suspect-keep", "keep"),
        "drop": Message("choice.suspect-drop", "drop"),
    },
    "direction": {
        "forward": Message("choice.direction-forward", "forward"),
        "reverse": Message("choice.direction-reverse", "reverse"),
    },
    "detection": {
        "magnetic-good": Message("choice.detection-magnetic-good", "magnetic, good conditions"),
        "magnetic": Message("choice.detection-magnetic", "magnetic"),
        "magnetic-poor": Message("choice.detection-magnetic-poor", "magnetic, poor conditions"),
        "ultrasonic": Message("choice.detection-ultrasonic", "ultrasonic"),
    },
    "counting": {
        "calendar": Message("choice.counting-calendar", "calendar"),
        "range-pair": Message("choice.counting-range-pair", "range-pair"),
        "rainflow": Message("choice.counting-rainflow", "rainflow"),
    },
    "engine": {
        "condensed": Message("choice.engine-condensed", "condensed"),
        "events": Message("choice.engine-events", "events"),
    },
    "counter": {
        "compiled": Message("choice.counter-compiled", "compiled"),
        "rainflow": Message("choice.counter-rainflow", "rainflow"),
    },
    "find": {
        "least": Message("choice.find-least", "least"),
        "greatest": Message("choice.find-greatest", "greatest"),
    },
    "distribution": {
        "constant": Message("choice.distribution-constant", "constant"),
        "uniform": Message("choice.distribution-uniform", "uniform"),
        "normal": Message("choice.distribution-normal", "normal"),
        "lognormal": Message("choice.distribution-lognormal", "lognormal"),
        "gumbel": Message("choice.distribution-gumbel", "Gumbel"),
        "weibull": Message("choice.distribution-weibull", "Weibull"),
        "mixture": Message("choice.distribution-mixture", "mixture"),
    },
    "unit": {
        "microstrain": Message("choice.unit-microstrain", "microstrain"),
        "millistrain": Message("choice.unit-millistrain", "millistrain"),
        "percent_strain": Message("choice.unit-percent-strain", "strain in %"),
        "strain": Message("choice.unit-strain", "strain"),
    },
}
# Chosen units, which are written alike in every language
UNIT_SIGNS = {
    "C": "°C",
    "F": "°F",
    "K": "K",
    "0.1C": "0.1 °C",
    "mpa": "MPa",
    "kpa": "kPa",
    "pa": "Pa",
    "gpa": "GPa",
    "ksi": "ksi",
    "psi": "psi",
    "kgf/mm2": "kgf/mm²",
    "kgf/cm2": "kgf/cm²",
    "kn/cm2": "kN/cm²",
    "m": "m",
    "cm": "cm",
    "mm": "mm",
    "ft": "ft",
    "in": "in",
    "kn": "kN",
    "n": "N",
    "t": "t",
    "kg": "kg",
    "kip": "kip",
    "lb": "lb",
}
# By the text of a `unit` field
UNITS = {
    "% a century": Message("unit.percent-a-century", "% a century"),
    "°C a century": Message("unit.degrees-a-century", "°C a century"),
    "% a year": Message("unit.percent-a-year", "% a year"),
    "a day": Message("unit.a-day", "a day"),
    "a year": Message("unit.a-year", "a year"),
    "years": Message("unit.years", "years"),
    "days": Message("unit.days", "days"),
    "hours": Message("unit.hours", "hours"),
    "minutes": Message("unit.minutes", "minutes"),
    "mm a year": Message("unit.mm-a-year", "mm a year"),
    "kN m for 1 kN": Message("unit.moment-for-1-kn", "kN m for 1 kN"),
    "MPa for 1 kN": Message("unit.stress-for-1-kn", "MPa for 1 kN"),
    "cycles": Message("unit.cycles", "cycles"),
    "m a cycle": Message("unit.m-a-cycle", "m a cycle"),
    "nm a cycle": Message("unit.nm-a-cycle", "nm a cycle"),
    "layers": Message("unit.layers", "layers"),
    "plies": Message("unit.plies", "plies"),
    "microstrain": Message("unit.microstrain", "microstrain"),
}
