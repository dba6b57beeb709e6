"""What the first screen says of a designed repair."""

from reports import wording
from reports.wording import plain
from simulate.facts.messages import Message
from simulate.results.design import DesignOption, DesignResult

_MM3_PER_CM3 = 1000


def amount(option: DesignOption) -> str:
    """The volume of an option's CFRP in cm³, without the unit."""
    return wording.number(option.volume_mm3 / _MM3_PER_CM3)


def stack(option: DesignOption) -> Message:
    """An option's plies and their size, as the name of a thing."""
    if option.steps == 1:
        return Message.counted(
            "design.square-stack",
            "{count} ply, {width} mm wide and {length} mm long, with square ends",
            "{count} plies, {width} mm wide and {length} mm long, with square ends",
            count=option.plies,
            width=plain(option.width_mm, 6),
            length=plain(option.length_mm, 6),
        )
    return Message(
        "design.stepped-stack",
        "{plies} plies, {width} mm wide and {length} mm long, with {steps} steps of {step} mm at each end",
        plies=option.plies,
        width=plain(option.width_mm, 6),
        length=plain(option.length_mm, 6),
        steps=option.steps,
        step=plain(option.step_mm, 6),
    )


def _bonding(design: DesignResult) -> Message | None:
    """Return the sentence on the bonding temperatures at which the design passes, or None if none are known."""
    if design.bonding_range_c is None:
        return None
    coldest_c, hottest_c = design.bonding_range_c
    return Message(
        "design.bonding-range",
        "It passes if the steel is between {coldest_c:g} and {hottest_c:g} °C when it is bonded.",
        coldest_c=coldest_c,
        hottest_c=hottest_c,
    )


def conclusion(design: DesignResult) -> str:
    """The repair that was found, or that none is needed, or what stops every one."""
    chosen = design.options[design.chosen]
    if design.found and not design.plies:
        return Message("design.not-needed", "No repair is needed: the member passes as it stands.")
    if design.found:
        repair = Message(
            "design.found",
            "The repair with the least CFRP ({amount} cm³) uses “{ply}”: {stack}.",
            amount=amount(chosen),
            ply=chosen.name,
            stack=stack(chosen),
        )
        return wording.sentences(repair, _bonding(design))
    none = Message("design.none", "NO REPAIR PASSES with these plies and this room.")
    stopped = None
    if chosen.governing_check:
        stopped = Message("design.stopped-by", "This check stops it: {check}.", check=chosen.governing_check)
    nearest = None
    if chosen.plies:
        nearest = Message(
            "design.nearest",
            "The note describes the nearest, which uses “{ply}”: {stack}.",
            ply=chosen.name,
            stack=stack(chosen),
        )
    return wording.sentences(none, stopped, nearest)
