"""What a checker must be told about a code's load. Its findings are worded to follow the load's name and a colon."""

from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.traffic.codes import eurocode, jra
from simulate.traffic.codes.inputs import CodeLoad
from simulate.traffic.codes.procedure import CodeLine

CAVEATS = {
    "JRA": Message(
        "code.jra-caveat",
        "JRA's fatigue factors are recalled and were not checked against the standard. "
        "The load's dynamic_factor and factors override them.",
    ),
    "AASHTO": Message(
        "code.aashto-caveat",
        "AASHTO's truck, impact and load factors are confirmed by a second source. Its cycles for one truck are "
        "recalled. None was checked against the standard. The load's dynamic_factor, cycles and factors override them.",
    ),
    "EN1991": Message(
        "code.en-caveat",
        "FLM3, FLM4 and the factors of EN 1993-2 are confirmed by a second source, with no National Annex. "
        "The factor for other lanes and the critical length are recalled. None was checked against the standard. "
        "The load's span_m, at_support and factors override them.",
    ),
}


def _add_jra(findings: Findings, load: CodeLoad, code_line: CodeLine) -> None:
    """Cite JRA, and state its factor for the analysis and any factor that only growth brings."""
    findings.cite(
        Message(
            "code.jra-source", "Japan Road Association, Specifications for Highway Bridges, part II, chapter 8 (2017)."
        )
    )
    if load.scale == 1:
        findings.assume(
            Message("code.jra-analysis-factor", "the factor for the structural analysis, γa, is 1; scale changes it.")
        )
    today = load.model_copy(update={"growth_percent": 0})
    line = code_line.line
    if any(jra.gamma_t2(load, line, lane) > jra.gamma_t2(today, line, lane) for lane in load.all_lanes):
        findings.assume(
            Message(
                "code.jra-grows-busy",
                "a lane grows to over {per_day:,} heavy vehicles a day, so γT2 is {factor:g} in every year.",
                per_day=jra.TOGETHER_PER_DAY,
                factor=jra.TOGETHER_FACTOR,
            )
        )


def _add_aashto(findings: Findings, load: CodeLoad) -> None:
    """Cite AASHTO, and state which lane its trucks use."""
    findings.cite(
        Message("code.aashto-source", "AASHTO LRFD Bridge Design Specifications, 3.6.1.4 and 6.6.1.2 (2017).")
    )
    findings.assume(Message("code.aashto-one-lane", "all trucks use the lane that loads the member most."))


def _add_eurocode(findings: Findings, load: CodeLoad, code_line: CodeLine) -> None:
    """Cite the Eurocodes, state the mix, and say if the line is too short for the check with FLM3."""
    findings.cite(eurocode.fleet(load).source)
    if load.mix is None:
        findings.assume(Message("code.en-mix", "the trucks are FLM4's long-distance mix, which is the heaviest."))
    if load.dynamic_factor is None:
        findings.assume(
            Message(
                "code.en-dynamic",
                "the trucks include the dynamic effect of a good road surface. Near an expansion joint, give "
                "dynamic_factor.",
            )
        )
    if eurocode.has_lambda(load, code_line):
        findings.cite(Message("code.en-source", "EN 1993-2:2006, 9.5, with fatigue load model 3 of EN 1991-2:2003."))
        return
    findings.warn(
        Message(
            "code.line-too-short",
            "the critical length is {length_m:g} m, and EN 1993-2 gives its factors only from {shortest_m} m. So its "
            "check with FLM3 is not made, and the life rests on FLM4 alone.",
            length_m=eurocode.critical_length_m(load, code_line),
            shortest_m=eurocode.SHORTEST_M,
        )
    )
    findings.omit(Message("omitted.lambda-check", "EN 1993-2's check with FLM3"))


def code_findings(load: CodeLoad, code_line: CodeLine) -> Findings:
    """The references, assumptions and warnings of a code's procedure on this line."""
    findings = Findings()
    findings.assume(Message("code.cross-alone", "the code's vehicles arrive at random, and each crosses alone."))
    if load.code == "JRA":
        _add_jra(findings, load, code_line)
    elif load.code == "AASHTO":
        _add_aashto(findings, load)
    else:
        _add_eurocode(findings, load, code_line)
    return findings
