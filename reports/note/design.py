"""The note's section on a designed repair: the options side by side, the drawing, and the plies to cut."""

from collections.abc import Iterator

from reports import wording
from reports.figures.design import repair_drawing
from reports.note.blocks import Block, Cell, Described, Facts, Figures, Flagged, Grid
from reports.run_data import RunData
from reports.summary.design import amount, conclusion, stack
from reports.wording import plain
from simulate.facts.messages import Message
from simulate.results.design import DesignOption, DesignResult

_MILLIONTHS = 1e6


def section(result: RunData) -> Iterator[Block]:
    """How the repair was chosen, and what to order."""
    design = result.design
    if design is None:
        return
    yield conclusion(design)
    if design.found and not design.plies:
        return
    rule = Message(
        "note.design-rule", "A repair must pass as written, and with each unanswered question at its cautious answer."
    )
    yield wording.sentences(_room(design), rule)
    if design.ply_inputs:
        yield plies_table(design)
    yield options_table(design)
    chosen = design.options[design.chosen]
    if not chosen.plies:
        return
    yield Figures(repair_drawing(chosen))
    # A repair that fails must not look like something to order.
    if not chosen.found:
        return
    yield cutting_list(chosen)
    values = [(key, wording.input_value(value)) for key, value in chosen.values.items()]
    yield Facts(values, Message("note.design-values", "To enter this repair in a scenario"), style="keys")


def _room(design: DesignResult) -> Message:
    """The room that was given. Only a tie has a damaged length to cover."""
    width = plain(design.width_mm, 6)
    length = plain(design.length_mm, 6)
    if design.covered_mm is None:
        return Message(
            "note.design-room",
            "The room for bonding is {width} mm wide and {length} mm long.",
            width=width,
            length=length,
        )
    return Message(
        "note.design-room-of-tie",
        "The room for bonding is {width} mm wide, over all faces together, and {length} mm long. Every ply must cover "
        "the damaged length of {covered} mm. The CFRP is taken to carry its full force over all of that length, so "
        "the length must include the sound steel on each side over which the plies take up their force.",
        width=width,
        length=length,
        covered=plain(design.covered_mm, 6),
    )


def plies_table(design: DesignResult) -> Grid:
    """The plies that the search chose from."""
    rows: list[list[Cell]] = []
    for ply in design.ply_inputs:
        expansion = ply.expansion_per_c * _MILLIONTHS
        numbers = (ply.thickness_mm, ply.modulus_mpa, expansion, ply.rupture_strain, ply.compressive_strength_mpa)
        rows.append([ply.name, *(wording.MISSING if number is None else plain(number, 6) for number in numbers)])
    header = [
        Message("note.ply-name", "Ply"),
        Message("note.ply-thickness", "Thickness (mm)"),
        Message("note.ply-modulus", "Modulus (MPa)"),
        Message("note.ply-expansion", "Expansion (10⁻⁶/°C)"),
        Message("note.ply-rupture", "Rupture strain"),
        Message("note.ply-compression", "Compressive strength (MPa)"),
    ]
    heading = Message("note.plies-heading", "Plies to choose from")
    if not design.are_plies_typical:
        return Grid(header, rows, heading=heading)
    note = Message(
        "note.plies-typical",
        "These are typical values, and no maker's. Before you order, design again with those of your product.",
    )
    return Grid(header, rows, heading=heading, note=note)


def _life(option: DesignOption) -> str:
    if option.governed_by == "not-established":
        return Message("note.design-not-established", "not established")
    if option.governed_by == "not-assessed":
        return wording.MISSING
    return wording.life(option.design_life_years)


def _outcome(option: DesignOption, *, is_chosen: bool) -> Cell:
    if not option.found:
        return Flagged(Message("note.design-fails", "FAILS"))
    if is_chosen:
        return Message("note.design-chosen", "passes, and is chosen")
    return Message("note.design-passes", "passes")


def options_table(design: DesignResult) -> Grid:
    """Doing nothing, and the best repair with each ply."""
    rows: list[list[Cell]] = []
    for place, option in enumerate(design.options):
        name: Cell = Described(option.name, stack(option)) if option.plies else option.name
        outcome = _outcome(option, is_chosen=place == design.chosen)
        rows.append([name, outcome, option.governing_check or wording.MISSING, _life(option), amount(option)])
    header = [
        Message("note.design-option", "Option"),
        Message("note.design-outcome", "Outcome"),
        Message("note.design-governs", "Check that governs"),
        Message("note.design-life", "Design life as written (years)"),
        Message("note.design-amount", "CFRP (cm³)"),
    ]
    remarks = []
    if any(option.plies and not option.found for option in design.options):
        remarks.append(Message("note.design-nearest", "A ply that fails is shown with the repair that came nearest."))
    cut_short = [option.name for option in design.options if option.found and not option.is_least]
    if cut_short:
        remarks.append(
            Message(
                "note.design-cut-short",
                "The search did not rule out every smaller repair with these plies: {plies}.",
                plies=cut_short,
            )
        )
    heading = Message("note.design-options", "Doing nothing, and the best repair with each ply")
    return Grid(header, rows, heading=heading, text_columns=3, note=wording.sentences(*remarks))


def cutting_list(option: DesignOption) -> Grid:
    """The plies of one face's stack, from the steel outward."""
    rows: list[list[Cell]] = []
    for number, cut in enumerate(option.cuts, start=1):
        rows.append([str(number), str(cut.count), plain(cut.length_mm, 6), plain(cut.width_mm, 6)])
    width_heading = Message("note.cut-width", "Width over all faces (mm)")
    note = Message(
        "note.cut-note", "Share the width equally between the faces, and centre every ply on the same point."
    )
    if option.end_distance_mm is not None:
        width_heading = Message("note.cut-width-of-girder", "Width (mm)")
        note = Message(
            "note.cut-note-of-girder",
            "Centre every ply on mid-span, under the bottom flange. The longest ends {distance} mm from each support.",
            distance=plain(option.end_distance_mm, 6),
        )
    header = [
        Message("note.cut-step", "Step, from the steel outward"),
        Message("note.cut-count", "Plies"),
        Message("note.cut-length", "Length (mm)"),
        width_heading,
    ]
    heading = Message(
        "note.cut-heading",
        "Plies to cut: {ply}, {thickness_mm:g} mm thick",
        ply=option.name,
        thickness_mm=option.ply_thickness_mm,
    )
    return Grid(header, rows, heading=heading, note=note)
