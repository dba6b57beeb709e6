"""The note's section on the bond."""

from collections.abc import Iterator

from reports import wording
from reports.figures import bond as figures
from reports.figures.charts import chart
from reports.measures import KNOWN
from reports.note.blocks import Block, Facts, Figures, Grid
from reports.result import Result
from reports.summary.bond import bond_findings, bonding_sentence, end_sentences, margin_sentence, peaks_a_year
from reports.wording import plain, sentences
from simulate.facts.messages import Message
from simulate.results.bond import BondCase, BondResult, BondSheet

_SHOWN_YEARS = (1, 10, 25, 50, 100)


def section(result: Result) -> Iterator[Block]:
    """The bond's figures, advice on the plate's end, the effect of temperature, and drawings."""
    bond = result.bond
    if bond is None or bond.sheet is None:
        yield from (text for _, text in bond_findings(bond))
        return
    sheet = bond.sheet
    yield Message(
        "note.bond-explained",
        "The bond at the plate's end is loaded by the difference between the strain of the bare steel and "
        "that of the plate, so warming acts like tension. To find the utilisation of the bond, divide "
        "the energy release rate by the fracture energy and take the square root. Then divide by the "
        "design strength at that temperature and exposure. Opening and shear each have their own fracture "
        "energy, if the epoxy is given. The utilisation is taken at the worst end or step.",
    )
    yield _worst_state(bond)
    if advice := _advice(bond):
        yield advice
    if bond.with_thermal and bond.without_thermal:
        yield _cases(bond, sheet, [bond.with_thermal, bond.without_thermal])
    by_flaw = None if sheet.use_by_flaw is None else chart(sheet.use_by_flaw)
    yield Figures(
        figures.plate_end(sheet.end),
        chart(sheet.use_by_temperature),
        by_flaw,
        figures.peaks_by_hour(sheet, bond.threshold),
    )


def _worst_state(bond: BondResult) -> Facts:
    """The figures of the worst end or step."""
    peaks = Message(
        "note.shear-and-peel",
        "{shear} and {peel} MPa",
        shear=plain(bond.peak_shear_mpa, 3),
        peel=plain(bond.peak_peel_mpa, 3),
    )
    sudden = Message("note.against-one", "{utilisation}, against 1", utilisation=plain(bond.use, 3))
    repeated = Message(
        "note.against-threshold",
        "{utilisation}, against a threshold of {threshold}",
        utilisation=plain(bond.fatigue_use, 3),
        threshold=plain(bond.threshold),
    )
    energy = f"{plain(bond.energy_release_n_per_mm, 3)} N/mm"
    length = f"{plain(bond.development_length_mm, 3)} mm"
    rows: list[tuple[str, str]] = [
        (Message("note.bond-energy", "Largest energy release rate"), energy),
        (Message("note.bond-peaks", "Peak shear and peel, of either sign"), peaks),
        (Message("note.bond-sudden", "Utilisation in the worst state, for sudden debonding"), sudden),
        (Message("note.bond-repeated", "Utilisation under repeated load"), repeated),
        (Message("note.bond-length", "Length to take up the plate's force"), length),
    ]
    if bond.opening_share is not None:
        name = Message("note.bond-opening", "Share of the energy that opens the joint, under repeated load")
        rows.append((name, f"{100 * bond.opening_share:.0f} %"))
    if bond.plate_compression_mpa:
        name = Message("note.plate-compression", "Largest compression in the CFRP")
        rows.append((name, f"{plain(bond.plate_compression_mpa, 3)} MPa"))
    return Facts(rows)


def _advice(bond: BondResult) -> str:
    """The sentences on the strength to spare and on the plate's end. It is empty if there are none."""
    advice = sentences(margin_sentence(bond), end_sentences(bond))
    if bonding_sentence(bond) is None:
        return advice
    seasons = Message(
        "note.bonding-seasons",
        "Bonding in winter loads the joint all summer; bonding warm puts more tension into the cold steel.",
    )
    return sentences(advice, seasons)


def _cases(bond: BondResult, sheet: BondSheet, cases: list[BondCase]) -> Grid:
    """The table of the two `cases`: with temperature, and without."""
    rows = [
        [Message("note.bond-first-peaks", "Peaks over the threshold, in the first year"), *map(peaks_a_year, cases)]
    ]
    if cases[0].damage_per_year is not None:
        damages = [plain(case.damage_per_year, 3) for case in cases]
        lives = [wording.life(case.design_life_years) for case in cases]
        rows.append([Message("note.bond-first-damage", "Damage in the first year"), *damages])
        rows.append([KNOWN["design_life_years"].label, *lives])
    rows += _debonding_rows(sheet)
    if bond.includes_uncertainty:
        scatter = Message(
            "note.bond-scatter-and-inputs",
            "The probability takes in the whole scatter of the strength and the uncertain inputs.",
        )
    else:
        scatter = Message("note.bond-scatter", "The probability takes in the whole scatter of the strength.")
    note = sentences(
        Message("note.bond-on-design-strength", "Peaks and damage are on the design strength."),
        scatter,
        Message(
            "note.bond-well-made",
            "The probability is that of a well-made joint, with the exposure and the flaw that are given. A "
            "design load is taken to come once, in the worst hour.",
        ),
    )
    header = ["", Message("note.with-temperature", "With temperature"), Message("note.without-temperature", "Without")]
    return Grid(header, rows, note=note)


def _debonding_rows(sheet: BondSheet) -> Iterator[list[str]]:
    """A row for each of a few periods, with the probability of debonding with temperature and without."""
    probabilities = sheet.by_year[["with_thermal", "without_thermal"]].to_numpy()
    last_year = len(probabilities)
    years = [*(year for year in _SHOWN_YEARS if year < last_year), last_year]
    # Of years that read alike, the last is kept.
    year_by_cells = {tuple(map(wording.probability, probabilities[year - 1])): year for year in years}
    for cells, year in year_by_cells.items():
        name = Message(
            "note.debonding-within", "Probability of sudden debonding within {period}", period=wording.whole_years(year)
        )
        yield [name, *cells]
