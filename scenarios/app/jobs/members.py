"""The ways in which a job asks for a member, its detail, its site and its repair."""

from scenarios.app.jobs.parts import Ask, Choice, Option, Part, Picture, When, optional, rare
from simulate.facts.messages import Message

YES = Message("page.yes", "Yes")
NO = Message("page.no", "No")
_YIELD = Ask("member.steel.yield_mpa", hint=Message("job.hint-yield", "Such as 235 for SS400 or S235"))
_DEAD_STRESS = Ask(
    "member.dead_stress_mpa", hint=Message("job.hint-dead-stress", "From permanent load, today; tension is positive")
)
PLAIN_STEEL: list[Part] = [_DEAD_STRESS, _YIELD]
TIE: list[Part] = [
    Picture("tie"),
    Ask("member.steel.area_mm2", hint=Message("job.hint-area", "At the worst section, after any corrosion")),
    _DEAD_STRESS,
    _YIELD,
    rare("member.steel.area_beyond_plate_mm2"),
    rare("member.added_dead_stress_mpa"),
]
RESTORED_STRESS = Choice(
    Message("job.restore", "Also restore the stress before corrosion"),
    [
        Option(NO, {"member.corrosion": None}),
        Option(
            YES, {"member.corrosion": {}}, ["member.corrosion.section_loss", "member.corrosion.original_stress_mpa"]
        ),
    ],
)
GIRDER: list[Part] = [
    Picture("girder"),
    "member.span_m",
    "member.steel.depth_mm",
    "member.steel.flange_width_mm",
    "member.steel.flange_thickness_mm",
    "member.steel.web_thickness_mm",
    Ask("member.steel.flange_loss", hint=Message("job.hint-flange-loss", "Lost share of its thickness, such as 0.2")),
    _YIELD,
    "member.dead_moment_knm",
    optional("member.live_moment_knm"),
    Choice(
        Message("job.deck", "A concrete deck acts with it"),
        [
            Option(NO, {"member.deck": None}),
            Option(
                YES,
                {"member.deck": {}},
                [
                    "member.deck.width_mm",
                    "member.deck.thickness_mm",
                    "member.deck.strength_mpa",
                    "member.steel_alone_moment_knm",
                ],
            ),
        ],
    ),
    rare("member.steel.web_loss"),
    rare("member.shear_resistance_kn"),
    rare("member.steel.top_flange_width_mm"),
    rare("member.steel.top_flange_thickness_mm"),
]
_CRITICAL = Message(
    "job.hint-critical", "The size that you will not let it pass. The verdict says if the plate would fail sooner."
)
CRACKED_PLATE: list[Part] = [
    Choice(
        Message("job.crack-place", "The crack is"),
        [
            Option(
                Message("job.edge-crack", "At an edge"),
                {"member.crack": "edge"},
                [Picture("edge-crack"), "member.crack_length_mm", Ask("member.critical_length_mm", hint=_CRITICAL)],
            ),
            Option(
                Message("job.central-crack", "In the middle"),
                {"member.crack": "central"},
                [
                    Picture("central-crack"),
                    "member.crack_half_length_mm",
                    Ask("member.critical_half_length_mm", hint=_CRITICAL),
                ],
            ),
        ],
    ),
    "member.steel.width_mm",
    "member.steel.thickness_mm",
    _YIELD,
    optional(
        "member.growth.toughness",
        Message("job.hint-toughness", "In MPa √m, from tests of this steel; left out, you are asked if it matters"),
    ),
    rare("member.welded"),
    rare("member.geometry_factor"),
]
CRACK_STRESSES: list[Part] = [
    Ask(
        "member.nominal_stress_range_mpa",
        hint=Message(
            "job.hint-design-cycle", "From the heaviest vehicle that you design for, in the plate without CFRP"
        ),
    ),
    _DEAD_STRESS,
    rare("member.stress_ratio"),
]

DETAIL: list[Part] = [
    Choice(
        Message("job.detail-source", "The detail's class comes from"),
        [
            Option(
                Message("job.detail-picture", "A picture"),
                parts=[
                    Ask(
                        "detail.kind",
                        hint=Message(
                            "job.hint-kind", "The arrows show the stress, and a crack would start at the red line."
                        ),
                    ),
                    "detail.standard",
                ],
            ),
            Option(
                Message("job.detail-class", "A class that I know"),
                parts=[Ask("detail.curve", hint=Message("job.hint-curve", "A standard's class, or your own curve"))],
            ),
        ],
    ),
    "detail.thickness_mm",
    rare("detail.partial_factor"),
]

_WEATHER = Choice(
    Message("job.weather", "The weather comes from"),
    [
        Option(
            Message("job.weather-site", "A site in Japan"),
            parts=[Ask("climate.site", hint=Message("job.hint-site", "The nearest weather station"))],
        ),
        Option(Message("job.weather-file", "A file"), parts=["climate.file", optional("climate.latitude_deg")]),
    ],
)
SITE: list[Part] = [_WEATHER, optional("member_temperature.shade"), rare("member_temperature.absorptivity")]
# Steel in the sun, which is hotter than the air
IN_THE_SUN = {"member_temperature.model": "heat-balance"}
BOND: list[Part] = [
    Ask("member.adhesive.glass_transition_c", hint=Message("job.hint-glass", "From the adhesive's data sheet")),
    Ask("member.bonding_temperature_c", hint=Message("job.hint-bonding", "Of the steel, while the adhesive cures")),
    Ask("bond.epoxy", hint=Message("job.hint-epoxy", "Toughened, if its maker shows 0.43 N/mm in opening; else stiff")),
    Ask("bond.exposure", hint=Message("job.hint-exposure", "What can reach the CFRP")),
    rare("bond.flaw_mm"),
]
_STEPPED_END: list[Part] = [optional("member.cfrp.steps"), optional("member.cfrp.step_mm")]
TIE_PLATES: list[Part] = [
    Picture("tie-plates"),
    "member.cfrp.area_mm2",
    Ask("member.cfrp.thickness_mm", hint=Message("job.hint-cfrp-thickness", "All layers on one face together")),
    "member.cfrp.modulus_mpa",
    optional("member.cfrp.length_mm"),
    *_STEPPED_END,
]
_GIRDER_PLATE: list[Part] = [
    Picture("girder-plate"),
    "member.cfrp.width_mm",
    "member.cfrp.thickness_mm",
    "member.cfrp.end_distance_mm",
    "member.cfrp.modulus_mpa",
    "member.cfrp.rupture_strain",
    *_STEPPED_END,
]
_COVERED = Ask(
    "design.covered_mm",
    hint=Message(
        "job.hint-covered", "The damage, and the anchorage that you want on each side. The program adds none."
    ),
)
REPAIR = Choice(
    Message("job.repair-source", "The repair"),
    [
        Option(
            Message("job.find-repair", "Find it for me"),
            {"design": {}, "member.cfrp": None},
            [
                When("member.type", "axial", [Picture("tie-room"), _COVERED]),
                When("member.type", "girder", [Picture("girder-room")]),
                Ask("design.length_mm", hint=Message("job.hint-room-length", "The longest plies that would fit")),
                Ask(
                    "design.width_mm",
                    hint=Message("job.hint-room-width", "Over all faces together: 400 for two faces of 200"),
                ),
                Ask("design.plies", "optional", shown=["rupture_strain", "compressive_strength_mpa"]),
            ],
        ),
        Option(
            Message("job.own-repair", "Check one that I give"),
            {"design": None},
            [When("member.type", "axial", TIE_PLATES), When("member.type", "girder", _GIRDER_PLATE)],
        ),
    ],
)
CRACK_REPAIR = Choice(
    Message("job.crack-repair", "The crack is to be"),
    [
        Option(Message("job.left-bare", "Left bare"), {"member.cfrp": None}),
        Option(
            Message("job.under-sheets", "Repaired with CFRP"),
            {"member.cfrp": {}, **IN_THE_SUN},
            [
                When("member.crack", "edge", [Picture("edge-sheets")]),
                When("member.crack", "central", [Picture("central-sheets"), optional("member.cfrp.gap_mm")]),
                "member.cfrp.layers",
                "member.cfrp.layer_thickness_mm",
                "member.cfrp.width_per_face_mm",
                "member.cfrp.modulus_mpa",
                *BOND,
                *SITE,
                rare("member.taper.anchor_length_mm"),
                rare("member.taper.length_mm"),
                rare("member.taper.steps"),
                rare("member.adhesive.thickness_mm"),
            ],
        ),
    ],
)
