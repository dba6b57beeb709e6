"""A reader with the printed note and a calculator: every step is read back from the HTML and worked again."""

import math
import re
from functools import cache
from xml.etree import ElementTree

import openpyxl
import pytest

import reports
import scenarios
from reports.language import say
from reports.note.page import CalculationNote
from scenarios.assessment import steel_life
from simulate.fatigue.crack_growth import CrackLaw
from simulate.fatigue.law import Tally
from simulate.fatigue.miner import MinerLaw
from tests.facts import ids, marked_language, unmarked_english
from tests.released import load_released

PULSES = {"type": "pulses", "stress_in": "bare", "per_day": 200, "stress_range_mpa": 40}
BINS = [[12, 9000], [25, 2500], [38, 700], [55, 120], [80, 6]]
HISTOGRAM = {"type": "histogram", "stress_in": "bare", "ranges_mpa": BINS, "period_days": 7}
GAUGE = {"type": "history", "stress_in": "strengthened", "values": [0, 45, 5, 30, -12, 0, 0], "per_day": 300}
LINE = {"spans_m": [12, 16], "section_modulus_mm3": 9e6}
LANES = [{"girder_share": 0.3}, {"girder_share": 0.9, "direction": "reverse"}]
TIE = {
    "climate": {"site": "tokyo"},
    "member_temperature": {"model": "factor", "factor": 1.7},
    "member": {"type": "axial", "stiffness_ratio": 0.3, "steel": {"yield_mpa": 235}},
    "detail": {"curve": "JSSC:G"},
    "loads": [PULSES],
    "monte_carlo": {"lives": 2, "years": 2},
}
BY_HAND = {"monte_carlo": None, "superposition": {}}
PAST = {"history": {"opened": 1976, "repaired": 2026, "traffic": [[1976, 0.3], [2026, 1]]}, "detail.prior_damage": 0.1}
GROWTH = {"loads.0.growth_percent": 2, "loads.0.weight_growth_percent": 0.5, "loads.0.growth_years": 40}
CORRECTED = {"curve": "EN1993:71", "partial_factor": 1.35, "thickness_mm": 40, "mean_stress": "EN1993"}
# An example's name or None for the tie above, and what changes
SHORT_PLATE = {"member.cfrp.end_distance_mm": 7000, "bond.fracture_energy_n_per_mm": 12}
EDGE_CRACK = {
    "member.crack": "edge",
    "member.crack_half_length_mm": None,
    "member.crack_length_mm": 10,
    "member.cfrp.gap_mm": None,
}
LONG_STEPS = {"member.cfrp.steps": 3, "member.cfrp.step_mm": 2000, "member.cfrp.end_distance_mm": 4500}
LONG_STEPS |= {"member.sizing": None}
TABLE = {"loads.0.influence_line": {"points": [[0, 0], [10, 0.35], [20, 0]]}, "loads.0.stress_in": "bare"}
CORRODED = {"member.corrosion": {"section_loss": 0.3, "original_stress_mpa": 160}, "member.steel.yield_mpa": 235}
CASES = {
    "tie": ("tokyo", {}),
    "girder": ("girder", {}),
    "crack": ("crack", {}),
    "strut": ("strut", {}),
    "laminate": ("laminate", {}),
    "paper": ("paper", {}),
    "restrained": ("seized-bearing", {"loads.0.per_day": 5}),
    "edge crack": ("crack", EDGE_CRACK),
    "bare edge crack": ("crack", EDGE_CRACK | {"member.cfrp": None}),
    "plain, trains": ("railway-tie", {}),
    "plain, trucks": ("old-girder", {"inspection_plan": None}),
    "plate's end": ("girder", SHORT_PLATE | {"detail.location": "mid-span"}),
    "assessed at the plate's end": ("girder", SHORT_PLATE),
    "own line, plate's end": ("girder", SHORT_PLATE | {"loads.0.influence_line": {"spans_m": [20], "position_m": 8}}),
    "place: a step": ("girder", SHORT_PLATE | LONG_STEPS),
    "place: a step, from a table": ("girder", SHORT_PLATE | LONG_STEPS | TABLE | {"detail.location": "mid-span"}),
    "place: beyond a tie's plate": (None, CORRODED),
    "unwelded crack": (
        "crack",
        {"member.welded": False, "member.growth.toughness": 45, "loads.0.growth_percent": 2, "loads.0.growth_years": 5},
    ),
    "bond": ("tokyo", BY_HAND | {"bond.curve": [[1, 1], [0.1, 1e7]], "member.cfrp.steps": 1}),
    "histogram": (None, {"loads.0": HISTOGRAM}),
    "gauge": (None, {"loads.0": GAUGE, "detail": CORRECTED}),
    "two lanes": (None, {"loads.0": {"type": "trucks", "vehicles": "FLM3", "per_day": 50}}),
    "past and growth": (None, PAST | GROWTH),
    "by hand": (None, BY_HAND | PAST | GROWTH),
    "by hand, reversing": (
        None,
        BY_HAND | {"loads.0": {"type": "trucks", "vehicles": "FLM3", "per_day": 50, "influence_line": LINE}},
    ),
    "temperature alone": (None, {"loads": [], "member.stiffness_ratio": 3, "detail.rule": "modified-miner"}),
    "growth passes the cut-off": (None, BY_HAND | GROWTH | {"loads.0.stress_range_mpa": 10, "loads.0.per_day": 9000}),
    "early knee": (None, {"detail.curve": {"strength_mpa": 30, "knee_cycles": 1e6, "second_slope": 5}}),
    "by hand, in compression": (None, BY_HAND | {"detail": CORRECTED, "member.dead_stress_mpa": -20}),
    "reversing, falling": (None, {"loads": [PULSES | {"growth_percent": -2}, GAUGE], "detail.curve": "EN1993:45"}),
    "unlimited": (None, {"detail.curve": "JSSC:D", "loads.0.stress_range_mpa": 52}),
    "used up": (None, {"detail.prior_damage": 1.2}),
}
CASES["two lanes"][1]["loads.0"] |= {"influence_line": LINE, "lanes": LANES}
CALCULATOR = {name: getattr(math, name) for name in ("sqrt", "exp", "sin", "cos", "tan", "tanh", "log10")}
CALCULATOR |= {"ln": math.log, "abs": abs, "min": min, "max": max}


@cache
def result_of(case):
    example, changes = CASES[case]
    if example is None:
        scenario = scenarios.from_dict(TIE)
    elif example == "seized-bearing":
        scenario = scenarios.load_example(example)
    else:
        scenario = load_released(example)
    quick = {"monte_carlo.lives": 2, "monte_carlo.years": 2} if scenario.monte_carlo else {}
    return scenarios.run(scenario.with_values(quick).with_values(changes))


def keyed(node, known):
    """The keys that a reader presses for a piece of MathML. A symbol stands for its last printed value."""
    if node.tag in ("mi", "msub"):
        name = "".join(node.itertext())
        return f"({math.pi if name == 'π' else known[name]})"
    parts = [keyed(child, known) for child in node]
    if node.tag == "mo" and node.text == "|":
        return "abs(" if node.get("form") == "prefix" else ")"
    if form := {"mfrac": "(({})/({}))", "msup": "(({})**({}))"}.get(node.tag):
        return form.format(*parts)
    text = "".join(parts) + (node.text or "").translate(str.maketrans("×−₁₀", "*-10", "\u202f"))
    return f"sqrt({text})" if node.tag == "msqrt" else text


def worked(node, known=None):
    return math.inf if node.text == "unlimited" else eval(keyed(node, known), dict(CALCULATOR))


def part(node, name):
    return node.find(f".//span[@class='{name}']")


def symbol(node):
    return "".join(part(node, "symbol").itertext())


def table_sum(step, known):
    """From the columns that have no formula."""
    rules = {symbol(rule): part(rule, "formula") for rule in step.findall(".//div[@class='rule']")}
    names, total = [symbol(head) for head in step.findall(".//th")[1:]], 0
    rows = step.findall(".//tbody/tr")
    assert 0 < len(rows) <= 12
    for row in rows:
        own = dict(known)
        for name, cell in zip(names, row[1:], strict=True):
            own[name] = worked(rules[name], own) if name in rules else worked(cell)
            assert own[name] == pytest.approx(worked(cell), rel=5e-3), name
        total += own[names[-1]]
    return total


def recalculated(page):
    """Each symbol's value, worked from the printed inputs alone, and each step's printed result."""
    section = next(each for each in page.split("<section") if "Worked calculation</h2>" in each)
    tree = ElementTree.fromstring("<section" + section.replace("<wbr>", "").replace("&nbsp;", " "))
    known, printed = {}, []
    for step in (each for each in tree.iter("div") if each.get("class", "").split(" ")[0] == "step"):
        line = step[-1]
        value = shown = worked(part(line, "result"))
        if step.find(".//table") is not None:
            value = table_sum(step, known)
        elif part(line, "formula") is not None:
            value = worked(part(line, "formula"), known)
        assert value == pytest.approx(shown, rel=5e-3, abs=1e-9), symbol(line)
        if part(line, "numbers") is not None:
            assert worked(part(line, "numbers")) == pytest.approx(shown, rel=5e-3, abs=1e-9), symbol(line)
        known[symbol(line)] = value
        printed.append(value)
    return known, printed


@pytest.mark.parametrize("case", CASES)
def test_the_printed_steps_give_the_design_life_and_every_check(case):
    result = result_of(case)
    known, printed = recalculated(CalculationNote(result).html())
    steel_years, verdict = result.steel.with_thermal.years, result.verdict
    assert known["tsteel"] == pytest.approx(math.inf if steel_years is None else steel_years, rel=5e-3)
    if verdict.design_life_years is not None:
        assert known.get("td", known["tsteel"]) == pytest.approx(verdict.design_life_years, rel=5e-3)
    for check in result.checks:
        for figure in filter(None, (check.demand, check.capacity)):
            assert pytest.approx(figure, rel=5e-3) in printed, check


@pytest.mark.parametrize("case", CASES)
def test_the_tables_own_sums_agree_with_the_damage_used(case):
    result = result_of(case)
    ratios = [step.result for step in result.worked.steps if step.symbol == "r_sum"]
    # A crack's table has eight stretches for a smooth curve. A Miner table has no such error.
    assert ratios == pytest.approx([1] * len(ratios), rel=5e-3 if "crack" in case else 1e-4)
    assert "worked.sums-disagree" not in ids(result.warnings)


@pytest.fixture
def law_cut_by_a_fifth(monkeypatch):
    tally, cycle_weights = MinerLaw.tally, MinerLaw.cycle_weights

    def cut_tally(*arguments):
        whole = tally(*arguments)
        return Tally(0.8 * whole.sums, whole.peaks)

    monkeypatch.setattr(MinerLaw, "tally", cut_tally)
    monkeypatch.setattr(MinerLaw, "cycle_weights", lambda *arguments: 0.8 * cycle_weights(*arguments))
    steel_life._design_damage.cache_clear()
    yield
    steel_life._design_damage.cache_clear()


@pytest.mark.parametrize("case", ["histogram", "past and growth", "by hand", "reversing, falling", "plain, trains"])
def test_a_damage_law_cut_by_a_fifth_makes_the_sums_disagree(case, request):
    right = result_of(case)
    request.getfixturevalue("law_cut_by_a_fifth")
    wrong = result_of.__wrapped__(case)
    ratios = [step.result for step in wrong.worked.steps if step.symbol == "r_sum"]
    assert ratios
    assert ratios == pytest.approx([1 / 0.8] * len(ratios), rel=1e-4)
    assert "worked.sums-disagree" in ids(wrong.warnings)
    # The table is still that of the real cycles, so a reader who works it through does not reach the printed life.
    assert next(step for step in wrong.worked.steps if step.symbol == "D_1").result == pytest.approx(
        next(step for step in right.worked.steps if step.symbol == "D_1").result
    )
    with pytest.raises(AssertionError):
        recalculated(CalculationNote(wrong).html())


def test_a_growth_law_cut_by_a_fifth_makes_a_cracks_table_disagree(monkeypatch):
    assert step_of("crack", "r_sum").result == pytest.approx(1, abs=0.005)
    growth_m = CrackLaw._growth_m
    monkeypatch.setattr(CrackLaw, "_growth_m", lambda *arguments: 0.8 * growth_m(*arguments))
    steel_life._design_damage.cache_clear()
    wrong = result_of.__wrapped__("crack")
    steel_life._design_damage.cache_clear()
    (ratio,) = (step.result for step in wrong.worked.steps if step.symbol == "r_sum")
    assert ratio == pytest.approx(1 / 0.8, rel=0.005)
    assert "worked.sums-disagree" in ids(wrong.warnings)


def step_of(case, name):
    return next(step for step in result_of(case).worked.steps if step.symbol == name)


def columns(case, name):
    return {each.symbol: each.values for each in step_of(case, name).table.columns}


def test_the_cases_are_of_the_kinds_that_they_are_named_for():
    assert result_of("plate's end").verdict.place is not None
    assert result_of("bond").verdict.governed_by == "bond"
    assert result_of("unlimited").steel.with_thermal.years is None
    assert step_of("growth passes the cut-off", "D_loads").result == 0
    assert all(step_of(case, "D_whole").table for case in ("past and growth", "by hand", "unwelded crack"))


def test_the_table_has_the_cycles_that_the_loads_give():
    table = columns("histogram", "D_1")
    # The first bin is under the cut-off of 15 MPa, and temperature widens about one cycle a day.
    assert sum(table["n_i"]) == pytest.approx((2500 + 700 + 120 + 6) * 365 / 7, rel=0.01)
    assert table["Delta_sigma_i"][:2] == pytest.approx([25 / 1.3, 38 / 1.3], rel=0.01)
    assert columns("crack", "t_grow")["n_i"] == pytest.approx([3000 * 365] * 8, rel=0.01)
    page = CalculationNote(result_of("histogram")).html()
    assert all(f"<dt>{mpa} MPa</dt><dd>{count / 7:,.5g} a day" in page for mpa, count in BINS)


def test_axles_give_the_moment_of_statics_and_the_ranges_that_were_counted():
    # FLM4's second lorry on 24 m, with its middle axle at mid-span
    assert columns("plain, trucks", "n_1")["F_max"][1] == pytest.approx(120 * 6 + 120 * 5.35 + 70 * 3.9)
    for case in ("plain, trucks", "plain, trains"):
        alone, counted = columns(case, "n_1"), columns(case, "D_1")
        busiest = counted["Delta_sigma_i"][counted["D_i"].index(max(counted["D_i"]))]
        assert pytest.approx(busiest, rel=0.02) in alone["Delta_sigma_i"]
    # Half of the trucks are in the lane that gives a third of the stress.
    load = result_of("two lanes").loads[0]
    cubes = load.equivalent_range_mpa**3 * load.cycles_per_day / load.per_day
    assert columns("two lanes", "n_1")["Delta_sigma_i"] == pytest.approx([(cubes * 27 / 14) ** (1 / 3)], rel=0.02)


def cell_value(sheet, address):
    value = sheet[address].value
    if not isinstance(value, str):
        return value
    text = re.sub(
        r"SUM\((\w)(\d+):\w(\d+)\)",
        lambda m: "+".join(f"{m[1]}{n}" for n in range(int(m[2]), int(m[3]) + 1)),
        value[1:],
    )
    text = re.sub(r"(?<![\w.])\$?([A-Z])\$?(\d+)", lambda m: f"({cell_value(sheet, m[1] + m[2])})", text)
    return eval(text.lower().replace("^", "**"), CALCULATOR | {"pi": lambda: math.pi})


@pytest.mark.parametrize("case", ["histogram", "crack", "by hand", "plate's end"])
def test_the_workbooks_formulas_give_the_calculated_values(case, tmp_path):
    reports.write(result_of(case), tmp_path)
    sheet = openpyxl.load_workbook(tmp_path / "results.xlsx")["worked"]
    rows = {row[1].value: row[0].row for row in reversed(list(sheet.rows)) if isinstance(row[1].value, str)}
    for row in rows.values():
        if isinstance(calculated := sheet.cell(row, 5).value, float | int):
            assert cell_value(sheet, f"C{row}") == pytest.approx(calculated, rel=1e-6, abs=1e-9)
    assert reports.load(tmp_path).worked == result_of(case).worked
    if case == "histogram":
        sheet[f"C{rows['Δσ_C']}"] = 100
        doubled = 8 * result_of(case).steel.with_thermal.years
        assert cell_value(sheet, f"C{rows['t_steel']}") == pytest.approx(doubled)


@pytest.mark.parametrize("case", ["plain, trains", "plain, trucks"])
def test_no_file_of_plain_steel_speaks_of_a_repair_or_of_temperature(case, tmp_path):
    page = reports.write(result_of(case), tmp_path)
    text = "".join(path.read_text(encoding="utf-8") for path in (page, *tmp_path.glob("*.csv")))
    text = re.sub(r"history\.(<wbr>)?repaired", "", text.lower())
    assert re.findall(r".{,30}(?:repair|cfrp|glue|adhesive|bond|temperature|thermal|°c|warming).{,30}", text) == []


@pytest.mark.parametrize("case", CASES)
def test_every_word_of_the_steps_can_be_translated(case):
    result = result_of(case)
    texts = []
    for step in result.worked.steps:
        texts += [step.heading, step.label, step.source]
        if step.table:
            texts += [step.table.rows_label, *step.table.rows, *(column.label for column in step.table.columns)]
    with marked_language():
        assert unmarked_english(" ".join(map(say, texts)), [load.name for load in result.loads]) == []
