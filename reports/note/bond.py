"""The note's section on the bond."""

from collections.abc import Iterator

from reports import wording
from reports.figures import bond as figures
from reports.figures.member import chart
from reports.note.blocks import Block, Facts, Figures, Grid
from reports.summary.bond import bond_findings, bonding_sentence, peaks_a_year, steps_sentence
from reports.wording import plain
from simulate.results.bond import BondCase, BondResult, BondSheet

_SHOWN_YEARS = (1, 10, 25, 50, 100)


def section(bond: BondResult | None) -> Iterator[Block]:
    if bond is None or bond.sheet is None:
        yield from bond_findings(bond).values()
        return
    yield (
        "The plate's end feels the strain that the bare steel would have and the plate would not, so warmth adds to "
        "tension. The use of the bond is the root of the energy release rate over the fracture energy, divided by "
        "the design strength at that temperature. It is taken at the worst end or step."
    )
    yield Facts(
        [
            ("Largest energy release rate", f"{plain(bond.energy_release_n_per_mm, 3)} N/mm"),
            (
                "Peak shear and peel, of either sign",
                f"{plain(bond.peak_shear_mpa, 3)} and {plain(bond.peak_peel_mpa, 3)} MPa",
            ),
            ("Use in the worst state, for sudden debonding", f"{plain(bond.use, 3)}, against 1"),
            (
                "Use under repeated load",
                f"{plain(bond.fatigue_use, 3)}, against a threshold of {plain(bond.threshold)}",
            ),
            ("Length to take up the plate's force", f"{plain(bond.development_length_mm, 3)} mm"),
        ]
    )
    if bonding := bonding_sentence(bond):
        bonding += " Bonding in winter loads the joint all summer; bonding warm puts more tension into the cold steel."
    if advice := f"{steps_sentence(bond)} {bonding}".strip():
        yield advice
    if bond.with_thermal and bond.without_thermal:
        yield _cases(bond, bond.sheet, [bond.with_thermal, bond.without_thermal])
    sheet = bond.sheet
    yield Figures(
        figures.plate_end(sheet.end), chart(sheet.use_by_temperature), figures.peaks_by_hour(sheet, bond.threshold)
    )


def _cases(bond: BondResult, sheet: BondSheet, cases: list[BondCase]) -> Grid:
    rows = [["Peaks over the threshold, in the first year", *map(peaks_a_year, cases)]]
    if cases[0].damage_per_year is not None:
        rows += [
            ["Damage in the first year", *(plain(case.damage_per_year, 3) for case in cases)],
            ["Design life (years)", *(wording.life(case.design_life_years) for case in cases)],
        ]
    by_year = sheet.by_year.set_index("year")[["with_thermal", "without_thermal"]]
    years = [*(year for year in _SHOWN_YEARS if year < len(by_year)), len(by_year)]
    # Of years that read alike, the last is kept.
    chances = {tuple(map(wording.probability, by_year.to_numpy()[year - 1])): year for year in years}
    for texts, year in chances.items():
        rows.append([f"Probability of sudden debonding within {wording.counted(year, 'year')}", *texts])
    note = "Peaks and damage are on the design strength. The probability takes in the whole scatter of the strength"
    note += " and the uncertain inputs." if bond.includes_uncertainty else "."
    note += " It is that of a well-made, dry joint."
    return Grid(["", "With temperature", "Without"], rows, note=note)
