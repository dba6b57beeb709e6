"""Whether a verdict is OK, NOT OK or OPEN, and when that is said."""

from simulate.facts.messages import Message
from simulate.results.life import Status, Verdict
from simulate.results.member import Check

STATUS_WORDS: dict[Status, Message] = {
    "ok": Message("status.ok", "OK"),
    "not-ok": Message("status.not-ok", "NOT OK"),
    "open": Message("status.open", "OPEN"),
}


def shown_status(verdict: Verdict | None) -> Status | None:
    """The status, if a life is required. Otherwise the user may only be studying, and none is announced."""
    if verdict is None or verdict.required_life_years is None:
        return None
    return verdict.status


def is_failure(verdict: Verdict | None, checks: list[Check]) -> bool:
    """Whether a check fails, or the design life is used up or not established."""
    has_no_life = verdict is not None and (verdict.design_life_years == 0 or verdict.governed_by == "not-established")
    return has_no_life or not all(check.passes for check in checks)
