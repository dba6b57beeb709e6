"""What the page shows of a finished run besides its note: a design's options, or an inventory's members."""

import math
from typing import Any

from reports import study, wording
from reports.figures.design import repair_drawing
from reports.language import phrase, say
from reports.note.blocks import Cell, Grid
from reports.note.design import cutting_list, options_table
from reports.result import Result
from reports.status import STATUS_WORDS, is_failure, shown_status
from reports.study_data import StudyPoint
from reports.summary.design import stack
from reports.summary.first_screen import first_screen
from scenarios.app.verdict import questions_of
from simulate.results.design import DesignResult

Json = dict[str, Any]


def _text(cell: Cell) -> str:
    return say(cell if isinstance(cell, str) else cell.text)


def _table(grid: Grid) -> Json:
    rows = [[_text(cell) for cell in row] for row in grid.rows]
    return {"heading": say(grid.heading), "header": list(map(say, grid.header)), "rows": rows, "note": say(grid.note)}


def _options(design: DesignResult) -> Json:
    """Describe each option by its row in the note's table, with its drawing and its plies if it has any."""
    table = _table(options_table(design))
    options = []
    for option, (name, outcome, *figures) in zip(design.options, table["rows"], strict=True):
        described = {
            "name": name,
            "outcome": outcome,
            "passes": option.found,
            "figures": list(zip(table["header"][2:], figures, strict=True)),
            # A ply with which every repair was refused has nothing to enter.
            "can_be_used": bool(option.plies) or option is design.options[0],
        }
        if option.plies:
            drawing = repair_drawing(option)
            described["stack"] = say(stack(option))
            described["drawing"] = {
                "svg": drawing.inline_svg(""),
                "title": say(drawing.title),
                "caption": say(drawing.caption),
            }
            described["cuts"] = _table(cutting_list(option))
        options.append(described)
    return {
        "tab": phrase("page.options", "Options"),
        "options": options,
        "chosen": design.chosen,
        "note": table["note"],
    }


def _past_damage(point: StudyPoint) -> str:
    """Return the damage so far. Beside an unlimited life it would mislead, as that life does not rest on it."""
    is_unlimited = math.isinf(study.life_of(point).years)
    return wording.MISSING if is_unlimited else wording.number(point.past_damage)


def _members(result: Result) -> Json:
    """Describe an inventory's members, worst first. Each has its `place` in the sheet, by which its note is found."""
    points = study.points_of(result)
    has_past = any(point.past_damage is not None for point in points)
    members = []
    for rank, place in sorted(zip(study.ranks(points), range(len(points)), strict=True)):
        point = points[place]
        status = shown_status(point.verdict)
        cells = [STATUS_WORDS[status] if status else "", study.life_of(point).with_unit, study.governing(point)]
        if has_past:
            cells.append(_past_damage(point))
        members.append(
            {
                "place": place,
                "rank": rank,
                "name": point.name,
                "fails": is_failure(point.verdict, point.checks),
                "is_open": status == "open",
                "cells": [_text(cell) for cell in cells],
            }
        )
    header = [
        phrase("page.rank", "Rank"),
        phrase("page.member", "Member"),
        phrase("page.verdict", "Verdict"),
        phrase("page.design-life", "Design life"),
        phrase("page.what-governs", "What governs"),
    ]
    if has_past:
        header.append(phrase("page.past-damage", "Damage so far"))
    return {"tab": phrase("page.members", "Members"), "header": header, "members": members}


def outcome(result: Result) -> Json:
    """Return what static/outcome.js draws. It is empty for a run whose note says all."""
    if result.design is not None:
        described = _options(result.design)
    elif study.is_inventory(result):
        described = _members(result)
    else:
        return {}
    screen = first_screen(result)
    verdicts = [result.verdict, *(point.verdict for point in result.study or ())]
    questions = {question["id"]: question for verdict in verdicts for question in questions_of(verdict)}
    verdict = {
        "answer": say(screen.answer),
        "fails": screen.is_failure,
        "is_open": screen.is_open and not screen.is_failure,
    }
    return described | verdict | {"questions": list(questions.values())}
