"""What the first screen says of an inventory."""

from reports import study
from reports.run_data import RunData
from reports.study_data import StudyPoint
from reports.summary.studies import cautions, which_fail, with_life, without_life
from reports.summary.topics import PossibleTopic, Topic, with_text
from simulate.facts.messages import Message


def member_count(count: int) -> Message:
    return Message.counted("summary.members", "{count:,} member", "{count:,} members", count=count)


def answer(result: RunData) -> Message:
    """The first sentence of an inventory: the members with no life, the shortest life, and the checks."""
    points = study.points_of(result)
    clauses = [_lacking(reason, where) for reason, where in without_life(points).items()]
    if with_life(points):
        clauses.append(_shortest(points, of_others=bool(clauses)))
    lives = clauses[0]
    for clause in clauses[1:]:
        lives = Message("answer.two-clauses", "{first}, and {second}", first=lives, second=clause)
    return Message(
        "answer.inventory",
        "Of {members}, {lives}; {checks}.",
        members=member_count(len(points)),
        lives=lives,
        checks=_checks(points),
    )


def _lacking(reason: str, points: list[StudyPoint]) -> Message:
    """The clause that these members have no life, for a reason that `without_life` gives."""
    names = points[0].name
    if len(points) > 1:
        names = Message("answer.name-and-others", "{name} and others", name=names)
    if reason == "not-established":
        return Message(
            "answer.members-not-established",
            "the design life is NOT ESTABLISHED for {count:,} ({names})",
            count=len(points),
            names=names,
        )
    return Message(
        "answer.members-not-assessed",
        "the design life is NOT ASSESSED for {count:,} ({names})",
        count=len(points),
        names=names,
    )


def _shortest(points: list[StudyPoint], *, of_others: bool) -> Message:
    """The clause on the shortest life. `of_others` is whether it follows one on members that have none."""
    worst = with_life(points)[0]
    life = study.life_of(worst).with_unit
    has_bonds = any(map(study.has_bond, points))
    governed_by = worst.verdict.governed_by if worst.verdict else None
    member = worst.name
    if has_bonds and governed_by == "steel":
        member = Message("answer.member-ended-by-steel", "{name}, ended by the steel", name=worst.name)
    elif has_bonds and governed_by == "bond":
        member = Message("answer.member-ended-by-bond", "{name}, ended by the bond", name=worst.name)
    if of_others:
        return Message(
            "answer.shortest-of-others", "the shortest of the others is {life} ({member})", life=life, member=member
        )
    if has_bonds:
        return Message("answer.shortest", "the shortest design life is {life} ({member})", life=life, member=member)
    return Message(
        "answer.shortest-of-steel",
        "the shortest design life of the steel is {life} ({member})",
        life=life,
        member=member,
    )


def _checks(points: list[StudyPoint]) -> Message:
    """The clause on how many members fail a check."""
    failed = len(study.failing(points))
    if failed:
        return Message.counted(
            "answer.members-fail", "{count:,} FAILS a design check", "{count:,} FAIL a design check", count=failed
        )
    if any(point.checks for point in points):
        return Message("answer.no-member-fails", "no design check fails")
    return Message("answer.no-check", "no design check applies")


def findings(result: RunData) -> list[Topic]:
    """The topics of an inventory: which members need a look, and how to get a member's own note."""
    points = study.worst_first(study.points_of(result))
    topics = [_why_no_life(result, reason, where) for reason, where in without_life(points).items()]
    topics.append((Message("topic.failing-members", "Members that FAIL a design check"), which_fail(result, points)))
    topics += cautions(result)
    how = Message(
        "summary.own-note",
        'thermofatigue report FOLDER --member "{name}" writes one from the results in FOLDER, '
        "and --all-members writes them all.",
        name=points[0].name,
    )
    topics.append((Message("topic.own-note", "A member's own note"), how))
    return with_text(topics)


def _why_no_life(result: RunData, reason: str, points: list[StudyPoint]) -> PossibleTopic:
    """The topic on members that have no life, for a reason that `without_life` gives."""
    members = study.some_labels(result, points)
    if reason == "not-established":
        why = Message(
            "summary.members-not-established",
            "{members}: the plate could come off, or its bond exceeds the fatigue threshold with no curve from tests.",
            members=members,
        )
        return Message("topic.not-established", "Life not established"), why
    why = Message(
        "summary.members-not-assessed",
        "{members}: a life needs [[loads]] and a detail.curve.",
        members=members,
    )
    return Message("topic.life-not-assessed", "Life not assessed"), why
