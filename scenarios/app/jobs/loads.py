"""The ways in which a job asks for traffic."""

from scenarios.app.jobs.parts import Ask, Choice, Option, Part, Picture, When, optional, rare
from simulate.facts.messages import Message

_LINE = "loads.0.influence_line"
_GROWTH = rare("loads.0.growth_percent")
_SECTION_MODULUS = Ask(
    f"{_LINE}.section_modulus_mm3",
    hint=Message("job.hint-section-modulus", "At the detail, less any holes, such as 4e7; negative for the top flange"),
)
_STRAIN_MODULUS = rare("loads.0.modulus_mpa")


def _of_type(load_type: str) -> dict[str, object]:
    """Return the keys that start a load. A job always asks for the stress of the steel without CFRP."""
    return {"loads.0.type": load_type, "loads.0.stress_in": "bare"}


def source(*options: Option) -> Choice:
    """Return the choice of what is known of the traffic."""
    return Choice(Message("job.load-source", "What you know of the traffic"), options)


_BY_SPANS = Option(
    Message("job.line-spans", "Spans of a beam"),
    parts=[
        Picture("beam"),
        Ask(
            f"{_LINE}.spans_m", hint=Message("job.hint-spans", "Each span, with spaces between; one section throughout")
        ),
        Ask(f"{_LINE}.position_m", hint=Message("job.hint-position", "From the first support")),
        _SECTION_MODULUS,
    ],
)
_BY_STRESS = Option(Message("job.line-stress", "Stress"), parts=[Picture("stress-line"), f"{_LINE}.points"])
_BY_FORCES = Option(
    Message("job.line-forces", "Axial force"), parts=[Picture("force-line"), f"{_LINE}.forces", f"{_LINE}.area_mm2"]
)
_BY_MOMENTS = Option(Message("job.line-moments", "Moment"), parts=[f"{_LINE}.moments", _SECTION_MODULUS])
_BY_FILE = Option(
    Message("job.line-file", "File"),
    parts=[f"{_LINE}.file", optional(f"{_LINE}.section_modulus_mm3"), rare(f"{_LINE}.unit"), rare(f"{_LINE}.load_kn")],
)
_LINE_LABEL = Message("job.line", "Influence line")
INFLUENCE_LINE = Choice(_LINE_LABEL, [_BY_SPANS, _BY_MOMENTS, _BY_FORCES, _BY_STRESS, _BY_FILE])
# A girder has the line of its own span.
_LINE_OF_A_TIE = When("member.type", "axial", [Choice(_LINE_LABEL, [_BY_FORCES, _BY_STRESS, _BY_FILE])])

_LANES_HINT = Message("job.hint-lanes", "The lanes have equal traffic, unless you give each its share under “More”.")
_LANES = Choice(
    Message("job.lanes", "Lanes"),
    [
        Option(Message("job.one-lane", "One"), {"loads.0.lanes": None}, ["loads.0.girder_share"]),
        Option(
            Message("job.several-lanes", "Two or more"),
            {"loads.0.lanes": [{}, {}]},
            [
                Ask(
                    "loads.0.lanes",
                    hint=_LANES_HINT,
                    label=Message("job.each-lane", "Each lane"),
                    shown=["girder_share"],
                )
            ],
        ),
    ],
)
HEAVY_VEHICLES = Ask(
    "loads.0.per_day",
    hint=Message("job.hint-heavy-vehicles", "Today, in all lanes together, with no factor on them"),
    label=Message("job.heavy-vehicles", "Heavy vehicles"),
)
CODE_TRAFFIC: list[Part] = ["loads.0.code", HEAVY_VEHICLES, _LANES, _GROWTH, rare("loads.0.scale")]
RAIL_TRAFFIC: list[Part] = [
    Ask("loads.0.trains", hint=Message("job.hint-trains", "A mix or a train of EN 1991-2, or your own trains")),
    optional("loads.0.per_day"),
    optional(
        "loads.0.dynamic_factor",
        Message("job.hint-dynamic-factor", "Such as 1.1. For the spans of a beam it may be left to EN 1991-2"),
    ),
    optional("loads.0.girder_share"),
    _GROWTH,
]

PULSES = Option(
    Message("job.pulses", "A stress range"),
    _of_type("pulses"),
    [
        Ask(
            "loads.0.stress_range_mpa",
            hint=Message("job.hint-stress-range", "From one vehicle, in the steel as it is today, without CFRP"),
        ),
        "loads.0.per_day",
        _GROWTH,
    ],
)
HISTOGRAM = Option(
    Message("job.histogram", "A histogram"),
    _of_type("histogram"),
    [
        Choice(
            Message("job.counts", "The counts are"),
            [
                Option(
                    Message("job.counts-in-file", "In a file"),
                    parts=[
                        Ask("loads.0.file", hint=Message("job.hint-histogram", "CSV or Excel, measured without CFRP")),
                        rare("loads.0.unit"),
                        _STRAIN_MODULUS,
                    ],
                ),
                Option(
                    Message("job.counts-typed", "Typed or pasted"),
                    parts=[
                        Ask(
                            "loads.0.ranges_mpa",
                            hint=Message("job.hint-ranges", "On each line, a stress range without CFRP and its count"),
                        )
                    ],
                ),
            ],
        ),
        Ask(
            "loads.0.period_hours",
            hint=Message("job.hint-period", "How long the survey lasted, such as 72"),
            label=Message("job.period", "Time covered"),
        ),
        _GROWTH,
    ],
)
GAUGE_RECORD = Option(
    Message("job.gauge-record", "A gauge record"),
    _of_type("history"),
    [
        Ask("loads.0.file", hint=Message("job.hint-record", "The logger's export, in one file or several")),
        optional("loads.0.column"),
        optional("loads.0.modulus_mpa"),
        optional("loads.0.gate_mpa"),
        rare("loads.0.unit"),
        rare("loads.0.duration_hours"),
        rare("loads.0.per_day"),
        rare("loads.0.remove_drift_minutes"),
        _GROWTH,
    ],
)
CODE = Option(Message("job.code-load", "A road code's load"), _of_type("code"), [*CODE_TRAFFIC, _LINE_OF_A_TIE])
TRAINS = Option(Message("job.trains", "Trains"), _of_type("trains"), [*RAIL_TRAFFIC, _LINE_OF_A_TIE])

# For an inventory, whose cells hold single values
_HEAVIEST = "loads.0.includes_heaviest"
PULSE_COLUMNS = Option(PULSES.label, _of_type("pulses"), ["loads.0.stress_range_mpa", "loads.0.per_day", _HEAVIEST])
HISTOGRAM_COLUMNS = Option(HISTOGRAM.label, _of_type("histogram"), ["loads.0.file", "loads.0.period_hours", _HEAVIEST])
CODE_COLUMNS = Option(
    CODE.label,
    _of_type("code"),
    [
        "loads.0.code",
        "loads.0.per_day",
        "loads.0.girder_share",
        f"{_LINE}.spans_m",
        f"{_LINE}.position_m",
        f"{_LINE}.section_modulus_mm3",
    ],
)
