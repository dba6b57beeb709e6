"""The seven jobs."""

from scenarios.app.jobs import loads, members
from scenarios.app.jobs.parts import Ask, Choice, Job, Option, Part, Step, optional, rare
from simulate.facts.messages import Message

# The page enters the present year for this key.
PRESENT_YEAR_KEY = "history.repaired"

_LIFE = Message("job.step-life", "Life")
_MEMBER = Message("job.step-member", "Member")
_TRAFFIC = Message("job.step-traffic", "Traffic")
_REPAIR = Message("job.step-repair", "Repair")
_SITE = Message("job.step-site", "Site and bond")

_TITLE = optional("title", Message("job.hint-title", "Heads the note, and names the files that you save"))
_HEADING: list[Part] = [_TITLE, rare("project")]
_REQUIRED_LIFE = Ask("required_life_years", hint=Message("job.hint-life", "How much longer it must serve"))
_COUNTED_FROM = Ask(PRESENT_YEAR_KEY, hint=Message("job.hint-counted-from", "This year, or the year of the repair"))
_PAST: list[Part] = [
    "history.opened",
    _COUNTED_FROM,
    optional(
        "history.traffic",
        Message("job.hint-past-traffic", "A year and its share of today's traffic on each line; left out, as today"),
    ),
    rare("history.stress"),
]
_LIFE_STEP = Step(_LIFE, [_REQUIRED_LIFE, *_PAST, *_HEADING])
_DETAIL_STEP = Step(Message("job.step-detail", "Detail"), members.DETAIL)
_PLANNED_YEARS = Ask(
    "monte_carlo.years",
    "optional",
    hint=Message("job.hint-planned-years", "How far ahead the plan looks; no less than the required life"),
    label=Message("job.planned-years", "Period of the plan"),
)
_INSPECTION_PLAN = Choice(
    Message("job.plan", "Plan the inspections"),
    [
        Option(members.NO, {"inspection_plan": None}),
        Option(
            members.YES,
            {"inspection_plan": {}, "detail.accessible": True, "monte_carlo": {}},
            [
                Ask("inspection_plan.annual_probability", hint=Message("job.hint-probability", "Such as 0.001")),
                Ask("inspection_plan.detection", hint=Message("job.hint-detection", "How cracks will be looked for")),
                Ask(
                    "detail.scatter_log10", hint=Message("job.hint-scatter", "Of fatigue tests; 0.2 is usual for welds")
                ),
                _PLANNED_YEARS,
                optional("inspections"),
                rare("monte_carlo.lives"),
            ],
        ),
    ],
)
_INSPECTION_STEP = Step(Message("job.step-inspection", "Inspection"), [_INSPECTION_PLAN])
_TIE = Message("job.tie", "A tie or hanger")

_CORRODED = Job(
    "repair",
    Message("job.repair", "Repair a corroded member"),
    Message("job.repair-about", "Find the least CFRP for a tie or a girder, with a drawing and the plies to cut."),
    [
        _LIFE_STEP,
        Step(
            _MEMBER,
            [
                Choice(
                    Message("job.member-type", "The member is"),
                    [
                        Option(_TIE, {"member.type": "axial"}, [*members.TIE, members.RESTORED_STRESS]),
                        Option(Message("job.girder", "A girder"), {"member.type": "girder"}, members.GIRDER),
                    ],
                )
            ],
        ),
        _DETAIL_STEP,
        Step(_TRAFFIC, [loads.source(loads.PULSES, loads.HISTOGRAM, loads.CODE, loads.TRAINS)]),
        Step(_SITE, [*members.SITE, *members.BOND]),
        Step(_REPAIR, [members.REPAIR]),
    ],
    members.IN_THE_SUN,
)
_ROAD_MEMBER = Choice(
    Message("job.girder-source", "The girder is given by"),
    [
        Option(
            Message("job.by-line", "Its influence line"),
            {"member.type": "plain"},
            [loads.INFLUENCE_LINE, *members.PLAIN_STEEL],
        ),
        Option(Message("job.by-sizes", "Its sizes, on one span"), {"member.type": "girder"}, members.GIRDER),
    ],
)
_ROAD_GIRDER = Job(
    "road",
    Message("job.road", "Check a road girder to a code"),
    Message("job.road-about", "The fatigue check of JRA, AASHTO or the Eurocodes, and when to inspect."),
    [
        _LIFE_STEP,
        Step(_MEMBER, [_ROAD_MEMBER]),
        _DETAIL_STEP,
        Step(_TRAFFIC, loads.CODE_TRAFFIC),
        _INSPECTION_STEP,
    ],
    loads.CODE.sets,
)
_SURVEY = Job(
    "survey",
    Message("job.survey", "Assess a stress survey"),
    Message("job.survey-about", "The life that is left, from a histogram or from a gauge's record."),
    [
        _LIFE_STEP,
        Step(_DETAIL_STEP.title, [*members.DETAIL, *members.PLAIN_STEEL]),
        # Last, so that a file is drawn as soon as it is given
        Step(Message("job.step-survey", "Survey"), [loads.source(loads.HISTOGRAM, loads.GAUGE_RECORD)]),
    ],
    {"member.type": "plain"},
)
_RAILWAY = Job(
    "railway",
    Message("job.railway", "Assess a railway member"),
    Message("job.railway-about", "A riveted or welded member, under standard trains or your own."),
    [
        _LIFE_STEP,
        Step(_MEMBER, [loads.INFLUENCE_LINE, *members.PLAIN_STEEL]),
        _DETAIL_STEP,
        Step(Message("job.trains", "Trains"), loads.RAIL_TRAFFIC),
    ],
    {"member.type": "plain", **loads.TRAINS.sets},
)
_CRACK = Job(
    "crack",
    Message("job.crack", "Assess a crack"),
    Message("job.crack-about", "How long a cracked plate lasts, bare or under CFRP sheets."),
    [
        Step(
            _LIFE,
            [_REQUIRED_LIFE, *_HEADING],
            Message("job.crack-past", "The crack's length stands for the past, so the year of opening is not needed."),
        ),
        Step(Message("job.step-crack", "Crack"), members.CRACKED_PLATE),
        Step(
            _TRAFFIC,
            [*members.CRACK_STRESSES, loads.source(loads.PULSES, loads.HISTOGRAM)],
            Message(
                "job.crack-traffic",
                "The nominal stress range is the design cycle alone. The life comes from the daily traffic below it.",
            ),
        ),
        Step(_REPAIR, [members.CRACK_REPAIR]),
    ],
    {"member.type": "cracked-plate"},
)
_COLUMNS: list[Part] = [
    "history.opened",
    "detail.curve",
    "detail.thickness_mm",
    "member.dead_stress_mpa",
    "member.steel.yield_mpa",
    Choice(
        Message("job.members-type", "The members are"),
        [
            Option(Message("job.bare-steel", "Steel as it stands"), {"member.type": "plain"}),
            Option(
                Message("job.repaired-ties", "Ties with CFRP"),
                {"member.type": "axial", **members.IN_THE_SUN},
                ["member.steel.area_mm2", *members.TIE_PLATES, *members.BOND, "climate.site"],
            ),
        ],
    ),
    loads.source(loads.PULSE_COLUMNS, loads.CODE_COLUMNS, loads.HISTOGRAM_COLUMNS),
]
_INVENTORY = Job(
    "inventory",
    Message("job.inventory", "Rank an inventory"),
    Message("job.inventory-about", "Many members from one spreadsheet, worst first, with a note for each."),
    [
        Step(
            _LIFE,
            [_REQUIRED_LIFE, _COUNTED_FROM, *_HEADING],
            Message("job.inventory-past", "Each member's year of opening goes into the sheet."),
        ),
        Step(Message("job.step-columns", "Columns"), _COLUMNS, gives_columns=True),
        Step(
            Message("job.step-sheet", "Sheet"),
            [
                Ask(
                    "sweep.file",
                    hint=Message("job.hint-sheet", "Download the sheet, give each member a row, and drop it here"),
                )
            ],
        ),
    ],
    {"member.type": "plain"},
)
_TEMPERATURE = Job(
    "temperature",
    Message("job.temperature", "Study temperature's effect"),
    Message("job.temperature-about", "What the seasons, the sun and warming take from the life of a repaired tie."),
    [
        Step(
            _LIFE,
            [
                optional(
                    "required_life_years", Message("job.hint-study-life", "Leave it out if you only want the life")
                ),
                Choice(
                    Message("job.past", "The steel is"),
                    [
                        Option(Message("job.in-service", "In service"), {"history": {}}, _PAST),
                        Option(Message("job.new", "New"), {"history": None, "detail.new_steel": True}),
                    ],
                ),
                *_HEADING,
            ],
        ),
        Step(_MEMBER, [*members.TIE, *members.TIE_PLATES]),
        _DETAIL_STEP,
        Step(_TRAFFIC, [loads.source(loads.PULSES, loads.HISTOGRAM)]),
        Step(_SITE, [*members.SITE, *members.BOND, rare("climate.warming"), rare("monte_carlo")]),
    ],
    {"member.type": "axial", **members.IN_THE_SUN},
)

JOBS = (_CORRODED, _ROAD_GIRDER, _SURVEY, _RAILWAY, _CRACK, _INVENTORY, _TEMPERATURE)
